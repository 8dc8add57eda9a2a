"""The ledger: one verdict for each item of the sources."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from .. import _files

VERDICTS = ("reproduced", "corrected", "not reproducible", "redrawn", "definition")

# The note of a correction opens with its rank, which orders the errata.
RANKS = {
    "conclusion": "Changes a conclusion.",
    "number": "Changes a number.",
    "misprint": "Misprint.",
    "copy": "Possibly our copy.",
}

SOURCES = {
    "thesis": "Thesis on Bayesian prediction",
    "article": "Article on grouped data",
    "exp2": "Memoir on the two-parameter exponential",
    "rhr": "Memoir on the reversed hazard rate",
    "laplace": "Memoir on the Laplace distribution",
}

_SHORT_NAMES = {
    "thesis": "thesis",
    "article": "article",
    "exp2": "exponential memoir",
    "rhr": "reversed-hazard memoir",
    "laplace": "Laplace memoir",
}

_KINDS = {"eq": "Equation ({})", "table": "Table {}", "figure": "Figure {}"}
# An unnumbered result is named by its section, or by "annex", and a short slug.
_UNNUMBERED = re.compile(r"(\w+):text:([\d.]+|annex)(-[a-z0-9]+)+")


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    verdict: str
    chapter: str
    note: str

    @property
    def source(self) -> str:
        return self.id.split(":")[0]

    @property
    def source_name(self) -> str:
        return _SHORT_NAMES[self.source]

    @property
    def kind(self) -> str:
        return self.id.split(":")[1]

    @property
    def label(self) -> str:
        """How a reader of the source would name the item."""
        number = self.id.split(":")[2]
        if self.kind != "text":
            return _KINDS[self.kind].format(number)
        section = number.split("-")[0]
        return "Annex" if section == "annex" else f"Section {section}"

    @property
    def anchor(self) -> str:
        return re.sub(r"[:.]", "-", self.id)

    @property
    def evidence_key(self) -> str:
        """The name under which the check glues what it found."""
        return f"evidence-{self.anchor}"

    @property
    def rank(self) -> str | None:
        return next((k for k, v in RANKS.items() if self.note.startswith(v)), None)


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def inventory() -> list[str]:
    """The ids of all the numbered equations, tables and figures of the sources."""
    return [row["id"] for row in _rows(_files.DATA / "inventory.csv")]


def _fault(entry: Entry, numbered: set[str]) -> str | None:
    unnumbered = _UNNUMBERED.fullmatch(entry.id)
    if entry.id not in numbered and not (unnumbered and entry.source in SOURCES):
        return "is neither in the inventory nor of the form source:text:section-slug"
    if entry.verdict not in VERDICTS:
        return f"has the unknown verdict {entry.verdict!r}"
    if not entry.title or not entry.chapter:
        return "needs a title and a chapter"
    if (entry.verdict == "corrected") != (entry.rank is not None):
        openings = ", ".join(map(repr, RANKS.values()))
        return f"must be corrected if, and only if, its note opens with: {openings}"
    if entry.verdict == "not reproducible" and not entry.note:
        return "needs a note that says what is missing"
    return None


def read_ledger(path: Path = _files.DATA / "ledger.csv") -> dict[str, Entry]:
    """The validated entries by id, in the order of the file."""
    numbered = set(inventory())
    entries: dict[str, Entry] = {}
    for row in _rows(path):
        if None in row or None in row.values():
            raise ValueError(f"ledger row {row['id']} does not have five fields")
        entry = Entry(**row)
        fault = "appears twice" if entry.id in entries else _fault(entry, numbered)
        if fault:
            raise ValueError(f"ledger row {entry.id} {fault}")
        entries[entry.id] = entry
    return entries
