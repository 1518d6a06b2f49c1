"""A formula set in two dimensions, written on one line so that it means the same. For Word and MathML."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ruletrail.ingest.read.run_style import Look, label_look
from ruletrail.model.text.blocks import Mark, Span, Style, strip_spans, text_of
from ruletrail.model.text.superscripts import SCRIPT_CHARACTERS, has_script_form

Spans = tuple[Span, ...]

_ATOM = re.compile(rf"[$€£¥]?\d[\d,.]*%?|(?:[^\W\d{SCRIPT_CHARACTERS}][\u0300-\u036f\u20d7]?)+|\S")
_SCRIPTS = re.compile(rf"[{SCRIPT_CHARACTERS}]+$")
_COMMON_FRACTION = re.compile(r"\d+/\d+")
_OPENERS, _CLOSERS = "([{⌊⌈⟨", ")]}⌋⌉⟩"
_ROOTS = {"": "√", "2": "√", "3": "∛", "4": "∜"}
_COMBINING = {"¯": "\u0305", "‾": "\u0305", "―": "\u0305", "_": "\u0332", "^": "\u0302", "ˆ": "\u0302"}
_COMBINING |= {"~": "\u0303", "˜": "\u0303", "˙": "\u0307", "¨": "\u0308", "→": "\u20d7"}


class Term(NamedTuple):
    spans: Spans
    loose: bool = False  # as a/b is: it needs brackets to keep a neighbour out of it


class Signs:
    """Writes one construct. Its signs carry `mark`, or else the mark and lines that all its parts share."""

    def __init__(self, parts: Iterable[Spans], mark: Mark = Mark.KEPT) -> None:
        spans = [span for part in parts for span in part if span.text.strip()]
        marks = {span.mark for span in spans}
        shared = marks.pop() if len(marks) == 1 else Mark.KEPT
        self._look: Look = label_look(spans).marked(shared if mark is Mark.KEPT else mark)
        self._page = spans[0].page if spans else None

    def write(self, *pieces: str | Spans) -> Spans:
        parts = ([self._look.span(p, self._page)] if isinstance(p, str) else p for p in pieces if p)
        return tuple(span for part in parts for span in part)

    def unit(self, spans: Spans) -> Spans:
        """In brackets, unless it is one number, name or bracketed whole."""
        spans = strip_spans(spans)
        text = _SCRIPTS.sub("", text_of(spans))
        return (
            spans if not text or _ATOM.fullmatch(text) or _is_enclosed(text) else self.write("(", spans, ")")
        )

    def listed(self, parts: Sequence[Spans], separator: str) -> Spans:
        return self.write(*[piece for part in parts for piece in (separator, strip_spans(part))][1:])

    def fraction(self, top: Spans, bottom: Spans) -> Term:
        return Term(self.write(self.unit(top), "/", self.unit(bottom)), loose=True)

    def root(self, body: Spans, degree: Spans = ()) -> Term:
        sign = _ROOTS.get(text_of(degree).strip())
        if sign is None or any(span.mark is not self._look.mark for span in degree):
            return Term(self.write(self.unit(body), "^(1/", self.unit(degree), ")"), loose=True)
        return Term(self.write(sign, self.unit(body)), loose=True)

    def scripts(self, base: Spans, below: Spans = (), above: Spans = ()) -> Term:
        """Lowered and raised where plain text can show that too, and otherwise as x_(…)^(…)."""
        scripts = [(strip_spans(below), "_", Style.SUBSCRIPT), (strip_spans(above), "^", Style.SUPERSCRIPT)]
        is_plain = all(
            not span.style & (Style.SUBSCRIPT | Style.SUPERSCRIPT) and has_script_form(span.text, sign == "^")
            for spans, sign, _ in scripts
            for span in spans
        )
        # A power of a power needs its brackets.
        is_raised = bool(above and base) and Style.SUPERSCRIPT in base[-1].style
        written = self.write("(", base, ")") if is_raised else self.unit(base)
        for spans, sign, style in scripts:
            if is_plain:
                written += tuple(replace(span, style=span.style | style) for span in spans)
            elif text_of(spans) in ("′", "″", "'", "*", "°"):
                written += spans
            elif spans:
                written += self.write(sign, self.unit(spans))
        return Term(written, loose=not is_plain)

    def accent(self, base: Spans, sign: str) -> Term | None:
        """Nothing, if the sign is no accent."""
        sign = _COMBINING.get(sign, sign)
        if len(sign) != 1 or not unicodedata.combining(sign):
            return None
        return Term(self.write(base if len(text_of(base)) == 1 else self.write("(", base, ")"), sign))


def joined(terms: Iterable[Term], before: str = "") -> Spans:
    """The terms side by side, after the text `before`. Two and a quarter is 2 1/4, never 21/4."""
    filled = [term for term in terms if term.spans]
    spans: list[Span] = []
    for at, term in enumerate(filled):
        left = (before[-2:] + text_of(spans[-2:]))[-1:]
        right = filled[at + 1].spans[0].text[:1] if filled[at + 1 :] else ""
        signs, text = Signs([term.spans]), text_of(term.spans)
        is_touched = right.isalnum() or (bool(right) and right in _OPENERS + "√∛∜!")
        if not term.loose:
            spans += term.spans
        elif left.isdecimal() and _COMMON_FRACTION.fullmatch(text) and not is_touched:
            spans += signs.write(" ", term.spans)
        elif is_touched or left.isalnum() or (left and left in _CLOSERS + "/÷"):
            spans += signs.write("(", term.spans, ")")
        else:
            spans += term.spans
    return tuple(spans)


def _is_enclosed(text: str) -> bool:
    if text[0] == text[-1] == "|":
        return text.count("|") == 2
    depth = 0
    for at, letter in enumerate(text):
        depth += (letter in _OPENERS) - (letter in _CLOSERS)
        if depth <= 0:
            return 0 < at == len(text) - 1
    return False
