"""Execute notebooks and store their text outputs, for nbval to compare against.

Usage: python -m survlib.book.refresh [NOTEBOOK ...]   (default: every chapter)
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from ._sockets import use_private_sockets

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def _refresh(path: Path) -> None:
    notebook: Any = nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]
    NotebookClient(
        notebook,
        timeout=600,
        kernel_name=_KERNEL["name"],
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    notebook.metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    for cell in notebook.cells:
        # The build draws the figures; stored, they would only bloat the history.
        for output in cell.get("outputs", ()):
            for stored in (output.get("data", {}), output.get("metadata", {})):
                for image in [key for key in stored if key.startswith("image/")]:
                    del stored[image]
    nbformat.write(notebook, path)  # type: ignore[no-untyped-call]


def _main() -> None:
    paths = [Path(name) for name in sys.argv[1:]] or [
        path
        for path in sorted(Path("chapters").rglob("*.ipynb"))
        if ".ipynb_checkpoints" not in path.parts
    ]
    if not paths:
        sys.exit("no notebook under ./chapters: run this from the project's root")
    failed = []
    with ProcessPoolExecutor(initializer=use_private_sockets) as pool:
        runs = [pool.submit(_refresh, path) for path in paths]
        for path, run in zip(paths, runs, strict=True):
            if error := run.exception():
                print(f"{path} failed: {error}", file=sys.stderr)
                failed.append(str(path))
            else:
                print(f"refreshed {path}", flush=True)
    if failed:
        sys.exit(f"not refreshed: {', '.join(failed)}")


if __name__ == "__main__":
    _main()
