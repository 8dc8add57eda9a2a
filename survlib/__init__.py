"""Lifetime statistics for censored data."""

from . import datasets
from ._distribution import Distribution
from ._errors import DataError, NoEstimateError
from ._estimate import Estimate, evaluate
from ._families import MODELS
from ._fit import Fit, fit, profile_likelihood
from ._interval import Interval
from ._kaplan_meier import KaplanMeier, kaplan_meier
from ._least_squares import (
    LeastSquaresFit,
    kaplan_meier_hazards,
    weibull_least_squares,
)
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
    "datasets",
    "draw_progressive",
    "evaluate",
    "fit",
    "kaplan_meier",
    "kaplan_meier_hazards",
    "profile_likelihood",
    "weibull_least_squares",
]
