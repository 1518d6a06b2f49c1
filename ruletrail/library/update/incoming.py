"""Files on their way into the library."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING

from ruletrail.ingest.reader import load
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import Given, Source
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError
from ruletrail.model.filing import Filing

if TYPE_CHECKING:
    from ruletrail.ingest.parse.filing import DividedFiling

_ENDINGS = {".pdf", ".docx", ".doc", ".rtf", ".txt", ".md", ".markdown", ".html", ".htm", ""}


@dataclass
class Arrival:
    path: str
    source: Source
    data: bytes
    document: Document | None = None
    divided: "DividedFiling | None" = None
    notes: list[str] = field(default_factory=list)

    @property
    def filing(self) -> Filing | None:
        return self.divided.as_printed.filing if self.divided else None

    @property
    def has_letter(self) -> bool:
        return bool(self.filing and self.filing.letter.text)


def files_in(paths: Iterable[str | os.PathLike[str]], library: Path) -> Iterator[Path | InputError]:
    """The files given, and the documents in the folders given, however deep."""
    for path in map(Path, paths):
        if not path.is_dir():
            yield path
            continue
        found = [
            file
            for file in sorted(path.rglob("*"))
            if file.suffix.lower() in _ENDINGS and file.is_file() and file.resolve() != library.resolve()
            if not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            if file.stem.upper() not in ("README", "LICENSE")
        ]
        yield from found
        if not found:
            yield InputError(f"{path} holds no PDF, Word or text file.")


def arrive(path: Path, kind: str, given: Given, known_as: str | None = None) -> Arrival:
    data = load(path)
    name = known_as or path.name.encode(errors="replace").decode()
    return Arrival(known_as or str(path), Source(sha256(data).hexdigest(), name, kind, given), data)


class Batch:
    """The filings met in one call, among which an exhibit without a letter may find its own."""

    def __init__(self) -> None:
        self.owners: dict[Path, str] = {}

    def note(self, db: Connection, path: str, file: str) -> None:
        row = db.execute("SELECT owner FROM claims WHERE sha256 = ?", (file,)).fetchone()
        if row and ":" in row[0]:
            self.owners[Path(path).absolute()] = row[0]


class IsRulebookError(InputError):
    """What was given as a filing is a published rulebook."""


class NoFilingError(InputError):
    """What was given as a filing was read, and has neither a letter under Part 40 nor rule text."""
