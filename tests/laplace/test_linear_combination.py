import numpy as np
import pytest
from scipy import stats

import survlib as sl
from survlib import laplace

GRID = np.r_[-np.logspace(1.3, -12, 30), 0, np.logspace(-12, 1.3, 30)]


@pytest.fixture(scope="module")
def law():
    return laplace.Scheme([1, 0, 2]).linear_combination([0.5, -2, 1])


@pytest.mark.parametrize(
    ("n", "rank"), [(1, 1), (2, 1), (3, 2), (19, 8), (200, 50), (200, 200), (1000, 1)]
)
def test_an_order_statistic_has_its_beta_law(n, rank):
    scheme = laplace.Scheme([0] * (rank - 1) + [n - rank])
    law, beta = (
        scheme.linear_combination(np.eye(rank)[-1]),
        stats.beta(rank, n - rank + 1),
    )
    u = stats.laplace.cdf(GRID)
    np.testing.assert_allclose(law.cdf(GRID), beta.cdf(u), rtol=0, atol=1e-12)
    density = beta.pdf(u) * stats.laplace.pdf(GRID)
    np.testing.assert_allclose(law.pdf(GRID), density, rtol=0, atol=1e-10)


@pytest.mark.parametrize("n", [2, 5, 200, 1000])
def test_a_total_is_a_difference_of_gammas(n):
    # Every pole is repeated n times, which defeats partial fractions.
    law = laplace.Scheme([0] * n).linear_combination(np.ones(n))
    x, k = np.sqrt(2 * n) * np.array([0, 0.1, 1, 3, 6]), np.arange(n)
    beyond = stats.gamma.sf(x[:, None], n - k) @ stats.nbinom.pmf(k, n, 0.5)
    np.testing.assert_allclose(law.cdf(x), 1 - beyond, rtol=0, atol=1e-12)
    np.testing.assert_allclose(law.cdf(-x), beyond, rtol=0, atol=1e-12)


def test_a_range_has_a_density_that_jumps_at_zero():
    law = laplace.Scheme([0, 0]).linear_combination([-1, 1])
    x = GRID[GRID >= 0]
    np.testing.assert_allclose(law.pdf(x), (1 + x) * np.exp(-x) / 2, atol=1e-10)
    np.testing.assert_allclose(law.pdf(-x[1:]), 0, atol=1e-10)
    np.testing.assert_allclose(law.cdf(x), 1 - (1 + x / 2) * np.exp(-x), atol=1e-12)
    assert (law.mean(), law.std() ** 2) == pytest.approx((1.5, 1.75))


def test_quantiles_invert_the_cdf(law):
    p = np.array([1e-8, 0.001, 0.3, 0.5, 0.975, 1 - 1e-8])
    np.testing.assert_allclose(law.cdf(law.ppf(p)), p, rtol=0, atol=1e-10)
    assert law.cdf(law.ppf(1e-8)) == pytest.approx(1e-8, rel=1e-5)


@pytest.mark.parametrize("unit", [1e-200, 1e-9, 1e9, 1e200])
def test_the_size_of_the_weights_does_not_matter(law, unit):
    scaled = laplace.Scheme([1, 0, 2]).linear_combination(unit * np.array([0.5, -2, 1]))
    assert scaled.cdf(0.7 * unit) == pytest.approx(law.cdf(0.7))
    assert scaled.ppf(0.1) / unit == pytest.approx(law.ppf(0.1))


def test_shapes_and_ends(law):
    assert isinstance(law.cdf(0), float)
    assert isinstance(law.ppf(0.5), float)
    assert law.pdf(np.linspace(-1, 1, 2500)).shape == (2500,)
    assert law.cdf([]).shape == (0,)
    assert law.cdf([-np.inf, -1e308, 1e308, np.inf]).tolist() == [0, 0, 1, 1]


def test_it_prints_without_rounding_error():
    total = laplace.Scheme([0] * 8).linear_combination(np.ones(8))
    assert repr(total).endswith(
        "8 of 8 order statistics: mean 0, standard deviation 4)"
    )


@pytest.mark.parametrize("p", [0, 1, 1e-9, 2, np.nan])
def test_quantiles_out_of_reach_are_refused(law, p):
    with pytest.raises(sl.DataError, match="p is"):
        law.ppf(p)


def test_a_missing_point_is_refused(law):
    with pytest.raises(sl.DataError, match="position 1"):
        law.cdf([0, np.nan])
