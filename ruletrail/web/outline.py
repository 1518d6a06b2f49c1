"""A filing's outline for its page, with the words by which a correction can name each paragraph."""

from collections.abc import Iterator
from textwrap import shorten
from typing import NamedTuple

from ruletrail.library.library import Library
from ruletrail.library.query.outlines import outlines_of
from ruletrail.library.store import database
from ruletrail.model.ledger import Outline, Role, Stretch
from ruletrail.model.text.blocks import Block, runs_in, text_of
from ruletrail.model.text.typography import wording
from ruletrail.render.report import Facts
from ruletrail.render.reports.outline import opening, taken_for, totals

_LENGTHS = (8, 16, 40, 400)  # words of a paragraph to try, until they stand only once in the file
_SHOWN = 70  # characters
_MOVABLE = (Role.RULE, Role.SET_ASIDE, Role.LEGEND)


class Row(NamedTuple):
    stretch: Stretch
    title: str
    opening: str
    starts: list[tuple[str, str]]  # the paragraphs at which it can be cut: the passage, and how it is shown


class Divided(NamedTuple):
    name: str
    totals: Facts
    rows: list[Row]
    aside: int  # words


def divided_files(library: Library, submission: str, exchange: str) -> list[Divided]:
    with database.reading(library.path) as db:
        outlines = outlines_of(db, submission, exchange)
    return [
        Divided(outline.name, totals(outline), list(_rows(outline)), outline.totals.get(Role.SET_ASIDE, 0))
        for outline in outlines
    ]


def _rows(outline: Outline) -> Iterator[Row]:
    whole = "\n".join(wording(block.text) for stretch in outline.stretches for block in stretch.blocks)
    for stretch in outline.stretches:
        passages = (_passage(block, whole) for block in stretch.blocks) if stretch.role in _MOVABLE else ()
        starts = [(passage, shorten(passage, _SHOWN, placeholder=" …")) for passage in passages if passage]
        yield Row(stretch, taken_for(stretch), opening(stretch), starts)


def _passage(block: Block, whole: str) -> str:
    words = max(map(text_of, runs_in(block)), key=len).split()
    tries = (" ".join(words[:length]) for length in _LENGTHS)
    return next((passage for passage in tries if passage and whole.count(wording(passage)) == 1), "")
