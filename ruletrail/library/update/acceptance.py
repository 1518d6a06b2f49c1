"""Whether a file that was read can go into the library, and what to tell of it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from difflib import SequenceMatcher
from pathlib import Path

from ruletrail.ingest.parse.book.rulebook import read_rulebook
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.filings import list_filings, load_filing
from ruletrail.library.store.owners import defines_code, exchanges_from
from ruletrail.library.store.reviews import Findings
from ruletrail.library.store.sources import RULEBOOK, Source, dismissed_ids
from ruletrail.library.update.incoming import Batch, IsRulebookError, NoFilingError
from ruletrail.model.answers import Ingested
from ruletrail.model.assemble.history_notes import latest_note
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError
from ruletrail.model.filing import Action, Filing, FilingStatus
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.replay.events import IN_PRESS
from ruletrail.model.rulebook import Rulebook
from ruletrail.model.rules import Basis
from ruletrail.model.text.numbers import chapter_of, rule_key, submission_key

_DRAFT_HEAD = re.compile(r"\S+ draft, from the text of ")
_LETTER_SIGN = re.compile(r"\b40\.\d")  # every filing's letter cites Part 40
_LETTER_BLOCKS = 40
LONGEST_REVISION = timedelta(days=90)  # a letter dated later than that is another filing, whatever its number


def refuse_draft(source: Source, document: Document, data: bytes) -> None:
    if b"<!-- ruletrail draft." in data[:4096] or any(
        _DRAFT_HEAD.match(block.text) for block in document.furniture
    ):
        raise InputError(
            f"{source.name} is a draft, and has not been filed. Make the filing with `ruletrail exhibit`."
        )


def refuse_filing(source: Source, document: Document) -> None:
    """Taken for a rulebook, a filing's new text would be in force from the day of its letter."""
    if any(_LETTER_SIGN.search(block.text) for block in document.blocks[:_LETTER_BLOCKS]):
        from ruletrail.ingest.parse.letter.reader import (
            read_letter,  # slow to load, and few rulebooks need it
        )

        letter, _ = read_letter(document)
        if letter.text and letter.regulations:
            raise InputError(f"{source.name} is a rule filing, not a rulebook. Ingest it without --rulebook.")


def refuse_rulebook(source: Source, document: Document, filing: Filing) -> None:
    """Taken for some letter's exhibit, a rulebook would restate every rule under that letter's date."""
    if filing.letter.text or source.given.submission or any(block.marked for block in document.blocks):
        return
    book = read_rulebook(document)
    if book.rules and book.exchange and (book.as_of or any(rule.history for rule in book.rules)):
        raise IsRulebookError(
            f"{source.name} is a published rulebook, not a filing. Ingest it with --rulebook."
        )


def admit_rulebook(source: Source, book: Rulebook, notes: list[str]) -> None:
    name, given = source.name, source.given
    if not book.rules:
        raise InputError(f"{name} is not a rulebook: no rule was found in it.")
    if not (given.day or book.as_of):
        raise InputError(f"{name} does not state its date. Give the date with --as-of.")
    if not (given.exchange or given.filer or book.exchange):
        raise InputError(f"{name} does not name its exchange. Give the code with --exchange.")
    if given.day:
        check_rulebook_day(name, book, given.day)
    if given.day and book.as_of and given.day != book.as_of:
        notes.append(f"Its cover says {book.as_of}. The day given, {given.day}, is used.")


def check_rulebook_day(name: str, book: Rulebook, day: date) -> None:
    latest = latest_note(book)
    if latest and latest - day > IN_PRESS:
        raise InputError(f"{name} cannot be dated {day}: its history notes run to {latest}.")


