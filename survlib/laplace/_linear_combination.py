"""The exact law of a weighted sum of progressive Laplace order statistics."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .. import _validation as check
from .._numerics import Floats
from ._inversion import UpperTail
from ._rank_chain import RankChain

# Probabilities carry an absolute error, so a smaller tail could not be located.
SMALLEST_TAIL = 1e-8


def falling_root(
    function: Callable[[float], float], start: float, step: float
) -> float:
    """Where a decreasing function crosses zero, searching outwards from ``start``."""
    known: dict[float, float] = {}

    def value(x: float) -> float:
        if x not in known:
            known[x] = function(x)
        return known[x]

    direction = 1 if value(start) > 0 else -1
    near, far = start, start + direction * step
    while direction * value(far) > 0:
        near, far = far, far + 2 * (far - near)
    return float(optimize.brentq(value, near, far, xtol=1e-12 * step, rtol=1e-10))


class LinearCombination:
    """The law of Z = c₁ X₁ + … + cₘ Xₘ, as returned by ``Scheme.linear_combination``.

    The X are the ordered failures of a progressive test on the standard Laplace law.
    Z is a mixture of sums of independent exponentials, and its transform is inverted
    numerically, with no simulation. Probabilities have an absolute error below 1e-10.

    As with a frozen SciPy distribution, a number gives a number and a sequence gives
    an array.
    """

    def __init__(self, chain: RankChain, weights: Floats, mean: float, std: float):
        self._chain, self._mean, self._std = chain, mean, std
        self._unit = chain.reach(weights)
        self._weights = weights / self._unit

    def mean(self) -> float:
        """The mean."""
        return self._mean

    def std(self) -> float:
        """The standard deviation."""
        return self._std

    def cdf(self, x: ArrayLike) -> Floats:
        """P(Z <= x)."""
        return self._by_side(
            x,
            lambda at: self._lower.probability(at),
            lambda at: 1 - self._upper.probability(at),
        )

    def pdf(self, x: ArrayLike) -> Floats:
        """The density. If it jumps at 0, its value there is the limit from above."""
        scaled = self._by_side(
            x, lambda at: self._lower.density(at), lambda at: self._upper.density(at)
        )
        return scaled / self._unit

    def ppf(self, p: ArrayLike) -> Floats:
        """The quantiles, for p from 1e-8 to 1 - 1e-8."""
        levels = check.probabilities(p)
        check.refuse(
            (levels < SMALLEST_TAIL) | (levels > 1 - SMALLEST_TAIL),
            "p",
            levels,
            f"quantiles are available from {SMALLEST_TAIL:g} to 1 - {SMALLEST_TAIL:g}",
        )
        roots = [
            falling_root(partial(self._shortfall, level), self._mean, self._std)
            for level in levels
        ]
        return np.reshape(roots, np.shape(p))[()]

    def _shortfall(self, level: float, x: float) -> float:
        return level - float(self.cdf(x))

    def _by_side(
        self,
        x: ArrayLike,
        negative: Callable[[Floats], Floats],
        positive: Callable[[Floats], Floats],
    ) -> Floats:
        with np.errstate(over="ignore"):
            at = check.vector(x, "x") / self._unit
        values = np.empty_like(at)
        # Each side needs its own contour, which is built only if it is asked for.
        for side, function in ((at < 0, negative), (at >= 0, positive)):
            if side.any():
                values[side] = function(np.abs(at[side]))
        return values.reshape(np.shape(x))[()]

    @cached_property
    def _upper(self) -> UpperTail:
        return UpperTail(partial(self._chain.transform, self._weights), self._chain.n)

    @cached_property
    def _lower(self) -> UpperTail:
        return UpperTail(partial(self._chain.transform, -self._weights), self._chain.n)

    def __repr__(self) -> str:
        return (
            f"LinearCombination({self._chain.m} of {self._chain.n} order statistics: "
            f"mean {round(self._mean / self._std, 10) * self._std + 0:.5g}, "
            f"standard deviation {self._std:.5g})"
        )
