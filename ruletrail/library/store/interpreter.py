"""From stored readings to filings and rulebooks, with people's corrections applied."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from ruletrail.ingest.parse.book.rulebook import read_rulebook
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.docket import entries_of, replaced_files
from ruletrail.library.store.events import Resumable
from ruletrail.library.store.holdings import StoredHoldings, turn_of_filing
from ruletrail.library.store.owners import claims_of
from ruletrail.library.store.sources import (
    FILING,
    Source,
    active_corrections,
    dismissed_ids,
    find_source,
    reading_of,
)
from ruletrail.model.answers import Correction
from ruletrail.model.assemble.caveats import identified, reading_caveats, unapplied_withdrawal
from ruletrail.model.assemble.corrected_text import mend, mend_amendment, occurrences, with_title
from ruletrail.model.assemble.docket import as_known, docketed
from ruletrail.model.assemble.files import FilePart, combine
from ruletrail.model.assemble.status_and_dates import Citation, dated, with_doubts_reported
from ruletrail.model.checks.disclosure import missing_rules
from ruletrail.model.document import Document
from ruletrail.model.errors import UsageError
from ruletrail.model.filing import Filing, Letter, Notice, SourceFile
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.ledger import Stretch
from ruletrail.model.rulebook import PrintedRule, Rulebook
from ruletrail.model.text.numbers import rule_key, submission_key

if TYPE_CHECKING:
    from ruletrail.ingest.parse.filing import DividedFiling

PLACING = ("assign", "aside")
OF_PASSAGES = ("text", *PLACING)  # the corrections that change how a file is read


class Interpreter:
    """Remembers what it has understood, for the length of one transaction."""

    def __init__(self, db: Connection, resumable: Resumable | None = None) -> None:
        self.db, self.resumable = db, resumable or Resumable()
        self.documents: dict[str, Document] = {}
        self.divided: dict[str, DividedFiling] = {}
        self.parts: dict[str, FilePart] = {}
        self.ledgers: dict[str, tuple[Stretch, ...]] = {}  # of the files of each filing that was assembled
        self.holdings: dict[str, StoredHoldings] = {}  # what each filing was anchored in
        self.rulebooks: dict[str, Rulebook] = {}
        self.applied: set[int] = set()  # corrections of passages that found their passage

    def take(self, file: str, document: Document, divided: "DividedFiling | None") -> None:
        """A filing's file that has just been read, in place of whatever was understood of it."""
        self.documents[file] = document
        for understood in (self.divided, self.parts, self.rulebooks):
            understood.pop(file, None)
        if divided:
            self.divided[file] = divided

    def source(self, file: str) -> Source:
        source = find_source(self.db, file)
        assert source
        return source

    def letter(self, source: Source) -> Letter:
        """The file's letter; of a rulebook, only the exchange on its cover."""
        if source.kind == FILING:
            return self.part(source).filing.letter
        exchange = self.rulebook(source).exchange
        return Letter((exchange,) if exchange else ())

    def rulebook(self, source: Source) -> Rulebook:
        if source.sha256 not in self.rulebooks:
            document = self._mended(source, active_corrections(self.db, [source.sha256]))
            self.rulebooks[source.sha256] = _told_apart(read_rulebook(document), source)
        return self.rulebooks[source.sha256]

    def part(self, source: Source) -> FilePart:
        """The file as its own headings divide it."""
        file = source.sha256
        if file not in self.parts:
            corrections = active_corrections(self.db, [file])
            document = self._mended(source, corrections)
            if file not in self.divided:
                self.divided[file] = self._divided(document, corrections)
            named = SourceFile(file, source.name, document.medium.value, document.pages)
            self.parts[file] = FilePart(named, self.divided[file].as_printed.filing, document.marks_lost)
        return self.parts[file]

    def _divided(self, document: Document, corrections: Sequence[Correction]) -> "DividedFiling":
        placing = [
            c for c in corrections if c.kind in PLACING and occurrences(document.blocks, c.passage or "")
        ]
        try:
            divided = divide(
                document, [(c.passage or "", c.value if c.kind == "assign" else None) for c in placing]
            )
        except UsageError:
            return divide(document)
        self.applied.update(correction.id for correction in placing)
        return divided

    def _mended(self, source: Source, corrections: Sequence[Correction]) -> Document:
        document = self.documents.get(source.sha256) or reading_of(self.db, source.sha256)
        for correction in corrections:
            passage = correction.passage or ""
            if (
                correction.kind == "text"
                and not correction.rule
                and occurrences(document.blocks, passage) == 1
            ):
                document = replace(document, blocks=mend(document.blocks, passage, correction.value))
                self.applied.add(correction.id)
        return document

    def filing(self, owner: str, known_on: date = date.max) -> Filing | None:
        """All that the library knows of one filing, or knew on a day, anchored in the sources before it."""
        printed = self.as_printed(owner, known_on)
        if not printed:
            return None
        holdings = self.holdings[owner] = StoredHoldings(
            self.db, printed.exchange, turn_of_filing(printed, owner), self.resumable
        )
        parts = {}
        for file in self._files(owner):
            filing, self.ledgers[file] = self.divided[file].anchored(holdings)
            if filing is not self.parts[file].filing:
                parts[file] = replace(self.parts[file], filing=filing)
        return self._assembled(owner, known_on, parts) if parts else printed

    def as_printed(self, owner: str, known_on: date = date.max) -> Filing | None:
        """The same before anchoring."""
        return self._assembled(owner, known_on, {})

    def _files(self, owner: str) -> list[str]:
        files, replaced = list(claims_of(self.db, owner)), replaced_files(entries_of(self.db, owner))
        return [file for file in files if file not in replaced] or files

    def _assembled(self, owner: str, known_on: date, anchored: Mapping[str, FilePart]) -> Filing | None:
        claims = claims_of(self.db, owner)
        if not claims:
            return None
        sources = [self.source(file) for file in self._files(owner)]
        corrections = active_corrections(self.db, claims)
        filing = combine([anchored.get(source.sha256) or self.part(source) for source in sources])
        used = sorted(filing.files, key=lambda file: not self.parts[file.sha256].has_letter)
        claim = claims[used[0].sha256]
        filing = replace(
            filing, letter=replace(filing.letter, exchanges=claim.exchanges, submission=claim.submission)
        )
        filing = self._mended_rules(filing, corrections)
        filing = dated(
            self._with_doubts(filing, corrections),
            given=max(filter(None, (source.given.day for source in sources)), default=None),
            notices=self._notices(filing, owner, known_on),
            citations=self._citations(filing, known_on),
            corrections=corrections,
        )
        records = as_known([entry.record for entry in entries_of(self.db, owner)], known_on)
        filing = docketed(filing, records, corrections)
        filing = with_doubts_reported(
            filing,
            lambda f: identified(f, claim.exchanges[0].code, claim.submission).id in dismissed_ids(self.db),
        )
        filing = replace(filing, unshown=self._unshown(filing))
        return replace(
            filing, findings=tuple(identified(f, filing.exchange, filing.submission) for f in filing.findings)
        )

    def _unshown(self, filing: Filing) -> tuple[str, ...]:
        """Unless a person has dismissed the finding that says so."""
        printed = {rule_key(amendment.rule) for amendment in filing.amendments}
        missing = [
            (rules, identified(finding, filing.exchange, filing.submission))
            for rules, finding in missing_rules(filing)
        ]
        dismissed = dismissed_ids(self.db, [finding for _, finding in missing]) if missing else set()
        return tuple(
            rule
            for rules, finding in missing
            if finding.id not in dismissed
            for rule in rules
            if rule_key(rule) not in printed
        )

    def _mended_rules(self, filing: Filing, corrections: Sequence[Correction]) -> Filing:
        amendments = list(filing.amendments)
        for correction in (c for c in corrections if c.kind == "text" and c.rule):
            for index, amendment in enumerate(amendments):
                passage = correction.passage or ""
                same_rule = rule_key(amendment.rule) == rule_key(correction.rule or "")
                if same_rule and occurrences(with_title(amendment), passage) == 1:
                    amendments[index] = mend_amendment(amendment, passage, correction.value)
                    self.applied.add(correction.id)
        return replace(filing, amendments=tuple(amendments))

    def _with_doubts(self, filing: Filing, corrections: Sequence[Correction]) -> Filing:
        """Each doubt about the reading, as a caveat on the rules that it touches."""
        findings = [finding for finding in filing.findings if not finding.provisional]
        findings += [_astray(c) for c in corrections if c.kind in OF_PASSAGES and c.id not in self.applied]
        findings += unapplied_withdrawal(filing.letter)
        named = [identified(finding, filing.exchange, filing.submission) for finding in findings]
        dismissed = dismissed_ids(self.db, named) if findings else set()
        live = [finding for finding, own in zip(findings, named, strict=True) if own.id not in dismissed]
        amendments = []
        for amendment in filing.amendments:
            own = [finding for finding in live if finding.file in (None, amendment.file)]
            caveats = reading_caveats(
                own, f"filing {filing.submission}", amendment.rule, with_title(amendment)
            )
            amendments.append(replace(amendment, caveats=amendment.caveats + caveats))
        return replace(filing, amendments=tuple(amendments), findings=tuple(findings))

    def _notices(self, filing: Filing, owner: str, known_on: date) -> list[tuple[str, Notice]]:
        rows = self.db.execute(
            "SELECT exchange, submission, data FROM notices WHERE number = ? AND owner != ? "
            "AND coalesce(filed, '') <= ? ORDER BY filed, submission",
            (submission_key(filing.submission), owner, known_on.isoformat()),
        )
        codes = {exchange.code for exchange in filing.letter.exchanges}
        return [(submission, codec.load(Notice, data)) for code, submission, data in rows if code in codes]

    def _citations(self, filing: Filing, known_on: date) -> list[Citation]:
        rows = self.db.execute(
            "SELECT c.exchange, rule, day, as_of FROM citations c JOIN rulebooks USING (owner) "
            "WHERE number = ? AND as_of <= ? ORDER BY as_of, owner, rule, day DESC",
            (submission_key(filing.submission), known_on.isoformat()),
        )
        codes = {exchange.code for exchange in filing.letter.exchanges}
        return [
            Citation(rule, date.fromisoformat(day), f"rulebook of {as_of}")
            for code, rule, day, as_of in rows
            if code in codes
        ]


def divide(document: Document, assignments: Sequence[tuple[str, str | None]] = ()) -> "DividedFiling":
    # The letter reader takes a tenth of a second to load, and a rulebook does not need it.
    from ruletrail.ingest.parse.filing import DividedFiling

    return DividedFiling(document, assignments)


def _told_apart(book: Rulebook, source: Source) -> Rulebook:
    """Each chapter's "Appendix A" is a text of its own, and is named as it would be in a whole book."""

    def named(rule: PrintedRule) -> PrintedRule:
        if rule_key(rule.rule) not in source.given.shared_names:
            return rule
        chapter = rule.chapter or (book.chapters[0].number if book.chapters else "")
        return replace(rule, rule=f"{rule.rule} ({f'Chapter {chapter}' if chapter else source.name})")

    return replace(book, rules=tuple(map(named, book.rules)))


def _astray(correction: Correction) -> Finding:
    message = (
        f"Correction {correction.id} is not applied: the file, as it is read now, does not hold "
        f"“{correction.passage}” exactly once. Check the passage, and undo or redo the correction."
    )
    return Finding(FindingKind.UNREADABLE, Severity.WARNING, message, rule=correction.rule)
