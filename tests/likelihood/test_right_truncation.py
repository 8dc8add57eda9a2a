import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import survlib as sl
from survlib import bayes, exponential2, kernels, laplace

SIX = sl.Lifetimes([2, 3, 4, 5, 6, 8], right_truncation=[5, 9, 12, 7, 15, 14])


def test_the_weibull_has_its_reference_values():
    """The references were computed apart from this library."""
    fit = sl.fit(SIX, "weibull")
    found = [*fit.params.values(), fit.loglik]
    assert_allclose(found, [2.620878, 5.772028, -11.567409], atol=1e-6)


@pytest.mark.parametrize("model", sl.MODELS)
@pytest.mark.parametrize("latest_entry", [0, 6])
def test_the_fit_is_the_maximum_of_scipys_likelihood(model, latest_entry):
    rng = np.random.default_rng(3)
    t, entry = 2 + 8 * rng.weibull(2.5, 200), latest_entry * rng.random(200)
    limit = rng.uniform(8, 60, 200)
    t, entry, limit = (x[(entry < t) & (t < limit)] for x in (t, entry, limit))
    fit = sl.fit(sl.Lifetimes(t, entry=entry, right_truncation=limit), model)

    def loglik(values):
        law = sl.Distribution(
            model, **dict(zip(fit.params, values, strict=True))
        ).to_scipy()
        seen = law.cdf(limit) - law.cdf(entry) * (entry > 0)
        return np.sum(law.logpdf(t) - np.log(seen))

    found = np.array(list(fit.params.values()))
    assert fit.loglik == pytest.approx(loglik(found), rel=1e-10)
    assert (
        fit.loglik
        >= loglik(optimize.fmin(lambda p: -loglik(p), 0.97 * found, disp=False)) - 1e-9
    )


@pytest.mark.parametrize(("mean", "exists"), [(4.9, True), (5, False), (5.1, False)])
def test_an_exponential_needs_a_mean_below_half_the_limit(mean, exists):
    sample = sl.Lifetimes(np.add(mean, [-3, -1, 1, 3]), right_truncation=[10] * 4)
    if exists:
        scale = sl.fit(sample, "exponential").params["scale"]
        assert scale - 10 / np.expm1(10 / scale) == pytest.approx(mean, rel=1e-9)
    else:
        with pytest.raises(sl.NoEstimateError, match="scale grows"):
            sl.fit(sample, "exponential")


@pytest.mark.parametrize("model", ["weibull", "gamma", "lognormal", "log_logistic"])
def test_failures_that_crowd_the_limit_give_no_estimate(model):
    sample = sl.Lifetimes([1, 6, 8.5, 9, 9.5, 9.8, 9.9], right_truncation=10)
    with pytest.raises(sl.NoEstimateError, match=r"keeps rising.*right-truncated"):
        sl.fit(sample, model)


@pytest.mark.parametrize(
    "method",
    [
        sl.kaplan_meier,
        exponential2.estimate,
        laplace.blue,
        kernels.smooth,
        bayes.rayleigh_posterior,
    ],
)
def test_no_other_method_overlooks_it(method):
    with pytest.raises(sl.DataError, match="right-truncated"):
        method(SIX)


@pytest.mark.parametrize(
    ("event", "limits", "message"),
    [
        ([1, 0], [5, 5], "has not failed"),
        ([1, 1], [5, 2], "must fail by"),
        ([1, 1], [5], "length 1"),
    ],
)
def test_impossible_limits_are_refused(event, limits, message):
    with pytest.raises(sl.DataError, match=message):
        sl.Lifetimes([2, 3], event, right_truncation=limits)


def test_a_peak_beside_the_power_law_plateau_is_found():
    t = np.array(
        [75.4, 27.8, 191.6, 68.7, 69.5, 493.9, 117.2, 6.8, 29.6, 16.7, 0.8, 23.1]
    )
    limit = np.array([139, 82, 286, 214, 579, 544, 415, 13.2, 34.8, 33.1, 10.6, 75.2])
    fit = sl.fit(sl.Lifetimes(t, right_truncation=limit), "weibull")
    power = t.size / np.log(limit / t).sum()
    plateau = np.log(power / t * (t / limit) ** power).sum()
    law = fit.to_scipy()
    assert np.sum(law.logpdf(t) - law.logcdf(limit)) > plateau + 0.05


def test_a_level_stretch_far_out_is_no_peak():
    gompertz = sl.CustomFamily(
        "gompertz",
        {"a": "rate", "b": "rate"},
        log_density=lambda t, a, b: np.log(a) + b * t - a / b * np.expm1(b * t),
        log_survival=lambda t, a, b: -a / b * np.expm1(b * t),
    )
    # A law squeezed onto time 300 makes every row certain, and no other does.
    sample = sl.Lifetimes.from_intervals(
        [0, 0, 0, 266.511, 0],
        [485.015, 400.21, 308.755, np.inf, 658.169],
        right_truncation=[541.472, 498.071, 345.208, np.inf, 1012.83],
    )
    with pytest.raises(sl.NoEstimateError, match="b grows"):
        sl.fit(sample, gompertz)


def test_a_peak_in_the_threshold_must_beat_the_limit_of_a_large_scale():
    failed_by, limit = [13, 8, 8, 11, 16], [103, 47, 27, 83, 91]
    working, never = [8, 5, 9, 5, 8], [np.inf] * 5
    sample = sl.Lifetimes.from_intervals(
        [0] * 5 + working, failed_by + never, right_truncation=limit + never
    )
    # The peak is at -3.9. SciPy finds more at a tiny shape and a vast scale.
    law = stats.weibull_min(0.01, scale=1e300)
    assert sum(law.logcdf(failed_by) - law.logcdf(limit) + law.logsf(working)) > -0.2
    with pytest.raises(sl.NoEstimateError, match="scale grows"):
        sl.fit(sample, "shifted_weibull")


def test_a_laplace_scale_is_followed_to_its_limit():
    sample = sl.Lifetimes.from_intervals(
        [200, 400, 373],
        [200, np.inf, 428],
        count=[1, 5, 1],
        entry=[78, 103, 278],
        right_truncation=[226, np.inf, 503],
    )
    fixed = {"location": np.log(400)}
    low, peak, dip, far = (
        sl.evaluate(sample, "log_laplace", fixed | {"scale": scale}).loglik
        for scale in (0.04, 0.08, 0.3, 1000)
    )
    assert max(low, dip) < peak < far
    with pytest.raises(sl.NoEstimateError, match="scale grows"):
        sl.fit(sample, "log_laplace", fixed)


@pytest.mark.parametrize("shape", [1e-10, 1e-13, 1e-16])
def test_a_vanishing_shape_leaves_a_law_that_is_uniform_in_log_time(shape):
    sample = sl.Lifetimes.from_intervals([2], [8], entry=[1], right_truncation=[32])
    at = sl.evaluate(sample, "weibull", {"shape": shape, "scale": 5})
    assert at.loglik == pytest.approx(np.log(2 / 5), abs=1e-8)
