"""The two validated sample types."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _scipy_bridge
from . import _validation as check
from ._errors import DataError
from ._numerics import Floats

if TYPE_CHECKING:
    from scipy.stats import CensoredData

_NEGATIVE = "lifetimes cannot be negative (on a log scale, pass allow_negative=True)"


def _freeze(sample: object, **columns: NDArray[np.generic]) -> None:
    for name, column in columns.items():
        column.setflags(write=False)
        object.__setattr__(sample, name, column)


def at_risk(removals: NDArray[np.int64]) -> NDArray[np.int64]:
    """The number of units on test just before each failure of a progressive scheme."""
    return np.cumsum((removals + 1)[::-1])[::-1]


def _event_flags(event: ArrayLike) -> NDArray[np.bool_]:
    if type(event) is np.ndarray and event.dtype == bool and event.ndim == 1:
        return event
    codes = check.vector(event, "event", flags=True)
    rule = "use 1 for a failure and 0 for a censored unit"
    if ((codes == 1) | (codes == 2)).all():
        rule += (
            ". This looks like 1/2 coding: if 2 means failed, as in R, pass "
            "event=np.equal(status, 2); if 1 does, pass event=np.equal(status, 1)"
        )
    check.refuse((codes != 0) & (codes != 1), "event", codes, rule)
    return codes.astype(bool)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Lifetimes:
    """Lifetimes that may be censored, grouped or left-truncated.

    Every row is stored as an interval (left, right] that holds the failure. The
    ends are equal for an observed failure. Errors count positions from 0.

    Args:
        time: When each unit failed or was last seen working. Or SciPy's
            ``CensoredData`` alone, whose rows come exact first, then left-, right-
            and interval-censored.
        event: 1 (or True) if it failed, 0 if it is right-censored. Default: 1.
        count: How many units share the row. Default: 1.
        entry: The age at which the unit came under observation, so that it would
            have gone unrecorded had it failed earlier. Default: 0.
        allow_negative: Accept values on the whole real line, such as log-times.

    Raises:
        DataError: If a value is missing, negative or otherwise impossible.

    Example:
        >>> Lifetimes([2, 3, 5, 8, 13], event=[1, 1, 1, 1, 0])
        Lifetimes(5 units: 4 failed, 1 right-censored)
    """

    left: Floats
    right: Floats
    count: NDArray[np.int64]
    entry: Floats
    _origin: float

    def __init__(
        self,
        time: "ArrayLike | CensoredData",
        event: ArrayLike | None = None,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        allow_negative: bool = False,
    ) -> None:
        if _scipy_bridge.is_censored_data(time):
            if not (event is None and count is None and entry is None):
                raise DataError(
                    "CensoredData keeps no row order, so it cannot be matched with "
                    "event, count or entry: use Lifetimes.from_intervals"
                )
            ends = _scipy_bridge.interval_ends(time, -np.inf if allow_negative else 0)
            check.same_length(time=ends[0])
            check.refuse(ends[1] < ends[0], "time", ends[1], _NEGATIVE)
            self._store("time", *ends, None, None, allow_negative)
            return
        left = check.finite_vector(cast(ArrayLike, time), "time")
        failed = np.ones(left.size, bool) if event is None else _event_flags(event)
        check.same_length(time=left, event=failed)
        # The time where a unit failed and inf elsewhere; np.where is five times slower.
        with np.errstate(invalid="ignore"):
            right = np.multiply(~failed, np.inf)
        np.fmax(right, left, out=right)
        self._store("time", left, right, count, entry, allow_negative)

    @classmethod
    def from_intervals(
        cls,
        left: ArrayLike,
        right: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        allow_negative: bool = False,
    ) -> Self:
        """Lifetimes known to lie in (left, right].

        ``left=0`` is left censoring, ``right=inf`` is right censoring, and equal
        ends are an observed failure. With ``allow_negative``, the open left end is
        ``-inf`` and 0 is an ordinary value.

        Example:
            >>> Lifetimes.from_intervals([0, 30, 400], [30, 400, float("inf")])
            Lifetimes(3 units: 1 right-censored, 1 left-censored, 1 interval-censored)
        """
        lower, upper = check.vector(left, "left"), check.vector(right, "right")
        check.same_length(left=lower, right=upper)
        check.refuse(lower == np.inf, "left", lower, "only right can be inf")
        check.refuse(upper == -np.inf, "right", upper, "only left can be -inf")
        check.refuse(upper < lower, "right", upper, "it is below its left end")
        sample = object.__new__(cls)
        sample._store("left", lower, upper, count, entry, allow_negative)
        return sample

    def _store(
        self,
        name: str,
        left: Floats,
        right: Floats,
        count: ArrayLike | None,
        entry: ArrayLike | None,
        allow_negative: bool,
    ) -> None:
        origin = -np.inf if allow_negative else 0.0
        rows = left.size
        units = np.ones(rows, int) if count is None else check.counts(count, "count")
        start = np.full(rows, origin) if entry is None else check.vector(entry, "entry")
        check.same_length(**{name: left}, count=units, entry=start)
        check.refuse(left < origin, name, left, _NEGATIVE)
        if entry is not None:
            check.refuse(start < origin, "entry", start, _NEGATIVE)
            left_censored = (left == origin) & np.isfinite(right)
            late = (start >= right) | (start > left) & ~left_censored
            rule = "a unit must enter before it fails or is censored"
            check.refuse(late & (start > origin), "entry", start, rule)
        if count is not None and not units.any():
            raise DataError("every count is 0: a sample needs at least one unit")
        _freeze(self, left=left, right=right, count=units, entry=start)
        object.__setattr__(self, "_origin", origin)

    @property
    def n(self) -> int:
        """The number of units."""
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        """The number of units known to have failed, at a known time or not."""
        return int(self.count[np.isfinite(self.right)].sum())

    @property
    def time(self) -> Floats:
        """The time of each row. Left- and interval-censored samples have none."""
        check.refuse(
            np.isfinite(self.right) & (self.left < self.right),
            "right",
            self.right,
            "this row is left- or interval-censored, but exact or right-censored "
            "times are needed here; survlib.fit takes every kind of censoring",
        )
        return self.left

    @property
    def event(self) -> NDArray[np.bool_]:
        """Whether each row is a failure at ``time``."""
        return np.equal(self.time, self.right)

    def to_frame(self) -> pd.DataFrame:
        """The rows, with columns left, right, count and entry."""
        names = ("left", "right", "count", "entry")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def __repr__(self) -> str:
        bracketed = np.isfinite(self.right) & (self.left < self.right)
        kinds = {
            "failed": self.left == self.right,
            "right-censored": np.isinf(self.right),
            "left-censored": bracketed & (self.left == self._origin),
            "interval-censored": bracketed & (self.left > self._origin),
            "entered late": self.entry > self._origin,
        }
        totals = {kind: self.count[rows].sum() for kind, rows in kinds.items()}
        parts = ", ".join(f"{n} {kind}" for kind, n in totals.items() if n)
        return f"Lifetimes({self.n} unit{'s' * (self.n != 1)}: {parts})"


@dataclass(frozen=True, init=False, repr=False, eq=False)
class ProgressiveSample:
    """A progressively type-II censored sample.

    Args:
        time: The failure times in increasing order. Any real values, ties included.
        removals: How many working units were withdrawn at each failure.

    Raises:
        DataError: If the times are out of order or the scheme does not match them.

    Example:
        >>> ProgressiveSample([0.19, 0.78, 0.96], removals=[0, 2, 3])
        ProgressiveSample(8 units: 3 failed, 5 removed)
    """

    time: Floats
    removals: NDArray[np.int64]

    def __init__(self, time: ArrayLike, removals: ArrayLike) -> None:
        failed_at = check.finite_vector(time, "time")
        scheme = check.counts(removals, "removals")
        check.same_length(time=failed_at, removals=scheme)
        check.refuse(
            np.diff(failed_at, prepend=-np.inf) < 0,
            "time",
            failed_at,
            "it is below the time before it; progressive times must be in order, "
            "because each removal belongs to one failure",
        )
        _freeze(self, time=failed_at, removals=scheme)

    @property
    def n(self) -> int:
        """The number of units put on test."""
        return self.failures + int(self.removals.sum())

    @property
    def failures(self) -> int:
        """The number of observed failures."""
        return self.time.size

    @property
    def at_risk(self) -> NDArray[np.int64]:
        """The number of units on test just before each failure."""
        return at_risk(self.removals)

    def to_lifetimes(self) -> Lifetimes:
        """The same data as failures, followed by the right-censored removals."""
        removed = self.removals > 0
        return Lifetimes(
            np.r_[self.time, self.time[removed]],
            event=np.repeat([True, False], [self.failures, removed.sum()]),
            count=np.r_[np.ones(self.failures), self.removals[removed]],
            allow_negative=bool(self.time[0] < 0),
        )

    def __repr__(self) -> str:
        return (
            f"ProgressiveSample({self.n} unit{'s' * (self.n != 1)}: "
            f"{self.failures} failed, {self.n - self.failures} removed)"
        )


Sample = Lifetimes | ProgressiveSample


def as_lifetimes(sample: Sample) -> Lifetimes:
    if isinstance(sample, ProgressiveSample):
        return sample.to_lifetimes()
    if not isinstance(sample, Lifetimes):
        raise DataError(
            f"expected Lifetimes or a ProgressiveSample, not {type(sample).__name__}: "
            "wrap the times as survlib.Lifetimes(time, event)"
        )
    return sample
