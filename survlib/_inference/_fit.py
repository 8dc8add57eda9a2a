"""Maximum likelihood fits and profile likelihoods."""

from collections.abc import Mapping
from functools import cached_property, partial
from html import escape
from operator import itemgetter

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._core import _validation as check
from .._core._errors import DataError, NoEstimateError
from .._core._numerics import Floats
from .._likelihood._closed_form import closed_form
from .._likelihood._likelihood import Likelihood
from .._likelihood._maximum import maximise
from .._models._family import Family
from .._models._registry import Model, family_of
from .._samples import Sample, as_lifetimes
from ._interval_method import NAMES, IntervalMethod, is_failure_censored
from ._limits import BANDS, LimitFinder, Maximum
from ._pivots import Pivots

# With fewer failures, Wald's 95% limits for a B10 life can cover under 90%.
_FEW = 20


class Fit(Maximum):
    """A maximum likelihood estimate, as returned by ``fit``.

    It has everything that an ``Estimate`` has, and the members below. Its curves,
    ``mean`` and ``summary`` take four more values of ``band``, which cover better
    than the default in small samples:

    - ``"conditional"``: Lawless's limits, which are quantiles under the likelihood
      times d(log scale) d(log shape). ``interval_method`` says if they are exact.
    - ``"adjusted"``: the same, with a correction for units that were censored at a
      set or random time. Without such units, it is ``"conditional"``.
    - ``"likelihood"``: the values whose profile log-likelihood is within z² / 2 of
      the maximum. A limit that the data do not bound is 0 or ``inf``.
    - ``"auto"``: the first to give limits of adjusted, conditional, likelihood-ratio
      and Wald's. Above 1,000 failures, Wald's come first.

    A method that does not suit the fit raises ``NoEstimateError``, and says why.
    """

    def __init__(
        self, sample: Sample, model: Model | Family, fixed: Mapping[str, float]
    ) -> None:
        family = family_of(model)
        self._sample, self._fixed = sample, family.checked(fixed)
        rows, cov = as_lifetimes(sample, allow_right_truncation=True), None
        if solution := closed_form(rows, family, self._fixed):
            values, self._loglik, cov = solution
        else:
            likelihood = self._likelihood = Likelihood(rows, family)
            peak = maximise(likelihood, likelihood.to_point(self._fixed))
            values = likelihood.to_values(peak.point).tolist()
            self._loglik = likelihood.in_own_unit(peak.value)
            self._hessian = peak.hessian
        params = dict(zip(family.names, map(float, values), strict=True)) | self._fixed
        self._set(family, params, self._fixed, cov)

    @cached_property
    def _likelihood(self) -> Likelihood:  # type: ignore[override]
        """A closed form has no need of it, until bands are asked for."""
        return Likelihood(self._sample, self._family)

    @property
    def loglik(self) -> float:
        """The log-likelihood, with no combinatorial constant for the censoring."""
        return float(self._loglik)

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
        """Akaike's criterion, twice the free parameters less twice ``loglik``."""
        return 2 * int(self._free.sum()) - 2 * self.loglik

    def profile(self, parameter: str, values: ArrayLike) -> pd.DataFrame:
        """The ``profile_likelihood`` of one free parameter of this fit."""
        return profile_likelihood(
            self._sample, self._family, parameter, values, fixed=self._fixed
        )

    def summary(
        self, level: float = 0.95, *, band: str = "bounded", side: str = "both"
    ) -> pd.DataFrame:
        """Parameters with their errors, and intervals by the method of ``band``."""
        check.one_of(band, [b for b in BANDS if b != "plain"], "band")
        return self._first_found(band, lambda b: self._summary(level, b, side))

    def interval_method(self, band: str = "auto") -> IntervalMethod:
        """The method that ``band`` stands for, and whether it is exact for this sample.

        Exactness is judged from the data: a sample whose units are censored only at
        failure times is taken to come from a type-II or progressive test.

        Raises:
            NoEstimateError: If that method gives this fit no limits.

        Example:
            >>> from survlib import Lifetimes
            >>> fit(Lifetimes([2, 3, 5, 5], [1, 1, 1, 0]), "weibull").interval_method()
            conditional limits, exact
            >>> fit(Lifetimes([2, 3, 5, 9], [1, 1, 1, 0]), "weibull").interval_method()
            adjusted conditional limits, approximate
        """
        check.one_of(band, BANDS, "band")
        if band == "auto":
            band = self._automatic[0]
        else:
            (band,) = self._bands_for(band)
            self._require(band)
        exact = (
            band == "conditional"
            and self._has_pivots
            and is_failure_censored(self._likelihood)
        )
        return IntervalMethod(band, NAMES[band], exact)

    @property
    def _advice(self) -> str:
        if self._sample.failures >= _FEW or self._location_free or not self._free.any():
            return ""
        return (
            "With so few failures, Wald intervals can be too short: use "
            '.summary(band="auto").'
        )

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self._advice}".rstrip("\n")

    def _repr_html_(self) -> str:
        advice = self._advice and f"<p>{escape(self._advice, quote=False)}</p>"
        return super()._repr_html_() + advice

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
        return Pivots(self._likelihood, self._point, self._free)

    def _found_cov(self) -> Floats:
        # Moments need only a coarse lattice on one axis, or if the tails are short.
        rows = self._likelihood.rows
        size = 987 if rows > 5000 or not self._free.all() else 6765
        pivots = (
            self._pivots
            if rows < 12
            else Pivots(self._likelihood, self._point, self._free, size)
        )
        cov: Floats = pivots.cov[np.ix_(self._free, self._free)]
        return cov

    _has_pivots = True

    def _bands_for(self, band: str) -> list[str]:
        if band == "plain":
            raise DataError(
                f"a plain band would treat the {self.model} location as a regular "
                "parameter: use the default band, or hold the location with fixed="
            )
        if band == "adjusted" and self._is_time_censored:
            raise NoEstimateError(
                f"the {self.model} model has no adjusted limits while its location is "
                'free. Use band="auto", or hold the location with fixed=.'
            )
        return [band if band == "likelihood" else "conditional"]

    @cached_property
    def _automatic(self) -> list[str]:
        self._require("conditional")
        return ["conditional"]

    def _require(self, band: str) -> None:
        _ = self._region(0.95) if band == "likelihood" else self._pivots

    def _parameter_limits(self, level: float, band: str, side: str) -> Floats:
        self._require(band)
        limits = [self._pivots.limits(itemgetter(i), level) for i in range(2)]
        at_first_failure = self._values[0] == self._likelihood.origin
        if self._family.has_threshold and at_first_failure and side == "both":
            # The location cannot be later than its estimate, so it has only one tail.
            lowest = self._pivots.quantiles(itemgetter(0), [1 - level])
            limits[0] = np.r_[lowest, self._values[0]]
        return np.transpose(limits)

    def _limit_finder(self, name: str, level: float, band: str) -> LimitFinder:
        self._require(band)
        curve = self._function(name)
        return lambda at: self._pivots.limits(partial(curve, at), level)


