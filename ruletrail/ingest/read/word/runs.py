"""The text of one Word paragraph: runs, tracked changes, fields, links, symbols and equations."""

import re
from dataclasses import dataclass, field

from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.symbol_fonts import UNKNOWN, has_unknown, in_font
from ruletrail.ingest.read.word.drawings import Drawing, read_drawing
from ruletrail.ingest.read.word.elements import contents, is_invisible, tracked, unknown
from ruletrail.ingest.read.word.equations import Equation
from ruletrail.ingest.read.word.fields import LONGEST_CODE, Field
from ruletrail.ingest.read.word.package import Element, W, local
from ruletrail.ingest.read.word.styles import Properties, Styles, is_on, look_of, points, properties
from ruletrail.model.text.blocks import Span, Style, text_of

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_DEFAULT_SIZE = 10.0  # points, where no style gives one
_SMALL_SHIFT = 1.5  # points off the line, from which smaller type is a power or a subscript
_CLEAR_SHIFT = 3.0  # points, from which a few characters of any size are; converters nudge text by less
_SHORT_SCRIPT = 3  # characters
_DEEPEST_FIELDS = 8  # nested; looking through more would let a damaged file take quadratic time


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
class Text:
    """What one paragraph holds. Its spans still have their tabs."""

    style: str
    spans: list[Span] = field(default_factory=list)
    size: float = 0.0
    line: tuple[float, float] | None = None  # position and size of the last run on the line, in points
    notes: list[tuple[Element, Look, int]] = field(default_factory=list)  # with each one's index in `spans`
    drawings: list[tuple[Drawing, Look]] = field(default_factory=list)
    placeholders: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


