"""Support for the book's notebooks. No method of the library imports it."""

from ._checks import Checks
from ._figures import plot_band, show
from ._notebook import glue, setup
from ._progress import progress
from ._published import printed

__all__ = ["Checks", "glue", "plot_band", "printed", "progress", "setup", "show"]
