"""Each closed form, against the search and the lattice that it stands in for."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survlib as sl
from survlib._inference import _fit
from survlib._likelihood._closed_form import closed_form
from survlib._models._registry import family_of

WHEN_COMPLETE = [
    ("gamma", {}),
    ("gamma", {"shape": 3}),
    ("gamma", {"scale": 900}),
    ("lognormal", {}),
    ("lognormal", {"mu": 4}),
    ("lognormal", {"sigma": 0.3}),
]
WHEN_CENSORED_TOO = [
    ("exponential", {}),
    ("rayleigh", {}),
    ("weibull", {}),
    ("weibull", {"shape": 0.7}),
    ("exponential2", {}),
    ("exponential2", {"scale": 60}),
    ("exponential2", {"location": 11}),
]
WITH_NO_COUNTS = [
    ("laplace", {}),
    ("laplace", {"scale": 30}),
    ("laplace", {"location": 70}),
    ("log_laplace", {}),
    ("log_laplace", {"scale": 0.4}),
    ("log_laplace", {"location": 4}),
]
CASES = [
    *(("plain", *case) for case in WITH_NO_COUNTS + WHEN_COMPLETE + WHEN_CENSORED_TOO),
    *(("counts", *case) for case in WHEN_COMPLETE + WHEN_CENSORED_TOO),
    *((kind, *case) for kind in ("censored", "late") for case in WHEN_CENSORED_TOO),
]


def sample_of(kind, n):
    rng = np.random.default_rng(n)
    life, end = 20 + 100 * rng.weibull(1.5, n), rng.uniform(5, 400, n)
    if kind in ("plain", "counts"):
        return sl.Lifetimes(
            life, count=rng.integers(1, 5, n) if kind == "counts" else None
        )
    time = np.minimum(life, end)
    entry = time * rng.random(n) * (np.arange(n) % 3 == 0) * (kind == "late")
    return sl.Lifetimes(time, life <= end, entry=entry)


def results(fit):
    return list(fit.params.values()), fit.loglik, fit.cov.to_numpy()


@pytest.mark.parametrize("n", [9, 40])
@pytest.mark.parametrize(("kind", "model", "fixed"), CASES)
def test_it_agrees_with_the_search(kind, model, fixed, n, monkeypatch):
    sample, family = sample_of(kind, n), family_of(model)
    assert closed_form(sample, family, fixed) is not None
    params, loglik, cov = results(sl.fit(sample, model, fixed))
    monkeypatch.setattr(_fit, "closed_form", lambda *_: None)
    searched = results(sl.fit(sample, model, fixed))
    assert_allclose(params, searched[0], rtol=1e-7)
    assert loglik == pytest.approx(searched[1], abs=1e-9)
    # The lattice that serves a likelihood with corners is good to about 1 in 1,000.
    tolerance = 5e-3 if family.has_corners and "location" not in fixed else 1e-6
    sd = np.sqrt(np.diag(cov))
    assert (np.abs(cov - searched[2]) <= tolerance * np.outer(sd, sd)).all()


@pytest.mark.parametrize(
    ("model", "law", "options"),
    [
        ("gamma", stats.gamma, {"floc": 0}),
        ("lognormal", stats.lognorm, {"floc": 0}),
        ("rayleigh", stats.rayleigh, {"floc": 0}),
        ("exponential2", stats.expon, {}),
        ("laplace", stats.laplace, {}),
        ("log_laplace", stats.loglaplace, {"floc": 0}),
    ],
)
def test_it_agrees_with_scipy(model, law, options):
    sample = sample_of("plain", 41)
    theirs, fit = law(*law.fit(sample.time, **options)), sl.fit(sample, model)
    assert_allclose(fit.distribution.quantile([0.1, 0.9]), theirs.ppf([0.1, 0.9]), 1e-9)
    assert fit.loglik == pytest.approx(theirs.logpdf(sample.time).sum(), abs=1e-9)


@pytest.mark.parametrize("unit", [1e-170, 1e170])
@pytest.mark.parametrize("model", ["exponential", "rayleigh", "weibull", "gamma"])
def test_a_variance_beyond_the_range_of_floats_spoils_no_error(model, unit):
    sample = sample_of("plain", 9)
    usual, far = sl.fit(sample, model), sl.fit(sl.Lifetimes(unit * sample.time), model)
    assert far.se["scale"] / unit == pytest.approx(usual.se["scale"], rel=1e-6)


@pytest.mark.parametrize(
    "times",
    [np.repeat([1.0, 2, 3], [500, 2000, 500]), np.r_[1:2:25000j, 900:901:25000j]],
)
def test_ties_or_a_gap_at_the_median_leave_the_errors_to_the_lattice(times):
    assert closed_form(sl.Lifetimes(times), family_of("laplace"), {})[2] is None


@pytest.mark.parametrize("unit", [1e-170, 1e170])
@pytest.mark.parametrize("model", ["gamma", "exponential2", "laplace"])
def test_a_fixed_scale_may_have_a_square_beyond_the_range_of_floats(model, unit):
    sample = sample_of("plain", 9)
    usual = sl.fit(sample, model, {"scale": 50})
    far = sl.fit(sl.Lifetimes(unit * sample.time), model, {"scale": 50 * unit})
    errors = [se / (unit if name == "location" else 1) for name, se in far.se.items()]
    assert_allclose(errors, list(usual.se.values()), rtol=5e-3)
