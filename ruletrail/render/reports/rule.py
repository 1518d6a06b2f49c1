"""One version of a rule."""

from collections.abc import Iterable
from itertools import groupby

from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.blocks import Block, Style, text_of
from ruletrail.model.text.phrasing import capital, first_few
from ruletrail.render.report import Note, Part, Report, Section, Text, caveats, facts
from ruletrail.render.reports.current_through import currency
from ruletrail.render.reports.phrases import dated, joined, page, rule_heading

STATUS = {Status.IN_FORCE: "In force", Status.NOT_IN_FORCE: "Not in force", Status.UNKNOWN: "Unknown"}
_NO_TEXT = {
    Status.NOT_IN_FORCE: "This rule was not in force.",
    Status.UNKNOWN: "No source shows the text of this rule at this date.",
}
_MISREAD = Style.OCR | Style.DOUBTFUL
_MOST_DOUBTS = 12  # words that a note lists; the rest are only highlighted


def rule_report(version: RuleVersion) -> Report:
    known_start = dated(version.start, version.basis)
    front = facts(
        ("Status", STATUS[version.status]),
        currency(version.current_through, version.as_of),
        ("From", known_start or ("Not known" if version.status is Status.IN_FORCE else "")),
        ("Next version", dated(version.end, None)),
        ("Source", capital(joined(source(version), page(version.page)))),
    )
    chapter = chapter_heading(version.chapter, version.chapter_title) if version.chapter else ""
    return Report(
        rule_heading(version),
        (Section(parts=rule_parts(version), anchor="provision"),),
        kicker=joined(version.exchange, chapter, between=" · "),
        front=(front, *warnings(version)),
        head=joined(version.exchange, version.citation, between=" "),
    )


def source(version: RuleVersion) -> str:
    return version.source or (f"filing {version.filing}" if version.filing else "")


def chapter_heading(number: str, title: str) -> str:
    return joined(f"Chapter {number}", title, between=". ")


def warnings(version: RuleVersion) -> tuple[Note, ...]:
    """What a reader should know before relying on the text."""
    pending = (Note(sentence, "pending") for sentence in version.pending)
    return (*caveats(version.caveats), *doubts(version.blocks), *pending)


def rule_parts(version: RuleVersion) -> tuple[Part, ...]:
    """The text, or why there is none, and the history note."""
    parts: list[Part] = []
    if version.blocks:
        parts.append(Text(version.blocks))
    elif version.status in _NO_TEXT:
        parts.append(Note(_NO_TEXT[version.status]))
    if version.history_note:
        parts.append(Note(version.history_note, "aside"))
    return tuple(parts)


def doubts(blocks: Iterable[Block]) -> tuple[Note, ...]:
    """A caveat that names the words of which OCR was not sure, since not every format can highlight them."""
    found = dict.fromkeys(
        f"“{text_of(run).strip()}”"
        for block in blocks
        for doubtful, run in groupby(block.all_spans, lambda span: _MISREAD in span.style)
        if doubtful
    )
    if not found:
        return ()
    return caveats([f"Check against the scan: OCR was not sure of {first_few(list(found), _MOST_DOUBTS)}."])
