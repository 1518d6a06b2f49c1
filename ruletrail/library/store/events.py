"""Replaying rules from the stored events, one family of numbers at a time."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.renumberings import renumberings_on, snapshots_of, stored_renumberings
from ruletrail.model.filing import Action, Amendment, Filing, FilingStatus
from ruletrail.model.replay.events import Amending, ChapterRepeal, Printing
from ruletrail.model.replay.progress import Progress
from ruletrail.model.replay.timeline import Replayed, replay
from ruletrail.model.rulebook import PrintedRule
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.numbers import rule_key

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Stored:
    """A Printing without its snapshot, which is stored once for the whole rulebook."""

    rule: PrintedRule
    caveats: tuple[str, ...] = ()


class Resumable:
    """What one command has decoded and replayed, so that a rule's next replay goes on from there.

    All of it is found by its content, so it holds whatever becomes of the library meanwhile.
    """

    def __init__(self) -> None:
        self.progress = Progress()
        self._records: dict[str, Any] = {}
        self._versions: dict[tuple[str, str, int], tuple[Standing, str]] = {}

    def keep(self, data: str, event: object) -> None:
        self._records.setdefault(data, event)

    def load(self, kind: type[T], data: str) -> T:
        if data not in self._records:
            self._records[data] = codec.load(kind, data)
        record: T = self._records[data]
        return record

    def known(self, data: str) -> Any:
        return self._records.get(data)

    def dump(self, standing: Standing, place: int) -> str:
        """A version as it is stored. A replay that resumes gives most of them again as they were."""
        slot = standing.version.exchange, standing.version.identity, place
        last, data = self._versions.get(slot, (None, ""))
        if last != standing:
            self._records.pop(data, None)
            data = codec.dump(standing)
            self._versions[slot], self._records[data] = (standing, data), standing
        return data


def amendings_of(filing: Filing) -> list[Amending]:
    """With an empty one for each rule that only the letter changes, which casts doubt on that rule."""
    dates = {rule_key(rule): when for when in filing.letter.dates for rule in when.rules}
    unshown = [
        Amendment(Action.SHOW, rule, effective=dates.get(rule_key(rule), filing.effective))
        for rule in filing.unshown
    ]
    return [
        Amending(filing.submission, filing.letter.filed, a, filing.status)
        for a in (*filing.amendments, *unshown)
    ]


def repeals_of(filing: Filing) -> list[ChapterRepeal]:
    letter = filing.letter
    repeals = []
    for chapter in letter.repealed_chapters if filing.status is FilingStatus.CERTIFIED else ():
        own = [d for d in letter.dates if chapter in d.chapters]
        effective = (own or [d for d in letter.dates if d.is_general] or letter.dates)[0]
        repeals.append(ChapterRepeal(filing.submission, letter.filed, chapter, effective))
    return repeals


def replay_rules(
    db: Connection,
    exchange: str,
    keys: Iterable[str],
    known_on: date = date.max,
    as_known: Callable[[str], Filing | None] | None = None,
    resumable: Resumable | None = None,
    among: Container[str] | None = None,
) -> Iterator[tuple[set[str], Replayed]]:
    """Each family of numbers that renumberings link to these keys, with its replay.

    With `known_on`, later sources are left out, and `as_known` gives a filing as it stood then.
    `among` limits it to some owners.
    """
    resumable = resumable or Resumable()
    snapshots = snapshots_of(db, exchange, known_on)
    moves = (
        stored_renumberings(db, exchange)
        if known_on == date.max
        else renumberings_on(db, exchange, snapshots, known_on)
    )
    if among is not None:  # a rulebook's renumberings are worked out from all the sources
        snapshots, moves = {owner: book for owner, book in snapshots.items() if owner in among}, []
    was = {(move.file, move.new): move.old for move in moves}
    links = [{rule_key(move.old), rule_key(move.new)} for move in moves]
    query = "SELECT owner, data FROM events WHERE exchange = ? AND key = '' ORDER BY owner"
    rows = db.execute(query, (exchange,))
    repeals = [codec.load(ChapterRepeal, data) for owner, data in rows if among is None or owner in among]
    repeals = [repeal for repeal in repeals if (repeal.filed or date.min) <= known_on]
    done: set[str] = set()
    for key in sorted(keys):
        if key in done:
            continue
        family = _family(db, exchange, key, links)
        done |= family
        amendings, printings, owners = [], [], set()
        for member in sorted(family):
            query = "SELECT owner, kind, data FROM events WHERE exchange = ? AND key = ?"
            for owner, kind, data in db.execute(f"{query} ORDER BY owner, rowid", (exchange, member)):
                if among is not None and owner not in among:
                    continue
                if kind == "amending" and as_known:
                    owners.add(owner)
                elif kind == "amending":
                    amendings.append(resumable.load(Amending, data))
                elif kind == "printing" and owner in snapshots:
                    stored = resumable.load(Stored, data)
                    old = was.get((owner, stored.rule.rule), "")
                    printings.append(Printing(snapshots[owner], stored.rule, stored.caveats, old))
        for filing in map(as_known, sorted(owners)) if as_known else ():
            if filing and (filing.letter.filed or date.min) <= known_on:
                amendings += [
                    event
                    for event in amendings_of(filing.at(exchange))
                    if rule_key(event.amendment.rule) in family
                ]
        yield (
            family,
            replay(exchange, amendings, printings, list(snapshots.values()), repeals, resumable.progress),
        )


def _family(db: Connection, exchange: str, key: str, links: Sequence[set[str]]) -> set[str]:
    family, frontier = {key}, [key]
    while frontier:
        rows = db.execute(
            "SELECT old_key FROM events WHERE exchange = :exchange AND key = :key AND old_key IS NOT NULL "
            "UNION SELECT key FROM events WHERE exchange = :exchange AND old_key = :key",
            {"exchange": exchange, "key": (member := frontier.pop())},
        )
        linked = {other for (other,) in rows}.union(*(link for link in links if member in link)) - family
        family |= linked
        frontier += linked
    return family
