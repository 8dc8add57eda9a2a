"""The generated pages of the book, as MyST Markdown."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from platform import python_version

from .. import datasets
from ._ledger import RANKS, SOURCES, VERDICTS, Entry, inventory, read_ledger

_KIND_ORDER = ("eq", "table", "figure", "text")
_PACKAGES = ("survlib", "numpy", "scipy", "pandas", "matplotlib", "jupyter-book")


def _plain(text: str) -> str:
    return re.sub(r"([\\`*_$<>\[\]|])", r"\\\1", text)


def _link(entry: Entry) -> str:
    return f"{{ref}}`{entry.label} <{entry.anchor}>`"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _source_order(entry: Entry) -> tuple[int, bool, list[int]]:
    numbers = [int(n) for n in re.findall(r"\d+", entry.label)]
    return _KIND_ORDER.index(entry.kind), not numbers, numbers


def _by_source(entries: Iterable[Entry]) -> list[tuple[str, list[Entry]]]:
    ordered = sorted(entries, key=_source_order)
    return [
        (f"**{title}** {{cite:p}}`{source}`", group)
        for source, title in SOURCES.items()
        if (group := [entry for entry in ordered if entry.source == source])
    ]


def counts() -> str:
    entries, numbered = read_ledger(), inventory()
    tally = Counter((e.verdict, e.kind == "text") for e in entries.values())
    rows = [
        (verdict, str(tally[verdict, False]), str(tally[verdict, True]))
        for verdict in VERDICTS
    ]
    return (
        f"The ledger covers {len(entries.keys() & numbered)} of the {len(numbered)} "
        "numbered equations, tables and figures of the five works, and "
        f"{len(entries.keys() - numbered)} unnumbered results.\n\n"
        + _table(("Verdict", "Numbered", "Unnumbered"), rows)
    )


def ledger(source: str) -> str:
    entries = (entry for entry in read_ledger().values() if entry.source == source)
    rows = [
        (_link(e), _plain(e.title), e.verdict, _plain(e.note))
        for e in sorted(entries, key=_source_order)
    ]
    return _table(("Item", "Subject", "Verdict", "Note"), rows)


def errata(rank: str) -> str:
    """The corrections of one rank, each with the evidence that its check computed."""
    blocks = []
    ranked = (entry for entry in read_ledger().values() if entry.rank == rank)
    for heading, entries in _by_source(ranked):
        blocks.append(heading)
        blocks += [
            f"{_link(e)} · {_plain(e.title)}\n"
            f": {_plain(e.note.removeprefix(RANKS[rank]).strip())} "
            f"*{{glue:text}}`/chapters/{e.chapter}.ipynb::{e.evidence_key}:s`*"
            for e in entries
        ]
    return "\n\n".join(blocks) or "None."


def dataset(name: str) -> str:
    about = datasets.describe(name)
    sizes = []
    for group in about.groups or (None,):
        sample = datasets.load(name, group)
        prefix = f"{group}: " if group else ""
        sizes.append(f"{prefix}{sample.n} units, {sample.failures} failed")
    fields = {
        "Size": "; ".join(sizes),
        "Unit": about.unit,
        "Provenance": about.provenance,
        "Variants": about.variants,
    }
    return "\n\n".join(
        [
            f'{_plain(about.title)}. Load it with `sl.datasets.load("{name}")`.',
            *(f"{field}\n: {_plain(text)}" for field, text in fields.items()),
        ]
    )


def versions() -> str:
    rows = [(name, version(name)) for name in _PACKAGES]
    return _table(("Package", "Version"), [("Python", python_version()), *rows])
