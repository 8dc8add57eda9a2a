"""The pivots, against high-precision sums, closed forms and mpmath's quadrature."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from survlib import exponential2 as e2

ORDINARY = list(range(200, 0, -1))
PROGRESSIVE = [int(g) for g in np.cumsum(np.arange(200) % 4 + 1)[::-1]]


def weights(rates):
    return [mp.fprod(mp.mpf(h) / (h - g) for h in rates if h != g) for g in rates]


def alternating_sf(name, gamma, ranks, v):
    """The partial-fraction sums, with enough digits to outlast their cancellation."""
    j, m, s = ranks
    gap, other = gamma[m:s], gamma[j:m]
    if name in ("U", "1/V2"):
        gap, other = other, gap
    with mp.workdps(250):
        v = mp.mpf(float(v))
        if name in ("V1", "U"):
            terms = [(1 + g * v) ** -len(other) for g in gap]
        else:
            terms = [mp.fprod(h / (h + g * v) for h in other) for g in gap]
        return float(mp.fdot(weights(gap), terms))


@pytest.mark.parametrize("gamma", [ORDINARY, PROGRESSIVE])
@pytest.mark.parametrize(
    ("name", "ranks"),
    [
        ("V1", (1, 20, 200)),
        ("V1", (5, 199, 200)),
        ("V2", (1, 100, 200)),
        ("V3", (0, 2, 120)),
        ("U", (1, 150, 200)),
        ("1/V2", (3, 60, 70)),
    ],
)
def test_samples_of_200(gamma, name, ranks):
    pivot, p = e2.spacing_pivot(name, gamma, ranks), np.array([1e-9, 0.5, 0.975])
    v = pivot.ppf(p)
    exact = np.array([alternating_sf(name, gamma, ranks, x) for x in v])
    assert pivot.sf(v) == pytest.approx(exact, abs=1e-12, rel=0)
    assert exact == pytest.approx(1 - p, abs=1e-12, rel=0)


@pytest.mark.parametrize("k", [1, 3])
@pytest.mark.parametrize("ranks", [(0, 1, 2), (1, 5, 8), (1, 100, 200), (1, 3, 200)])
@pytest.mark.parametrize("name", ["V1", "V2", "U"])
def test_records_give_a_ratio_of_gammas(k, ranks, name):
    shapes = np.diff(ranks) if name == "U" else np.diff(ranks)[::-1]
    law = stats.betaprime(*shapes, scale=1 if name == "V2" else 1 / k)
    pivot, p = e2.spacing_pivot(name, [k] * 200, ranks), [1e-12, 0.025, 0.5, 0.999]
    assert pivot.ppf(p) == pytest.approx(law.ppf(p), rel=1e-10, abs=0)
    far = 1000 * law.median()
    assert pivot.sf(far) == pytest.approx(law.sf(far), rel=1e-10, abs=0)


def test_nearly_equal_rates_are_near_records():
    near = e2.spacing_pivot("V1", 1 + 1e-13 * np.arange(30), (1, 10, 30))
    assert near.cdf(2.0) == pytest.approx(stats.betaprime.cdf(2, 20, 9), abs=1e-10)


def test_the_ends_of_the_range():
    ends = [-np.inf, -1e300, 1e300, np.inf]
    for pivot in e2.spacing_pivot("V1", 9, (1, 4, 7)), e2.mean_pivot(9):
        assert pivot.cdf(ends) == pytest.approx([0, 0, 1, 1], abs=1e-20)


@pytest.mark.parametrize(
    ("n", "m", "points"),
    [
        (19, 19, [-0.664447, 0.334172]),
        (19, 10, [-1.135873, 0.414864]),
        (20, 20, [-0.640163, 0.327757]),
        (30, 30, [-0.483156, 0.280365]),
        (50, 50, [-0.347570, 0.228356]),
    ],
)
def test_critical_values_of_q(n, m, points):
    pivot = e2.mean_pivot(np.arange(n, n - m, -1))
    assert pivot.ppf([0.025, 0.975]) == pytest.approx(points, abs=1e-6)


def q_cdf_given_the_wait(x, n, m, missing, p):
    """Integrate over the first observed time, where the library uses the total."""
    a, k = -mp.log1p(-p), m - 1
    early = [mp.mpf(1) / (n - i) for i in range(missing + 1)]
    mean, sd = sum(early), mp.norm(early)
    c = (x - a + mean) / k
    constant = 1 / mp.beta(missing + 1, n - missing)

    def integrand(w):
        below = stats.gamma.cdf(float((w - a) / c), k)
        density = constant * (-mp.expm1(-w)) ** missing * mp.exp(-(n - missing) * w)
        return density * (1 - below if c > 0 else below)

    breaks = [a + c * g for g in (0, k / 4, k, 4 * k, 40 * k)]
    breaks += [0, *(mean + z * sd for z in (-3, 0, 3, 10, 50))]
    return float(mp.quad(integrand, sorted(w for w in breaks if w >= 0), maxdegree=4))


@pytest.mark.parametrize(
    ("n", "m", "missing", "p"),
    [
        (2, 2, 0, 0.6),
        (19, 10, 0, 0.01),
        (200, 200, 0, 0.999),
        (10_000, 3, 0, 0.5),
        (20, 12, 4, 0.2),
        (200, 50, 150, 0.6),
        (200, 2, 198, 0.9),
    ],
)
def test_q_against_quadrature_in_the_other_variable(n, m, missing, p):
    pivot = e2.quantile_pivot(n - np.arange(missing + m), p, missing=missing)
    for level in 0.001, 0.975:
        found = q_cdf_given_the_wait(pivot.ppf(level), n, m, missing, p)
        assert found == pytest.approx(level, abs=1e-10, rel=0)
