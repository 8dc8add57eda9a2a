"""The built book: run `make book` first."""

from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from survlib.book._ledger import read_ledger

pytestmark = pytest.mark.site

ROOT = Path(__file__).parents[1]
SITE = ROOT / "_build/html/chapters"
PAGES = [
    path.relative_to(ROOT / "chapters").with_suffix(".html").as_posix()
    for path in sorted((ROOT / "chapters").rglob("*"))
    if path.suffix in (".md", ".ipynb") and ".ipynb_checkpoints" not in path.parts
]
each_page = pytest.mark.parametrize("page", PAGES)


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors(path):
    return {tag["id"] for tag in parsed(path).select("[id]")}


def target(page, address):
    path = unquote(urlsplit(address).path)
    return ((SITE / page).parent / path).resolve() if path else SITE / page


@each_page
def test_everything_that_a_page_loads_is_in_the_site(page):
    for tag in parsed(SITE / page).select("[src], link[href]"):
        address = tag.get("src") or tag["href"]
        assert not urlsplit(address).netloc, address
        assert target(page, address).is_file(), address


@each_page
def test_internal_links_arrive(page):
    for link in parsed(SITE / page).select("a[href]"):
        address = urlsplit(link["href"])
        if not address.scheme:
            path = target(page, link["href"])
            assert path.is_file(), link["href"]
            if address.fragment:
                assert unquote(address.fragment) in anchors(path), link["href"]


@each_page
def test_figures_have_a_caption_and_alt_text(page):
    for image in parsed(SITE / page).select("article img"):
        assert " " in image["alt"]
        assert image.find_parent("figure").figcaption


def test_every_ledger_row_links_to_its_verdict():
    links = {
        a["href"] for a in parsed(SITE / "reference/ledger.html").select("a[href]")
    }
    for entry in read_ledger().values():
        assert f"../{entry.chapter}.html#{entry.anchor}" in links
