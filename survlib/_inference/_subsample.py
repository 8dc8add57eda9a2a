"""A short sample that stands for a long one in a test of fit."""

import numpy as np

from ._redraw import Rows


def subsample(rows: Rows, most: int, rng: np.random.Generator) -> tuple[Rows, str]:
    """About ``most`` failures, as many rows of survivors, and a note of it.

    Units are chosen at random, whatever became of them, so the choice is a sample
    from the same law. Where failures are rare they are all kept.
    """
    note = ""
    if (share := most / max(rows.units[~rows.running].sum(), 1)) < 1:
        rows = rows._replace(units=rng.binomial(rows.units, share))
        rows = rows.take(rows.units > 0)
        note = f", on a random {rows.units.sum():,} of the units"
    rows = rows.merged()
    if rows.running.sum() > most:
        parts = rows.take(~rows.running), _pooled(rows.take(rows.running), most)
        rows = Rows._make(map(np.concatenate, zip(*parts, strict=True)))
        note += ", with close censoring times pooled"
    return rows, note


def _pooled(rows: Rows, groups: int) -> Rows:
    """Survivors in groups of equal size, each at its middle ages of entry and exit.

    The likelihood does not depend on which entry goes with which exit.
    """
    bounds = np.unique(np.linspace(0, rows.units.sum(), groups + 1).round())
    middles, ages = (bounds[:-1] + bounds[1:]) / 2, []
    for column in (rows.left, rows.entry):
        order = np.argsort(column)
        ages.append(column[order][np.searchsorted(rows.units[order].cumsum(), middles)])
    never = np.full(middles.size, np.inf)
    return Rows(ages[0], never, ages[1], never, np.diff(bounds).astype(np.int64))
