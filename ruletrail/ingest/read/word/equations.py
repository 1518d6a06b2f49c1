"""Word's equations (Office Math), each written on one line."""

from collections.abc import Callable
from dataclasses import replace

from ruletrail.ingest.read.formula import Signs, Spans, Term, joined
from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.word.elements import contents, is_invisible, tracked
from ruletrail.ingest.read.word.package import Element, local
from ruletrail.model.text.blocks import Mark, text_of

_OFF = ("0", "false", "off")
_STRIKES = ("strikeH", "strikeV", "strikeBLTR", "strikeTLBR")


class Equation:
    def __init__(self, read_run: Callable[[Element, Look], Spans], unread: list[str]) -> None:
        self._read_run, self._unread = read_run, unread

    def spans(self, parent: Element, look: Look, before: str = "") -> Spans:
        if local(parent) == "oMathPara":
            lines = [self.spans(line, look) for line in parent if not is_invisible(line)]
            return Signs(lines).listed(lines, "\n")
        return joined(self._terms(parent, look), before)

    def _terms(self, parent: Element, look: Look) -> list[Term]:
        terms = []
        for child in contents(parent):
            name = local(child)
            if name == "r":
                terms.append(Term(self._read_run(child, look)))
            elif name in ("ins", "del", "moveTo", "moveFrom", "sdt", "sdtContent", "oMath", "hyperlink"):
                terms += self._terms(child, tracked(look, name))
            elif not is_invisible(child):
                terms.append(self._construct(child, look))
        return terms

    def _construct(self, element: Element, look: Look) -> Term:
        name, settings = local(element), _settings(element)
        found: dict[str, list[Spans]] = {}
        for child in element:
            if local(child) == "mr":
                cells = [self.spans(cell, look) for cell in child if local(cell) == "e"]
                found.setdefault("e", []).append(Signs(cells).listed(cells, ", "))
            elif not is_invisible(child) and settings.get(local(child) + "Hide", "0") in _OFF:
                found.setdefault(local(child), []).append(self.spans(child, look))
        everything = [spans for parts in found.values() for spans in parts]
        signs = Signs(everything, _own_mark(element, look))
        part = {role: parts[0] for role, parts in found.items()}.get
        body, below, above = part("e", ()), part("sub", ()), part("sup", ())
        match name:
            case "f" if settings.get("type") == "noBar":
                return Term(signs.listed(everything, "; "))
            case "f":
                return signs.fraction(part("num", ()), part("den", ()))
            case "d":
                separator = settings.get("sepChr", "|")
                inside = signs.listed(found.get("e", []), separator + " " * (separator in (",", ";")))
                opener, closer = settings.get("begChr", "("), settings.get("endChr", ")")
                # A brace that only gathers cases is closed, to show where they end.
                return Term(signs.write(opener, inside, closer or "}" * (opener == "{")))
            case "rad":
                return signs.root(body, part("deg", ()))
            case "sSub" | "sSup" | "sSubSup":
                return signs.scripts(body, below, above)
            case "sPre":
                return Term(signs.write(signs.scripts((), below, above).spans, " ", body), loose=True)
            case "limLow":
                return signs.scripts(body, below=part("lim", ()))
            case "limUpp":
                return signs.scripts(body, above=part("lim", ()))
            case "nary":
                sign = signs.scripts(signs.write(settings.get("chr") or "∫"), below, above)
                return Term(signs.write(sign.spans, " ", signs.unit(body)), loose=True)
            case "func":
                argument = signs.unit(body)
                space = " " * text_of(argument)[:1].isalnum()
                return Term(signs.write(part("fName", ()), space, argument), loose=bool(space))
            case "eqArr" | "m":
                rows = [_without_alignment(row) for row in found.get("e", [])]
                return Term(signs.listed(rows, "; "))
            case "phant":
                return Term(() if settings.get("show", "1") in _OFF else body)
            case "box" | "borderBox" | "groupChr" if all(settings.get(s, "0") in _OFF for s in _STRIKES):
                return Term(body)
            case "acc" | "bar":
                bar = "\u0305" if settings.get("pos") == "top" else "\u0332"
                if term := signs.accent(body, settings.get("chr", "\u0302") if name == "acc" else bar):
                    return term
        self._unread.append("part of an equation")
        return Term(signs.listed(everything, " "), loose=True)


def _settings(element: Element) -> dict[str, str]:
    """A construct's properties. One without a value is switched on."""
    return {
        local(setting): next((str(v) for key, v in setting.items() if str(key).endswith("val")), "on")
        for child in element
        if local(child) == local(element) + "Pr"
        for setting in child
    }


def _own_mark(element: Element, look: Look) -> Mark:
    """Brackets or a bar may be a tracked change while what they hold is not."""
    for change in element.iterfind(f"{element.tag}Pr/{{*}}ctrlPr//*"):
        look = tracked(look, local(change))
    return look.mark


def _without_alignment(row: Spans) -> Spans:
    """In an array of equations, "&" is a place to line up at."""
    return tuple(replace(span, text=span.text.replace("&", " ")) for span in row)
