"""The chain against the signed mixture, which is exact in rational arithmetic."""

from fractions import Fraction
from itertools import accumulate, product
from math import comb, prod

import mpmath
import numpy as np
import pytest

import survlib as sl
from survlib import laplace

SCHEMES = [[0], [4], [0, 0, 0], [3, 0], [0, 3], [1, 2, 0, 1], [0, 0, 3, 0, 3, 0, 0, 5]]


def signed_mixture(removals, weights):
    """Each term's weight, and the scales of its exponentials."""
    m = len(removals)
    on_test = [sum(removals[i:]) + m - i for i in range(m)] + [0]
    for d in range(m + 1):
        above = [Fraction(sum(weights[i:]), on_test[i]) for i in range(d, m)]
        for taken in product(*(range(r + 1) for r in removals[:d])):
            rates = list(accumulate(1 + each for each in taken))
            weight = Fraction(
                (-1) ** sum(taken)
                * prod(on_test[:d])
                * prod(map(comb, removals, taken)),
                2 ** (d + sum(taken) + on_test[d]) * prod(rates),
            )
            below = [Fraction(-sum(weights[: i + 1]), k) for i, k in enumerate(rates)]
            yield weight, below + above


def simple_pole_cdf(removals, weights, x):
    with mpmath.workdps(60):
        beyond = 0
        for weight, scales in signed_mixture(removals, weights):
            for i, h in enumerate(scales):
                if h and (h > 0) == (x >= 0):
                    residue = prod(h / (h - g) for g in scales[:i] + scales[i + 1 :])
                    exponent = -Fraction(x) / h
                    beyond += (weight * residue) * mpmath.exp(mpmath.mpf(1) * exponent)
        return float(1 - beyond if x >= 0 else beyond)


@pytest.mark.parametrize("removals", SCHEMES)
def test_moments_match_exact_fractions(removals):
    scheme, rng = laplace.Scheme(removals), np.random.default_rng(1)
    for weights in rng.integers(-9, 10, (6, len(removals))).tolist():
        terms = list(signed_mixture(removals, weights))
        mean = sum(p * sum(h) for p, h in terms)
        square = sum(p * (sum(h) ** 2 + sum(x * x for x in h)) for p, h in terms)
        assert weights @ scheme.means == pytest.approx(float(mean), abs=1e-12)
        variance = weights @ scheme.cov @ weights
        assert variance == pytest.approx(float(square - mean**2), rel=1e-12)


@pytest.mark.parametrize("removals", SCHEMES)
def test_cdf_matches_partial_fractions(removals):
    rng = np.random.default_rng(2)
    # Large random integers keep the poles apart, as the oracle needs.
    weights = rng.integers(-(10**6), 10**6, len(removals)).tolist()
    law = laplace.Scheme(removals).linear_combination(weights)
    x = [0.0, *(law.mean() + law.std() * np.array([-6, -1, 0.3, 5]))]
    expected = [simple_pole_cdf(removals, weights, each) for each in x]
    np.testing.assert_allclose(law.cdf(x), expected, rtol=0, atol=1e-12)


def test_a_large_scheme_matches_simulation():
    removals, tests = [3] * 50, 40_000
    scheme = laplace.Scheme(removals)
    standard = sl.Distribution("laplace", location=0, scale=1)
    drawn = sl.draw_progressive(standard, removals, tests, rng=3)
    errors = (drawn.mean(axis=0) - scheme.means) / np.sqrt(np.diag(scheme.cov) / tests)
    assert np.abs(errors).max() < 4
    weights, p = np.cos(np.arange(50)), np.array([0.02, 0.5, 0.98])
    law = scheme.linear_combination(weights)
    below = np.mean((drawn @ weights)[:, None] <= law.ppf(p), axis=0)
    assert np.all(np.abs(below - p) < 4 * np.sqrt(p * (1 - p) / tests))


def test_the_largest_complete_sample_keeps_its_identities():
    scheme = laplace.Scheme([0] * 1000)
    np.testing.assert_allclose(scheme.means, -scheme.means[::-1], atol=1e-11)
    assert scheme.cov.sum() == pytest.approx(2 * 1000, rel=1e-11)
    squares = np.trace(scheme.cov) + scheme.means @ scheme.means
    assert squares == pytest.approx(2 * 1000, rel=1e-11)


@pytest.mark.parametrize("removals", [[999, 0], [0] * 1001, [10**12, 0]])
def test_a_scheme_that_is_too_large_is_refused_with_the_alternative(removals):
    with pytest.raises(sl.DataError, match=r'at most 1000.*fit\(sample, "laplace"\)'):
        laplace.Scheme(removals)