def _refuse_reused_number(db: Connection, source: Source, filing: Filing) -> None:
    """Two filings under one number would be merged, and one would take the other's date."""
    letter, number = filing.letter, source.given.submission or filing.submission
    codes, keys = {e.code for e in letter.exchanges}, {rule_key(a.rule) for a in filing.amendments}
    query = (
        "SELECT exchanges, summary FROM filings WHERE number = ? "
        "AND owner NOT IN (SELECT owner FROM claims WHERE sha256 = ?)"
    )
    for exchanges, data in db.execute(query, (submission_key(number), source.sha256)).fetchall():
        held = codec.load(Filing, data)
        if not (
            letter.filed and held.letter.filed and keys and held.amendments and codes & set(exchanges.split())
        ):
            continue
        apart = abs(letter.filed - held.letter.filed)
        unrelated = not letter.part and not keys & {rule_key(a.rule) for a in held.amendments}
        if apart > LONGEST_REVISION or (apart and unrelated):
            raise InputError(
                f"{source.name}, dated {letter.filed}, has the number of filing {held.submission} of "
                f"{held.letter.filed}. Give it another with --submission, or remove that filing first."
            )


def admit_filing(
    db: Connection, path: str, source: Source, filing: Filing, batch: Batch, notes: list[str]
) -> Source:
    """The source, with the filing that it belongs to if it has no letter of its own."""
    from ruletrail.ingest.parse.letter.reader import is_rule_filing  # slow to load, and no rulebook needs it

    name, given, letter = source.name, source.given, filing.letter
    marked = any(amendment.action is not Action.RESTATE for amendment in filing.changes)
    if letter.text and not is_rule_filing(letter) and not (marked or (filing.amendments and given.day)):
        raise NoFilingError(
            f"{name} is a letter, but not a rule filing: it submits no rule or product under Part 40."
        )
    # Marked text under no heading may yet be anchored in a rule.
    unplaced = any(finding.kind is FindingKind.UNPLACED_TEXT for finding in filing.findings)
    if not letter.text and not filing.amendments and not filing.clean_copies and not unplaced:
        raise NoFilingError(
            f"{name} is not a rule filing: it has neither a letter to the CFTC nor rule text."
        )
    if not letter.text and (home := _home(db, Path(path), source, filing, batch)):
        codes = ",".join(exchange.code for exchange in home.letter.exchanges)
        return replace(source, given=replace(given, exchange=codes, submission=home.submission))
    _refuse_reused_number(db, source, filing)
    # A file that was fetched takes its date from its record.
    lacks_date = not (given.day or given.addresses or letter.filed or any(when.day for when in letter.dates))
    flags = ["--exchange"] * (not letter.exchanges and not given.exchange) + ["--effective"] * lacks_date
    if flags and letter.text:
        lacking = " or ".join({"--exchange": "its exchange", "--effective": "a date"}[flag] for flag in flags)
        raise InputError(f"{name} does not give {lacking}. Supply that with {' and '.join(flags)}.")
    if flags:
        raise InputError(
            f"{name} has rule text but no letter. Ingest it together with its letter, name its filing with "
            f"--submission, or give {' and '.join(flags)}. If it is a published rulebook, use --rulebook."
        )
    own = [exchange.code for exchange in letter.exchanges if defines_code(letter, exchange)]
    if (
        given.exchange
        and own
        and not {exchange.code for exchange in exchanges_from(given.exchange)} <= set(own)
    ):
        notes.append(
            f"The letter names {', '.join(own)}, so --exchange is not used. To overrule it: correct exchange."
        )
    stated = [effective.day for effective in letter.dates if effective.basis is Basis.STATED]
    if given.day and stated and given.day not in stated:
        notes.append(
            f"The letter states {stated[0]}, so --effective is not used for that. "
            "To overrule it: correct date."
        )
    return source


