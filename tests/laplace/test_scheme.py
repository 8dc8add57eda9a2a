import numpy as np
import pytest

import survlib as sl
from survlib import laplace


def random_schemes(count):
    rng = np.random.default_rng(4)
    for _ in range(count):
        shares = rng.dirichlet(np.full(rng.integers(2, 15), 0.3))
        yield laplace.Scheme(rng.multinomial(rng.integers(60), shares))


def test_the_variances_of_the_worked_scheme():
    cov = laplace.Scheme([2, 0, 0, 2, 0, 0, 0, 2, 0, 4]).blue_cov
    expected = [[0.0838450, 0.0110225], [0.0110225, 0.0978337]]
    np.testing.assert_allclose(cov, expected, rtol=0, atol=5e-8)


def test_two_units_give_the_midpoint_and_two_thirds_of_the_range():
    weights = laplace.Scheme([0, 0]).weights
    np.testing.assert_allclose(weights, [[1 / 2, -2 / 3], [1 / 2, 2 / 3]])


def test_the_weights_are_unbiased_and_no_unbiased_change_improves_them():
    for scheme in random_schemes(40):
        weights = scheme.weights.to_numpy()
        design = np.c_[np.ones(scheme.failures), scheme.means]
        np.testing.assert_allclose(design.T @ weights, np.eye(2), atol=1e-10)
        changes = np.linalg.svd(design)[0][:, 2:]
        np.testing.assert_allclose(changes.T @ scheme.cov @ weights, 0, atol=1e-10)
        cov = weights.T @ scheme.cov @ weights
        np.testing.assert_allclose(cov, scheme.blue_cov, atol=1e-10)


def test_every_gap_adds_to_the_estimate_of_scale():
    # So the estimate is positive, and a limit rises with its factor.
    for scheme in random_schemes(200):
        assert np.all(scheme.weights["scale"].cumsum().iloc[:-1] < 0)


def test_a_scheme_cannot_be_changed():
    scheme = laplace.Scheme([1, 0])
    for array in (scheme.means, scheme.cov, scheme.removals):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 9
    weights = scheme.weights
    weights.iloc[0, 0] = 9
    assert scheme.weights.iloc[0, 0] != 9


def test_one_failure_has_moments_but_no_estimates():
    scheme = laplace.Scheme([1])
    assert scheme.means == pytest.approx([-0.75])
    assert "1 of 2 units" in repr(scheme)
    with pytest.raises(sl.NoEstimateError, match="at least two"):
        _ = scheme.weights


def test_it_prints_without_rounding_error():
    assert "e-" not in repr(laplace.Scheme([0] * 5))


@pytest.mark.parametrize("removals", [[], [-1, 2], [0.5, 1], [[0, 1]], [np.nan], "ab"])
def test_a_bad_scheme_is_refused(removals):
    with pytest.raises(sl.DataError, match="removals"):
        laplace.Scheme(removals)


@pytest.mark.parametrize("weights", [[1], [1, np.inf], [0, 0]])
def test_bad_weights_are_refused(weights):
    with pytest.raises(sl.DataError, match="weight"):
        laplace.Scheme([1, 0]).linear_combination(weights)
