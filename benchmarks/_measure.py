"""Timing and memory for the benchmarks."""

import timeit
import tracemalloc
from collections.abc import Callable


def measure(
    name: str,
    work: Callable[[], object],
    *,
    seconds: float,
    megabytes: float | None = None,
) -> None:
    """Print the best of three times and the peak allocation, beside their targets."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    best = min(timeit.repeat(work, number=1, repeat=3))
    met = best < seconds and (megabytes is None or peak < megabytes)
    target = f"{seconds:g} s" + ("" if megabytes is None else f", {megabytes:g} MB")
    print(
        f"{name:<58} {1000 * best:9.1f} ms {peak:7.1f} MB  "
        f"target {target}: {'met' if met else 'MISSED'}"
    )
