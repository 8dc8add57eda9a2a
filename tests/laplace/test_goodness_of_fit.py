import numpy as np
import pytest
from scipy import stats

import survlib as sl
from survlib import laplace

REMOVALS = [0, 0, 3, 0, 3, 0, 0, 5]


def fitted_law(sample):
    return stats.laplace(*laplace.blue(sample).params.values())


def test_a_complete_sample_gives_the_kolmogorov_statistic():
    sample = sl.draw_progressive(stats.norm(), [0] * 25, rng=1)
    expected = stats.kstest(sample.time, fitted_law(sample).cdf).statistic
    assert laplace.goodness_of_fit(sample, 9, rng=1).statistic == pytest.approx(
        expected
    )


def test_the_statistic_is_the_largest_gap_to_kaplan_meier():
    sample = sl.ProgressiveSample([1, 2, 2, 4, 7, 8], [1, 0, 2, 0, 1, 3])
    t = np.r_[np.linspace(0, 8, 200), sample.time, sample.time - 1e-10]
    gaps = sl.kaplan_meier(sample).survival(t)["estimate"] - fitted_law(sample).sf(t)
    found = laplace.goodness_of_fit(sample, 9, rng=1)
    assert found.statistic == pytest.approx(gaps.abs().max())


def test_p_values_are_uniform_under_the_model():
    rng = np.random.default_rng(2)
    rows = sl.draw_progressive(stats.laplace(25, 5), REMOVALS, 500, rng=rng)
    samples = [sl.ProgressiveSample(row, REMOVALS) for row in rows]
    p = np.array([laplace.goodness_of_fit(s, 9, rng=rng).pvalue for s in samples])
    counts = np.bincount(np.rint(10 * p).astype(int), minlength=11)
    assert counts[0] == 0
    assert stats.chisquare(counts[1:]).pvalue > 0.001


def test_a_wrong_model_is_rejected():
    sample = sl.draw_progressive(stats.expon(), [1] * 100, rng=3)
    assert laplace.goodness_of_fit(sample, 2499, rng=3).pvalue < 0.01


def test_the_result_depends_on_the_seed_and_not_on_the_unit():
    sample = sl.draw_progressive(stats.laplace(), REMOVALS, rng=4)
    moved = sl.ProgressiveSample(1e9 * (sample.time + 50), REMOVALS)
    first, second = (laplace.goodness_of_fit(s, rng=5) for s in (sample, moved))
    assert first.pvalue == second.pvalue
    other = laplace.goodness_of_fit(sample, rng=6)
    assert 0 < abs(other.pvalue - first.pvalue) < 6 * first.monte_carlo_error
    assert "9999 replicates" in repr(first)


def test_two_failures_cannot_be_tested():
    with pytest.raises(sl.NoEstimateError, match="at least three"):
        laplace.goodness_of_fit(sl.ProgressiveSample([1, 2], [3, 3]), rng=1)


@pytest.mark.parametrize("replicates", [0, 2.5, -1])
def test_bad_numbers_of_replicates_are_refused(replicates):
    with pytest.raises(sl.DataError, match="replicates"):
        laplace.goodness_of_fit(
            sl.ProgressiveSample([1, 2, 4], [0] * 3), replicates, rng=1
        )
