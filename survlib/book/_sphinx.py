"""The Sphinx extension: generated pages, links to checks, and the folded section."""

import re

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.domains.std import StandardDomain
from sphinx.util.docutils import SphinxDirective

from .._display import Report
from . import _pages

_FOLDED_TITLE = "Formula checks"
_VERDICT = re.compile(r'<div class="verdict" id="([^"]+)"')


class _Generated(SphinxDirective):
    """Runs the function of ``_pages`` that has the directive's name."""

    optional_arguments = 1

    def run(self) -> list[nodes.Node]:
        markdown = getattr(_pages, self.name)(*self.arguments)
        container = nodes.container(classes=[f"generated-{self.name}"])
        self.state.nested_parse(StringList(markdown.splitlines()), 0, container)
        return [container]


def _label_verdicts(app: Sphinx, doctree: nodes.document) -> None:
    """Labels come from executed output, so a link to a check that never ran fails."""
    labels = app.env.get_domain("std")
    assert isinstance(labels, StandardDomain)
    for output in doctree.findall(nodes.raw):
        for anchor in _VERDICT.findall(output.astext()):
            labels.note_hyperlink_target(anchor, app.env.docname, anchor)


def _fold_formula_checks(app: Sphinx, doctree: nodes.document) -> None:
    """Fold the section, all but its title and first paragraph."""
    for section in doctree.findall(nodes.section):
        if section[0].astext() == _FOLDED_TITLE:
            opening = '<details class="folded"><summary>Show the checks</summary>'
            section.insert(2, nodes.raw("", opening, format="html"))
            section.append(nodes.raw("", "</details>", format="html"))


def _hide_constructors(
    app: Sphinx, what: str, name: str, obj: object, *_: object
) -> tuple[str, None] | None:
    """A result's constructor is private, whatever its class is called."""
    is_result = isinstance(obj, type) and issubclass(obj, Report)
    return ("", None) if is_result else None


def setup(app: Sphinx) -> dict[str, bool]:
    for name in ("counts", "ledger", "errata", "dataset", "versions"):
        app.add_directive(name, _Generated)
    app.connect("doctree-read", _label_verdicts)
    app.connect("doctree-read", _fold_formula_checks)
    app.connect("autodoc-process-signature", _hide_constructors)
    return {"parallel_read_safe": True}
