"""The trial that a user's family must pass before anything is fitted with it."""

import warnings
from functools import partial

import numpy as np

from .._core._errors import DataError
from .._core._numerics import Floats
from .._math._differences import differences
from .._math._jets import pairs
from ._family import Family

_FRACTIONS = np.array([0.02, 0.2, 0.5, 0.8, 0.98])


def verify(family: Family, ordinary: Floats) -> None:
    # At 1, a missing log(scale) or a misplaced power would make no difference.
    moves = np.outer(np.cos(np.arange(1, ordinary.size + 1) * 2.2), [0.11, -0.17])
    for point in (family.to_coordinates(ordinary)[:, None] + moves).T:
        if fault := _fault(family, point[:, None]):
            values = zip(family.names, family.from_coordinates(point), strict=True)
            at = ", ".join(f"{name} = {value:.4g}" for name, value in values)
            raise DataError(
                f"the {family.name} family is wrongly specified: at {at}, {fault}"
            )
    if _loses_its_tail(family, ordinary[:, None]):
        warnings.warn(
            f"the survival of {family.name} rounds to 0 below about 1e-16, so its "
            "hazard and bands will be wrong far in the upper tail. The usual cause is "
            "the log of a number near 1: where p is small, write log(1 - p) as "
            "np.log1p(-p), and 1 - exp(-p) as -np.expm1(-p)",
            stacklevel=3,
        )


def _loses_its_tail(family: Family, params: Floats) -> bool:
    """Whether survival drops from rounding error to 0 while the density goes on."""
    t = np.geomspace(1, 1e30, 5000) * family.quantile(_FRACTIONS[-1:], params)
    survival, density = family.log_survival(t, params), family.log_density(t, params)
    # So much density just past t would leave a survival that a float can hold.
    return bool((np.isneginf(survival) & (density + np.log(t) > -100)).any())


def _differ(a: Floats, b: Floats) -> bool:
    return not np.allclose(a, b, rtol=1e-4, atol=1e-4)


def _fault(family: Family, point: Floats) -> str:
    params = family.from_coordinates(point)
    t = np.geomspace(1e-3, 1e3, 13)
    cdf, survival = np.exp([family.log_cdf(t, params), family.log_survival(t, params)])
    if (np.abs(cdf + survival - 1) > 1e-6).any():
        return "log_cdf is not the log of one minus survival"
    t = family.quantile(_FRACTIONS, params)
    early, late = family.log_survival(np.array([1e-250, 1e250]), params)
    if (
        _differ(family.log_survival(t, params), np.log1p(-_FRACTIONS))
        or abs(early) > 1e-3
        or late > -7
    ):
        return (
            "the log of survival does not fall from 0 towards -inf as t grows from 0. "
            "Check that log_survival is log S, and any log_cdf is log F. If those "
            "values are not allowed, pass start="
        )
    log_density = family.log_density(t, params)
    before, after = np.exp(family.log_survival(t * [[1 - 1e-6], [1 + 1e-6]], params))
    slope = np.log((before - after) / (2e-6 * t))
    if _differ(log_density, slope):
        i = np.nan_to_num(np.abs(log_density - slope), nan=np.inf).argmax()
        return (
            f"log_density is {log_density[i]:.5g} at t = {t[i]:.4g}, but the slope of "
            f"survival there gives {slope[i]:.5g}. Check both, with their constants"
        )
    rescaled = family.from_coordinates(point + family.time_power[:, None])
    if family.time_power.any() and _differ(
        family.log_cdf(np.e * t, rescaled), np.log(_FRACTIONS)
    ):
        return (
            "survival changes when t, the scales and the rates are all put in another "
            "unit of time. Check the kinds of the parameters, or call them all positive"
        )
    names = family.names
    wrt = [*names, *(f"{names[i]} and {names[j]}" for i, j in pairs(len(names)))]

    def at(curve: str, x: Floats) -> Floats:
        return np.asarray(
            getattr(family, f"log_{curve}")(t, family.from_coordinates(x))
        )

    for curve in ("density", "survival"):
        given, found = (
            family.jet(curve, t, params),
            differences(partial(at, curve), point),
        )
        for name, ours, theirs in zip(wrt, found[1:], given[1:], strict=True):
            if _differ(theirs, ours):
                return (
                    f"the derivative of log_{curve} in {name} disagrees with "
                    "finite differences"
                )
    return ""
