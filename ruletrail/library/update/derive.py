"""Keeping the derived tables in step with the sources, touching no more than a change reaches."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.docket import has_docket
from ruletrail.library.store.events import Resumable, Stored, amendings_of, repeals_of, replay_rules
from ruletrail.library.store.filings import load_filing
from ruletrail.library.store.holdings import turn_of_filing
from ruletrail.library.store.interpreter import Interpreter
from ruletrail.library.store.letters import index_letter, unindex_letter
from ruletrail.library.store.migration import derived_tables
from ruletrail.library.store.owners import claim_of, claims_of, owner_of, register_filers
from ruletrail.library.store.renumberings import update_renumberings
from ruletrail.library.store.reviews import Findings
from ruletrail.library.store.sources import active_corrections, all_sources, dismissed_ids, find_source
from ruletrail.library.update.anchors import Turn, forget_source, index_filing, index_rulebook
from ruletrail.library.update.reviews import forget_review, reviews_of, reviews_reached, store_review
from ruletrail.library.update.versions import store_replay
from ruletrail.model.assemble.caveats import identified, reading_caveats
from ruletrail.model.assemble.history_notes import vetted
from ruletrail.model.checks.copies import contents_findings
from ruletrail.model.docket.matching import clues_of
from ruletrail.model.filing import Filing
from ruletrail.model.replay.events import Snapshot
from ruletrail.model.text.numbers import rule_key, submission_key

_OWNED = ("filings", "notices", "rulebooks", "citations", "events", "filing_clues")
_EVERY_RULE = ""  # stands for all the keys of an exchange


def derive_everything(db: Connection) -> None:
    for table in derived_tables():
        db.execute(f"DELETE FROM {table}")
    Deriver(db).update(source.sha256 for source in all_sources(db))


class Deriver:
    def __init__(self, db: Connection, resumable: Resumable | None = None) -> None:
        self.db = db
        self.interpreter = Interpreter(db, resumable)
        self._stale_rules: set[tuple[str, str]] = set()
        self._stale_reviews: set[str] = set()
        self._filings: dict[str, Filing] = {}  # those just derived
        self._due: dict[str, str] = {}  # the filings still to derive, with their turns

    def update(self, files: Iterable[str]) -> None:
        """These files are new, removed, read again or corrected."""
        self.enter(files)
        self.finish()

    def enter(self, files: Iterable[str]) -> None:
        """Bring their filings and rulebooks in step. The rules' versions lag until `finish`."""
        sources = {file: find_source(self.db, file) for file in files}
        read = {file for file, source in sources.items() if source and source.is_read}
        self._derive_in_turn(self._claim(read))
        if sources.keys() - read or has_docket(self.db):
            from ruletrail.library.update.docket.matches import update_docket

            self._derive_in_turn(update_docket(self.db, sources.keys() - read))

    def finish(self) -> None:
        """Replay the rules that the files reach, and review the filings that those reach in turn."""
        resumable = self.interpreter.resumable
        for exchange in sorted({exchange for exchange, _ in self._stale_rules}):
            keys = {key for code, key in self._stale_rules if code == exchange}
            keys |= update_renumberings(self.db, exchange)
            if reaches_all := _EVERY_RULE in keys:
                rows = self.db.execute("SELECT DISTINCT key FROM events WHERE exchange = ?", (exchange,))
                keys = (keys | {key for (key,) in rows}) - {_EVERY_RULE}
            changed = set()
            for family, replayed in replay_rules(self.db, exchange, keys, resumable=resumable):
                changed |= store_replay(self.db, exchange, family, replayed, resumable)
            reached = (
                reviews_of(self.db, exchange) if reaches_all else reviews_reached(self.db, exchange, changed)
            )
            self._stale_reviews.update(reached)
        for owner in sorted(self._stale_reviews):
            store_review(self.db, owner, self._filings.get(owner) or load_filing(self.db, owner), resumable)

    def _derive_in_turn(self, owners: set[str]) -> None:
        """Oldest first, since a filing is anchored in the sources before it."""
        for owner in sorted(owner for owner in owners if ":" not in owner):
            self._derive(owner, is_news=True)
        for owner in (owner for owner in owners if ":" in owner):
            printed = self.interpreter.as_printed(owner)
            self._due[owner] = turn_of_filing(printed, owner) if printed else ""
        news = set(owners)
        while self._due:
            owner = min(self._due, key=self._due.__getitem__)
            del self._due[owner]
            self._derive(owner, is_news=owner in news)
            news.discard(owner)

    def _claim(self, files: set[str]) -> set[str]:
        """File each under its filing or rulebook; returns those that gain or lose a file."""
        owners: set[str] = set()
        letters = {}
        for file in sorted(files):
            source = self.interpreter.source(file)
            removed = any(c.kind == "remove" for c in active_corrections(self.db, [file]))
            letters[file] = None if removed else self.interpreter.letter(source)
            for other in register_filers(self.db, source, letters[file]):
                letters.setdefault(other, self.interpreter.letter(self.interpreter.source(other)))
        for file, letter in letters.items():
            rows = self.db.execute("SELECT owner FROM claims WHERE sha256 = ?", (file,))
            owners.update(owner for (owner,) in rows)
            self.db.execute("DELETE FROM claims WHERE sha256 = ?", (file,))
            if letter:
                source = self.interpreter.source(file)
                claim = claim_of(self.db, source, letter)
                owners.add(owner := owner_of(source, claim))
                self.db.execute("INSERT INTO claims VALUES (?, ?, ?)", (file, owner, codec.dump(claim)))
        return owners

    def _derive(self, owner: str, *, is_news: bool) -> None:
        self._note_reach(owner, is_news)
        for table in _OWNED:
            self.db.execute(f"DELETE FROM {table} WHERE owner = ?", (owner,))
        unindex_letter(self.db, owner)
        if ":" not in owner:
            later = self._store_rulebook(owner)
        elif filing := self.interpreter.filing(owner):
            later = self._store_filing(owner, filing)
            self._filings[owner] = filing
            self._stale_reviews.add(owner)
            index_letter(self.db, owner, filing)
            self.db.execute("INSERT INTO filing_clues VALUES (?, ?)", (owner, codec.dump(clues_of(filing))))
        else:
            later = forget_source(self.db, owner)
            forget_review(self.db, owner)
            self._stale_reviews.discard(owner)
        self._due |= {other: turn for turn, other in later if other != owner}
        self._note_reach(owner, is_news)

    def _note_reach(self, owner: str, is_news: bool) -> None:
        db = self.db
        for exchange, key, old_key in db.execute(
            "SELECT exchange, key, old_key FROM events WHERE owner = ?", (owner,)
        ):
            self._stale_rules |= {(exchange, key), (exchange, old_key or key)}
        for (exchange,) in db.execute("SELECT exchange FROM rulebooks WHERE owner = ?", (owner,)):
            self._stale_rules.add((exchange, _EVERY_RULE))
        # Other filings may take a date or a status from it. What they pass on in turn does not change.
        for table in ("notices", "citations") if is_news else ():
            query = (
                f"SELECT DISTINCT f.owner, turn FROM {table} t JOIN filings f USING (number) "
                "JOIN turns ON turns.owner = f.owner WHERE t.owner = ?"
            )
            self._due |= dict(db.execute(query, (owner,)))

    def _store_filing(self, owner: str, filing: Filing) -> list[Turn]:
        letter, record = filing.letter, codec.pack(filing)
        codes, filed = (
            [exchange.code for exchange in letter.exchanges],
            letter.filed and letter.filed.isoformat(),
        )
        summary = replace(
            filing,
            letter=replace(letter, text=""),
            amendments=tuple(replace(amendment, blocks=()) for amendment in filing.amendments),
            clean_copies=(),
            contents=(),
        )
        self.db.execute(
            "INSERT INTO filings VALUES (?, ?, ?, ?, ?, ?)",
            (
                owner,
                submission_key(filing.submission),
                " ".join(codes),
                filed,
                codec.dump(summary),
                record,
            ),
        )
        for code in codes:
            for notice in letter.notices:
                row = (
                    owner,
                    code,
                    submission_key(notice.submission),
                    filed,
                    filing.submission,
                    codec.dump(notice),
                )
                self.db.execute("INSERT INTO notices VALUES (?, ?, ?, ?, ?, ?)", row)
            for event in amendings_of(filing.at(code)):
                old_key = rule_key(event.amendment.old_rule) or None
                self._store_event(owner, code, rule_key(event.amendment.rule), old_key, "amending", event)
            for repeal in repeals_of(filing):
                self._store_event(owner, code, _EVERY_RULE, None, "repeal", repeal)
        holdings = self.interpreter.holdings.pop(owner)
        return index_filing(self.db, owner, filing, record, holdings)

    def _store_rulebook(self, owner: str) -> list[Turn]:
        claim = claims_of(self.db, owner).get(owner)
        if not claim:
            return forget_source(self.db, owner)
        source, code = self.interpreter.source(owner), claim.exchanges[0].code
        book = vetted(self.interpreter.rulebook(source))
        as_of = source.given.day or book.as_of
        for correction in active_corrections(self.db, [owner]):
            as_of = date.fromisoformat(correction.value) if correction.kind == "date" else as_of
        assert as_of
        snapshot = Snapshot(
            owner, as_of, book.chapters, tuple(rule_key(entry.rule) for entry in book.contents)
        )
        titles = {rule.rule: rule.title for rule in book.rules}
        findings = [f for f in book.findings if not f.provisional] + contents_findings(book.contents, titles)
        findings = [identified(replace(finding, file=owner), code, snapshot.name) for finding in findings]
        self.db.execute(
            "INSERT INTO rulebooks VALUES (?, ?, ?, ?, ?)",
            (owner, code, as_of.isoformat(), codec.dump(snapshot), codec.dump(Findings(tuple(findings)))),
        )
        dismissed = dismissed_ids(self.db, findings)
        live = [finding for finding in findings if finding.id not in dismissed]
        for rule in book.rules:
            caveats = reading_caveats(live, f"the {snapshot.name}", rule.rule, rule.blocks)
            self._store_event(owner, code, rule_key(rule.rule), None, "printing", Stored(rule, caveats))
        noted = [(rule.rule, rule.page, rule.history) for rule in book.rules]
        noted += [(f"Chapter {chapter.number}", chapter.page, chapter.history) for chapter in book.chapters]
        self.db.executemany(
            "INSERT INTO citations VALUES (?, ?, ?, ?, ?, ?, ?)",
            (
                (owner, code, submission_key(cited), cited, rule, entry.day.isoformat(), page)
                for rule, page, history in noted
                for entry in history
                for cited in entry.submissions
            ),
        )
        return index_rulebook(self.db, owner, code, as_of, book)

    def _store_event(
        self, owner: str, exchange: str, key: str, old_key: str | None, kind: str, event: object
    ) -> None:
        data = codec.dump(event)
        self.db.execute(
            "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)", (owner, exchange, key, old_key, kind, data)
        )
        self.interpreter.resumable.keep(data, event)
