"""The text of one Word paragraph: runs, tracked changes, fields, links, symbols and equations."""

import re
from dataclasses import dataclass, field

from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.word.package import Element, W, local
from ruletrail.ingest.read.word.styles import Properties, Styles, is_on, look_of, points, properties
from ruletrail.ingest.read.word.symbols import UNKNOWN, in_font
from ruletrail.model.text.blocks import Mark, Span, Style

_TRACKED = {"ins": Mark.INSERTED, "del": Mark.DELETED, "moveTo": Mark.INSERTED, "moveFrom": Mark.DELETED}
_TRACKED |= {"cellIns": Mark.INSERTED, "cellDel": Mark.DELETED}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_NO_TEXT = {"pPr", "rPr", "sdtPr", "sdtEndPr", "rt", "ctrlPr"}
# What an equation's parts are written between, on one line.
_MATHS = {"num": ("(", ")"), "den": ("/(", ")"), "d": ("(", ")"), "rad": ("√(", ")")}
_RAISED = {"sup": Style.SUPERSCRIPT, "sub": Style.SUBSCRIPT}
_UNSTORED_FIELD = re.compile(r"\s*(?:LISTNUM|AUTONUM|SYMBOL|EQ)", re.IGNORECASE)
_EMU_PER_INCH = 914_400
_LARGE_PICTURE = 6.0  # square inches: more than a logo or a signature, so it may show a table or text


def tracked(look: Look, name: str) -> Look:
    """The look inside an element, if that is a tracked change."""
    if name not in _TRACKED:
        return look
    return look.marked(_TRACKED[name]).styled(Style.MOVED if name.startswith("move") else Style.PLAIN)


def contents(parent: Element) -> list[Element]:
    """The children, but only one of alternatives, and none of a content control that is not filled in."""
    if local(parent) == "AlternateContent":
        return list(parent)[:1]
    if parent.tag == W + "sdt" and parent.find(f"{W}sdtPr/{W}showingPlcHdr") is not None:
        return [] if is_on(properties(parent.find(W + "sdtPr")), "showingPlcHdr") else list(parent)
    return list(parent)


class Pages:
    """The page as Word last laid it out, if the file records that."""

    def __init__(self, known: bool) -> None:
        self.number = 1 if known else None
        self._forced = False

    def turn(self) -> None:
        self.number, self._forced = self.number and self.number + 1, False

    def force(self) -> None:
        """A typed page break, which Word may or may not record again on the next page."""
        self._forced = True

    def current(self) -> int | None:
        if self._forced:
            self.turn()
        return self.number


@dataclass(slots=True)
class _Field:
    code: str = ""
    in_result: bool = False


@dataclass(slots=True)
class Text:
    """What one paragraph holds. Its spans still have their tabs."""

    style: str
    spans: list[Span] = field(default_factory=list)
    size: float = 0.0
    notes: list[tuple[Element, Look, int]] = field(default_factory=list)  # with each one's index in `spans`
    boxes: list[tuple[Element, Look]] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


