"""How time and memory grow when each method's job is made ten times as large."""

from collections.abc import Callable
from functools import partial

import numpy as np
from _measure import best_time, peak_megabytes

import survlib as sl
from survlib import bayes, exponential2, kernels, laplace

Job = Callable[[], object]
RNG = np.random.default_rng(1)


def weibull(n: int) -> Job:
    data = RNG.weibull(1.5, n), RNG.random(n) < 0.7
    return lambda: sl.fit(sl.Lifetimes(*data), "weibull").se


def kaplan_meier(n: int) -> Job:
    data = RNG.weibull(1.5, n), RNG.random(n) < 0.7
    return lambda: sl.kaplan_meier(sl.Lifetimes(*data)).table


def predictive_bound(n: int) -> Job:
    posterior = partial(bayes.attribute_posterior, n, n // 2, 10)
    return lambda: posterior().order_statistic(n // 20, n // 10).ppf(0.95)


def mean_pivot(n: int) -> Job:
    return lambda: exponential2.mean_pivot(n).ppf([0.025, 0.975])


def spacing_pivot(n: int) -> Job:
    pivot = partial(exponential2.spacing_pivot, "V2", n, (1, n // 2, n))
    return lambda: pivot().ppf([0.025, 0.975])


def blue(n: int) -> Job:
    law = sl.Distribution("laplace", location=0, scale=1)
    sample = sl.draw_progressive(law, [3] * (n // 4), rng=RNG)
    return lambda: laplace.blue(sample).summary()


def bandwidth(n: int) -> Job:
    return partial(kernels.smooth, RNG.lognormal(1, 1, n), "gamma", "ucv")


# Each job, its usual size, and the growth of its number of operations.
JOBS: list[tuple[str, Callable[[int], Job], int, str]] = [
    ("Weibull fit", weibull, 10**6, "n"),
    ("Kaplan–Meier", kaplan_meier, 10**6, "n log n"),
    ("Predictive bound", predictive_bound, 10**4, "none"),
    ("Quantiles of Q", mean_pivot, 200, "n"),
    ("Quantiles of V2", spacing_pivot, 200, "n²"),
    ("BLUEs and exact intervals", blue, 100, "n³"),
    ("Cross-validated bandwidth", bandwidth, 10**4, "n"),
]

if __name__ == "__main__":
    for name, make, n, need in JOBS:
        small, large = make(n), make(10 * n)
        times = [1000 * best_time(job) for job in (small, large)]
        peaks = [peak_megabytes(job) for job in (small, large)]
        print(
            f"{name}, n = {n:,} to {10 * n:,} (needs {need}): "
            f"{times[0]:.1f} to {times[1]:.1f} ms, {peaks[0]:.2f} to {peaks[1]:.2f} MB"
        )
