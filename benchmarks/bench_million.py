"""Every model fitted once to a million right-censored rows, within 500 MB."""

import time
from functools import partial

import numpy as np
from _measure import peak_megabytes

import survlib as sl


def summary(model: str, times: np.ndarray, failed: np.ndarray) -> object:
    return sl.fit(sl.Lifetimes(times, failed), model).se


if __name__ == "__main__":
    # A shape above 2, so that the shifted Weibull has standard errors too.
    rng = np.random.default_rng(1)
    life, end = 100 * rng.weibull(2.5, 10**6), rng.uniform(0, 300, 10**6)
    data = np.minimum(life, end), life <= end
    for model in sl.MODELS:
        start = time.perf_counter()
        peak = peak_megabytes(partial(summary, model, *data))
        print(
            f"{model}, n = 1,000,000: {time.perf_counter() - start:.2g} s, "
            f"{peak:.0f} MB, target 500 MB: {'met' if peak < 500 else 'MISSED'}"
        )
