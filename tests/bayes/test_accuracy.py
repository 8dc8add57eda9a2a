"""The library against high-precision arithmetic, to a relative 1e-9."""

import mpmath as mp
import numpy as np
import pytest

from survlib import bayes

PRIOR = bayes.GammaPrior(shape=2, rate=0.01)


def close(value):
    return pytest.approx(float(value), rel=1e-9, abs=0)


def alternating(count, term):
    return mp.fsum(
        (-1) ** i * mp.binomial(count, i) * term(i) for i in range(count + 1)
    )


def laplace_transform(n, m, g):
    """The transform of θ^power under the posterior, as an alternating sum."""

    def integral(s, power):
        start, order = mp.mpf(0.01) + 10 * (n - m) + s, mp.mpf(g) + power
        return mp.gamma(order) * alternating(m, lambda i: (start + 10 * i) ** -order)

    total = integral(0, 0)
    return lambda s, power=0: integral(s, power) / total


@pytest.mark.parametrize(
    ("n", "m", "g", "k", "size"),
    [
        (10, 2, 2, 1, 20),
        (10, 10, 2, 3, 20),
        (50, 20, 0.5, 20, 20),
        (100, 60, 2.5, 4, 1000),
        (10_000, 0, 1.01, 2, 1000),
        (10_000, 0, 2, 500, 1000),
        (10_000, 1, 2, 1000, 1000),
    ],
)
def test_order_statistics_agree_with_the_exact_sums(n, m, g, k, size):
    post = bayes.attribute_posterior(n, m, 10, bayes.GammaPrior(g, 0.01))
    future, low = post.order_statistic(k, size), size - k + 1
    with mp.workdps(120 + k):
        transform, ways = laplace_transform(n, m, g), k * mp.binomial(size, k)
        gaps = mp.fsum(1 / mp.mpf(size - j) for j in range(k))
        assert future.mean() == close(gaps * transform(0, -1))
        for p in (1e-12, 0.95) if k > 100 else (1e-12, 0.3, 0.95, 1 - 1e-12):
            y = mp.mpf(future.ppf(p))
            tail = ways * alternating(
                k - 1, lambda j, y=y: transform(y * (low + j)) / (low + j)
            )
            assert (tail, 1 - tail) == (close(1 - p), close(p))
            assert future.sf(float(y)) == close(tail)
            assert future.cdf(float(y)) == close(1 - tail)
        density = ways * alternating(k - 1, lambda j: transform(y * (low + j), 1))
        assert future.pdf(float(y)) == close(density)


@pytest.mark.parametrize(
    ("m", "window", "k"),
    [
        (5000, (-2.85, -2.5, 70), 1),
        (5000, (-2.85, -2.5, 70), 500),
        (9999, (-0.7, 2, 150), 1000),
        (10_000, (-0.7, 9, 400), 1),
        (10_000, (-0.7, 9, 400), 1000),
    ],
)
def test_ten_thousand_units_agree_with_a_fine_trapezoid_rule(m, window, k):
    n, size = 10_000, 1000
    future = bayes.attribute_posterior(n, m, 10, PRIOR).order_statistic(k, size)

    def kernel(theta):
        exposure = mp.mpf(0.01) + 10 * (n - m)
        return theta**2 * mp.exp(-theta * exposure) * (-mp.expm1(-10 * theta)) ** m

    def fewer_than_k(w):
        if k == size:
            return 1 - (-mp.expm1(-w)) ** size
        odds, term, total = mp.expm1(w), mp.exp(-size * w), 0
        for i in range(k):
            total, term = total + term, term * odds * (size - i) / (i + 1)
        return total

    with mp.workdps(30):
        rates = [mp.exp(u) for u in mp.linspace(*window)]
        weights = [kernel(theta) for theta in rates]
        total, bound = mp.fsum(weights), future.ppf(0.95)
        assert max(weights[0], weights[-1]) < 1e-16 * total
        gaps = mp.fsum(1 / mp.mpf(size - j) for j in range(k))
        mean = gaps * mp.fdot(weights, [1 / theta for theta in rates]) / total
        tail = mp.fdot(weights, [fewer_than_k(bound * x) for x in rates]) / total
    assert future.mean() == close(mean)
    assert tail == close(0.05)


@pytest.mark.parametrize(
    ("n", "m", "predictor"),
    [(10, 0, 5.0005), (50, 20, 0.9301677538), (100, 60, 0.5354356026)],
)
def test_known_predictors(n, m, predictor):
    post = bayes.attribute_posterior(n, m, 10, PRIOR)
    assert post.order_statistic(1, 20).mean() == close(predictor)


def test_unequal_intervals_agree_with_quadrature():
    post = bayes.grouped_posterior(30, [4, 0, 3, 1], [1, 2, 20, 70])

    def kernel(theta):
        def s(t):
            return mp.exp(-theta * t)

        cells = (1 - s(1)) ** 4 * (s(2) - s(20)) ** 3 * (s(20) - s(70)) * s(70) ** 22
        return 1e17 * cells / theta

    def integral(f, end=mp.inf):
        return mp.quad(lambda x: f(x) * kernel(x), [0, 0.003, end])

    with mp.workdps(25):
        total = integral(lambda x: 1)
        mean, square = integral(lambda x: x) / total, integral(lambda x: x**2) / total
        assert post.mean() == close(mean)
        assert post.var() == close(square - mean**2)
        assert post.pdf(0.004) == close(kernel(mp.mpf(0.004)) / total)
        assert post.cdf(0.004) == close(integral(lambda x: 1, 0.004) / total)


def test_counts_agree_with_the_exact_sums():
    count = bayes.attribute_posterior(40, 25, 10, PRIOR).failure_count(3)
    with mp.workdps(100):
        transform = laplace_transform(40, 25, 2)
        exact = [
            mp.binomial(15, j)
            * alternating(j, lambda i, j=j: transform(3 * (15 - j + i)))
            for j in range(16)
        ]
    exact, j = np.array(exact, float), np.arange(16)
    np.testing.assert_allclose(count.pmf(j), exact, rtol=1e-9)
    np.testing.assert_allclose(count.cdf(j), np.cumsum(exact), rtol=1e-9)
    np.testing.assert_allclose(count.sf(j - 1), exact[::-1].cumsum()[::-1], rtol=1e-9)
    assert count.mean() == close(j @ exact)
