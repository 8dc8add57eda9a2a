"""Checks that work out a verdict, and raise if the ledger records another."""

from collections import Counter
from collections.abc import Sequence
from html import escape

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .._samples import Lifetimes
from . import _published
from ._comparisons import (
    CheckError,
    Finding,
    Table,
    Values,
    compare_formula,
    compare_numbers,
    confirm,
)
from ._figures import plotted_data
from ._ledger import VERDICTS, Entry, read_ledger
from ._notebook import glue, publish

Items = str | Sequence[str]


def _verdict_html(entry: Entry, evidence: str) -> str:
    return (
        f'<div class="verdict" id="{entry.anchor}">'
        f'<p><span class="verdict-{entry.verdict.replace(" ", "-")}">{entry.verdict}'
        f"</span> <b>{entry.label}</b> of the {entry.source_name} · "
        f"{escape(entry.title)}</p>"
        f"<p>{escape(entry.note)} <i>{escape(evidence)}</i></p></div>"
    )


class Checks:
    """The checks of one chapter. Each shows its verdict, and the ledger links to it.

    Every method takes a ledger id, or several where the source repeats itself.

    Args:
        chapter: The notebook's path under ``chapters``, without its suffix.
    """

    def __init__(self, chapter: str) -> None:
        self._entries = {
            item: entry
            for item, entry in read_ledger().items()
            if entry.chapter == chapter
        }
        if not self._entries:
            raise CheckError(f"the ledger has no row for the chapter {chapter!r}")
        self._done: set[str] = set()

    def formula(
        self,
        items: Items,
        *,
        printed: Values,
        reference: Values,
        corrected: Values | None = None,
        rtol: float = 1e-6,
    ) -> None:
        """Compare a formula, evaluated at several points, with an independent route.

        If the printed form fails, ``corrected`` must pass. For a system of formulas,
        pass dicts: ``corrected`` then needs only the parts that fail.
        """
        self._record(items, compare_formula(printed, reference, corrected, rtol))

    def numbers(
        self,
        items: Items,
        *,
        printed: Table,
        computed: ArrayLike,
        reference: ArrayLike | None = None,
        slack: ArrayLike = 0.0,
        reference_slack: ArrayLike = 0.0,
    ) -> None:
        """Compare printed numbers, cell by cell in order, with computed ones.

        A number agrees if it is ours rounded or truncated, give or take ``slack``
        for a stated cause such as Monte Carlo error. A disagreement stands only if
        ``reference``, a second route, confirms ours to five digits, give or take
        ``reference_slack`` where either route is a simulation.
        """
        if reference is not None:
            confirm(computed, reference, reference_slack)
        finding = compare_numbers(printed, computed, slack, reference is not None)
        self._record(items, finding)

    def dataset(self, item: str, sample: Lifetimes) -> None:
        """Require a sample to be exactly a printed list, in which + marks censoring."""
        listed = " ".join(_published.printed(item)["times"]).split()
        theirs = Counter((float(x.rstrip("+")), not x.endswith("+")) for x in listed)
        rows = (
            np.repeat(c, sample.count).tolist() for c in (sample.time, sample.event)
        )
        ours = Counter(zip(*rows, strict=True))
        if ours != theirs:
            raise CheckError(
                f"{item}: the dataset has {list(ours - theirs)} where the table has "
                f"{list(theirs - ours)}"
            )
        evidence = f"The dataset holds exactly the {len(listed)} printed values."
        self._record(item, Finding("reproduced", evidence))

    def claim(
        self,
        items: Items,
        *,
        printed: bool,
        corrected: bool | None = None,
        evidence: str,
    ) -> None:
        """Judge a statement by computed truth values: the source's, and our own."""
        if not isinstance(printed, bool | np.bool_):
            raise CheckError(f"printed must be one truth value, not {printed!r}")
        if not printed and not corrected:
            raise CheckError(f"{items}: neither the claim nor a correction holds")
        self._record(items, Finding("reproduced" if printed else "corrected", evidence))

    def figure(self, items: Items, figure: Figure) -> None:
        """Record a figure as redrawn."""
        if not any(np.isfinite(data).any() for data in plotted_data(figure)):
            raise CheckError(f"{items}: the figure is empty")
        self._record(items, Finding("redrawn", "Drawn from the caption and the text."))

    def not_reproducible(self, items: Items, *, evidence: str) -> None:
        """Record that the source gives too little, with what a fresh run gives."""
        self._record(items, Finding("not reproducible", evidence))

    def definition(self, items: Items) -> None:
        """Record the place where the book states notation that asserts nothing."""
        self._record(items, Finding("definition", "Stated here."))

    def finish(self) -> None:
        """Require that every row of the chapter was checked, and print the tally."""
        if missing := [item for item in self._entries if item not in self._done]:
            raise CheckError(f"no check ran for {', '.join(missing)}")
        tally = Counter(entry.verdict for entry in self._entries.values())
        counts = ", ".join(f"{tally[v]} {v}" for v in VERDICTS if tally[v])
        print(f"All {len(self._done)} items of this chapter were checked: {counts}.")

    def _record(self, items: Items, finding: Finding) -> None:
        for item in [items] if isinstance(items, str) else items:
            if item not in self._entries:
                raise CheckError(f"the ledger has no row {item} for this chapter")
            entry = self._entries[item]
            if entry.verdict != finding.verdict:
                raise CheckError(
                    f"the ledger says that {item} is {entry.verdict}, but the check "
                    f"finds it {finding.verdict}. {finding.evidence}"
                )
            self._done.add(item)
            publish(
                {
                    "text/plain": f"{item} {entry.verdict}. {finding.evidence}",
                    "text/html": _verdict_html(entry, finding.evidence),
                }
            )
            glue(**{entry.evidence_key: finding.evidence})
