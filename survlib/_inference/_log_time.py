"""A fit seen on log-time, where its scale becomes a centre that slides the law along.

With two or three failures, plausible scales run far beyond the range of a float. Their
logs do not, so everything here takes the centre itself.
"""

from typing import cast

import numpy as np

from .._core import _numerics as num
from .._core._errors import NoEstimateError
from .._core._numerics import Floats
from .._likelihood._likelihood import Likelihood
from .._likelihood._terms import Term, row_jets
from .._likelihood._thinning import thinned
from .._models._family import Family
from .._models._location_scale import LocationScale
from .._models._shifted import Shifted

_BLOCK = 2**14  # points times rows evaluated at once, to stay in the cache
_MOST_ROWS = 10_000
_TINY = 1e-300


class _Slid:
    """A family as a law of y = log T, whose centre is given after its own parameters.

    This is as much of a family as ``row_jets`` needs.
    """

    real_line, has_corners = True, False

    def __init__(self, family: Family) -> None:
        if not isinstance(family, LocationScale) or len(family.parameters) > 2:
            raise NoEstimateError(
                f"the {family.name} model has no conditional limits: they need a law "
                "with a known form on log-time, and at most two parameters. Use "
                'band="auto".'
            )
        self._family = family

    def _standard(self, y: Floats, params: Floats) -> tuple[Floats, Floats]:
        offset, rate = self._family.centre_and_rate(params[:-1])
        return (y - params[-1] - offset) * rate, params[:-1]

    def _log_rate(self, params: Floats) -> Floats:
        return np.log(self._family.centre_and_rate(params[:-1])[1])

    def log_density(self, y: Floats, params: Floats) -> Floats:
        standard = next(self._family.standard_density(*self._standard(y, params)))
        return standard + self._log_rate(params)

    def log_survival(self, y: Floats, params: Floats) -> Floats:
        return next(self._family.standard_survival(*self._standard(y, params)))

    def log_cdf(self, y: Floats, params: Floats) -> Floats:
        return next(self._family.standard_cdf(*self._standard(y, params)))

    def log_hazard(self, y: Floats, params: Floats) -> Floats:
        standard = self._family.standard_log_hazard(*self._standard(y, params))
        return standard + self._log_rate(params)

    def log_reversed_hazard(self, y: Floats, params: Floats) -> Floats:
        return self.log_density(y, params) - self.log_cdf(y, params)

    def log_cumulative_hazard(self, y: Floats, params: Floats) -> Floats:
        return num.log_minus_log(self.log_survival(y, params), self.log_cdf(y, params))


def _merged(term: Term) -> Term:
    """With one row for each distinct time."""
    times, rows = np.unique(np.array(term.times), axis=1, return_inverse=True)
    weight = np.bincount(rows.ravel(), term.weight).astype(np.float64)
    return term._replace(times=list(times), weight=weight)


class LogTimeModel:
    """The likelihood and the curves, as functions of a *centre* and a *shape*.

    Both are coordinates, measured from the estimate. The shape is whichever parameter
    is not the centre, such as a lognormal's sigma. A threshold must be held.
    """

    def __init__(self, likelihood: Likelihood, values: Floats) -> None:
        family, self._threshold = likelihood.family, 0.0
        self.places = np.arange(values.size)
        if isinstance(family, Shifted):
            self._threshold = values[family.is_location].item()
            family, self.places = family.base, self.places[~family.is_location]
        self.family, self._law = family, _Slid(family)
        self.is_centre = family.geometry.centres | family.is_location
        self._estimate = family.to_coordinates(values[self.places])
        self._centre = self._estimate[self.is_centre].item()
        self._terms = [
            self._on_axis(_merged(term), likelihood)
            for term in thinned(likelihood, 1.1).terms
        ]
        self.rows = sum(term.weight.size for term in self._terms)
        self._truncated = likelihood.truncated
        if self.rows > _MOST_ROWS:
            raise NoEstimateError(
                f"conditional limits take at most {_MOST_ROWS:,} distinct intervals, "
                f'and this sample has about {self.rows:,}. Use band="auto".'
            )

    def _axis(self, t: Floats, least: float) -> Floats:
        if self.family.real_line:
            return t
        return np.log(np.maximum(t - self._threshold, least))

    def _on_axis(self, term: Term, likelihood: Likelihood) -> Term:
        # Only an exponential can fail at age 0, and any tiny age is the same to it.
        least = _TINY * (term.kind == "density")
        times = (likelihood.origin + likelihood.unit * t for t in term.times)
        return term._replace(times=[self._axis(t, least) - self._centre for t in times])

    def _params(self, shape: Floats) -> Floats:
        """Those of the law that is centred on 0."""
        point = np.add.outer(self._estimate, shape)
        point[self.is_centre] = 0
        return self.family.from_coordinates(point)

    def loglik(self, centre: Floats, shape: Floats) -> Floats:
        """Up to a constant; -inf where it cannot be found."""
        centre, shape = np.broadcast_arrays(centre, shape)
        params = np.vstack([self._params(shape.ravel()), centre.ravel()])[:, :, None]
        total, law = np.zeros(centre.size), cast(Family, self._law)
        for kind, times, weight, _ in self._terms:
            height = 1 + _BLOCK // weight.size
            for start in range(0, centre.size, height):
                some = slice(start, start + height)
                logs = row_jets(law, kind, times, params[:, some], False)[0]
                part = logs @ weight
                # Where truncation cancels large terms, rounding must not be a gain.
                total[some] += part - 1e-15 * self._truncated * np.abs(part)
        return np.where(np.isfinite(total), total, -np.inf).reshape(centre.shape)

    def offset(self, p: float, shape: Floats) -> Floats:
        """How far the p quantile lies above the centre."""
        return self.family.linked_quantile(np.array(p), self._params(shape)) + 0 * shape

    def coordinate(self, index: int, centre: Floats, shape: Floats) -> Floats:
        moved = centre if self.is_centre[index] else shape
        return np.asarray(self._estimate[index] + moved)

    def curve(self, name: str, at: float, centre: Floats, shape: Floats) -> Floats:
        """The family's method of this name. Quantiles and means are of the age."""
        centre, params = self._centre + centre, self._params(shape)
        if name == "linked_quantile":
            return np.asarray(
                centre + self.family.linked_quantile(np.array(at), params)
            )
        if name == "linked_mean":
            return np.asarray(centre + self.family.linked_mean(params))
        y = self._axis(np.array(at), _TINY)
        value: Floats = getattr(self._law, name)(y, [*params, centre])
        is_rate = name != "log_cumulative_hazard" and not self.family.real_line
        return value - y * is_rate
