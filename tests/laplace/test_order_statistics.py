"""Laws of order statistics, against exact fractions, mpmath and simulation."""

from fractions import Fraction
from itertools import pairwise
from math import comb, factorial

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

import survlib as sl
from survlib import laplace

STATISTICS = {
    "median": lambda x: np.median(x, axis=1),
    "midrange": lambda x: (x.min(axis=1) + x.max(axis=1)) / 2,
    "range": lambda x: np.ptp(x, axis=1),
}


def close(expected, rel):
    return pytest.approx(expected, rel=rel, abs=0)


def cdf(x):
    return mp.exp(x) / 2 if x < 0 else 1 - mp.exp(-x) / 2


def pdf(x):
    return mp.exp(-abs(x)) / 2


def exact_moment(order, k, n):
    """The binomial expansion of the density, integrated term by term."""

    def side(start, terms):
        return sum(
            Fraction((-1) ** j * comb(terms, j), 2 ** (start + j))
            / (start + j) ** (order + 1)
            for j in range(terms + 1)
        )

    both = (-1) ** order * side(k, n - k) + side(n - k + 1, k - 1)
    return k * comb(n, k) * factorial(order) * both


@pytest.mark.parametrize(("k", "n"), [(1, 1), (1, 2), (3, 7), (10, 20), (140, 300)])
def test_moments_match_exact_fractions(k, n):
    law = laplace.order_statistic(k, n)
    exact = {order: exact_moment(order, k, n) for order in (1, 2, 3, 4, 9, 20)}
    for order, value in exact.items():
        assert law.moment(order) == close(float(value), 1e-12)
    assert law.mean() == close(float(exact[1]), 1e-12)
    assert law.var() == close(float(exact[2] - exact[1] ** 2), 1e-12)


@pytest.mark.parametrize(("k", "n"), [(1, 1), (1, 9), (4, 9), (9, 9), (30, 60)])
def test_one_order_statistic_keeps_its_digits_in_both_tails(k, n):
    law = laplace.order_statistic(k, n)
    with mp.workdps(60):
        for x in (-15, -2, 0, 0.3, 15):
            p = cdf(mp.mpf(x))
            terms = [comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(n + 1)]
            assert law.cdf(x) == close(float(sum(terms[k:])), 1e-12)
            assert law.sf(x) == close(float(sum(terms[:k])), 1e-12)
            assert law.pdf(x) == close(float(k * terms[k] / p * pdf(x)), 1e-12)


def textbook_cdf(statistic, n, t):
    """Integrals over the smallest value, or over the lower of the middle two."""
    k = n // 2

    def integrand(x):
        if statistic == "median":
            beyond = (1 - cdf(x)) ** k - (1 - cdf(2 * t - x)) ** k
            return k * comb(n, k) * cdf(x) ** (k - 1) * pdf(x) * beyond
        top = x + t if statistic == "range" else 2 * t - x
        return n * pdf(x) * (cdf(top) - cdf(x)) ** (n - 1)

    if statistic == "range":
        return mp.quad(integrand, [-mp.inf, -t, -t / 2, 0, mp.inf])
    corners = {c for c in (0, 2 * t, t - 1, t - 5) if c < t}
    return mp.quad(integrand, [-mp.inf, *sorted(corners), t])


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("n", [2, 6, 50])
def test_quantiles_and_tails_match_mpmath(statistic, n):
    law = laplace.sampling_distribution(statistic, n)
    p = [1e-4, 0.3, 1 - 1e-9]
    with mp.workdps(25):
        for level, x in zip(p, law.ppf(p), strict=True):
            expected = textbook_cdf(statistic, n, mp.mpf(x))
            assert float(expected) == close(level, 1e-9)
            assert law.cdf(x) == close(float(expected), 1e-11)
            assert law.sf(x) == close(float(1 - expected), 1e-11)


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("n", [2, 5, 100_000])
def test_the_density_has_the_moments_of_the_spacings(statistic, n):
    law = laplace.sampling_distribution(statistic, n)
    low, high = law.ppf([1e-16, 1 - 1e-15])
    edges = np.unique(np.r_[low, high, law.mean() + law.std() * np.r_[-1, 0, 1, 4]])

    def moments(x):
        return law.pdf(x) * x ** np.arange(3)[:, None]

    found = sum(
        integrate.fixed_quad(moments, a, b, n=30)[0] for a, b in pairwise(edges)
    )
    assert found == pytest.approx([1, law.mean(), law.moment(2)], rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("n", [3, 8])
def test_location_and_scale_act_as_in_a_simulation(statistic, n):
    draws = STATISTICS[statistic](np.random.default_rng(n).laplace(25, 5, (40_000, n)))
    law = laplace.sampling_distribution(statistic, n, location=25, scale=5)
    p = np.array([0.05, 0.5, 0.9])
    x = law.ppf(p)
    error = np.sqrt(p * (1 - p) / draws.size)
    assert np.all(abs(np.mean(draws[:, None] <= x, axis=0) - p) < 4 * error)
    assert abs(draws.mean() - law.mean()) < 4 * stats.sem(draws)
    assert abs(np.mean(draws**3) - law.moment(3)) < 4 * stats.sem(draws**3)
    assert law.pdf(x) == close((law.cdf(x + 1e-6) - law.cdf(x - 1e-6)) / 2e-6, 1e-6)


def test_the_midrange_tends_to_a_logistic_law():
    law, x = laplace.sampling_distribution("midrange", 100_000), [-4, -0.5, 2]
    assert law.cdf(x) == close(stats.logistic(scale=0.5).cdf(x), 1e-9)
    assert law.mean() == 0


def test_a_far_location_does_not_cost_the_variance_its_digits():
    law = laplace.order_statistic(1, 2, location=1e12, scale=1e-3)
    assert law.var() == close(23 / 16 * 1e-6, 1e-13)


def test_the_ends_of_the_support():
    spread = laplace.sampling_distribution("range", 2, location=7)
    assert spread.ppf([0, 1]).tolist() == [0, np.inf]
    assert spread.cdf([-np.inf, -1, 0, np.inf]) == pytest.approx([0, 0, 0, 1])
    assert spread.pdf([-1e-18, 1e-18, 1e300]) == pytest.approx([0, 0.5, 0])
    first = laplace.order_statistic(1, 4)
    assert first.ppf([0, 1]).tolist() == [-np.inf, np.inf]
    assert first.pdf([-np.inf, -720, 720, np.inf]) == pytest.approx([0] * 4)
    assert np.ndim(first.cdf(0)) == np.ndim(spread.ppf(0.5)) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: laplace.order_statistic(0, 5), "k is 0"),
        (lambda: laplace.order_statistic(6, 5), "cannot exceed"),
        (lambda: laplace.order_statistic(1, 10**6), "up to 100,000"),
        (lambda: laplace.order_statistic(1, 5, scale=-1), "scale is -1"),
        (lambda: laplace.order_statistic(1, 5).cdf([0, np.nan]), "missing"),
        (lambda: laplace.order_statistic(1, 5).ppf(95), "between 0 and 1"),
        (lambda: laplace.sampling_distribution("range", 1), "2 or more"),
        (lambda: laplace.sampling_distribution("mode", 5), "choose from median"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sl.DataError, match=message):
        call()
