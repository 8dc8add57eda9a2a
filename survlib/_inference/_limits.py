"""Chooses among the methods that bound a maximum likelihood estimate."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._core import _validation as check
from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._math import _bands
from .._samples import Sample
from ._conditional import Conditional
from ._estimate import Estimate
from ._interval_method import NAMES, time_censored
from ._likelihood_ratio import LikelihoodRegion

BANDS = (*NAMES, "auto")
_CONDITIONAL = ("adjusted", "conditional")
# With more failures, Wald's limits are within a few hundredths of a width of the rest.
_MANY = 1000
LimitFinder = Callable[[Floats], ArrayLike]


class Maximum(Estimate):
    """An estimate at the peak of the likelihood, which has limits other than Wald's."""

    _at_maximum = True
    _sample: Sample

    @property
    def _has_pivots(self) -> bool:
        """Whether all that is free is a location or a scale, of time or its log."""
        family = self._family
        powers = np.abs(family.time_power) + np.abs(family.geometry.spread_power)
        return all((family.is_location | (powers > 0))[self._free])

    def _require(self, band: str) -> None:
        """Raise unless this method gives limits for the parameters."""
        if band in _CONDITIONAL and self._free.any():
            self._conditional(band)
        else:
            self._parameter_limits(0.95, band, "both")

    @cached_property
    def _automatic(self) -> list[str]:
        """The best band that gives limits for the parameters, then its fallbacks."""
        bands = ["adjusted"] * self._is_time_censored
        bands += ["conditional", "likelihood", "bounded"]
        if self._sample.failures > _MANY:
            bands = bands[-1:] + bands[:-1]
        for place, band in enumerate(bands):
            with suppress(NoEstimateError):
                self._require(band)
                return bands[place:]
        # No method serves. Wald's refusal gives the reason, and advice that holds.
        self._require("bounded")
        return ["bounded"]

    @cached_property
    def _is_time_censored(self) -> bool:
        return bool(time_censored(self._likelihood).any())

    def _bands_for(self, band: str) -> list[str]:
        if band == "adjusted" and not self._is_time_censored:
            return ["conditional"]
        return self._automatic if band == "auto" else [band]

    def _first_found(
        self, band: str, limits: Callable[[str], pd.DataFrame]
    ) -> pd.DataFrame:
        *preferred, last = self._bands_for(band)
        for choice in preferred:
            with suppress(NoEstimateError):
                return limits(choice)
        return limits(last)

    @cached_property
    def _conditionals(self) -> dict[str, Conditional]:
        return {}

    def _conditional(self, band: str) -> Conditional:
        if self._location_free:
            raise NoEstimateError(
                f"the {self.model} model has no conditional limits while its threshold "
                "is free. Hold the location with fixed=."
            )
        if band not in self._conditionals:
            self._conditionals[band] = Conditional(
                self._likelihood, self._values, self._free, band == "adjusted"
            )
        return self._conditionals[band]

    def _parameter_limits(self, level: float, band: str, side: str) -> Floats:
        if band in _bands.BANDS:
            return super()._parameter_limits(level, band, side)
        ends = np.zeros((2, self._free.size))
        for i in np.flatnonzero(self._free).tolist():
            if band in _CONDITIONAL:
                ends[:, i] = self._conditional(band).parameter_limits(i, level)
            else:
                ends[:, i] = self._region(level).limits(partial(self._coordinate, i))
        with np.errstate(over="ignore"):
            return self._family.from_coordinates(ends.T).T

    def _coordinate(self, index: int, params: Floats) -> Floats:
        coordinate: Floats = self._family.to_coordinates(params)[index]
        return coordinate

    def _region(self, level: float) -> LikelihoodRegion:
        if self._location_free:
            reason = (
                "a threshold is not a regular parameter, so the chi-squared "
                "calibration does not hold"
                if self._family.has_threshold
                else "its likelihood has corners, and its default limits already suit "
                "small samples"
            )
            raise NoEstimateError(
                f"the {self.model} model has no likelihood-ratio limits: {reason}. "
                "Use the default band, or hold the location with fixed=."
            )
        z, cov = check.critical_value(level), self._coordinate_cov
        return LikelihoodRegion(self._likelihood, self._point, self._free, cov, z)

    def _limit_finder(self, name: str, level: float, band: str) -> LimitFinder:
        """What bounds a curve at one argument, on its unbounded scale."""
        curve = self._function(name)
        if band == "likelihood":
            region = self._region(level)
            return lambda at: region.limits(partial(curve, at))

        def limits(at: Floats) -> ArrayLike:
            with np.errstate(all="ignore"):
                estimate = float(curve(at, self._values))
            # An infinite value is a limit, such as S(0) = 1, unless it is the mean.
            if not self._free.any() or (np.isinf(estimate) and name != "linked_mean"):
                return [estimate, estimate]
            return self._conditional(band).curve_limits(name, float(at), level)

        self._require(band)
        return limits

    def _curve(
        self, name: str, index: pd.Index, level: float, band: str, link: _bands.Link
    ) -> pd.DataFrame:
        check.one_of(band, BANDS, "band")
        delta_method = super()._curve

        def by(band: str) -> pd.DataFrame:
            if band in _bands.BANDS:
                return delta_method(name, index, level, band, link)
            limits, at = self._limit_finder(name, level, band), index.to_numpy()
            found = np.array([limits(t) for t in at])
            with np.errstate(all="ignore"):
                estimate = link.inverse(self._function(name)(at, self._values))
                ends = link.inverse(found.reshape(-1, 2).T)
            table = _bands.table(index, estimate, ends)
            table.attrs["method"] = NAMES[band]
            return table

        return self._first_found(band, by)
