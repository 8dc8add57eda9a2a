"""Maximises a likelihood over a location, in which it has corners or a pole."""

import numpy as np

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._math._newton import Climb
from ._likelihood import Likelihood
from ._profile import Found, Profile, climb_from, height, margin, rounding, spaced
from ._refusals import no_maximum
from ._smooth_search import search_smooth
from ._starts import starting_points
from ._thinning import thinned

# Logs of the gap from a threshold to the first failure, in standard deviations.
_FARTHEST, _NEAREST, _GAP_STEP = 7.0, -20.0, 0.5
_GROWTH = 1.25


def search_corners(likelihood: Likelihood, fixed: Floats) -> Climb:
    """A long sample is thinned except near the answer, until that stops moving."""
    is_location = likelihood.family.is_location
    index, focus = int(is_location.argmax()), 0.0
    for _ in range(10):
        rough = thinned(likelihood, _GROWTH, focus)
        top = _top_corner(Profile(rough, fixed, index))
        if rough is likelihood:
            return top
        point = top.point
        passed = np.ptp(np.searchsorted(rough.knots, [focus, point[index]]))
        focus = point[index]
        if passed <= 2:
            end = climb_from(likelihood, np.where(is_location, point, fixed), point)
            if focus in rough.knots and end.at_peak:
                return end
            # Between the data the peak is smooth, or else level.
            if (freed := climb_from(likelihood, fixed, end.point)).at_peak:
                return freed
            if end.at_peak and freed.value < end.value + rounding(end):
                return end
            break
    return _top_corner(Profile(likelihood, fixed, index))


def _top_corner(profile: Profile) -> Climb:
    """The profile is smooth between the data, and has one peak if none is truncated."""
    likelihood, index = profile.likelihood, profile.index
    knots, has_threshold = likelihood.knots, likelihood.family.has_threshold
    spread, seen = float(np.ptp(knots)) or 1.0, dict[float, Climb]()
    if has_threshold:
        knots = knots[knots <= 0]
    # Low points need not be exact, unless they may be part of a plateau.
    rival = None if likelihood.truncated else -np.inf

    def highest(places: Floats, *guesses: Floats) -> tuple[list[Climb], int, int]:
        """All the points so far in order, and the first and last of the highest."""
        if new := [x for x in places.tolist() if x not in seen]:
            seen.update(zip(new, profile.at(new, guesses, rival), strict=True))
        path = [seen[x] for x in sorted(seen)]
        floor = max(end.value - rounding(end) for end in path)
        tops = [i for i, end in enumerate(path) if end.value + rounding(end) >= floor]
        return path, tops[0], tops[-1]

    grid = spaced(knots, 200 if likelihood.truncated else 16)
    if likelihood.truncated:
        # A second peak can then lie between the data, or outside them.
        following, parts = np.append(grid[1:], grid[-1]), 1 + 40 // grid.size
        grid = np.linspace(grid, following, parts, endpoint=False).ravel()
    for powers in np.split(np.arange(-3, 21), [10 if likelihood.truncated else 4]):
        steps = spread * 2.0**powers
        after_data = [] if has_threshold else knots[-1] + steps
        path, first, last = highest(np.r_[knots[0] - steps, grid, after_data])
        if first > 0 and (has_threshold or last < len(path) - 1):
            break
        if powers[-1] == 20 or last - first > 1:
            end = 0 if first == 0 else -1
            raise no_maximum(likelihood, seen[knots[end]].point, path[end])
    while True:
        low, high = path[max(first - 1, 0)], path[min(last + 1, len(path) - 1)]
        if not (unseen := np.setdiff1d(profile.knots_between(low, high), [*seen])).size:
            break
        path, first, last = highest(spaced(unseen, 24), path[first].point)

    # A flat top, as between the middle two of an even sample, is taken at its centre.
    centre = (path[first].point[index] + path[last].point[index]) / 2
    gaps = np.array([low.point[index], centre, high.point[index]]) - centre
    before, best, after = profile.at(centre + 1e-6 * gaps, [path[first].point])
    drift = np.abs(np.delete(path[first].point - path[last].point, index)).max()
    if drift > 1e-5 and best.value <= path[first].value + 2 * rounding(best):
        raise no_maximum(likelihood, best.point, best)
    # Truncation can leave a plateau, on which a slope is only rounding error.
    least_gain = (2e4 if likelihood.truncated else 500) * rounding(best)
    if before.gradient[index] * gaps[0] > least_gain:
        best = max(best, profile.peak(low, before, best)[0], key=height)
    if after.gradient[index] * gaps[2] > least_gain:
        best = max(best, profile.peak(best, after, high)[0], key=height)
    if not best.at_peak:
        raise no_maximum(likelihood, best.point, best)
    return best


