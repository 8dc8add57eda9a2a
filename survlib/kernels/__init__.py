"""Asymmetric kernel estimates of a density, its integral and the reversed hazard."""

from ._smooth import KernelEstimate, cross_validation, smooth

__all__ = ["KernelEstimate", "cross_validation", "smooth"]
