"""A filing against the Part 40 clock: its routes, its date if it states none, and whether that is in time."""

import re
from collections.abc import Iterable
from datetime import date

from ruletrail.model.filing import Action, EffectiveDate, Filing, Letter
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.part40.business_days import (
    DAY,
    business_days,
)
from ruletrail.model.part40.deadlines import earliest_effective, if_clock_runs, if_clock_stops, requirement
from ruletrail.model.part40.periods import is_in_time, period_end
from ruletrail.model.part40.routes import (
    APPROVAL,
    DELISTING,
    EMERGENCY,
    FARM,
    FARM_APPROVAL,
    FARM_LISTED,
    PRODUCT,
    RULE,
    Count,
    Regime,
    find_route,
    regime,
)
from ruletrail.model.rules import Basis, cite
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.phrasing import count

_DELISTS = re.compile(r"\bde-?list|\bwithdrawal of (?:the )?certification of", re.I)
_UNHELD = re.compile(r"\b(?:no|without|zero|any) open (?:interest|positions)", re.I)
_HELD = re.compile(r"\b(?<!not )(?:has|have|is) open interest", re.I)
_ASSUMED = f"The letter cites no Part 40 route, so {RULE} is assumed."


def computed_date(letter_filed: date, regulations: Iterable[str], source: str = "") -> EffectiveDate:
    """The date of a filing that states none: the end of the longest period among its routes.

    `source` says what the first day is, if it is not the date of the letter.
    """
    cited = _regimes(regulations, letter_filed)
    rules = max(cited or [regime(RULE, letter_filed)], key=lambda r: period_end(r, letter_filed))
    day, later = period_end(rules, letter_filed), period_end(rules, letter_filed, cautious=True)
    source = source or f"the date of the letter, {long_date(letter_filed)}"
    sentences = [f"Computed from {source}.", *requirement(rules)]
    if not cited:
        sentences.insert(1, _ASSUMED)
    if later > day:
        sentences.append(f"{if_clock_stops(letter_filed, later)}, the date is {long_date(later)}.")
    if (earlier := period_end(rules, letter_filed, statutory=True)) < day:
        sentences.append(f"{if_clock_runs(letter_filed, day)}, the date is {long_date(earlier)}.")
    return EffectiveDate(
        day,
        Basis.COMPUTED,
        " ".join(sentences),
        later=later if later > day else None,
        earlier=earlier if earlier < day else None,
    )


def letter_routes(letter: Letter) -> tuple[str, ...]:
    """The routes whose clocks govern a letter. Until 2024 a delisting had no paragraph to cite."""
    routes = [route for citation in letter.regulations if (route := find_route(citation, letter.filed))]
    if "40.4(b)(5)" in letter.regulations and APPROVAL in routes:
        routes = [FARM_APPROVAL if route in (FARM, APPROVAL) else route for route in routes]
    delists = _DELISTS.search(letter.subject) or (
        _DELISTS.search(letter.text) and _UNHELD.search(letter.text)
    )
    if delists and not _HELD.search(letter.text):
        routes = [DELISTING if route == RULE else route for route in routes or [RULE]]
    return tuple(dict.fromkeys(routes))


def clock_sentences(filing: Filing) -> tuple[str, ...]:
    """The clock in words, for a review memo."""
    filed = filing.letter.received or filing.letter.filed
    if not filed:
        return ("The date of the letter is not known, so the notice period cannot be checked.",)
    regimes = _regimes(letter_routes(filing.letter), filed)
    sentences = [] if regimes else [_ASSUMED]
    for rules in regimes or [regime(RULE, filed)]:
        deadline = earliest_effective(filed, rules.route)
        if rules.count is not Count.NONE:
            sentences.append(
                f"Filed on {long_date(filed)} under {rules.route}, "
                f"it could take effect on {long_date(deadline.effective)}."
            )
        sentences += deadline.sentences
    for when, names in _dates(filing).items():
        if when.day and when.basis is not Basis.COMPUTED:
            sentences.append(f"{_subject(names)} {long_date(when.day)}, {_interval(filed, when.day)}.")
    return tuple(dict.fromkeys(sentences))


def date_findings(filing: Filing) -> tuple[Finding, ...]:
    """A `short-notice` for each date that is too soon, and one `uncertain-date` for all in doubt."""
    dates = _dates(filing)
    found = [_short_notice(filing, when, names) for when, names in dates.items()]
    return tuple(filter(None, [*found, _uncertain(dates)]))


def _regimes(citations: Iterable[str], filed: date) -> list[Regime]:
    routes = dict.fromkeys(route for citation in citations if (route := find_route(citation, filed)))
    # These are exceptions within 40.6(a), which their letters cite as well.
    if EMERGENCY in routes or DELISTING in routes:
        routes.pop(RULE, None)
    # That 40.4 sets no wait does not lift the wait of a route that is cited with it.
    if len(routes) > 1:
        routes.pop(FARM_LISTED, None)
    return [regime(route, filed) for route in routes]


