"""Agreement with R's survival package. reference/make.R writes the stored values."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survlib as sl

REFERENCE = Path(__file__).with_name("reference")
FITS = pd.read_csv(REFERENCE / "survreg.csv")
CURVES = pd.read_csv(REFERENCE / "survfit.csv").groupby(["sample", "band"])


def load(name):
    if name in sl.datasets.names():
        return sl.datasets.load(name)
    rows = pd.read_csv(REFERENCE / "samples.csv").set_index("sample").loc[name]
    return sl.Lifetimes.from_intervals(rows["left"], rows["right"], rows["count"])


def in_our_terms(r):
    """Parameters and errors from survreg's model for log-time."""
    if r.model == "lognormal":
        return [r.intercept, r.scale], [r.se_intercept, r.scale * r.se_log_scale]
    scale = np.exp(r.intercept) / (np.sqrt(2) if r.model == "rayleigh" else 1)
    if r.model != "weibull":
        return [scale], [scale * r.se_intercept]
    return [1 / r.scale, scale], [r.se_log_scale / r.scale, scale * r.se_intercept]


@pytest.mark.parametrize(
    "r", list(FITS.itertuples()), ids=lambda r: f"{r.sample}-{r.model}"
)
def test_fits_agree_with_survreg(r):
    fit = sl.fit(load(r.sample), r.model)
    params, errors = in_our_terms(r)
    assert_allclose(list(fit.params.values()), params, rtol=1e-7)
    assert_allclose(list(fit.se.values()), errors, rtol=1e-6)
    assert fit.loglik == pytest.approx(r.loglik, rel=1e-9)
    margins = stats.norm.ppf([0.5, 0.025, 0.975]) * r.se_log_b10
    assert_allclose(fit.quantile(0.1).iloc[0], np.exp(r.log_b10 + margins), rtol=1e-6)


@pytest.mark.parametrize(("name", "band"), list(CURVES.groups))
def test_curves_agree_with_survfit(name, band):
    ours = sl.kaplan_meier(load(name), band=band.replace("log-log", "bounded")).table
    assert_allclose(ours, CURVES.get_group((name, band))[ours.columns], rtol=1e-8)


def test_late_entry_agrees_with_survfit():
    sample = sl.Lifetimes(**pd.read_csv(REFERENCE / "late-entry.csv"))
    theirs = pd.read_csv(REFERENCE / "late-entry-survfit.csv")
    assert_allclose(sl.kaplan_meier(sample).table, theirs, rtol=1e-8)
