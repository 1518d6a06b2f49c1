"""Underlines, colour, italics or bold to additions."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ruletrail.ingest.marks.capitals import read_capitals
from ruletrail.ingest.marks.colours import hue
from ruletrail.ingest.marks.passages import Passage, Passages, Role, Sign, neighbours
from ruletrail.ingest.marks.survey import Survey
from ruletrail.ingest.marks.underlines import judge, look_added
from ruletrail.ingest.marks.ways import ADDING, UNDERLINES, Way
from ruletrail.ingest.read.grouped_findings import grouped
from ruletrail.ingest.read.heading_style import is_body
from ruletrail.model.document import Document, Medium
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block, Mark, Span, Style

_SAMPLE = re.compile(r"under|add|insert|new|ital|bold|red|blue|green|text|language|move", re.IGNORECASE)
_SAMPLE_WORDS = 6
_STRAY_SHARE = 1 / 20_000  # of the text: a letter or two in ten pages
_EMPHASES = {Way.ITALIC: Style.ITALIC, Way.BOLD: Style.BOLD, Way.HIGHLIGHT: Style.HIGHLIGHT}


class Additions:
    """Finds the additions in blocks whose deletions are already marked."""

    def __init__(
        self, document: Document, blocks: Sequence[Block], survey: Survey, given: Way | None
    ) -> None:
        self._document, self._survey, self._given = document, survey, given
        self._stated = survey.legend.ways if given is None else given
        if given is None and Style.HIGHLIGHT not in survey.drawn.styles:
            self._stated &= ~Way.HIGHLIGHT  # a letter may say "highlighted" of any mark
        self.blocks = blocks
        self.ways = Way.NONE
        self.findings: tuple[Finding, ...] = ()
        self._doubtful: list[Passage] = []

    def read(self, has_deletions: bool) -> None:
        if self._given is None or self._given & UNDERLINES:
            self._read_underlines(has_deletions)
        for way, style in _EMPHASES.items():
            if way in self._stated and not self._is_outright():
                self._mark(self._passages(Sign(style)), way)
        if Way.HIGHLIGHT in self.ways and self._survey.legend.highlights_deletions and not has_deletions:
            self._warn_of_highlighted_deletions()
        if Way.CAPITALS in self._stated and not self._is_outright():
            self._read_capitals()
        if self._survey.drawn.hues and (self._given is None or Way.COLOUR in self._given):
            self._read_colours(has_deletions)
        if not self._document.marks_lost:
            self.findings += grouped(
                "The document does not show whether some underlined text is new or is house style. Check "
                "it against the earlier rule.",
                [passage.place for passage in self._doubtful],
                provisional=True,
            )

    def _passages(self, sign: Sign) -> Passages:
        """The passages in the amendments. A legend's sample words are marked on the way."""
        survey = self._survey
        found = Passages(self.blocks, sign, survey.legends)
        samples = [p for p in found.all if p.role is not Role.LINK and _is_sample(p)]
        for passage in samples:
            passage.added = True
        self.blocks = found.marked_blocks()
        return Passages(self.blocks, sign, self._text_indexes())

    def _text_indexes(self) -> list[int]:
        return [at for at in range(self._survey.start, len(self.blocks)) if not self._is_key(at)]

    def _read_capitals(self) -> None:
        before = list(self.blocks)
        self.blocks, findings = read_capitals(before, self._text_indexes())
        self.findings += findings
        self.ways |= Way.CAPITALS if self.blocks != before else Way.NONE

    def _warn_of_highlighted_deletions(self) -> None:
        message = (
            "The legend highlights both additions and deletions. All highlighted text was read as added, "
            "so the new text may hold deleted words. Check the pages."
        )
        spans = (span for at in self._text_indexes() for span in self.blocks[at].all_spans)
        self.findings += grouped(message, [(span.text, span) for span in spans if span.mark is Mark.INSERTED])

    def _is_key(self, at: int) -> bool:
        """Whether a block is a legend and nothing else."""
        return at in self._survey.legends and len(self.blocks[at].text) < 400

    def _mark(self, passages: Passages, way: Way) -> None:
        # No house style highlights its headings and links.
        every = way is Way.HIGHLIGHT or (self._survey.legend.only_additions_underlined and way in UNDERLINES)
        judge(passages, double=Way.DOUBLE_UNDERLINE in self._stated, every=every)
        self.blocks = passages.marked_blocks()
        self._doubtful += [passage for passage in passages.all if passage.doubtful]
        if any(passage.added for passage in passages.all):
            self.ways |= way

    def _is_outright(self) -> bool:
        """Whether the file has markup of its own for additions, so that formatting is only formatting."""
        drawn = self._survey.drawn
        if self._given is not None or self._document.medium in (Medium.PDF, Medium.SCAN):
            return False
        return bool(drawn.marks) and Style.STRIKE not in drawn.styles

    def _read_underlines(self, has_deletions: bool) -> None:
        if Style.UNDERLINE not in self._survey.drawn.styles and not self._stated & UNDERLINES:
            return
        passages = self._passages(Sign(Style.UNDERLINE))
        if self._is_outright():
            # A few tracked changes can be left in a file that is marked by hand; <del> can go with <u>.
            tracked = sum(len(s.text) for b in self.blocks for s in b.all_spans if s.mark is Mark.INSERTED)
            by_hand = sum(len(passage.text) for passage in passages.in_text())
            is_legend = bool(self._stated & UNDERLINES) and by_hand > tracked
            is_paired = Mark.INSERTED not in self._survey.drawn.marks and any(
                map(passages.is_by_deletion, passages.in_text())
            )
            is_redline = is_legend or is_paired
        elif self._stated & ADDING:
            is_redline = bool(self._stated & UNDERLINES)
        else:
            is_promised = (
                self._survey.promises_marks and self._survey.start > 0 and not self._survey.says_only_new
            )
            is_redline = is_promised or (has_deletions and _deletes_words(passages)) or look_added(passages)
        if is_redline:
            self._mark(passages, self._stated & UNDERLINES or Way.UNDERLINE)

    def _read_colours(self, has_deletions: bool) -> None:
        """Without a legend, colour counts only where no line does its work: Word colours by author."""
        survey = self._survey
        if self._given is None and self._is_outright():
            return
        meanings = dict(survey.legend.colours)
        if not meanings and (self._given is not None or not (self.ways or self._stated & ADDING)):
            meanings = self._guess_colours(has_deletions)
        if deleting := {
            name for name, mark in meanings.items() if mark is Mark.DELETED and not has_deletions
        }:
            self.blocks = [
                block.map_spans(lambda spans: (_delete(span, deleting) for span in spans))
                if at >= survey.start or at in survey.legends
                else block
                for at, block in enumerate(self.blocks)
            ]
            self.ways |= Way.COLOUR
        adding = frozenset(name for name, mark in meanings.items() if mark is Mark.INSERTED)
        if adding:
            self._mark(self._passages(Sign(hues=adding)), Way.COLOUR)

    def _guess_colours(self, has_deletions: bool) -> dict[str, Mark]:
        survey = self._survey
        sizes: Counter[str] = Counter()
        for block in self.blocks:
            for span in block.all_spans:
                sizes[hue(span.colour)] += len(span.text)
        hues = survey.drawn.hues - {name for name, size in sizes.items() if size > 0.9 * sizes.total()}
        found = Passages(self.blocks, Sign(hues=hues), range(survey.start, len(self.blocks)))
        passages = [p for p in found.in_text() if self._given or Style.UNDERLINE not in p.spans[0].style]
        passages += [p for p in found.all if p.role is Role.HEADING and survey.is_barred(p.spans[0])]
        is_sure = any(map(found.is_by_deletion, passages))
        # A whole line in colour is as likely to be a title or a notice.
        is_in_sentence = any(_is_plain(span) for p in passages for span in neighbours(self.blocks, p))
        replaces = any(p.block and _is_gone(self.blocks[p.block - 1]) for p in passages)
        barred = [passage for passage in passages if survey.is_barred(passage.spans[0])]
        is_expected = survey.promises_marks or self._given is not None or 2 * len(barred) > len(passages)
        if not passages or not (is_expected or (has_deletions and (is_in_sentence or replaces))):
            return {}
        used = {hue(s.colour) for p in passages for s in p.spans} - {""}
        meanings = dict.fromkeys(used, Mark.INSERTED)
        if len(used) > 1 and "red" in used and not has_deletions:
            meanings["red"] = Mark.DELETED
        if not is_sure and (self._given is None or len(used) > 1):
            reading = " and ".join(f"{name} text as {meanings[name]}" for name in sorted(used))
            message = (
                f"No legend says what colour means, so ruletrail read {reading}. Check this on the pages."
            )
            self.findings += grouped(message, [passage.place for passage in passages])
        return meanings


def _deletes_words(passages: Passages) -> bool:
    """Whether the deletions are more than a stray line through a letter, as from a stamp or a signature."""
    deleted = sum(
        len(s.text) for block in passages.blocks for s in block.all_spans if s.mark is not Mark.KEPT
    )
    size = sum(len(block.text) for block in passages.blocks)
    return deleted > _STRAY_SHARE * size or any(map(passages.is_by_deletion, passages.all))


def _is_plain(span: Span) -> bool:
    return span.mark is Mark.KEPT and not hue(span.colour) and any(map(str.isalpha, span.text))


def _is_gone(block: Block) -> bool:
    return all(span.mark is Mark.DELETED for span in block.spans) and not block.cells and is_body(block)


def _is_sample(passage: Passage) -> bool:
    return len(passage.text.split()) <= _SAMPLE_WORDS and _SAMPLE.search(passage.text) is not None


def _delete(span: Span, hues: set[str]) -> Span:
    is_deleted = span.mark is Mark.KEPT and hue(span.colour) in hues and Style.LINK not in span.style
    return replace(span, mark=Mark.DELETED) if is_deleted else span
