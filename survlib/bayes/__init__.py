"""Bayesian prediction for exponential lifetimes, and estimation for Rayleigh ones."""

from ._closeness import pitman_closeness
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
