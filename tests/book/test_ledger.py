import pytest

from survlib import _files
from survlib.book import _pages
from survlib.book._ledger import RANKS, SOURCES, inventory, read_ledger

HEADER = "id,title,verdict,chapter,note\n"


def test_the_inventory_is_whole():
    assert len(set(inventory())) == 481


def test_every_numbered_item_has_a_row():
    assert [item for item in inventory() if item not in read_ledger()] == []


def test_every_file_of_printed_values_belongs_to_a_row():
    for path in (_files.DATA / "published").glob("*/*"):
        item = f"{path.parent.name}:{path.stem.replace('-', ':', 1)}"
        assert item in read_ledger(), path.name


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("rhr:eq:9.9,T,reproduced,c,", "neither in the inventory"),
        ("rhr:eq:1.1,T,fine,c,", "unknown verdict"),
        ("rhr:eq:1.1,,reproduced,c,", "needs a title"),
        ("rhr:eq:1.1,T,corrected,c,It is wrong.", "note opens with"),
        ("rhr:eq:1.1,T,reproduced,c,Misprint. A sign.", "note opens with"),
        ("rhr:eq:1.1,T,not reproducible,c,", "what is missing"),
        ("rhr:eq:1.1,T,reproduced,c,one, two", "five fields"),
        ("rhr:eq:1.1,T,reproduced,c,\n" * 2, "appears twice"),
    ],
)
def test_a_bad_row_is_refused(tmp_path, rows, message):
    (tmp_path / "ledger.csv").write_text(HEADER + rows)
    with pytest.raises(ValueError, match=message):
        read_ledger(tmp_path / "ledger.csv")


def test_the_pages_link_every_row_and_every_correction_once():
    ledger = "".join(map(_pages.ledger, SOURCES))
    errata = "".join(map(_pages.errata, RANKS))
    for entry in read_ledger().values():
        assert ledger.count(f"<{entry.anchor}>") == 1
        assert errata.count(f"<{entry.anchor}>") == (entry.verdict == "corrected")
