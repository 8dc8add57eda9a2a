"""Write the chapters as notebooks for students, with the solutions removed."""

import argparse
import json
import sys
from pathlib import Path

from ._contents import BookError, read_book
from ._standalone import ANSWER_TAG, standalone, write_notebook


def _holds_work(path: Path) -> bool:
    """Whether a notebook has been run or answered, or cannot be read to find out."""
    try:
        return any(
            cell.get("execution_count")
            or (ANSWER_TAG in cell["metadata"].get("tags", ()) and cell["source"])
            for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]
        )
    except (ValueError, KeyError):
        return True


def _write_all(folder: Path) -> int:
    book = read_book(Path())
    notebooks = {
        folder / f"{number:02}-{Path(page.name).name}.ipynb": standalone(
            book, page, solutions=False
        )
        for number, page in enumerate(book.chapters, start=1)
    }
    for path in notebooks:
        if path.exists() and _holds_work(path):
            raise BookError(f"{path} has been worked in: move it, or name a new folder")
    for path, notebook in notebooks.items():
        write_notebook(notebook, path)
    return len(notebooks)


def _main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m survlib.book.students", description=__doc__
    )
    parser.add_argument(
        "folder", nargs="?", default="_students", type=Path, help="default: %(default)s"
    )
    folder = parser.parse_args().folder
    try:
        print(f"wrote {_write_all(folder)} notebooks to {folder}")
    except (BookError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    _main()