def fit(
    sample: Sample, model: Model | Family, fixed: Mapping[str, float] | None = None
) -> Fit:
    """Fit a model by maximum likelihood.

    A failure contributes its density and a censored unit the probability of its
    interval. Each is divided by the probability of being seen at all: of failing
    after its entry time, and by its limit of right truncation.

    The likelihoods of ``exponential2``, ``laplace`` and ``log_laplace`` have corners
    in the location. Their errors and bands come from the conditional law of the
    pivots, and are exact in level for complete, type-II and progressive samples. For
    ``shifted_weibull`` the estimate is the highest interior peak, and has standard
    errors only if its shape is above 2.

    Args:
        sample: ``Lifetimes`` with any mix of censoring, or a ``ProgressiveSample``.
        model: One of ``survlib.MODELS``, or a ``CustomFamily``.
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
    family = family_of(model)
    held = family.checked({} if fixed is None else fixed)
    pivotal = (
        family.has_corners and family.names[family.is_location.argmax()] not in held
    )
    return (_PivotalFit if pivotal else Fit)(sample, model, held)


def profile_likelihood(
    sample: Sample,
    model: Model | Family,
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
    family = family_of(model)
    check.one_of(parameter, family.names, f"{family.name} parameter")
    held = family.checked({} if fixed is None else fixed)
    if parameter in held:
        raise DataError(f"{parameter} is fixed, so it has no profile")
    grid = check.finite_vector(values, "values")
    rows = []
    for value in grid.tolist():
        try:
            best = fit(sample, model, held | {parameter: value})
        except NoEstimateError as error:
            reason = str(error).partition(" Try a model")[0]
            raise NoEstimateError(
                f"at {parameter} = {value:g}, {reason} Leave that value out."
            ) from None
        rows.append([*best.params.values(), best.loglik])
    table = np.reshape(rows, (grid.size, len(family.names) + 1))
    return pd.DataFrame(table, columns=[*family.names, "loglik"]).set_index(parameter)
