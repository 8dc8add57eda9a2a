"""Bayesian prediction for exponential lifetimes, and estimation for Rayleigh ones."""

from ._loss import Linex, pitman_closeness
from ._plans import (
    attribute_posterior,
    exponential_posterior,
    grouped_posterior,
    renewal_posterior,
)
from ._posterior import Posterior
from ._predictive import Predictive, PredictiveCount
from ._prior import GammaPrior
from ._rayleigh import RayleighPosterior, rayleigh_posterior

__all__ = [
    "GammaPrior",
    "Linex",
    "Posterior",
    "Predictive",
    "PredictiveCount",
    "RayleighPosterior",
    "attribute_posterior",
    "exponential_posterior",
    "grouped_posterior",
    "pitman_closeness",
    "rayleigh_posterior",
    "renewal_posterior",
]
