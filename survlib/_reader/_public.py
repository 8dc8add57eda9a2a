"""The reader as users call it."""

import os
from collections.abc import Iterable

from .._samples import Sample
from ._options import Codes, Column, Options
from ._reading import read


def read_lifetimes(
    path: str | os.PathLike[str],
    *,
    time: Column | None = None,
    event: Column | None = None,
    censored: Column | None = None,
    count: Column | None = None,
    entry: Column | None = None,
    left: Column | None = None,
    right: Column | None = None,
    removals: Column | None = None,
    ignore: Column | Iterable[Column] | None = None,
    failed: Codes | None = None,
    suspended: Codes | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    header: int | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    open_ends: bool = False,
    allow_negative: bool = False,
) -> Sample:
    """Read lifetimes from a CSV, TSV, plain text or .xlsx file.

    The encoding, separator, decimal mark and header row are detected, and usual
    English and French headers are recognised. The options are for what a file leaves
    in doubt. Only titles, a row of units and empty rows are skipped. A column is given
    by its header or by its number; rows and columns count from 1.

    Args:
        path: A file of at most 250 MB, 10 million rows and 50 million cells.
        time: The column of times. ``184+`` is a unit still working at 184.
        event: The column in which 1, true, F or D means failed.
        censored: The column in which 1 or true means still working.
        count: The column of how many units share the row.
        entry: The column of ages at which units came under observation.
        left: The column of the left ends of intervals, in place of ``time``.
        right: The column of their right ends.
        removals: The column of how many units were withdrawn at each failure.
        ignore: Columns not to use, whatever their headers.
        failed: The code, or codes, for a failure.
        suspended: The code, or codes, for a unit still working.
        decimal: The decimal mark, ``"."`` or ``","``.
        separator: The character between cells.
        header: The row of the header, or 0 if there is none.
        encoding: The encoding of a text file, such as ``"cp1251"``.
        sheet: The name of a sheet in a workbook.
        open_ends: Take an empty or NA end of an interval as open.
        allow_negative: Accept values on the whole real line, such as log-times.

    Returns:
        ``Lifetimes``, or a ``ProgressiveSample`` if there are removals.

    Raises:
        DataError: If a cell is empty or bad, or the file can be read in two ways. The
            message names the row, the column and the option that settles it.
        OSError: If the file cannot be opened.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     file = pathlib.Path(folder, "pumps.csv")
        ...     _ = file.write_text("Temps;Statut\\n12,5;F\\n30;S\\n")
        ...     read_lifetimes(file)
        Lifetimes(2 units: 1 failed, 1 right-censored)
    """
    keywords = locals().copy()
    return read(keywords.pop("path"), Options(**keywords)).sample