def _home(db: Connection, path: Path, source: Source, exhibit: Filing, batch: Batch) -> Filing | None:
    """The filing of an exhibit that comes without its letter, if only one can be meant."""
    codes = {exchange.code for exchange in exchanges_from(source.given.exchange or "")}
    number = source.given.submission or exhibit.letter.submission
    held = dict(list_filings(db, None))
    held = {o: f for o, f in held.items() if not codes or codes & {e.code for e in f.letter.exchanges}}
    if number:
        return _only([f for f in held.values() if submission_key(f.submission) == submission_key(number)])
    in_name = {submission_key(found) for found in re.findall(r"\d{2,4}-\d+R?", path.stem)}
    if by_name := _only([f for f in held.values() if submission_key(f.submission) in in_name]):
        return by_name
    if source.given.day and not batch.owners:
        return None
    printed = exhibit.amendments + exhibit.clean_copies
    keys = {rule_key(rule) for a in printed for rule in (a.rule, a.old_rule) if rule}
    chapters = {amendment.chapter or chapter_of(amendment.rule) for amendment in printed}

    def names_it(filing: Filing) -> bool:
        letter = filing.letter
        return bool(keys & set(map(rule_key, letter.named_rules)) or chapters & set(letter.named_chapters))

    beside = {other: held[owner] for other, owner in batch.owners.items() if owner in held}
    fitting = {
        other: filing
        for other, filing in beside.items()
        if names_it(filing) or not (filing.letter.named_rules or filing.letter.named_chapters)
        # A filing that has its marked text already takes only a clean copy of the same rules.
        if not filing.changes or _completes(exhibit, filing)
    }
    likeness = {
        other: (other.parent == path.absolute().parent, SequenceMatcher(None, other.stem, path.stem).ratio())
        for other in fitting
    }
    closest = [fitting[other] for other in fitting if likeness[other] == max(likeness.values())]
    return _only(closest) or _only([f for f in held.values() if not f.amendments and names_it(f)])


def _completes(exhibit: Filing, filing: Filing) -> bool:
    theirs = {rule_key(amendment.rule): amendment.action for amendment in filing.amendments}
    return all(
        Action.RESTATE in (a.action, theirs[rule_key(a.rule)])
        or a.action is theirs[rule_key(a.rule)] is not Action.AMEND
        for a in exhibit.amendments
        if rule_key(a.rule) in theirs
    )


def _only(filings: Sequence[Filing]) -> Filing | None:
    distinct = {(filing.exchange, filing.submission): filing for filing in filings}
    return next(iter(distinct.values())) if len(distinct) == 1 else None


def outcome_of(db: Connection, path: str, source: Source, status: str, notes: Sequence[str] = ()) -> Ingested:
    owner = db.execute("SELECT owner FROM claims WHERE sha256 = ?", (source.sha256,)).fetchone()[0]
    if source.kind == RULEBOOK:
        exchange, as_of, data = db.execute(
            "SELECT exchange, as_of, findings FROM rulebooks WHERE owner = ?", (owner,)
        ).fetchone()
        count = db.execute(
            "SELECT count(*) FROM events WHERE owner = ? AND kind = 'printing'", (owner,)
        ).fetchone()[0]
        findings = [*codec.load(Findings, data).findings]
        name = f"rulebook of {as_of}"
        query = "SELECT count(*) FROM rulebooks WHERE exchange = ? AND as_of = ?"
        files = db.execute(query, (exchange, as_of)).fetchone()[0]
        part = f" (one of its {files} files)" * (files > 1)
        told = f"{exchange} {name}{part}, {count} {'rule' if count == 1 else 'rules and definitions'}"
        rows = db.execute("SELECT data FROM findings WHERE exchange = ?", (exchange,))
        findings += [f for f in (codec.load(Finding, data) for (data,) in rows) if f.file == source.sha256]
    else:
        filing = load_filing(db, owner)
        exchange, name, told = filing.exchange, filing.submission, summary(filing)
        if filing.docket and filing.status is FilingStatus.WITHDRAWN:
            told += f"; withdrawn ({filing.docket[0].cited})"
        rows = db.execute("SELECT data FROM findings WHERE filing = ? AND exchange = ?", (name, exchange))
        findings = [*filing.findings, *(codec.load(Finding, data) for (data,) in rows)]
        if source.sha256 not in {file.sha256 for file in filing.files}:
            status, told = "unchanged", f"another rendering of {told}"
    dismissed = dismissed_ids(db, findings)
    warnings = [f for f in findings if f.severity is not Severity.NOTE and f.id not in dismissed]
    return Ingested(path, status, told, exchange, name, tuple(notes), tuple(warnings))


def summary(filing: Filing) -> str:
    effective = filing.effective
    when = (
        f"effective {effective.day} ({effective.basis})"
        if effective and effective.day
        else "with no date yet"
    )
    count = len(filing.changes)
    codes = "/".join(exchange.code for exchange in filing.letter.exchanges)
    return f"{codes} filing {filing.submission}, {when}, {count} rule{'s' * (count != 1)} changed"
