"""The words in which the memo and the app sum up a filing: its facts, its deeds and each change."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.model.answers import Change, FilingReview, Move
from ruletrail.model.docket.records import Record
from ruletrail.model.document import Medium
from ruletrail.model.filing import Action, Amendment, EffectiveDate, Filing, FilingStatus
from ruletrail.model.part40.routes import ROUTES, find_route
from ruletrail.model.rules import Basis, cite
from ruletrail.model.text.blocks import Block, Span, is_marked, slice_spans, text_of
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import is_next, is_number
from ruletrail.model.text.phrasing import capital, clause_series, count, series
from ruletrail.render.records import filing_dates
from ruletrail.render.report import Facts, facts
from ruletrail.render.reports.phrases import joined, place, with_date

MOST_NAMED = 14  # rules or ranges in one clause; the list of changes has them all
MOST_TITLED = 3  # rules in one clause; more go by their numbers alone
MOST_FIGURES = 5  # told of one move
OPENING = 110  # characters: enough to know a provision by, in two lines at most
_DEEDS = {
    Action.ADOPT: "adopts",
    Action.AMEND: "amends",
    Action.RESTATE: "restates",
    Action.REPEAL: "repeals",
}
_BASES = {
    Basis.APPROXIMATE: "approximate: the letter does not fix the day",
    Basis.COMPUTED: "computed: the letter names no day",
    Basis.CORRECTED: "corrected",
}


def filing_name(filing: Filing) -> str:
    """With the exchange's code, unless the number starts with it."""
    if not filing.submission:
        return filing.files[0].name if filing.files else "a filing"
    known = filing.submission.startswith(filing.exchange)
    return joined("" if known else filing.exchange, filing.submission, between=" ")


def leading_facts(filing: Filing, today: date | None) -> Facts:
    letter = filing.letter
    settled = filing.status is FilingStatus.CERTIFIED
    standing = filing.standing(today) if today else "" if settled else filing.status
    routes = (
        joined(f"17 CFR {r}", f"({n})" if (n := ROUTES.get(find_route(r) or "")) else "", between=" ")
        for r in letter.regulations
    )
    return facts(
        ("Filer", "; ".join(f"{e.name} ({e.code})" if e.name else e.code for e in letter.exchanges)),
        ("Subject", letter.subject),
        ("Filed", long_date(letter.filed) if letter.filed else "Not known"),
        ("Route", "; ".join(routes)),
        *(("Effective", _effective(effective)) for effective in filing_dates(filing)),
        ("Status", capital(standing)),
        *(("Docket", _record(record)) for record in filing.docket),
    )


def _record(record: Record) -> str:
    status = joined(record.status, with_date("{}", record.status_date), between=" on ")
    told = joined(with_date("received {}", record.received), status, record.remarks, between="; ")
    return f"{record.cited}: {told}"


def further_facts(filing: Filing) -> Facts:
    # The clock tells how a computed date was reached, and a finding quotes the words for an approximate one.
    dates = [d for d in filing_dates(filing) if d.sentence and d.basis in (Basis.STATED, Basis.CORRECTED)]
    return facts(
        *(("Date taken from", basis) for basis in dict.fromkeys(map(_basis, dates))),
        (
            "Read from",
            "; ".join(f.name + " (a scan, by OCR)" * (f.medium == Medium.SCAN) for f in filing.files),
        ),
    )


def quoted(text: str) -> str:
    """In quotation marks, with single ones for any inside."""
    inner = re.sub(r'"([^"]*)"', r"‘\1’", text)
    return f"“{inner}”"


def _basis(effective: EffectiveDate) -> str:
    if effective.basis is Basis.CORRECTED or effective.record or effective.narrated:
        return effective.sentence
    return quoted(effective.sentence) + f" (cover letter, page {effective.page})" * bool(effective.page)


def _effective(effective: EffectiveDate) -> str:
    scope = joined(*effective.scope)
    basis = f" ({_BASES[effective.basis]})" if effective.basis in _BASES else ""
    basis = f" (from CFTC record {effective.record})" if effective.record else basis
    return joined(
        long_date(effective.day) + basis if effective.day else "On a date to be announced",
        with_date("for trade date {}", effective.trade_date),
        with_date("or {} if closures are not business days", effective.later),
        with_date("or {} if closures are business days", effective.earlier),
        with_date("through {}", effective.ends),
        scope and f"for {scope}",
    )


def deeds(filing: Filing) -> str:
    """Such as "It adopts Rule 5; amends Rules 6 and 7; and renumbers Rule 8 as Rule 9."."""
    clauses = []
    for action, verb in _DEEDS.items():
        own = [a for a in filing.changes if a.action is action and not _only_renumbered(a)]
        if own and len(own) <= MOST_TITLED:
            clauses.append(f"{verb} {series(list(dict.fromkeys(map(_with_title, own))))}")
        elif own:
            clauses.append(f"{verb} {rule_list([amendment.rule for amendment in own])}")
    if moved := [f"{cite(a.old_rule)} as {cite(a.rule)}" for a in filing.changes if a.old_rule]:
        clauses.append(f"renumbers {series(_first(moved))}")
    if chapters := filing.letter.repealed_chapters:
        clauses.append(f"repeals Chapter{'s' * (len(chapters) > 1)} {series(chapters)}")
    if not clauses:
        return "No change to the text of a rule was found in this filing."
    return f"It {clause_series(clauses)}."


