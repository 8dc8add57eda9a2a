"""S(t) = exp(-t² / (2 scale²))."""

import numpy as np

from .._core._numerics import Floats
from ._family import SCALE, Exposure, Fixed, SciPyForm, Solution
from ._weibull import Weibull


class Rayleigh(Weibull):
    name = "rayleigh"
    parameters = (SCALE,)
    profiled = ()

    def centre_and_rate(self, params: Floats) -> tuple[Floats, Floats]:
        return np.log(params[0]) + np.log(2) / 2, np.array(2.0)

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution:
        squares = (rows.time - rows.entry) * (rows.time + rows.entry)
        square = rows.units @ squares / (2 * rows.failures)
        loglik = rows.failed @ np.log(rows.time) - rows.failures * (np.log(square) + 1)
        return [np.sqrt(square)], loglik, np.array([[square / (4 * rows.failures)]])

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "rayleigh", [0, params[0]]
