"""Cumulants and moments, against mpmath."""

import mpmath as mp
import numpy as np
import pytest

import survlib as sl
from survlib import laplace

PARAMS = [(0, 1), (2.5, 0.4), (-3, 0.75)]


def expectation(function, location, scale):
    def integrand(z):
        return function(location + scale * z) * mp.exp(-abs(z)) / 2

    return float(mp.quad(integrand, [-mp.inf, -20, 0, 20, mp.inf]))


@pytest.mark.parametrize(("location", "scale"), PARAMS)
@pytest.mark.parametrize("order", [1, 2, 3, 4, 7, 20])
def test_moments_match_quadrature(order, location, scale):
    expected = expectation(lambda x: x**order, location, scale)
    found = laplace.moment(order, location=location, scale=scale)
    assert found == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("location", "scale"), PARAMS)
def test_cumulants_are_derivatives_of_the_log_generating_function(location, scale):
    series = mp.taylor(lambda t: location * t - mp.log(1 - (scale * t) ** 2), 0, 8)
    expected = [float(series[p] * mp.factorial(p)) for p in range(1, 9)]
    found = [laplace.cumulant(p, location=location, scale=scale) for p in range(1, 9)]
    assert found == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("location", "scale"), PARAMS)
@pytest.mark.parametrize("power", [-0.8, 0, 0.5])
def test_lifetime_moments_match_quadrature(power, location, scale):
    expected = expectation(lambda x: mp.exp(power * x), location, scale)
    found = laplace.lifetime_moment(power, location=location, scale=scale)
    assert found == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(("power", "scale"), [(1, 1), (2, 0.5), (-3, 0.4), (1, 7)])
def test_a_lifetime_moment_that_diverges_is_infinite(power, scale):
    assert laplace.lifetime_moment(power, scale=scale) == np.inf


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: laplace.moment(0), "order is 0"),
        (lambda: laplace.moment(1.5), "whole number"),
        (lambda: laplace.cumulant(21), "at most 20"),
        (lambda: laplace.cumulant(2, scale=0), "scale is 0"),
        (lambda: laplace.moment(2, location=np.nan), "location is nan"),
        (lambda: laplace.lifetime_moment("1"), "power is '1'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sl.DataError, match=message):
        call()
