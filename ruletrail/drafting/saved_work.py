"""What drafting keeps between runs: the app's drafts, and each exchange's style and letter details.

It is a folder beside the library and no part of it, so that an unfiled draft is in no answer or export,
and does not travel with a copy of the library.
"""

import base64
import json
import re
import secrets
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from hashlib import sha256
from pathlib import Path
from typing import Any

from ruletrail.drafting.draft.headings import set_off_heading
from ruletrail.drafting.draft.read import Draft
from ruletrail.drafting.draft.rich_text import from_rich_text, to_rich_text
from ruletrail.drafting.draft.starting_note import note_from_code
from ruletrail.library.library import Library
from ruletrail.library.store.output_files import write_whole
from ruletrail.model.errors import InputError, LibraryError, NotFoundError
from ruletrail.model.rules import cite
from ruletrail.model.text.phrasing import first_few

NamedFile = tuple[str, bytes]

_KEY = re.compile(r"[0-9a-f]{24}")
_NAMED = 3  # rules, in a draft's title
_LOCK = threading.RLock()  # the app serves one library from one process


@dataclass(frozen=True, slots=True, eq=False)
class SavedDraft:
    key: str
    draft: Draft
    as_of: date | None = None  # with `exchange`, for a file that does not say what it started from
    exchange: str | None = None
    statements: Mapping[str, str] = field(default_factory=dict)  # the letter's form, as it was typed
    own_letter: NamedFile | None = None
    saved: datetime | None = None

    @property
    def title(self) -> str:
        """Its first few rules."""
        names = [cite(heading.rule) for block in self.draft.blocks if (heading := set_off_heading(block))]
        return first_few(names, _NAMED) or self.draft.name

    @property
    def version(self) -> str:
        """Changes with the text, so that an editor can tell whether another has saved meanwhile."""
        return sha256(json.dumps(to_rich_text(self.draft.blocks)).encode()).hexdigest()[:16]


def new_key() -> str:
    return secrets.token_hex(12)


class SavedWork:
    def __init__(self, library: Library) -> None:
        self.folder = library.path.with_name(f"{library.path.name}.drafting")

    @contextmanager
    def alone(self) -> Iterator[None]:
        """For reading a draft and saving it again, with no other save in between."""
        with _LOCK:
            yield

    def draft_keys(self) -> list[str]:
        names = (path.stem.removeprefix("draft-") for path in self.folder.glob("draft-*.json"))
        return [name for name in names if _KEY.fullmatch(name)]

    def has(self, key: str) -> bool:
        return self._draft_path(key).is_file()

    def load(self, key: str) -> SavedDraft:
        if not self.has(key):
            raise NotFoundError("There is no such draft. It may have been deleted.")
        path = self._draft_path(key)
        try:
            kept = self._read(path)
            note = note_from_code(kept["note"], path.name)
            return SavedDraft(
                key,
                Draft(str(kept["name"]), from_rich_text(kept["text"]), note, tuple(kept["doubts"])),
                date.fromisoformat(kept["as_of"]) if kept["as_of"] else None,
                kept["exchange"],
                dict(kept["statements"]),
                _unpacked(kept["own_letter"]),
                datetime.fromisoformat(kept["saved"]),
            )
        except (KeyError, TypeError, ValueError, InputError):
            raise _damaged(path) from None

    def save(self, saved: SavedDraft) -> SavedDraft:
        draft, now = saved.draft, datetime.now().astimezone()
        kept = {
            "name": draft.name,
            "saved": now.isoformat(),
            "note": draft.note.code() if draft.note else "",
            "as_of": saved.as_of and saved.as_of.isoformat(),
            "exchange": saved.exchange,
            "doubts": draft.doubts,
            "statements": dict(saved.statements),
            "own_letter": _packed(saved.own_letter),
            "text": to_rich_text(draft.blocks),
        }
        self._write(self._draft_path(saved.key), kept)
        return replace(saved, draft=replace(draft, blocks=from_rich_text(kept["text"])), saved=now)

    def delete(self, key: str) -> None:
        try:
            self._draft_path(key).unlink(missing_ok=True)
        except OSError as error:
            raise LibraryError(f"The draft cannot be deleted: {error.strerror}.") from None

    def style(self, exchange: str) -> str | NamedFile | None:
        """The name of a built-in style, or a copy of the exchange's own file."""
        style = self._habits(exchange).get("style")
        try:
            return style if isinstance(style, str) else _unpacked(style)
        except (TypeError, ValueError):
            raise _damaged(self._habits_path(exchange)) from None

    def remember_style(self, exchange: str, style: str | NamedFile) -> None:
        self._remember(exchange, style=style if isinstance(style, str) else _packed(style))

    def letter_details(self, exchange: str) -> dict[str, str]:
        """What stays the same from one letter to the next, such as the address and who signs."""
        details = self._habits(exchange).get("letter")
        return {key: str(value) for key, value in details.items()} if isinstance(details, dict) else {}

    def remember_letter_details(self, exchange: str, details: Mapping[str, str]) -> None:
        self._remember(exchange, letter=dict(details))

    def _remember(self, exchange: str, **habits: object) -> None:
        with self.alone():
            if (before := self._habits(exchange)) != (after := before | habits):
                self._write(self._habits_path(exchange), after)

    def _habits(self, exchange: str) -> dict[str, Any]:
        path = self._habits_path(exchange)
        return self._read(path) if path.is_file() else {}

    def _habits_path(self, exchange: str) -> Path:
        return self.folder / f"exchange-{re.sub(r'[^A-Z0-9]', '_', exchange.upper())[:40]}.json"

    def _draft_path(self, key: str) -> Path:
        if not _KEY.fullmatch(key):
            raise NotFoundError("There is no such draft.")
        return self.folder / f"draft-{key}.json"

    def _read(self, path: Path) -> dict[str, Any]:
        try:
            return dict(json.loads(path.read_bytes()))
        except OSError as error:
            raise LibraryError(f"{path} cannot be read: {error.strerror}.") from None
        except (TypeError, ValueError, RecursionError):
            raise _damaged(path) from None

    def _write(self, path: Path, kept: Mapping[str, object]) -> None:
        try:
            self.folder.mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise LibraryError(f"The folder {self.folder} cannot be made: {error.strerror}.") from None
        write_whole(path, json.dumps(kept).encode())


def _damaged(path: Path) -> LibraryError:
    return LibraryError(f"{path} is damaged. Restore it from a backup, or delete it.")


def _packed(file: NamedFile | None) -> list[str] | None:
    return [file[0], base64.b64encode(file[1]).decode()] if file else None


def _unpacked(kept: Any) -> NamedFile | None:
    if not kept:
        return None
    name, data = kept
    return str(name), base64.b64decode(data)
