"""Answers as JSON. The keys are a promise: docs/reference/json.md lists them."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from ruletrail.model.rules import plain_text
from ruletrail.model.text.blocks import Style, text_of
from ruletrail.model.text.numbers import is_number
from ruletrail.render.unsafe_characters import UNSAFE

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from datetime import date

    from ruletrail.model.answers import (
        Blame,
        Book,
        Change,
        Comparison,
        Correction,
        FilingHit,
        Hit,
        Redline,
        Review,
    )
    from ruletrail.model.docket.records import Entry
    from ruletrail.model.document import Document
    from ruletrail.model.filing import EffectiveDate, Filing
    from ruletrail.model.findings import Finding
    from ruletrail.model.ledger import Outline
    from ruletrail.model.rules import RuleVersion
    from ruletrail.model.text.blocks import Block, Span
    from ruletrail.render.output import Answer

Record = dict[str, Any]


def write_json(answer: Answer, today: date | None = None) -> bytes:
    text = json.dumps(to_record(answer, today), ensure_ascii=False, indent=2, default=_iso)
    if not text.replace("\n", "").isprintable():
        text = text.translate({code: f"\\u{code:04x}" for code in UNSAFE})
    return f"{text}\n".encode()


def to_record(answer: Answer, today: date | None = None) -> Any:
    """The answer as dictionaries and lists. Dates are still dates."""
    makers: dict[str, Callable[[Any], Any]] = {
        "Document": _document,
        "Outline": _outline,
        "RuleVersion": _version,
        "Book": _book,
        "Comparison": _comparison,
        "Review": lambda review: _review(review, today),
        "Blame": _blame,
        "History": lambda history: [_version(version) for version in history.versions],
        "RuleList": lambda rules: [_summary(version) for version in rules.versions],
        "FilingList": lambda found: [
            _filing(filing.at(code), found.today) | {"exchanges": [e.code for e in filing.letter.exchanges]}
            for filing in found.filings
            for code in [exchange.code for exchange in filing.letter.exchanges] or [""]
        ],
        "Hits": lambda found: [*map(_hit, found.hits), *map(_filing_hit, found.filings)],
        "Docket": lambda docket: [_docket_entry(entry) for entry in docket.entries],
        "CorrectionLog": lambda log: [_correction(correction) for correction in log.corrections],
    }
    return makers[type(answer).__name__](answer)


def filing_dates(filing: Filing) -> list[EffectiveDate]:
    return list(filing.dates)


def _iso(moment: date) -> str:
    return moment.isoformat()


def _fields(record: object, names: str) -> Record:
    return {name: getattr(record, name) for name in names.split()}


def _summary(version: RuleVersion) -> Record:
    return {
        **_fields(version, "exchange rule title status"),
        "from": version.start,
        "to": version.end,
        **_fields(version, "basis filing page source chapter complete caveats pending current_through"),
    }


def _version(version: RuleVersion) -> Record:
    return _summary(version) | _fields(version, "provision subchapter history_note text")


def _outline(outline: Outline) -> Record:
    stretches = [
        _fields(stretch, "role rule page words marked reason") | {"text": plain_text(stretch.blocks)}
        for stretch in outline.stretches
    ]
    return {"name": outline.name, "totals": outline.totals, "stretches": stretches}


def _book(book: Book) -> Record:
    rules = [_version(version) for version in book.rules]
    return _fields(book, "exchange exchange_name as_of current_through chapter sources caveats") | {
        "rules": rules
    }


def _spans(spans: Iterable[Span]) -> list[Record]:
    return [
        {
            **_fields(span, "text mark"),
            "style": [str(style.name).lower() for style in Style if style in span.style]
            if span.style
            else [],
            "page": span.page,
            "box": span.box and [round(edge, 1) for edge in span.box],
        }
        for span in spans
    ]


def _block(block: Block) -> Record:
    record = _fields(block, "kind page text")
    if block.cells:
        cells = [{"columns": cell.columns, "spans": _spans(cell.spans)} for cell in block.cells]
        return record | _fields(block, "starts_table header") | {"cells": cells}
    return record | {"break_mark": block.break_mark, "spans": _spans(block.spans)}


def _document(document: Document) -> Record:
    return {
        **_fields(document, "name medium pages convention convention_basis marks_lost"),
        "findings": [_finding(finding) for finding in document.findings],
        "blocks": [_block(block) for block in document.blocks],
    }


def _finding(finding: Finding) -> Record:
    evidence = [_fields(side, "label text") for side in finding.evidence]
    return _fields(finding, "id kind severity exchange filing rule page box message") | {"evidence": evidence}


def _marked(blocks: Iterable[Block]) -> str:
    """Laid out as a rule's `text` is, with CriticMarkup."""
    from ruletrail.model.text.blocks import Span
    from ruletrail.model.text.critic_markup import to_critic

    return plain_text(block.map_spans(lambda spans: [Span(to_critic(spans))]) for block in blocks)


