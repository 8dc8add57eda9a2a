"""Maximum likelihood fits and profile likelihoods."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from operator import itemgetter

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _bands
from . import _validation as check
from ._errors import DataError, NoEstimateError
from ._estimate import Estimate
from ._families import family_named
from ._likelihood import Likelihood
from ._maximum import maximise
from ._numerics import Floats
from ._pivots import Pivots
from ._samples import Sample, as_lifetimes


class Fit(Estimate):
    """A maximum likelihood estimate, as returned by ``fit``.

    It has everything that an ``Estimate`` has, and the members below.
    """

    def __init__(self, sample: Sample, model: str, fixed: Mapping[str, float]) -> None:
        family = family_named(model)
        self._sample, self._fixed = sample, family.checked(fixed)
        likelihood = Likelihood(as_lifetimes(sample), family)
        point = maximise(likelihood, likelihood.to_point(self._fixed))
        params = likelihood.to_params(point) | self._fixed
        super().__init__(likelihood, params, self._fixed)

    @property
    def sample(self) -> Sample:
        """The data that were fitted."""
        return self._sample

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were held, with their values."""
        return dict(self._fixed)

    @property
    def aic(self) -> float:
        """Akaike's criterion: twice the free parameters less twice ``loglik``."""
        return 2 * int(self._free.sum()) - 2 * self.loglik

    def profile(self, parameter: str, values: ArrayLike) -> pd.DataFrame:
        """The ``profile_likelihood`` of one free parameter of this fit."""
        return profile_likelihood(
            self._sample, self.model, parameter, values, fixed=self._fixed
        )

    def _heading(self) -> str:
        held = f" with {', '.join(self._fixed)} fixed" if self._fixed else ""
        return (
            f"{self.model} fit{held} to {self._sample.n} units, "
            f"{self._sample.failures} failed: log-likelihood {self.loglik:.3f}, "
            f"AIC {self.aic:.2f}"
        )


class _PivotalFit(Fit):
    """A fit whose likelihood has corners: its limits come from ``Pivots``."""

    @cached_property
    def _pivots(self) -> Pivots:
        return Pivots(self._likelihood, self._point, scale_free=bool(self._free[1]))

    @cached_property
    def _coordinate_cov(self) -> Floats:
        cov: Floats = self._pivots.cov[np.ix_(self._free, self._free)]
        return cov

    def _parameter_limits(self, errors: Floats, level: float) -> Floats:
        level = check.confidence_level(level)
        limits = [self._pivots.limits(itemgetter(i), level) for i in range(2)]
        ends: Floats = np.where(self._free, np.transpose(limits), self._values)
        return ends

    def _curve(
        self,
        log_curve: Callable[[Floats, Floats], Floats],
        index: pd.Index,
        level: float,
        band: str,
        link: _bands.Link = _bands.POSITIVE,
    ) -> pd.DataFrame:
        check.one_of(band, _bands.BANDS, "band")
        if band == "plain":
            raise DataError(
                f"a plain band would treat the {self.model} location as a regular "
                "parameter: use the default band, or hold the location with fixed="
            )
        level, at = check.confidence_level(level), index.to_numpy()
        limits = [self._pivots.limits(partial(log_curve, t), level) for t in at]
        with np.errstate(all="ignore"):
            estimate = link.inverse(log_curve(at, self._values))
            ends = link.inverse(np.reshape(limits, (-1, 2)).T)
        return _bands.table(index, estimate, ends)


def fit(sample: Sample, model: str, fixed: Mapping[str, float] | None = None) -> Fit:
    """Fit a model by maximum likelihood.

    A failure contributes its density and a censored unit the probability of its
    interval. Each is divided by the probability of surviving to its entry time.

    The likelihoods of ``exponential2``, ``laplace`` and ``log_laplace`` have corners
    in the location. Their errors and bands come from the conditional law of the
    pivots, and are exact in level for complete, type-II and progressive samples. For
    ``shifted_weibull`` the estimate is the highest interior peak, and has standard
    errors only if its shape is above 2.

    Args:
        sample: ``Lifetimes`` with any mix of censoring, or a ``ProgressiveSample``.
        model: One of ``survlib.MODELS``.
        fixed: Parameters to hold at given values, by name.

    Raises:
        DataError: If a time is impossible under the model, or a name is unknown.
        NoEstimateError: If the likelihood has no maximum. A local maximum does not
            count when the likelihood is higher towards a limit of the model.

    Example:
        >>> from survlib import Lifetimes
        >>> result = fit(Lifetimes([2, 3, 5, 8, 13], [1, 1, 1, 1, 0]), "weibull")
        >>> round(result.params["shape"], 4), round(result.params["scale"], 4)
        (1.3228, 7.8038)
    """
    family = family_named(model)
    held = family.checked({} if fixed is None else fixed)
    pivotal = family.has_corners and "location" not in held
    return (_PivotalFit if pivotal else Fit)(sample, model, held)


def profile_likelihood(
    sample: Sample,
    model: str,
    parameter: str,
    values: ArrayLike,
    *,
    fixed: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """The highest log-likelihood with one parameter held at each of ``values``.

    The model need not have an overall maximum: this is how to see why it has none.

    Returns:
        A DataFrame indexed by the values, with the other parameters and loglik.

    Raises:
        NoEstimateError: If the others have no maximum at one of the values.

    Example:
        >>> from survlib import Lifetimes
        >>> profile_likelihood(Lifetimes([7, 7]), "weibull", "shape", [1, 10]).round(2)
               scale  loglik
        shape...
        1.0      7.0   -5.89
        10.0     7.0   -1.29
    """
    family = family_named(model)
    check.one_of(parameter, family.names, f"{model} parameter")
    held = family.checked({} if fixed is None else fixed)
    if parameter in held:
        raise DataError(f"{parameter} is fixed, so it has no profile")
    grid = check.finite_vector(values, "values")
    rows = []
    for value in grid.tolist():
        try:
            best = fit(sample, model, held | {parameter: value})
        except NoEstimateError as error:
            raise NoEstimateError(f"at {parameter} = {value:g}, {error}") from None
        rows.append([*best.params.values(), best.loglik])
    table = np.reshape(rows, (grid.size, len(family.names) + 1))
    return pd.DataFrame(table, columns=[*family.names, "loglik"]).set_index(parameter)
