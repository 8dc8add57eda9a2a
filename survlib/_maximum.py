"""Finds the maximum of a likelihood, or says why there is none."""

from collections.abc import Sequence

import numpy as np
from scipy import optimize

from ._errors import NoEstimateError
from ._likelihood import Likelihood
from ._newton import Climb, climb
from ._numerics import Floats

# Distances from the start at which the profile is taken, on either side.
_RUNGS = (0.7, 1.4, 2.1, 2.8, 3.6, 4.5, 5.5, 7, 9, 11, 13, 15, 18, 22, 27, 33, 40)


def maximise(likelihood: Likelihood, held: Floats) -> Floats:
    """The highest point, among those that agree with ``held`` where it is not NaN."""
    with np.errstate(all="ignore"):
        _refuse_degenerate_sample(likelihood, held)
        family = likelihood.family
        start = _starting_point(likelihood, held)
        summit = _climb(likelihood, held, start)
        index = family.names.index(family.profiled) if family.profiled else None
        if index is None or not np.isnan(held[index]):
            if summit.at_peak:
                return summit.point
            raise _no_maximum(likelihood, start, summit)
        if summit.at_peak and not family.multimodal and not likelihood.entry.any():
            return summit.point
        return _search_profile(likelihood, held, index, start[index], summit)


def _refuse_degenerate_sample(likelihood: Likelihood, held: Floats) -> None:
    """The cases that need no search, and have a plainer explanation."""
    free = np.isnan(held)
    if not free[likelihood.timed].all():
        return
    prefix = f"no {likelihood.family.name} estimate exists:"
    if np.isinf(likelihood.right).all():
        raise NoEstimateError(
            f"{prefix} no unit failed, so the longer the lifetimes, the higher the "
            "likelihood. Such data give only a lower bound on life."
        )
    if (likelihood.left == likelihood.entry).all():
        raise NoEstimateError(
            f"{prefix} no unit was ever seen working, so the shorter the lifetimes, "
            "the higher the likelihood. Such data give only an upper bound on life."
        )
    latest, earliest = likelihood.left.max(), likelihood.right.min()
    if free.size > 1 and free.all() and latest <= earliest:
        raise NoEstimateError(
            f"{prefix} the data are consistent with every unit failing at about time "
            f"{earliest:.6g}, so no distribution beats one squeezed onto that time. "
            "Try the exponential model, or hold a parameter with fixed=."
        )


def _starting_point(
    likelihood: Likelihood, held: Floats, guesses: Sequence[Floats] = ()
) -> Floats:
    family, free = likelihood.family, np.isnan(held)
    known = {k: v for k, v in likelihood.to_params(held).items() if not np.isnan(v)}
    matched = family.to_coordinates(
        np.array(family.start(0.0, likelihood.log_spread, known))
    )
    # A steep model can give the longest time no probability unless it reaches there.
    stretched = np.where(likelihood.timed, likelihood.log_longest, matched)
    candidates = np.where(free, [matched, stretched, *guesses], held)
    values = likelihood(candidates)
    if not np.isfinite(values).any():
        distances = np.outer([-1, 1], 2.0 ** np.arange(7)).ravel()
        moves = np.concatenate([d * np.diag(free) for d in distances])
        candidates = candidates[0] + moves
        values = likelihood(candidates)
    best: Floats = candidates[values.argmax()]
    return best


def _climb(likelihood: Likelihood, held: Floats, start: Floats) -> Climb:
    free = np.isnan(held)
    end = climb(likelihood.restricted(held, free), start[free], likelihood.size)
    point = held.copy()
    point[free] = end.point
    return Climb(point, end.value, end.at_peak)