def _change(change: Change) -> Record:
    return {
        **_fields(change, "kind rule provision page box old new flags part"),
        "figures": [{"old": old, "new": new} for old, new in change.figures],
        "also": change.also,
        "marked": _marked(change.blocks),
    }


def _redline(redline: Redline) -> Record:
    from ruletrail.model.text.critic_markup import to_critic
    from ruletrail.model.text.views import accept, reject

    return {
        "heading": to_critic(redline.heading),
        "old": redline.old and _summary(redline.old),
        "new": redline.new and _summary(redline.new),
        "marked": _marked(redline.blocks),
        "old_text": plain_text(reject(redline.blocks)),
        "new_text": plain_text(accept(redline.blocks)),
        "caveats": redline.caveats,
    }


def _comparison(comparison: Comparison) -> Record:
    return {
        "title": comparison.title,
        "from": comparison.old_label,
        "to": comparison.new_label,
        "current_through": comparison.current_through,
        "caveats": comparison.caveats,
        "changes": [_change(change) for change in comparison.changes],
        "redlines": [_redline(redline) for redline in comparison.redlines],
    }


def _filing(filing: Filing, today: date | None) -> Record:
    effective = filing.effective
    changed = [amendment.rule for amendment in filing.changes]
    return {
        "exchange": filing.exchange,
        "exchanges": [exchange.code for exchange in filing.letter.exchanges],
        **_fields(filing.letter, "submission subject filed received regulations"),
        "effective": effective and effective.day,
        "effective_basis": effective and effective.basis,
        "status": filing.standing(today) if today else filing.status,
        "rules": [rule for rule in changed if is_number(rule)],
        "documents": [rule for rule in changed if not is_number(rule)],
        "renumberings": [{"old": a.old_rule, "new": a.rule} for a in filing.changes if a.old_rule],
        "dates": [
            {"date": d.day}
            | _fields(d, "basis sentence page later earlier trade_date ends rules chapters")
            | {"provisions": [str(provision) for provision in d.provisions]}
            for d in filing.dates
        ],
        "files": [_fields(file, "name sha256 medium pages") for file in filing.files],
        "records": [{"record": r.number} | _fields(r, "status status_date") for r in filing.docket],
    }


def _review(review: Review, today: date | None) -> Record:
    return {
        "filings": [
            _filing(one.filing, today) | _fields(one, "clock purpose unchecked") for one in review.filings
        ],
        "changes": [
            {"exchange": one.filing.exchange, "filing": one.filing.submission} | _change(change)
            for one in review.filings
            for change in one.changes
        ],
        "moves": [
            {"exchange": one.filing.exchange, "filing": one.filing.submission}
            | _fields(move, "sources compared rule provision page")
            | {
                "figures": [{"old": old, "new": new} for old, new in move.figures],
                "marked": _marked(move.blocks),
            }
            for one in review.filings
            for move in one.moves
        ],
        "findings": [_finding(finding) for finding in review.findings],
        "dismissed": [_finding(finding) for finding in review.dismissed],
    }


def _blame(blame: Blame) -> Record:
    passages = [_fields(p, "provision filing added effective page box text") for p in blame.passages]
    return _summary(blame.version) | {"passages": passages}


def _hit(hit: Hit) -> Record:
    return _summary(hit.version) | {"provision": hit.provision, "passage": text_of(hit.passage)}


def _filing_hit(hit: FilingHit) -> Record:
    named = {"exchange": hit.exchange, "filing": hit.submission, "title": hit.subject}
    return named | _fields(hit, "filed rules held") | {"passage": text_of(hit.passage)}


def _docket_entry(entry: Entry) -> Record:
    record = entry.record
    return {
        "record": record.number,
        "list": record.register,
        "organization": record.organization,
        "exchange": entry.exchange,
        **_fields(record, "description received status status_date remarks products"),
        **_fields(entry, "filing holding candidates basis seen"),
        "documents": record.documents and [_fields(link, "label address") for link in record.documents],
    }


def _correction(correction: Correction) -> Record:
    return _fields(
        correction, "id kind filing rule passage value reason author made undone undone_by undone_reason"
    )
