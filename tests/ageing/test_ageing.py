import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survlib as sl
from survlib import ageing

WEAR = {"PF2", "IFR", "IFRA", "NBU", "DMRL", "NBUE"}
IMPROVEMENT = {"DFR", "DFRA", "NWU", "IMRL", "NWUE"}


def held(model, **params):
    found = ageing.classes(sl.Distribution(model, **params))
    return set(found.index[found])


@pytest.mark.parametrize("model", ["weibull", "gamma"])
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (0.2, IMPROVEMENT),
        (0.99, IMPROVEMENT),
        (1, WEAR | IMPROVEMENT),
        (1.01, WEAR),
        (40, WEAR),
    ],
)
def test_classes_of_the_textbook_families(model, scale, shape, expected):
    assert held(model, shape=shape, scale=scale) == expected


def test_a_lognormal_is_in_no_class():
    assert held("lognormal", mu=0, sigma=1) == set()


def test_a_bathtub_is_in_no_class():
    # With f(0) infinite, the mean residual life starts by rising.
    assert held("exponentiated_weibull", shape=4, exponent=0.15, scale=1) == set()


@pytest.mark.parametrize("shape", [0.3, 0.8, 1, 1.3, 5])
@pytest.mark.parametrize("product", [0.3, 0.8, 1, 1.3, 5])
def test_shapes_of_the_exponentiated_weibull(shape, product):
    law = sl.Distribution(
        "exponentiated_weibull", shape=shape, exponent=product / shape, scale=7
    )
    early, late = np.sign(product - 1), np.sign(shape - 1)
    expected = {(-1, 1): "bathtub", (1, -1): "hump", (0, 0): "constant"}.get(
        (early, late), "rising" if early + late > 0 else "falling"
    )
    assert ageing.hazard_shape(law) == expected


def test_unsuitable_laws_are_refused():
    with pytest.raises(sl.DataError, match="expected a Distribution"):
        ageing.hazard_shape(stats.expon())
    with pytest.raises(sl.NoEstimateError, match="so heavy"):
        held("lognormal", mu=0, sigma=8)


def left_censored(life, inspected):
    hidden = life < inspected
    return sl.Lifetimes.from_intervals(
        np.where(hidden, 0, life), np.where(hidden, inspected, life)
    )


def test_a_small_case_with_a_tie():
    # Censored at 2 and at 3, with failures at 1, 3, 3 and 5.
    sample = sl.Lifetimes.from_intervals(
        [3, 0, 1, 5, 0], [3, 2, 1, 5, 3], [2, 1, 1, 1, 1]
    )
    table = ageing.reversed_kaplan_meier(sample)
    assert table["time"].tolist() == [1, 3, 5]
    assert table["failed_by"].tolist() == [1, 5, 6]
    assert_allclose(table["reversed_hazard"], [1, 2 / 5, 1 / 6])
    assert_allclose(table["cdf"], [1 / 2, 5 / 6, 1])


def test_a_complete_sample_gives_the_empirical_cdf_and_binomial_errors():
    table = ageing.reversed_kaplan_meier(sl.Lifetimes([4, 0, 9, 2, 7]))
    p = np.arange(1, 6) / 5
    assert_allclose(table["cdf"], p)
    assert_allclose(table["se"], np.sqrt(p * (1 - p) / 5))


def test_the_estimate_is_self_consistent():
    rng = np.random.default_rng(1)
    life, inspected = rng.weibull(2, 60), rng.uniform(0.3, 1.2, 60)
    table = ageing.reversed_kaplan_meier(left_censored(life, inspected))
    hidden = life < inspected
    at_limit = table["cdf"].to_numpy()[
        np.searchsorted(table["time"], inspected[hidden]) - 1
    ]
    for t, cdf in zip(table["time"], table["cdf"], strict=True):
        shares = np.where(inspected[hidden] <= t, 1, cdf / at_limit)
        assert cdf == pytest.approx((np.sum(life[~hidden] <= t) + shares.sum()) / 60)


def test_the_band_covers():
    rng, hits = np.random.default_rng(2), []
    for _ in range(300):
        sample = left_censored(rng.weibull(2, 100), rng.uniform(0, 1.2, 100))
        table = ageing.reversed_kaplan_meier(sample)
        row = table[table["time"] <= 0.9].iloc[-1]
        hits.append(row["lower"] <= -np.expm1(-0.81) <= row["upper"])
    assert np.mean(hits) == pytest.approx(0.95, abs=4 * np.sqrt(0.95 * 0.05 / 300))


@pytest.mark.parametrize(
    ("sample", "error", "message"),
    [
        (sl.Lifetimes([1, 2], event=[1, 0]), sl.DataError, "position 1: only exact"),
        (sl.Lifetimes.from_intervals([1, 2], [1, 3]), sl.DataError, "only exact"),
        (sl.Lifetimes([2, 3], entry=[0, 1]), sl.DataError, "late entry"),
        (sl.Lifetimes.from_intervals([0, 0], [1, 3]), sl.NoEstimateError, "every unit"),
        ([1, 2], sl.DataError, "expected Lifetimes"),
    ],
)
def test_unsuitable_samples_are_refused(sample, error, message):
    with pytest.raises(error, match=message):
        ageing.reversed_kaplan_meier(sample)


def test_a_failure_free_period_counts_as_wear():
    assert held("exponential2", location=5, scale=2) == WEAR
    law = sl.Distribution("shifted_weibull", shape=0.5, scale=1, location=3)
    assert ageing.hazard_shape(law) == "hump"


def test_a_law_on_the_whole_line_has_no_ages():
    with pytest.raises(sl.DataError, match="negative times"):
        held("laplace", location=5, scale=2)
