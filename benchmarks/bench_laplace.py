"""The BLUEs with both exact intervals, from the worked example to the largest size."""

from functools import partial

from _measure import measure

import survlib as sl
from survlib import laplace

LAW = sl.Distribution("laplace", location=0, scale=1)

# Early removals are the slowest: they leave the most ranks open.
CASES = [
    ("n = 19, m = 8", [0, 0, 3, 0, 3, 0, 0, 5], 0.5),
    ("n = 200, m = 50, even removals", [3] * 50, 10),
    ("n = 200, m = 50, early removals", [150] + [0] * 49, 10),
    ("n = 1000, m = 100, even removals", [9] * 100, 10),
]


def exact_summary(sample: sl.ProgressiveSample) -> object:
    return laplace.blue(sample).summary()


def main() -> None:
    for name, removals, seconds in CASES:
        sample = sl.draw_progressive(LAW, removals, rng=1)
        measure(
            f"Laplace BLUEs and exact intervals, {name}",
            partial(exact_summary, sample),
            seconds=seconds,
            megabytes=1000,
        )
    sample = sl.draw_progressive(LAW, [3] * 50, rng=1)
    measure(
        "Laplace goodness of fit, n = 200, m = 50",
        partial(laplace.goodness_of_fit, sample, rng=1),
        seconds=1,
    )


if __name__ == "__main__":
    main()
