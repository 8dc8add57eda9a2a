"""A posterior, a predictor and its 95% bound, from small tests to very large ones."""

from functools import partial

import numpy as np
from _measure import measure

import survlib as sl
from survlib import bayes

PRIOR = bayes.GammaPrior(shape=2, rate=0.01)


def predict(make_posterior, k, size):
    future = make_posterior(prior=PRIOR).order_statistic(k, size)
    return future.mean(), future.ppf(0.95)


def main():
    plans = {
        f"attribute, {m} of {n}": partial(bayes.attribute_posterior, n, m, 10)
        for n in (10, 10_000)
        for m in (0, n // 2, n)
    }
    plans["grouped, 20 unequal intervals"] = partial(
        bayes.grouped_posterior, 10_000, [400] * 20, np.arange(1, 21) ** 1.5
    )
    plans["renewal, 10000 renewals"] = partial(bayes.renewal_posterior, 100, 10_000, 10)
    sample = sl.Lifetimes(np.random.default_rng(1).exponential(size=10_000))
    plans["complete, 10000 times"] = partial(bayes.exponential_posterior, sample)
    for name, plan in plans.items():
        for k, size in [(1, 20), (1, 1000), (500, 1000), (1000, 1000)]:
            work = partial(predict, plan, k, size)
            measure(f"{name}: failure {k} of {size}", work, seconds=0.05)


if __name__ == "__main__":
    main()
