"""A long sample is searched on a few rows. That must not change the answer."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import survlib as sl
from survlib._inference import _fit
from survlib._likelihood import _location_search, _maximum


def long_sample(kind):
    rng = np.random.default_rng(5)
    life, end = 20 + 100 * rng.weibull(2.5, 1500), rng.uniform(0, 300, 1500)
    if kind == "intervals":
        return sl.Lifetimes.from_intervals(
            life * rng.uniform(0.6, 1, 1500), life + end / 9
        )
    time, count = np.minimum(life, end), rng.integers(1, 9, 1500)
    entry = time * rng.random(1500) * (rng.random(1500) < 0.5)
    return sl.Lifetimes(time, life <= end, *([count, entry] if kind == "late" else []))


@pytest.mark.parametrize("kind", ["censored", "late", "intervals"])
@pytest.mark.parametrize("model", sl.MODELS)
def test_thinning_changes_no_estimate(model, kind, monkeypatch):
    quick = sl.fit(long_sample(kind), model)
    for search in (_maximum, _location_search):
        monkeypatch.setattr(search, "thinned", lambda likelihood, *_: likelihood)
    monkeypatch.setattr(_fit, "closed_form", lambda *_: None)
    whole = sl.fit(long_sample(kind), model)
    assert quick.loglik == pytest.approx(whole.loglik, abs=1e-7)
    assert_allclose(list(quick.params.values()), list(whole.params.values()), 1e-5)
