"""The reasons why a likelihood has no maximum, in words."""

import numpy as np
from numpy.typing import NDArray

from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._math._newton import Climb
from ._likelihood import Likelihood


def refuse_degenerate_sample(likelihood: Likelihood, free: NDArray[np.bool_]) -> None:
    """The cases that need no search, and have a plainer explanation."""
    family = likelihood.family
    if not free[family.is_location | (family.time_power != 0)].any():
        return
    prefix = f"no {family.name} estimate exists:"
    earliest = likelihood.right.min(initial=np.inf)
    if earliest == np.inf:
        raise NoEstimateError(
            f"{prefix} no unit failed, so the longer the lifetimes, the higher the "
            "likelihood. Such data give only a lower bound on life."
        )
    if (likelihood.left == likelihood.entry).all():
        raise NoEstimateError(
            f"{prefix} no unit was ever seen working, so the shorter the lifetimes, "
            "the higher the likelihood. Such data give only an upper bound on life."
        )
    collapses = family.collapsing.any() and free[family.collapsing].all()
    if collapses and likelihood.left.max() <= earliest:
        raise NoEstimateError(
            f"{prefix} the data are consistent with every unit failing at about time "
            f"{earliest:.6g}, so no distribution beats one squeezed onto that time. "
            "Try the exponential model, or hold a parameter with fixed=."
        )


def no_maximum(
    likelihood: Likelihood, before: Floats, last: Climb, local: Climb | None = None
) -> NoEstimateError:
    """Explain a search that was last seen moving from ``before`` to ``last``."""
    family = likelihood.family
    drifts = [
        f"{name} {'grows' if change > 0 else 'shrinks'}"
        for name, change in zip(family.names, last.point - before, strict=True)
        if abs(change) > 0.1
    ]
    if not np.isfinite(last.value):
        reason = "the data have no probability, in double precision, at any point tried"
    elif drifts:
        reason = (
            f"the likelihood keeps rising as {' and '.join(drifts)}, with no maximum "
            "as far as it can be followed (to a log-likelihood of "
            f"{likelihood.in_own_unit(last.value):.1f})"
        )
    else:
        reason = (
            "the likelihood has no peak that double precision can locate, so the "
            "data do not determine all the parameters"
        )
    if local is not None:
        reason += (
            f". A local maximum, at {likelihood.in_own_unit(local.value):.1f}, is lower"
        )
    if (likelihood.limit < np.inf).any():
        reason += (
            ". That is common with right-truncated data, which cannot show how many "
            "units fail after their limits"
        )
    return NoEstimateError(
        f"no {family.name} estimate exists: {reason}. Try a model with fewer "
        "parameters, change which are held with fixed=, or look at "
        "survlib.profile_likelihood."
    )
