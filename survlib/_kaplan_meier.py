"""The Kaplan–Meier estimate of survival."""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _bands
from . import _validation as check
from ._display import Report
from ._numerics import Floats
from ._samples import Lifetimes, Sample, as_lifetimes

_BANDS = (*_bands.BANDS, "log")
# A product of fractions that should equal 1 - p misses it by rounding error.
_TIE = 1e-11


def _units_from(values: Floats, count: NDArray[np.int64], starts: Floats) -> Floats:
    """How many units have a value at or above each of the ordered ``starts``."""
    if (count == 1).all():
        # Sorting the values alone is several times quicker than ordering the rows.
        return (values.size - np.searchsorted(np.sort(values), starts)).astype(float)
    order = np.argsort(values)
    tail_sums = np.r_[np.cumsum(count[order][::-1])[::-1], 0.0]
    units: Floats = tail_sums[np.searchsorted(values[order], starts)]
    return units


def _tally(values: Floats, count: NDArray[np.int64]) -> tuple[Floats, Floats]:
    """The distinct values in order, and the units at each."""
    if (count == 1).all():
        distinct, units = np.unique(values, return_counts=True)
        return distinct, units.astype(float)
    distinct, step = np.unique(values, return_inverse=True)
    return distinct, np.bincount(step, count, distinct.size).astype(float)


