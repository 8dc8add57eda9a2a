"""Finds the maximum of a likelihood, or says why there is none."""

from collections.abc import Callable

import numpy as np

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._math._newton import Climb
from ._likelihood import Likelihood
from ._location_search import search_corners, search_threshold
from ._profile import Profile, climb_from, height, margin
from ._refusals import no_maximum, refuse_degenerate_sample
from ._starts import matched_points, starting_points
from ._thinning import thinned

_Search = Callable[[Likelihood, Floats], tuple[Climb, list[Climb]]]

# How fast the bins of a thinned likelihood grow, and the relative lead that its peak
# needs. Their relative errors are about 1e-4 and 1e-8.
_THINNINGS = ((1.5, 1e-3), (1.05, 0.0))


@np.errstate(all="ignore")
def maximise(likelihood: Likelihood, held: Floats) -> Climb:
    """The highest point, among those that agree with ``held`` where it is not NaN."""
    family, free = likelihood.family, np.isnan(held)
    refuse_degenerate_sample(likelihood, free)
    if not free[family.is_location].any():
        return _search_thinned(_search_smooth, likelihood, held)
    # A density that jumps at its threshold makes corners too.
    if family.has_corners or family.onset_power(family.from_coordinates(held)) == 1:
        return search_corners(likelihood, held)
    return _search_thinned(search_threshold, likelihood, held)


def _search_thinned(search: _Search, likelihood: Likelihood, held: Floats) -> Climb:
    """A long sample is searched on a few rows, and the answer confirmed on them all."""
    # For one climb on cheap terms, thinning pays only when the rows are very many.
    is_costly = likelihood.family.is_costly or likelihood.truncated
    if not is_costly and likelihood.rows <= 20_000:
        return search(likelihood, held)[0]
    for growth, lead in _THINNINGS:
        if (rough := thinned(likelihood, growth)) is likelihood:
            break
        try:
            near, rivals = search(rough, held)
        except NoEstimateError:
            if not lead:
                raise
            continue
        end = climb_from(likelihood, held, near.point)
        # A steep rival can lose much by the move to the whole sample, so its distance
        # behind on the few rows counts too.
        heights = [likelihood(rival.point[None])[0] for rival in rivals]
        heights += [rival.value + end.value - near.value for rival in rivals]
        if end.at_peak and all(h < end.value - lead * end.magnitude for h in heights):
            return end
    return search(likelihood, held)[0]


def _search_smooth(likelihood: Likelihood, held: Floats) -> tuple[Climb, list[Climb]]:
    """The maximum, and its rivals: any other peak, and the limits of the model.

    A local maximum is not an estimate if the likelihood is higher towards a limit.
    """
    family, free = likelihood.family, np.isnan(held)
    scanned = free & [p in family.profiled for p in family.parameters]
    if (likelihood.limit < np.inf).any():
        # Right truncation leaves a power law as the scale grows, which may fit best.
        scanned |= free & (family.time_power != 0)
    ends: list[Climb] = []
    if not scanned.any() or not (family.multimodal or likelihood.truncated):
        (start,) = starting_points(likelihood, held[None])
        ends.append(climb_from(likelihood, held, start))
        if ends[0].at_peak:
            return ends[0], []
        if not scanned.any():
            raise no_maximum(likelihood, start, ends[0])

    (centre,), _ = matched_points(likelihood, held[None])
    paths, bars = [], []
    for index in np.flatnonzero(scanned).tolist():
        profile = Profile(likelihood, held, index)
        paths.append(path := profile.scan(centre[index]))
        ends += _peaks_along(profile, path, ends)
        # Where the profile has levelled off, rounding error makes peaks of its own.
        far = [e for e in (path[0], path[-1]) if abs(e.point - centre)[index] > 5]
        bars += [end.value + margin(end) for end in far]
    bars += [end.value - margin(end) / 100 for end in ends]
    best = max((end for end in ends if end.at_peak), key=height, default=None)
    if best is not None and best.value > max(bars):
        edges = [path[side] for path in paths for side in (0, -1)]
        return best, [end for end in ends + edges if end is not best]

    path = max(paths, key=lambda path: max(map(height, path)))
    highest, lowest = max(path, key=height), min(map(height, path))
    outwards = max(path, path[::-1], key=lambda path: path[-1].value)
    if outwards[-1].value > highest.value - margin(highest) > lowest:
        raise no_maximum(likelihood, outwards[-2].point, outwards[-1], best)
    last = max(*ends, highest, key=height)
    is_level = len(path) > 2 and lowest > last.value - margin(last)
    raise no_maximum(
        likelihood, last.point if last.at_peak or is_level else centre, last
    )


def _peaks_along(
    profile: Profile, path: list[Climb], known: list[Climb]
) -> list[Climb]:
    """Free climbs from the peaks of a profile, except those already ``known``."""
    highest, ends = max(path, key=height), []
    tolerance = margin(highest) / 100
    for below, middle, above in zip(path, path[1:], path[2:], strict=False):
        beside = max(below.value, above.value)
        if middle.value > beside + tolerance and not any(
            profile.is_between(below, end, above)
            for end in known
            if end.at_peak and end.value >= middle.value
        ):
            top, end = profile.peak(below, middle, above)
            # On a ridge too narrow for a Hessian, the profile alone must show the peak.
            is_clear = top.value > max(beside + 1e-3, end.value - tolerance)
            is_clear &= below.at_peak and above.at_peak and not end.at_peak
            ends.append(top if is_clear else end)
    if not any(end.at_peak and end.value >= highest.value for end in known + ends):
        ends.append(climb_from(profile.likelihood, profile.held, highest.point))
    return ends
