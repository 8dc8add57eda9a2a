"""Scores and bandwidths, against sums over every pair of times."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

import survlib as sl
from survlib import kernels

METHODS = ["ucv", "ucv_reversed_hazard", "lognormal", "bayes"]


def left_out(matrix):
    """Row i holds the kernels aimed at time i: their mean without column i."""
    return np.where(np.eye(len(matrix)), 0, matrix).sum(axis=1) / (len(matrix) - 1)


@pytest.mark.parametrize("h", [0.01, 0.3])
@pytest.mark.parametrize("window", [None, (1, 4)])
def test_density_score(kernel, scipy_kernel, h, window):
    data = np.random.default_rng(5).gamma(3, size=400)
    start, stop = window or (0, 2 * data.max() if kernel == "inverse_gaussian" else 40)
    t = np.linspace(start + 1e-9, stop, 3001)
    square = integrate.simpson(scipy_kernel(t[:, None], h, data).mean(axis=1) ** 2, x=t)
    others = left_out(scipy_kernel(data[:, None], h, data))
    expected = square - 2 * np.mean(others * (data >= start) * (data <= stop))
    found = kernels.cross_validation(data, h, kernel, window=window)
    assert found.item() == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize("h", [0.02, 0.5])
@pytest.mark.parametrize("start", [0.25, 1.5])
@pytest.mark.parametrize(("n", "decimals"), [(40, 1), (150, 3)])
def test_reversed_hazard_score(kernel, scipy_kernel, h, start, n, decimals):
    data = np.sort(np.random.default_rng(7).gamma(3, size=n)).round(decimals)
    t = np.arange(1, 24_001) / 4000
    values = scipy_kernel(t[:, None], h, data)
    areas = integrate.cumulative_simpson(values, x=t, axis=0, initial=0)
    areas += values[0] * t[0]
    inside = t >= start
    rate = values[inside].sum(axis=1) / areas[inside].sum(axis=1)
    expected = integrate.simpson(rate**2, x=t[inside])
    for i in np.flatnonzero((data >= start) & (data <= 6) & (np.arange(n) > 0)):
        row = round(4000 * data[i]) - 1
        held_out = np.delete(values[row], i).sum() / np.delete(areas[row], i).sum()
        expected -= 2 * held_out / (i + 1)
    found = kernels.cross_validation(
        data, h, kernel, target="reversed_hazard", window=(start, 6)
    )
    assert found.item() == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize("target", ["density", "reversed_hazard"])
def test_the_chosen_bandwidth_has_the_least_score(kernel, target):
    data = np.random.default_rng(11).lognormal(1, 0.7, 200)
    method = "ucv" if target == "density" else "ucv_reversed_hazard"
    h = kernels.smooth(data, kernel, method).bandwidth
    grid = h * np.r_[1, 0.97, 1.03, np.geomspace(0.02, 50, 20)]
    assert kernels.cross_validation(data, grid, kernel, target=target).argmin() == 0


def test_the_search_leaves_its_first_range_for_narrow_peaks():
    rng = np.random.default_rng(4)
    data = np.r_[rng.normal(10, 0.1, 100), rng.normal(30, 0.1, 100)]
    assert 0.01 < np.sqrt(20 * kernels.smooth(data).bandwidth) < 0.1


def test_lognormal_rule_minimises_the_asymptotic_error(kernel, times):
    logs = np.log(times)
    law = stats.lognorm(logs.std(ddof=1), scale=np.exp(logs.mean()))
    t = np.geomspace(1e-3, 1e3, 20_001)
    f = law.pdf(t)
    slope = np.gradient(f, t)
    bend = np.gradient(slope, t)
    bias, power = {
        "gamma": (slope + t * bend / 2, -0.5),
        "inverse_gaussian": (t**3 * bend / 2, -1.5),
        "reciprocal_inverse_gaussian": (t * bend / 2, -0.5),
    }[kernel]
    h = np.geomspace(1e-3, 1, 20_001)
    variance = np.trapezoid(t**power * f, t) / (2 * times.size * np.sqrt(np.pi * h))
    best = h[np.argmin(h**2 * np.trapezoid(bias**2, t) + variance)]
    found = kernels.smooth(times, kernel, "lognormal").bandwidth
    assert found == pytest.approx(best, rel=1e-3)


@pytest.mark.parametrize("outliers", [[], [60.0]])
def test_posterior_mean(kernel, scipy_kernel, times, outliers):
    data, h = np.r_[times, times[:3], outliers], np.geomspace(1e-3, 30, 150)
    t = np.geomspace(1e-3, 2 * data.max(), 401)
    logs = []
    for one in h:
        densities = left_out(scipy_kernel(data[:, None], one, data))
        if kernel == "inverse_gaussian":
            curve = scipy_kernel(t[:, None], one, data).mean(axis=1)
            densities /= integrate.simpson(curve, x=t)
        logs.append(np.log(np.maximum(densities, 1e-300)).sum())
    found = kernels.smooth(data, kernel, "bayes").bandwidth
    assert found == pytest.approx(h @ special.softmax(logs), rel=1e-3)


def test_leave_one_out_likelihood_across_blocks():
    data = np.random.default_rng(8).lognormal(0, 2, 400)
    found = kernels.smooth(data, "gamma", "bayes").bandwidth
    h, logs = found * np.geomspace(0.5, 2, 41), []
    for one in h:
        pairs = stats.gamma.logpdf(data, data[:, None] / one + 1, scale=one)
        np.fill_diagonal(pairs, -np.inf)
        logs.append(special.logsumexp(pairs, axis=1).sum())
    assert found == pytest.approx(h @ special.softmax(logs), rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_large_sample_recovers_the_law(kernel, method):
    law = stats.gamma(3)
    estimate = kernels.smooth(law.rvs(50_000, random_state=1), kernel, method)
    t = law.ppf([0.2, 0.5, 0.8])
    # About four standard errors, with room for the bias.
    assert_allclose(estimate.density(t), law.pdf(t), rtol=0.06)
    assert_allclose(estimate.reversed_hazard(t), law.pdf(t) / law.cdf(t), rtol=0.06)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_units_and_order_do_not_matter(kernel, times, method, factor):
    base = kernels.smooth(times, kernel, method)
    moved = kernels.smooth(factor * times[::-1], kernel, method)
    power, t = -1 if kernel == "inverse_gaussian" else 1, np.array([1, 3])
    assert moved.bandwidth / factor**power == pytest.approx(base.bandwidth, rel=1e-6)
    assert_allclose(moved.cdf(factor * t), base.cdf(t), rtol=1e-6)
    rates = factor * moved.reversed_hazard(factor * t)
    assert_allclose(rates, base.reversed_hazard(t), rtol=1e-6)


@pytest.mark.parametrize("method", ["ucv", "ucv_reversed_hazard", "bayes"])
def test_ties_send_the_search_to_its_edge(kernel, method):
    with pytest.warns(UserWarning, match="lower edge.*Ties") as caught:
        kernels.smooth(np.repeat([1, 2, 3, 5, 8], 12), kernel, method)
    assert caught[0].filename == __file__


def test_two_times_leave_the_posterior_without_an_upper_end():
    with pytest.warns(UserWarning, match="upper edge"):
        kernels.smooth([1, 3], "inverse_gaussian", "bayes")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("data", [[7], [7, 7, 7]])
def test_constant_data_cannot_choose_a_bandwidth(data, method):
    with pytest.raises(sl.NoEstimateError, match="every time equals 7"):
        kernels.smooth(data, bandwidth=method)


def test_a_window_needs_data(times):
    with pytest.raises(sl.NoEstimateError, match="holds no time"):
        kernels.smooth(times, window=(100, 200))
    with pytest.raises(sl.NoEstimateError, match="no default window"):
        kernels.smooth([1] + [2] * 30 + [3], bandwidth="ucv_reversed_hazard")


def test_reversed_hazard_score_when_one_time_outweighs_the_rest():
    data, h, kernel = np.array([0.01, 0.02, 0.3]), 1.0, "reciprocal_inverse_gaussian"
    t = np.linspace(0.1, 0.4, 301)
    bumps = stats.norm(data + h, np.sqrt(h * data))
    tops, bottoms = bumps.pdf(t[:, None]), bumps.cdf(t[:, None]) - bumps.cdf(0)
    square = integrate.simpson((tops.sum(axis=1) / bottoms.sum(axis=1)) ** 2, x=t)
    expected = square - 2 / 3 * tops[200, :2].sum() / bottoms[200, :2].sum()
    found = kernels.cross_validation(
        data, h, kernel, target="reversed_hazard", window=(0.1, 0.4)
    )
    assert found.item() == pytest.approx(expected, rel=1e-5)
