"""S(t) = exp(-t / scale)."""

import numpy as np

from .._core._numerics import Floats
from ._family import SCALE, Exposure, Fixed, SciPyForm, Solution
from ._weibull import Weibull


class Exponential(Weibull):
    name = "exponential"
    parameters = (SCALE,)
    profiled = ()
    allows_failure_at_zero = True

    def log_survival(self, t: Floats, params: Floats) -> Floats:
        return np.asarray(-t / params[0])

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution:
        time_on_test = rows.units @ (rows.time - rows.entry)
        scale = fixed.get("scale", time_on_test / rows.failures)
        loglik = -rows.failures * np.log(scale) - time_on_test / scale
        return [scale], loglik, np.array([[scale**2 / rows.failures]])

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "expon", [0, params[0]]
