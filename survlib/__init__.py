"""Lifetime statistics for censored data."""

from . import datasets
from ._distribution import Distribution
from ._errors import DataError, NoEstimateError
from ._estimate import Estimate
from ._evaluate import evaluate
from ._families import MODELS
from ._fit import Fit, fit, profile_likelihood
from ._interval import Interval
from ._kaplan_meier import KaplanMeier, kaplan_meier
from ._least_squares import (
    LeastSquaresFit,
    kaplan_meier_hazards,
    weibull_least_squares,
)
from ._ranking import Ranking, rank_models
from ._reader import read_lifetimes
from ._samples import Lifetimes, ProgressiveSample
from ._sampling import draw_progressive

__all__ = [
    "MODELS",
    "DataError",
    "Distribution",
    "Estimate",
    "Fit",
    "Interval",
    "KaplanMeier",
    "LeastSquaresFit",
    "Lifetimes",
    "NoEstimateError",
    "ProgressiveSample",
    "Ranking",
    "datasets",
    "draw_progressive",
    "evaluate",
    "fit",
    "kaplan_meier",
    "kaplan_meier_hazards",
    "profile_likelihood",
    "rank_models",
    "read_lifetimes",
    "weibull_least_squares",
]
