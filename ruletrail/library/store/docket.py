"""The docket's records and files, as the library keeps them."""

import re
from collections import Counter
from collections.abc import Iterable
from urllib.parse import unquote

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import FILING
from ruletrail.model.docket.records import Entry, Link, Stage

FEWEST_DIGITS = (
    4  # in a file's name, for it to stand for the file; the CFTC's have a date and a serial number
)


def has_docket(db: Connection) -> bool:
    return bool(db.execute("SELECT 1 FROM docket UNION ALL SELECT 1 FROM docket_lists LIMIT 1").fetchone())


def all_entries(db: Connection) -> list[Entry]:
    return [
        codec.load(Entry, data) for (data,) in db.execute("SELECT data FROM docket ORDER BY register, number")
    ]


def entries_of(db: Connection, owner: str) -> list[Entry]:
    """The records that are one filing."""
    rows = db.execute("SELECT data FROM docket WHERE owner = ? ORDER BY register, number", (owner,))
    return [codec.load(Entry, data) for (data,) in rows]


def replaced_files(entries: list[Entry]) -> set[str]:
    """The files of a withdrawn record, where the filing was made again under the same number."""
    standing = {file for e in entries if e.record.stage is not Stage.WITHDRAWN for file in e.files}
    return {file for entry in entries for file in entry.files} - standing if standing else set()


def path_of(address: str) -> str:
    """A document's address without its host, which is another on a mirror."""
    return re.sub(r"^(?:\w+:)?//[^/]*|#.*", "", address)


def name_of(address: str) -> str:
    return unquote(path_of(address).partition("?")[0].rpartition("/")[2])


class HeldFiles:
    """Which stored file a record's document is: by where it was downloaded from, or else by its name."""

    def __init__(self, db: Connection, links: Iterable[Link]) -> None:
        self.downloaded: dict[str, str] = dict(
            db.execute(
                "SELECT value, sha256 FROM sources, json_each(given, '$.addresses') WHERE kind != 'docket'"
            )
        )
        rows = db.execute(
            "SELECT name, sha256 FROM sources WHERE kind = ? AND json_extract(given, '$.addresses') IS NULL",
            (FILING,),
        )
        named = [(re.sub(r" ?\(\d+\)(?=\.\w+$)", "", name).casefold(), file) for name, file in rows]
        files = Counter(name for name, _ in named)
        documents = Counter(name_of(path).casefold() for path in {path_of(link.address) for link in links})
        self._named = {
            name: file
            for name, file in named
            if files[name] == documents[name] == 1 and sum(map(str.isdigit, name)) >= FEWEST_DIGITS
        }

    def find(self, link: Link) -> str | None:
        return self.downloaded.get(path_of(link.address)) or self._named.get(name_of(link.address).casefold())
