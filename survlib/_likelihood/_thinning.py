"""Replaces many rows by a few weighted ones that have nearly the same likelihood.

Sorted rows are cut into bins, and each bin becomes the two rows of its own Gauss rule,
which match its first three moments. Bins start as single rows at either end of the
data, and at a focus if there is one, and grow geometrically from there.
"""

from copy import copy

import numpy as np

from .._core._numerics import Floats
from ._likelihood import Likelihood
from ._terms import Term


def thinned(likelihood: Likelihood, growth: float, focus: float = np.nan) -> Likelihood:
    """Nearly the same function from far fewer rows; itself if it has few.

    The nearer ``growth`` is to 1, the more rows. Those near ``focus`` stay whole.
    """
    family, terms, rough = likelihood.family, likelihood.terms, copy(likelihood)
    # The rule for intervals is rough. It would blur a threshold, or the corners that a
    # search with a focus compares.
    has_corners = likelihood.truncated or any(t.kind == "density" for t in terms)
    may_blur = growth > 1.1 and (np.isnan(focus) or not has_corners)

    def can_thin(term: Term) -> bool:
        is_interval, is_positive = len(term.times) == 2, term.times[0].min() > 0
        if term.weight.size * (growth - 1) <= (240 if is_interval else 60):
            return False
        if is_interval:
            return may_blur and (is_positive or not family.has_threshold)
        return family.real_line or is_positive

    logged = not family.real_line
    rough.terms = [_thin(t, logged, growth, focus) if can_thin(t) else t for t in terms]
    return rough if any(map(can_thin, terms)) else likelihood


def _thin(term: Term, logged: bool, growth: float, focus: float) -> Term:
    """Intervals go as centres and squared half-widths, in classes of similar width."""
    ends = np.log(term.times) if logged else np.array(term.times)
    if len(ends) == 1:
        y, weight = _gauss_rule(growth, focus, ends[0], term.weight)
        return term._replace(times=[np.exp(y) if logged else y], weight=weight)
    centre, half = (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 2
    # Widths that are small beside the spread of the data share the first class.
    relative = np.fmax(4 * half / (centre.std() + half.min()), 1)
    classes = (3 * np.log(relative)).astype(int)
    parts = [
        _gauss_rule(growth, focus, centre[m], term.weight[m], half[m] ** 2)
        for m in (classes == width for width in np.flatnonzero(np.bincount(classes)))
    ]
    y, weight, squares = map(np.concatenate, zip(*parts, strict=True))
    left = np.maximum(y - np.sqrt(squares), ends[0].min())
    ends = np.array([left, left + 2 * np.sqrt(squares)])
    return term._replace(times=list(np.exp(ends) if logged else ends), weight=weight)


def _gauss_rule(
    growth: float, focus: float, y: Floats, weight: Floats, *carried: Floats
) -> list[Floats]:
    """The nodes, their weights, and the mean in each one's bin of what is carried."""
    if carried or np.ptp(weight):
        order = np.argsort(y)
        weight, carried = weight[order], tuple(x[order] for x in carried)
    y, size = np.sort(y), y.size
    steps = np.append(0, growth ** np.arange(np.log(size) / np.log(growth))).astype(int)
    near = steps[steps <= size / 2]
    cuts = [near, size - near]
    if not np.isnan(focus):
        # The rows tied with those next to the focus stay together.
        middle = np.searchsorted(y, focus)
        around = y[np.clip(np.append(middle - steps, middle + steps), 0, size - 1)]
        cuts.append(np.searchsorted(y, around))
    edges = np.unique(np.concatenate(cuts))
    firsts, sizes = edges[:-1], np.diff(edges)
    total = np.add.reduceat(weight, firsts)

    def mean(values: Floats) -> Floats:
        return np.add.reduceat(weight * values, firsts) / total

    low, high = y[firsts], y[edges[1:] - 1]
    centre = np.clip(mean(y), low, high)
    gap = y - np.repeat(centre, sizes)
    variance, split = mean(square := gap * gap), low < high
    skew = mean(square * gap) / variance
    outer = (skew + np.copysign(np.sqrt(skew**2 + 4 * variance), skew)) / 2
    share = np.where(split, variance / (variance + outer**2), 0)
    inner = np.where(split, centre - variance / outer, low)
    nodes = np.clip([inner, centre + outer], low, high)
    nodes = np.append(nodes[0], nodes[1, split])
    weights = np.append(total * (1 - share), (total * share)[split])
    return [nodes, weights, *(np.append(m, m[split]) for m in map(mean, carried))]
