"""log T is normal, with mean mu and standard deviation sigma."""

import numpy as np
from scipy import special

from .._core._numerics import Floats
from ._family import Exposure, Fixed, Parameter, SciPyForm, Solution
from ._location_scale import Derivatives, LocationScale

_SIGMA = Parameter("sigma", spread_power=1)


class Lognormal(LocationScale):
    name = "lognormal"
    parameters = (Parameter("mu", positive=False, time_power=1), _SIGMA)
    profiled = (_SIGMA,)

    def standard_density(self, w: Floats, params: Floats) -> Derivatives:
        yield -(w * w + np.log(2 * np.pi)) / 2
        yield from (-w, np.full_like(w, -1))

    def standard_survival(self, w: Floats, params: Floats) -> Derivatives:
        yield special.log_ndtr(-w)
        hazard = np.sqrt(2 / np.pi) / special.erfcx(w / np.sqrt(2))
        yield from (-hazard, hazard * (w - hazard))

    def standard_quantile(self, p: Floats, params: Floats) -> Floats:
        return special.ndtri(p)

    def per_unit_time(self, log_rate: Floats, t: Floats, params: Floats) -> Floats:
        return np.where(t == 0, -np.inf, log_rate - np.log(params[1]) - np.log(t))

    def linked_mean(self, params: Floats) -> Floats:
        return np.asarray(params[0] + params[1] ** 2 / 2)

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution | None:
        if not rows.is_complete:
            return None
        y, n = np.log(rows.time), rows.failures
        mu = fixed.get("mu", mean := rows.units @ y / n)
        variance = rows.units @ (y - mu) ** 2 / n
        sigma = fixed.get("sigma", np.sqrt(variance))
        each = -mean - (np.log(2 * np.pi * sigma**2) + variance / sigma**2) / 2
        return [mu, sigma], n * each, np.array([[1, 0], [0, 0.5]]) * (sigma**2 / n)

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "lognorm", [params[1], 0, np.exp(params[0])]
