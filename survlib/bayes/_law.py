"""What the posterior and the predictive distributions have in common."""

from abc import abstractmethod
from contextlib import suppress

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import _validation as check
from .._display import Report
from .._errors import NoEstimateError
from .._interval import Interval
from .._numerics import Floats
from ._quadrature import rising_root

# Below the logarithm of any float, so that a root search never meets -inf.
_LOG_FLOOR = -800.0


def shaped_like(given: ArrayLike, values: Floats) -> Floats:
    return values if np.ndim(given) else values[0]


class Law(Report):
    """A distribution on [0, ∞). Its functions take a number or a sequence."""

    _title: str

    @abstractmethod
    def _tail(self, x: Floats, upper: bool) -> Floats: ...

    @abstractmethod
    def _quantile(self, p: float, upper: bool) -> float:
        """The point with probability p above it if ``upper``, or else below it."""

    @abstractmethod
    def mean(self) -> float:
        """The mean, which is the best guess under squared-error loss."""

    def cdf(self, x: ArrayLike) -> Floats:
        """The probability of x or less."""
        return shaped_like(x, np.minimum(self._tail(check.vector(x, "x"), False), 1))

    def sf(self, x: ArrayLike) -> Floats:
        """The probability of more than x, accurate even where it is tiny."""
        return shaped_like(x, np.minimum(self._tail(check.vector(x, "x"), True), 1))

    def ppf(self, q: ArrayLike) -> Floats:
        """The least value whose ``cdf`` reaches q."""
        points = [
            self._quantile(min(p, 1 - p), p > 0.5) for p in check.probabilities(q, "q")
        ]
        return shaped_like(q, np.array(points))

    def median(self) -> float:
        """The median, which exists even where the mean does not."""
        return self._quantile(0.5, False)

    def interval(self, level: float = 0.95, side: str = "both") -> Interval:
        """The median, with limits that hold the value with probability ``level``.

        Args:
            level: The probability inside the limits; at least that, for a count.
            side: ``"both"`` leaves equal tails, ``"upper"`` gives an upper bound
                alone, and ``"lower"`` a lower bound alone.
        """
        level = check.confidence_level(level)
        shares_below = {"both": 0.5, "upper": 0.0, "lower": 1.0}
        check.one_of(side, shares_below, "side")
        below = (1 - level) * shares_below[side]
        lower = self._quantile(below, False)
        upper = self._quantile(1 - level - below, True)
        return Interval(self.median(), lower, upper, level)

    def _report(self) -> tuple[str, pd.DataFrame]:
        interval = self.interval()
        row = {"median": interval.estimate, "2.5%": interval.lower}
        row["97.5%"] = interval.upper
        heading = f"{self._title} (it has no mean)"
        with suppress(NoEstimateError):
            heading, row = self._title, {"mean": self.mean()} | row
        return heading, pd.DataFrame(row, index=[""])


class ContinuousLaw(Law):
    """A law with a density, defined through that of its logarithm."""

    @abstractmethod
    def _log_density(self, log_x: Floats) -> Floats: ...

    @abstractmethod
    def _log_tail(self, log_x: Floats, upper: bool) -> Floats: ...

    @abstractmethod
    def _density_at_zero(self) -> float: ...

    @abstractmethod
    def _log_centre_and_spread(self) -> tuple[float, float]:
        """Roughly, to start the search for a quantile."""

    @abstractmethod
    def std(self) -> float:
        """The standard deviation."""

    def var(self) -> float:
        """The variance, which is the expected squared error of the mean."""
        return self.std() ** 2

    def pdf(self, x: ArrayLike) -> Floats:
        """The density."""
        points = check.vector(x, "x")
        density = np.zeros(points.size)
        inside = (points > 0) & np.isfinite(points)
        log_x = np.log(points[inside])
        density[inside] = np.exp(self._log_density(log_x) - log_x)
        if (points == 0).any():
            density[points == 0] = self._density_at_zero()
        return shaped_like(x, density)

    def _tail(self, x: Floats, upper: bool) -> Floats:
        tail = np.where((x <= 0) == upper, 1.0, 0.0)
        inside = (x > 0) & np.isfinite(x)
        tail[inside] = np.exp(self._log_tail(np.log(x[inside]), upper))
        return tail

    def _quantile(self, p: float, upper: bool) -> float:
        if p == 0:
            return np.inf if upper else 0.0

        def excess(log_x: float) -> float:
            log_tail = max(self._log_tail(np.array([log_x]), upper)[0], _LOG_FLOOR)
            return float(np.log(p) - log_tail) * (1 if upper else -1)

        with np.errstate(over="ignore"):
            return float(np.exp(rising_root(excess, *self._log_centre_and_spread())))
