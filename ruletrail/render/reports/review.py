"""A review as a lawyer's memo. Page 1 says what the filing does, when, and what needs attention."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from ruletrail.model.answers import Change, FilingReview, Move, Review
from ruletrail.model.findings import Finding, Severity
from ruletrail.model.text.blocks import Block, Span, Style
from ruletrail.model.text.phrasing import capital, count
from ruletrail.render.report import Listing, Note, Part, Report, Section, Text, facts, listing, words
from ruletrail.render.reports.evidence import evidence_spans
from ruletrail.render.reports.filing_summary import (
    deeds,
    extract,
    filing_name,
    further_facts,
    leading_facts,
    move_sentence,
    move_title,
    quoted,
    repeats,
    unchecked_sentence,
    what_changed,
)
from ruletrail.render.reports.finding_titles import finding_title
from ruletrail.render.reports.phrases import figures, joined, place
from ruletrail.render.reports.rule import doubts

MOST_UP_FRONT = 5  # findings: as many as page 1 has room for
MOST_KEY_CHANGES = 4  # moves and changed figures on page 1

Documents = Mapping[str, str]
"""What each file is called in a page reference, by its SHA-256."""


def review_report(review: Review, today: date | None = None, references: bool = False) -> Report:
    """`references` ends it with each finding's kind and id, for whoever is to dismiss one."""
    documents = dict(review.documents)
    findings = list(_findings(review, documents))
    if len(review.filings) == 1:
        [one] = review.filings
        title, front = f"Review of {filing_name(one.filing)}", leading_facts(one.filing, today)
        sections = [
            Section(words("What the filing does"), _summary(one)),
            _attention(review.findings, documents, unchecked_sentence(one)),
            *_changes(one, documents, 1),
            *findings,
            Section(words("Timing and sources"), _timing(one)),
        ]
    else:
        title, front = (
            f"Review of {count(len(review.filings), 'filing')}",
            facts(("Findings", _tally(review.findings))),
        )
        sections = [_attention(review.findings, documents), *findings]
        for one in review.filings:
            parts = (leading_facts(one.filing, today), *_summary(one), *_timing(one))
            sections += [Section(words(filing_name(one.filing)), parts), *_changes(one, documents, 2)]
    if references and review.findings:
        rows = ((number, f.kind, f.id) for number, f in enumerate(review.findings, 1))
        table = listing(("Finding", "Kind", "Reference"), rows)
        sections.append(Section(words("References for ruletrail correct dismiss"), (table,)))
    return Report(title, tuple(sections), "Memorandum", (front,), head=title)


def _summary(review: FilingReview) -> tuple[Part, ...]:
    parts: list[Part] = []
    if review.purpose:
        parts += [Note("The letter says:"), Text((Block(spans=words(quoted(review.purpose))),), quoted=True)]
    parts.append(Note(deeds(review.filing)))
    key = [move_sentence(move) for move in review.moves]
    key += [_figures_sentence(change) for change in review.changes if _replaces_a_figure(change)]
    if len(key) > MOST_KEY_CHANGES + 1:  # to count one more takes as much room as to tell it
        key[MOST_KEY_CHANGES:] = [f"{len(key) - MOST_KEY_CHANGES} more such changes can be found below."]
    parts += map(Note, key)
    return tuple(parts)


def _replaces_a_figure(change: Change) -> bool:
    return any(old and new for old, new in change.figures)


def _figures_sentence(change: Change) -> str:
    others = f" and {count(len(change.also), 'other rule')}" if change.also else ""
    replaced = [f"“{old}” becomes “{new}”" for old, new in change.figures if old and new]
    more = ", among other figures" * (len(replaced) > MOST_KEY_CHANGES)
    return (
        f"In {place(change.rule, change.provision)}{others}, {'; '.join(replaced[:MOST_KEY_CHANGES])}{more}."
    )


def _tally(findings: Sequence[Finding]) -> str:
    severities = Counter(finding.severity for finding in findings)
    return ", ".join(count(severities[s], s) for s in Severity if severities[s]) or "None"


