"""Families in which w = (y - centre) / spread has a standard law; y is log-time."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from .._core import _numerics as num
from .._core._numerics import Floats
from .._math._jets import Jet, as_jet
from ._family import Curve, Family, Fixed

# A log-probability, then its first and second derivatives in w. A law with a shape of
# its own goes on to those in the shape's coordinate: first, mixed and second. They
# are yielded in turn, so that a caller who wants the value pays for no more.
Derivatives = Iterator[Floats]

_FAR_BELOW = np.array(-1024.0)
_TAILS_AND_MEDIAN = np.array([[0.05], [0.5], [0.95]])


class LocationScale(Family):
    """Derives every curve, and the derivatives, from the standard law.

    On the real line y is time itself. The standard CDF defaults to that of a
    symmetric law.
    """

    is_costly = False

    def __init__(self) -> None:
        super().__init__()
        centres, power = self.geometry
        self._centre = int((centres | self.is_location).argmax())
        self._spread = int(np.abs(power).argmax()) if power.any() else -1
        self._sign = float(power.sum())
        others = set(range(power.size)) - {self._centre, self._spread}
        self._shape = max(others, default=-2)

    def centre_and_rate(self, params: Floats) -> tuple[Floats, Floats]:
        """The centre, and one over the spread."""
        centre, rate = params[self._centre], params[self._spread] ** -self._sign
        return np.log(centre) if self.positive[self._centre] else centre, rate

    @abstractmethod
    def standard_density(self, w: Floats, params: Floats) -> Derivatives: ...

    @abstractmethod
    def standard_survival(self, w: Floats, params: Floats) -> Derivatives: ...

    @abstractmethod
    def standard_quantile(self, p: Floats, params: Floats) -> Floats: ...

    def standard_cdf(self, w: Floats, params: Floats) -> Derivatives:
        for order, mirrored in enumerate(self.standard_survival(-w, params)):
            yield -mirrored if order == 1 else mirrored

    def standard_log_hazard(self, w: Floats, params: Floats) -> Floats:
        density = next(self.standard_density(w, params))
        return density - next(self.standard_survival(w, params))

    def standardised(self, t: Floats, params: Floats) -> Floats:
        centre, rate = self.centre_and_rate(params)
        return ((t if self.real_line else np.log(t)) - centre) * rate

    def per_unit_time(self, log_rate: Floats, t: Floats, params: Floats) -> Floats:
        """Turns the log of a rate per unit of w into one per unit of time."""
        centre, rate = self.centre_and_rate(params)
        if self.real_line:
            return log_rate + np.log(rate)
        y = np.log(t)
        if np.all(t):
            return log_rate + np.log(rate) - y
        # Far below the centre a rate is exp(slope * w), and so a power of t.
        value, slope, *_ = self.standard_density(_FAR_BELOW + 0 * rate, params)
        limit = value - slope * (_FAR_BELOW + rate * centre)
        limit = limit + num.log_power(y, slope * rate - 1)
        return np.where(t == 0, limit, log_rate - y) + np.log(rate)

    def log_density(self, t: Floats, params: Floats) -> Floats:
        standard = next(self.standard_density(self.standardised(t, params), params))
        return self.per_unit_time(standard, t, params)

    def log_hazard(self, t: Floats, params: Floats) -> Floats:
        standard = self.standard_log_hazard(self.standardised(t, params), params)
        return self.per_unit_time(standard, t, params)

    def log_survival(self, t: Floats, params: Floats) -> Floats:
        return next(self.standard_survival(self.standardised(t, params), params))

    def log_cdf(self, t: Floats, params: Floats) -> Floats:
        return next(self.standard_cdf(self.standardised(t, params), params))

    def linked_quantile(self, p: Floats, params: Floats) -> Floats:
        centre, rate = self.centre_and_rate(params)
        return centre + self.standard_quantile(p, params) / rate

    def start(self, mean: Floats, sd: Floats, fixed: Fixed) -> list[Floats]:
        params = np.array([fixed.get(name, 1.0) + 0 * mean for name in self.names])
        low, median, high = self.standard_quantile(_TAILS_AND_MEDIAN, params)
        # For most laws, these are close to the mean and the standard deviation.
        middle, width = 0.63 * median + 0.185 * (low + high), (high - low) / 3.25
        if self._sign and self.names[self._spread] not in fixed:
            params[self._spread] = (sd / width) ** self._sign
        centre = mean - np.clip(middle / self.centre_and_rate(params)[1], -280, 280)
        params[self._centre] = np.exp(centre) if self.positive[self._centre] else centre
        return list(params)

    def jet(self, curve: Curve, t: Floats, params: Floats) -> Jet:
        centre, rate = self.centre_and_rate(params)
        y = t if self.real_line else np.log(t + 1e-320)
        w, sign = (y - centre) * rate, self._sign
        value, slope, bend, *by_shape = getattr(self, f"standard_{curve}")(w, params)
        c, s, k = self._centre, self._spread, self._shape
        first, second = {c: slope * -rate}, {(c, c): bend * rate**2}
        if curve == "density":
            value = value + (np.log(rate) if self.real_line else np.log(rate) - y)
        if sign:
            mixed = bend * w + slope
            first[s] = slope * w + 1 if curve == "density" else slope * w
            first[s] = first[s] if sign < 0 else -first[s]
            second[s, s], second[c, s] = mixed * w, mixed * (sign * rate)
        if by_shape:
            first[k], mixed, second[k, k] = by_shape
            second[c, k], second[s, k] = mixed * -rate, mixed * w * -sign
        return as_jet(value, first, second)
