"""Making, undoing and listing a person's corrections."""

import getpass
from dataclasses import replace
from datetime import UTC, datetime
from itertools import chain

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.filings import files_of, load_filing
from ruletrail.library.store.interpreter import OF_PASSAGES
from ruletrail.library.store.sources import checked_codes, dismissed_ids, reading_of
from ruletrail.library.update.acceptance import check_rulebook_day
from ruletrail.library.update.derive import Deriver
from ruletrail.model.answers import Correction
from ruletrail.model.assemble.corrected_text import occurrences, with_title
from ruletrail.model.assemble.status_and_dates import POSTPONED
from ruletrail.model.docket.records import NO_RECORD
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.filing import Filing, FilingStatus
from ruletrail.model.rules import cite
from ruletrail.model.text.dates import parse_date
from ruletrail.model.text.numbers import rule_key

KINDS = ("date", "status", "end", "exchange", "text", "assign", "aside", "record")
STATUSES = (*FilingStatus, POSTPONED)
_OF_ONE_RULE = (FilingStatus.WITHDRAWN, POSTPONED)
_OF_RULEBOOKS = ("date", "exchange", "text")


def new_correction(kind: str, filing: str, value: str, reason: str, author: str | None) -> Correction:
    if not reason.strip():
        raise UsageError("A correction needs a reason.")
    return Correction(0, kind, filing, value, reason.strip(), _author(author), _now())


def _author(author: str | None) -> str:
    try:
        return (author or "").strip() or getpass.getuser()
    except (ImportError, KeyError, OSError):
        raise UsageError("This account has no name. Say who makes the correction with --author.") from None


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def correct(db: Connection, owner: str, correction: Correction) -> Correction:
    """Check a correction against the filing or rulebook, and apply it."""
    kind, rule = correction.kind, correction.rule
    if kind not in KINDS:
        raise UsageError(f"There is no correction “{kind}”. Choose from {', '.join(KINDS)}.")
    filing = load_filing(db, owner) if ":" in owner else None
    if not filing and (kind not in _OF_RULEBOOKS or rule):
        raise UsageError(
            "Only a rulebook's date, its exchange or a passage can be corrected, and --rule does not apply."
        )
    if rule and kind not in ("date", "end", "text") and correction.value.lower() not in _OF_ONE_RULE:
        raise UsageError(f"That {kind} is for a whole filing, not for one rule.")
    if (
        filing
        and rule
        and not any(rule_key(rule) in (rule_key(a.rule), rule_key(a.old_rule)) for a in filing.amendments)
    ):
        rules = ", ".join(amendment.rule for amendment in filing.amendments)
        raise NotFoundError(
            f"Filing {filing.submission} does not print {cite(rule)}. It prints: {rules or 'none'}."
        )
    files = files_of(db, owner)
    if kind in OF_PASSAGES:
        _check_passage(db, files, filing, correction)
        correction = replace(correction, value="") if kind == "aside" else correction
    elif kind == "record":
        correction = replace(correction, value=_known_record(db, correction.value))
    else:
        correction = replace(correction, value=_normal_value(correction))
    correction, deriver = record(db, files, correction)
    for file in files if kind == "date" and not filing else ():
        book = deriver.interpreter.rulebook(deriver.interpreter.source(file))
        check_rulebook_day(f"The {correction.filing}", book, parse_date(correction.value))
    if kind in OF_PASSAGES and correction.id not in deriver.interpreter.applied:
        raise UsageError(
            f"“{correction.passage}” does not appear exactly once in the text as corrected so far."
        )
    for amendment in load_filing(db, owner).changes if kind in ("date", "end") and filing else ():
        effective = amendment.effective
        if effective and effective.day and effective.ends and effective.ends < effective.day:
            raise UsageError(
                f"{cite(amendment.rule)} would end on {effective.ends}, before it begins on {effective.day}."
            )
    return correction


def _known_record(db: Connection, number: str) -> str:
    number = number.strip().lower().encode(errors="replace").decode()
    if number != NO_RECORD and not db.execute("SELECT 1 FROM docket WHERE number = ?", (number,)).fetchone():
        raise NotFoundError(f"The library has no record {number}. `ruletrail docket list` has the numbers.")
    return number


