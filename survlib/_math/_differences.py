"""Derivatives by fourth-order differences, for functions that give only values."""

from collections.abc import Callable

import numpy as np

from .._core._numerics import Floats
from ._jets import Jet, pairs


def differences(f: Callable[[Floats], Floats], x: Floats) -> Jet:
    """The jet of f. Arguments lie along the first axis of x, and rows on the last."""
    size, value = len(x), f(x)
    unit = np.eye(size).reshape(size, size, *[1] * (x.ndim - 1))
    change = np.abs(f(x[:, None] + 1e-7 * unit) - value) / (1 + np.abs(value))
    # The steeper f is in an argument, the shorter the step.
    step = 2e-3 / np.fmax.reduce(change / 1e-7, axis=-1, initial=1, keepdims=True)
    lines = np.stack([np.maximum(unit[i], unit[j]) * step for i, j in pairs(size)], 1)
    a, b, c, d = (f(x[:, None] + k * lines) - value for k in (-2, -1, 1, 2))
    first = dict(zip(pairs(size), (8 * (c - b) - (d - a)) / 12, strict=True))
    second = dict(zip(pairs(size), (16 * (c + b) - (d + a)) / 12, strict=True))
    hessian = [
        (bend if i == j else (bend - second[i, i] - second[j, j]) / 2)
        / (step[i] * step[j])
        for (i, j), bend in second.items()
    ]
    return [value, *(first[i, i] / step[i] for i in range(size)), *hessian]