class Runs:
    """Reads paragraphs in order, since a field may run through several."""

    def __init__(self, styles: Styles, pages: Pages) -> None:
        self._styles, self._pages = styles, pages
        self._fields: list[Field] = []

    @property
    def in_field_code(self) -> bool:
        return not all(field.in_result for field in self._fields[-_DEEPEST_FIELDS:])

    def read(self, paragraph: Element, style: str, look: Look) -> Text:
        text = Text(style)
        if local(paragraph) == "p":
            self._walk(paragraph, look, text)
        else:
            self._equation(paragraph, look, text)
        return text

    def _walk(self, parent: Element, look: Look, text: Text) -> None:
        for child in contents(parent):
            name = local(child)
            if name == "r":
                self._run(child, look, text)
            elif name in ("oMath", "oMathPara"):
                self._equation(child, look, text)
            elif name == "fldSimple":
                self._simple_field(child, look, text)
            elif not is_invisible(child):
                text.unread += unknown(child)
                leaves = name == "hyperlink" and any(str(key).endswith("}id") for key in child.attrib)
                start = len(text.spans)
                self._walk(child, tracked(look, name).styled(Style.LINK if leaves else Style.PLAIN), text)
                if shows_placeholder(child) and (prompt := text_of(text.spans[start:]).strip()):
                    text.placeholders.append(prompt)

    def _run(self, element: Element, look: Look, text: Text) -> None:
        run = self._styles.run(text.style, properties(element.find(W + "rPr")))
        look = look_of(run, look)
        if not look.style & (Style.SUPERSCRIPT | Style.SUBSCRIPT):
            look = look.styled(self._shifted(element, run, text))
        self._run_contents(element, run, look, text)

    def _shifted(self, element: Element, run: Properties, text: Text) -> Style:
        """Whether a run is raised or lowered by its position, against the text before it."""
        position, size = points(run.get("position"), 2), points(run.get("sz"), 2) or _DEFAULT_SIZE
        words = (element.findtext(W + "t") or element.findtext(W + "delText") or "").strip()
        if position and words:
            usual = points(self._styles.run(text.style, {}).get("sz"), 2) or _DEFAULT_SIZE
            line, line_size = text.line or (0.0, usual)
            shift = min(abs(position), abs(position - line))
            is_short = len(words) <= _SHORT_SCRIPT
            is_small = size < line_size and (is_short or text.line is not None)
            if (is_small and shift >= _SMALL_SHIFT) or (is_short and text.line and shift >= _CLEAR_SHIFT):
                return Style.SUPERSCRIPT if position > 0 else Style.SUBSCRIPT
        if words:
            text.line = position, size
        return Style.PLAIN

    def _run_contents(self, parent: Element, run: Properties, look: Look, text: Text) -> None:
        for child in contents(parent):
            name = local(child)
            if name == "lastRenderedPageBreak":
                self._pages.turn()
            elif name == "fldChar":
                self._field_sign(child, run, look, text)
            elif name in ("instrText", "delInstrText"):
                for open_field in self._fields[-1:]:
                    open_field.code = (open_field.code + (child.text or ""))[:LONGEST_CODE]
            elif is_on(run, "vanish") or self.in_field_code:
                continue
            elif name in ("t", "delText"):
                words = in_font((child.text or "").replace("\n", " "), run.get("rFonts.ascii", ""))
                self._write(words.upper() if is_on(run, "caps") else words, look, text)
                if words.strip() and Style.SUPERSCRIPT not in look.style:
                    text.size = text.size or points(run.get("sz"), 2)
            elif name in ("sym", "symEx"):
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
                drawing = read_drawing(child)
                text.drawings.append((drawing, Look(look.mark)))
                self._write("".join(f" {words} " for words in drawing.watermarks), Look(look.mark), text)
            elif name == "r":  # under a phonetic guide
                self._run(child, look, text)
            elif not is_invisible(child):
                text.unread += unknown(child)
                self._run_contents(child, run, tracked(look, name), text)

    def _write(self, words: str, look: Look, text: Text) -> None:
        if not (words := words.replace("\u00ad", "")):
            return
        for open_field in self._fields[-_DEEPEST_FIELDS:]:
            open_field.has_text = True
            look = look.styled(Style.LINK) if open_field.is_link else look
        if has_unknown(words):
            text.unread.append("a symbol")
        text.spans.append(look.span(words, self._pages.current() if words.strip() else self._pages.number))

    def _equation(self, element: Element, look: Look, text: Text) -> None:
        def read_run(run: Element, inner: Look) -> tuple[Span, ...]:
            own = Text(text.style, drawings=text.drawings, unread=text.unread)
            self._run(run, inner, own)
            text.unread += ["a footnote inside an equation"] * len(own.notes)
            return tuple(span for span in own.spans if span.text)

        text.spans += Equation(read_run, text.unread).spans(element, look, text_of(text.spans[-2:]))

    def _simple_field(self, element: Element, look: Look, text: Text) -> None:
        own = Field(element.get(W + "instr", "")[:LONGEST_CODE], in_result=True)
        self._fields.append(own)
        self._walk(element, look, text)
        own.in_result = element.find(f".//{W}r") is not None
        if self._fields[-1:] == [own]:
            self._end_field({}, look, text)

    def _field_sign(self, sign: Element, run: Properties, look: Look, text: Text) -> None:
        kind = sign.get(W + "fldCharType")
        if kind == "begin":
            self._fields.append(Field(form=sign.find(W + "ffData")))
        elif kind == "separate" and self._fields:
            self._fields[-1].in_result = True
        elif kind == "end" and self._fields:
            self._end_field(run, look, text)

    def _end_field(self, run: Properties, look: Look, text: Text) -> None:
        ended = self._fields.pop()
        if self.in_field_code or is_on(run, "vanish"):
            return
        words = ended.unstored_text(run.get("rFonts.ascii", ""), text_of(text.spans[-2:]))
        if words is None:
            text.unread.append(f"a field ({ended.kind[:20]}) whose value the file does not store")
        self._write(words or "", look, text)


def shows_placeholder(element: Element) -> bool:
    """Whether it is a content control that still shows its prompt."""
    return element.tag == W + "sdt" and is_on(properties(element.find(W + "sdtPr")), "showingPlcHdr")


def _symbol(element: Element) -> str:
    """The character that a w:sym, or its extended form, stands for."""
    found = {str(key).rpartition("}")[2]: str(text) for key, text in element.items()}
    if not re.fullmatch(r"0{0,3}1?[0-9A-Fa-f]{2,4}", found.get("char", "")):
        return UNKNOWN
    sign = in_font(chr(int(found["char"], 16)), found.get("font", ""))
    return sign if sign.isprintable() else UNKNOWN
