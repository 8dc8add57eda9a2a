"""Speed of the exact quantiles, and of the estimators on many samples."""

from functools import partial

import numpy as np
from _measure import measure

import survlib as sl
from survlib import exponential2 as e2

TAILS = [0.025, 0.975]


def q_points(n: int, missing: int = 0) -> object:
    return e2.mean_pivot(n, missing=missing).ppf(TAILS)


def spacing_points(name: str, at_risk: object, ranks: tuple[int, int, int]) -> object:
    return e2.spacing_pivot(name, at_risk, ranks).ppf(TAILS)


def main() -> None:
    grubbs = sl.datasets.load("grubbs")
    quick = {
        "Two quantiles of Q, n = 19": partial(q_points, 19),
        "Two quantiles of Q, n = 200": partial(q_points, 200),
        "Two quantiles of Q, n = 200 with 50 missing": partial(q_points, 200, 50),
        "Interval for the mean, Grubbs": partial(e2.mean_interval, grubbs),
        "Reliability at one time, Grubbs": partial(e2.reliability, grubbs, 500),
    }
    for label, at_risk in {"n = 200": 200, "200 records": np.ones(200)}.items():
        for name in "V1", "V2", "V3", "U":
            work = partial(spacing_points, name, at_risk, (int(name != "V3"), 100, 200))
            quick[f"Two quantiles of {name}, {label}"] = work
    for label, work in quick.items():
        measure(label, work, seconds=0.05)

    times = np.random.default_rng(1).exponential(size=(1000, 200))
    for method in "mle", "umvue", "mps", "quantile":
        work = partial(e2.estimate_many, times, method)
        measure(f"1,000 samples of 200, {method}", work, seconds=2, megabytes=100)


if __name__ == "__main__":
    main()
