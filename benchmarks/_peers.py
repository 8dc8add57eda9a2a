"""The same fit in each peer that offers it. Each call returns its log-likelihood."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable

import lifelines
import numpy as np
import surpyval
from _samples import Rows
from scipy import stats

# Each model in SurPyval, lifelines, SciPy and R's survreg.
MODELS = {
    "exponential": (
        surpyval.Exponential,
        lifelines.ExponentialFitter,
        stats.expon,
        "exponential",
    ),
    "weibull": (
        surpyval.Weibull,
        lifelines.WeibullFitter,
        stats.weibull_min,
        "weibull",
    ),
    "exponentiated_weibull": (surpyval.ExpoWeibull, None, stats.exponweib, None),
    "gamma": (surpyval.Gamma, None, stats.gamma, None),
    "lognormal": (
        surpyval.LogNormal,
        lifelines.LogNormalFitter,
        stats.lognorm,
        "lognormal",
    ),
    "rayleigh": (surpyval.Rayleigh, None, stats.rayleigh, "rayleigh"),
    "exponential2": (surpyval.Exponential, None, stats.expon, None),
    "shifted_weibull": (surpyval.Weibull, None, stats.weibull_min, None),
    "laplace": (None, None, stats.laplace, None),
    "log_laplace": (None, None, stats.loglaplace, None),
    "log_logistic": (
        surpyval.LogLogistic,
        lifelines.LogLogisticFitter,
        stats.fisk,
        "loglogistic",
    ),
}
SHIFTED = ("exponential2", "shifted_weibull")
# The parameter to hold, as survlib, SurPyval and SciPy spell it.
HELD = {
    "weibull": ({"shape": 2}, {"beta": 2}, {"f0": 2}),
    "exponentiated_weibull": ({"exponent": 2}, {"mu": 2}, {"f0": 2}),
    "gamma": ({"shape": 2}, {"alpha": 2}, {"f0": 2}),
    "lognormal": ({"sigma": 1}, {"sigma": 1}, {"f0": 1}),
    "exponential2": ({"scale": 90}, {"failure_rate": 1 / 90}, {"fscale": 90}),
    "shifted_weibull": ({"shape": 3}, {"beta": 3}, {"f0": 3}),
    "laplace": ({"scale": 50}, None, {"fscale": 50}),
    "log_laplace": ({"scale": 0.5}, None, {"f0": 2}),
    "log_logistic": ({"shape": 2}, {"beta": 2}, {"f0": 2}),
}

_SURVREG = """
library(survival); d <- read.csv(commandArgs(TRUE)[1])
fit <- function() survreg(Surv(left, right, type = "interval2") ~ 1, d, weights = count,
                          dist = commandArgs(TRUE)[2])
runs <- max(1, min(50, 1e5 %/% nrow(d)))
cat(min(replicate(3, system.time(for (i in 1:runs) fit())[["elapsed"]])) / runs)
"""


def python_peers(model: str, data: Rows, hold: bool) -> dict[str, Callable[[], float]]:
    in_surpyval, in_lifelines, in_scipy, _ = MODELS[model]
    time, failed, right, weight, entry, limit = data

    def with_surpyval() -> float:
        ends = (
            {"x": time, "c": 1 - failed} if right is None else {"xl": time, "xr": right}
        )
        options = {
            "offset": model in SHIFTED,
            "fixed": HELD[model][1] if hold else None,
        }
        return -in_surpyval.fit(
            **ends, n=weight, tl=entry, tr=limit, **options
        ).neg_ll()

    def with_lifelines() -> float:
        if right is not None:
            fit = in_lifelines().fit_interval_censoring(time, right, weights=weight)
            return fit.log_likelihood_
        fit = in_lifelines().fit(time, failed, entry=entry, weights=weight)
        return fit.log_likelihood_

    def with_scipy() -> float:
        options = {} if model in (*SHIFTED, "laplace") else {"floc": 0}
        options |= HELD[model][2] if hold else {}
        if right is not None:
            found = in_scipy.fit(
                stats.CensoredData.interval_censored(time, right), **options
            )
            return np.log(
                in_scipy.cdf(right, *found) - in_scipy.cdf(time, *found)
            ).sum()
        censored = stats.CensoredData.right_censored(time, ~failed)
        found = in_scipy.fit(time if failed.all() else censored, **options)
        logs = (
            in_scipy.logpdf(time[failed], *found),
            in_scipy.logsf(time[~failed], *found),
        )
        return sum(map(np.sum, logs))

    offered = {
        "SurPyval": (with_surpyval, in_surpyval),
        "lifelines": (with_lifelines, in_lifelines and limit is None and not hold),
        "SciPy": (with_scipy, weight is None and entry is None and limit is None),
    }
    return {name: call for name, (call, offers) in offered.items() if offers}


def survreg_time(model: str, data: Rows) -> float | None:
    """Seconds, if R is installed and survreg takes such a model and such data."""
    name, frame = MODELS[model][3], data.sample().to_frame()
    if not (
        name and shutil.which("Rscript") and data.entry is None and data.limit is None
    ):
        return None
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        frame.replace(np.inf, np.nan).to_csv(file.name, index=False)
        command = ["Rscript", "-e", _SURVREG.replace(",\n", ","), file.name, name]
        run = subprocess.run(command, capture_output=True, text=True)
    return float(run.stdout) if run.returncode == 0 else None
