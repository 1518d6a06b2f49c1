"""From a published rulebook or chapter to a dated snapshot of its rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby, takewhile

from ruletrail.ingest.parse.book.misdated_notes import with_years_mended
from ruletrail.ingest.parse.book.unnumbered_parts import named_parts
from ruletrail.ingest.parse.exhibit.gaps import tidy
from ruletrail.ingest.parse.letter.exchanges import find_exchange
from ruletrail.ingest.parse.outline.divide import Divider
from ruletrail.ingest.parse.outline.forms.documents import Documents, without_filer
from ruletrail.ingest.parse.outline.forms.headings import read_heading
from ruletrail.ingest.parse.outline.forms.history_notes import Note
from ruletrail.ingest.parse.outline.ledger import Ledger
from ruletrail.ingest.parse.outline.lines import Line, is_reserved, numbered
from ruletrail.ingest.parse.outline.pieces import Division, Piece, Sort
from ruletrail.ingest.parse.outline.prepare import lines_of
from ruletrail.model.document import Document
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.ledger import Role, Stretch
from ruletrail.model.rulebook import Chapter, NoteAction, NoteEntry, PrintedRule, Rulebook
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import text_of
from ruletrail.model.text.dates import DATE, find_dates
from ruletrail.model.text.numbers import chapter_of, is_number, rule_key
from ruletrail.model.text.outline import outline
from ruletrail.model.text.phrasing import first_few
from ruletrail.model.text.views import accept

_AS_OF = re.compile(
    r"\b(?:as of|as at|effective|updated|revised|amended|current|version|edition|dated?|through)\b"
    rf"[^.\n]{{0,30}}?({DATE})",
    re.IGNORECASE,
)
_DATELINE = re.compile(
    rf"\(?(?i:(?:last )?(?:effective|revised|dated?|published)(?: date)?:? )?(?:{DATE})\)?"
)
_COPYRIGHT = re.compile(r"(?:©|Copyright\b).{0,12}\d{4}.{0,120}")
_WHOLE_BOOK = re.compile(r"\b(?:rule ?book|rules)\b", re.IGNORECASE)
_EXTRACT = re.compile(r"\b(?:extracts?|excerpts?|selected|rules? \d)", re.IGNORECASE)
_COVER_BLOCKS = 40  # the date and the exchange stand on the cover, or nowhere
_LONGEST_COVER_LINE = 160  # characters; longer paragraphs are notices, with dates and names of their own
_MOST_LISTED = 12  # rules named in one finding


def read_rulebook(document: Document) -> Rulebook:
    """The rules that the document prints. Its date and exchange are None where it does not give them."""
    return divide_rulebook(document)[0]


def divide_rulebook(document: Document) -> tuple[Rulebook, tuple[Stretch, ...]]:
    """The same, with the ledger."""
    marked = any(block.marked for block in document.blocks)
    documents = Documents("")
    lines = numbered(lines_of(accept(document.blocks) if marked else document.blocks))
    ledger = Ledger(lines, document.furniture)
    if lines and _COPYRIGHT.fullmatch(lines[-1].text):
        ledger.enter({lines[-1].at: Role.FURNITURE})
        lines = lines[:-1]
    division = Divider(lines, (), documents).run()
    first = next(
        (n for n, piece in enumerate(division.pieces) if piece.chapter or piece.sort is not Sort.OTHER), None
    )
    cover = [line.text for piece in division.pieces[:first] for line in piece.lines][:_COVER_BLOCKS]
    # A chapter on its own has its date under its title, or at its foot.
    ends = (*document.blocks[:_COVER_BLOCKS], *document.blocks[-2:])
    places = [
        [text for text in texts if len(text) <= _LONGEST_COVER_LINE]
        for texts in (cover, [block.text for block in document.furniture], [block.text for block in ends])
    ]
    exchange = next(filter(None, (find_exchange("\n".join(texts)) for texts in (*places, cover))), None)
    named = named_parts(division.pieces, first, documents)
    pieces, repeated = _distinct([without_filer(piece, exchange) if exchange else piece for piece in named])
    by_chapter = groupby(pieces, lambda piece: id(piece.chapter))
    rules, misdated = with_years_mended([rule for _, group in by_chapter for rule in _rules(list(group))])
    chapters = {c.number: Chapter(c.number, c.name, c.page, _entries(c.notes)) for c in division.chapters}
    ledger.enter(division.roles)
    ledger.enter_pieces(Role.RULE, pieces)
    book = Rulebook(
        exchange,
        _date(*places) or _date_under_title(lines),
        rules,
        tuple(chapters.values()) or _implied_chapters(rules, cover),
        tuple(division.contents.entries),
        (*document.findings, *_absent(division, pieces), *_twice(repeated), *_misprinted(pieces), *misdated),
    )
    return book, ledger.stretches()


def _date(cover: Sequence[str], furniture: Sequence[str], ends: Sequence[str]) -> date | None:
    """A date that says what it is, or else the only one on the cover or in the running heads."""
    stated = [match[1] for text in (*cover, *furniture) for match in _AS_OF.finditer(text)]
    # In the text itself, "Amended ..." is one rule's history.
    stated += [m[1] for text in ends if (m := _AS_OF.search(text)) and re.search(r"(?i)as of|updated", m[0])]
    for texts in (stated[:1], cover, furniture):
        days = {day for text in texts for day in find_dates(text)}
        if len(days) == 1:
            return days.pop()
    return None


def _date_under_title(lines: Sequence[Line]) -> date | None:
    """A chapter on its own may give no more than "Effective D" above its first rule."""
    above = takewhile(lambda line: not read_heading(line), lines[:_COVER_BLOCKS])
    days = {day for line in above if _DATELINE.fullmatch(line.text) for day in find_dates(line.text)}
    return days.pop() if len(days) == 1 else None


def _implied_chapters(rules: Sequence[PrintedRule], cover: Sequence[str]) -> tuple[Chapter, ...]:
    """A whole book with no chapter headings speaks for the chapters of its numbers. An extract does not."""
    title = "\n".join(cover)
    if not _WHOLE_BOOK.search(title) or _EXTRACT.search(title):
        return ()
    numbered = groupby((rule for rule in rules if is_number(rule.rule)), lambda rule: rule.chapter)
    chapters = {number: Chapter(number, "", first.page) for number, (first, *more) in numbered if more}
    return tuple(chapters.values())


def _distinct(pieces: Sequence[Piece]) -> tuple[list[Piece], list[Piece]]:
    """One piece for each rule, and the later ones that took a number or name again."""
    found: dict[str, Piece] = {}
    repeated = []
    for piece in pieces:
        earlier = found.get(rule_key(piece.rule))
        if earlier and piece.sort is Sort.OTHER and piece.chapter:
            piece = replace(piece, new=f"{piece.rule} (Chapter {piece.chapter.number})")
            earlier = found.get(rule_key(piece.rule))
        if not earlier or not (earlier.lines or earlier.notes):
            found[rule_key(piece.rule)] = piece
            continue
        if piece.lines and not piece.excerpt:
            repeated.append(piece)
        earlier.lines += piece.lines
        earlier.notes += piece.notes
    return list(found.values()), repeated


def _rules(chapter: Sequence[Piece]) -> Iterator[PrintedRule]:
    heading = chapter[0].chapter
    headed, closing = (_entries(heading.notes), _closing_note(chapter)) if heading else ((), ())
    for piece in chapter:
        title = " ".join(text_of(piece.title).split())
        blocks = [line.block for line in piece.lines]
        if len(blocks) == 1 and is_reserved(blocks[0].text):
            title, blocks = title or blocks[0].text, []
        number = piece.chapter.number if piece.chapter else chapter_of(piece.rule)
        shared = headed or (closing if blocks else ())
        history = _entries(piece.notes) or shared
        yield PrintedRule(
            piece.rule, title, outline(tidy(blocks)), number, piece.page, history, piece.subchapter
        )


def _closing_note(chapter: Sequence[Piece]) -> tuple[NoteEntry, ...]:
    """What a note under a chapter's last rule may say of the rules that have none.

    An adoption that is earlier than anything else in the chapter may be that of the whole chapter. As that
    cannot be known, each step counts for the other rules only as an amendment: it dates their text, and
    never says that they were not in force.
    """
    last = _entries(chapter[-1].notes)
    if not last or last[0].action is not NoteAction.ADOPTED or chapter[-1].sort is not Sort.RULE:
        return ()
    if not chapter[-1].lines or any(e.day < last[0].day for piece in chapter for e in _entries(piece.notes)):
        return ()
    return tuple(replace(entry, action=NoteAction.AMENDED) for entry in last)


def _entries(notes: Sequence[Note]) -> tuple[NoteEntry, ...]:
    return tuple(dict.fromkeys(entry for note in notes for entry in note.entries))


def _absent(division: Division, pieces: Sequence[Piece]) -> Iterator[Finding]:
    printed = {rule_key(piece.rule) for piece in pieces}
    chapters = {chapter_of(piece.rule) for piece in pieces} | {
        chapter.number for chapter in division.chapters
    }
    absent = [
        entry
        for entry in division.contents.entries
        if rule_key(entry.rule) not in printed
        and chapter_of(entry.rule) in chapters
        and not is_reserved(entry.title)
    ]
    if absent:
        yield Finding(
            FindingKind.CONTENTS_MISMATCH,
            Severity.WARNING,
            f"The table of contents lists {_listed([entry.rule for entry in absent])}, but no such text was "
            "found.",
            absent[0].page,
            rule=absent[0].rule if len(absent) == 1 else None,
        )


def _twice(repeated: Sequence[Piece]) -> Iterator[Finding]:
    if repeated:
        yield Finding(
            FindingKind.UNPLACED_TEXT,
            Severity.WARNING,
            f"The rulebook has two headings for {_listed([piece.rule for piece in repeated])}."
            " The text under the second is added to that under the first.",
            repeated[0].page,
            rule=repeated[0].rule if len(repeated) == 1 else None,
        )


def _misprinted(pieces: Sequence[Piece]) -> Iterator[Finding]:
    doubts = [(piece, doubt) for piece in pieces for note in piece.notes for doubt in note.doubts]
    if doubts:
        yield Finding(
            FindingKind.UNCERTAIN_DATE,
            Severity.NOTE,
            f"A date is incomplete in the history of {_listed([piece.rule for piece, _ in doubts])}."
            " A missing year is taken from the filing's number; any other such date is left out.",
            doubts[0][0].page,
            evidence=tuple(Evidence(cite(piece.rule), doubt) for piece, doubt in doubts[:_MOST_LISTED]),
        )


def _listed(rules: Sequence[str]) -> str:
    return first_few([cite(rule) for rule in dict.fromkeys(rules)], _MOST_LISTED)
