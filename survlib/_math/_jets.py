"""A *jet*: a value, its gradient, then the upper triangle of its Hessian."""

from functools import cache
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from .._core._numerics import Floats

Jet = list[Floats]


@cache
def pairs(size: int) -> list[tuple[int, int]]:
    return list(combinations_with_replacement(range(size), 2))


@cache
def hessian_columns(size: int) -> NDArray[np.intp]:
    """Where each entry of the Hessian stands in a jet."""
    columns = np.empty((size, size), np.intp)
    for column, (i, j) in enumerate(pairs(size), 1 + size):
        columns[i, j] = columns[j, i] = column
    return columns


def as_jet(
    value: Floats, first: dict[int, Floats], second: dict[tuple[int, int], Floats]
) -> Jet:
    """``second`` may name each pair in either order."""
    hessian = [second[p if p in second else p[::-1]] for p in pairs(len(first))]
    return [value, *(first[i] for i in range(len(first))), *hessian]
