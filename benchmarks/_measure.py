"""Timing and memory for the benchmarks."""

import math
import timeit
import tracemalloc
from collections.abc import Callable


def best_time(work: Callable[[], object], seconds: float = 1) -> float:
    """The least of at least three runs; quick work is repeated for ``seconds``."""
    first = timeit.timeit(work, number=1)
    runs = min(max(int(seconds / first), 2), 200)
    return min(first, *timeit.repeat(work, number=1, repeat=runs))


def alternating_times(*works: Callable[[], object]) -> list[float]:
    """The best time of each, taken in turns so that a slow spell hits them all."""
    rounds = [[best_time(work, 0.03) for work in works] for _ in range(3)]
    return [min(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most that Python and NumPy hold at once, beyond what they held before."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure(
    name: str,
    work: Callable[[], object],
    *,
    seconds: float = math.inf,
    megabytes: float = math.inf,
) -> None:
    """Print the best time and the peak allocation, beside any targets."""
    peak, best = peak_megabytes(work), best_time(work)
    limits = {"s": seconds, "MB": megabytes}
    target = ", ".join(f"{x:g} {unit}" for unit, x in limits.items() if x < math.inf)
    met = "met" if best < seconds and peak < megabytes else "MISSED"
    verdict = f"  target {target}: {met}" if target else ""
    print(f"{name:<58} {1000 * best:9.1f} ms {peak:7.1f} MB{verdict}")


def compare(
    name: str,
    ours: Callable[[], object],
    peers: dict[str, Callable[[], object]],
    target: float,
) -> str:
    mine, times = best_time(ours), {peer: best_time(f) for peer, f in peers.items()}
    ratio = min(times.values()) / mine
    theirs = ", ".join(f"{peer} {1000 * t:.0f}" for peer, t in times.items())
    return (
        f"{name}: {1000 * mine:.3g} ms; {theirs}; {ratio:.1f}x, target {target}x: "
        f"{'met' if ratio >= target else 'MISSED'}"
    )
