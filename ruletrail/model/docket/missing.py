"""What to say of a record whose filing the library lacks, or cannot be sure that it has."""

from ruletrail.model.docket.records import Entry, InLibrary, Stage
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.text.dates import long_date

OPEN = (InLibrary.MISSING, InLibrary.PARTLY_HELD, InLibrary.UNCERTAIN)


def caveat_of(entry: Entry) -> str:
    """For the rules that it may touch."""
    record, since = entry.record, entry.described.since
    if record.stage is Stage.WITHDRAWN:
        return (
            f"This text may come from a withdrawn filing. {_named(entry)} is {record.status.lower()}, and "
            f"may be {_candidates(entry)}."
        )
    lacks = {
        InLibrary.PARTLY_HELD: "The library lacks some of that filing's documents",
        InLibrary.UNCERTAIN: f"The library lacks that filing, unless it is {_candidates(entry)}",
    }.get(entry.holding, "The library lacks that filing")
    when = f" from {long_date(since)}" if since else ""
    return f"This text may be out of date{when}: {_named(entry)} may change this rule. {lacks}."


def finding_of(entry: Entry) -> Finding:
    """Its words leave out the status, so that it stays dismissed when a review ends."""
    record, described = entry.record, entry.described
    settle = f"If it is, say so with `ruletrail correct record FILING {record.number}`."
    if record.stage is Stage.WITHDRAWN:
        message = f"{_named(entry)} is {record.status.lower()}, and may be {_candidates(entry)}. {settle}"
    elif entry.holding is InLibrary.UNCERTAIN:
        message = f"{_named(entry)} is missing, unless it is {_candidates(entry)}. {settle}"
    else:
        what = "only some of the documents of" if entry.holding is InLibrary.PARTLY_HELD else "no filing for"
        message = (
            f"The library has {what} {_named(entry)}. "
            "Fetch or ingest it, or dismiss this finding if it changes no rule."
        )
    is_pointed = described.rules or described.chapters or entry.holding is not InLibrary.MISSING
    return Finding(
        FindingKind.CONFLICT if record.stage is Stage.WITHDRAWN else FindingKind.MISSING_FILING,
        Severity.WARNING if is_pointed else Severity.NOTE,
        message,
        rule=described.rules[0] if described.rules else None,
        evidence=(Evidence("Status on the docket", record.status),),
    )


def _named(entry: Entry) -> str:
    record = entry.record
    received = f", received {long_date(record.received)}" if record.received else ""
    return f"{record.cited} (“{record.description}”{received})"


def _candidates(entry: Entry) -> str:
    return f"filing {' or '.join(entry.candidates)}"
