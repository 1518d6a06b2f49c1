"""The library's text before a filing, for anchoring: an index of each source's words by rule.

Each source has a place in time, its `turn`. A filing sees only the turns before its own. What it looked for
is kept, so that it is anchored again when an earlier source brings that.
"""

from collections.abc import Iterable, Iterator
from datetime import date

from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import Resumable, replay_rules
from ruletrail.model.filing import Filing, FilingStatus
from ruletrail.model.holdings import Holding, of_chapter, of_name, of_rule
from ruletrail.model.rulebook import Rulebook
from ruletrail.model.rules import Status
from ruletrail.model.stored_version import holder_on
from ruletrail.model.text.numbers import rule_key, submission_key
from ruletrail.model.text.views import accept, reject

Offer = tuple[str, int, str]
"""An exchange, a fingerprint, and the key of the rule that has it."""


def turn_of_filing(filing: Filing, owner: str) -> str:
    day = filing.effective.day if filing.effective else None
    filed = filing.letter.filed
    number = submission_key(filing.submission)
    return f"{day or filed or date.max} {filed or day or date.max} {number:>16} {owner}"


def turn_of_rulebook(as_of: date) -> str:
    return as_of.isoformat()


def offers_of_filing(filing: Filing) -> Iterator[Offer]:
    for exchange in filing.letter.exchanges if filing.status is FilingStatus.CERTIFIED else ():
        for amendment in filing.at(exchange.code).amendments:
            blocks = (*accept(amendment.blocks), *reject(b for b in amendment.blocks if b.marked))
            key = rule_key(amendment.rule)
            found = of_rule(amendment.rule, amendment.new_title, blocks)
            yield from ((exchange.code, fingerprint, key) for fingerprint in found)
            if amendment.old_rule:
                yield exchange.code, of_name(amendment.old_rule)[0], rule_key(amendment.old_rule)


def offers_of_rulebook(code: str, book: Rulebook) -> Iterator[Offer]:
    for rule in book.rules:
        key = rule_key(rule.rule)
        yield from ((code, fingerprint, key) for fingerprint in of_rule(rule.rule, rule.title, rule.blocks))
    yield from ((code, found, "") for chapter in book.chapters for found in of_chapter(chapter.number))


class StoredHoldings:
    def __init__(self, db: Connection, exchange: str, turn: str, resumable: Resumable) -> None:
        self._resumable = resumable
        self._db, self._exchange, self.turn = db, exchange, turn
        self.sought: set[int] = set()

    def holds(self, rule: str, fingerprints: Iterable[int]) -> bool:
        wanted, key = tuple(fingerprints), rule_key(rule)
        query = (
            "SELECT 1 FROM anchors JOIN turns ON turns.id = source "
            "WHERE exchange = ? AND fingerprint = ? AND key = ? AND turn < ?"
        )
        if any(self._db.execute(query, (self._exchange, one, key, self.turn)).fetchone() for one in wanted):
            return True
        self.sought.update(wanted)
        return False

    def where(self, fingerprints: Iterable[int]) -> list[str]:
        wanted = tuple(fingerprints)
        self.sought.update(wanted)
        query = (
            "SELECT DISTINCT key FROM anchors JOIN turns ON turns.id = source "
            "WHERE exchange = ? AND fingerprint = ? AND turn < ?"
        )
        rows = (self._db.execute(query, (self._exchange, one, self.turn)) for one in wanted)
        return sorted({key for found in rows for (key,) in found})

    def rule(self, rule: str) -> Holding | None:
        key = rule_key(rule)
        [(_, replayed)] = replay_rules(
            self._db, self._exchange, [key], resumable=self._resumable, among=self._earlier()
        )
        names = {rule, *(standing.version.rule for standing in replayed.versions)}
        self.sought.update(fingerprint for name in names for fingerprint in of_name(name))
        day = date.fromisoformat(self.turn[:10])
        holder = holder_on((s for s in replayed.versions if rule_key(s.version.rule) == key), day)
        if not holder or holder.version.status is not Status.IN_FORCE:
            return None
        version = holder.version
        # A rule that is known only from amendments may have more than any of them prints.
        first = next(s.version for s in replayed.versions if s.version.identity == version.identity)
        whole = version.complete and first.status is not Status.IN_FORCE
        return Holding(version.rule, version.title, version.chapter, version.blocks, whole)

    def _earlier(self) -> set[str]:
        return {
            owner for (owner,) in self._db.execute("SELECT owner FROM turns WHERE turn < ?", (self.turn,))
        }
