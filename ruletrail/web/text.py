"""Legal text for the pages: with its citations linked, its sources in the margin, or side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from textwrap import shorten
from typing import NamedTuple

from markupsafe import Markup

from ruletrail.model.answers import Blame, Book, Passage
from ruletrail.model.text.blocks import Block, Mark, Span
from ruletrail.model.text.citations import find_references
from ruletrail.model.text.numbers import rule_key
from ruletrail.render.html import blocks_html, elements, spans_html
from ruletrail.render.report import Links
from ruletrail.web import addresses
from ruletrail.web.rule_aids import Pinpoint, pinpoints, styled

_QUOTED = 36  # characters of a passage that the margin has room for


class Credit(NamedTuple):
    passage: Passage
    address: str
    words: str  # which words it is for, in a paragraph with several sources


class Paragraph(NamedTuple):
    html: Markup
    credits: list[Credit]
    pinpoint: Pinpoint | None  # if it opens a provision


def spans(run: Sequence[Span]) -> Markup:
    return Markup(spans_html(tuple(run)))


def blocks(text: Sequence[Block], links: Links | None = None, anchor: str = "", level: int = 2) -> Markup:
    return Markup(blocks_html(text, links=links, anchor=anchor, level=level))


def paragraphs(text: Sequence[Block]) -> Iterator[tuple[range, Markup]]:
    """Each paragraph or table, after the indexes of its blocks."""
    return ((indexes, Markup(html)) for indexes, html in elements(text, None, "", 2, None))


def citations(contents: Book, day: date | None) -> Links:
    """Links each citation of a rule in the book to that rule's page, for the same day."""
    numbers = {rule_key(version.rule): version.rule for version in contents.rules}

    def links(text: str) -> Iterator[tuple[int, int, str]]:
        for found in find_references(text, contents.exchange):
            if number := numbers.get(rule_key(found.rule)):
                yield found.start, found.end, addresses.rule(contents.exchange, number, day, found.provision)

    return links


def with_margin(blame: Blame, links: Links, day: date) -> Iterator[Paragraph]:
    """Each paragraph or table with its sources, unless they are those of the one above, page and all."""
    version = blame.version
    by_block: dict[int, list[Passage]] = {}
    for passage in blame.passages:
        by_block.setdefault(passage.block, []).append(passage)
    cited = pinpoints(blame, day)
    above: object = None
    for indexes, html in elements(version.blocks, links, addresses.anchor(version.rule), 2, False):
        by_source: dict[str | None, list[Passage]] = {}
        for passage in (p for index in indexes for p in by_block.get(index, ()) if p.file):
            by_source.setdefault(passage.filing, []).append(passage)
        main_first = sorted(by_source.values(), key=lambda own: -sum(len(p.text) for p in own))
        places = [(own[0].filing, own[0].page, own[0].added) for own in main_first]
        news = main_first if places != above or len(places) > 1 else []
        credits = [_credit(own, version.blocks, own is not news[0]) for own in news]
        yield Paragraph(styled(Markup(html)), credits, cited.get(indexes[0]))
        above = places


def _credit(own: list[Passage], text: Sequence[Block], quoted: bool) -> Credit:
    first = own[0]
    address = addresses.source(first.file or "", first.page, first.box, text[first.block].text)
    words = shorten(" … ".join(passage.text for passage in own), _QUOTED, placeholder=" …")
    return Credit(first, address, words * quoted)


def side_by_side(marked: Sequence[Block]) -> Iterator[tuple[Markup, Markup, bool]]:
    """Each paragraph or table as it was, as it is, and whether the two differ."""
    was, now = (
        elements([_side(block, mark) for block in marked], None, "", 3, True)
        for mark in (Mark.DELETED, Mark.INSERTED)
    )
    for (indexes, old), (_, new) in zip(was, now, strict=True):
        marks = {span.mark for index in indexes for span in marked[index].all_spans if span.text.strip()}
        yield Markup(old * (marks != {Mark.INSERTED})), Markup(new * (marks != {Mark.DELETED})), old != new


def _side(block: Block, mark: Mark) -> Block:
    side = block.map_spans(lambda run: (span for span in run if span.mark in (Mark.KEPT, mark)))
    return side if side.all_spans else replace(side, label="")
