"""The note in a draft of the text that it started from: in Word's properties, or in a comment."""

import base64
import json
import re
import zlib
from dataclasses import dataclass
from datetime import date
from hashlib import sha256
from textwrap import wrap

from ruletrail.ingest.read.text.decode import decode
from ruletrail.ingest.read.word.properties import custom_properties
from ruletrail.model.document import Medium
from ruletrail.model.errors import InputError
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.typography import plain

_PROPERTY = "ruletrail draft "
_LONGEST_PROPERTY = 250  # characters; Word cuts a custom property at 255
_MOST_BYTES = 4_000_000  # many times the memory of a whole rulebook
_COMMENT = "<!-- ruletrail draft. Leave this comment as it is: it names the text that the draft started from."
_CODE = re.compile(r"<!-- ruletrail draft\.[^\n]*\n([^>]*)-->")
# The code has no digits, so that replacing a number throughout the draft cannot touch it.
_DIGITS, _LETTERS = "234567=", "jkqvwxz"


@dataclass(frozen=True, slots=True)
class StartingNote:
    exchange: str
    as_of: date
    rules: tuple[tuple[str, str], ...]  # each rule's number and the fingerprint of its text

    def properties(self) -> tuple[tuple[str, str], ...]:
        pieces = wrap(self.code(), _LONGEST_PROPERTY)
        return tuple((f"{_PROPERTY}{number:04}", piece) for number, piece in enumerate(pieces, 1))

    def comment(self, remark: str = "") -> str:
        return "\n".join([f"{_COMMENT} {remark}".strip(), *wrap(self.code(), 100), "-->"])

    def code(self) -> str:
        packed = zlib.compress(json.dumps([self.exchange, self.as_of.isoformat(), self.rules]).encode())
        return base64.b32encode(packed).decode().translate(str.maketrans(_DIGITS, _LETTERS))


def fingerprint(version: RuleVersion) -> str:
    return sha256(plain(f"{version.rule} {version.title} {version.text}").encode()).hexdigest()[:12]


def note_in(data: bytes, name: str, medium: Medium) -> StartingNote | None:
    """None if the file has none. The ordinary reader has taken the file by now."""
    return note_from_code((_in_properties if medium is Medium.WORD else _in_comment)(data, name), name)


def note_from_code(code: str, name: str) -> StartingNote | None:
    if not (code := "".join(code.split())):
        return None
    try:
        packed = base64.b32decode(code.translate(str.maketrans(_LETTERS, _DIGITS)))
        unpacker = zlib.decompressobj()
        exchange, day, rules = json.loads(unpacker.decompress(packed, _MOST_BYTES))
        if unpacker.eof:
            return StartingNote(
                str(exchange), date.fromisoformat(day), tuple((str(r), str(f)) for r, f in rules)
            )
    except (ValueError, TypeError, RuntimeError, zlib.error):
        pass
    raise InputError(
        f"{name} has a damaged record of which text it started from. Make a new draft and paste the rules "
        "into it."
    )


def _in_comment(data: bytes, name: str) -> str:
    found = _CODE.search(decode(data, name))
    return found[1] if found else ""


def _in_properties(data: bytes, name: str) -> str:
    pieces = sorted(custom_properties(data, name).items())
    return "".join(piece for key, piece in pieces if key.startswith(_PROPERTY))
