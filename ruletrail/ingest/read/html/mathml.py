"""MathML, written on one line."""

from collections.abc import Callable

from ruletrail.ingest.read.formula import Signs, Spans, Term, joined
from ruletrail.ingest.read.html.css import Element
from ruletrail.ingest.read.run_style import Look
from ruletrail.model.text.blocks import text_of

_TOKENS = ("mi", "mn", "mo", "ms", "mtext")
_ROWS = ("math", "mrow", "mstyle", "mpadded", "mtd", "semantics", "ins", "del")
_UNSEEN = ("annotation", "annotation-xml", "mphantom", "none", "maligngroup", "malignmark")
# The invisible operators: function application, times, separator and plus.
_INVISIBLE = str.maketrans({"\u2061": " ", "\u2062": "", "\u2063": ",", "\u2064": " ", "\n": " "})


class MathMl:
    def __init__(self, look_of: Callable[[Element, Look], Look], unread: list[str]) -> None:
        self._look_of, self._unread = look_of, unread

    def spans(self, element: Element, look: Look, before: str) -> Spans:
        return joined(self._terms(element, look), before)

    def _terms(self, element: Element, look: Look) -> list[Term]:
        name, look = str(element.tag).rpartition(":")[2], self._look_of(element, look)
        if name in _UNSEEN:
            return []
        if name == "mspace":
            return [Term((look.span(" "),))]
        if name in _TOKENS:
            text = str(element.xpath("string()"))
            text = (text if name == "mtext" else text.strip()).translate(_INVISIBLE)
            return [Term((look.span(text),))] if text else []
        if element.xpath("text()[normalize-space()]"):
            self._unread.append("part of an equation")
        children = [self._terms(child, look) for child in element]
        if name in _ROWS:
            return _apart([term for terms in children for term in terms], look)
        return [self._construct(name, element, [joined(terms) for terms in children])]

    def _construct(self, name: str, element: Element, parts: list[Spans]) -> Term:
        signs = Signs(parts)
        match name, parts:
            case "mfrac", [_, _] if element.get("linethickness") in ("0", "0pt", "0px", "0em"):
                return Term(signs.listed(parts, "; "))
            case "mfrac", [top, bottom]:
                return signs.fraction(top, bottom)
            case "msqrt", _:
                return signs.root(
                    joined(Term(part, "/" in text_of(part) and len(parts) > 1) for part in parts)
                )
            case "mroot", [body, degree]:
                return signs.root(body, degree)
            case "mover" | "munder", [base, sign] if term := signs.accent(base, text_of(sign)):
                return term
            case "msup" | "mover", [base, above]:
                return _spaced(signs, signs.scripts(base, above=above), base)
            case "msub" | "munder", [base, below]:
                return _spaced(signs, signs.scripts(base, below), base)
            case "msubsup" | "munderover", [base, below, above]:
                return _spaced(signs, signs.scripts(base, below, above), base)
            case "mfenced", _:
                inside = signs.listed(parts, element.get("separators", ",").strip()[:1] + " ")
                return Term(signs.write(element.get("open", "("), inside, element.get("close", ")")))
            case "mtable" | "mtr", _:
                return Term(signs.listed(parts, "; " if name == "mtable" else ", "))
        self._unread.append("part of an equation")
        return Term(signs.listed(parts, " "), loose=True)


def _spaced(signs: Signs, term: Term, base: Spans) -> Term:
    """A sum's sign and limits stand apart from what is summed."""
    is_operator = text_of(base) in ("∑", "∏", "∫", "lim", "max", "min")
    return Term(signs.write(term.spans, " ")) if is_operator else term


def _apart(terms: list[Term], look: Look) -> list[Term]:
    """Two numbers side by side stay two, unless one replaces the other."""
    found: list[Term] = []
    for term in terms:
        if found and found[-1].spans and term.spans and not (term.loose or found[-1].loose):
            last, first = found[-1].spans[-1], term.spans[0]
            if text_of([last])[-1:].isdecimal() and first.text[:1].isdecimal() and last.mark is first.mark:
                found.append(Term((look.span(" "),)))
        found.append(term)
    return found
