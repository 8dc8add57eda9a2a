"""A parametric bootstrap test of a fitted model, under the sample's own plan."""

from dataclasses import dataclass

import numpy as np

from .._core import _validation as check
from .._core._errors import DataError, NoEstimateError
from .._core._numerics import Floats
from .._core._results import BootstrapTest
from .._likelihood._likelihood import Likelihood
from .._likelihood._profile import climb_from
from .._samples import Lifetimes
from ._anderson_darling import anderson_darling
from ._fit import Fit
from ._plans import plan_of
from ._redraw import Law, Rows
from ._regression import Regression
from ._rounding import Reading, readings
from ._subsample import subsample

# One short of a multiple of 20, so that a test at 5% has exactly that size.
_REPLICATES = 159
_QUICK_FAILURES = 1000


@dataclass(frozen=True)
class GoodnessOfFit(BootstrapTest):
    """A test of fit, as returned by ``goodness_of_fit``.

    Attributes:
        statistic: The Anderson–Darling distance between the data and the fit.
        pvalue: The chance of a distance as large, if the model is true.
        replicates: How many simulated samples the p-value rests on.
        monte_carlo_error: The standard error of the p-value due to the simulation.
        redrawn: How many more were drawn, but had no estimate or left nothing to
            test. The p-value is conditional on a sample that can be tested.
        plan: In words, how the simulated samples were observed.
    """

    redrawn: int
    plan: str

    def __repr__(self) -> str:
        redrawn = f"; {self.redrawn} more could not be fitted and tested"
        return (
            f"Anderson–Darling distance from the fit: {self.statistic:.4g}\n"
            f"{self._pvalue_line(redrawn * bool(self.redrawn))}\n"
            f"Plan assumed: {self.plan}"
        )


def goodness_of_fit(
    fit: Fit, replicates: int = _REPLICATES, *, rng: np.random.Generator | int
) -> GoodnessOfFit:
    """Test whether the sample of a fit comes from some member of the fitted model.

    The statistic is Anderson and Darling's n ∫ (O - E)² / (E (1 - E)) dE. With
    complete data, O is the empirical CDF and E the fitted one. A censored unit is
    spread over its interval as the fit says, and E allows for each unit's truncation.
    Tied failure times are read as rounded, and fitted as intervals.

    Each replicate is drawn from the fit, censored, inspected and truncated as the
    sample was, and fitted afresh with the same parameters held. The p-value is
    (1 + replicates with a statistic as large) / (1 + replicates). Once it is sure to
    exceed 0.1, drawing stops and it is the fraction so far (Besag and Clifford, 1991).

    Args:
        fit: The result of ``survlib.fit``.
        replicates: The most samples to simulate. Each costs about one fit.
        rng: A NumPy generator or a seed.

    Raises:
        DataError: If ``fit`` is not a maximum likelihood fit.
        NoEstimateError: If the data leave no degrees of freedom, their plan cannot be
            recovered, or hardly any replicate has an estimate.

    Example:
        >>> from survlib import datasets, fit
        >>> goodness_of_fit(fit(datasets.load("aarset"), "weibull"), rng=0).pvalue
        0.00625
    """
    total = check.count(replicates, "replicates", least=1)
    if isinstance(fit, Regression):
        raise DataError(
            "this test is for one sample without covariates. Judge a regression by "
            "plots.residual_probability and by its common_shape()"
        )
    if not isinstance(fit, Fit):
        raise DataError(
            f"expected a fit, not {type(fit).__name__}: pass survlib.fit(sample, "
            "model), with fixed= for any parameters that are known"
        )
    return _bootstrap(fit, Rows.of(fit._likelihood), total, check.generator(rng))


def quick_goodness_of_fit(
    fit: Fit, replicates: int = _REPLICATES, *, rng: np.random.Generator | int
) -> GoodnessOfFit:
    """The same test at a bounded cost: a long sample is thinned, as ``plan`` says."""
    generator = check.generator(rng)
    rows, note = subsample(Rows.of(fit._likelihood), _QUICK_FAILURES, generator)
    return _bootstrap(fit, rows, replicates, generator, note)


