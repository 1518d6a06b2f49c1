"""Matching the docket's records to the library's filings, and noting what is missing and what is covered."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.ingest.docket.descriptions import is_confidentiality_request, is_unread_format
from ruletrail.ingest.docket.organizations import exchange_for, organizations_for
from ruletrail.library.query import naming
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.docket import HeldFiles, path_of
from ruletrail.library.store.sources import dismissed_ids
from ruletrail.library.update.docket.sightings import derive_records
from ruletrail.model.answers import Correction
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.docket.coverage import Viewing, coverage_of
from ruletrail.model.docket.matching import Clues, Match, is_twin, match
from ruletrail.model.docket.missing import OPEN, caveat_of, finding_of
from ruletrail.model.docket.records import NO_RECORD, Entry, InLibrary, Register, Stage
from ruletrail.model.text.numbers import chapter_of, rule_key


def update_docket(db: Connection, pages: set[str]) -> set[str]:
    """After these pages, or any filing or correction, changed. Returns the filings whose records changed."""
    before = _bearing(db)
    derive_records(db, pages)
    stored = {(r, n): (owner, data) for r, n, owner, data in db.execute("SELECT * FROM docket ORDER BY 1, 2")}
    matcher = _Matcher(db, [codec.load(Entry, data) for _, data in stored.values()])
    entries = []
    for owner, entry in matcher.settled():
        entries.append(entry)
        if (row := (owner, codec.dump(entry))) != stored[entry.record.key]:
            db.execute("REPLACE INTO docket VALUES (?, ?, ?, ?)", (*entry.record.key, *row))
    db.execute("DELETE FROM docket_gaps")
    gaps = (row for entry in entries if entry.holding in OPEN for row in matcher.gaps(entry))
    db.executemany("INSERT INTO docket_gaps VALUES (?, ?, ?, ?, ?, ?)", gaps)
    _store_coverage(db, entries, matcher.held)
    after = _bearing(db)
    return {owner for owner in before | after if before.get(owner) != after.get(owner)}


def _bearing(db: Connection) -> dict[str, set[str]]:
    """For each filing, all of its records that bears on it."""
    found = defaultdict(set)
    query = "SELECT owner, json_extract(data, '$.record', '$.files') FROM docket WHERE owner IS NOT NULL"
    for owner, data in db.execute(query):
        found[owner].add(data)
    return found


def _codes(owner: str) -> list[str]:
    return owner.partition(":")[0].split()


class _Matcher:
    def __init__(self, db: Connection, entries: Sequence[Entry]) -> None:
        self.db, self.held = db, naming.exchanges(db)
        self.files = HeldFiles(db, (link for entry in entries for link in entry.record.documents or ()))
        self.owners: dict[str, str] = dict(
            db.execute("SELECT sha256, owner FROM claims WHERE instr(owner, ':')")
        )
        self.submissions: dict[str, str] = dict(
            db.execute("SELECT owner, json_extract(data, '$.submission') FROM filing_clues")
        )
        self.attachments = {
            file for (file,) in db.execute("SELECT sha256 FROM sources WHERE kind = 'attachment'")
        }
        self.corrected, self.recordless = self._corrections()
        self.matches = {e.record.key: found for e in entries if (found := self._firm_match(e))}
        exchanges = self._exchanges(entries)
        self.entries = [
            Entry(e.record, e.seen, e.described, exchanges[e.record.organization], files=self._files(e))
            for e in entries
        ]

    def _corrections(self) -> tuple[dict[str, Match], set[str]]:
        """By record number, the filing that a person says it is; and the filings said to have no record."""
        corrected: dict[str, Match] = {}
        recordless = set()
        query = "SELECT files, data FROM corrections WHERE active AND kind = 'record' ORDER BY id"
        for files, data in self.db.execute(query):
            correction = codec.load(Correction, data)
            if owner := next(filter(None, map(self.owners.get, files.split())), None):
                if correction.value == NO_RECORD:
                    recordless.add(owner)
                    corrected = {number: found for number, found in corrected.items() if found.owner != owner}
                else:
                    corrected[correction.value] = Match(owner, f"correction {correction.id}")
        return corrected, recordless

    def _files(self, entry: Entry) -> tuple[str, ...]:
        return tuple(filter(None, map(self.files.find, entry.record.documents or ())))

    def _firm_match(self, entry: Entry) -> Match | None:
        owners = (self.owners.get(file) for file in self._files(entry))
        by_file = next(
            (Match(owner, "file") for owner in owners if owner and owner not in self.recordless), None
        )
        return self.corrected.get(entry.record.number) or by_file

    def _exchanges(self, entries: Sequence[Entry]) -> dict[str, str]:
        """A code that stands for no exchange of the library is that of the filings matched to its records."""
        exchanges = {code: exchange_for(code, self.held) for code in {e.record.organization for e in entries}}
        filers: dict[str, list[set[str]]] = defaultdict(list)
        for entry in entries:
            if found := self.matches.get(entry.record.key):
                filers[entry.record.organization].append(set(_codes(found.owner or "")))
        for code, each in filers.items():
            if exchanges[code] not in self.held and len(common := set.intersection(*each)) == 1:
                exchanges[code] = common.pop()
        return exchanges

    def settled(self) -> Iterator[tuple[str | None, Entry]]:
        """Each record with its holding, and the key of its filing."""
        by_exchange = defaultdict(list)
        for entry in self.entries:
            by_exchange[entry.exchange].append(entry)
        dismissed = dismissed_ids(self.db)
        for exchange, entries in by_exchange.items():
            self._match_rest(exchange, entries)
            for entry in entries:
                found = self.matches.get(entry.record.key) or Match(None)
                entry = self._held(entry, found) if found.owner else self._unheld(entry, found)
                is_open = dismissed and entry.holding in OPEN
                if is_open and identified(finding_of(entry), exchange, None).id in dismissed:
                    entry = replace(
                        entry, holding=InLibrary.NOT_NEEDED, basis="dismissed", dismissed=entry.holding
                    )
                yield found.owner, entry

    def _match_rest(self, exchange: str, entries: Sequence[Entry]) -> None:
        rest = [e for e in entries if e.record.key not in self.matches and not self._has_no_rule_text(e)]
        if not rest:
            return
        taken = {found.owner for e in entries if (found := self.matches.get(e.record.key))} | self.recordless
        free = (owner for owner in self.submissions if exchange in _codes(owner) and owner not in taken)
        self.matches |= match(rest, {owner: self._clues(owner) for owner in free})
        matched: dict[date | None, list[tuple[Entry, str]]] = defaultdict(list)
        for entry in entries:
            if (found := self.matches.get(entry.record.key)) and found.owner:
                matched[entry.record.day].append((entry, found.owner))
        for entry in (entry for entry in rest if entry.record.key not in self.matches):
            twins = {owner for other, owner in matched[entry.record.day] if is_twin(entry, other)}
            if len(twins) == 1:
                self.matches[entry.record.key] = Match(twins.pop(), "the same record on another list")

    def _clues(self, owner: str) -> Clues:
        row = self.db.execute("SELECT data FROM filing_clues WHERE owner = ?", (owner,)).fetchone()
        return codec.load(Clues, row[0])

    def _held(self, entry: Entry, found: Match) -> Entry:
        record = entry.record
        links = [link for link in record.documents or () if not is_confidentiality_request(link)]
        is_downloaded = any(path_of(link.address) in self.files.downloaded for link in links)
        lacks_one = record.count > len(record.documents or ()) or any(
            not self.files.find(link) and not is_unread_format(link) for link in links
        )
        is_partial = is_downloaded and lacks_one and record.stage is not Stage.WITHDRAWN
        holding = InLibrary.PARTLY_HELD if is_partial else InLibrary.HELD
        return replace(entry, holding=holding, filing=self.submissions[found.owner or ""], basis=found.basis)

    def _unheld(self, entry: Entry, found: Match) -> Entry:
        if found.candidates:
            candidates = tuple(self.submissions[owner] for owner in found.candidates)
            return replace(entry, holding=InLibrary.UNCERTAIN, candidates=candidates)
        if entry.record.stage is Stage.WITHDRAWN:
            return replace(entry, holding=InLibrary.NOT_NEEDED, basis=entry.record.status.lower())
        if self._has_no_rule_text(entry):
            return replace(entry, holding=InLibrary.NOT_NEEDED, basis="no rule text")
        return entry

    def _has_no_rule_text(self, entry: Entry) -> bool:
        links = entry.record.documents
        if not links or entry.described.rules or entry.described.chapters or entry.record.count > len(links):
            return False
        return all(
            is_confidentiality_request(link) or self.files.find(link) in self.attachments for link in links
        )

    def gaps(self, entry: Entry) -> Iterator[tuple[str, ...]]:
        """The rows of `docket_gaps` for a record that is open."""
        record, described = entry.record, entry.described
        named = list(described.rules)
        in_chapters = {chapter_of(rule) for rule in named}
        named += [f"chapter {chapter}" for chapter in described.chapters if chapter not in in_chapters]
        if record.stage is Stage.WITHDRAWN:
            owners = self.matches[record.key].candidates
            named = list(dict.fromkeys(rule for owner in owners for rule in self._clues(owner).changed))
        else:
            named.append("")
        # A record without a date may be as late as the day on which it was seen.
        since, received = (str(day or entry.seen) for day in (described.since, record.day))
        for name in named:
            key = name if name.startswith("chapter ") else rule_key(name)
            yield entry.exchange, key, since, received, name, caveat_of(entry) if name else ""


def _store_coverage(db: Connection, entries: Sequence[Entry], held: Mapping[str, str]) -> None:
    seen = [codec.load(Viewing, data) for (data,) in db.execute("SELECT data FROM docket_viewings")]
    exchanges = {entry.record.organization: entry.exchange for entry in entries}
    listed_on: dict[str, set[Register]] = defaultdict(set)
    for entry in entries:
        listed_on[entry.exchange].add(entry.record.register)
    for viewing in seen:
        # A list of everyone's filings speaks for an exchange without any only if it offers its code.
        for code in filter(None, (viewing.organization, *viewing.menu)):
            if code not in exchanges and (exchange := exchange_for(code, held)) in held:
                exchanges[code] = exchange
    db.execute("DELETE FROM docket_spans")
    db.execute("DELETE FROM docket_coverage")
    for exchange in sorted(set(exchanges.values())):
        codes = {code for code, other in exchanges.items() if other == exchange}
        coverage = coverage_of(
            exchange, {*codes, *organizations_for(exchange, held)}, seen, listed_on[exchange]
        )
        if coverage.spans or coverage.unseen:
            db.execute("INSERT INTO docket_coverage VALUES (?, ?)", (exchange, codec.dump(coverage)))
        rows = ((exchange, first.isoformat(), last.isoformat()) for first, last in coverage.spans)
        db.executemany("INSERT INTO docket_spans VALUES (?, ?, ?)", rows)
