"""f(t) = t^(shape - 1) exp(-t / scale) / (Gamma(shape) scale^shape)."""

import numpy as np
from scipy import special

from .._core import _numerics as num
from .._core._numerics import Floats
from ._family import SCALE, Exposure, Fixed, Parameter, SciPyForm, Solution
from ._location_scale import Derivatives, LocationScale

_SHAPE = Parameter("shape")
_STEP = 5e-4


# Derivatives are found in log(shape) and u = log(t / mean), which are nearly
# uncorrelated. With w = u + log(shape) held instead, they are these differences.
def _at_fixed_w(*parts: Floats) -> Derivatives:
    by_u, uu, by_k, ku, kk = parts
    yield from (by_u, uu, by_k - by_u, ku - uu, kk - 2 * ku + uu)


def _kernel_slopes(w: Floats, k: Floats) -> tuple[Floats, Floats]:
    u = w - np.log(k)
    by_u = -k * np.expm1(u)
    gap = np.where(k > 1e3, 0.5 + 1 / (12 * k), k * (np.log(k) - special.digamma(k)))
    return by_u, k * u + by_u + gap


def _tail(w: Floats, k: Floats, is_upper: bool) -> Derivatives:
    """The incomplete gamma function has no elementary derivative in its shape.

    The smaller of its two tails is the smoother. Far out its log is a multiple of the
    shape, for which the divisors of these differences are exact.
    """
    tails = num.log_gamma_tails(k, w)
    yield (value := tails[is_upper])
    step = np.reshape([-_STEP, _STEP], (2, *[1] * w.ndim))
    upper_is_small = tails[1] < tails[0]
    lower, upper = num.log_gamma_tails(k * np.exp(step), w + step)
    (below, above), middle = np.where(upper_is_small, upper, lower), np.minimum(*tails)
    share = np.where(upper_is_small == is_upper, 1, -np.exp(middle - value))
    first = (above - below) / (2 * np.sinh(_STEP))
    second = (above - 2 * middle + below) / (2 * np.sinh(_STEP / 2)) ** 2
    rate = np.exp(num.log_gamma_kernel(k, w) - value) * (-1 if is_upper else 1)
    by_u, by_k = _kernel_slopes(w, k)
    uu, ku = rate * (by_u - rate), rate * (by_k - share * first)
    kk = share * (second + (1 - share) * first**2)
    yield from _at_fixed_w(rate, uu, share * first, ku, kk)


class Gamma(LocationScale):
    name = "gamma"
    parameters = (_SHAPE, SCALE)
    profiled = (_SHAPE,)
    is_costly = True

    def standard_density(self, w: Floats, params: Floats) -> Derivatives:
        yield num.log_gamma_kernel(k := params[0], w)
        by_u, by_k = _kernel_slopes(w, k)
        rest = np.where(k > 1e3, -0.5 - 1 / (6 * k), k - k * k * special.zeta(2, k))
        yield from _at_fixed_w(by_u, by_u - k, by_k, by_u, by_k + rest)

    def standard_survival(self, w: Floats, params: Floats) -> Derivatives:
        return _tail(w, params[0], True)

    def standard_cdf(self, w: Floats, params: Floats) -> Derivatives:
        return _tail(w, params[0], False)

    def standard_log_hazard(self, w: Floats, params: Floats) -> Floats:
        tail = np.log(num.upper_gamma_fraction(params[0], np.exp(w)))
        far = num.in_upper_gamma_tail(params[0], np.exp(w))
        return np.where(far, tail, super().standard_log_hazard(w, params))

    def standard_quantile(self, p: Floats, params: Floats) -> Floats:
        near_zero = (np.log(p) + special.gammaln(params[0] + 1)) / params[0]
        general = np.log(special.gammaincinv(params[0], p))
        return np.where(near_zero < -num.NEGLIGIBLE, near_zero, general)

    def linked_mean(self, params: Floats) -> Floats:
        return np.asarray(np.log(params).sum(axis=0))

    def start(self, mean: Floats, sd: Floats, fixed: Fixed) -> list[Floats]:
        shape = fixed.get("shape", 1 / sd**2 + 1 / (sd + 2))
        if "scale" in fixed:
            return [np.exp(mean) / fixed["scale"] + 0.5, fixed["scale"]]
        return [shape, np.exp(mean - np.maximum(special.digamma(shape), -100))]

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution | None:
        """Newton's method on digamma(shape) = mean(log(t / scale)), from below."""
        if not rows.is_complete:
            return None
        n, is_free = rows.failures, "scale" not in fixed
        mean, mean_log = rows.units @ rows.time / n, rows.units @ np.log(rows.time) / n
        target = mean_log - np.log(fixed.get("scale", mean))
        k = fixed.get("shape", -0.5 / target if is_free else np.exp(target))
        for _ in range(30):
            slope = np.inf if "shape" in fixed else k * special.zeta(2, k) - is_free
            step = (target - special.digamma(k) + is_free * np.log(k)) / slope
            k *= np.exp(step)
            # At a large shape, these sums cancel.
            if abs(step) < 1e-8 and k < 1e4:
                scale = fixed.get("scale", mean / k)
                each = (k - 1) * mean_log - mean / scale - k * np.log(scale)
                cross, own = -scale / slope / n, scale**2 * (1 + 1 / slope) / k / n
                cov = np.array([[k / slope / n, cross], [cross, own]])
                return [k, scale], n * (each - special.gammaln(k)), cov
        return None

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "gamma", [params[0], 0, params[1]]
