"""Climbs with some coordinates held."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._core._numerics import Floats
from .._math._newton import Climb, climb
from ._likelihood import Likelihood
from ._starts import starting_points

# Distances from the start at which the profile is taken, on either side.
_NEAR = np.array([0.7, 1.4, 2.1, 2.8, 3.6, 4.5, 5.5, 7])
_FAR = np.array([9, 11, 13, 15, 18, 22, 27, 33, 40])

# The maximum, and its rivals: any other peak, and the limits of the model.
Found = tuple[Climb, list[Climb]]


def climb_from(
    likelihood: Likelihood, fixed: Floats, start: Floats, rival: float | None = None
) -> Climb:
    geometry = likelihood.family.geometry
    return climb(likelihood.expand, start[None], np.isnan(fixed), geometry, rival)[0]


def height(end: Climb) -> float:
    return end.value


def rounding(end: Climb) -> float:
    """Differences in log-likelihood below this may be rounding error."""
    return 1e-13 * max(end.magnitude if np.isfinite(end.magnitude) else 0, 100)


def margin(end: Climb) -> float:
    """A lead over this end that is too small to make a peak of."""
    size = abs(end.value) if np.isfinite(end.value) else 0
    return 1e-7 * max(size, 100) + 1e4 * rounding(end)


def spaced(values: Floats, most: int) -> Floats:
    """At most so many of the values, at even steps of rank."""
    ranks = np.linspace(0, values.size - 1, min(most, values.size))
    return np.asarray(values[ranks.round().astype(int)])


def _followed(side: list[Climb]) -> list[Climb]:
    """The points of one side of a scan that tell anything, until it levels off."""
    kept = side[:1]
    for i, end in enumerate(side[1:]):
        # A climb that was cut short says nothing by being low, nor do those after it.
        if end.value > kept[-1].value or (end.at_peak and kept[-1] is side[i]):
            kept.append(end)
            if i >= _NEAR.size - 2 and abs(end.value - kept[-2].value) < margin(end):
                break
    return kept


def _goes_on(side: list[Climb], top: float) -> bool:
    """A profile does not come back if it plunges, or is settling well below the top."""
    *_, first, last = 0, *-np.diff([end.value for end in side])
    is_settling = 0 < last < 0.7 * first and top - side[-1].value > 10 * last + 1
    return not (abs(last) < margin(side[-1]) or 1 < first < last / 2 or is_settling)


class Profile:
    """The likelihood maximised over all the free coordinates but one."""

    def __init__(self, likelihood: Likelihood, fixed: Floats, index: int) -> None:
        self.likelihood, self.fixed, self.index = likelihood, fixed, index
        self.release = partial(climb_from, likelihood, fixed)

    def place(self, end: Climb) -> float:
        return float(end.point[self.index])

    def is_between(self, below: Climb, end: Climb, above: Climb) -> bool:
        return self.place(below) < self.place(end) < self.place(above)

    def at(
        self,
        places: ArrayLike,
        guesses: Iterable[Floats] = (),
        rival: float | None = None,
    ) -> list[Climb]:
        pinned = np.tile(self.fixed, (np.size(places), 1))
        pinned[:, self.index] = places
        likelihood, free = self.likelihood, np.isnan(pinned[0])
        expand, geometry = likelihood.expand, likelihood.family.geometry
        run = partial(climb, expand, free=free, geometry=geometry, rival=rival)
        ends = run(starting_points(likelihood, pinned, guesses))
        found = np.array([end.at_peak for end in ends])
        if found.any() and (lost := np.flatnonzero(~found)).size:
            # A climb may fail only by starting badly, so try its neighbour's end.
            gaps = np.abs(pinned[lost, self.index, None] - pinned[found, self.index])
            beside = np.array([end.point for end in ends])[found][gaps.argmin(axis=1)]
            starts = np.where(free, beside, pinned[lost])
            if (better := likelihood(starts) > [ends[i].value for i in lost]).any():
                for i, end in zip(lost[better], run(starts[better]), strict=True):
                    ends[i] = end
        return ends

    def line(self, a: Climb, b: Climb, places: Floats) -> list[Floats]:
        """Guesses: the point ``b``, and those in line with ``a`` and ``b``."""
        slope = (b.point - a.point) / (b.point - a.point)[self.index]
        moves = np.outer(places - self.place(b), slope)
        return [b.point + 0 * moves, b.point + moves]

    def scan(
        self, centre: float, rival: float = -np.inf, known: Sequence[Climb] = ()
    ) -> list[Climb]:
        """In order, and outwards until the profile levels off or floats end.

        A climb may start from the nearest of the ``known`` points.
        """
        places, guesses = centre + np.r_[-_NEAR[::-1], 0, _NEAR], []
        if (points := np.array([end.point for end in known])).size:
            gaps = np.abs(points[:, self.index] - places[:, None])
            guesses.append(points[gaps.argmin(axis=1)])
        near = self.at(places, guesses, rival)
        top = max(map(height, near))
        sides = {way: near[_NEAR.size :: way] for way in (-1, 1)}
        edges = {
            way: kept[-2:]
            for way, side in sides.items()
            if (kept := _followed(side))[-1] is side[-1] and _goes_on(kept, top)
        }
        if edges:
            lines = [self.line(a, b, centre + w * _FAR) for w, (a, b) in edges.items()]
            places = centre + np.outer(list(edges), _FAR).ravel()
            far = self.at(places, np.hstack(lines), max(top, rival))
            for i, way in enumerate(edges):
                sides[way] += far[i * _FAR.size :][: _FAR.size]
        return _followed(sides[-1])[:0:-1] + _followed(sides[1])

    def knots_between(self, low: Climb, high: Climb) -> Floats:
        """Where the profile can have corners or cusps."""
        if not self.likelihood.family.is_location[self.index]:
            return np.zeros(0)
        knots = self.likelihood.knots
        return knots[(self.place(low) < knots) & (knots < self.place(high))]

    def peak(self, low: Climb, top: Climb, high: Climb) -> tuple[Climb, Climb]:
        """The profile's top between two points, and the end of a free climb from it."""
        end = self.release(top.point)
        if end.at_peak and self.is_between(low, end, high):
            return end, end
        for _ in range(10):
            even = np.linspace(self.place(low), self.place(high), 17)
            places = np.union1d(even[1:-1], spaced(self.knots_between(low, high), 24))
            grid = [low, *self.at(places, self.line(low, high, places)), high]
            i = 1 + int(np.argmax([end.value for end in grid[1:-1]]))
            top, slope = max(grid[i], top, key=height), grid[i].gradient[self.index]
            low, high = grid[i : i + 2] if slope > 0 else grid[i - 1 : i + 1]
            if not abs(slope) * (even[1] - even[0]) > 100 * rounding(top):
                break
        return top, self.release(top.point)
