"""A count of a long loop, for a reader who runs the notebook."""

import time
from collections.abc import Collection, Iterator
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_SECONDS_BETWEEN_UPDATES = 0.25


def _someone_is_watching() -> bool:
    import IPython

    shell: Any = IPython.get_ipython()
    # A notebook's front end accepts keyboard input; nbval and the build do not.
    return bool(getattr(getattr(shell, "kernel", None), "_allow_stdin", False))


def progress(items: Collection[_Item], label: str = "Simulating") -> Iterator[_Item]:
    """The items, with a running count that shows only in an interactive notebook."""
    if not _someone_is_watching():
        yield from items
        return
    from IPython.display import DisplayHandle

    line: Any = DisplayHandle()  # type: ignore[no-untyped-call]
    line.display({"text/plain": label}, raw=True)
    shown_at = time.monotonic()
    try:
        for done, item in enumerate(items):
            if time.monotonic() - shown_at > _SECONDS_BETWEEN_UPDATES:
                line.update(
                    {"text/plain": f"{label}: {done} of {len(items)}"}, raw=True
                )
                shown_at = time.monotonic()
            yield item
    finally:
        line.update({}, raw=True)