def _normal_value(correction: Correction) -> str:
    value = correction.value.strip()
    if correction.kind in ("date", "end"):
        return parse_date(value).isoformat()
    if correction.kind == "status" and value.lower() not in STATUSES:
        raise UsageError(f"There is no status “{value}”. Choose from {', '.join(STATUSES)}.")
    return value.lower() if correction.kind == "status" else checked_codes(value)


def _check_passage(db: Connection, files: list[str], filing: Filing | None, correction: Correction) -> None:
    """Say how often a passage stands, where it is not once. An earlier correction may have written it."""
    passage = correction.passage or ""
    if filing and correction.rule:
        own = [a for a in filing.amendments if rule_key(a.rule) == rule_key(correction.rule)]
        count = sum(occurrences(with_title(amendment), passage) for amendment in own)
    else:
        used = [file.sha256 for file in filing.files] if filing else files
        counts = [occurrences(reading_of(db, file).blocks, passage) for file in used]
        count = max(counts) if filing else sum(counts)
    if count > 1:
        hint = "Quote more of it" + (
            ", or give its rule." if filing and correction.kind == "text" and not correction.rule else "."
        )
        raise UsageError(f"“{passage}” appears {count} times in {correction.filing}. {hint}")
    if correction.kind == "assign" and not correction.value.strip():
        raise UsageError("Say which rule the text belongs to.")


def record(db: Connection, files: list[str], correction: Correction) -> tuple[Correction, Deriver]:
    number = db.execute("SELECT coalesce(max(id), 0) + 1 FROM corrections").fetchone()[0]
    correction = replace(correction, id=number)
    row = (number, correction.kind, " ".join(files), codec.dump(correction))
    db.execute("INSERT INTO corrections VALUES (?, ?, 1, ?, ?)", row)
    deriver = Deriver(db)
    deriver.update(files)
    return correction, deriver


def dismiss(db: Connection, finding_id: str, reason: str, author: str | None) -> Correction:
    from ruletrail.library.query.docket import finding_on, open_entries
    from ruletrail.library.query.reviews import all_findings

    if finding_id in dismissed_ids(db):
        raise UsageError(f"Finding {finding_id} is already dismissed.")
    findings = chain(map(finding_on, open_entries(db)), all_findings(db))
    finding = next((finding for finding in findings if finding.id == finding_id), None)
    if not finding:
        raise NotFoundError(f"The library has no finding {finding_id}. Review shows each finding's id.")
    correction = new_correction("dismiss", finding.filing or "", finding_id, reason, author)
    correction = replace(correction, rule=finding.rule, passage=finding.message)
    return record(db, [finding.file] if finding.file else [], correction)[0]


def undo(db: Connection, number: int, reason: str, author: str | None) -> Correction:
    row = db.execute(
        "SELECT active, files, data FROM corrections WHERE id = ?", (min(number, 2**62),)
    ).fetchone()
    if not row:
        raise NotFoundError(f"The log has no correction {number}.")
    if not row[0]:
        raise UsageError(f"Correction {number} is already undone.")
    undone = mark_undone(db, codec.load(Correction, row[2]), reason, author)
    Deriver(db).update(row[1].split())
    return undone


def mark_undone(db: Connection, correction: Correction, reason: str, author: str | None) -> Correction:
    undone = replace(
        correction, undone=_now(), undone_by=_author(author), undone_reason=reason.strip() or None
    )
    db.execute(
        "UPDATE corrections SET active = 0, data = ? WHERE id = ?", (codec.dump(undone), correction.id)
    )
    return undone


def restore(db: Connection, file: str) -> None:
    """Take one file out of its removals, because it was ingested again. The filing's other files stay out."""
    query = "SELECT files, data FROM corrections WHERE active AND kind = 'remove' AND instr(files, ?)"
    for files, data in db.execute(query, (file,)).fetchall():
        correction, others = codec.load(Correction, data), [other for other in files.split() if other != file]
        if others:
            db.execute("UPDATE corrections SET files = ? WHERE id = ?", (" ".join(others), correction.id))
        else:
            mark_undone(db, correction, "The file was ingested again.", correction.author)
