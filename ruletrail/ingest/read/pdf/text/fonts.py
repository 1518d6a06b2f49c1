"""What a font's name says of its style, and what its symbols stand for."""

import re
from ctypes import byref, c_size_t, create_string_buffer
from functools import lru_cache
from typing import NamedTuple

from ruletrail.ingest.read.pdf import native
from ruletrail.model.text.blocks import Style

_BOLD = re.compile(r"bold|black|heavy|demi|[-,]bd|-medi(?!um)|cmbx", re.IGNORECASE)
_ITALIC = re.compile(r"ital|oblique|[-,](?:bold|bd|semibold)?it(?![a-z])|cmti", re.IGNORECASE)
# Print drivers call their fonts "CIDFont+F1" or "TT1A2t00".
_NAMELESS = re.compile(rb"(?:\w+\+)?(?:F\d+|TT\w+00|Font\d*)")
_ITALIC_FLAG, _BOLD_FLAG = 1 << 6, 1 << 18  # of a font descriptor

# Word writes Symbol and Wingdings characters as U+F000 plus their place in the font.
_SYMBOL = (
    dict(zip(range(0x20, 0x40), " !∀#∃%&∋()∗+,−./0123456789:;<=>?", strict=True))
    | dict(zip(range(0x41, 0x5E), "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]", strict=True))
    | dict(zip(range(0x61, 0x7B), "αβχδεφγηιϕκλμνοπθρστυϖωξψζ", strict=True))
    | dict(zip(b"\xa3\xa5\xae\xb0\xb1\xb3\xb4\xb7\xb8\xb9\xbb\xbe", "≤∞→°±≥×•÷≠≈—", strict=True))
    | dict(zip(b"\xd2\xd3\xd4\xd6\xe2\xe3\xe4\xe5", "®©™√®©™∑", strict=True))
)
_DINGBATS = dict(
    zip(b"\x20\x6c\x6e\x6f\x71\x76\xa7\xa8\xb7\xd8\xe0\xe8\xfc\xfd\xfe", " ●■□❑❖▪☐•➢→➔✓☒☑", strict=True)
)
_EVERY_FONT: dict[int, str] = {
    **dict(zip(range(0xFB00, 0xFB07), ("ff", "fi", "fl", "ffi", "ffl", "st", "st"), strict=True)),
    **dict.fromkeys((0x09, 0x0A, 0x0D, 0xA0, 0x202F, *range(0x2000, 0x200B)), " "),
    **dict.fromkeys((0x200B, 0x2060, 0xFEFF), ""),
    0xF0B7: "•",
}


class Font(NamedTuple):
    style: Style
    letters: dict[int, str]  # for str.translate


def read_font(font: int) -> Font:
    name = create_string_buffer(256)
    native.font_name(native.handle(font), name, native.handle(len(name)))
    flags = max(native.font_flags(native.handle(font)), 0)
    if _NAMELESS.fullmatch(name.value):
        flags |= _flags_within(font)
    return _font(name.value.decode("latin-1"), flags)


def _flags_within(font: int) -> int:
    """Bold and italic as an embedded TrueType font's own header has them."""
    size = c_size_t()
    native.font_data(native.handle(font), None, c_size_t(0), byref(size))
    data = create_string_buffer(size.value)
    native.font_data(native.handle(font), data, size, byref(size))
    entry = data.raw.find(b"head", 12, 512)  # in the directory of tables: tag, checksum, offset, length
    if entry < 0:
        return 0
    at = int.from_bytes(data.raw[entry + 8 : entry + 12]) + 44  # macStyle
    style = int.from_bytes(data.raw[at : at + 2])
    return _BOLD_FLAG * (style & 1) | _ITALIC_FLAG * (style >> 1 & 1)


@lru_cache(maxsize=512)
def _font(name: str, flags: int) -> Font:
    style = Style.PLAIN
    if flags & _BOLD_FLAG or _BOLD.search(name):
        style |= Style.BOLD
    if flags & _ITALIC_FLAG or _ITALIC.search(name):
        style |= Style.ITALIC
    symbols = _SYMBOL if "symbol" in name.lower() else _DINGBATS if "ding" in name.lower() else {}
    return Font(style, _EVERY_FONT | {0xF000 + code: letter for code, letter in symbols.items()})
