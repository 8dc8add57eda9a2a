"""What the fitter needs to know about a family of distributions."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._core import _numerics as num
from .._core import _validation as check
from .._core._errors import DataError
from .._core._numerics import Floats
from .._math._jets import Jet
from .._math._newton import Geometry

Curve = Literal["density", "survival", "cdf"]
# Values by name: numbers, or for a start an array with one for each climb.
Fixed = Mapping[str, Any]
# The name of a distribution in scipy.stats, then its shapes, loc and scale.
SciPyForm = tuple[str, list[float]]

# Logs of the cumulative hazard. On this scale the trapezium rule converges fast.
MEAN_STEP = 0.02
MEAN_NODES = np.arange(-num.NEGLIGIBLE, 12, MEAN_STEP)


class Parameter(NamedTuple):
    """A parameter. Its *coordinate* is its log if it is positive, or else itself."""

    name: str
    positive: bool = True
    # Multiplying the times by c adds time_power * log(c) to the coordinate.
    time_power: int = 0
    # The spread of the distribution is proportional to this power of the parameter.
    spread_power: int = 0
    # Nothing can fail before a threshold. The log density has a corner at a kink.
    is_threshold: bool = False
    is_kink: bool = False


SCALE = Parameter("scale", time_power=1)
SHAPE = Parameter("shape", spread_power=-1)


class Exposure(NamedTuple):
    """Rows seen from ``entry`` to ``time``, when ``failed`` of ``units`` failed."""

    entry: Floats
    time: Floats
    units: Floats
    failed: Floats
    failures: float
    is_complete: bool


# The estimates, the log-likelihood, and the covariance if that is known too.
Solution = tuple[list[float | Floats], float | Floats, Floats | None]


class Family(ABC):
    """A family of distributions. Its functions broadcast times against parameters.

    Parameters come as an array whose first axis follows ``parameters``. Branches
    that ``np.where`` discards may overflow, so callers silence NumPy's warnings.
    """

    name: str
    parameters: tuple[Parameter, ...]
    # With one of these held, the likelihood of untruncated data has a single peak.
    profiled: tuple[Parameter, ...] = ()
    # Whether the profile over such a parameter can have several peaks of its own.
    multimodal = False
    # Whether a jet costs so much that even one climb is best begun on thinned rows.
    is_costly = True
    allows_failure_at_zero = False
    # Whether times may be any real numbers. If not, they are positive.
    real_line = False

    def __init__(self) -> None:
        listed = self.parameters
        self.names = [p.name for p in listed]
        self.positive = np.array([p.positive for p in listed])
        self.time_power = np.array([p.time_power for p in listed], float)
        spread = np.array([p.spread_power for p in listed], float)
        self.geometry = Geometry((self.time_power != 0) & (spread == 0), spread)
        # A location is a parameter in which the likelihood is not regular.
        self.is_location = np.array([p.is_threshold or p.is_kink for p in listed])
        self.has_threshold = any(p.is_threshold for p in listed)
        self.has_corners = any(p.is_kink for p in listed)
        # With all of these free, the distribution can shrink onto any one time.
        self.collapsing = np.full(len(listed), len(listed) > 1)

    @abstractmethod
    def log_density(self, t: Floats, params: Floats) -> Floats: ...

    @abstractmethod
    def log_survival(self, t: Floats, params: Floats) -> Floats: ...

    @abstractmethod
    def log_cdf(self, t: Floats, params: Floats) -> Floats: ...

    @abstractmethod
    def jet(self, curve: Curve, t: Floats, params: Floats) -> Jet:
        """The log of a curve, with its derivatives in the coordinates."""

    @abstractmethod
    def linked_quantile(self, p: Floats, params: Floats) -> Floats:
        """The log of the quantile, or on the real line the quantile itself."""

    @abstractmethod
    def linked_mean(self, params: Floats) -> Floats:
        """The log of the mean, or on the real line the mean itself."""

    @abstractmethod
    def start(self, mean: Floats, sd: Floats, fixed: Fixed) -> list[Floats]:
        """Parameters that roughly give log-time this mean and standard deviation.

        A location is always among ``fixed``. On the real line, time is the distance
        from it.
        """

    @abstractmethod
    def scipy_form(self, params: list[float]) -> SciPyForm: ...

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution | None:
        """The maximum, where it needs no search and is beyond doubt."""
        return None

    def onset_power(self, params: Floats) -> float:
        """The CDF grows as this power of the time since a threshold."""
        return np.inf

    def quantile(self, p: Floats, params: Floats) -> Floats:
        linked = self.linked_quantile(p, params)
        return linked if self.real_line else np.exp(linked)

    def times(self, t: ArrayLike) -> Floats:
        """Valid arguments for the curves."""
        return check.finite_vector(t, "t") if self.real_line else check.times(t)

    # A family overrides the next three where its far tail has a more exact form.

    def log_hazard(self, t: Floats, params: Floats) -> Floats:
        return self.log_density(t, params) - self.log_survival(t, params)

    def log_cumulative_hazard(self, t: Floats, params: Floats) -> Floats:
        return num.log_minus_log(self.log_survival(t, params), self.log_cdf(t, params))

    def log_reversed_hazard(self, t: Floats, params: Floats) -> Floats:
        ratio = self.log_density(t, params) - self.log_cdf(t, params)
        return np.where(t == 0, np.inf, ratio)

    def to_coordinates(self, params: Floats) -> Floats:
        return np.log(params.T, out=params.T.copy(), where=self.positive).T

    def from_coordinates(self, point: Floats) -> Floats:
        return np.exp(point.T, out=point.T.copy(), where=self.positive).T

    def checked(
        self, values: Mapping[str, float], *, complete: bool = False
    ) -> dict[str, float]:
        """Valid parameter values, as floats in the family's order."""
        if not hasattr(values, "keys"):
            raise DataError(
                f"give parameters by name, such as {{'{self.names[0]}': 1.5}}, "
                f"not as {values!r}"
            )
        given = dict(values)
        for name in given:
            check.one_of(name, self.names, f"{self.name} parameter")
        missing = [name for name in self.names if name not in given]
        if complete and missing:
            raise DataError(f"{self.name} needs a value for {', '.join(missing)}")
        return {
            p.name: check.number(given[p.name], p.name, positive=p.positive)
            for p in self.parameters
            if p.name in given
        }
