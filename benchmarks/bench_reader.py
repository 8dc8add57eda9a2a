"""Reading a million rows, beside pandas. Run: python benchmarks/bench_reader.py"""

import contextlib
import tempfile
import timeit
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from _measure import measure

import survlib as sl

ROWS = 1_000_000


def against_pandas(name: str, path: Path, factor: float, **options: object) -> None:
    theirs = min(
        timeit.repeat(partial(pd.read_csv, path, **options), number=1, repeat=3)
    )
    label = f"{name} (pandas: {1000 * theirs:.0f} ms)"
    measure(label, partial(sl.read_lifetimes, path), seconds=round(factor * theirs, 2))


def refuse(path: Path) -> None:
    with contextlib.suppress(sl.DataError):
        sl.read_lifetimes(path)


def main(path: Path) -> None:
    rng = np.random.default_rng(0)
    time, failed = (1000 * rng.weibull(1.5, ROWS)).round(2), rng.random(ROWS) < 0.7
    frame = pd.DataFrame({"time": time, "event": failed.astype(int)})

    frame.to_csv(path, index=False)
    against_pandas("clean CSV", path, 2)

    french = {"sep": ";", "decimal": ",", "encoding": "cp1252"}
    words = np.where(failed, "défaillant", "censuré")
    pd.DataFrame({"durée": time, "état": words}).to_csv(path, index=False, **french)
    against_pandas("French CSV, worded events", path, 2, **french)

    # pandas leaves these cells as text, so it does only part of the work.
    marked = frame["time"].astype(str) + np.where(failed, "", "+")
    marked.to_csv(path, index=False)
    against_pandas("list with 184+", path, 5)

    with path.open("wb") as file:
        file.truncate(10**9)
    measure("refusing 1 GB", partial(refuse, path), seconds=0.01)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder, "lives.csv"))
