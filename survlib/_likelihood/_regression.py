"""The one likelihood, with a centre of log-time that is linear in covariates."""

from copy import copy
from functools import cached_property

import numpy as np

from .._core._numerics import Floats
from .._math._jets import hessian_columns, pairs
from .._math._newton import Climb, Geometry, climb
from .._models._family import Family
from .._models._location_scale import LocationScale
from ._likelihood import Likelihood
from ._profile import height, rounding
from ._terms import Term, row_jets

_BLOCK = 2**13  # rows evaluated at once, to stay in the cache
# Below this, underflow would give a failure at time 0 a peak that it does not have.
_LOWEST_CENTRE = -600.0
_SCOUTED = 500  # rows on which a long truncated sample is searched for other peaks
_FAR_BEHIND = 20.0  # in log-likelihood on those rows


def takes_covariates(family: Family) -> bool:
    """Whether log-time has a smooth law with a centre, and at most a spread."""
    centres, power = family.geometry
    return (
        isinstance(family, LocationScale)
        and not (family.real_line or family.is_location.any())
        and bool((centres | (power != 0)).all())
    )


class RegressionLikelihood:
    """A *point* holds the coefficients of ``basis``, then any spread's coordinate.

    ``basis`` has a column for each row that the likelihood uses. Its rows should be
    orthogonal with a mean square of 1, so that the search sees a round hill.
    """

    def __init__(self, likelihood: Likelihood, basis: Floats) -> None:
        assert isinstance(likelihood.family, LocationScale)
        self.pooled, self.family, self.basis = likelihood, likelihood.family, basis
        centres, power = self.family.geometry
        self.centre, self.spreads = int(centres.argmax()), np.flatnonzero(power)
        self.power = power[self.spreads]
        self.geometry = Geometry(
            np.arange(len(basis) + self.spreads.size) < len(basis),
            np.r_[np.zeros(len(basis)), self.power],
        )
        # A family's own coordinate may differ from its centre by a constant.
        origin = self.family.from_coordinates(np.zeros(centres.size))
        self._offset = float(self.family.centre_and_rate(origin)[0])

    def params(self, centre: Floats, point: Floats) -> Floats:
        """The family's parameters, along the first axis, for each of these centres."""
        coordinates = np.empty((len(self.family.names), *np.shape(centre)))
        coordinates[self.centre] = centre - self._offset
        coordinates[self.spreads] = point[len(self.basis) :, None]
        coordinates[self.family.positive] = np.exp(coordinates[self.family.positive])
        return coordinates

    @cached_property
    def _blocks(self) -> list[tuple[str, list[Floats], Floats, Floats]]:
        return [
            (
                term.kind,
                [t[some] for t in term.times],
                term.weight[some],
                self.basis.take(term.rows[some], axis=1),
            )
            for term in self.pooled.terms
            for start in range(0, term.rows.size, _BLOCK)
            for some in [slice(start, start + _BLOCK)]
        ]

    def derivatives(self, point: Floats) -> tuple[float, Floats, Floats, float]:
        """The log-likelihood, its gradient and Hessian, and the size of its terms."""
        p, c, log_unit = len(self.basis), self.centre, np.log(self.pooled.unit)
        second = hessian_columns(len(self.family.names))
        gradient, hessian = np.zeros(point.size), np.zeros((point.size, point.size))
        value = magnitude = 0.0
        with np.errstate(all="ignore"):
            for kind, times, weight, x in self._blocks:
                centre = point[:p] @ x - log_unit
                if kind == "density" and centre.min() < _LOWEST_CENTRE:
                    value = -np.inf
                params = self.params(centre, point)
                jet = row_jets(self.family, kind, times, params, True)
                part = float(jet[0] @ weight)
                value, magnitude = value + part, magnitude + abs(part)
                gradient[:p] += x @ (jet[1 + c] * weight)
                hessian[:p, :p] += (x * (jet[second[c, c]] * weight)) @ x.T
                for s in self.spreads:
                    gradient[p] += jet[1 + s] @ weight
                    hessian[p, p] += jet[second[s, s]] @ weight
                    hessian[:p, p] += x @ (jet[second[c, s]] * weight)
        hessian[p:, :p] = hessian[:p, p:].T
        # Where truncation cancels large terms, rounding must not pass for a gain.
        value -= self.pooled.truncated * 1e-15 * magnitude
        value = value if np.isfinite(value) else -np.inf
        return value, gradient, hessian, max(magnitude, self.pooled._size)

    def expand(self, points: Floats) -> Floats:
        """A row for each point: its jet, then the magnitude of the terms."""
        i, j = np.transpose(pairs(points.shape[1]))
        return np.array(
            [
                np.concatenate([[value], gradient, hessian[i, j], [magnitude]])
                for value, gradient, hessian, magnitude in map(self.derivatives, points)
            ]
        )

    def start(self) -> Floats:
        """Least squares on the log-times, as if none were censored."""
        left, right = self.pooled.left, self.pooled.right
        time = np.where(right < np.inf, (left + right) / 2, left)
        y = np.log(np.where(time > 0, time, self.pooled.unit))
        coefficients = self.basis @ y / y.size
        misses = y - coefficients @ self.basis
        # An outlier must keep some probability under a short-tailed law.
        spread = max(float(misses.std()), np.abs(misses).max() / 10)
        log_spread = np.log(spread if spread > 1e-12 else 1)
        return np.concatenate([coefficients, self.power * log_spread])

    def maximise(self) -> Climb:
        """The highest point found. It is an estimate only if it is ``at_peak``."""
        (first,) = self._climb(self.start()[None])
        if not self.pooled.truncated:
            return first  # The likelihood is concave in centre / spread and 1 / spread.
        if first.at_peak and self._is_lone_peak(first):
            return first
        ends = [first, *self._scouts(first)]
        highest = max(ends, key=height)
        level = [e for e in ends if e.value >= highest.value - 1e4 * rounding(highest)]
        # A peak that a distant plateau matches is rounding error.
        if any(self._apart(end, highest) for end in level):
            return min(level, key=lambda end: end.at_peak)
        return first if level[0] is first else self._climb(highest.point[None])[0]

    def _spread(self, point: Floats) -> float:
        return float(np.exp(point @ self.geometry.spread_power))

    def _apart(self, end: Climb, peak: Climb) -> bool:
        unit = np.where(self.geometry.centres, self._spread(peak.point), 1)
        return bool((np.abs(end.point - peak.point) > 0.1 * unit).any())

    def _scouts(self, first: Climb) -> list[Climb]:
        """Climbs from far out in every direction.

        Truncation can leave several peaks, and a plateau towards a limit of the model.
        """
        near = first.point if first.at_peak else self.start()
        p, spread = len(self.basis), self._spread(near)
        moves = np.diag(np.where(self.geometry.centres, 4 * spread, 1.5))
        outward = np.zeros((1, near.size))
        outward[0, :p] = 12 * spread * self.basis.mean(axis=1)
        moves = np.vstack([moves, outward, outward + moves[p:], outward - moves[p:]])
        return self._climb(near + np.vstack([moves, -moves]), first.value)

    def _is_lone_peak(self, first: Climb) -> bool:
        """Whether a part of a long sample is enough to rule out any rival peak."""
        share = _SCOUTED / self.basis.shape[1]
        if share > 0.5:
            return False
        # Multiples of the golden ratio pick rows evenly, whatever their period.
        picked = np.arange(self.basis.shape[1]) * 0.6180339887498949 % 1 < share
        part = copy(self.pooled)
        part._size = max(self.pooled._size * share, 1)
        part.terms = [
            Term(kind, [t[some] for t in times], weight[some], rows[some])
            for kind, times, weight, rows in self.pooled.terms
            for some in [picked[rows]]
        ]
        rough = RegressionLikelihood(part, self.basis)
        (peak,) = rough._climb(first.point[None])
        return peak.at_peak and not any(
            self._apart(end, peak) and end.value > peak.value - _FAR_BEHIND
            for end in rough._scouts(peak)
        )

    def _climb(self, starts: Floats, rival: float | None = None) -> list[Climb]:
        free = np.ones(starts.shape[1], bool)
        with np.errstate(all="ignore"):
            return climb(self.expand, starts, free, self.geometry, rival)
