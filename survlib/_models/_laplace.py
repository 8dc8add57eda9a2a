"""f(x) = exp(-|x - location| / scale) / (2 scale)."""

import numpy as np
from scipy import special

from .._core._numerics import Floats
from ._family import Exposure, Fixed, Parameter, SciPyForm, Solution
from ._location_scale import Derivatives, LocationScale

_ANGLES = np.linspace(-6, 6, 481)
_NODES, _SPACING = np.sinh(_ANGLES), np.cosh(_ANGLES)


def _pivot_cov(z: Floats, scale_is_free: bool) -> Floats | None:
    """The conditional covariance of the pivots, from sorted standardised residuals.

    At a location m, let D be the mean of |z - m|. Then nD / scale is gamma with shape
    n, which leaves one integral over m, with the weight D^-n.
    """
    n, m = z.size, _NODES / np.sqrt(z.size)
    below, sums = z.searchsorted(m), z.cumsum()
    d = (sums[-1] - 2 * sums[below - 1] * (below > 0) + (2 * below - n) * m) / n
    weight = _SPACING * (d**-n if scale_is_free else np.exp(n * (d.min() - d)))
    weight /= weight.sum()
    if weight.max() > 0.04 or weight[0] + weight[-1] > 1e-8:
        return None  # Ties, or a gap at the median, need other nodes.
    pivots = np.array([m / d if scale_is_free else m, np.log(d)])
    mean, second = pivots @ weight, (pivots * weight) @ pivots.T
    gamma = [[second[0, 0] / n, -mean[0] / n], [-mean[0] / n, special.zeta(2, n)]]
    return np.asarray(second - mean * mean[:, None] + (gamma if scale_is_free else 0))


class Laplace(LocationScale):
    name = "laplace"
    parameters = (
        Parameter("location", positive=False, is_kink=True),
        Parameter("scale", time_power=1, spread_power=1),
    )
    profiled = parameters[1:]
    real_line = True

    def standard_density(self, w: Floats, params: Floats) -> Derivatives:
        yield -np.log(2) - np.abs(w)
        yield from (-np.sign(w), np.zeros_like(w))

    def standard_survival(self, w: Floats, params: Floats) -> Derivatives:
        cdf = np.exp(np.minimum(w, 0)) / 2
        yield np.log1p(-cdf) - np.maximum(w, 0)
        hazard = cdf / (1 - cdf)
        yield from (-hazard, -hazard * (1 + hazard) * (w < 0))

    def standard_log_hazard(self, w: Floats, params: Floats) -> Floats:
        return np.where(w < 0, super().standard_log_hazard(w, params), 0.0)

    def standard_quantile(self, p: Floats, params: Floats) -> Floats:
        return np.where(p < 0.5, np.log(2 * p), -np.log(2 * (1 - p)))

    def log_reversed_hazard(self, t: Floats, params: Floats) -> Floats:
        mirrored = self.standard_log_hazard(-self.standardised(t, params), params)
        return np.asarray(mirrored - np.log(params[1] * (1 if self.real_line else t)))

    def linked_mean(self, params: Floats) -> Floats:
        return np.asarray(params[0])

    def start(self, mean: Floats, sd: Floats, fixed: Fixed) -> list[Floats]:
        return [fixed["location"], np.exp(mean + np.euler_gamma)]

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution | None:
        """The median, and the mean deviation from it."""
        if not (rows.is_complete and 5 <= (n := rows.time.size) == rows.failures):
            return None
        y = np.sort(rows.time if self.real_line else np.log(rows.time))
        location = fixed.get("location", (y[(n - 1) // 2] + y[n // 2]) / 2)
        jacobian, y = 0 if self.real_line else y.sum(), y - location
        scale = fixed.get("scale", deviation := np.abs(y).sum() / n)
        loglik = -n * (np.log(2 * scale) + deviation / scale) - jacobian
        cov = np.eye(2) / n if "location" in fixed else _pivot_cov(y / scale, not fixed)
        return [location, scale], loglik, None if cov is None else cov * scale**2

    def scipy_form(self, params: list[float]) -> SciPyForm:
        return "laplace", params
