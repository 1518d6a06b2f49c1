"""The answers that are one table."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from ruletrail.model.answers import Blame, Correction, CorrectionLog, FilingList, History, Hit, Hits, RuleList
from ruletrail.model.filing import Filing
from ruletrail.model.rules import Basis, RuleVersion, Status
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.phrasing import capital, count
from ruletrail.render.report import Note, Part, Report, Section, Spans, Text, caveats, listing, words
from ruletrail.render.reports.current_through import currency_line
from ruletrail.render.reports.phrases import dated, joined, rule_heading
from ruletrail.render.reports.rule import STATUS, rule_report, source
from ruletrail.render.reports.search import filing_hit

_MOST_RULES = 4  # that a row of filings names; beyond that it counts them
Row = Iterable[str | int | Spans | None]


def _table(title: str, columns: Iterable[str], rows: Sequence[Row], empty: str, *notes: Note) -> Report:
    parts: tuple[Part, ...] = (listing(columns, rows) if rows else Note(empty), *notes)
    return Report(title, (Section(parts=parts),), head=title, landscape=True)


def _iso(day: date | None, basis: Basis | None = None) -> str:
    return dated(day, basis, date.isoformat)


def _flags(version: RuleVersion) -> str:
    return joined(
        STATUS[version.status].lower() if version.status is not Status.IN_FORCE else "",
        "has gaps" if version.status is Status.IN_FORCE and not version.complete else "",
        count(len(version.caveats), "caveat") if version.caveats else "",
        "change pending" if version.pending else "",
    )


def _folded(versions: Sequence[RuleVersion]) -> Iterator[RuleVersion]:
    """A run of versions whose text is unknown, as one."""
    for unknown, group in groupby(versions, lambda version: version.status is Status.UNKNOWN):
        first, *rest = group
        if not (unknown and rest):
            yield from (first, *rest)
            continue
        steps = "; ".join(f"{v.filing or 'a filing'} ({v.start})" for v in (first, *rest))
        caveat = f"No source shows these {len(rest) + 1} versions. The library lacks {steps}."
        yield replace(first, end=rest[-1].end, filing=None, caveats=(caveat,))


def history_report(history: History, today: date | None = None) -> Report:
    versions = list(_folded(history.versions))
    rows = [
        (
            number,
            _iso(v.start, v.basis) or "not known",
            _iso(v.end),
            ("Pending" if today and v.start and v.start > today else STATUS[v.status])
            + ", has gaps" * (v.status is Status.IN_FORCE and not v.complete),
            source(v),
            v.page,
            v.rule if is_number(v.rule) else "",
            v.title,
        )
        for number, v in enumerate(versions, 1)
    ]
    numbers: dict[str, list[str]] = {}
    for number, version in enumerate(versions, 1):
        for sentence in version.caveats:
            numbers.setdefault(sentence, []).append(str(number))
    notes = (
        *(Note(currency_line(version.current_through)) for version in versions[-1:]),
        *caveats(f"(No. {', '.join(found)}) {sentence}" for sentence, found in numbers.items()),
        *(Note(sentence, "pending") for sentence in dict.fromkeys(s for v in versions for s in v.pending)),
    )
    title = f"History of {versions[-1].exchange} {versions[-1].citation}" if versions else "History"
    columns = ("No.", "From", "Next version", "Status", "Source", "Page", "Rule", "Title")
    return _table(title, columns, rows, "No version is known.", *notes)


def rules_report(rules: RuleList) -> Report:
    rows = [
        (
            v.exchange,
            v.rule if is_number(v.rule) else "",
            v.title or v.rule,
            _iso(v.start, v.basis),
            v.filing,
            _iso(v.current_through) or "not established",
            _flags(v),
        )
        for v in rules.versions
    ]
    columns = ("Exchange", "Rule", "Title", "From", "Filing", "Current through", "Notes")
    return _table(f"Rules as of {long_date(rules.as_of)}", columns, rows, "No rule is known on this day.")


def filings_report(filings: FilingList) -> Report:
    rows = [
        (
            joined(*(exchange.code for exchange in f.letter.exchanges)),
            f.submission,
            _iso(f.letter.filed),
            joined(*f.letter.regulations),
            (_iso(f.effective.day, f.effective.basis) or "to be announced") if f.effective else "",
            f.standing(filings.today),
            _changed(f),
            f.letter.subject,
        )
        for f in filings.filings
    ]
    columns = ("Exchange", "Submission", "Filed", "Route", "Effective", "Status", "Changes", "Subject")
    return _table("Filings", columns, rows, "There are no filings.")


def _changed(filing: Filing) -> str:
    rules = [amendment.rule for amendment in filing.changes]
    if len(rules) <= _MOST_RULES and all(map(is_number, rules)):
        return ", ".join(rules)
    numbered = sum(map(is_number, rules))
    others = len(rules) - numbered
    return joined(count(numbered, "rule") if numbered else "", count(others, "other text") if others else "")


def hits_report(hits: Hits) -> Report:
    title = f"Search for “{hits.query}”"
    counts = (
        count(len(own), noun) for own, noun in ((hits.hits, "passage"), (hits.filings, "filing")) if own
    )
    found = " and ".join(counts)
    found = f"{found} found{', with more to follow' * hits.more}." if found else "Nothing was found."
    return Report(
        title,
        (*map(_hit, hits.hits), *map(filing_hit, hits.filings)),
        front=(Note(found), *caveats(filter(None, [hits.caveat]))),
        head=title,
    )


def _hit(hit: Hit) -> Section:
    version = hit.version
    label, heading = (hit.provision, "") if hit.provision.startswith("(") else ("", hit.provision)
    about = joined(
        heading,
        f"from {_iso(version.start, version.basis)}" if version.start else "",
        f"next version {version.end}" if version.end else "",
        source(version),
        f"current through {version.current_through}" if version.current_through else "",
        _flags(version),
        between=" · ",
    )
    parts: tuple[Part, ...] = (Note(capital(about), "aside"), Text((Block(spans=hit.passage),)))
    return Section(words(f"{version.exchange} {rule_heading(replace(version, provision=label))}"), parts, 2)


def blame_report(blame: Blame) -> Report:
    rows = [
        (
            p.filing and f"{'added by' if p.added else 'shown in'} {p.filing}",
            _iso(p.effective),
            p.page,
            p.provision if p.provision.startswith("(") and p.provision != before else "",
            p.text.strip(),
        )
        # A label is given where it changes. A heading is in the text already.
        for before, p in zip(("", *(p.provision for p in blame.passages)), blame.passages, strict=False)
    ]
    title = f"Sources of {rule_heading(blame.version)}"
    table = _table(
        title, ("Source", "Effective", "Page", "Provision", "Text"), rows, "There is no text to trace."
    )
    return rule_report(blame.version)._replace(title=title, sections=table.sections, landscape=True)


def corrections_report(log: CorrectionLog) -> Report:
    rows = [
        (c.id, f"{c.made:%Y-%m-%d %H:%M}", c.author, c.filing, c.rule, _decision(c), c.reason, _undoing(c))
        for c in log.corrections
    ]
    columns = ("No.", "Made", "By", "Filing", "Rule", "Correction", "Reason", "Undone")
    return _table("Corrections", columns, rows, "No correction has been made.")


def _decision(correction: Correction) -> str:
    value = f"“{correction.passage}” → {correction.value}" if correction.passage else correction.value
    return joined(correction.kind, value, between=": ")


def _undoing(correction: Correction) -> str:
    if not correction.undone:
        return ""
    when = joined(f"{correction.undone:%Y-%m-%d %H:%M}", correction.undone_by, between=" by ")
    return joined(when, correction.undone_reason, between=": ")
