"""The search index of cover letters."""

from hashlib import sha256

from ruletrail.library.store.database import Connection
from ruletrail.model.filing import Filing
from ruletrail.model.text.typography import searchable


def index_letter(db: Connection, owner: str, filing: Filing) -> None:
    letter = filing.letter
    lines = (" ".join(paragraph.replace("\t", " | ").split()) for paragraph in letter.text.split("\n\n"))
    texts = (f"{filing.submission} {letter.subject}", "\n".join(lines))
    heading, text = (searchable(part).encode(errors="replace").decode() for part in texts)
    query = "INSERT INTO letters (rowid, heading, text, owner) VALUES (?, ?, ?, ?)"
    db.execute(query, (_row(owner), heading, text, owner))


def unindex_letter(db: Connection, owner: str) -> None:
    db.execute("DELETE FROM letters WHERE rowid = ?", (_row(owner),))


def _row(owner: str) -> int:
    """The index can be searched only by its words and its row numbers, so the key gives the number."""
    return int.from_bytes(sha256(owner.encode()).digest()[:7])
