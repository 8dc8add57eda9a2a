"""F(t) = g^exponent, where g = 1 - exp(-z) and z = exp(w) = (t / scale)^shape."""

import numpy as np
from scipy import special

from .._core import _numerics as num
from .._core._numerics import NEGLIGIBLE, Floats
from ._family import MEAN_NODES, MEAN_STEP, SCALE, SHAPE, Parameter, SciPyForm
from ._location_scale import Derivatives, LocationScale
from ._weibull import extreme_value_cdf

_EXPONENT = Parameter("exponent")


class ExponentiatedWeibull(LocationScale):
    name = "exponentiated_weibull"
    parameters = (SHAPE, _EXPONENT, SCALE)
    profiled = (_EXPONENT,)
    multimodal = is_costly = True

    def standard_cdf(self, w: Floats, params: Floats) -> Derivatives:
        of_g = (params[1] * part for part in extreme_value_cdf(w))
        yield (value := next(of_g))
        slope, bend = of_g
        yield from (slope, bend, value, slope, value)

    def standard_density(self, w: Floats, params: Floats) -> Derivatives:
        exponent, z, of_g = params[1], np.exp(w), extreme_value_cdf(w)
        log_g = next(of_g)
        log_cdf = exponent * log_g
        # Far below, log g is w. Cancelling them first keeps a tiny exponent's term.
        yield (w - log_g) - z + log_cdf + np.log(exponent)
        slope, bend = of_g
        yield (1 - slope) - z + exponent * slope
        yield from ((exponent - 1) * bend - z, 1 + log_cdf, exponent * slope, log_cdf)

    def standard_survival(self, w: Floats, params: Floats) -> Derivatives:
        # S = 1 - exp(-exp(v)), where v = log(-log F).
        z, of_g = np.exp(w), extreme_value_cdf(w)
        log_g = next(of_g)
        of_v = extreme_value_cdf(np.log(params[1]) + num.log_minus_log(log_g, -z))
        yield next(of_v)
        (g_slope, _), (slope, bend), far = of_g, of_v, z > NEGLIGIBLE
        v_slope = np.where(far, -z, g_slope / log_g)
        v_bend = v_slope * np.where(far, 1, 1 - z - g_slope - v_slope)
        mixed = bend * v_slope
        yield from (slope * v_slope, mixed * v_slope + slope * v_bend)
        yield from (slope, mixed, bend)

    def standard_log_hazard(self, w: Floats, params: Floats) -> Floats:
        # Far out S = exponent * exp(-z), and the factor exp(-z) cancels exactly.
        far = np.exp(w) > NEGLIGIBLE + np.abs(np.log(params[1]))
        return np.where(far, w, super().standard_log_hazard(w, params))

    def standard_quantile(self, p: Floats, params: Floats) -> Floats:
        log_g = np.log(p) / params[1]
        return num.log_minus_log(num.log1mexp(log_g), log_g)

    def log_cumulative_hazard(self, t: Floats, params: Floats) -> Floats:
        w = self.standardised(t, params)
        return np.where(w > 100, w, super().log_cumulative_hazard(t, params))

    def linked_mean(self, params: Floats) -> Floats:
        """The quantile, averaged over the exponential law of the cumulative hazard."""
        shape, exponent, scale = params[..., None]
        log_p = num.log_cdf_from_log_cumulative_hazard(MEAN_NODES)
        v = num.log_minus_log(log_p, -np.exp(MEAN_NODES)) - np.log(exponent)
        w = num.log_minus_log(num.log_cdf_from_log_cumulative_hazard(v), -np.exp(v))
        terms = np.log(scale * MEAN_STEP) + w / shape + MEAN_NODES - np.exp(MEAN_NODES)
        return np.asarray(special.logsumexp(terms, axis=-1))

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "exponweib", [params[1], params[0], 0, params[2]]
