"""Where a climb begins. ``fixed`` has a row for each, with NaN where it is free."""

from collections.abc import Iterable

import numpy as np

from .._core._numerics import Floats
from ._likelihood import Likelihood


def _log_moments(likelihood: Likelihood, location: Floats) -> tuple[Floats, ...]:
    """The rough mean, spread and largest of the log-times."""
    origin = location[:, None] * likelihood.family.real_line
    ages = np.abs(likelihood.typical_times - origin)
    seen = ages > 0
    logs, size = np.log(np.where(seen, ages, 1)), np.maximum(seen.sum(axis=1), 1)
    mean = logs.sum(axis=1) / size
    gaps = (logs - mean[:, None]) * seen
    sd = np.sqrt((gaps**2).sum(axis=1) / size)
    return mean, np.where(sd > 1e-15, sd, 1), mean + gaps.max(axis=1)


def matched_points(likelihood: Likelihood, fixed: Floats) -> list[Floats]:
    """Guesses from the moments of the data, for each row of ``fixed``."""
    family, free = likelihood.family, np.isnan(fixed[0])
    values = zip(family.names, family.from_coordinates(fixed.T), free, strict=True)
    known = {name: value for name, value, is_free in values if not is_free}
    location = fixed[:, family.is_location].sum(axis=1)
    mean, spread, longest = _log_moments(likelihood, location)
    matched = family.to_coordinates(np.array(family.start(mean, spread, known))).T
    # A steep model can give the longest time no probability unless it reaches there.
    power = family.time_power
    stretched = np.where(power, longest[:, None] * power, matched)
    return [np.where(free, guess, fixed) for guess in (matched, stretched)]


def starting_points(
    likelihood: Likelihood, fixed: Floats, guesses: Iterable[Floats] = ()
) -> Floats:
    """The best guess for each row of ``fixed``."""
    free, each = np.isnan(fixed[0]), np.arange(len(fixed))
    if not free.any():
        return fixed
    tried = matched_points(likelihood, fixed)
    tried += [np.where(free, guess, fixed) for guess in guesses]
    values = likelihood(np.concatenate(tried)).reshape(len(tried), -1)
    best: Floats = np.array(tried)[values.argmax(axis=0), each]
    if (lost := np.isinf(values.max(axis=0))).any():
        distances = np.outer([-1, 1], 2.0 ** np.arange(7)).ravel()
        moves = np.concatenate([d * np.eye(free.size)[free] for d in distances])
        around = best[lost] + moves[:, None]
        values = likelihood(np.concatenate(around)).reshape(len(moves), -1)
        best[lost] = around[values.argmax(axis=0), each[: lost.sum()]]
    return best
