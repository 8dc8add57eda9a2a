"""Conditional inference for a location and scale, where curvature means nothing.

Given the shape of the sample, the pivots (estimate - location) / scale and
estimate / scale have a density proportional to the likelihood times 1 / scale. So
that product, as a weight on the parameters, gives intervals that are exact for
complete, type-II and progressive samples, and approximate under other censoring.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._likelihood._likelihood import Likelihood
from .._likelihood._thinning import thinned

# Pairs of Fibonacci numbers: a lattice's size and its stride.
_STRIDES = {46368: 28657, 6765: 4181, 987: 610}
# Of the lattice, in distances over which the weight falls by e. The likelihood of units
# that enter late or are inspected once levels off far out, beyond the shorter reach.
_REACHES = (40, 10)
_DISTANCES = 2.0 ** np.arange(-40, 8, 0.5)


class Pivots:
    """A weighted lattice of (location, scale) values around a fit."""

    @np.errstate(all="ignore")
    def __init__(
        self,
        likelihood: Likelihood,
        peak: Floats,
        free: NDArray[np.bool_],
        size: int = 46368,
    ) -> None:
        self._likelihood, self._peak = thinned(likelihood, 1.25, focus=peak[0]), peak
        # Measured in scales from the data, the location hardly depends on the scale.
        self._anchor = np.clip(peak[0], *self._likelihood.knots[[0, -1]])
        size = max(
            n for n in _STRIDES if n <= max(min(size, 1e8 / self._likelihood.rows), 987)
        )
        stride = _STRIDES[size]
        shares = (np.outer(np.arange(size), [1, stride]) % size + 0.5) / size
        widths = np.array([self._widths(axis) for axis in range(free.sum())])
        longest = widths.max(axis=1, keepdims=True)
        for reach in _REACHES:
            low, high = (np.arcsinh(reach * widths / longest) * [-1, 1]).T
            angles, offsets = low + (high - low) * shares[:, : len(widths)], 0 * shares
            offsets[:, : len(widths)] = longest.T * np.sinh(angles)
            log_weight = self._log_density(offsets) + np.log(np.cosh(angles)).sum(
                axis=1
            )
            weight = np.exp(log_weight - log_weight.max())
            weight /= weight.sum()
            rim = np.minimum(0.8 * np.abs(offsets).max(axis=0), [np.inf, 20])
            on_rim = float(weight[(np.abs(offsets) > rim).any(axis=1)].sum())
            if on_rim < 1e-4 and (weight**2).sum() < 0.05:
                break
        else:
            raise self._too_vague()
        kept = weight > 1e-12
        self._weight, self._points = weight[kept], self._to_points(offsets[kept])

    @property
    def cov(self) -> Floats:
        """The covariance of the pivots, in the likelihood's coordinates."""
        location, log_scale = (self._points - self._peak).T
        pivots = [location / np.exp(log_scale), log_scale]
        return np.asarray(np.cov(pivots, aweights=self._weight, ddof=0), np.float64)

    def limits(self, function: Callable[[Floats], Floats], level: float) -> Floats:
        """Equal-tailed limits for a function of the parameters."""
        return self.quantiles(function, [(1 - level) / 2, (1 + level) / 2])

    def quantiles(self, function: Callable[[Floats], Floats], p: list[float]) -> Floats:
        with np.errstate(all="ignore"):
            values = function(self._likelihood.to_values(self._points.T))
        return np.quantile(values, p, weights=self._weight, method="inverted_cdf")

    def _to_points(self, offsets: Floats) -> Floats:
        start = (self._peak[0] - self._anchor) / np.exp(self._peak[1])
        log_scale = self._peak[1] + offsets[:, 1]
        location = self._anchor + (start + offsets[:, 0]) * np.exp(log_scale)
        return np.column_stack([location, log_scale])

    def _log_density(self, offsets: Floats) -> Floats:
        points, loglik = self._to_points(offsets), np.full(len(offsets), -np.inf)
        # A threshold cannot come after the first failure, which is the origin.
        possible = (points[:, 0] <= 0) | (not self._likelihood.family.has_threshold)
        loglik[possible] = self._likelihood(points[possible])
        return np.asarray(loglik + offsets[:, 1])

    def _widths(self, axis: int) -> Floats:
        """How far the weight extends from the peak, downwards and upwards."""
        floor = self._log_density(np.zeros((1, 2)))[0] - 1
        steps = np.outer(_DISTANCES, np.eye(2)[axis])
        fallen = [self._log_density(sign * steps) < floor for sign in (-1, 1)]
        if not all(side.any() for side in fallen):
            raise self._too_vague()
        return np.array([_DISTANCES[side.argmax()] for side in fallen])

    def _too_vague(self) -> NoEstimateError:
        return NoEstimateError(
            "no standard errors or bands exist for this fit: its likelihood falls off "
            "too slowly for conditional limits, as happens with a single failure, or "
            "with few units that all enter late or are inspected once. Hold a "
            "parameter with fixed=, or use .distribution for curves without bands."
        )
