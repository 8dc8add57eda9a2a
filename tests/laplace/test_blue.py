import numpy as np
import pytest
from scipy import stats

import survlib as sl
from survlib import laplace

LOG_TIMES = np.array(
    [-1.6608, -0.2485, -0.0409, 0.2700, 1.0224, 1.5789, 1.8718, 1.9947]
)
REMOVALS = [0, 0, 3, 0, 3, 0, 0, 5]


@pytest.fixture(scope="module")
def fluid():
    return laplace.blue(sl.ProgressiveSample(LOG_TIMES, REMOVALS))


def limits(table):
    return table[["lower", "upper"]].to_numpy()


def test_the_insulating_fluid_estimates(fluid):
    assert fluid.params == pytest.approx({"location": 1.9862755, "scale": 1.3241786})
    assert fluid.se == pytest.approx(
        {"location": 0.426505, "scale": 0.462117}, abs=5e-7
    )
    np.testing.assert_allclose(np.diag(fluid.cov), np.square([*fluid.se.values()]))
    assert repr(fluid).startswith("Laplace BLUEs from 19 units, 8 failed")


@pytest.mark.parametrize(
    ("parameter", "method", "expected", "error"),
    [
        ("location", "exact", (1.18259, 3.18575), 1e-5),
        ("location", "plug-in", (1.13352, 2.85660), 1e-5),
        ("location", "normal", (1.1503, 2.8222), 1e-4),
        ("scale", "exact", (0.74155, 3.07235), 1e-5),
        ("scale", "plug-in", (0.74155, 3.07235), 1e-5),
        ("scale", "normal", (0.4184, 2.2299), 1e-4),
    ],
)
def test_the_insulating_fluid_intervals(fluid, parameter, method, expected, error):
    found = fluid.interval(parameter, method=method)
    assert (found.lower, found.upper) == pytest.approx(expected, abs=error)
    row = fluid.summary(method=method).loc[parameter]
    assert (row.estimate, row.lower) == (found.estimate, found.lower)


def test_the_insulating_fluid_quantiles(fluid):
    # From twenty million simulated samples.
    expected = [[-2.79, 0.92], [2.87, 7.58]]
    np.testing.assert_allclose(limits(fluid.quantile([0.1, 0.9])), expected, atol=0.01)


@pytest.mark.parametrize("removals", [[0, 0], [0, 6], [5, 0, 0], REMOVALS, [3] * 50])
def test_each_exact_limit_misses_with_its_stated_chance(removals):
    tests, scheme = 50_000, laplace.Scheme(removals)
    drawn = sl.draw_progressive(stats.laplace(), removals, tests, rng=5)
    location, scale = (drawn @ scheme.weights.to_numpy()).T[:, :, None]
    # A sample at the means has the estimates 0 and 1, so its limits are the factors.
    unit = laplace.blue(sl.ProgressiveSample(scheme.means, removals))
    for_location, for_scale = limits(unit.summary(0.9))
    (for_quantile,) = limits(unit.quantile(0.1, 0.9))
    above = [
        location + scale * for_location > 0,
        scale * for_scale > 1,
        location + scale * for_quantile > stats.laplace.ppf(0.1),
    ]
    errors = np.mean(above, axis=1) - [0.05, 0.95]
    assert np.abs(errors).max() < 4 * np.sqrt(0.05 * 0.95 / tests)


@pytest.mark.parametrize("method", ["plug-in", "normal"])
def test_approximate_quantile_limits_approach_the_exact_ones(method):
    fit = laplace.blue(sl.draw_progressive(stats.laplace(), [0] * 400, rng=6))
    exact = limits(fit.quantile(0.1))
    gaps = limits(fit.quantile(0.1, method=method)) - exact
    assert np.abs(gaps).max() < 0.06 * np.ptp(exact)


def test_the_bands_for_survival_and_quantiles_are_one_band(fluid):
    p = np.array([0.01, 0.3, 0.5, 0.9])
    for column, times in fluid.quantile(p, 0.9).items():
        np.testing.assert_allclose(fluid.survival(times, 0.9)[column], 1 - p, atol=1e-8)


def test_the_cumulative_hazard_holds_in_both_tails(fluid):
    t = np.array([-100.0, 0, 5, 500])
    hazard = fluid.cumulative_hazard(t)
    expected = -np.log1p(-stats.laplace(*fluid.params.values()).cdf(t[:3]))
    np.testing.assert_allclose(hazard["estimate"].iloc[:3], expected)
    assert np.all(np.diff(hazard[["lower", "estimate", "upper"]]) > 0)
    assert np.isfinite(hazard).all(axis=None)


@pytest.mark.parametrize(
    ("shift", "unit"), [(0, 1e-200), (0, 1e200), (1e8, 1), (-5, 60)]
)
def test_results_follow_the_origin_and_the_unit(fluid, shift, unit):
    moved = laplace.blue(sl.ProgressiveSample(shift + unit * LOG_TIMES, REMOVALS))
    found = (limits(moved.summary()) - [[shift], [0]]) / unit
    np.testing.assert_allclose(found, limits(fluid.summary()), rtol=1e-7)
    np.testing.assert_allclose(
        moved.survival(shift + unit), fluid.survival(1), rtol=1e-7
    )


def test_two_failures_reach_the_most_extreme_level():
    fit = laplace.blue(sl.ProgressiveSample([0, 1], [0, 0]))
    # For two units, (midpoint - location) / range exceeds a large x with chance 1/(8x).
    assert fit.interval("location", 1 - 1e-7).upper == pytest.approx(2.5e6, rel=1e-4)


@pytest.mark.parametrize(
    ("time", "message"), [([3], "at least two"), ([7, 7, 7], "no spread")]
)
def test_samples_without_an_estimate(time, message):
    with pytest.raises(sl.NoEstimateError, match=message):
        laplace.blue(sl.ProgressiveSample(time, [2] * len(time)))


@pytest.mark.parametrize(
    ("sample", "cause"),
    [
        ([1, 2, 3], "expected Lifetimes"),
        (sl.Lifetimes([1, 2, 3], [1, 0, 1]), "type-II"),
        (sl.Lifetimes.from_intervals([0, 1, 2], [1, 1, 2]), "left-censored"),
    ],
)
def test_other_kinds_of_sample_are_refused(sample, cause):
    with pytest.raises(sl.DataError, match=cause):
        laplace.blue(sample)


def test_lifetimes_censored_at_failures_are_a_progressive_sample():
    rows = sl.Lifetimes([4, 1, 2, 1, 4], [1, 1, 1, 0, 0], count=[1, 1, 1, 2, 1])
    scheme = sl.ProgressiveSample([1, 2, 4], [2, 0, 1])
    assert laplace.blue(rows).params == laplace.blue(scheme).params


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: fit.interval("shape"), "unknown parameter"),
        (lambda fit: fit.interval("scale", method="wald"), "unknown method"),
        (lambda fit: fit.quantile(0.5, method="wald"), "unknown method"),
        (lambda fit: fit.interval("scale", 95), "between 0 and 1"),
        (lambda fit: fit.survival(1, 1 - 1e-12), "in each tail"),
        (lambda fit: fit.quantile([0.5, 1]), "infinite"),
        (lambda fit: fit.survival(np.inf), "finite"),
    ],
)
def test_bad_arguments_are_refused(fluid, call, message):
    with pytest.raises(sl.DataError, match=message):
        call(fluid)