def _interval(filed: date, day: date) -> str:
    if day <= filed:
        return "the day of filing" if day == filed else "before the filing"
    return f"{count(len(business_days(filed + DAY, day)), 'business day')} after the filing"


def _dates(filing: Filing) -> dict[EffectiveDate, list[str]]:
    """Each date of a filing with the rules that it is for; none are listed if it is the only date."""
    dates: dict[EffectiveDate, list[str]] = {}
    for amendment in filing.changes:
        for when in amendment.dates:
            own = [p.cited for p in when.provisions if p.rule == amendment.rule]
            dates.setdefault(when, []).extend(own or [cite(amendment.rule)])
    if not dates:
        dates = {when: list(when.scope) for when in filing.letter.dates}
    return dates if len(dates) > 1 else {when: [] for when in dates}


def _subject(names: list[str]) -> str:
    return f"The effective date{' of ' + ', '.join(names) if names else ''} is"


def _short_notice(filing: Filing, when: EffectiveDate, names: list[str]) -> Finding | None:
    filed = filing.letter.received or filing.letter.filed
    if not filed or not when.day:
        return None
    cited = _regimes(letter_routes(filing.letter), filed)
    regimes = cited or [regime(RULE, filed)]
    # A Sunday evening's session belongs to Monday's trade date, and filers count to that.
    day = max(when.day, when.trade_date or when.day)
    # The regulation does not mention closures, so a date that is in time without them is not short.
    missed = [r for r in regimes if not is_in_time(r, filed, day, statutory=True)]
    if not missed or any(r.count is Count.NONE for r in regimes):
        return None
    rules = min(missed, key=lambda r: period_end(r, filed))
    doubt = ""
    if len(missed) < len(regimes):
        # Under two routes, the product's own new rules need only the shorter period.
        old = [a for a in filing.changes if a.action is not Action.ADOPT and (when in a.dates or not a.dates)]
        if not old:
            return None
        doubt = f"Under {PRODUCT} the date is in time only for a new product's own terms, and the "
        doubt += f"filing also changes {', '.join(cite(a.rule) for a in old)}."
    elif rules.count is Count.DAYS:
        doubt = "The date is in time only if the CFTC acted early."
    elif not cited:
        doubt = _ASSUMED
    elif filing.letter.filed and is_in_time(rules, filing.letter.filed, day, statutory=True):
        doubt = (
            f"The period runs from the CFTC's receipt. The letter is dated {long_date(filing.letter.filed)}."
        )
    message = (
        f"{_subject(names)} {long_date(when.day)}, but a filing made on {long_date(filed)} under "
        f"{rules.route} could not take effect before {long_date(period_end(rules, filed))}."
    )
    certain = not doubt and rules.verified and when.basis in (Basis.STATED, Basis.CORRECTED)
    return Finding(
        FindingKind.SHORT_NOTICE,
        Severity.ERROR if certain else Severity.WARNING,
        " ".join(filter(None, [message, *requirement(rules), doubt])),
        when.page,
        evidence=(Evidence("The date rests on", when.sentence),) if when.sentence else (),
    )


def _uncertain(dates: dict[EffectiveDate, list[str]]) -> Finding | None:
    doubtful = [d for d in dates if d.day is None or d.basis in (Basis.APPROXIMATE, Basis.COMPUTED)]
    if not doubtful:
        return None
    sentences = []
    for when in doubtful:
        subject = _subject(dates[when])
        if when.day is None:
            sentences.append(f"{subject} not yet known, so the text stays pending until a date is set.")
        elif when.record:
            sentences.append(when.sentence)
        elif when.basis is Basis.APPROXIMATE and when.ends:
            period = f"{long_date(when.day)} and the last day as {long_date(when.ends)}"
            sentences.append(f"{subject} taken as {period}, but the letter does not fix both.")
        elif when.basis is Basis.APPROXIMATE:
            sentences.append(f"{subject} taken as {long_date(when.day)}, but the letter does not fix it.")
        else:
            later = f" ({long_date(when.later)} if closures stop the clock)" if when.later else ""
            later += f" ({long_date(when.earlier)} if closures are business days)" if when.earlier else ""
            sentences.append(
                f"{subject} computed as {long_date(when.day)}{later}, since the letter names no day."
            )
    return Finding(
        FindingKind.UNCERTAIN_DATE,
        Severity.WARNING if any(d.day is None for d in doubtful) else Severity.NOTE,
        " ".join(sentences),
        next((d.page for d in doubtful if d.page), None),
        evidence=tuple(
            Evidence("The date rests on", s) for s in dict.fromkeys(d.sentence for d in doubtful) if s
        ),
    )
