"""Reads lifetimes from files: bytes to text, text to a table, a table to a sample."""

from ._options import Options
from ._public import read_lifetimes
from ._reading import Reading, read

__all__ = ["Options", "Reading", "read", "read_lifetimes"]
