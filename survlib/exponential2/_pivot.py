"""The distribution of a pivot, from a function that gives both of its tails."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .. import _validation as check
from .._errors import DataError, NoEstimateError
from .._numerics import Floats

Tails = tuple[float, float]

_MOST_DOUBLINGS = 200


def solve(tails: Callable[[float], Tails], p: float, near: float, step: float) -> float:
    """The x at which the rising lower tail is p, matched on the smaller tail."""

    def excess(x: float) -> float:
        lower, upper = tails(x)
        return lower - p if p <= 0.5 else (1 - p) - upper

    tolerance = 1e-13 * step
    direction = 1 if excess(near) < 0 else -1
    for _ in range(_MOST_DOUBLINGS):
        far = near + direction * step
        if direction * excess(far) >= 0:
            return float(optimize.brentq(excess, near, far, xtol=tolerance, rtol=1e-14))
        near, step = far, 2 * step
    raise NoEstimateError(f"no value of the pivot has the probability {p:g}")


def inner_probability(p: float, name: str = "p") -> float:
    value = check.number(p, name)
    if not 0 < value < 1:
        raise DataError(f"{name} is {value}: it must be above 0 and below 1")
    return value


def equal_tails(level: float) -> Tails:
    tail = (1 - check.confidence_level(level)) / 2
    if 1 - tail == 1:
        raise DataError(f"level is {level!r}: it is too close to 1 to be resolved")
    return tail, 1 - tail


class Pivot(ABC):
    """The exact distribution of a quantity that is free of location and scale.

    Each method takes a number or a sequence and returns the same.
    """

    @abstractmethod
    def _tails(self, x: float) -> Tails: ...

    @abstractmethod
    def _quantile(self, p: float) -> float: ...

    def cdf(self, x: ArrayLike) -> Floats:
        """The probability of x or less."""
        return _each(lambda value: self._tails(value)[0], x, "x")

    def sf(self, x: ArrayLike) -> Floats:
        """The probability of more than x, not found by subtraction from 1."""
        return _each(lambda value: self._tails(value)[1], x, "x")

    def ppf(self, p: ArrayLike) -> Floats:
        """The quantile, for p from 1e-16 up to but not including 1."""
        values = check.vector(p, "p")
        outside = (values < 1e-16) | (values >= 1)
        check.refuse(outside, "p", values, "must be at least 1e-16 and below 1")
        return _each(self._quantile, p, "p")


def _each(function: Callable[[float], float], at: ArrayLike, name: str) -> Floats:
    values = np.array([function(x) for x in check.vector(at, name).tolist()])
    return values if np.ndim(at) else values[0]
