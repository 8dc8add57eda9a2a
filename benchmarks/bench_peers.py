"""survlib beside its peers, on the same right-censored data."""

import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import lifelines
import numpy as np
import surpyval
from _measure import best_time
from scipy import stats
from statsmodels.duration.survfunc import SurvfuncRight

import survlib as sl

Data = tuple[np.ndarray, np.ndarray]

# Each model in SurPyval, lifelines and SciPy.
MODELS = {
    "weibull": (surpyval.Weibull, lifelines.WeibullFitter, stats.weibull_min),
    "lognormal": (surpyval.LogNormal, lifelines.LogNormalFitter, stats.lognorm),
    "gamma": (surpyval.Gamma, None, stats.gamma),
    "exponentiated_weibull": (surpyval.ExpoWeibull, None, stats.exponweib),
}


def censored(n: int) -> Data:
    """Weibull lives, about three in ten of them censored."""
    rng = np.random.default_rng(n)
    life, end = 100 * rng.weibull(1.5, n), rng.uniform(0, 300, n)
    return np.minimum(life, end), life <= end


def our_fit(model: str, data: Data) -> sl.Fit:
    fit = sl.fit(sl.Lifetimes(*data), model)
    assert all(fit.se.values())
    return fit


def compare(
    name: str,
    ours: Callable[[], object],
    peers: dict[str, Callable[[], object]],
    target: float,
) -> str:
    mine, times = best_time(ours), {peer: best_time(f) for peer, f in peers.items()}
    ratio = min(times.values()) / mine
    theirs = ", ".join(f"{peer} {1000 * t:.0f}" for peer, t in times.items())
    return (
        f"{name}: {1000 * mine:.3g} ms; {theirs}; {ratio:.1f}x, target {target}x: "
        f"{'met' if ratio >= target else 'MISSED'}"
    )


def compare_fits(model: str, data: Data, target: float) -> None:
    (time, event), (in_surpyval, in_lifelines, in_scipy) = data, MODELS[model]
    reached = []

    def with_scipy() -> None:
        params = in_scipy.fit(stats.CensoredData.right_censored(time, ~event), floc=0)
        logs = (
            in_scipy.logpdf(time[event], *params),
            in_scipy.logsf(time[~event], *params),
        )
        reached.append(sum(map(np.sum, logs)))

    peers = {
        "SurPyval": lambda: reached.append(
            -in_surpyval.fit(time, c=1 - event).neg_ll()
        ),
        "SciPy": with_scipy,
    }
    if in_lifelines:
        peers["lifelines"] = lambda: reached.append(
            in_lifelines().fit(time, event).log_likelihood_
        )
    ours = partial(our_fit, model, data)
    line = compare(f"{model}, n = {time.size:,}", ours, peers, target)
    print(f"{line}; log-likelihood lead {ours().loglik - max(reached):.0e}", flush=True)


def compare_kaplan_meier(data: Data) -> None:
    time, event = data

    def with_scipy() -> object:
        curve = stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf
        return curve.confidence_interval(method="log-log")

    def with_statsmodels() -> object:
        # It has errors but no pointwise band, so it is given the cheapest one.
        curve = SurvfuncRight(time, event)
        margin = 1.96 * curve.surv_prob_se
        return curve.surv_prob - margin, curve.surv_prob + margin

    peers = {
        "statsmodels": with_statsmodels,
        "SciPy": with_scipy,
        "lifelines": lambda: lifelines.KaplanMeierFitter().fit(time, event),
    }
    name = f"Kaplan–Meier with bands, n = {time.size:,}"
    print(compare(name, lambda: sl.kaplan_meier(sl.Lifetimes(*data)).table, peers, 1))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    packages = ["numpy", "scipy", "pandas", "surpyval", "lifelines", "statsmodels"]
    print(", ".join(f"{name} {version(name)}" for name in packages))
    for n in (50, 10**4, 10**6):
        compare_fits("weibull", censored(n), 20)
    for model in ("lognormal", "gamma"):
        for n in (50, 10**4):
            compare_fits(model, censored(n), 5)
    efron = sl.datasets.load("efron")
    compare_fits("exponentiated_weibull", (efron.time, efron.event), 5)
    compare_kaplan_meier(censored(10**6))
