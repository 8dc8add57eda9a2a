"""Posteriors and predictions: special cases, simulated systems, units and bad input."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survlib as sl
from survlib import bayes

PRIOR = bayes.GammaPrior(shape=2, rate=50)
LEVELS = np.array([1e-10, 0.05, 0.5, 0.95, 1 - 1e-10])


def assert_same_law(ours, theirs, levels=LEVELS):
    x = ours.ppf(levels)
    assert_allclose(theirs.cdf(x), levels, rtol=1e-9)
    assert_allclose(theirs.sf(x), 1 - levels, rtol=1e-9)
    for name in ("pdf", "cdf", "sf"):
        assert_allclose(getattr(ours, name)(x), getattr(theirs, name)(x), rtol=1e-9)


@pytest.mark.parametrize("renewals", [1, 7, 10_000])
def test_renewal_gives_the_conjugate_laws(renewals):
    post = bayes.renewal_posterior(10, renewals, 10, PRIOR)
    g, h = 2 + renewals, 150
    pairs = [
        (post, stats.gamma(g, scale=1 / h)),
        (post.order_statistic(1, 20), stats.lomax(g, scale=h / 20)),
        (post.total_time_on_test(1000), stats.betaprime(1000, g, scale=h)),
        (post.next_failure(30), stats.betaprime(30, g, scale=h / 10)),
    ]
    for ours, theirs in pairs:
        assert_same_law(ours, theirs)
        assert_allclose([ours.mean(), ours.var()], theirs.stats(), rtol=1e-9)
    count, theirs = post.failure_count(4), stats.nbinom(g, h / (h + 40))
    assert_allclose(count.ppf(LEVELS[:-1]), theirs.ppf(LEVELS[:-1]))
    j = theirs.ppf(LEVELS)
    assert_allclose(count.pmf(j), theirs.pmf(j), rtol=1e-9)
    assert_allclose(count.sf(j), theirs.sf(j), rtol=1e-9)
    assert count.mean() == pytest.approx(theirs.mean())


def test_a_nearly_improper_posterior_keeps_its_flat_tail():
    post = bayes.attribute_posterior(10, 0, 10, bayes.GammaPrior(0.01, 0))
    levels = np.array([1e-6, 0.5, 0.99])
    assert_same_law(post.order_statistic(1, 5), stats.lomax(0.01, scale=20), levels)
    assert post.order_statistic(1, 5).ppf(0.99999) == np.inf


@pytest.mark.parametrize(
    ("sample", "failures", "exposure", "survivors"),
    [
        (sl.Lifetimes([5, 1, 3]), 3, 9, 0),
        (sl.Lifetimes([1, 3, 3], [1, 1, 0], count=[1, 1, 4]), 2, 16, 4),
        (sl.ProgressiveSample([1, 2, 4], [2, 0, 3]), 3, 21, 3),
        (sl.Lifetimes([4, 6, 9], [1, 0, 1], [1, 1, 0], entry=[1, 2, 0]), 1, 7, 1),
    ],
)
def test_exact_times_give_a_gamma(sample, failures, exposure, survivors):
    post = bayes.exponential_posterior(sample, PRIOR)
    assert_same_law(post, stats.gamma(2 + failures, scale=1 / (50 + exposure)))
    assert post.survivors == survivors


def test_fine_grouping_approaches_exact_times():
    exact = bayes.exponential_posterior(sl.Lifetimes([1, 3, 9], [1, 1, 0]))
    grouped = bayes.grouped_posterior(3, [0, 1, 0, 1, 0], [1 - 1e-9, 1, 3 - 1e-9, 3, 9])
    assert_allclose(grouped.ppf(LEVELS), exact.ppf(LEVELS), rtol=1e-8)


def test_a_late_entrant_is_at_risk_only_from_its_entry():
    late = sl.Lifetimes.from_intervals([0, 9], [7, np.inf], entry=[4, 6])
    post = bayes.exponential_posterior(late, PRIOR)
    assert post.mean() == pytest.approx(
        bayes.attribute_posterior(2, 1, 3, PRIOR).mean()
    )


def test_systems_match_simulated_components():
    post, rng = bayes.renewal_posterior(10, 7, 10), np.random.default_rng(1)
    runs = np.arange(40_000)
    lives = rng.exponential(size=(runs.size, 5)) / rng.gamma(7, 1 / 100, (runs.size, 1))
    sockets = lives[:, :3].copy()
    for spare in lives[:, 3:].T:
        sockets[runs, sockets.argmin(axis=1)] += spare
    third = np.sort(lives)[:, 2:3]
    for system, ends in [
        (post.r_out_of_k(4, 5), np.sort(lives)[:, 1]),
        (post.r_out_of_k(1, 5), lives.max(axis=1)),
        (post.standby(5), lives.sum(axis=1)),
        (post.series_with_spares(3, 2), sockets.min(axis=1)),
        (post.total_time_on_test(3), np.minimum(lives, third).sum(axis=1)),
    ]:
        found = system.cdf(np.quantile(ends, [0.1, 0.5, 0.9]))
        assert_allclose(found, [0.1, 0.5, 0.9], atol=4 * 0.5 / np.sqrt(runs.size))
        assert abs(system.mean() - ends.mean()) < 4 * stats.sem(ends)


def test_later_failures_are_calibrated_under_the_prior():
    rng = np.random.default_rng(2)
    lives = rng.exponential(size=(40_000, 6)) / rng.gamma(2, 1 / 50, (40_000, 1))
    lives = np.sort(lives[(lives <= 10).sum(axis=1) == 2])
    post = bayes.attribute_posterior(6, 2, 10, PRIOR)
    assert stats.kstest(lives[:2000, 4] - 10, post.next_failure(3).cdf).pvalue > 1e-3
    later = np.bincount((lives <= 25).sum(axis=1) - 2)
    expected = len(lives) * post.failure_count(15).pmf(range(5))
    assert stats.chisquare(later, expected).pvalue > 1e-3


@pytest.mark.parametrize("unit", [1e-150, 1e-6, 3600, 1e150])
def test_the_unit_of_time_does_not_matter(unit):
    def results(c):
        prior = bayes.GammaPrior(2, 5 * c)
        post = bayes.grouped_posterior(30, [4, 3, 1], c * np.array([1, 2, 7]), prior)
        future = post.order_statistic(3, 20)
        times = np.array([future.mean(), future.std(), future.ppf(0.95)]) / c
        return [*times, post.mean() * c, post.failure_count(2 * c).pmf(3)]

    assert_allclose(results(unit), results(1), rtol=1e-10)


def test_intervals_and_the_ends_of_the_range():
    post = bayes.attribute_posterior(10, 2, 10, PRIOR)
    first = post.order_statistic(1, 20)
    for side, tails in {
        "both": [0.05, 0.95],
        "upper": [0, 0.9],
        "lower": [0.1, 1],
    }.items():
        found = first.interval(0.9, side=side)
        assert_allclose(first.cdf([found.lower, found.upper]), tails)
        assert first.cdf(found.estimate) == pytest.approx(0.5)
    assert list(first.cdf([-1, 0, np.inf])) == [0, 0, 1]
    assert_allclose(first.sf([1e-300, 1e300]), [1, 0])
    assert_allclose(post.sf([1e-300, 1e300]), [1, 0])
    assert first.pdf(0) == pytest.approx(first.pdf(1e-12))
    assert post.order_statistic(2, 20).pdf(0) == post.pdf(0) == 0
    flat = bayes.attribute_posterior(10, 1, 10)
    assert flat.pdf(0) == pytest.approx(flat.pdf(1e-12))
    count = post.failure_count(10, size=3)
    assert list(count.pmf([-1, 0.5, 4, np.inf])) == [0, 0, 0, 0]
    assert list(count.ppf([0, *count.cdf([0, 1, 2]), 1])) == [0, 0, 1, 2, 3]
    assert first.pdf([]).size == 0


def test_a_huge_future_sample_has_the_right_moments():
    post = bayes.renewal_posterior(10, 7, 10)
    gaps, last = 1 / np.arange(1.0, 200_001), post.order_statistic(200_000, 200_000)
    square = (gaps.sum() ** 2 + gaps @ gaps) * 100**2 / 30
    assert last.mean() == pytest.approx(gaps.sum() * 100 / 6, rel=1e-9)
    assert last.var() == pytest.approx(square - last.mean() ** 2, rel=1e-9)


def test_existence_is_decided_by_the_posterior():
    two = bayes.attribute_posterior(10, 2, 10).standby(1)
    # With the vague prior, both integrals reduce to logarithms.
    ends = np.array([80, 90, 100])
    mean = ([1, -2, 1] @ (ends * np.log(ends))) / ([-1, 2, -1] @ np.log(ends))
    assert two.mean() == pytest.approx(mean, rel=1e-9)
    with pytest.raises(sl.NoEstimateError, match="variance does not exist"):
        two.var()
    one = bayes.attribute_posterior(10, 1, 10).standby(1)
    with pytest.raises(sl.NoEstimateError, match="mean does not exist"):
        one.mean()
    assert "it has no mean" in repr(one)
    assert "<th>mean</th>" in two._repr_html_()


@pytest.mark.parametrize(("failures", "cause"), [(0, "no failure"), (10, "rate is 0")])
def test_an_improper_posterior_is_refused(failures, cause):
    with pytest.raises(sl.NoEstimateError, match=f"improper.*{cause}"):
        bayes.attribute_posterior(10, failures, 10)


POST = bayes.attribute_posterior(10, 2, 10, PRIOR)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bayes.GammaPrior(-1, 1), "shape is -1"),
        (lambda: bayes.GammaPrior(1, np.nan), "rate is nan"),
        (lambda: bayes.attribute_posterior(10, 11, 1), "exceeds n = 10"),
        (lambda: bayes.attribute_posterior(10, 2.5, 1), "whole number"),
        (lambda: bayes.attribute_posterior(10, 2, 0), "duration"),
        (lambda: bayes.attribute_posterior(10, 2, 1, (2, 1)), "GammaPrior"),
        (lambda: bayes.grouped_posterior(5, [3, 3], [1, 2]), "add up to 6"),
        (lambda: bayes.grouped_posterior(5, [1, 1], [2, 2]), "after the one before"),
        (lambda: bayes.grouped_posterior(5, [1, 1], [2]), "length"),
        (lambda: bayes.renewal_posterior(0, 1, 1), "n is 0"),
        (lambda: bayes.renewal_posterior(10, 1, 1e308), "overflows"),
        (lambda: bayes.exponential_posterior([1, 2]), "Lifetimes"),
        (
            lambda: bayes.exponential_posterior(sl.ProgressiveSample([-1, 2], [0, 0])),
            "negative",
        ),
        (
            lambda: bayes.exponential_posterior(sl.Lifetimes([1])).next_failure(),
            "still",
        ),
        (lambda: POST.order_statistic(21, 20), "cannot exceed size"),
        (lambda: POST.next_failure(9), "survivors, which is 8"),
        (lambda: POST.r_out_of_k(4, 3), "r is 4"),
        (lambda: POST.series_with_spares(3, -1), "spares"),
        (lambda: POST.failure_count(-1), "duration"),
        (lambda: POST.ppf(1.5), "between 0 and 1"),
        (lambda: POST.cdf(np.nan), "missing"),
        (lambda: POST.interval(95), "level"),
        (lambda: POST.interval(side="left"), "unknown side"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sl.DataError, match=message):
        call()
