"""What a field shows when the file stores no result for it: form fields, symbols and fractions."""

import re
from dataclasses import dataclass

from ruletrail.ingest.read.symbol_fonts import UNKNOWN, in_font
from ruletrail.ingest.read.word.package import Element, W, integer, value
from ruletrail.ingest.read.word.styles import is_on, properties

LONGEST_CODE = 300  # characters; the rest is an address or an add-in's data

# Index and contents entries, variables and the like.
_INVISIBLE = {"", "XE", "TC", "TA", "RD", "SET", "ASK", "PRIVATE", "ADVANCE", "ADDIN", "PRINT", "FORMTEXT"}
# Word draws these afresh, so an empty result does not mean that they show nothing.
_DRAWN = re.compile(r"LISTNUM|AUTONUM\w*|EQ|SYMBOL|FORM\w+|\w+BUTTON|\w*BARCODE")
_SYMBOL = re.compile(r"\s*SYMBOL\s+(?:0x([0-9a-f]{1,4})|(\d{1,5}))\b", re.IGNORECASE)
_FONT = re.compile(r'\\f\s*(?:"([^"]*)"|(\S+))')
_FRACTION = re.compile(r"\s*EQ\s+\\f\s*\(\s*(\d+)\s*[,;]\s*(\d+)\s*\)\s*", re.IGNORECASE)


@dataclass(slots=True)
class Field:
    code: str = ""
    form: Element | None = None  # w:ffData
    in_result: bool = False
    has_text: bool = False

    @property
    def kind(self) -> str:
        return "".join(self.code.upper().split()[:1])

    @property
    def is_link(self) -> bool:
        """Whether it leads out of the document. With \\l it leads to a place in it, and draws no line."""
        return self.kind == "HYPERLINK" and self.code.upper().split()[1:2] != ["\\L"]

    def unstored_text(self, font: str, before: str) -> str | None:
        """What it shows beyond any stored result, after the text `before`; None if that is not known."""
        is_hidden = self.kind in _INVISIBLE or (self.kind == "SEQ" and "\\h" in self.code)
        if self.has_text or is_hidden or (self.in_result and not _DRAWN.fullmatch(self.kind)):
            return ""
        if self.form is not None:
            return _chosen(self.form)
        if symbol := _SYMBOL.match(self.code):
            named = _FONT.search(self.code)
            number = int(symbol[1], 16) if symbol[1] else int(symbol[2])
            return _character(number, (named[1] or named[2] or "") if named else font)
        if fraction := _FRACTION.fullmatch(self.code):
            return " " * before[-1:].isdigit() + f"{fraction[1]}/{fraction[2]}"
        if self.kind in ("MACROBUTTON", "GOTOBUTTON"):
            return " ".join(self.code.split()[2:])
        return None


def _chosen(form: Element) -> str | None:
    if (box := form.find(W + "checkBox")) is not None:
        state = properties(box)
        return "☒" if is_on(state, "checked" if "checked" in state else "default") else "☐"
    if (menu := form.find(W + "ddList")) is not None:
        entries = [entry.get(W + "val", "") for entry in menu.iterfind(W + "listEntry")]
        chosen = integer(value(menu, "result") or value(menu, "default"))
        return entries[chosen] if 0 <= chosen < len(entries) else None
    return None


def _character(number: int, font: str) -> str:
    sign = in_font(chr(number), font)
    if sign == chr(number) and number < 256:
        sign = bytes([number]).decode("cp1252", "replace")
    return sign if sign.isprintable() else UNKNOWN