def _with_title(amendment: Amendment) -> str:
    title = (amendment.new_title or amendment.old_title).rstrip(".") * is_number(amendment.rule)
    return rule_list([amendment.rule]) + f" ({title})" * bool(title)


def _only_renumbered(amendment: Amendment) -> bool:
    same = amendment.old_title == amendment.new_title and not any(block.marked for block in amendment.blocks)
    return bool(amendment.old_rule) and amendment.action is Action.AMEND and same


def _first(items: list[str]) -> list[str]:
    return items if len(items) <= MOST_NAMED + 1 else [*items[:MOST_NAMED], "others"]


def rule_list(rules: Sequence[str]) -> str:
    """Such as "Rules 301 to 305, 309 and “Fee Schedule”"."""
    runs: list[list[str]] = []
    for rule in dict.fromkeys(filter(is_number, rules)):
        if runs and is_next(runs[-1][-1], rule):
            runs[-1].append(rule)
        else:
            runs.append([rule])
    items = [item for run in runs for item in ([f"{run[0]} to {run[-1]}"] if len(run) > 3 else run)]
    if items:
        items[0] = f"Rule{'s' * (sum(map(len, runs)) > 1)} {items[0]}"
    return series(_first(items + [_name(rule) for rule in dict.fromkeys(rules) if not is_number(rule)]))


def _name(document: str) -> str:
    return document if re.fullmatch(r"Chapter \w+", document) else f"“{document}”"


def what_changed(change: Change) -> str:
    """Such as "2 table rows added"; or just "added" of a whole rule or provision."""
    if change.kind == "renumbered" and change.old:
        if not change.provision:
            return f"renumbered from {change.old.split()[0]}"
        verb = "relettered" if _is_lettered(change) else "renumbered"
        # Of a range, "from (g) to (i)" would say that (g) became (i).
        return f"{verb}, formerly {change.old}" if " to " in change.old else f"{verb} from {change.old}"
    return joined(change.part, change.kind, between=" ")


def _is_lettered(change: Change) -> bool:
    """Roman numerals are numbers, but (i), (v) and (x) beside another letter are letters."""
    labels = re.findall(r"\w+", f"{change.old} {change.new}".replace(" to ", " "))
    return all(map(str.isalpha, labels)) and any(label.lower().strip("ivx") for label in labels)


def extract(change: Change) -> tuple[Block, ...]:
    """Its marked text. Of a provision that only takes another label, the opening words are enough."""
    if change.kind != "renumbered" or not change.provision:
        return change.blocks
    return tuple(map(_opening, change.blocks))


def _opening(block: Block) -> Block:
    end = text_of(block.spans).find(" ", OPENING)
    if end < 0 or is_marked(slice_spans(block.spans, end)):
        return block
    return replace(block, spans=(*slice_spans(block.spans, 0, end), Span(" …")))


def unchecked_sentence(review: FilingReview) -> str:
    """What the checks could not do, so that their silence is not taken for approval."""
    if not review.unchecked:
        return ""
    return (
        f"The library has no earlier text of {rule_list(review.unchecked)}, so a change that the filer "
        "did not mark there may have gone unnoticed. To check, add an earlier rulebook or filing."
    )


def repeats(change: Change) -> Iterator[str]:
    """A line for the other rules with the same edit, and one for each way in which some of them differ."""
    if not change.repeats:
        yield from change.also
    alike: dict[tuple[str, ...], list[str]] = {(): []}
    for repeat in change.repeats:
        shown = repeat.provision.startswith("(") or repeat.provision != change.provision
        alike.setdefault(repeat.variants, []).append(place(repeat.rule, repeat.provision * shown))
    for variants, places in alike.items():
        if len(places) > 1 and all(name.startswith("Rule ") for name in places):
            places[:] = [f"Rules {places[0][5:]}", *(name[5:] for name in places[1:])]
        if places:
            yield series(places) + f" ({'; '.join(variants)})" * bool(variants)


def move_title(move: Move) -> str:
    return f"From {rule_list(move.sources)} to {place(move.rule, move.provision)}"


def move_sentence(move: Move) -> str:
    sources = rule_list(move.sources) if len(move.sources) <= 3 else count(len(move.sources), "rule")
    reworded = any(block.marked for block in move.blocks)
    told = [
        f"“{old}” becomes “{new}”" if old and new else f"“{new}” is new" if new else f"“{old}” is dropped"
        for old, new in dict.fromkeys(move.figures)
    ]
    how = ", reworded" if reworded else " word for word"
    return (
        f"Text deleted from {sources} reappears in {place(move.rule, move.provision)}{how}"
        f"{': ' * bool(told)}{'; '.join(told[:MOST_FIGURES])}."
    )
