"""A review as a lawyer's memo: the letter's facts and clock, the changes, then the findings."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from ruletrail.model.answers import Change, FilingReview, Review
from ruletrail.model.document import Medium
from ruletrail.model.filing import Action, EffectiveDate, Filing, FilingStatus
from ruletrail.model.findings import Finding, Severity
from ruletrail.model.rules import Basis, cite
from ruletrail.model.text.dates import long_date
from ruletrail.render.records import filing_dates
from ruletrail.render.report import Facts, Listing, Note, Part, Report, Section, Text, facts, words
from ruletrail.render.reports.comparison import tally
from ruletrail.render.reports.evidence import evidence_spans
from ruletrail.render.reports.phrases import capital, count, figures, joined, page, place, with_date
from ruletrail.render.reports.rule import doubts

_ACTIONS = {
    Action.ADOPT: "Adopts",
    Action.AMEND: "Amends",
    Action.RESTATE: "Restates",
    Action.REPEAL: "Repeals",
}


def review_report(review: Review, today: date | None = None) -> Report:
    several = len(review.filings) != 1
    subject = count(len(review.filings), "filing") if several else _name(review.filings[0].filing)
    sections = [section for one in review.filings for section in _filing(one, several, today)]
    none = () if review.findings else (Note("The checks found nothing to report."),)
    sections.append(Section(words("Findings"), none, anchor="findings"))
    sections += [_finding(finding, number) for number, finding in enumerate(review.findings, 1)]
    if review.dismissed:
        sections.append(Section(words("Dismissed findings"), anchor="dismissed"))
        sections += [
            _finding(f, number) for number, f in enumerate(review.dismissed, len(review.findings) + 1)
        ]
    severities = Counter(finding.severity for finding in review.findings)
    summary = facts(
        ("Subject", "" if several else review.filings[0].filing.letter.subject),
        ("Changes", tally(review.changes) or "None"),
        ("Findings", ", ".join(count(severities[s], s) for s in Severity if severities[s]) or "None"),
        ("Most serious", next((f.message for f in review.findings if f.severity is Severity.ERROR), "")),
    )
    title = f"Review of {subject}"
    return Report(title, tuple(sections), "Memorandum", (summary,), head=title)


def _name(filing: Filing) -> str:
    file = filing.files[0].name if filing.files else "a filing"
    return _cited(filing.exchange, filing.submission) if filing.submission else file


def _cited(exchange: str, submission: str) -> str:
    """With the exchange's code, unless the number starts with it."""
    return submission if submission.startswith(exchange) else joined(exchange, submission, between=" ")


def _filing(review: FilingReview, several: bool, today: date | None) -> Iterator[Section]:
    filing = review.filing
    letter: tuple[Part, ...] = (_letter(filing, several, today),)
    if review.clock:
        letter += (Note(" ".join(review.clock)),)
    yield Section(words(_name(filing) if several else "The filing"), letter)
    if review.changes:
        yield Section(words("Changes"), level=1 + several)
        yield from (_change(change, 2 + several) for change in review.changes)


def _letter(filing: Filing, with_subject: bool, today: date | None) -> Facts:
    letter = filing.letter
    standing = (
        filing.standing(today) if today else "" if filing.status is FilingStatus.CERTIFIED else filing.status
    )
    filers = "; ".join(f"{e.name} ({e.code})" if e.name else e.code for e in letter.exchanges)
    by_action = (
        (verb, "; ".join(a.rule for a in filing.changes if a.action is action))
        for action, verb in _ACTIONS.items()
    )
    return facts(
        ("Filer", filers),
        ("Submission", letter.submission),
        ("Subject", letter.subject if with_subject else ""),
        ("Filed", long_date(letter.filed) if letter.filed else "Not known"),
        ("Route", joined(*(f"§ {regulation}" for regulation in letter.regulations))),
        *(item for effective in filing_dates(filing) for item in _effective(effective)),
        ("Status", capital(standing)),
        *by_action,
        ("Renumbers", "; ".join(f"{a.old_rule} as {a.rule}" for a in filing.changes if a.old_rule)),
        (
            "Read from",
            "; ".join(f.name + " (a scan, by OCR)" * (f.medium == Medium.SCAN) for f in filing.files),
        ),
    )


def _effective(effective: EffectiveDate) -> Iterator[tuple[str, str]]:
    scope = joined(*map(cite, effective.rules), *(f"Chapter {chapter}" for chapter in effective.chapters))
    yield (
        "Effective",
        joined(
            f"{long_date(effective.day)} ({effective.basis})"
            if effective.day
            else "On a date to be announced",
            with_date("for trade date {}", effective.trade_date),
            with_date("or {} if closures are not business days", effective.later),
            with_date("through {}", effective.ends),
            scope and f"for {scope}",
        ),
    )
    if effective.sentence and effective.basis is not Basis.COMPUTED:  # the clock tells how that was done
        yield (
            "Basis",
            joined(effective.sentence, f"({page(effective.page)})" if effective.page else "", between=" "),
        )


def _change(change: Change, level: int) -> Section:
    heading = joined(place(change.rule, change.provision), change.kind, between=": ")
    about = facts(
        (capital(", ".join(change.flags)) or "Figures", figures(change)),
        ("Also in", ("\n" if any(" " in other for other in change.also) else "; ").join(change.also)),
    )
    parts: list[Part] = [about] if about.items else []
    if change.blocks:
        parts += [*doubts(change.blocks), Text(change.blocks, quoted=True)]
    return Section(
        words(capital(heading) + (f" ({page(change.page)})" if change.page else "")), tuple(parts), level
    )


def _finding(finding: Finding, number: int) -> Section:
    heading = f"{number}. {capital(finding.severity)}: {finding.kind}"
    filing = _cited(finding.exchange or "", finding.filing or "")
    where = joined(
        filing, place(finding.rule), page(finding.page), finding.id and f"finding {finding.id}", between=" · "
    )
    parts: list[Part] = [Note(where, "aside")] if where else []
    parts.append(Note(finding.message))
    if finding.evidence:
        labels = tuple(capital(side.label) for side in finding.evidence)
        parts.append(Listing(labels, (evidence_spans(finding.evidence),), evidence=True))
    return Section(words(heading), tuple(parts), 2, f"finding-{number}")
