"""Every way of giving the same data agrees, and bad input names its cause."""

import numpy as np
import pytest

import survlib as sl
from survlib import exponential2 as e2

INF = np.inf
PLAIN = sl.Lifetimes([1, 2, 4])
CENSORED = sl.ProgressiveSample([1, 2, 4], [0, 0, 2])
LATE = e2.GeneralizedSample([1, 2, 4], 9, missing=2)


def test_right_censored_rows_become_removals():
    rows = sl.Lifetimes([4, 2, 2, 1, 4, 7], [1, 1, 0, 1, 0, 0], [1, 2, 3, 1, 2, 0])
    sample = e2.GeneralizedSample.from_sample(rows)
    assert sample.time.tolist() == [1, 2, 2, 4]
    assert sample.at_risk.tolist() == [9, 8, 7, 3]


def test_left_censored_rows_become_missing_failures():
    rows = sl.Lifetimes.from_intervals(
        [0, 1, 2, 4, 4], [1, 1, 2, 4, INF], [2, 1, 1, 1, 4]
    )
    assert e2.mean_interval(rows) == e2.mean_interval(LATE)
    assert e2.predict(rows, 9) == e2.predict(LATE, 9)
    assert e2.reconstruct(rows, 1) == e2.reconstruct(LATE, 1)


def test_a_huge_fleet_is_not_listed():
    fleet = sl.ProgressiveSample([1, 2, 4], [0, 0, 10**11])
    assert e2.predict(fleet, 4).estimate == pytest.approx(5.5)
    assert e2.mean_interval(fleet).lower == pytest.approx(
        e2.scale_interval(fleet).lower
    )


def test_results_are_immutable_and_print():
    with pytest.raises(ValueError, match="read-only"):
        LATE.time[0] = 0
    assert "maximum likelihood" in repr(e2.estimate(PLAIN))
    assert "variance" in e2.order_moments(3)._repr_html_()
    assert "3 failures" in repr(e2.mean_pivot(3))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: e2.GeneralizedSample([2, 1], 5), "must be in order"),
        (lambda: e2.GeneralizedSample([1, 2, 3], [3, 2]), "covers 2 failures"),
        (lambda: e2.GeneralizedSample([1, 2], 3, missing=2), "2 missing"),
        (lambda: e2.GeneralizedSample([1, 2], [1, 0]), "must be positive"),
        (lambda: e2.GeneralizedSample([1, np.nan], 2), "missing"),
        (lambda: e2.GeneralizedSample([], 2), "empty"),
        (lambda: e2.estimate([1, 2, 3]), "wrap the times"),
        (lambda: e2.estimate(PLAIN, "best"), "unknown method"),
        (lambda: e2.estimate(CENSORED, "mps"), "complete sample"),
        (lambda: e2.estimate(LATE, "quantile"), "complete sample"),
        (lambda: e2.estimate(sl.Lifetimes(range(5001)), "quantile"), "at most 5000"),
        (lambda: e2.estimate(sl.Lifetimes([1, 2, 3], [1, 1, 0])), "type-II"),
        (lambda: e2.estimate(sl.Lifetimes([2, 3], entry=[0, 1])), "entered late"),
        (
            lambda: e2.estimate(sl.Lifetimes.from_intervals([1, 2, 3], [1, 2, 4])),
            "unknown time",
        ),
        (lambda: e2.estimate_many([1, 2, 3]), "one sample to a row"),
        (lambda: e2.estimate_many([[1, 2], [3]]), "same length"),
        (lambda: e2.estimate_many([[1, 2], [4, 3]], at_risk=5), "row 1"),
        (lambda: e2.estimate_many([[1, 2, 3]], at_risk=[3, 2]), "covers 2"),
        (lambda: e2.mean_interval(PLAIN, level=95), "level"),
        (lambda: e2.quantile_interval(PLAIN, 1), "below 1"),
        (lambda: e2.reliability(PLAIN, [np.nan]), "missing"),
        (lambda: e2.mean_test(PLAIN, 3, "both"), "unknown alternative"),
        (lambda: e2.mean_pivot([9, 5, 4, 3], missing=1), "withdrawn"),
        (lambda: e2.mean_pivot(5).ppf(1), "to 1 - 1e-16"),
        (lambda: e2.order_moments(2.5), "whole number"),
        (lambda: e2.order_moments(3, scale=0), "positive"),
        (lambda: e2.spacing_pivot("V1", 5, (1, 3, 6)), "three increasing"),
        (lambda: e2.spacing_pivot("V3", 5, (1, 3, 4)), "rank 0"),
        (lambda: e2.predict(CENSORED, 3), "already reaches"),
        (lambda: e2.predict(CENSORED, 6), "no unit is at risk"),
        (lambda: e2.predict(CENSORED, 4, pivot="V3"), "known location"),
        (lambda: e2.predict(CENSORED, 4, location=1.5), "failed at 1"),
        (lambda: e2.predict(LATE, 6, location=0), "missing first"),
        (lambda: e2.reconstruct(LATE, 3), "2 missing"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(sl.DataError, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: e2.estimate(sl.Lifetimes([1])), "at least two"),
        (lambda: e2.estimate(sl.Lifetimes([1, 2], [0, 0])), "no failure"),
        (lambda: e2.mean_interval(sl.ProgressiveSample([1], [8])), "at least two"),
        (lambda: e2.scale_interval(sl.Lifetimes([3, 3, 3])), "at one time"),
        (lambda: e2.estimate(sl.Lifetimes([3] * 9 + [4]), "quantile"), "tied"),
        (lambda: e2.goodness_of_fit(sl.Lifetimes([1, 2])), "at least three"),
    ],
)
def test_too_little_data(call, cause):
    with pytest.raises(sl.NoEstimateError, match=cause):
        call()
