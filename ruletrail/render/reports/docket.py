"""The CFTC's docket, with what the library holds of it."""

from collections import Counter
from datetime import date

from ruletrail.model.docket.records import Coverage, Docket, Entry, InLibrary
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.phrasing import capital, count, series
from ruletrail.render.report import Note, Report, Section, listing
from ruletrail.render.reports.phrases import joined

TITLE = "The CFTC’s docket"
EMPTY = "There is no record to list. Records come from `ruletrail fetch` and `ruletrail docket add`."


def docket_report(docket: Docket) -> Report:
    rows = [
        (
            entry.record.number,
            entry.exchange,
            str(entry.record.received or ""),
            joined(entry.record.status, str(entry.record.status_date or ""), between=" "),
            holding(entry),
            entry.record.description,
        )
        for entry in docket.entries
    ]
    table = (
        listing(("Record", "Exchange", "Received", "Status", "In the library", "Description"), rows)
        if rows
        else Note(EMPTY)
    )
    front = tuple(Note(sentence) for sentence in summary(docket))
    return Report(TITLE, (Section(parts=(table,)),), front=front, head=TITLE, landscape=True)


def holding(entry: Entry) -> str:
    if entry.filing:
        return f"Filing {entry.filing}" + ", in part" * (entry.holding is InLibrary.PARTLY_HELD)
    if entry.holding is InLibrary.UNCERTAIN:
        return f"May be {' or '.join(entry.candidates)}"
    return joined(capital(entry.holding), entry.basis, between=": ")


def summary(docket: Docket) -> list[str]:
    """How many records are held, and for which days the lists are whole."""
    kinds = Counter(entry.holding for entry in docket.entries)
    tally = ", ".join(f"{kinds[kind]:,} {kind}" for kind in InLibrary if kinds[kind])
    alike: dict[str, list[str]] = {}  # a page of everyone's filings says the same of many exchanges
    for coverage in docket.coverage:
        alike.setdefault(_covered(coverage), []).append(coverage.exchange)
    return [f"{count(len(docket.entries), 'record')}: {tally}."] * bool(kinds) + [
        f"{series(codes)}: {sentence}" for sentence, codes in alike.items()
    ]


def _covered(coverage: Coverage) -> str:
    if not coverage.spans:
        unseen = " and ".join(register.subject for register in coverage.unseen)
        lists = f"the list{'s' * (len(coverage.unseen) > 1)} of {unseen}"
        why = f"Still needed: every page of {lists}." if unseen else "The lists cover different periods."
        return f"the docket does not yet cover any day in full. {why}"
    spans = (
        f"from {long_date(first) if first > date.min else 'the start'} through {long_date(last)}"
        for first, last in coverage.spans
    )
    return f"the lists were read in full {' and '.join(spans)}."
