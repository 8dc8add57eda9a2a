"""The maxima that a family can write down, which need no likelihood to be built."""

from math import isfinite

import numpy as np

from .._models._family import Exposure, Family, Fixed, Solution
from .._samples import Lifetimes


def _exposure(sample: Lifetimes, lowest: float) -> Exposure | None:
    time, exact = sample.left, sample.left == sample.right
    running, first, last = time.size - np.count_nonzero(exact), time.min(), time.max()
    if running and not running == np.count_nonzero(sample.right == np.inf) < time.size:
        return None
    is_spread = lowest < first < last - 1e-6 * abs(last)
    if sample._is_right_truncated or not (is_spread and sample.count.min()):
        return None
    entry, count = np.array([lowest]), sample.count.astype(float)
    if truncated := sample.entry.max() > (start := max(sample._origin, lowest)):
        entry = np.where(sample.entry > start, sample.entry, lowest)
    failed = count * exact if running else count
    return Exposure(entry, time, count, failed, failed.sum(), not running + truncated)


@np.errstate(all="ignore")
def closed_form(sample: Lifetimes, family: Family, fixed: Fixed) -> Solution | None:
    """None for a sample that is at all awkward: the search then has the last word."""
    free = [i for i, name in enumerate(family.names) if name not in fixed]
    rows = free and _exposure(sample, -np.inf if family.real_line else 0.0)
    # NumPy's floats overflow to inf, where Python's would raise.
    values = {name: np.float64(value) for name, value in fixed.items()}
    if not (rows and (found := family.closed_form(rows, values))):
        return None
    _, loglik, cov = found
    in_range = cov is None or all(1e-200 < cov[i, i] < 1e200 for i in free)
    return found if in_range and isfinite(loglik) else None
