"""Finds the maximum of a likelihood, or says why there is none."""

from collections.abc import Callable

import numpy as np

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._math._newton import Climb
from ._likelihood import Likelihood
from ._location_search import search_corners, search_threshold
from ._profile import Found, climb_from
from ._refusals import refuse_degenerate_sample
from ._smooth_search import search_smooth
from ._thinning import thinned

_Search = Callable[[Likelihood, Floats], Found]

# How fast the bins of a thinned likelihood grow, and the relative lead that its peak
# needs. Their relative errors are about 1e-4 and 1e-8.
_THINNINGS = ((1.5, 1e-3), (1.05, 0.0))


@np.errstate(all="ignore")
def maximise(likelihood: Likelihood, fixed: Floats) -> Climb:
    """The highest point, among those that agree with ``fixed`` where it is not NaN."""
    family, free = likelihood.family, np.isnan(fixed)
    refuse_degenerate_sample(likelihood, free)
    if not free[family.is_location].any():
        return _search_thinned(search_smooth, likelihood, fixed)
    # A density that jumps at its threshold makes corners too.
    if family.has_corners or family.onset_power(family.from_coordinates(fixed)) == 1:
        return search_corners(likelihood, fixed)
    return _search_thinned(search_threshold, likelihood, fixed)


def _search_thinned(search: _Search, likelihood: Likelihood, fixed: Floats) -> Climb:
    """A long sample is searched on a few rows, and the answer confirmed on them all."""
    # On cheap terms without truncation, thinning pays only if the rows are very many.
    is_costly = likelihood.family.is_costly or likelihood.truncated
    if not is_costly and likelihood.rows <= 20_000:
        return search(likelihood, fixed)[0]
    for growth, lead in _THINNINGS:
        if (rough := thinned(likelihood, growth)) is likelihood:
            break
        try:
            near, rivals = search(rough, fixed)
        except NoEstimateError:
            if not lead:
                raise
            continue
        end = climb_from(likelihood, fixed, near.point)
        # A steep rival can lose much by the move to the whole sample, so its distance
        # behind on the few rows counts too.
        heights = [likelihood(rival.point[None])[0] for rival in rivals]
        heights += [rival.value + end.value - near.value for rival in rivals]
        if end.at_peak and all(h < end.value - lead * end.magnitude for h in heights):
            return end
    return search(likelihood, fixed)[0]
