"""A model at one point of its parameter space: errors, curves and bands."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._core import _validation as check
from .._core._errors import NoEstimateError
from .._core._interval import Interval
from .._core._numerics import Floats
from .._math import _bands
from .._models._distribution import Distribution
from ._delta_method import DeltaMethod
from ._interval_method import NAMES


class Estimate(DeltaMethod):
    """Parameter values with their uncertainty, as returned by ``evaluate``.

    Each curve is a DataFrame with columns estimate, lower and upper, indexed by its
    argument. Bands are pointwise, from the delta method. With ``band="bounded"``
    they are formed on an unbounded scale and so stay in range: log(-log S) for
    survival and the CDF, the log for the rest. ``band="plain"`` gives estimate ± z
    standard errors, unclipped. At t = 0 a curve takes its limit, and the band
    collapses on a limit of 0, 1 or ``inf``.

    ``side="lower"`` or ``"upper"`` puts all the risk on that side, and the other limit
    is then the end of the range. ``attrs["method"]`` of a table names its method.
    """

    @property
    def model(self) -> str:
        """The name of the model."""
        return self._family.name

    @property
    def params(self) -> dict[str, float]:
        """The parameter values, by name."""
        return dict(self._params)

    @property
    def distribution(self) -> Distribution:
        """The distribution at these values, without bands."""
        return Distribution(self._family, **self._params)

    def to_scipy(self) -> Any:
        """The same distribution, as a frozen one of ``scipy.stats``."""
        return self.distribution.to_scipy()

    @property
    def loglik(self) -> float:
        """The log-likelihood, with no combinatorial constant for the censoring."""
        return self._likelihood.in_own_unit(self._likelihood(self._point[None])[0])

    @property
    def score(self) -> dict[str, float]:
        """The gradient of the log-likelihood in the free parameters."""
        slopes = self._derivatives[0] / self._stretch
        return dict(zip(self._free_names, slopes.tolist(), strict=True))

    @property
    def information(self) -> pd.DataFrame:
        """The observed information of the free parameters (minus the Hessian)."""
        matrix = self._derivatives[1] / self._stretch / self._stretch[:, None]
        return pd.DataFrame(matrix, index=self._free_names, columns=self._free_names)

    @property
    def cov(self) -> pd.DataFrame:
        """The covariance of the parameters. A fixed parameter has zeros."""
        matrix = self._coordinate_cov * self._stretch * self._stretch[:, None]
        free = pd.DataFrame(matrix, index=self._free_names, columns=self._free_names)
        names = self._family.names
        return free.reindex(index=names, columns=names, fill_value=0.0)

    @property
    def se(self) -> dict[str, float]:
        """The standard errors, by name. A fixed parameter has 0."""
        if self._given_cov is None:
            errors = np.zeros(self._values.size)
            errors[self._free] = np.sqrt(np.diag(self._coordinate_cov)) * self._stretch
        else:
            errors = np.sqrt(np.where(self._free, self._given_cov.diagonal(), 0))
        return dict(zip(self._params, errors.tolist(), strict=True))

    def summary(self, level: float = 0.95, *, side: str = "both") -> pd.DataFrame:
        """Parameters with their errors and Wald intervals, on the log if positive."""
        return self._summary(level, "bounded", side)

    def survival(
        self,
        t: ArrayLike,
        level: float = 0.95,
        *,
        band: str = "bounded",
        side: str = "both",
    ) -> pd.DataFrame:
        """S(t), the probability of outliving t."""
        name, index = "log_cumulative_hazard", self._time_index(t)
        return self._sided(name, index, level, band, side, _bands.SURVIVAL)

    def cdf(
        self,
        t: ArrayLike,
        level: float = 0.95,
        *,
        band: str = "bounded",
        side: str = "both",
    ) -> pd.DataFrame:
        """F(t), the probability of failing by t."""
        name, index = "log_cumulative_hazard", self._time_index(t)
        return self._sided(name, index, level, band, side, _bands.CDF)

    def hazard(
        self,
        t: ArrayLike,
        level: float = 0.95,
        *,
        band: str = "bounded",
        side: str = "both",
    ) -> pd.DataFrame:
        """f(t) / S(t)."""
        return self._sided("log_hazard", self._time_index(t), level, band, side)

    def cumulative_hazard(
        self,
        t: ArrayLike,
        level: float = 0.95,
        *,
        band: str = "bounded",
        side: str = "both",
    ) -> pd.DataFrame:
        """-log S(t)."""
        index = self._time_index(t)
        return self._sided("log_cumulative_hazard", index, level, band, side)

    def reversed_hazard(
        self,
        t: ArrayLike,
        level: float = 0.95,
        *,
        band: str = "bounded",
        side: str = "both",
    ) -> pd.DataFrame:
        """f(t) / F(t)."""
        index = self._time_index(t)
        return self._sided("log_reversed_hazard", index, level, band, side)

    def quantile(
        self,
        p: ArrayLike,
        level: float = 0.95,
        *,
        band: str = "bounded",
        side: str = "both",
    ) -> pd.DataFrame:
        """The time by which a fraction p has failed."""
        index = pd.Index(check.probabilities(p), name="p")
        return self._times("linked_quantile", index, level, band, side)

    def mean(
        self, level: float = 0.95, *, band: str = "bounded", side: str = "both"
    ) -> Interval:
        """The mean life. It is ``inf`` if the tail is too heavy to have one.

        Under censoring it rests on a tail that was not seen, and so on the model.
        """
        table = self._times("linked_mean", pd.Index([0.0]), level, band, side)
        estimate, lower, upper = table.iloc[0].tolist()
        is_conditional = NAMES["conditional"] in table.attrs["method"]
        if np.isinf(estimate) and not (self._location_free or is_conditional):
            raise NoEstimateError(
                f"the mean of this {self.model} distribution is infinite or beyond "
                "double precision, so it has no interval. Quote a quantile instead."
            )
        return Interval(estimate, lower, upper, level)

    def _summary(self, level: float, band: str, side: str) -> pd.DataFrame:
        ends = self._parameter_limits(_bands.two_sided_level(level, side), band, side)
        errors = np.array(list(self.se.values()))
        lower, upper = np.where(self._free, ends, self._values)
        table = pd.DataFrame(
            {"estimate": self._values, "se": errors, "lower": lower, "upper": upper},
            index=self._family.names,
        )
        least = np.where(self._family.positive, 0, -np.inf)
        extremes = (np.where(self._free, end, self._values) for end in (least, np.inf))
        _bands.keep_side(table, level, side, *extremes)
        table.attrs["method"] = NAMES[band]
        return table

    def _parameter_limits(self, level: float, band: str, side: str) -> Floats:
        errors = np.array(list(self.se.values()))
        margins = np.outer([-1, 1], check.critical_value(level) * errors)
        with np.errstate(all="ignore"):
            scaled = self._values * np.exp(margins / self._values)
        limits: Floats = np.where(self._family.positive, scaled, self._values + margins)
        return limits

    def _heading(self) -> str:
        return f"{self.model} at given values: log-likelihood {self.loglik:.3f}"

    def _report(self) -> tuple[str, pd.DataFrame]:
        heading = self._heading()
        try:
            return f"{heading}; 95% intervals", self.summary()
        except NoEstimateError:
            table = pd.DataFrame({"estimate": self._params})
            return f"{heading}; no standard errors exist here", table
