"""The curvature of the likelihood at a point, and the bands that follow from it."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._core import _validation as check
from .._core._display import Report
from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._likelihood._likelihood import Likelihood
from .._math import _bands
from .._math._jets import hessian_columns
from .._models._family import Family
from .._models._shifted import Shifted
from ._interval_method import NAMES

_Curve = Callable[[Floats, Floats], Floats]


def positive_definite(matrix: Floats) -> bool:
    try:
        np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        return False
    return True


def _nearly_singular(matrix: Floats) -> bool:
    """Whether rounding would leave its inverse fewer than about three digits."""
    return not positive_definite(matrix - 1e-13 * np.diag(np.diag(matrix)))


def _method_of(family: Family, name: str) -> _Curve:
    if name == "linked_mean":
        return lambda at, params: family.linked_mean(params) + np.zeros_like(at)
    curve: _Curve = getattr(family, name)
    return curve


class DeltaMethod(Report):
    """The workings of an ``Estimate``: its information, covariance and Wald bands."""

    _at_maximum = False
    # The Hessian at a maximum, where the search has already found it.
    _hessian: Floats | None = None

    def __init__(
        self,
        likelihood: Likelihood,
        params: Mapping[str, float],
        fixed: Collection[str] = (),
        cov: Floats | None = None,
    ) -> None:
        self._likelihood = likelihood
        self._set(likelihood.family, params, fixed, cov)

    def _set(
        self,
        family: Family,
        params: Mapping[str, float],
        fixed: Collection[str],
        cov: Floats | None,
    ) -> None:
        """``cov`` has a row and a column for every parameter, free or not."""
        self._family, self._params, self._given_cov = family, dict(params), cov
        self._values = np.array(list(params.values()))
        self._free = np.array([name not in fixed for name in params])

    @cached_property
    def _point(self) -> Floats:
        return self._likelihood.to_point(self._params)

    @cached_property
    def _stretch(self) -> Floats:
        """The derivative of each free parameter with respect to its coordinate."""
        factor = self._likelihood.factor
        stretch = np.where(self._family.positive, self._values, factor)
        return np.asarray(stretch[self._free])

    def _times(
        self, name: str, index: pd.Index, level: float, band: str, side: str
    ) -> pd.DataFrame:
        """A curve whose values are times, on a scale that keeps them in range."""
        if not self._threshold_fixed:
            link = _bands.REAL if self._family.real_line else _bands.POSITIVE
            return self._sided(name, index, level, band, side, link)
        table = self._sided(name, index, level, band, side)
        table.loc[:, :] += self._values[self._family.is_location].item()
        return table

    def _function(self, name: str) -> _Curve:
        """The family's method of this name. Past a held threshold, a time is an age."""
        family = self._family
        if isinstance(family, Shifted) and self._threshold_fixed and "linked" in name:
            of_age = _method_of(family.base, name)
            return lambda at, params: of_age(at, params[family.others])
        return _method_of(family, name)

    def _sided(
        self,
        name: str,
        index: pd.Index,
        level: float,
        band: str,
        side: str,
        link: _bands.Link = _bands.POSITIVE,
    ) -> pd.DataFrame:
        table = self._curve(
            name, index, _bands.two_sided_level(level, side), band, link
        )
        extremes = np.sort(link.inverse(np.array([-np.inf, np.inf])))
        _bands.keep_side(table, level, side, *extremes)
        return table

    def _time_index(self, t: ArrayLike) -> pd.Index:
        return pd.Index(self._family.times(t), name="time")

    def _curve(
        self, name: str, index: pd.Index, level: float, band: str, link: _bands.Link
    ) -> pd.DataFrame:
        check.one_of(band, _bands.BANDS, "band")
        log_curve = self._function(name)
        table = self._delta_band(log_curve, index, level, band, link)
        if self._family.has_threshold and self._location_free and index.name == "time":
            # The threshold may lie anywhere before the first failure, so until then
            # the band spans all that the curve could have been.
            first = pd.Index([-np.inf, self._likelihood.origin])
            span = self._delta_band(log_curve, first, level, band, link).to_numpy()
            table.loc[index < first[1], ["lower", "upper"]] = span.min(), span.max()
        table.attrs["method"] = NAMES[band]
        return table

    def _delta_band(
        self,
        log_curve: _Curve,
        index: pd.Index,
        level: float,
        band: str,
        link: _bands.Link,
    ) -> pd.DataFrame:
        z, at = check.critical_value(level), index.to_numpy()

        def varied(free: Floats) -> Floats:
            moved = self._point.copy()
            moved[self._free] = free
            params = self._likelihood.to_values(moved)
            return log_curve(at, np.where(self._free, params, self._values))

        with np.errstate(all="ignore"):
            centre = log_curve(at, self._values)
            se = _bands.delta_error(
                varied, self._point[self._free], self._coordinate_cov
            )
        # Where life begins, a curve can jump to 0 or inf under the least change.
        margin = np.where(np.isnan(se), np.inf, z * se)
        return _bands.band_table(index, centre, margin, link, band)

    @property
    def _free_names(self) -> list[str]:
        return [n for n, free in zip(self._params, self._free, strict=True) if free]

    @property
    def _location_free(self) -> bool:
        return bool((self._family.is_location & self._free).any())

    @property
    def _threshold_fixed(self) -> bool:
        return self._family.has_threshold and not self._location_free

    @cached_property
    def _derivatives(self) -> tuple[Floats, Floats]:
        """The score and the information, each times the parameters' stretch."""
        if not self._free.any():
            return np.zeros(0), np.zeros((0, 0))
        if self._family.has_corners and self._location_free:
            raise NoEstimateError(
                f"the {self._family.name} likelihood has corners in the location, "
                "so it has no score or observed information. survlib.fit finds its "
                "errors and bands by another route; survlib.evaluate needs cov=."
            )
        free = self._free
        if self._hessian is not None and not np.isnan(self._hessian).all():
            return np.zeros(free.sum()), -self._hessian[free][:, free]
        jet = self._likelihood.expand(self._point[None])[0]
        gradient = jet[1 : 1 + free.size][free]
        hessian = jet[hessian_columns(free.size)[free][:, free]]
        if not np.isfinite(jet[0] + hessian.sum()):
            raise NoEstimateError(
                "the log-likelihood has no finite derivatives at these parameters"
            )
        if self._at_maximum:
            # The gradient is rounding error, which on a ridge can rival the curvature.
            return gradient, -hessian
        # Away from a maximum, a change of coordinates adds a gradient term.
        logged = self._family.positive[self._free]
        return gradient, np.diag(gradient * logged) - hessian

    @cached_property
    def _coordinate_cov(self) -> Floats:
        if self._given_cov is None:
            return self._found_cov()
        given = self._given_cov[self._free][:, self._free]
        return np.asarray(given / self._stretch / self._stretch[:, None])

    def _found_cov(self) -> Floats:
        if (
            self._location_free
            and (shape := self._family.onset_power(self._values)) <= 2
        ):
            raise NoEstimateError(
                f"no standard errors exist at a shape of {shape:.3g}: at 2 or less, a "
                "threshold is not a regular parameter. Hold the location with fixed=, "
                "or use .distribution for curves without bands."
            )
        information = self._derivatives[1]
        if self._at_maximum and _nearly_singular(information):
            raise NoEstimateError(
                "no standard errors can be found in double precision: the estimates "
                "are almost perfectly correlated. Try another model, hold a parameter "
                "with fixed=, or use .distribution for curves without bands."
            )
        if not self._at_maximum and not positive_definite(information):
            raise NoEstimateError(
                "no standard errors exist at these parameters: the observed "
                "information is not positive definite, so they are not near a "
                "maximum. Check the unit of time, pass cov=, or use .distribution "
                "for curves without bands."
            )
        inverse = np.linalg.inv(information).astype(np.float64)
        return (inverse + inverse.T) / 2
