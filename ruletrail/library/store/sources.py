"""The truth in a library: the files, their readings, and people's corrections."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import date, datetime

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.answers import Correction
from ruletrail.model.checks.dismissals import reworded
from ruletrail.model.document import Document
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.filing import Exchange
from ruletrail.model.findings import Finding

FILING, RULEBOOK = "filing", "rulebook"
DOCKET, ATTACHMENT = "docket", "attachment"  # a page of the CFTC's docket; a document of it without rule text


@dataclass(frozen=True, slots=True)
class Given:
    """What a person, or the other files ingested with it, supplied that a file lacks."""

    exchange: str | None = None  # codes, between commas
    submission: str | None = None
    day: date | None = (
        None  # a filing's effective date, a rulebook's date, or the day on which a page was seen
    )
    convention: str | None = None
    addresses: tuple[str, ...] = ()  # where on the CFTC's site it was fetched
    fetched: datetime | None = None  # when a page was
    filer: Exchange | None = None  # as the book's other files name it, whatever its code comes to be
    shared_names: tuple[str, ...] = ()  # of unnumbered texts, that an earlier chapter's file has too

    def over(self, earlier: "Given") -> "Given":
        """What is given now, and for the rest what was given before."""
        return Given(*(getattr(self, f.name) or getattr(earlier, f.name) for f in fields(self)))


@dataclass(frozen=True, slots=True)
class Source:
    sha256: str
    name: str
    kind: str
    given: Given

    @property
    def is_read(self) -> bool:
        """Whether it has a reading. The docket's pages are parsed from their bytes."""
        return self.kind in (FILING, RULEBOOK)


def checked_codes(codes: str) -> str:
    if not re.fullmatch(r"[\w&.-]+(?:\s*,\s*[\w&.-]+)*", codes.strip()):
        raise UsageError(
            f"“{codes}” is not an exchange code. Give one such as CFE, or several separated by commas."
        )
    return codes.upper().replace(" ", "")


def find_source(db: Connection, sha256: str) -> Source | None:
    row = db.execute("SELECT name, kind, given FROM sources WHERE sha256 = ?", (sha256,)).fetchone()
    return Source(sha256, row[0], row[1], codec.load(Given, row[2])) if row else None


def all_sources(db: Connection) -> list[Source]:
    rows = db.execute("SELECT sha256, name, kind, given FROM sources ORDER BY sha256")
    return [Source(sha256, name, kind, codec.load(Given, given)) for sha256, name, kind, given in rows]


def store_source(db: Connection, source: Source, data: bytes, document: Document) -> None:
    db.execute(
        "INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?)",
        (source.sha256, source.name, source.kind, codec.dump(source.given)),
    )
    db.execute(
        "INSERT OR REPLACE INTO contents VALUES (?, ?, ?)", (source.sha256, codec.pack(document), data)
    )


def reading_of(db: Connection, sha256: str) -> Document:
    return codec.unpack(Document, _content(db, "reading", sha256))


def bytes_of(db: Connection, sha256: str) -> bytes:
    return _content(db, "bytes", sha256)


def _content(db: Connection, column: str, sha256: str) -> bytes:
    row = db.execute(f"SELECT {column} FROM contents WHERE sha256 = ?", (sha256,)).fetchone()
    if not row:
        raise NotFoundError(f"The library holds no file {sha256}.")
    return bytes(row[0])


def active_corrections(db: Connection, files: Iterable[str]) -> list[Correction]:
    """Those that stand on any of these files, oldest first."""
    found = {
        row
        for sha256 in files
        for row in db.execute("SELECT id, data FROM corrections WHERE active AND instr(files, ?)", (sha256,))
    }
    return [codec.load(Correction, data) for _, data in sorted(found)]


def dismissed_ids(db: Connection, findings: Sequence[Finding] = ()) -> set[str]:
    """With those of any of these findings that were dismissed under an earlier wording."""
    rows = db.execute("SELECT data FROM corrections WHERE active AND kind = 'dismiss'")
    dismissals = [codec.load(Correction, data) for (data,) in rows]
    return {dismissal.value for dismissal in dismissals} | set(reworded(dismissals, findings))


def correction_log(db: Connection) -> list[Correction]:
    return [
        codec.load(Correction, data) for (data,) in db.execute("SELECT data FROM corrections ORDER BY id")
    ]
