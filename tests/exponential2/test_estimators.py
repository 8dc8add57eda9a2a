"""Point estimates and moments, against SciPy, direct maximisation and simulation."""

from itertools import combinations

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import survlib as sl
from survlib import exponential2 as e2

METHODS = ["mle", "umvue", "invariant", "mps", "quantile"]
GRUBBS, FOX = sl.datasets.load("grubbs"), sl.datasets.load("fox_river")


def maximise(function, start):
    options = {"xatol": 1e-9, "fatol": 1e-13}
    return optimize.minimize(
        lambda p: -function(*p), start, method="Nelder-Mead", options=options
    ).x


def values(sample, method):
    return list(e2.estimate(sample, method).params.values())


def test_mle_is_scipys():
    assert values(GRUBBS, "mle") == pytest.approx(stats.expon.fit(GRUBBS.time))


def test_censored_grubbs():
    sample = sl.ProgressiveSample(GRUBBS.time[:10], [0] * 9 + [9])
    assert values(sample, "umvue") == pytest.approx([112.865, 933.556], abs=5e-4)


@pytest.mark.parametrize("sample", [GRUBBS, FOX, sl.Lifetimes([1, 2, 2, 2, 5, 5])])
def test_mps_maximises_the_spacings_with_densities_at_ties(sample):
    t = sample.time

    def log_product(location, scale):
        if location >= t[0] or scale <= 0:
            return -np.inf
        law = stats.expon(location, scale)
        spacings = np.diff(np.r_[0, law.cdf(t), 1])
        return np.log(np.where(spacings > 0, spacings, law.pdf(np.r_[t, 0]))).sum()

    best = maximise(log_product, values(sample, "umvue"))
    assert values(sample, "mps") == pytest.approx(best, rel=1e-5)


def test_mps_is_continuous_at_a_tie():
    apart = sl.Lifetimes(FOX.time + 1e-9 * np.arange(FOX.n))
    assert values(apart, "mps") == pytest.approx(values(FOX, "mps"), rel=1e-7)


def test_mps_survives_an_outlier():
    # The one wide gap has a spacing of 1, so scale = Σ(t - t_1) / (n - 2).
    sample = sl.Lifetimes(np.r_[np.linspace(0, 1e-9, 2000), 1e6])
    assert values(sample, "mps")[1] == pytest.approx(1e6 / 1999)


def test_quantile_method_takes_medians_over_pairs():
    t, x = GRUBBS.time, stats.expon.ppf(np.arange(1, 20) / 20)
    lines = [np.polyfit(x[[*p]], t[[*p]], 1)[::-1] for p in combinations(range(19), 2)]
    assert values(GRUBBS, "quantile") == pytest.approx(np.median(lines, axis=0))


def test_doubly_censored_mle_maximises_the_likelihood():
    t = GRUBBS.time[3:15]

    def loglik(location, scale):
        law = stats.expon(location, scale)
        return 3 * law.logcdf(t[0]) + law.logpdf(t).sum() + 4 * law.logsf(t[-1])

    sample = e2.GeneralizedSample(t, 19, missing=3)
    best = maximise(loglik, [100, 900])
    assert values(sample, "mle") == pytest.approx(best, rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("unit", [1e-150, 1e150])
def test_estimates_follow_the_unit_the_origin_and_not_the_order(method, unit):
    location, scale = values(FOX, method)
    moved = sl.Lifetimes(unit * (FOX.time[::-1] + 5))
    assert np.divide(values(moved, method), unit) == pytest.approx(
        [location + 5, scale]
    )


@pytest.mark.parametrize("method", METHODS)
def test_many_samples_are_treated_as_each_alone(method):
    times = np.random.default_rng(1).exponential(size=(30, 200))
    each = [values(sl.Lifetimes(row), method) for row in times]
    assert e2.estimate_many(times, method).to_numpy() == pytest.approx(np.array(each))


@pytest.mark.parametrize(("n", "i"), [(1, 1), (7, 3), (200, 150)])
def test_moments_by_quadrature(n, i):
    def moment(power):
        def integrand(u):
            return stats.expon.ppf(u, 2, 3) ** power * stats.beta.pdf(u, i, n - i + 1)

        return integrate.quad(integrand, 0, 1)[0]

    moments = e2.order_moments(n, location=2, scale=3)
    assert moments.mean[i - 1] == pytest.approx(moment(1))
    assert moments.product[i - 1, i - 1] == pytest.approx(moment(2))


def test_product_moments_and_the_sampler_match_sorted_samples():
    ordered = np.sort(np.random.default_rng(2).exponential(3, (100_000, 4))) + 2
    drawn = e2.draw_generalized(4, 100_000, location=2, scale=3, rng=3)
    exact = e2.order_moments(4, location=2, scale=3).product
    for t in ordered, drawn:
        products = t[:, :, None] * t[:, None, :]
        assert np.all(abs(products.mean(axis=0) - exact) < 4 * stats.sem(products))


@pytest.mark.parametrize("missing", [0, 2])
@pytest.mark.parametrize("parameter", ["location", "scale"])
def test_exact_errors_and_closeness_match_simulation(missing, parameter):
    times = np.sort(np.random.default_rng(4).exponential(size=(100_000, 9))) + 1
    at_risk = np.arange(9, 2, -1)
    mse = e2.mean_squared_errors(at_risk, missing=missing)[parameter]
    closeness = e2.pitman_closeness(parameter, at_risk, missing=missing)
    errors = {
        m: e2.estimate_many(times[:, missing:7], m, at_risk=9, missing=missing) - 1
        for m in mse.index
    }
    unbiased = errors["umvue"][parameter]
    assert abs(unbiased.mean()) < 4 * unbiased.sem()
    for method in mse.index:
        squares = errors[method][parameter] ** 2
        assert abs(squares.mean() - mse[method]) < 4 * squares.sem()
        for rival in mse.index:
            wins = (1 + np.sign(errors[rival][parameter] ** 2 - squares)) / 2
            assert abs(wins.mean() - closeness.loc[method, rival]) <= 4 * wins.sem()