class KaplanMeier(Report):
    """A product-limit estimate, as returned by ``kaplan_meier``.

    Where the curve reaches 0, Greenwood's formula divides by zero: the standard
    error and the band are undefined there, and are NaN. After ``last_time`` the data
    say nothing, and the curve is carried on at its last value.
    """

    def __init__(self, sample: Lifetimes, level: float, band: str) -> None:
        check.confidence_level(level)
        check.one_of(band, _BANDS, "band")
        self._sample, self._level, self._band = sample, level, band
        time, count = sample.time, sample.count
        self._last_time = float(time.max(where=count > 0, initial=-np.inf))
        failed = np.flatnonzero((time == sample.right) & (count > 0))
        self._time, self._events = _tally(time[failed], count[failed])
        self._at_risk = _units_from(time, count, self._time)
        if (late := sample.entry > sample._origin).any():
            self._at_risk -= _units_from(sample.entry[late], count[late], self._time)
        survivors = self._at_risk - self._events
        with np.errstate(divide="ignore"):
            log_factors = np.log1p(-self._events / self._at_risk)
            greenwood = self._events / (self._at_risk * survivors)
        # Step 0 is the stretch before the first failure.
        self._survival = np.r_[1.0, np.cumprod(survivors / self._at_risk)]
        self._log_survival = np.r_[0.0, np.cumsum(log_factors)]
        self._log_se = np.sqrt(np.r_[0.0, np.cumsum(greenwood)])
        self._log_se[np.isinf(self._log_se)] = np.nan
        emptied = self._time[survivors == 0]
        if emptied.size and emptied[0] < self._last_time:
            warnings.warn(
                f"every unit at risk failed at time {emptied[0]:g}, so the curve is 0 "
                "from there on and later entrants cannot move it. Raise the entry "
                "times past it to estimate survival conditional on a later age.",
                stacklevel=3,
            )

    @property
    def table(self) -> pd.DataFrame:
        """One row for each failure time.

        The columns are time, at_risk, events, survival, se, lower and upper.
        """
        steps = self._steps(None, None).iloc[1:]
        return pd.DataFrame(
            {
                "time": self._time,
                "at_risk": self._at_risk.astype(np.int64),
                "events": self._events.astype(np.int64),
                "survival": self._survival[1:],
                "se": (self._survival * self._log_se)[1:],
                "lower": steps["lower"].to_numpy(),
                "upper": steps["upper"].to_numpy(),
            }
        )

    @property
    def last_time(self) -> float:
        """The largest time, censored or not, at which follow-up ends."""
        return self._last_time

    @property
    def median(self) -> float:
        """The median lifetime, or ``inf`` if the curve never falls to one half."""
        return float(self._crossings(self._survival, np.array([0.5]))[0])

    def survival(
        self, t: ArrayLike, level: float | None = None, *, band: str | None = None
    ) -> pd.DataFrame:
        """The curve at any times, with columns estimate, lower and upper.

        ``level`` and ``band`` default to those given to ``kaplan_meier``.
        """
        on_real_line = self._sample._origin < 0
        at = check.finite_vector(t, "t") if on_real_line else check.times(t)
        rows = np.searchsorted(self._time, at, side="right")
        steps = self._steps(level, band).iloc[rows]
        return steps.set_axis(pd.Index(at, name="time"))

    def quantile(
        self, p: ArrayLike, level: float | None = None, *, band: str | None = None
    ) -> pd.DataFrame:
        """When the curve and its band fall to 1 - p; ``inf`` where they never do.

        If the curve rests on exactly 1 - p, the middle of that stretch is taken, so
        that a complete sample has its usual median.
        """
        fractions = check.probabilities(p)
        check.refuse(fractions == 0, "p", fractions, "must be above 0")
        steps = self._steps(level, band)
        # An undefined band at S = 0 has a lower end of 0 and no known upper end.
        steps = steps.fillna({"lower": 0.0, "upper": 1.0})
        columns = {
            name: self._crossings(steps[name].to_numpy(), 1 - fractions)
            for name in steps.columns
        }
        return pd.DataFrame(columns, index=pd.Index(fractions, name="p"))

    def _crossings(self, curve: Floats, heights: Floats) -> Floats:
        falls = -np.minimum.accumulate(curve[1:])
        reached = np.searchsorted(falls, -heights * (1 + _TIE), side="left")
        passed = np.searchsorted(falls, -heights * (1 - _TIE), side="right")
        first = np.r_[self._time, np.inf][reached]
        last = np.r_[self._time, self._last_time][passed]
        crossings: Floats = np.where(heights == 0, first, (first + last) / 2)
        return crossings

    def _steps(self, level: float | None, band: str | None) -> pd.DataFrame:
        band = self._band if band is None else band
        check.one_of(band, _BANDS, "band")
        z = check.critical_value(self._level if level is None else level)
        index, margin = pd.RangeIndex(self._survival.size), z * self._log_se
        if band == "log":
            steps = _bands.band_table(
                index, self._log_survival, margin, _bands.POSITIVE, "bounded"
            ).clip(upper=1.0)
        else:
            hazard = np.abs(self._log_survival)
            with np.errstate(all="ignore"):
                steps = _bands.band_table(
                    index, np.log(hazard), margin / hazard, _bands.SURVIVAL, band
                )
        steps.loc[np.isnan(margin), ["lower", "upper"]] = np.nan
        return steps.assign(estimate=self._survival)

    def _report(self) -> tuple[str, pd.DataFrame]:
        median = "not reached" if np.isinf(self.median) else f"{self.median:.6g}"
        heading = (
            f"Kaplan–Meier estimate from {self._sample.n} units, "
            f"{self._sample.failures} failed: median {median}; "
            f"{100 * self._level:g}% {self._band} band"
        )
        if self._survival[-1] == 0:
            heading += ", undefined (NaN) where survival is 0"
        return heading, self.table


def kaplan_meier(
    sample: Sample, level: float = 0.95, *, band: str = "bounded"
) -> KaplanMeier:
    """Estimate survival without a model, as the product of 1 - events / at_risk.

    A unit is at risk at t if entry < t <= time, so one censored at a failure time
    still counts for it. Standard errors are Greenwood's.

    Args:
        sample: Exact and right-censored times, with counts and entry times if any.
        level: The confidence level of the pointwise band.
        band: ``"bounded"`` is formed on log(-log S) and stays in range. ``"plain"``
            is S ± z standard errors, unclipped. ``"log"`` is formed on log S and cut
            off at 1, which is R's default.

    Raises:
        DataError: If the sample is left- or interval-censored.

    Example:
        >>> from survlib import Lifetimes
        >>> km = kaplan_meier(Lifetimes([1, 2, 3, 4]))
        >>> km.table["survival"].tolist(), km.median
        ([0.75, 0.5, 0.25, 0.0], 2.5)
    """
    return KaplanMeier(as_lifetimes(sample), level, band)
