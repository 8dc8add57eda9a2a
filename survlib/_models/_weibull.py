"""S(t) = exp(-(t / scale)^shape)."""

import numpy as np
from scipy import special

from .._core._numerics import Floats
from ._family import SCALE, SHAPE, Exposure, Fixed, Parameter, SciPyForm, Solution
from ._location_scale import Derivatives, LocationScale

_BLOCK = 2**15  # rows that stay in the processor's cache


def extreme_value_cdf(w: Floats) -> Derivatives:
    """log(1 - exp(-exp(w)))."""
    # Beyond these limits the value is w or 0, to double precision.
    z = np.exp(np.clip(w, -100, 6.55))
    odds = np.expm1(z)
    yield np.minimum(w, -np.log1p(1 / odds) * (w < 6.55))
    slope = z / odds
    yield from (slope, slope * (1 - z - slope))


def _power_sums(y: Floats, count: Floats, shape: float) -> Floats:
    """The sums of exp(shape * y) times 1, y and y²."""
    sums = np.zeros(3)
    for start in range(0, y.size, _BLOCK):
        some = y[start : start + _BLOCK]
        weight = np.exp(shape * some)
        weight *= count[start : start + _BLOCK]
        sums[:2] += weight.sum(), weight @ some
        weight *= some
        sums[2] += weight @ some
    return sums


class Weibull(LocationScale):
    name = "weibull"
    parameters: tuple[Parameter, ...] = (SHAPE, SCALE)
    profiled: tuple[Parameter, ...] = (SHAPE,)

    def standard_density(self, w: Floats, params: Floats) -> Derivatives:
        minus_z = -np.exp(w)
        yield w + minus_z
        yield from (1 + minus_z, minus_z)

    def standard_survival(self, w: Floats, params: Floats) -> Derivatives:
        yield from [-np.exp(w)] * 3

    def standard_cdf(self, w: Floats, params: Floats) -> Derivatives:
        return extreme_value_cdf(w)

    def standard_log_hazard(self, w: Floats, params: Floats) -> Floats:
        return w

    def standard_quantile(self, p: Floats, params: Floats) -> Floats:
        return np.log(-np.log1p(-p))

    def log_cumulative_hazard(self, t: Floats, params: Floats) -> Floats:
        return self.standardised(t, params)

    def linked_mean(self, params: Floats) -> Floats:
        log_scale, shape = self.centre_and_rate(params)
        return log_scale + special.gammaln(1 + 1 / shape)

    def onset_power(self, params: Floats) -> float:
        return float(self.centre_and_rate(params)[1])

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution | None:
        """Given the shape, the scale is explicit. Its profile is concave, with left
        truncation too, and Newton's equation is nearly linear in 1 / shape."""
        longest, late = rows.time.max(), np.flatnonzero(rows.entry)
        exits, entries = rows.time / longest, np.log(rows.entry[late] / longest)
        np.log(exits, out=exits)
        mean_failure = rows.failed @ exits / rows.failures
        shape = fixed.get("shape") or 1.28 / exits[:: 1 + exits.size // 500].std()
        for _ in range(0 if "scale" in fixed else 30):
            gross = _power_sums(exits, rows.units, shape)
            total, first, second = gross - _power_sums(entries, rows.units[late], shape)
            mean = first / total
            w = shape * mean - np.log(total / rows.failures)
            curvature = np.inf if fixed else 1 + shape**2 * (second / total - mean**2)
            if total < 1e-4 * gross[0] or shape > 1e6 or curvature < 1e-9 * (1 + w * w):
                break
            if abs(step := (shape * (mean - mean_failure) - 1) / curvature) < 1e-8:
                scale = longest * np.exp(mean - w * (1 + step) / shape)
                each = np.log(shape / longest) + (shape - 1) * mean_failure + w - 1
                slopes = np.array([shape, scale * w / shape])
                cov = slopes * slopes[:, None] / curvature
                cov[1, 1] += (scale / shape) ** 2
                loglik = rows.failures * (each - shape * mean)
                return [shape / (1 + step), scale], loglik, cov / rows.failures
            shape /= 1 + min(max(step, -0.9), 9)
        return None

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "weibull_min", [params[0], 0, params[1]]