class _Profile:
    """The likelihood maximised over all the free coordinates but one."""

    def __init__(self, likelihood: Likelihood, held: Floats, index: int) -> None:
        self._likelihood, self._held, self._index = likelihood, held, index
        # Differences in log-likelihood below this may be rounding error.
        self.tolerance = 1e-9 * max(likelihood.size, 100)

    def at(self, value: float, near: Sequence[Climb] = ()) -> Climb:
        pinned = self._held.copy()
        pinned[self._index] = value
        guesses = [rung.point for rung in near]
        if len(near) > 1:
            a, b = guesses[-2:]
            slope = (b - a) / (b - a)[self._index]
            guesses.append(b + slope * (value - b[self._index]))
        start = _starting_point(self._likelihood, pinned, guesses)
        return _climb(self._likelihood, pinned, start)

    def walk(self, origin: Climb, direction: int) -> list[Climb]:
        """Rungs away from ``origin``, until the profile levels off or floats end."""
        path = [origin]
        for distance in _RUNGS:
            rung = self.at(origin.point[self._index] + direction * distance, path[-2:])
            rise = rung.value - path[-1].value
            # A climb that was cut short says nothing by being low.
            if not rung.at_peak and not rise > 0:
                break
            path.append(rung)
            if distance > 5 and abs(rise) < 100 * self.tolerance:
                break
        return path[1:]

    def peak(self, below: Climb, rung: Climb, above: Climb) -> Climb:
        """The maximum near ``rung``. Newton's method alone crawls on a bent ridge."""
        near = [below, above, rung]
        top = optimize.minimize_scalar(
            lambda value: -self.at(float(value), near).value,
            bounds=(below.point[self._index], above.point[self._index]),
            method="bounded",
            options={"xatol": 1e-3},
        )
        return _climb(self._likelihood, self._held, self.at(float(top.x), near).point)


def _search_profile(
    likelihood: Likelihood, held: Floats, index: int, centre: float, first: Climb
) -> Floats:
    """Follow the profile of one coordinate out to both limits, and climb its peaks.

    A local maximum is not an estimate if the likelihood is higher towards a limit.
    """
    profile = _Profile(likelihood, held, index)
    tolerance, origin = profile.tolerance, profile.at(centre)
    rungs = [*reversed(profile.walk(origin, -1)), origin, *profile.walk(origin, 1)]
    ends = [first]
    for below, rung, above in zip(rungs, rungs[1:], rungs[2:], strict=False):
        between = below.point[index] < first.point[index] < above.point[index]
        climbed = between and first.at_peak and first.value >= rung.value
        if rung.value > max(below.value, above.value) + tolerance and not climbed:
            ends.append(profile.peak(below, rung, above))
    highest = max(rungs, key=_height)
    if not any(end.at_peak and end.value >= highest.value for end in ends):
        ends.append(_climb(likelihood, held, highest.point))

    best = max((end for end in ends if end.at_peak), key=_height, default=None)
    if best is not None and best.value > max(map(_height, ends)) - tolerance:
        return best.point
    edge = max(rungs[0], rungs[-1], key=_height)
    level = highest.value - 100 * tolerance
    if edge.value > level > min(map(_height, rungs)):
        outwards = rungs[::-1] if edge is rungs[0] else rungs
        raise _no_maximum(likelihood, outwards[-2].point, edge, best)
    raise _no_maximum(likelihood, highest.point, highest)


def _height(end: Climb) -> float:
    return end.value


def _no_maximum(
    likelihood: Likelihood, before: Floats, last: Climb, local: Climb | None = None
) -> NoEstimateError:
    """Explain a search that was last seen moving from ``before`` to ``last``."""
    family = likelihood.family
    drifts = [
        f"{name} {'grows' if change > 0 else 'shrinks'}"
        for name, change in zip(family.names, last.point - before, strict=True)
        if abs(change) > 0.1
    ]
    if not np.isfinite(last.value):
        reason = "the data have no probability, in double precision, at any point tried"
    elif drifts:
        reason = (
            f"the likelihood keeps rising as {' and '.join(drifts)}, with no maximum "
            "as far as it can be followed (to a log-likelihood of "
            f"{likelihood.loglik(last.point):.1f})"
        )
    else:
        reason = (
            "the likelihood has no peak that double precision can locate, so the "
            "data do not determine all the parameters"
        )
    if local is not None:
        reason += (
            f". A local maximum, at {likelihood.loglik(local.point):.1f}, is lower"
        )
    return NoEstimateError(
        f"no {family.name} estimate exists: {reason}. Try a model with fewer "
        "parameters, change which are held with fixed=, or look at "
        "survlib.profile_likelihood."
    )
