"""Point estimates, against mpmath, SciPy and the general fitter."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import survlib as sl
from survlib import laplace

# The log breakdown times at 34 kV in table 4.4 of the memoir.
FLUID = np.array([-1.6608, -0.2485, -0.0409, 0.27, 1.0224, 1.5789, 1.8718, 1.9947])
REMOVALS = [0, 0, 3, 0, 3, 0, 0, 5]


def values(x, event=None, count=None):
    return sl.Lifetimes(x, event, count, allow_negative=True)


def intervals(left, right, count=None):
    return sl.Lifetimes.from_intervals(left, right, count, allow_negative=True)


def both(sample, *args, **kwargs):
    return list(laplace.estimate(sample, *args, **kwargs).params.values())


def random_sample(rng):
    n = rng.integers(4, 25)
    x = rng.laplace(3, 2, n).round(rng.choice([0, 6]))
    x[:2] = 2, 3.5
    side = rng.choice([-1, 0, 1], n, p=rng.dirichlet([1, 1, 1]))
    side[:2] = 0
    left, right = np.where(side < 0, -np.inf, x), np.where(side > 0, np.inf, x)
    return intervals(left, right, rng.integers(1, 4, n))


@pytest.mark.parametrize("n", [2, 7, 10])
def test_a_complete_sample_matches_scipy(n):
    x = np.random.default_rng(n).laplace(-1, 3, n)
    assert both(values(x)) == pytest.approx(stats.laplace.fit(x), rel=1e-13)
    law = stats.laplace(*both(values(x), "moments"))
    assert law.stats() == pytest.approx((x.mean(), x.var()), rel=1e-13)


def test_a_flat_top_is_reported():
    result = laplace.estimate(values([9, 1, 2, 5]))
    assert result.location_range == (2, 5)
    assert "any location from 2 to 5" in repr(result)
    assert laplace.estimate(values([9, 1, 2])).location_range == (2, 2)
    # Past the first censored value the likelihood falls, although no failure is there.
    assert laplace.estimate(values([1, 2, 4, 9], [1, 1, 0, 0])).location_range == (2, 4)


def test_symmetric_censoring():
    x = [1, 2, 4, 7, 11]
    sample = intervals([-np.inf, *x, 11], [1, *x, np.inf], [2, 1, 1, 1, 1, 1, 2])
    assert both(sample) == pytest.approx([4, (7 + 11 - 1 - 2 + 2 * (11 - 1)) / 5])


def test_the_insulating_fluid_matches_mpmath():
    def loglik(scale):
        z = [(x - FLUID[-1]) / scale for x in FLUID]
        terms = zip(z, REMOVALS, strict=True)
        return sum(v - mp.log(scale) + r * mp.log(2 - mp.exp(v)) for v, r in terms)

    scale = float(mp.findroot(lambda s: mp.diff(loglik, s), 1.2))
    found = both(sl.ProgressiveSample(FLUID, REMOVALS))
    assert found == pytest.approx([FLUID[-1], scale], rel=1e-13)
    assert found == pytest.approx([1.9947, 1.21234], abs=5e-6)


@pytest.mark.parametrize("n", [9, 30, 10**9])
def test_a_test_stopped_before_the_median_extrapolates(n):
    x = np.array([-1.0, 0.5, 0.7, 2.0])
    scale = np.mean(x[-1] - x)
    found = both(sl.ProgressiveSample(x, [0, 0, 0, n - 4]))
    assert found == pytest.approx([x[-1] + scale * np.log(n / 8), scale], rel=1e-12)


@pytest.mark.parametrize("fixed", [{}, {"location": 2.7}, {"scale": 0.8}])
def test_any_censoring_matches_the_general_fitter(fixed):
    rng = np.random.default_rng(5)
    for _ in range(15):
        sample = random_sample(rng)
        expected = list(sl.fit(sample, "laplace", fixed).params.values())
        assert both(sample, fixed=fixed) == pytest.approx(expected, abs=1e-5)


def test_no_nearby_point_has_a_higher_likelihood():
    rng = np.random.default_rng(6)
    for _ in range(150):
        sample = random_sample(rng)
        steps = np.r_[[[0, 0]], 1e-4 * rng.normal(size=(20, 2))]
        law = stats.laplace(*(both(sample) + steps).T[:, :, None])
        left, right = sample.left, sample.right
        censored = np.where(np.isinf(right), law.sf(left), law.cdf(right))
        loglik = np.log(np.where(left == right, law.pdf(left), censored)) @ sample.count
        assert loglik[0] >= loglik.max() - 1e-12


@pytest.mark.parametrize("unit", [1e-200, 1e200, -1])
def test_estimates_follow_a_change_of_unit_or_sign(unit):
    rng = np.random.default_rng(7)
    for _ in range(20):
        sample = random_sample(rng)
        ends = np.sort([unit * sample.left, unit * sample.right], axis=0)
        moved = np.divide(both(intervals(*ends, sample.count)), [unit, abs(unit)])
        assert moved == pytest.approx(both(sample), rel=1e-10)
    moved = np.divide(both(values(unit * FLUID), "moments"), [unit, abs(unit)])
    assert moved == pytest.approx(both(values(FLUID), "moments"))


@pytest.mark.parametrize("method", ["mle", "moments"])
def test_counts_stand_for_repeated_rows(method):
    counted = values([3, 1, 99, 8], count=[2, 1, 0, 3])
    assert both(counted, method) == pytest.approx(
        both(values([1, 3, 3, 8, 8, 8]), method)
    )


def test_known_parameters():
    sample = values([-1, 1, 7])
    assert both(sample, fixed={"location": 0}) == [0, 3]
    assert both(sample, "moments", fixed={"location": 0}) == pytest.approx(
        [0, 8.5**0.5]
    )
    assert both(values([4, 4]), fixed={"scale": 2}) == [4, 2]


def test_a_left_end_of_zero_is_left_censoring():
    plain = sl.Lifetimes.from_intervals([0, 2, 3, 7], [5, 2, 3, 7])
    assert both(plain) == both(intervals([-np.inf, 2, 3, 7], [5, 2, 3, 7]))


@pytest.mark.parametrize(
    ("sample", "method", "message"),
    [
        (values([4, 4, 4]), "mle", "scale shrinks"),
        (values([0.1, 0.1, 0.1]), "moments", "scale would be 0"),
        (values([1, 4], [0, 1]), "mle", "scale shrinks"),
        (sl.ProgressiveSample([2], [9]), "mle", "scale shrinks"),
        (values([1, 4], [0, 0]), "mle", "every unit is censored"),
    ],
)
def test_a_missing_estimate_is_explained(sample, method, message):
    with pytest.raises(sl.NoEstimateError, match=message):
        laplace.estimate(sample, method)


@pytest.mark.parametrize(
    ("sample", "options", "message"),
    [
        ([1, 2, 3], {}, "wrap the times"),
        (values([1, 2]), {"method": "blue"}, "choose from mle, moments"),
        (values([1, 2]), {"fixed": {"shape": 1}}, "choose from location, scale"),
        (values([1, 2]), {"fixed": {"scale": 0}}, "scale is 0"),
        (values([1, 2]), {"fixed": 1}, "give a dict"),
        (values([1, 2, 3], [1, 1, 0]), {"method": "moments"}, "1 of 3 units"),
        (intervals([1, 2], [1, 3]), {}, "interval-censored"),
        (sl.Lifetimes([2, 3], entry=[0, 1]), {}, "left-truncated"),
    ],
)
def test_bad_input_is_named(sample, options, message):
    with pytest.raises(sl.DataError, match=message):
        laplace.estimate(sample, **options)
