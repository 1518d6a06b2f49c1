"""Marks that a legend, a letter or a change bar promises, and that the pages lack."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ruletrail.ingest.marks.colours import hue
from ruletrail.ingest.marks.survey import Drawn, Survey
from ruletrail.ingest.marks.ways import ADDING, Way
from ruletrail.ingest.read.grouped_findings import Place, grouped
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Block, Mark, Span, Style, runs_in, text_of

_LOOKS = Style.BOLD | Style.ITALIC | Style.UNDERLINE | Style.HIGHLIGHT
_ENDS_IN_FIGURE = re.compile(r"\d[%)]?$")
_OPENS_WITH_FIGURE = re.compile(r"[$€£(]?\.?\d")
_QUOTED = 5  # words on each side of an edit
_ADVICE = "Check the pages; if they show changes in another way, name it with --convention."


class _Edit(NamedTuple):
    """A marked passage, and the unmarked words on each side of it in its paragraph or cell."""

    before: list[Span]
    spans: list[Span]
    after: list[Span]

    @property
    def place(self) -> Place:
        before, own, after = (" ".join(span.text for span in spans).split() for spans in self)
        return " ".join(before[-_QUOTED:] + own + after[:_QUOTED]), self.spans[0]

    @property
    def is_inside_sentence(self) -> bool:
        before = text_of(self.before).rstrip()
        return len(before.split()) > 1 and before[-1] not in ".:;"

    @property
    def has_partner(self) -> bool:
        """Whether the words beside it look like the other half of a replacement."""
        before, own, after = (text_of(spans).strip() for spans in self)
        is_figure = _OPENS_WITH_FIGURE.match(own) and _ENDS_IN_FIGURE.search(own)
        if is_figure and (_ENDS_IN_FIGURE.search(before) or _OPENS_WITH_FIGURE.match(after)):
            return True
        beside = self.before[-1:] + self.after[:1] if self.is_inside_sentence else self.after[:1]
        usual = max(self.before + self.after, key=lambda span: len(span.text), default=None)
        return usual is not None and any(_look(span) != _look(usual) for span in beside)


def missing_marks(blocks: Sequence[Block], survey: Survey, is_given: bool) -> tuple[Finding, ...]:
    """`blocks` have their marks. A convention that `is_given` overrules what the legend says of each kind."""
    if not (survey.legend.ways or survey.promises_marks or survey.has_change_bars):
        return ()
    text = [block for at, block in enumerate(blocks) if at not in survey.legends]
    if not any(block.marked for block in text):
        is_promised = survey.legend.ways or survey.promises_marks
        return _none_found(blocks, survey) if is_promised else _only_change_bars(text, survey)
    legend = survey.legend
    if is_given or not legend.ways or legend.only_additions_underlined or survey.drawn.marks:
        return ()
    marks = Drawn.on(text).marks
    samples = Drawn.on([blocks[at] for at in survey.legends]).marks
    if legend.ways & ADDING and Mark.INSERTED not in marks:
        return _lacks("additions", list(_edits(text)), Mark.INSERTED in samples, Severity.WARNING)
    if legend.ways & (Way.STRIKE | Way.BRACKETS) and Mark.DELETED not in marks:
        # Many amendments only add words, and a deletion that was missed leaves a sentence that reads badly.
        return _lacks("deletions", list(_edits(text)), Mark.DELETED in samples, Severity.NOTE)
    return ()


def _lacks(kind: str, edits: list[_Edit], is_sample_read: bool, severity: Severity) -> tuple[Finding, ...]:
    """Whole paragraphs often come or go alone. If the legend's sample was read, others would be."""
    lack = f"The legend says how {kind} are shown, but none was found"
    if paired := [edit.place for edit in edits if edit.has_partner]:
        return grouped(f"{lack}, and old and new words seem to appear side by side. {_ADVICE}", paired)
    inside = [] if is_sample_read else [edit.place for edit in edits if edit.is_inside_sentence]
    return grouped(f"{lack}, though sentences are amended. {_ADVICE}", inside, severity=severity)


def _edits(blocks: Sequence[Block]) -> Iterator[_Edit]:
    for block in blocks:
        for spans in runs_in(block) if block.marked else ():
            words = (span for span in spans if span.text.strip())
            runs = [[], *(list(run) for _, run in groupby(words, lambda span: span.mark is Mark.KEPT)), []]
            for before, own, after in zip(runs, runs[1:], runs[2:], strict=False):
                if own[0].mark is not Mark.KEPT:
                    yield _Edit(before, own, after)


def _look(span: Span) -> tuple[Style, str, bool]:
    is_pale = min(span.colour.to_bytes(3)) > 100  # of 255: grey, as the eye sees it
    return span.style & _LOOKS, hue(span.colour), is_pale


def _only_change_bars(text: Sequence[Block], survey: Survey) -> tuple[Finding, ...]:
    barred = [(b.text, span) for b in text if (span := next(filter(survey.is_barred, b.all_spans), None))]
    message = (
        "There are change bars in the margin, but no added or deleted words were found beside them. Check "
        "the page."
    )
    return grouped(message, barred, severity=Severity.NOTE)


def _none_found(blocks: Sequence[Block], survey: Survey) -> tuple[Finding, ...]:
    severity = Severity.NOTE
    if survey.says_new:
        message = "No marks were found. The letter refers to new rules, which need none."
    elif survey.letter_end == len(blocks):
        message = "The letter refers to amendments, but this file has no marked text. Add its exhibits too."
    else:
        severity = Severity.WARNING
        promise = "A legend promises marks" if survey.legend.ways else "The letter promises amendments"
        message = (
            f"{promise}, but no marks were found, so old and new text may appear side by side. Compare the "
            "pages, and name the convention with --convention if there are marks."
        )
    at = next(iter(survey.legends), min(survey.letter_end, len(blocks) - 1))
    return (Finding(FindingKind.DOUBTFUL_MARK, severity, message, blocks[at].page if blocks else None),)
