"""Finds a regression's maximum, or names the coefficients that have none."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._core._validation import first_position
from .._likelihood._regression import RegressionLikelihood
from .._likelihood._regression_existence import fits_perfectly, separation
from ._delta_method import positive_definite
from ._regression_basis import Basis
from ._regression_covariates import listed
from ._regression_design import Design


def search(
    likelihood: RegressionLikelihood, design: Design, basis: Basis
) -> tuple[Floats, float, Floats]:
    """The best point, its log-likelihood and its covariance."""
    pooled, prefix = likelihood.pooled, f"no {likelihood.family.name} estimate exists:"

    def moved(directions: Floats, least: float) -> list[str]:
        shares = np.abs(basis.to_terms @ directions).max(axis=1) * basis.sizes
        return [repr(design.names[i]) for i in np.flatnonzero(shares > least)]

    loose, directions = separation(pooled, basis.rows)
    if loose.any():
        names = moved(directions, 1e-7)
        subject = "coefficients of {} have" if names[1:] else "coefficient of {} has"
        raise NoEstimateError(
            f"{prefix} the {subject.format(listed(names))} no finite estimate, because "
            + _why_loose(likelihood, design.covariates, loose)
        )
    if likelihood.spreads.size and fits_perfectly(pooled, basis.rows):
        raise NoEstimateError(
            f"{prefix} the covariates can account for every time exactly, so the "
            "likelihood never falls as sigma shrinks to 0. Use fewer terms, or the "
            "exponential model."
        )
    end = likelihood.maximise()
    value, _, hessian, _ = likelihood.derivatives(end.point)
    if end.at_peak and positive_definite(-hessian):
        cov = np.linalg.inv(-hessian)
        return end.point, likelihood.pooled.in_own_unit(value), (cov + cov.T) / 2

    drift, size = end.point - likelihood.start(), len(design.names)
    widening = float(drift @ likelihood.geometry.spread_power)
    if abs(widening) > 2:
        reason = f"has no clear peak as sigma {'grows' if widening > 0 else 'shrinks'}"
    elif names := moved(drift[:size, None], 0.2 * np.abs(drift).max() + 1):
        reason = f"levels off, with no peak, as {listed(names)} moves without bound"
    else:
        reason = "has no peak that double precision can locate"
    if pooled.truncated:
        reason += (
            ". Truncated data may say too little about the ages that were not seen"
        )
    raise NoEstimateError(
        f"{prefix} the likelihood {reason}. Use fewer terms, or another model."
    )


def _why_loose(
    likelihood: RegressionLikelihood, covariates: pd.DataFrame, loose: NDArray[np.bool_]
) -> str:
    pooled = likelihood.pooled
    running = pooled.right[loose] == np.inf
    early = pooled.left[loose] == pooled.entry[loose]
    if loose.all() and running.all():
        return "no unit failed. Such data give only a lower bound on life."
    positions = np.arange(len(covariates))[pooled.used][loose]
    which = f"like that at {first_position(positions)}"
    for name, column in covariates.iloc[pooled.used].items():
        if not (loose.all() or column[~loose].isin(column[loose]).any()):
            which = f"with {name} = {listed(sorted(set(column[loose]), key=str))}"
            break
    if running.all():
        fact = f"no unit {which} failed, and the model can lengthen those lives"
    elif early.all():
        fact = (
            f"no unit {which} was seen working, and the model can shorten those lives"
        )
    else:
        fact = (
            "the covariates separate the units found failed from those found working, "
            "and the model can move those lives apart"
        )
    return (
        f"{fact} at no cost to the others. Merge such a category with another, or use "
        "fewer terms. A slope needs failures at two levels of stress."
    )
