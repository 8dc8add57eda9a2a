from pathlib import Path

import pytest

import survlib as sl

PAGE = Path(__file__).parents[1] / "chapters/reference/datasets.md"


@pytest.mark.parametrize("name", sl.datasets.names())
def test_every_dataset_is_described_and_in_the_book(name):
    about = sl.datasets.describe(name)
    assert all([about.title, about.unit, about.provenance, about.variants])
    sizes = [sl.datasets.load(name, group).n for group in about.groups or [None]]
    assert sum(sizes) == sl.datasets.load(name).n == len(sl.datasets.table(name))
    assert f"{{dataset}} {name}\n" in PAGE.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["arset"], "unknown dataset 'arset': choose from aarset"),
        (["ledger"], "unknown dataset"),
        (["aarset", "a"], "aarset has no groups"),
        (["freireich", "drug"], "choose from 6-MP, placebo"),
    ],
)
def test_unknown_names_are_refused(arguments, message):
    with pytest.raises(sl.DataError, match=message):
        sl.datasets.load(*arguments)
