"""Files given together as rulebooks: the chapters of one book share its exchange and its day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import combinations
from pathlib import Path

from ruletrail.ingest.parse.letter.exchanges import (
    exchange_key,
    find_exchange,
    is_made_up,
    is_passing_mention,
)
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import Given, find_source
from ruletrail.library.update.incoming import Arrival
from ruletrail.model.document import Document
from ruletrail.model.filing import Exchange
from ruletrail.model.rulebook import Rulebook
from ruletrail.model.text.numbers import is_number, rule_key, rule_order

_TITLE_BLOCKS = 40  # a file names its own exchange this near its start, at its end or in its running heads
_EDITION_SHARE = 0.5  # of the smaller file's numbers; chapters share none, but for a misread heading


@dataclass(eq=False)
class BookFile:
    arrival: Arrival
    document: Document
    book: Rulebook
    asked: Given  # in this call, as against when the same file came before

    @property
    def day(self) -> date | None:
        return self.given.day or self.book.as_of

    @property
    def is_cover(self) -> bool:
        return not self.book.rules and bool(self.book.as_of or self.book.exchange or self.book.contents)

    @property
    def name(self) -> str:
        return self.arrival.source.name

    @property
    def given(self) -> Given:
        return self.arrival.source.given

    @cached_property
    def numbers(self) -> set[str]:
        return {rule_key(rule.rule) for rule in self.book.rules if is_number(rule.rule)}

    @cached_property
    def exchange(self) -> Exchange | None:
        """The one that it names as its own, and not only in some rule's text."""
        document = self.document
        blocks = (*document.furniture, *document.blocks[:_TITLE_BLOCKS], *document.blocks[-2:])
        titles = "\n".join(block.text for block in blocks if not is_passing_mention(block.text))
        return self.book.exchange if find_exchange(titles) else None

    def give(self, given: Given) -> None:
        self.arrival.source = replace(self.arrival.source, given=given)


def share_exchange_and_day(db: Connection, files: Sequence[BookFile]) -> None:
    """Give each file what it lacks from the others: those in its folder, or else all."""
    folders: dict[Path, list[BookFile]] = {}
    for file in files:
        folders.setdefault(Path(file.arrival.path).parent, []).append(file)
    for circle in (*folders.values(), files):
        _lend_exchange(circle)
        _lend_day(db, circle)
    earliest: dict[str, BookFile] = {}
    for file in sorted(files, key=lambda file: file.day or date.max):
        file.give(earliest.setdefault(file.arrival.source.sha256, file).given)
        _keep_earlier_edition(db, file, files)
    for day in {file.day for file in files}:
        _note_shared_names([file for file in earliest.values() if file.day == day])


def _lend_exchange(files: Sequence[BookFile]) -> None:
    lenders = {exchange: file for file in reversed(files) if (exchange := file.exchange)}
    lacking = [file for file in files if not (file.exchange or file.given.exchange or file.given.filer)]
    if not lacking or len({exchange_key(exchange.name) for exchange in lenders}) != 1:
        return
    exchange = min(lenders, key=is_made_up)
    for file in lacking:
        file.give(replace(file.given, filer=exchange))
    _tell(lacking, "exchange", f"{exchange.name} is taken from {lenders[exchange].name}.")


def _lend_day(db: Connection, files: Sequence[BookFile]) -> None:
    lenders = {day: file for file in reversed(files) if (day := file.book.as_of)}
    lacking = [file for file in files if not file.day or _is_of_later_edition(file, lenders)]
    if not (lenders and lacking and _is_one_book(files)):
        return
    # Text that is dated too late is only unknown before that. Dated too early, it would be wrong.
    day = max(lenders)
    held = list(_numbers_held(db, lenders[day], day, files))
    lacking = [file for file in lacking if not any(_overlap(file.numbers, numbers) for numbers in held)]
    for file in lacking:
        file.give(replace(file.given, day=day))
    others = " The others that give a date keep their own. To date them all alike, use --as-of."
    _tell(lacking, "date", f"{day} is taken from {lenders[day].name}.{others * (len(lenders) > 1)}")


def _is_of_later_edition(file: BookFile, lenders: Mapping[date, BookFile]) -> bool:
    """Whether the library has the same undated file already, under a later day than these files give."""
    held = None if file.asked.day or file.book.as_of else file.given.day
    return bool(held and lenders and held > max(lenders))


def _tell(lacking: Sequence[BookFile], what: str, taken: str) -> None:
    if printing := [file for file in lacking if file.book.rules]:
        more = len(printing) - 1
        who = f"It and {more} more of these files give" if more else "It gives"
        printing[0].arrival.notes.append(f"{who} no {what}. {taken}")


def _is_one_book(files: Sequence[BookFile]) -> bool:
    """Editions print the same rules again. Chapters do not."""
    exchanges = {
        exchange_key(file.exchange.name) for file in files if file.exchange and not file.given.exchange
    }
    return len(exchanges) < 2 and not any(_overlap(a.numbers, b.numbers) for a, b in combinations(files, 2))


def _overlap(numbers: set[str], others: set[str]) -> bool:
    return len(numbers & others) > _EDITION_SHARE * min(len(numbers), len(others))


def _numbers_held(
    db: Connection, lender: BookFile, day: date, files: Sequence[BookFile]
) -> Iterator[set[str]]:
    """Those of each file that the library has in that day's book, and that is not given now."""
    exchange = lender.given.filer or lender.book.exchange
    rows = db.execute(
        "SELECT owner FROM rulebooks WHERE as_of = ? AND (exchange = ? OR owner IN "
        "(SELECT sha256 FROM filers WHERE name_key = ?))",
        (day.isoformat(), lender.given.exchange, exchange_key(exchange.name) if exchange else None),
    )
    for owner in {owner for (owner,) in rows} - {file.arrival.source.sha256 for file in files}:
        yield {key for (key,) in db.execute("SELECT key FROM events WHERE owner = ?", (owner,))}


def _keep_earlier_edition(db: Connection, file: BookFile, files: Sequence[BookFile]) -> None:
    """A chapter that is the same file in two editions stands from the earlier, whichever came first."""
    source, day = file.arrival.source, file.day
    held = find_source(db, source.sha256)
    if not (held and held.given.day and day and held.given.day < day and len(files) > 1):
        return
    rows = db.execute(
        "SELECT other.owner FROM rulebooks own JOIN rulebooks other USING (exchange, as_of) "
        "WHERE own.owner = ?",
        (source.sha256,),
    )
    if {owner for (owner,) in rows} - {other.arrival.source.sha256 for other in files}:
        file.give(replace(file.given, day=held.given.day))
        file.arrival.notes.append(
            f"The same file is in the rulebook of {held.given.day}, and keeps that date."
        )


def _note_shared_names(files: Sequence[BookFile]) -> None:
    """An unnumbered text whose name an earlier chapter has used is another text, not a second printing."""
    chapters = [file for file in files if file.numbers]
    if not _is_one_book(chapters):
        return
    used: set[str] = set()
    for file in sorted(chapters, key=lambda file: min(map(rule_order, file.numbers))):
        names = {rule_key(rule.rule) for rule in file.book.rules if not is_number(rule.rule)}
        if shared := names & used:
            file.give(replace(file.given, shared_names=tuple(sorted(shared))))
        used |= names
