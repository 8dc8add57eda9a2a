"""The log-likelihood of any sample under any family, free of the unit of time."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from .._core import _validation as check
from .._core._numerics import Floats
from .._models._family import Family
from .._samples import Lifetimes, Sample, as_lifetimes
from ._terms import Term, row_jets, split_into_terms

# Coordinates beyond this would make the variance of a scale overflow.
_COORDINATE_LIMIT = 300.0
_BLOCK = 2**13  # points times rows evaluated at once, to stay in the cache


def require_positive_times(sample: Lifetimes, family: Family) -> None:
    """Refuse rows that have no probability under the family."""
    used = sample.count > 0
    rule = f"the {family.name} model needs positive times"
    negative = np.isfinite(sample.left) & (sample.left < 0)
    check.refuse(used & negative, "time", sample.left, rule)
    at_zero = (sample.left == 0) & family.allows_failure_at_zero
    check.refuse(
        used & (sample.right <= 0) & ~at_zero,
        "time",
        sample.right,
        f"{rule}, and has no room for a failure at zero. If it came before a first "
        "inspection at time a, give it as (0, a] with Lifetimes.from_intervals",
    )


def _blocks(points: int, rows: int) -> Iterator[tuple[slice, slice]]:
    length = -(-rows // max(round(rows / _BLOCK), 1))
    height = max(_BLOCK // length, 1)
    for i, j in product(range(0, points, height), range(0, rows, length)):
        yield slice(i, i + height), slice(j, j + length)


class Likelihood:
    """The log-likelihood as a function of the family's coordinates.

    Times are divided by a typical one, so the search sees the same numbers in any
    unit. On the real line they are first measured from the earliest failure. A
    *point* is a vector of coordinates on that standard axis.
    """

    def __init__(self, data: Sample, family: Family) -> None:
        sample = as_lifetimes(data, allow_right_truncation=True)
        self.family, self._lowest = family, -np.inf if family.real_line else 0.0
        self.left, self.right, self.entry = sample.left, sample.right, sample.entry
        self.limit, self.count = sample.right_truncation, sample.count.astype(float)
        # Which rows of the sample tell anything.
        self.used: NDArray[np.bool_] | slice = slice(None)
        self.truncated = bool(self.entry.any()) or sample._is_right_truncated
        is_plain = self.left.min() > 0 and self.count.min() > 0 and not self.truncated
        if family.real_line or not is_plain:
            self._clean(sample)
        ends, self.origin, self.unit = np.append(self.left, self.right), 0.0, 1.0
        ends = ends[(ends > self._lowest) & (ends < np.inf)]
        if ends.size and family.real_line:
            self.origin = float(min(self.right.min(), ends.max()))
            # Scaling by a power of two is exact, and keeps the squares in range.
            power = np.frexp(np.ptp(ends))[1]
            sd = np.ldexp(np.ldexp(ends - self.origin, -power).std(), power)
            self.unit = float(sd) or abs(self.origin) or 1.0
        elif ends.size and family.time_power.any():
            self.unit = float(np.exp(np.log(ends).mean()))
        some = [*ends[:: 1 + ends.size // 128], ends.max()] if ends.size else [1.0]
        self.typical_times = (np.array(some) - self.origin) / self.unit
        observed = float(self.count @ (self.left == self.right))
        self._size, self._unit_term = max(observed, 1.0), -observed * np.log(self.unit)
        is_a_time = family.is_location & family.real_line
        # A coordinate in the sample's unit is shift + factor * the standard one.
        self._shift = family.time_power * np.log(self.unit) + is_a_time * self.origin
        self.factor = np.where(is_a_time, self.unit, 1.0)

    def _clean(self, sample: Lifetimes) -> None:
        """Give open ends one form, and drop the rows that have probability 1."""
        if not self.family.real_line and not sample.left.min() > 0:
            require_positive_times(sample, self.family)
        late = self.entry > max(sample._origin, self._lowest)
        entry = np.where(late, self.entry, self._lowest)
        left, bounded = np.maximum(self.left, entry), self.right < np.inf
        open_ended = bounded & (self.left == sample._origin) & (self.left < self.right)
        self.left, self.entry = np.where(open_ended, entry, left), entry
        ends_early = (self.right < self.limit) | (self.left == self.right)
        if not (used := (self.count > 0) & ((self.left > entry) | ends_early)).all():
            self.used = used
            for name in ("left", "right", "entry", "limit", "count"):
                setattr(self, name, getattr(self, name)[used])
        self.truncated = bool((late | (sample.right_truncation < np.inf))[used].any())

    @cached_property
    def terms(self) -> list[Term]:
        rows = self.left, self.right, self.entry, self.limit, self.count
        latest = self.origin if self.family.has_threshold else -np.inf
        return [
            term._replace(times=[(t - self.origin) / self.unit for t in term.times])
            for term in split_into_terms(*rows, self._lowest, latest)
        ]

    @property
    def rows(self) -> int:
        """How many rows an evaluation sums."""
        return sum(term.weight.size for term in self.terms)

    @property
    def knots(self) -> Floats:
        """The data in order, as coordinates of a location."""
        times = np.unique(np.concatenate([t for x in self.terms for t in x.times]))
        return times if self.family.real_line else np.log(times)

    def __call__(self, points: Floats) -> Floats:
        """Standard-unit values at the points, one to a row; -inf out of range."""
        return self.expand(points, derivatives=False)[:, 0]

    def expand(self, points: Floats, derivatives: bool = True) -> Floats:
        """A row for each point: its jet, then the magnitude of the terms."""
        (count, size), family = points.shape, self.family
        total = np.zeros((2 + derivatives * size * (size + 3) // 2, count))
        with np.errstate(all="ignore"):
            params = family.from_coordinates(points.T)[:, :, None]
            for kind, times, weight, _ in self.terms:
                for some, rows in _blocks(count, weight.size):
                    ends = [t[rows] for t in times]
                    jet = row_jets(family, kind, ends, params[:, some], derivatives)
                    sums = np.array([part @ weight[rows] for part in jet])
                    total[:-1, some] += sums
                    total[-1, some] += np.abs(sums[0])
            # Where truncation cancels large terms, rounding must not pass for a gain.
            total[0] -= self.truncated * 1e-15 * total[-1]
        in_range = ((np.abs(points) < _COORDINATE_LIMIT) | family.is_location).all(1)
        total[0, ~(in_range & np.isfinite(total[0]))] = -np.inf
        total[-1] = np.maximum(total[-1], self._size)
        return total.T

    def in_own_unit(self, value: float) -> float:
        """A log-likelihood, in the sample's own unit of time."""
        return float(value + self._unit_term)

    def to_point(self, params: Mapping[str, float]) -> Floats:
        """Coordinates of these parameters, and NaN for those not given."""
        values = np.array([params.get(name, np.nan) for name in self.family.names])
        point: Floats = (self.family.to_coordinates(values) - self._shift) / self.factor
        return point

    def to_values(self, point: Floats) -> Floats:
        """The parameters at a point, or at several, along the first axis."""
        return self.family.from_coordinates((point.T * self.factor + self._shift).T)
