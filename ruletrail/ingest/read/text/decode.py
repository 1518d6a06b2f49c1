"""Bytes to text, whatever the encoding and the line endings."""

import codecs
import re

from ruletrail.model.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(
    rb"""<(?:meta|\?xml)[^>]{0,200}?(?:charset|encoding)=["']?([\w-]{1,30})""", re.IGNORECASE
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ufeff\ufffe\uffff\ufdd0-\ufdef]")
_LINE_END = re.compile(r"\r\r?\n|[\r\x0b\x85\u2028]")
_ESCAPED_BYTE = re.compile(r"[\udc80-\udcff]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]{0,30}m")
# No character, another alphabet read as Windows-1252, and UTF-8 that was saved again as Windows-1252.
_GARBLED = re.compile(r"\ufffd|[À-ÿ]{4}|¡[®-±]|â€|[ÂÃ][¡-¿]")
# Chinese, Japanese or Korean read as Windows-1252: English never has three such signs together.
_DOUBLE_BYTES = re.compile(r"(?:[^\x00-\x7f“”‘’–—…•§·®™][“”‘’–—…•§·®™]?){3,}|ƒ.ƒ")
_SAMPLE = 4096  # bytes, from the start


def decode(data: bytes, name: str) -> str:
    """The text, with "\\n" at each line's end and no control characters but tabs and page breaks."""
    text = _TERMINAL_COLOUR.sub("", _LINE_END.sub("\n", _characters(data, name))).replace("\u00a0", " ")
    text, controls = _CONTROL.subn("", text.replace("\u2029", "\n\n"))
    if controls > 2 + len(text) // 100:
        raise InputError(f"{name} is not a text file: it holds binary data.")
    return text


def garbled(text: str, data: bytes = b"") -> list[str]:
    """The passages that seem to be in another encoding than the one in which `data` was read."""
    places = [found.span() for found in _GARBLED.finditer(text)]
    if not places and not _wide_encoding(data) and not _DECLARED.search(data[:_SAMPLE]):
        is_guessed = _ESCAPED_BYTE.search(data.decode("utf-8", "surrogateescape"))
        places = [found.span() for found in _DOUBLE_BYTES.finditer(text)] if is_guessed else []
    return [text[max(start - 20, 0) : end + 30] for start, end in places]


def _characters(data: bytes, name: str) -> str:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError as error:
            raise InputError(
                f"{name} is damaged: it stops being {wide.upper()} at byte {error.start}."
            ) from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    declared = _DECLARED.search(data[:_SAMPLE])
    if declared and not re.match(rb"utf|iso-8859-1$|latin-?1|(?:us-)?ascii", declared[1].lower()):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, ValueError):
            pass
    # Pasting can leave Windows-1252 bytes in a UTF-8 file, so each stray byte is read by itself.
    return _ESCAPED_BYTE.sub(
        lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"),
        data.decode("utf-8", "surrogateescape"),
    )


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a byte-order mark, every other byte of English in UTF-16 is zero.
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""
