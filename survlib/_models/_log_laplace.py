"""log T is Laplace, with this location and scale."""

import numpy as np

from .._core._numerics import Floats
from ._family import Fixed, Parameter, SciPyForm
from ._laplace import Laplace


class LogLaplace(Laplace):
    name = "log_laplace"
    parameters = (
        Parameter("location", positive=False, time_power=1, is_kink=True),
        Parameter("scale", spread_power=1),
    )
    profiled = parameters[1:]
    real_line = False

    def linked_mean(self, params: Floats) -> Floats:
        location, scale = params
        return np.where(scale < 1, location - np.log1p(-(scale**2)), np.inf)

    def start(self, mean: Floats, sd: Floats, fixed: Fixed) -> list[Floats]:
        return [mean, sd + np.abs(fixed["location"] - mean)]

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "loglaplace", [1 / params[1], 0, np.exp(params[0])]
