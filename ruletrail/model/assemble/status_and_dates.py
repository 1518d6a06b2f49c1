"""Giving each amendment its date, and a filing its status, from all that speaks of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.model.answers import Correction
from ruletrail.model.assemble.contract_months import with_month_limits
from ruletrail.model.assemble.date_scopes import date_for, with_dates
from ruletrail.model.filing import Amendment, DateDoubt, EffectiveDate, Filing, FilingStatus, Notice
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.rules import Basis, cite
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import is_number, rule_key

POSTPONED = "postponed"  # a status to correct to: it stands, and waits for a new date


@dataclass(frozen=True, slots=True)
class Citation:
    """A rulebook's history note gives a filing's date for one rule."""

    rule: str
    day: date
    rulebook: str


def dated(
    filing: Filing,
    *,
    given: date | None = None,
    notices: Sequence[tuple[str, Notice]] = (),
    citations: Sequence[Citation] = (),
    corrections: Sequence[Correction] = (),
) -> Filing:
    """Later words win: the letter, a date given at ingest, later letters, history notes, corrections.

    Each notice comes with the number of the letter that gave it.
    """
    unknown = EffectiveDate(None, Basis.APPROXIMATE, "No source gives an effective date.", narrated=True)
    dates = filing.letter.dates
    general = next((d for d in dates if d.is_general), dates[0] if dates else unknown)
    own = [date_for(amendment, dates) for amendment in filing.amendments]
    if astray := [d for d in dates if d not in own and not all(map(is_number, d.rules)) and d is not general]:
        general = general.among([general, *astray])
    # A letter that only withdraws or postpones another has nothing of its own to take effect.
    only_notice = filing.letter.notices and not (filing.amendments or filing.letter.repealed_chapters)
    dates = dates or (general,)
    if only_notice:
        dates = tuple(replace(d, doubts=()) for d in dates if d.basis is Basis.STATED)
    filing = replace(
        filing,
        letter=replace(filing.letter, dates=dates),
        amendments=with_dates(with_month_limits(filing), filing.letter.dates, general),
    )
    if given:
        supplied = EffectiveDate(given, Basis.CORRECTED, "The date was supplied when the file was ingested.")
        filing = _redated(filing, supplied, only_unstated=True)
    for submission, notice in notices:
        filing = replace(filing, status=notice.status)
        if notice.effective:
            sentence = f"Filing {submission} gives a new date: “{notice.effective.sentence}”"
            filing = _redated(filing, replace(notice.effective, sentence=sentence, page=None, narrated=True))
        if notice.ends:
            filing = _extended(filing, notice.ends)
    filing = _checked_by_notes(filing, citations, report=not any(c.kind == "date" for c in corrections))
    for correction in corrections:
        filing = _corrected(filing, correction)
    return filing


def with_doubts_reported(filing: Filing, is_dismissed: Callable[[Finding], bool]) -> Filing:
    """With a finding for each doubt about its dates. One that is dismissed is no longer a caveat."""
    if filing.status is not FilingStatus.CERTIFIED:
        return filing
    findings = {doubt: _finding(doubt, filing) for when in filing.dates for doubt in when.doubts}
    gone = {doubt for doubt, finding in findings.items() if is_dismissed(finding)}
    if gone:
        filing = _with_dates(filing, lambda old: _without_doubts(old, gone.__contains__), None)
    return replace(filing, findings=(*filing.findings, *dict.fromkeys(findings.values())))


def _finding(doubt: DateDoubt, filing: Filing) -> Finding:
    message = (
        f"{doubt.told(filing.submission)} Check the dates, and then set them with "
        f"`ruletrail correct {'end' if doubt.ending else 'date'}` or dismiss this finding."
    )
    file = filing.files[0].sha256 if filing.files else None
    return Finding(FindingKind.UNCERTAIN_DATE, Severity.WARNING, message, doubt.page, file=file)


def _without_doubts(when: EffectiveDate, is_settled: Callable[[DateDoubt], bool]) -> EffectiveDate:
    return replace(when, doubts=tuple(doubt for doubt in when.doubts if not is_settled(doubt)))


def _redated(
    filing: Filing, new: EffectiveDate, rule: str | None = None, *, only_unstated: bool = False
) -> Filing:
    def moved(old: EffectiveDate) -> EffectiveDate:
        if only_unstated and old.basis in (Basis.STATED, Basis.CORRECTED):
            return old
        # A new first day answers a doubt about the first day, but not one about the last.
        doubts = tuple(doubt for doubt in old.doubts if doubt.ending or only_unstated)
        scoped = replace(new, rules=old.rules, chapters=old.chapters, provisions=old.provisions)
        return replace(scoped, ends=new.ends or old.ends, doubts=doubts)

    return _with_dates(filing, moved, rule)


def _extended(filing: Filing, ends: date) -> Filing:
    return _with_dates(filing, lambda old: replace(old, ends=ends) if old.ends else old, None)


def _with_dates(filing: Filing, change: Callable[[EffectiveDate], EffectiveDate], rule: str | None) -> Filing:
    amendments = tuple(
        _changed(a, change) if a.effective and _is_of(a, rule) else a for a in filing.amendments
    )
    dates = filing.letter.dates if rule else tuple(map(change, filing.letter.dates))
    return replace(filing, amendments=amendments, letter=replace(filing.letter, dates=dates))


def _changed(amendment: Amendment, change: Callable[[EffectiveDate], EffectiveDate]) -> Amendment:
    first, *later = sorted(map(change, amendment.dates), key=lambda when: when.day or date.max)
    if later and all((when.day, when.ends) == (first.day, first.ends) for when in later):
        return replace(amendment, effective=replace(first, provisions=()), later_phases=())
    return replace(amendment, effective=first, later_phases=tuple(later))


def _is_of(amendment: Amendment, rule: str | None) -> bool:
    return not rule or rule_key(rule) in (rule_key(amendment.rule), rule_key(amendment.old_rule))


def _checked_by_notes(filing: Filing, citations: Sequence[Citation], *, report: bool) -> Filing:
    """A history note supplies a date that the letter left open, and may contradict one that it stated."""

    def noted(citation: Citation) -> EffectiveDate:
        sentence = f"A history note in the {citation.rulebook} dates it {long_date(citation.day)}."
        return EffectiveDate(citation.day, Basis.STATED, sentence, narrated=True)

    changed = {rule_key(amendment.rule): amendment for amendment in filing.changes}
    own = {rule_key(c.rule): c for c in citations if rule_key(c.rule) in changed}
    contradicted = [
        (citation, effective)
        for key, citation in own.items()
        if (effective := changed[key].effective) and effective.basis is Basis.STATED
        if not any(citation.day in (when.day, when.trade_date) for when in changed[key].dates)
    ]
    if len({citation.day for citation in citations}) == 1 and len({a.dates for a in filing.changes}) <= 1:
        filing = _redated(filing, noted(citations[-1]), only_unstated=True)
    for citation in own.values():
        filing = _redated(filing, noted(citation), citation.rule, only_unstated=True)
    if not contradicted or not report:
        return filing
    citation, effective = contradicted[0]
    assert effective.day
    message = (
        f"Filing {filing.submission} states {long_date(effective.day)}, but the {citation.rulebook} "
        f"dates its change to {cite(citation.rule)} {long_date(citation.day)}. The filing's date is used."
    )
    doubt = Finding(FindingKind.UNCERTAIN_DATE, Severity.WARNING, message, effective.page, rule=citation.rule)
    keys = {rule_key(citation.rule) for citation, _ in contradicted}
    amendments = (
        replace(a, caveats=(*a.caveats, message)) if rule_key(a.rule) in keys else a
        for a in filing.amendments
    )
    return replace(filing, amendments=tuple(amendments), findings=(*filing.findings, doubt))


def _corrected(filing: Filing, correction: Correction) -> Filing:
    why = f"Correction {correction.id} by {correction.author}: {correction.reason}"
    if correction.kind == "date":
        day = date.fromisoformat(correction.value)
        filing = _redated(filing, EffectiveDate(day, Basis.CORRECTED, why), correction.rule)
        lifted = filing.status is FilingStatus.STAYED and not correction.rule
        return replace(filing, status=FilingStatus.CERTIFIED) if lifted else filing
    if correction.kind == "end":
        ends = date.fromisoformat(correction.value)
        filing = _with_dates(filing, lambda old: _without_doubts(old, lambda d: d.ending), correction.rule)
        return _with_dates(filing, lambda old: replace(old, ends=ends), correction.rule)
    if correction.kind == "status" and correction.value == POSTPONED:
        return _redated(
            replace(filing, status=FilingStatus.CERTIFIED),
            EffectiveDate(None, Basis.CORRECTED, why),
            correction.rule,
        )
    if correction.kind == "status" and correction.rule:
        standing = (a for a in filing.amendments if not _is_of(a, correction.rule))
        return replace(filing, amendments=tuple(standing))
    if correction.kind == "status":
        return replace(filing, status=FilingStatus(correction.value))
    return filing