def search_threshold(likelihood: Likelihood, fixed: Floats) -> Found:
    """The highest interior peak, and its rivals. The pole at a failure is no peak."""
    family = likelihood.family
    profile = Profile(likelihood, fixed, int(family.is_location.argmax()))
    shape = family.onset_power(family.from_coordinates(fixed))
    if shape > 1 and not likelihood.truncated:
        # With such a shape fixed the density is log-concave, so a peak is the only one.
        pinned = np.where(family.is_location, -1, fixed)
        (start,) = starting_points(likelihood, pinned[None])
        if (end := profile.release(start)).at_peak:
            return end, []
    # The best gap is about as many standard deviations as a large shape or scale.
    farthest = np.nanmax([_FARTHEST, *np.ceil(fixed + 3)])
    log_gaps = np.arange(farthest, _NEAREST, -_GAP_STEP)
    path = profile.at(-np.exp(log_gaps))
    rises = np.diff([end.value for end in path])
    # Where a rise nearly stops and then resumes, a shallow peak may lie in between.
    rise, (lesser, greater) = rises[1:-1], np.sort([rises[:-2], rises[2:]], axis=0)
    pauses = (rise > 0) & (rise < lesser) & (2 * rise + 1e-6 < greater)
    fine = log_gaps[:-3][pauses, None] - _GAP_STEP * np.arange(8, 40) / 16
    if fine.size:
        path += profile.at(-np.exp(np.setdiff1d(fine, log_gaps)))
        path.sort(key=profile.place)
    peaks = []
    for below, middle, above in zip(path, path[1:], path[2:], strict=False):
        if middle.value > (beside := max(below.value, above.value)) + rounding(middle):
            top, end = profile.peak(below, middle, above)
            # Newton's method confirms neither a cusp at a datum nor a flat peak.
            is_clear = top.value > beside + 100 * rounding(top) and not end.at_peak
            peaks.append(top if is_clear else end)
    best = max((peak for peak in peaks if peak.at_peak), key=height, default=None)
    if best and likelihood.truncated:
        # The far end may lie on a lower ridge. Stretching the law stays on this one.
        scale = np.exp(best.point @ family.time_power)
        stretch = np.log1p((profile.place(best) - profile.place(path[0])) / scale)
        (far,) = profile.at([profile.place(path[0])], [best.point + stretch])
        path[0] = max(path[0], far, key=height)
    # Nearer the first failure there may be a pole. Farther off, nothing may be higher.
    beyond = [end for end in path if best and profile.place(end) < profile.place(best)]
    limit = max(beyond[:-1] or path[:1], key=height)
    if best is not None and best.value > limit.value:
        if (likelihood.limit < np.inf).any():
            # At this location too, the other parameters may do best at a limit.
            pinned = np.where(family.is_location, best.point, fixed)
            other, _ = search_smooth(likelihood, pinned)
            if other.value > best.value + margin(best):
                best = profile.release(other.point)
            if not best.at_peak:
                raise no_maximum(likelihood, other.point, best)
        return best, [end for end in (*peaks, path[0]) if end is not best]
    if limit is not path[0] or path[0].value > path[1].value:
        raise no_maximum(likelihood, (best or path[1]).point, limit, best)
    raise NoEstimateError(
        f"no {family.name} estimate exists: the likelihood has no smooth "
        f"peak with the location below the first failure, at {likelihood.origin:.6g}. "
        "If that time is exact, the likelihood is unbounded as the location nears it "
        "with a shape below 1. Try the weibull or exponential2 model, or hold the "
        "location with fixed=."
    )
