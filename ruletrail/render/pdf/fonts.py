"""Finds fonts for a text's characters, so that none drops out of a PDF unnoticed."""

import unicodedata
from functools import cache

import typst

# PDF/A forbids a missing glyph, so compiling to it is a test of the fonts.
_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.letters"
_ALWAYS_THERE = frozenset(map(chr, range(0x100))) | frozenset("‘’“”–—…•™€→")


def fonts_for(text: str) -> tuple[typst.Fonts, list[str]]:
    """The fonts to use, and the characters that none of them has.

    Typst's own fonts come first, since they give the same bytes on every computer.
    """
    unusual = sorted(set(text) - _ALWAYS_THERE)
    # A private-use character means something only in the font that the filer used.
    private = [letter for letter in unusual if unicodedata.category(letter) == "Co"]
    missing = _missing([letter for letter in unusual if letter not in private], system=False)
    still_missing = _missing(missing, system=True)
    return _fonts(system=still_missing != missing), private + still_missing


@cache
def _fonts(system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=system)


def _missing(letters: list[str], system: bool) -> list[str]:
    if not letters:
        return []
    inputs = {"letters": " ".join(letters)}
    try:
        typst.compile(
            _PROBE, format="pdf", font_paths=_fonts(system), sys_inputs=inputs, pdf_standards="a-2b"
        )
    except typst.TypstError:
        half = len(letters) // 2
        return _missing(letters[:half], system) + _missing(letters[half:], system) if half else letters
    return []
