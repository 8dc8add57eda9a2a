"""Likelihood-ratio limits for any smooth function of the parameters.

A limit is where the function's profile log-likelihood has fallen by z² / 2. The
profile is traced by penalising the function's distance from a target. Wherever the
penalised likelihood peaks, the point is the best one for its own value of the function,
so no model has to be rewritten in terms of a B-life or a reliability.
"""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._likelihood._likelihood import Likelihood
from .._likelihood._profile import Profile
from .._math._bands import delta_error
from .._math._differences import differences
from .._math._jets import pairs
from .._math._newton import Climb, climb

# Maps parameters, one set to a column, to values on an unbounded scale.
Quantity = Callable[[Floats], Floats]

# A penalty's unit in standard errors, and its weight. The soft one is quick, but
# jumps over a cliff in the profile, as with a single failure.
_SOFT, _STIFF = (1.0, 10.0), (1 / 30, 200.0)
# The penalty acts on arcsinh of the distance, so it yields along a far, bent ridge.
_LAST_TARGET = 12.0
# On a log scale. A limit that is still not reached this far out is reported as open.
_FAR = 10.0
# A pull that gains less than this, in lengths, has met a bound of the function itself:
# a Weibull's mean is never below 0.886 times its scale.
_STALLED = 1e-5


class LikelihoodRegion:
    """The parameters whose log-likelihood is within z² / 2 of the maximum."""

    def __init__(
        self,
        likelihood: Likelihood,
        peak: Floats,
        free: NDArray[np.bool_],
        cov: Floats,
        z: float,
    ) -> None:
        self._likelihood, self._peak, self._free = likelihood, peak, free
        top = likelihood.expand(peak[None], derivatives=False)[0]
        self._cov, self._floor, self._magnitude = cov, top[0] - z**2 / 2, top[-1]
        self._z = z

    def limits(self, quantity: Quantity) -> list[float]:
        """The least and the greatest value of a quantity in the region."""

        def value(points: Floats) -> Floats:
            return quantity(self._likelihood.to_values(points))

        def of_free(varied: Floats) -> Floats:
            point = self._peak.copy()
            point[self._free] = varied
            return value(point[:, None])

        with np.errstate(all="ignore"):
            centre = float(value(self._peak[:, None])[0])
            se = float(delta_error(of_free, self._peak[self._free], self._cov)[0])
            if not np.isfinite(centre) or se == 0:
                return [centre, centre]
            if self._z < 1e-3:
                # So slight a fall is lost in rounding, but the peak is a parabola.
                return [centre - self._z * se, centre + self._z * se]
            below = self._reach(lambda x: centre - value(x), se)
            above = self._reach(lambda x: value(x) - centre, se)
        return [centre - below, centre + above]

    @cached_property
    def _arms(self) -> list[Floats]:
        """Points far along a ridge, from which a climb may find another peak."""
        family, arms = self._likelihood.family, []
        fixed = np.where(self._free, np.nan, self._peak)
        for index, parameter in enumerate(family.parameters):
            if family.multimodal and parameter in family.profiled and self._free[index]:
                path = Profile(self._likelihood, fixed, index).scan(self._peak[index])
                inside = [end.point for end in path if end.value > self._floor]
                arms += [
                    x
                    for x in inside[:1] + inside[-1:]
                    if abs(x - self._peak)[index] > 0.1
                ]
        return arms

    def _reach(self, distance: Callable[[Floats], Floats], se: float) -> float:
        """The greatest distance from the estimate, in one direction."""
        for length, weight in [_SOFT] if self._arms else [_SOFT, _STIFF]:
            if (found := self._follow(distance, length * se, weight)) is not None:
                return found
        raise NoEstimateError(
            "no likelihood-ratio limit was found: parameters far out towards a limit "
            f"of the {self._likelihood.family.name} model fit the data almost as well. "
            "Try a model with fewer parameters, or hold one with fixed=."
        )

    def _follow(
        self, distance: Callable[[Floats], Floats], length: float, weight: float
    ) -> float | None:
        """Pull the point outwards, to the edge of the region if that can be found."""
        # In a huge sample a climb's last step spans many standard errors. The same
        # penalty must then stay quadratic over that span.
        span = max(1.0, float(np.sqrt(self._magnitude)) / 20)
        length, weight, size = length * span, weight * span**2, self._peak.size
        first, second = np.transpose(pairs(size))

        def pulled(target: float, *starts: Floats) -> Climb:
            def penalised(points: Floats) -> Floats:
                jets = self._likelihood.expand(points)
                u, *rest = (
                    np.array(differences(distance, points.T[..., None]))[..., 0]
                    / length
                )
                slopes, bends = np.array(rest[:size]), np.array(rest[size:])
                gap, root = np.arcsinh(u) - target, np.hypot(1, u)
                bends += slopes[first] * slopes[second] * (-u / root**2)
                bends = gap * bends + slopes[first] * slopes[second] / root
                penalty = np.vstack([gap**2 / 2, gap * slopes / root, bends / root])
                jets[:, :-1] -= weight * penalty.T
                jets[np.isnan(jets[:, 0]), 0] = -np.inf
                return jets

            geometry = self._likelihood.family.geometry
            ends = climb(penalised, np.array(starts), self._free, geometry)
            return max(ends, key=lambda end: end.value + 1e-6 * end.at_peak)

        def margin(end: Climb) -> float:
            return float(self._likelihood(end.point[None])[0] - self._floor)

        def crossing(inner: float, outer: float, start: Floats) -> Climb:
            at = cache(lambda target: pulled(target, start))
            if not margin(at(inner)) > 0 > margin(at(outer)):
                return at(outer)
            root = optimize.brentq(
                lambda u: margin(at(u)), inner, outer, xtol=1e-8 / span
            )
            return pulled(root, at(root).point, *self._arms)

        inner, inside, farthest = 0.0, self._peak, 0.0
        last = max(_LAST_TARGET, np.arcsinh(2 * _FAR * span / length) + 0.5)
        for outer in np.arcsinh(np.sinh(np.arange(1, last, 0.5)) / span).tolist():
            end = pulled(outer, inside)
            if end.at_peak and margin(end) < 0:
                end = crossing(inner, outer, inside)
                if end.at_peak and abs(margin(end)) < 1e-4 + 1e-14 * self._magnitude:
                    return float(distance(end.point[:, None])[0])
            if margin(end) < 0 or (self._arms and not end.at_peak):
                break
            reached = float(distance(end.point[:, None])[0])
            if end.at_peak and abs(reached - farthest) < _STALLED * length / span:
                return reached
            # A climb that ran off along a plateau is a bad place to start the next.
            if end.at_peak:
                inner, inside = outer, end.point
            farthest = max(farthest, reached)
        return np.inf if farthest > _FAR else None
