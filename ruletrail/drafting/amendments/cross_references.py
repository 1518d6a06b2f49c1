"""Each label of each cross-reference in a paragraph, with its place, so that it can be rewritten."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ruletrail.model.text.citations import find_references
from ruletrail.model.text.labels import BRACKETED_LABEL, distance, leading_labels, readings
from ruletrail.model.text.patterns import Patterns, Row

_LABEL = re.compile(BRACKETED_LABEL)
_PATH = re.compile(rf"(?:{_LABEL.pattern}){{1,6}}")
_JOINT = re.compile(r",? (?:and/or|and|or|through|to) |, | ?[-–] ?")
_NOUN = r"(?:sub-?)?(?:paragraph|section|clause|item|condition)"
_OPENS = Patterns(
    Row(rf"\b(?P<this>this )?{_NOUN}s? (?=\()", "under this paragraph (b)"),
    Row(
        rf"(?<![\w)])(?={_PATH.pattern}(?:(?:{_JOINT.pattern}){_PATH.pattern}){{0,12}},? (?:above|below)\b)",
        "the same as (a) above",
    ),
)
_INSIDE = Patterns(Row(rf" of (?:this )?{_NOUN} (?P<path>{_PATH.pattern})", " of paragraph (b)"))
_ENDINGS = Patterns(
    Row(r",? (?P<direction>above|below)\b", " above"),
    Row(r" (?P<whole>of this Rule|hereof)\b", " of this Rule"),
    Row(rf" of this {_NOUN}\b", " of this paragraph"),
    Row(r" of (?P<rule>Rule )(?=\d)", " of Rule 414"),
    Row(r" (?P<elsewhere>of|thereof)\b", " of the Act"),
)
_FORMER = Patterns(
    Row(rf"\bformer(?:ly)? (?:known as |numbered )?(?:Rule|{_NOUN})s? $", "formerly Rule "),
    Row(
        rf"\b(?:renumbered from|previously(?: known as| numbered)?) (?:Rule|{_NOUN})s? $",
        "renumbered from Rule ",
    ),
)


class Piece(NamedTuple):
    """A rule's number or a label, where the paragraph prints it."""

    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class CrossReference(NamedTuple):
    rule: Piece | None  # None for a provision of the citing rule
    path: tuple[Piece, ...]  # outermost first. In "(a)(i) and (ii)", the second shares the first's (a)
    from_top: bool  # false for a bare "clause (ii)", which may be a near neighbour
    direction: str = ""  # "above", "below" or "this"
    former: bool = False  # it is meant to name a number that has gone

    @property
    def start(self) -> int:
        return min(piece.start for piece in self.pieces)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(piece.text for piece in self.path)

    @property
    def text(self) -> str:
        return "".join(self.texts)

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(piece.text for piece in self.pieces)

    @property
    def pieces(self) -> tuple[Piece, ...]:
        return (self.rule, *self.path) if self.rule else self.path


def cross_references(text: str, exchange: str) -> list[CrossReference]:
    """In the order of the text. Another body's rule, and a section of a statute, are none."""
    # Where each citation of one of the exchange's rules by its number starts, and that number.
    numbers = {
        found.start: Piece(found.rule, found.start)
        for found in find_references(text, exchange)
        if found.rule and text.startswith(found.rule, found.start)
    }
    references: list[CrossReference] = []
    taken: set[int] = set()
    for number in numbers.values():
        paths, end = _listed(text, number.end)
        references += [CrossReference(number, path, True) for path in paths or [()]]
        taken.update(range(number.start, end))
    for opening in sorted(_OPENS.finditer(text), key=lambda match: match.end()):
        if opening.end() not in taken:
            found, end = _by_label(text, opening, numbers)
            references += found
            taken.update(range(opening.end(), end))
    references.sort(key=lambda reference: max(piece.start for piece in reference.pieces))
    return [r._replace(former=bool(_FORMER.search(text, max(r.start - 60, 0), r.start))) for r in references]


def may_be_run_in(reference: CrossReference, text: str) -> bool:
    """Whether "clause (i)" may be an item of a list that is run into this very paragraph."""
    if reference.from_top or reference.direction == "this":
        return False
    cited = {piece.start for found in cross_references(text, "") for piece in found.path}
    start, end = len(text) - len(leading_labels(text)[1]), len(text)
    start, end = {"above": (start, reference.start), "below": (reference.start, end)}.get(
        reference.direction, (start, end)
    )
    items = re.compile(rf"(?<=\s){re.escape(reference.labels[0])}(?=\s)").finditer(text, start, end)
    return any(item.start() not in cited for item in items)


def _by_label(
    text: str, opening: re.Match[str], numbers: dict[int, Piece]
) -> tuple[list[CrossReference], int]:
    """Such as "clauses (i) and (ii) of paragraph (b) above", and where it ends."""
    paths, end = _listed(text, opening.end())
    while inside := _INSIDE.match(text, end):
        outer = _pieces(text, *inside.span("path"))
        paths, end = [(*outer, *path) for path in paths], inside.end()
    ending = _ENDINGS.match(text, end)
    said = ending.groupdict() if ending else {}
    if said.get("elsewhere"):
        return [], end
    if ending and said.get("rule"):
        if not (number := numbers.get(ending.end())):
            return [], end
        outer = next(iter(_listed(text, number.end)[0]), ())
        return [CrossReference(number, (*outer, *path), True) for path in paths], end
    direction = said.get("direction") or ("this" if opening.groupdict().get("this") else "")
    return [CrossReference(None, path, bool(said.get("whole")), direction.lower()) for path in paths], end


def _listed(text: str, at: int) -> tuple[list[tuple[Piece, ...]], int]:
    """The paths of a list such as "(a)(i), (ii) and (c)", each in full, and where the list ends."""
    paths: list[tuple[Piece, ...]] = []
    start = at
    while (match := _PATH.match(text, start)) and (own := _pieces(text, *match.span())):
        path = next(_continuations(paths[-1], own), None) if paths else own
        if not path:
            break
        paths.append(path)
        at = match.end()
        if not (joint := _JOINT.match(text, at)):
            break
        start = joint.end()
    return paths, at


def _continuations(before: tuple[Piece, ...], own: tuple[Piece, ...]) -> Iterator[tuple[Piece, ...]]:
    """What a later member of a list may stand for, likeliest first: the nearest label that it follows."""
    steps = ((distance(piece.text, own[0].text), depth) for depth, piece in enumerate(before))
    onward = [(step[1], -depth) for step, depth in steps if step and step[1] >= (len(own) == 1)]
    yield from ((*before[:-depth], *own) for _, depth in sorted(onward))


def _pieces(text: str, start: int, end: int) -> tuple[Piece, ...]:
    pieces = tuple(Piece(label[0], label.start()) for label in _LABEL.finditer(text, start, end))
    return pieces if all(readings(piece.text) for piece in pieces) else ()