def _bootstrap(
    fit: Fit, rows: Rows, total: int, rng: np.random.Generator, note: str = ""
) -> GoodnessOfFit:
    enough, done, as_large, redrawn = total // 10 + 1, 0, 0, 0
    with np.errstate(all="ignore"):
        rows = rows.merged()
        observed, law, reading = _closest_reading(fit, rows)
        plan = plan_of(reading, rows, law.lowest)
        while done < total and as_large < enough:
            drawn = plan.draw(law, rng)
            try:
                statistic, _ = _fitted_distance(fit, drawn, law.params)
            except (NoEstimateError, DataError) as error:
                if (redrawn := redrawn + 1) > 50 + 4 * done:
                    raise NoEstimateError(
                        f"the {fit.model} fit cannot be tested: only {done} of "
                        f"{done + redrawn} samples drawn from it could be fitted and "
                        f"tested. In the last, {error}"
                    ) from None
                continue
            done += 1
            # Counts can repeat the sample, whose statistic must then tie with itself.
            as_large += statistic >= observed * (1 - 1e-6)
    pvalue = as_large / done if as_large == enough else (1 + as_large) / (1 + total)
    return GoodnessOfFit(observed, pvalue, done, redrawn, plan.name + note)


def _closest_reading(fit: Fit, rows: Rows) -> tuple[float, Law, Reading]:
    """The way of rounding is not known, so the model has the benefit of the doubt."""
    found, reason = [], "its tied times cannot be read as rounded"
    for reading in readings(rows, Law(fit._family, fit._values).lowest):
        try:
            found.append((*_fitted_distance(fit, reading.rows), reading))
        except NoEstimateError as error:
            reason = "with tied times read as rounded, " * bool(reading.rounding)
            reason += str(error)
    if not found:
        raise NoEstimateError(f"the {fit.model} fit cannot be tested: {reason}")
    return min(found, key=lambda each: each[0])


def _fitted_distance(
    fit: Fit, rows: Rows, start: Floats | None = None
) -> tuple[float, Law]:
    family, free = fit._family, int(fit._free.sum())
    if (points := _points_seen(rows)) <= free:
        raise NoEstimateError(
            f"the data show the distribution at {points} age{'s' * (points != 1)}, "
            f"and the model has {free} free parameter{'s' * (free != 1)}, which "
            f"leaves no degrees of freedom. A test needs {free + 1} or more distinct "
            "ages of failure or of inspection"
        )
    law = Law(family, _refitted(fit, rows.to_lifetimes(family), start))
    if np.isnan(statistic := anderson_darling(rows, law)):
        raise NoEstimateError("the fitted distribution is not a number at these times")
    return statistic, law


def _refitted(fit: Fit, sample: Lifetimes, start: Floats | None) -> Floats:
    """The parameters of the same model, fitted to this sample."""
    family = fit._family
    is_truncated = sample._is_right_truncated or sample.entry.max() > sample._origin
    smooth = fit._free.any() and not (family.multimodal or fit._location_free)
    if start is not None and smooth and is_truncated:
        # The full search follows the profile to its limits, at ten times the cost.
        likelihood = Likelihood(sample, family)
        truth = likelihood.to_point(dict(zip(family.names, start, strict=True)))
        end = climb_from(likelihood, likelihood.to_point(fit.fixed), truth)
        if end.at_peak:
            return np.where(fit._free, likelihood.to_values(end.point), fit._values)
    return Fit(sample, family, fit.fixed)._values


def _points_seen(rows: Rows) -> int:
    """At how many ages the data say how much has failed."""
    ages = rows.right[rows.exact]
    if not ages.size or rows.bracketed.any():
        # An age by which every unit had failed, or none had, bounds the fit at most.
        ends = np.append(rows.left[rows.left > rows.entry], rows.right)
        ends = ends[(ends <= rows.left.max()) & (ends >= rows.right.min())]
        ages = np.append(ages, ends)
    return np.unique(ages).size
