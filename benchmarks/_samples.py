"""Seeded Weibull lives, observed in each way that a fit allows. No time is rounded."""

from typing import NamedTuple

import numpy as np

import survlib as sl

KINDS = (
    "complete",
    "right-censored",
    "left-truncated",
    "interval-censored",
    "right-truncated",
)


class Rows(NamedTuple):
    """``time`` is the left end of an interval where ``right`` is given."""

    time: np.ndarray
    failed: np.ndarray
    right: np.ndarray | None = None
    weight: np.ndarray | None = None
    entry: np.ndarray | None = None
    limit: np.ndarray | None = None

    def with_counts(self) -> "Rows":
        counts = np.random.default_rng(0).integers(1, 20, self.time.size)
        return self._replace(weight=counts)

    def sample(self) -> sl.Lifetimes:
        if self.right is not None:
            return sl.Lifetimes.from_intervals(self.time, self.right, self.weight)
        more = {} if self.limit is None else {"right_truncation": self.limit}
        return sl.Lifetimes(self.time, self.failed, self.weight, self.entry, **more)


def rows(kind: str, n: int, shape: float = 1.5, threshold: float = 0) -> Rows:
    """Where there is right censoring, it takes about three units in ten."""
    rng, everyone = np.random.default_rng(n), np.ones(n, bool)
    life = threshold + 100 * rng.weibull(shape, 3 * n)
    if kind == "right-truncated":
        limit = threshold + rng.uniform(50, 400, life.size)
        seen = np.flatnonzero(life < limit)[:n]
        return Rows(life[seen], everyone, limit=limit[seen])
    entry = rng.uniform(0, 60, life.size) * (kind == "left-truncated")
    seen = np.flatnonzero(life > entry)[:n]
    life, entry = life[seen], entry[seen]
    if kind == "complete":
        return Rows(life, everyone)
    if kind == "interval-censored":
        return Rows(
            life * rng.uniform(0.6, 1, n), everyone, life * rng.uniform(1, 1.4, n)
        )
    end = entry + threshold + rng.uniform(0, 300, n)
    return Rows(
        np.minimum(life, end),
        life <= end,
        entry=entry if kind == "left-truncated" else None,
    )