class Runs:
    """Reads paragraphs in order, since a field may run through several."""

    def __init__(self, styles: Styles, pages: Pages) -> None:
        self._styles, self._pages = styles, pages
        self._fields: list[_Field] = []

    @property
    def in_field_code(self) -> bool:
        return not all(field.in_result for field in self._fields[-8:])

    def read(self, paragraph: Element, style: str, look: Look) -> Text:
        text = Text(style)
        self._walk(paragraph, look, text)
        return text

    def _walk(self, parent: Element, look: Look, text: Text) -> None:
        for child in contents(parent):
            name = local(child)
            if name == "r":
                direct = properties(child.find(W + "rPr"))
                run = self._styles.run(text.style, direct)
                self._run(child, run, look_of(run, look), text)
            elif name == "naryPr":
                sign = next((str(e.values()[0]) for e in child if local(e) == "chr" and e.values()), "∫")
                self._write(sign, look, text)
            elif name not in _NO_TEXT and len(child):
                code = child.get(W + "instr", "")
                leaves = any(str(key).endswith("}id") for key in child.attrib) and name == "hyperlink"
                inner = tracked(look, name).styled(_RAISED.get(name, Style.PLAIN))
                before, after = _MATHS.get(name, ("", ""))
                # A formula's own signs come and go with its letters.
                start = len(text.spans)
                self._walk(child, inner.styled(Style.LINK) if leaves or _is_link(code) else inner, text)
                if before and (marks := {span.mark for span in text.spans[start:]}):
                    signs = Look(marks.pop() if len(marks) == 1 else look.mark)
                    text.spans.insert(start, signs.span(before, self._pages.number))
                    self._write(after, signs, text)

    def _run(self, parent: Element, run: Properties, look: Look, text: Text) -> None:
        for child in contents(parent):
            name = local(child)
            if name == "lastRenderedPageBreak":
                self._pages.turn()
            elif name == "fldChar":
                self._field(child.get(W + "fldCharType"), text)
            elif name in ("instrText", "delInstrText") and self._fields:
                self._fields[-1].code = (self._fields[-1].code + (child.text or ""))[:40]
            elif is_on(run, "vanish") or self.in_field_code or name in _NO_TEXT:
                continue
            elif name in ("t", "delText"):
                words = in_font((child.text or "").replace("\n", " "), run.get("rFonts.ascii", ""))
                self._write(words.upper() if is_on(run, "caps") else words, look, text)
                if words.strip() and Style.SUPERSCRIPT not in look.style:
                    text.size = text.size or points(run.get("sz"), 2)
            elif name == "sym":
                self._write(_symbol(child), look, text)
            elif child.get(W + "type") == "page":
                self._write(" ", look, text)
                self._pages.force()
            elif name in _CHARACTERS:
                self._write(_CHARACTERS[name], look, text)
            elif name in ("footnoteReference", "endnoteReference"):
                text.notes.append((child, look, len(text.spans)))
                text.spans.append(look.styled(Style.SUPERSCRIPT).span("", self._pages.current()))
            elif name in ("drawing", "pict", "object"):
                self._drawing(child, Look(look.mark), text)
            else:
                self._run(child, run, tracked(look, name), text)

    def _write(self, words: str, look: Look, text: Text) -> None:
        if any(_is_link(field.code) for field in self._fields[-8:]):
            look = look.styled(Style.LINK)
        if UNKNOWN in words:
            text.unread.append("a symbol")
        if words := words.replace("\u00ad", ""):
            text.spans.append(
                look.span(words, self._pages.current() if words.strip() else self._pages.number)
            )

    def _field(self, kind: str | None, text: Text) -> None:
        if kind == "begin":
            self._fields.append(_Field())
        elif kind == "separate" and self._fields:
            self._fields[-1].in_result = True
        elif kind == "end" and self._fields:
            ended = self._fields.pop()
            if not ended.in_result and _UNSTORED_FIELD.match(ended.code):
                text.unread.append("a field whose value Word does not store")

    def _drawing(self, parent: Element, look: Look, text: Text) -> None:
        for child in contents(parent):
            name = local(child)
            if name == "txbxContent":
                text.boxes.append((child, look))
            elif name == "textpath" and child.get("string"):  # a watermark
                self._write(f" {child.get('string')} ", look, text)
            elif name == "OLEObject":
                text.unread.append("an embedded object")
            elif name == "extent" and _area(child) > _LARGE_PICTURE:
                text.unread += ["a picture"] * (parent.find(f".//{W}txbxContent") is None)
            else:
                self._drawing(child, look, text)


def _is_link(code: str) -> bool:
    """A field that leads out of the document. One with \\l leads to a place in it, and draws no line."""
    words = code.upper().split()
    return words[:1] == ["HYPERLINK"] and words[1:2] != ["\\L"]


def _symbol(element: Element) -> str:
    code = element.get(W + "char", "")
    if not re.fullmatch(r"[0-9A-Fa-f]{2,4}", code):
        return UNKNOWN
    sign = in_font(chr(int(code, 16)), element.get(W + "font", ""))
    return sign if sign.isprintable() else UNKNOWN


def _area(extent: Element) -> float:
    return points(extent.get("cx"), _EMU_PER_INCH) * points(extent.get("cy"), _EMU_PER_INCH)
