"""Maximum likelihood fits and profile likelihoods."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _validation as check
from ._errors import DataError, NoEstimateError
from ._estimate import Estimate
from ._families import family_named
from ._likelihood import Likelihood
from ._maximum import maximise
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

    def _report(self) -> tuple[str, pd.DataFrame]:
        held = f" with {', '.join(self._fixed)} fixed" if self._fixed else ""
        return (
            f"{self.model} fit{held} to {self._sample.n} units, "
            f"{self._sample.failures} failed: log-likelihood {self.loglik:.3f}, "
            f"AIC {self.aic:.2f}; 95% intervals",
            self.summary(),
        )


def fit(sample: Sample, model: str, fixed: Mapping[str, float] | None = None) -> Fit:
    """Fit a model by maximum likelihood.

    A failure contributes its density and a censored unit the probability of its
    interval. Each is divided by the probability of surviving to its entry time.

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
    return Fit(sample, model, {} if fixed is None else fixed)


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
