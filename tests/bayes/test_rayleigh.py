"""Rayleigh estimates, against the definition of each loss."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survlib as sl
from survlib import bayes
from survlib.decisions import Linex

TIMES, REMOVALS = np.array([0.6, 1.1, 1.3, 2.0, 2.4]), np.array([2, 0, 1, 0, 3])
SAMPLE = sl.ProgressiveSample(TIMES, REMOVALS)
POST = bayes.rayleigh_posterior(SAMPLE, bayes.GammaPrior(1.5, 2))
QUANTITIES = {
    "scale": lambda sigma: sigma,
    "survival": lambda sigma: mp.exp(-(1.5**2) / (2 * sigma**2)),
    "hazard": lambda sigma: 1.5 / sigma**2,
}
# Each error Δ, and its slope in the estimate d.
ERRORS = {
    "difference": lambda d, x: (d - x, 1),
    "squared_ratio": lambda d, x: ((d / x) ** 2 - 1, 2 * d / x**2),
    "inverse_ratio": lambda d, x: (x / d - 1, -x / d**2),
}
INFINITE = {
    ("scale", "difference", -1),
    ("scale", "inverse_ratio", 1),
    ("survival", "squared_ratio", 1),
    ("hazard", "squared_ratio", 1),
}


def estimate(name, loss, post=POST, t=1.5):
    if name == "scale":
        return post.scale(loss).estimate
    return getattr(post, name)(t, loss)["estimate"].item()


def integrate(f):
    """Over likelihood times prior, written in σ."""
    squares = float((REMOVALS + 1) @ TIMES**2) + 4

    def integrand(s):
        return f(s) * (s / 2) ** -14 * mp.exp(-squares / (2 * s**2))

    return mp.quad(integrand, [0.2, 1, 2, 4, mp.inf])


@pytest.mark.parametrize("name", QUANTITIES)
def test_quadratic_loss_gives_the_mean(name):
    mean = integrate(QUANTITIES[name]) / integrate(lambda s: 1)
    assert estimate(name, "quadratic") == pytest.approx(float(mean), rel=1e-9)


@pytest.mark.parametrize("a", [-1, 1])
@pytest.mark.parametrize("form", ERRORS)
@pytest.mark.parametrize("name", QUANTITIES)
def test_linex_minimises_the_expected_loss(name, form, a):
    if (name, form, a) in INFINITE:
        with pytest.raises(sl.NoEstimateError, match="infinite"):
            estimate(name, Linex(a, form))
        return

    def slope(d):
        def at(sigma):
            error, change = ERRORS[form](d, QUANTITIES[name](sigma))
            return a * mp.expm1(a * error) * change

        return integrate(at)

    best = estimate(name, Linex(a, form))
    assert slope(best * (1 - 1e-9)) < 0 < slope(best * (1 + 1e-9))


@pytest.mark.parametrize("name", QUANTITIES)
def test_a_faint_asymmetry_gives_the_mean(name):
    assert estimate(name, Linex(1e-12)) == pytest.approx(estimate(name, "quadratic"))


def test_steep_losses_stay_in_order():
    asymmetries = [-1e4, -100, -1, 1, 100, 1e4]
    for form, sign in (("difference", -1), ("inverse_ratio", 1)):
        found = [estimate("survival", Linex(a / 30, form)) for a in asymmetries]
        assert np.all(sign * np.diff(found) > 0)
        assert 0 < min(found) < max(found) < 1


def test_the_mle_is_that_of_the_general_fitter():
    late = sl.Lifetimes([2, 3, 5], [1, 0, 1], entry=[1, 0, 2])
    for sample in (SAMPLE, late):
        fitted = sl.fit(sample, "rayleigh").params["scale"]
        assert bayes.rayleigh_posterior(sample).mle == pytest.approx(fitted)


def test_jeffreys_intervals_cover_under_progressive_censoring():
    law = sl.Distribution("rayleigh", scale=2)
    found = [
        bayes.rayleigh_posterior(sl.ProgressiveSample(t, REMOVALS)).scale(level=0.8)
        for t in sl.draw_progressive(law, REMOVALS, 1500, rng=1)
    ]
    hits = [each.lower < 2 < each.upper for each in found]
    assert abs(np.mean(hits) - 0.8) < 4 * stats.sem(hits)


def test_curves_carry_the_interval_of_the_scale():
    scale, t = POST.scale("absolute"), np.array([0, 1, 3])
    points = np.array([scale.estimate, scale.lower, scale.upper])
    assert_allclose(
        POST.survival(t, "absolute"), stats.rayleigh.sf(t[:, None] / points)
    )
    assert_allclose(POST.hazard(t, "absolute"), t[:, None] / points[[0, 2, 1]] ** 2)
    assert estimate("survival", Linex(1), t=0) == 1
    assert estimate("hazard", Linex(1, "inverse_ratio"), t=0) == 0


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(unit):
    sample = sl.ProgressiveSample(unit * TIMES, REMOVALS)
    post = bayes.rayleigh_posterior(sample, bayes.GammaPrior(1.5, 2 * unit**2))
    for name, power in {"scale": 1, "survival": 0, "hazard": -1}.items():
        for form in ("squared_ratio", "inverse_ratio"):
            found = estimate(name, Linex(-2, form), post, 1.5 * unit) / unit**power
            assert found == pytest.approx(estimate(name, Linex(-2, form)), rel=1e-9)


def test_what_does_not_exist_is_refused():
    none_failed = sl.Lifetimes([2], [0])
    weak = bayes.rayleigh_posterior(none_failed, bayes.GammaPrior(0.5, 1))
    for call, message in [
        (lambda: bayes.rayleigh_posterior(none_failed), "improper"),
        (lambda: weak.mle, "no maximum"),
        (weak.scale, "mean of the scale"),
        (lambda: weak.hazard(1, Linex(-1, "squared_ratio")), "must exceed 2"),
        (lambda: POST.hazard(1, Linex(-100)), "a must exceed"),
        (lambda: POST.survival(50, Linex(-1, "squared_ratio")), "too far"),
    ]:
        with pytest.raises(sl.NoEstimateError, match=message):
            call()
    assert "median" in repr(weak)


def test_bad_input_is_named():
    grouped = sl.Lifetimes.from_intervals([0], [1])
    for call, message in [
        (lambda: Linex(0), "a is 0"),
        (lambda: Linex(1, "ratio"), "unknown form"),
        (lambda: POST.scale("linex"), "unknown loss"),
        (lambda: POST.survival(-1), "negative"),
        (lambda: POST.survival(1, Linex(-1e9)), "too steep"),
        (lambda: bayes.rayleigh_posterior(grouped), "interval-censored"),
        (lambda: bayes.pitman_closeness([1, 2], [1], 1), "length"),
    ]:
        with pytest.raises(sl.DataError, match=message):
            call()


def test_pitman_closeness():
    x = np.random.default_rng(3).normal(size=20_000)
    found = bayes.pitman_closeness(x, x + 1, truth=0, level=0.999)
    assert found.lower < stats.norm.cdf(0.5) < found.upper
    exact = stats.binomtest(int((x > -0.5).sum()), x.size).proportion_ci(0.999)
    assert_allclose([found.lower, found.upper], exact)
    assert bayes.pitman_closeness(x, x / 3 * 3, truth=0).estimate == 0.5
    assert bayes.pitman_closeness([1], [2], truth=1).upper == 1