def _attention(findings: Sequence[Finding], documents: Documents, unchecked: str = "") -> Section:
    """Errors and warnings in full, as far as there is room; the rest by name."""
    serious = [finding for finding in findings if finding.severity is not Severity.NOTE][:MOST_UP_FRONT]
    lines = []
    for number, finding in enumerate(serious, 1):
        where = _page(finding.page, finding.file, documents)
        lead = Span(f"{_finding_heading(finding, number)}.", style=Style.BOLD)
        lines.append(Block(spans=(lead, Span(f" {finding.message}" + f" ({capital(where)}.)" * bool(where)))))
    parts: list[Part] = [Text(tuple(lines))] if lines else []
    rest = findings[len(serious) :]
    if rest:
        titles = "; ".join(dict.fromkeys(finding_title(finding.kind).lower() for finding in rest))
        opening = "Also under Findings" if serious else "No errors or warnings. Under Findings"
        parts.append(Note(f"{opening}: {_tally(rest)} ({titles})."))
    parts = parts or [Note("The checks found nothing to report.")]
    return Section(words("What needs attention"), (*parts, *[Note(unchecked, "caveat")] * bool(unchecked)))


def _timing(review: FilingReview) -> tuple[Part, ...]:
    clock = (Note(" ".join(review.clock)),) if review.clock else ()
    return (*clock, further_facts(review.filing))


def _changes(review: FilingReview, documents: Documents, level: int) -> Iterator[Section]:
    if review.moves:
        yield Section(words("Text moved between rules"), level=level)
        yield from (_move(move, documents, level + 1) for move in review.moves)
    if review.changes:
        yield Section(words("Changes"), level=level)
        yield from (_change(change, documents, level + 1) for change in review.changes)


def _page(number: int | None, file: str | None, documents: Documents) -> str:
    """Such as "filing 26-04, page 3"."""
    return joined(documents.get(file or ""), f"page {number}") if number else ""


def _move(move: Move, documents: Documents, level: int) -> Section:
    typical = ", whose wording is typical," * (len(move.sources) > 1)
    how = f"The text deleted from {place(move.compared)}{typical} is "
    if any(block.marked for block in move.blocks):
        how += "compared with the new text. The marks show that comparison, and are not the filer's."
    else:
        how += "added word for word."
    where = _page(move.page, move.file, documents)
    parts = (Note(joined(capital(where), how, between=". "), "aside"), Text(move.blocks, quoted=True))
    return Section(words(move_title(move)), parts, level)


def _change(change: Change, documents: Documents, level: int) -> Section:
    heading = joined(place(change.rule, change.provision.rstrip(".")), what_changed(change), between=": ")
    about = facts(
        ("Where", capital(_page(change.page, change.file, documents))),
        (capital(", ".join(change.flags)) or "Figures", figures(change)),
        ("Also in", "\n".join(repeats(change))),
    )
    parts: list[Part] = [about] if about.items else []
    if change.kind == "restated":
        parts.append(
            Note("The filing does not mark what changes, and the library lacks the earlier text.", "caveat")
        )
    if change.blocks:
        parts += [*doubts(change.blocks), Text(extract(change), quoted=True)]
    return Section(words(capital(heading)), tuple(parts), level)


def _findings(review: Review, documents: Documents) -> Iterator[Section]:
    several = len(review.filings) != 1
    if review.findings:
        yield Section(words("Findings"), anchor="findings")
    for number, finding in enumerate((*review.findings, *review.dismissed), 1):
        if number == len(review.findings) + 1:
            yield Section(words("Dismissed findings"), anchor="dismissed")
        yield _finding(finding, number, documents, several)


def _finding_heading(finding: Finding, number: int) -> str:
    return f"{number}. {capital(finding.severity)}: {finding_title(finding.kind)}"


def _finding(finding: Finding, number: int, documents: Documents, several: bool) -> Section:
    source = _page(finding.page, finding.file, documents) or documents.get(finding.file or "", "") * several
    where = joined(finding.exchange if several else "", place(finding.rule), capital(source), between=" · ")
    parts: list[Part] = [Note(where, "aside")] if where else []
    parts.append(Note(finding.message))
    if not all(side.text in finding.message for side in finding.evidence):
        labels = tuple(capital(side.label) for side in finding.evidence)
        parts.append(Listing(labels, (evidence_spans(finding.evidence),), evidence=True))
    return Section(words(_finding_heading(finding, number)), tuple(parts), 2, f"finding-{number}")
