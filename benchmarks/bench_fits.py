"""Every model on every kind of data, beside the fastest peer that offers it.

Usage: python benchmarks/bench_fits.py [MODEL ...]
"""

import sys
import warnings
from contextlib import suppress
from functools import partial
from importlib.metadata import version
from itertools import product

import numpy as np
from _measure import alternating_times, best_time
from _peers import HELD, SHIFTED, python_peers, survreg_time
from _samples import KINDS, Rows, rows

import survlib as sl

# Times as fast as the fastest Python peer, at 10,000 rows. Elsewhere the target is 1.
TARGETS = {
    ("weibull", "left-truncated"): 10,
    ("weibull", "interval-censored"): 10,
    ("exponentiated_weibull", "right-censored"): 3,
    ("shifted_weibull", "right-censored"): 3,
    ("exponential2", "right-censored"): 3,
}


def our_fit(model: str, data: Rows, fixed: dict[str, float] | None) -> float:
    """The log-likelihood, or NaN if there is no estimate. Errors are found too."""
    loglik = np.nan
    with suppress(sl.NoEstimateError):
        fit = sl.fit(data.sample(), model, fixed)
        loglik = fit.loglik
        assert fit.se
    return loglik


def compare(model: str, kind: str, n: int, variant: str = "plain") -> str:
    # A shape above 2 gives the shifted Weibull standard errors to find.
    shape = 3 if model == "shifted_weibull" else 1.5
    data, hold = rows(kind, n, shape, 50 * (model in SHIFTED)), variant == "one held"
    data = data.with_counts() if variant == "with counts" else data
    ours = partial(our_fit, model, data, HELD[model][0] if hold else None)
    loglik, peers, calls = ours(), {}, python_peers(model, data, hold)
    for name, peer in calls.items():
        # A peer that fails does not offer the fit.
        with suppress(Exception):
            if np.isfinite(reached := peer()):
                peers[name] = best_time(peer, 0.1), reached
    fastest = min(peers, key=peers.__getitem__, default=None)
    rivals = [calls[fastest]] if fastest else []
    mine, *theirs = alternating_times(ours, *rivals)
    line = f"{model}, {kind}, {variant}, n = {n:,}: {1000 * mine:.3g} ms"
    if not hold and (seconds := survreg_time(model, data)):
        line += f"; R {1000 * seconds:.3g}"
    if not fastest:
        return f"{line}; no Python peer"
    ratio = theirs[0] / mine
    target = TARGETS.get((model, kind), 1) if (n, variant) == (10**4, "plain") else 1
    lead = loglik - max(reached for _, reached in peers.values())
    return (
        f"{line}; {fastest} {1000 * theirs[0]:.3g}; {ratio:.2f}x, "
        f"target {target}x: {'met' if ratio >= target else 'MISSED'}; "
        + (
            "no estimate exists"
            if np.isnan(lead)
            else f"log-likelihood lead {lead:.0e}"
        )
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    packages = ["numpy", "scipy", "pandas", "surpyval", "lifelines", "statsmodels"]
    print(", ".join(f"{name} {version(name)}" for name in packages))
    for n, model, kind in product((50, 10**4), sys.argv[1:] or sl.MODELS, KINDS):
        for variant in ["plain", "with counts"] + ["one held"] * (model in HELD):
            print(compare(model, kind, n, variant), flush=True)
    print(compare("weibull", "right-censored", 10**6))
