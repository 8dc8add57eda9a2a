"""A passing line that tells someone at a terminal what the command is doing."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """A function that rewrites the line. The line is wiped at the end."""
    width = shutil.get_terminal_size().columns - 1

    def show(text: str) -> None:
        if sys.stderr is not None and sys.stderr.isatty():
            print(f"\r{text:{width}.{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")
