"""The life of a base family, begun at ``location``: nothing fails before it."""

from typing import Any

import numpy as np
from scipy import special

from .._core._numerics import Floats
from .._math._jets import Jet, as_jet, hessian_columns, pairs
from ._family import (
    Curve,
    Exposure,
    Family,
    Fixed,
    Parameter,
    SciPyForm,
    Solution,
)


def _of_age(curve: str, before: float = -np.inf) -> Any:
    """The base's curve of this name, which has the value ``before`` until it begins."""

    def shifted(family: "Shifted", t: Floats, params: Floats) -> Floats:
        age, base = t - params[family.index], params[family.others]
        value = getattr(family.base, curve)(np.maximum(age, 0), base)
        return np.where(age < 0, before, value)

    return shifted


class Shifted(Family):
    real_line = True
    log_density = _of_age("log_density")
    log_survival = _of_age("log_survival", before=0.0)
    log_cdf = _of_age("log_cdf")
    log_hazard = _of_age("log_hazard")
    log_cumulative_hazard = _of_age("log_cumulative_hazard")
    log_reversed_hazard = _of_age("log_reversed_hazard", before=np.inf)

    def __init__(self, name: str, base: Family) -> None:
        self.name, self.base, listed = name, base, list(base.parameters)
        # With no shape to smooth its start, the density jumps at the location.
        jumps = len(listed) == 1
        location = Parameter("location", False, is_threshold=True, is_kink=jumps)
        self.parameters = (location, *listed) if jumps else (*listed, location)
        super().__init__()
        self.index = self.parameters.index(location)
        self.others = np.flatnonzero(~self.is_location)
        if not jumps:
            # A large shape puts every failure at location + scale, whatever the scale.
            self.collapsing = self.time_power == 0

    def jet(self, curve: Curve, t: Floats, params: Floats) -> Jet:
        k, own, age = self.index, self.others.tolist(), t - params[self.index]
        everywhere = (begun := age > 0).all()
        age_or_one = age if everywhere else np.where(begun, age, 1)
        base = self.base.jet(curve, age_or_one, params[own])
        columns, scale = hessian_columns(len(own)), int(self.base.time_power.argmax())
        first = dict(zip(own, base[1:], strict=False))
        second = {(own[i], own[j]): base[columns[i, j]] for i, j in pairs(len(own))}
        # Raising the log of the age is the same as lowering that of the scale.
        second |= {(k, j): base[columns[i, scale]] / age for i, j in enumerate(own)}
        first[k] = (first[own[scale]] + (curve == "density")) / age
        second[k, k] = (second[k, own[scale]] + first[k]) / age
        jet = as_jet(base[0], first, second)
        if everywhere:
            return jet
        jet = [np.where(begun, part, 0.0) for part in jet]
        if curve != "survival":
            jet[0] = getattr(self, f"log_{curve}")(t, params)
        if curve == "density":
            # A density that is finite at the threshold is inversely as the scale.
            jet[1 + own[scale]] -= age == 0
        return jet

    def linked_quantile(self, p: Floats, params: Floats) -> Floats:
        age = self.base.quantile(p, params[self.others])
        return np.asarray(params[self.index] + age)

    def linked_mean(self, params: Floats) -> Floats:
        age = np.exp(self.base.linked_mean(params[self.others]))
        return np.asarray(params[self.index] + age)

    def onset_power(self, params: Floats) -> float:
        return self.base.onset_power(params[self.others])

    def start(self, mean: Floats, sd: Floats, fixed: Fixed) -> list[Floats]:
        values = self.base.start(mean, sd, fixed)
        return [*values[: self.index], fixed["location"], *values[self.index :]]

    def closed_form(self, rows: Exposure, fixed: Fixed) -> Solution | None:
        """Under a constant hazard, life is likeliest to begin at the first failure."""
        first = (rows.time if rows.is_complete else rows.time[rows.failed > 0]).min()
        if not self.has_corners or (location := fixed.get("location", first)) > first:
            return None
        entry, age = (np.maximum(t - location, 0) for t in rows[:2])
        found = self.base.closed_form(Exposure(entry, age, *rows[2:]), fixed)
        assert found is not None
        (scale,), loglik, _ = found
        # With every unit on test from the start, the pivots are exponential and gamma.
        spread = 1 / rows.failures if fixed else special.zeta(2, rows.failures - 1)
        cov = np.array([[rows.units.sum() ** -2, 0], [0, spread]]) * scale**2
        is_known = rows.is_complete or "location" in fixed
        return [location, scale], loglik, cov if is_known else None

    def scipy_form(self, params: list[float]) -> SciPyForm:
        name, values = self.base.scipy_form([params[i] for i in self.others])
        return name, [*values[:-2], params[self.index], values[-1]]
