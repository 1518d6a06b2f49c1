"""An HTML file, or a piece of one, to blocks."""

import re
from typing import NamedTuple

from lxml import etree

from ruletrail.ingest.read.grouped_findings import Place, grouped
from ruletrail.ingest.read.html.css import Cascade, Element
from ruletrail.ingest.read.html.elements import text_in
from ruletrail.ingest.read.html.flow import Flow, Page
from ruletrail.ingest.read.html.site_navigation import site_furniture
from ruletrail.ingest.read.limits import MAX_NESTING
from ruletrail.ingest.read.run_style import Look
from ruletrail.model.errors import InputError
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block

_EARLY_END = re.compile(r"</(?:body|html)\s*>", re.IGNORECASE)  # a browser reads on past these


class Html(NamedTuple):
    blocks: list[Block]
    furniture: list[Block]
    unread: list[Place]
    findings: tuple[Finding, ...] = ()


def read_html(text: str, name: str) -> Html:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(_EARLY_END.sub("", text).encode(), parser)
    if any(error.level_name == "FATAL" for error in parser.error_log):
        raise InputError(f"{name} cannot be read to its end: its HTML is too deeply nested or too long.")
    if root is None:
        return Html([], [], [])
    if root.xpath(f"boolean({'/*' * (MAX_NESTING + 2)})"):
        raise InputError(f"{name} nests its HTML more than {MAX_NESTING} deep.")
    cascade, parts = Cascade(root), site_furniture(root)
    margins, page = Page(root, cascade, name), Page(root, cascade, name, frozenset(parts))
    furniture = {block.text: block for part in parts for block in Flow(margins).read(part, Look())}
    blocks = Flow(page).read(root, Look())
    return Html(blocks, list(furniture.values()), page.unread, _missing_sheet(root, cascade, parts))


def _missing_sheet(root: Element, cascade: Cascade, furniture: list[Element]) -> tuple[Finding, ...]:
    """Words that a class sets apart inside a sentence may be marked by a style sheet in another file."""
    if not root.xpath("//link[contains(@rel, 'stylesheet')] | //style[contains(., '@import')]"):
        return ()
    aside = {span for part in furniture for span in part.iter("span")}
    return grouped(
        "This page takes its styles from another file, so underlines or strikes may be missing. If the "
        "page shows any, print it to PDF and use that instead.",
        [
            (text_in(span), None)
            for span in root.iter("span")
            if span.get("class") and span not in aside and not cascade.of(span) and text_in(span)
            if span.xpath("../text()[normalize-space()]")
        ],
    )
