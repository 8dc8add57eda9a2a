"""A family that the user defines by its log density and log survival."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._core import _numerics as num
from .._core import _validation as check
from .._core._errors import DataError
from .._core._numerics import Floats
from .._math._differences import differences
from .._math._jets import Jet, pairs
from ._custom_checks import verify
from ._family import MEAN_NODES, MEAN_STEP, Curve, Family, Fixed, Parameter, SciPyForm

_LogCurve = Callable[..., ArrayLike]
_Derivatives = Callable[..., tuple[Sequence[ArrayLike], Sequence[Sequence[ArrayLike]]]]

# Whether each kind of parameter is positive, and the power of time in its unit.
_KINDS = {
    "scale": (True, 1),
    "rate": (True, -1),
    "positive": (True, 0),
    "real": (False, 0),
}
_LOG_RANGE = 700.0


class CustomFamily:
    """A family of positive lifetimes of your own, to pass in place of a model's name.

    Each function is called as ``f(t, **params)``, with arrays that broadcast. The
    family is tried out at once, at ``start``: the density must be minus the slope of
    survival, survival must fall from 1 to 0, scales and rates must follow the unit
    of time, and any derivatives must agree with finite differences.

    Args:
        name: What results call it.
        parameters: The kind of each parameter, by name: ``"scale"`` has the unit of
            time, ``"rate"`` its inverse, and ``"positive"`` and ``"real"`` are neither.
        log_density: log f(t).
        log_survival: log S(t). Give this, or ``log_cdf``, or both.
        log_cdf: log F(t). If one of the two is left out, the other gives it.
        start: Ordinary values, for lifetimes near 1. Default: 1, and 0 if real.
        density_derivatives: Returns the gradient and the Hessian of ``log_density`` in
            the parameters, as a list and a list of lists. They make fits quicker.
        survival_derivatives: The same for ``log_survival``.

    Raises:
        DataError: If the family fails its trial. The message says how.

    Warns:
        UserWarning: If survival rounds to 0 in the tail, where the density does not.

    Example:
        >>> import numpy as np, survlib as sl
        >>> gompertz = sl.CustomFamily(
        ...     "gompertz",
        ...     {"a": "rate", "b": "rate"},
        ...     log_density=lambda t, a, b: np.log(a) + b * t - a / b * np.expm1(b * t),
        ...     log_survival=lambda t, a, b: -a / b * np.expm1(b * t),
        ... )
        >>> round(sl.fit(sl.datasets.load("aarset"), gompertz).params["b"], 4)
        0.0203
    """

    def __init__(
        self,
        name: str,
        parameters: Mapping[str, str],
        *,
        log_density: _LogCurve,
        log_survival: _LogCurve | None = None,
        log_cdf: _LogCurve | None = None,
        start: Mapping[str, float] | None = None,
        density_derivatives: _Derivatives | None = None,
        survival_derivatives: _Derivatives | None = None,
    ) -> None:
        if not isinstance(name, str) or not name:
            raise DataError(f"name is {name!r}: give the family a name, as text")
        if not isinstance(parameters, Mapping) or not parameters:
            raise DataError(
                "give the kind of each parameter by name, such as "
                f"{{'shape': 'positive', 'scale': 'scale'}}, not as {parameters!r}"
            )
        for parameter, kind in parameters.items():
            if not str(parameter).isidentifier() or parameter in ("t", "model"):
                raise DataError(
                    f"{parameter!r} cannot name a parameter: choose another name"
                )
            check.one_of(kind, _KINDS, f"kind of {parameter}")
        if log_survival is None and log_cdf is None:
            raise DataError("give log_survival or log_cdf, as well as log_density")
        functions = {
            "log_density": log_density,
            "log_survival": log_survival,
            "log_cdf": log_cdf,
            "density_derivatives": density_derivatives,
            "survival_derivatives": survival_derivatives,
        }
        listed = tuple(Parameter(n, *_KINDS[kind]) for n, kind in parameters.items())
        self._family = _Adapter(name, listed, functions, start or {})
        with np.errstate(all="ignore"):
            verify(self._family, self._family.ordinary)

    @property
    def name(self) -> str:
        """What results call the family."""
        return self._family.name

    def __repr__(self) -> str:
        return f"CustomFamily({self.name!r}: {', '.join(self._family.names)})"


class _Adapter(Family):
    """Supplies numerically all that the user's functions leave out."""

    multimodal = True

    def __init__(
        self,
        name: str,
        parameters: tuple[Parameter, ...],
        functions: Mapping[str, Any],
        start: Mapping[str, float],
    ) -> None:
        self.name, self.parameters, self._functions = name, parameters, functions
        super().__init__()
        # Nothing is known of the likelihood's shape, so every profile is scanned.
        shapes = tuple(p for p in parameters if not p.time_power)
        self.profiled = shapes + tuple(p for p in parameters if p.time_power)[1:]
        self.collapsing[:] = False
        given = self.checked(start)
        self.ordinary = np.array(
            [given.get(p.name, float(p.positive)) for p in parameters]
        )

    def _call(self, function: str, t: Floats, params: Floats) -> Any:
        try:
            return self._functions[function](
                t, **dict(zip(self.names, params, strict=True))
            )
        except (TypeError, ValueError, IndexError) as error:
            raise DataError(
                f"{function} of {self.name} failed when called with t and "
                f"{', '.join(self.names)} as arrays ({error}). It must take those "
                "names, and use NumPy's functions, with np.where in place of if."
            ) from error

    def _values(self, function: str, t: Floats, params: Floats) -> Floats:
        values, shape = (
            self._call(function, t, params),
            np.broadcast(t, params[0]).shape,
        )
        if np.shape(values) != shape:
            raise DataError(
                f"{function} of {self.name} must return one value for each time and "
                f"set of parameters: expected the shape {shape}, not {np.shape(values)}"
            )
        return np.asarray(values, np.float64)

    def _rate_at_zero(self, t: Floats, values: Floats, params: Floats) -> Floats:
        """Formulas such as 0 * log(0) give NaN, so take the limit there."""
        if np.all(t):
            return values
        near, far = (
            self._values("log_density", 0 * t + x, params) for x in (1e-200, 1e-100)
        )
        limit = np.where(
            np.abs(near - far) < 1e-6, near, np.where(near > far, np.inf, -np.inf)
        )
        return np.where((t == 0) & np.isnan(values), limit, values)

    def log_density(self, t: Floats, params: Floats) -> Floats:
        return self._rate_at_zero(t, self._values("log_density", t, params), params)

    def log_survival(self, t: Floats, params: Floats) -> Floats:
        if self._functions["log_survival"] is None:
            return num.log1mexp(self.log_cdf(t, params))
        return np.where(t == 0, 0.0, self._values("log_survival", t, params))

    def log_cdf(self, t: Floats, params: Floats) -> Floats:
        if self._functions["log_cdf"] is None:
            return num.log1mexp(self.log_survival(t, params))
        return np.where(t == 0, -np.inf, self._values("log_cdf", t, params))

    def jet(self, curve: Curve, t: Floats, params: Floats) -> Jet:
        value, *derivatives = self._jet(curve, t, params)
        # Far out, a formula can cancel to noise, which a climb would take for a gain.
        below, above = (
            getattr(self, f"log_{curve}")(t * x, params) for x in (1 - 1e-9, 1 + 1e-9)
        )
        is_noise = np.abs(below + above - 2 * value) > 1e-7 * (1 + np.abs(value))
        return [np.where(is_noise, np.nan, value), *derivatives]

    def _jet(self, curve: Curve, t: Floats, params: Floats) -> Jet:
        function, name = getattr(self, f"log_{curve}"), f"{curve}_derivatives"
        if self._functions.get(name) is None:
            point = self.to_coordinates(params)
            return differences(lambda x: function(t, self.from_coordinates(x)), point)
        value, size = function(t, params), len(params)
        stretch = [
            p if logged else 1 for p, logged in zip(params, self.positive, strict=True)
        ]
        found = self._call(name, t, params)
        try:
            gradient, hessian = found
            first = [0 * value + gradient[i] * stretch[i] for i in range(size)]
            second = [
                hessian[i][j] * stretch[i] * stretch[j]
                + first[i] * (i == j) * self.positive[i]
                for i, j in pairs(size)
            ]
        except (TypeError, ValueError, IndexError) as error:
            raise DataError(
                f"{name} of {self.name} must return a list of {size} first derivatives "
                f"and {size} lists of {size} second derivatives"
            ) from error
        return [value, *first, *second]

    def _log_time(self, log_cumulative_hazard: Floats, params: Floats) -> Floats:
        """By bisection. A NaN, as from an overflow, counts as the nearer tail."""
        y = np.zeros(np.broadcast(log_cumulative_hazard, params[0]).shape)
        for step in _LOG_RANGE / 2 ** np.arange(1, 61):
            reached = self.log_cumulative_hazard(np.exp(y), params)
            early = np.where(np.isnan(reached), y < 0, reached < log_cumulative_hazard)
            y = y + np.where(early, step, -step)
        outside = np.isinf(log_cumulative_hazard)
        y = np.where(np.abs(y) > _LOG_RANGE - 1, y * np.inf, y)
        return np.where(outside, log_cumulative_hazard, y)

    def linked_quantile(self, p: Floats, params: Floats) -> Floats:
        return self._log_time(np.log(-np.log1p(-p)), params)

    def linked_mean(self, params: Floats) -> Floats:
        """The quantile, averaged over the exponential law of the cumulative hazard."""
        nodes = MEAN_NODES[::10]
        terms = self._log_time(nodes, params[..., None]) + nodes - np.exp(nodes)
        # Past this survival a formula may round to 0. The terms must have died away.
        terms = np.where(np.isfinite(terms), terms, -np.inf)
        total = special.logsumexp(terms, axis=-1)
        last = terms.shape[-1] - 1 - np.isfinite(terms)[..., ::-1].argmax(axis=-1)
        tail = np.take_along_axis(terms, last[..., None], axis=-1)[..., 0]
        return np.where(tail < total - 12, total + np.log(10 * MEAN_STEP), np.inf)

    def start(self, mean: Floats, sd: Floats, fixed: Fixed) -> list[Floats]:
        return list(self.ordinary[:, None] * np.exp(np.outer(self.time_power, mean)))

    def scipy_form(self, params: list[float]) -> SciPyForm:
        raise DataError(
            f"{self.name} is a family of your own, so SciPy has no form of it: use "
            ".distribution for its curves, quantiles and random draws"
        )
