"""What each kind of row adds to the log-likelihood, with its derivatives."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core._numerics import Floats
from .._math._jets import Jet, pairs
from .._models._family import Curve, Family

_GAUSS_NODES = (0.5 - 12**-0.5, 0.5 + 12**-0.5)


class Term(NamedTuple):
    """Rows of one kind. Truncation divides by a probability: its weights are negative.

    An interval is a < T <= b. A *wait* is the same, given that T > a.
    """

    kind: Curve | Literal["interval", "wait"]
    times: list[Floats]
    weight: Floats
    # Which rows of the likelihood these are, for a caller that has covariates.
    rows: NDArray[np.intp]


def split_into_terms(
    left: Floats,
    right: Floats,
    entry: Floats,
    limit: Floats,
    count: Floats,
    lowest: float,
    latest_threshold: float,
) -> list[Term]:
    """``lowest`` is the open end of ``left`` and ``entry``.

    Intervals that a threshold can cut are kept apart, as they cannot be thinned.
    """
    exact, running, late = left == right, right == np.inf, entry > lowest
    bracketed, from_entry, limited = ~(exact | running), left == entry, limit < np.inf
    # An entry is left out where it would cancel, as its rounding could swamp the rest.
    divided, between = late & ~from_entry, bracketed & ~from_entry
    uncut = left > latest_threshold
    return [
        Term(kind, [t[rows] for t in times], sign * count[rows], rows)  # type: ignore[arg-type]
        for kind, chosen, times, sign in (
            ("density", exact, [left], 1),
            ("survival", running, [left], 1),
            ("cdf", bracketed & from_entry & ~late, [right], 1),
            ("wait", bracketed & from_entry & late, [left, right], 1),
            ("interval", between & uncut, [left, right], 1),
            ("interval", between & ~uncut, [left, right], 1),
            ("survival", divided, [entry], -1),
            ("cdf", limited & ~late, [limit], -1),
            ("wait", limited & late, [entry, limit], -1),
        )
        if (rows := np.flatnonzero(chosen)).size
    ]


def row_jets(
    family: Family, kind: str, times: list[Floats], params: Floats, derivatives: bool
) -> Jet:
    """Each row's log-probability, alone or with its derivatives."""

    def of(curve: Curve, t: Floats, some: Any = slice(None)) -> Jet:
        if derivatives:
            return family.jet(curve, t, params[:, some])
        return [getattr(family, f"log_{curve}")(t, params[:, some])]

    if kind in ("density", "survival", "cdf"):
        return of(kind, times[0])  # type: ignore[arg-type]
    (a, b), size = times, len(params)
    at_a, at_b = of("survival", a), of("survival", b)
    jet = _log_share_lost(at_a, at_b, size)
    if (some := (is_early := at_b[0] > -1e-100).any(axis=-1)).any():
        # Survival has rounded to 1.
        by_a, by_b = of("cdf", a, some), of("cdf", b, some)
        _replace(jet, is_early, some, _added(by_b, _log_share_lost(by_b, by_a, size)))
    # How far survival falls, as a share of what rounding is proportional to.
    fall = np.abs((at_a[0] - at_b[0]) / np.maximum(at_a[0], -1))
    if (some := (is_narrow := fall < 1e-3).any(axis=-1)).any():
        # The difference cancels, but the density is smooth: use Gauss's rule on it.
        is_narrow &= family.real_line | (b < 1.01 * a) | (fall < 1e-9)
        if family.has_corners:
            (corner,) = params[family.is_location]
            corner = corner if family.real_line else np.exp(corner)
            is_narrow &= (corner <= a) | (b <= corner) | (fall < 1e-7)
        rule, is_level = _gauss_rule(partial(of, "density", some=some), a, b, family)
        rule = [part - s[some] for part, s in zip(rule, at_a, strict=True)]
        # Where neither route has any digits, there is no value.
        rule[0][~is_level] = np.nan
        is_narrow[some] &= is_level | (fall[some] < 1e-9)
        _replace(jet, is_narrow, some, rule)
    return jet if kind == "wait" else _added(jet, at_a)


def _gauss_rule(
    density: Callable[[Floats], Jet], a: Floats, b: Floats, family: Family
) -> tuple[Jet, NDArray[np.bool_]]:
    """The log of the integral, and whether the density is level enough to trust it."""
    width = b - a if family.real_line else np.log1p((b - a) / a)
    moves = np.outer(_GAUSS_NODES, width)
    nodes = a + moves if family.real_line else a * np.exp(moves)
    low, high = map(density, nodes)
    if not family.real_line:
        low[0], high[0] = low[0] + np.log(nodes[0]), high[0] + np.log(nodes[1])
    rule, rise = [(p + q) / 2 for p, q in zip(low, high, strict=True)], high[0] - low[0]
    rule[0] += np.log(width * np.cosh(rise / 2))
    return rule, np.abs(rise) < 0.02


def _replace(jet: Jet, rows: NDArray[np.bool_], some: Any, better: Jet) -> None:
    for part, new in zip(jet, better, strict=True):
        part[some] = np.where(rows[some], new, part[some])


def _added(first: Jet, second: Jet) -> Jet:
    return [x + y for x, y in zip(first, second, strict=True)]


def _log_share_lost(larger: Jet, smaller: Jet, size: int) -> Jet:
    """log(1 - q / p), from the jets of log p and log q."""
    odds = 1 / np.expm1(larger[0] - smaller[0])
    value = -np.log1p(odds)
    if len(larger) == 1:
        return [value]
    gaps = [p - q for p, q in zip(larger[1:], smaller[1:], strict=True)]
    if not odds.all():
        gaps = [np.where(odds == 0, 0.0, gap) for gap in gaps]
    jet = [value, *(odds * gap for gap in gaps)]
    for part, (i, j) in zip(jet[1 + size :], pairs(size), strict=True):
        part -= jet[1 + i] * (gaps[j] + jet[1 + j])
    return jet
