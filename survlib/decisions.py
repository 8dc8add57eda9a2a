"""Loss functions, and the decision that makes each smallest under a posterior.

A posterior is any frozen continuous SciPy distribution. A predictive distribution
serves as well, and the decision is then a prediction.

Example:
    >>> from scipy import stats
    >>> posterior = stats.gamma(5, scale=1 / 10)
    >>> round(Quadratic().bayes_rule(posterior), 4)
    0.5
    >>> round(Absolute(under=9).bayes_rule(posterior), 4)
    0.7994
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from . import _validation as check
from ._errors import DataError
from ._expectation import Frozen, log_expectation, require_continuous
from ._numerics import Floats

__all__ = [
    "Absolute",
    "Entropy",
    "Hellinger",
    "Huber",
    "Linex",
    "Loss",
    "Quadratic",
    "ZeroOne",
]


class Loss(ABC):
    """The cost of a decision d when the truth is θ."""

    def __call__(self, theta: ArrayLike, decision: float) -> Floats:
        """The loss of one decision, at one value of θ or at several."""
        truth = check.finite_vector(theta, "theta")
        self._check_theta(float(truth.min(initial=np.inf)), "theta is")
        chosen = self._checked_decision(decision)
        with np.errstate(all="ignore"):
            losses = np.exp(self._log_loss(truth, chosen))
        return losses if np.ndim(theta) else losses[0]

    def risk(self, posterior: Frozen, decision: float) -> float:
        """The posterior expected loss. Raises NoEstimateError if it is infinite."""
        self._check_posterior(posterior)
        return float(
            np.exp(self._log_risk(posterior, self._checked_decision(decision)))
        )

    def bayes_rule(self, posterior: Frozen) -> float:
        """The decision of least risk. Raises NoEstimateError if there is none."""
        self._check_posterior(posterior)
        return float(self._rule(posterior))

    @abstractmethod
    def _log_loss(self, theta: Floats, d: float) -> Floats: ...

    @abstractmethod
    def _rule(self, posterior: Frozen) -> float: ...

    def _kinks(self, d: float) -> list[float]:
        return [d]

    def _checked_decision(self, decision: float) -> float:
        return check.number(decision, "decision")

    def _check_theta(self, lowest: float, subject: str) -> None:
        return None

    def _check_posterior(self, posterior: Frozen) -> None:
        require_continuous(posterior)
        lowest = np.nextafter(posterior.support()[0], np.inf)
        self._check_theta(lowest, "the posterior reaches down to")

    def _log_risk(self, posterior: Frozen, d: float) -> float:
        what = f"the risk of {self}"
        return log_expectation(
            posterior, lambda theta: self._log_loss(theta, d), what, self._kinks(d)
        )


def _pull(posterior: Frozen, d: float, cap: float = np.inf) -> float:
    """E[θ − d], with the difference cut off at ±cap."""

    def part(sign: int) -> float:
        return log_expectation(
            posterior,
            lambda theta: np.log(np.clip(sign * (theta - d), 0, cap)),
            "the mean",
            [d - cap, d, d + cap],
        )

    return float(np.exp(part(1)) - np.exp(part(-1)))


def _mean(posterior: Frozen) -> float:
    # SciPy's own mean can be finite where none exists, as for invweibull(0.7).
    median = float(posterior.median())
    return median + _pull(posterior, median)


@dataclass(frozen=True)
class Quadratic(Loss):
    """(d − θ)². The rule is the posterior mean."""

    def _log_loss(self, theta: Floats, d: float) -> Floats:
        return 2 * np.log(np.abs(d - theta))

    def _rule(self, posterior: Frozen) -> float:
        return _mean(posterior)


@dataclass(frozen=True, kw_only=True)
class Absolute(Loss):
    """|d − θ|, times ``over`` if d is too high and ``under`` if it is too low.

    The rule is the posterior quantile of order under / (over + under).
    """

    over: float = 1.0
    under: float = 1.0

    def __post_init__(self) -> None:
        check.number(self.over, "over", positive=True)
        check.number(self.under, "under", positive=True)

    def _log_loss(self, theta: Floats, d: float) -> Floats:
        return np.log(np.maximum(self.over * (d - theta), self.under * (theta - d)))

    def _rule(self, posterior: Frozen) -> float:
        quantile = posterior.isf if self.under > self.over else posterior.ppf
        return float(quantile(min(self.over, self.under) / (self.over + self.under)))


@dataclass(frozen=True)
class Huber(Loss):
    """(d − θ)² within k of θ, and 2k|d − θ| − k² beyond.

    The rule makes the error, cut off at ±k, zero on average.
    """

    k: float

    def __post_init__(self) -> None:
        check.number(self.k, "k", positive=True)

    def _log_loss(self, theta: Floats, d: float) -> Floats:
        error = np.abs(d - theta)
        capped = np.minimum(error, self.k)
        return np.asarray(np.log(capped) + np.log(2 * error - capped))

    def _kinks(self, d: float) -> list[float]:
        return [d - self.k, d, d + self.k]

    def _rule(self, posterior: Frozen) -> float:
        first, median, third = posterior.ppf([0.25, 0.5, 0.75])
        # The root is within k of the median; twice that makes the signs certain.
        return optimize.brentq(
            lambda d: _pull(posterior, d, self.k),
            median - 2 * self.k,
            median + 2 * self.k,
            xtol=1e-11 * (third - first),
        )


@dataclass(frozen=True)
class Linex(Loss):
    """exp(aΔ) − aΔ − 1, with Δ = d − θ. A positive a punishes overestimates.

    The rule is −ln E[exp(−aθ)] / a. The unit of a is one over that of θ.
    """

    a: float

    def __post_init__(self) -> None:
        if check.number(self.a, "a") == 0:
            raise DataError("a is 0: the limit of Linex there is Quadratic")

    def _log_loss(self, theta: Floats, d: float) -> Floats:
        z = self.a * (d - theta)
        series = z**2 / 2 * (1 + z / 3 * (1 + z / 4 * (1 + z / 5)))
        return np.where(
            z > 50, z, np.log(np.where(abs(z) < 1e-3, series, np.expm1(z) - z))
        )

    def _rule(self, posterior: Frozen) -> float:
        # E[exp(a(mean − θ))] is 1 plus the risk of the mean, which suits a small a.
        mean = _mean(posterior)
        return float(mean - np.logaddexp(0, self._log_risk(posterior, mean)) / self.a)


@dataclass(frozen=True)
class ZeroOne(Loss):
    """1 for a wrong answer to "is θ at most ``limit``?", and 0 for a right one.

    The decision is 1 for yes and 0 for no. The rule is the more probable answer.
    """

    limit: float

    def __post_init__(self) -> None:
        check.number(self.limit, "limit")

    def _checked_decision(self, decision: float) -> float:
        if np.ndim(decision) or decision not in (0, 1):
            raise DataError(f"decision is {decision!r}: use 1 for yes and 0 for no")
        return float(decision)

    def _log_loss(self, theta: Floats, d: float) -> Floats:
        return np.where((theta <= self.limit) == d, -np.inf, 0.0)

    def _log_risk(self, posterior: Frozen, d: float) -> float:
        return float((posterior.logsf if d else posterior.logcdf)(self.limit))

    def _rule(self, posterior: Frozen) -> float:
        return float(posterior.cdf(self.limit) >= 0.5)


class _RateLoss(Loss):
    """A distance between the exponential laws with rates θ and d."""

    def _checked_decision(self, decision: float) -> float:
        return check.number(decision, "decision", positive=True)

    def _check_theta(self, lowest: float, subject: str) -> None:
        if lowest <= 0:
            raise DataError(f"{subject} {lowest:.3g}: {self} needs a positive rate")


@dataclass(frozen=True)
class Entropy(_RateLoss):
    """d/θ − ln(d/θ) − 1, the Kullback–Leibler loss for an exponential rate θ.

    The rule is 1 / E[1/θ].
    """

    def _log_loss(self, theta: Floats, d: float) -> Floats:
        return Linex(1)._log_loss(np.log(theta / d), 0)

    def _rule(self, posterior: Frozen) -> float:
        log_mean = log_expectation(posterior, lambda x: -np.log(x), "the mean of 1/θ")
        return float(np.exp(-log_mean))


@dataclass(frozen=True)
class Hellinger(_RateLoss):
    """1 − 2√(θd)/(θ + d), the Hellinger loss for an exponential rate θ.

    The rule has no closed form, and is found by search.
    """

    def _log_loss(self, theta: Floats, d: float) -> Floats:
        return np.asarray(np.log((np.sqrt(theta) - np.sqrt(d)) ** 2 / (theta + d)))

    def _rule(self, posterior: Frozen) -> float:
        # The loss is bounded, so the risk can have several dips: scan before refining.
        grid = np.log(posterior.ppf(np.linspace(0.01, 0.99, 25)))
        best = int(np.argmin([self._log_risk(posterior, d) for d in np.exp(grid)]))
        centre, around = grid[best], grid[max(best - 1, 0) : best + 2]
        step = optimize.minimize_scalar(
            lambda step: self._log_risk(posterior, np.exp(centre + step)),
            bounds=(around[0] - centre, around[-1] - centre),
            options={"xatol": 1e-7 * np.ptp(around)},
        ).x
        return float(np.exp(centre + step))
