"""S(t) = 1 / (1 + (t / scale)^shape)."""

import numpy as np
from scipy import special

from .._core._numerics import Floats
from ._family import SCALE, SHAPE, SciPyForm
from ._location_scale import Derivatives, LocationScale


class LogLogistic(LocationScale):
    name = "log_logistic"
    parameters = (SHAPE, SCALE)
    profiled = (SHAPE,)

    def standard_density(self, w: Floats, params: Floats) -> Derivatives:
        odds = np.exp(-np.abs(w))
        yield -np.abs(w) - 2 * np.log1p(odds)
        yield from (-np.tanh(w / 2), -2 * odds / (1 + odds) ** 2)

    def standard_survival(self, w: Floats, params: Floats) -> Derivatives:
        odds = np.exp(-np.abs(w))
        yield -np.maximum(w, 0) - np.log1p(odds)
        yield from (-special.expit(w), -odds / (1 + odds) ** 2)

    def standard_quantile(self, p: Floats, params: Floats) -> Floats:
        return special.logit(p)

    def linked_mean(self, params: Floats) -> Floats:
        shape, scale = params
        return np.where(shape > 1, np.log(scale / np.sinc(1 / shape)), np.inf)

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "fisk", [params[0], 0, params[1]]
