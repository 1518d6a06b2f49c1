"""Characters in the Symbol and Wingdings fonts, which Word and its HTML store by their place in the font."""

import re

UNKNOWN = "\ufffd"

_SYMBOL = {
    **{ord(sign): sign for sign in " !#%&()+,./0123456789:;<=>?[]_{|}"},
    **dict(enumerate("ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", 0x41)),
    **dict(enumerate("αβχδεφγηιϕκλμνοπθρστυϖωξψζ", 0x61)),
    **dict(enumerate("′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…", 0xA2)),
    **dict(enumerate("®©™∏√⋅", 0xD2)),
    **dict(enumerate("®©™∑", 0xE2)),
    0x2A: "*",
    0x2D: "−",
    0x7E: "∼",
    0xA0: "€",
    0xBE: "—",
    0xCE: "∈",
    0xDE: "⇒",
    0xF2: "∫",
    **dict(zip(b"\x22\x24\x40\x5c\x5e\xc6\xc7\xc8\xcf\xd8\xdb\xe1\xf1", "∀∃≅∴⊥∅∩∪∉¬⇔⟨⟩", strict=True)),
    **dict(zip(b"\xe9\xeb\xf9\xfb", "⌈⌊⌉⌋", strict=True)),
}
_WINGDINGS = {
    **dict.fromkeys(b"\x6c\x6e\x75\x76\x77\x9e\x9f\xa7\xd8", "•"),
    **dict.fromkeys(b"\x6f\x70\x71\x72\xa8", "☐"),
    0x20: " ",
    0x78: "☒",
    0xDF: "←",
    0xE0: "→",
    0xE8: "→",
    0xFB: "✗",
    0xFC: "✓",
    0xFD: "☒",
    0xFE: "☑",
}
_FONTS = {"symbol": _SYMBOL, "wingdings": _WINGDINGS}
_PICTURE_FONTS = ("wingdings", "webdings", "zapf dingbats", "zapfdingbats", "mt extra", "marlett")


def in_font(text: str, font: str) -> str:
    """The text as that font shows it. Word may move its codes up to the private block at F000."""
    font = font.lower()
    if font not in _FONTS and not font.startswith(_PICTURE_FONTS):
        return text
    table = _FONTS.get(font, {0x20: " "})
    return "".join(table.get(ord(c) & 255, UNKNOWN) if ord(c) >> 8 in (0, 0xF0) else c for c in text)


def has_unknown(text: str) -> bool:
    """Whether a character is unknown, or is in the private block and so means what its font makes of it."""
    return not text.isascii() and re.search(r"[\ufffd\ue000-\uf8ff]", text) is not None
