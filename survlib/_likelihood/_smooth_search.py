"""Maximises a smooth likelihood, which may have several peaks or none."""

import numpy as np

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._math._newton import Climb
from ._likelihood import Likelihood
from ._profile import Found, Profile, climb_from, height, margin
from ._refusals import no_maximum
from ._starts import matched_points, starting_points

# This far from its start, a coordinate stands for a limit of the model.
_FAR_OUT = 5


def search_smooth(likelihood: Likelihood, fixed: Floats) -> Found:
    """A local maximum is no estimate if the likelihood is higher towards a limit."""
    family, free = likelihood.family, np.isnan(fixed)
    scanned = free & [p in family.profiled for p in family.parameters]
    if (likelihood.limit < np.inf).any():
        # Right truncation leaves a power law as the scale grows, which may fit best.
        scanned |= free & (family.time_power != 0)
    ends: list[Climb] = []
    if not scanned.any() or not (family.multimodal or likelihood.truncated):
        (start,) = starting_points(likelihood, fixed[None])
        ends.append(climb_from(likelihood, fixed, start))
        if ends[0].at_peak:
            return ends[0], []
        if not scanned.any():
            raise no_maximum(likelihood, start, ends[0])

    (centre,), _ = matched_points(likelihood, fixed[None])
    profiles = [Profile(likelihood, fixed, i) for i in np.flatnonzero(scanned).tolist()]
    paths, to_beat = list[list[Climb]](), -np.inf
    for profile in profiles:
        known = paths[0] if paths else []
        paths.append(path := profile.scan(centre[profile.index], to_beat, known))
        for end in (path[0], path[-1]):
            # Where the profile has levelled off, rounding makes peaks of its own.
            if abs(end.point - centre)[profile.index] > _FAR_OUT:
                to_beat = max(to_beat, end.value + margin(end))
        ends += _peaks_along(profile, path, ends, to_beat)
    to_beat = max(to_beat, *(end.value - margin(end) / 100 for end in ends))
    best = max((end for end in ends if end.at_peak), key=height, default=None)
    if best and best.value > to_beat:
        # Far out a profile is all but level, and rounding error can pass for a peak.
        far = [p for p in profiles if abs(best.point - centre)[p.index] > _FAR_OUT]
        if not far or any(_falls_both_ways(p, centre, best) for p in far):
            edges = [path[side] for path in paths for side in (0, -1)]
            return best, [end for end in ends + edges if end is not best]
    path = max(paths, key=lambda path: max(map(height, path)))
    raise _refusal(likelihood, centre, path, ends, best)


def _peaks_along(
    profile: Profile, path: list[Climb], known: list[Climb], rival: float
) -> list[Climb]:
    """Free climbs from the peaks of a profile, except those already ``known``."""
    highest, ends = max(path, key=height), []
    tolerance, known = margin(highest) / 100, [end for end in known if end.at_peak]
    for below, middle, above in zip(path, path[1:], path[2:], strict=False):
        beside = max(below.value, above.value)
        found = (end.value for end in known if profile.is_between(below, end, above))
        if middle.value <= max([beside + tolerance, *found]):
            continue
        if not middle.at_peak:
            # It was cut short on a ridge, which a finer grid would not mend.
            ends.append(profile.release(middle.point, rival))
            continue
        top, end = profile.peak(below, middle, above)
        # On a ridge too narrow for a Hessian, the profile alone must show the peak.
        is_clear = top.value > max(beside + 1e-3, end.value - tolerance)
        is_clear &= below.at_peak and above.at_peak and not end.at_peak
        ends.append(top if is_clear else end)
    if not any(end.at_peak and end.value >= highest.value for end in known + ends):
        ends.append(profile.release(highest.point, rival))
    return ends


def _falls_both_ways(profile: Profile, centre: Floats, peak: Climb) -> bool:
    outwards = np.sign(peak.point - centre)[profile.index]
    places = profile.place(peak) + np.array([-outwards, outwards])
    inner, outer = profile.at(places, [peak.point])
    floor = peak.value - margin(peak) / 100
    return inner.at_peak and max(inner.value, outer.value) < floor


def _refusal(
    likelihood: Likelihood,
    centre: Floats,
    path: list[Climb],
    ends: list[Climb],
    peak: Climb | None,
) -> NoEstimateError:
    """Says which way the highest profile was rising, if it was."""
    highest, lowest = max(path, key=height), min(map(height, path))
    outwards = max(path, path[::-1], key=lambda path: path[-1].value)
    if outwards[-1].value > (level := highest.value - margin(highest)) > lowest:
        local = peak if peak and peak.value < level else None
        return no_maximum(likelihood, outwards[-2].point, outwards[-1], local)
    last = max(*ends, highest, key=height)
    is_flat = last.at_peak or (len(path) > 2 and lowest > last.value - margin(last))
    return no_maximum(likelihood, last.point if is_flat else centre, last)
