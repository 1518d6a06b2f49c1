"""Square brackets that show a deletion, alone or around struck text."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from ruletrail.ingest.read.grouped_findings import Place, grouped
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block, Mark, Span, Style, runs_in, slice_spans
from ruletrail.model.text.patterns import Patterns, Row

_OMISSIONS = Patterns(
    Row(
        r"(?:the )?(?:remainder|rest|balance|all other)\b.{0,80}"
        r"(?:unchanged|omitted|same|no changes?|blank|not (?:being )?(?:amended|changed|modified|affected))",
        "The rest of the rule is not being amended",
    ),
    Row(r".{0,60}\b(?:no (?:further |other )?changes?|unchanged|not shown)", "(a) - (c) No changes"),
)
# What stands in brackets as a remark, not as deleted text.
_REMARKS = Patterns(
    *_OMISSIONS.rows,
    Row(r"(?:\w+ ){0,2}(?:reserved|repealed|deleted|omitted|redacted|rescinded|vacant)", "Rule Reserved"),
    Row(r"reserved for .{1,40}|.{0,40}intentionally .{1,20}", "Intentionally left blank"),
    Row(r"sic|emphasis (?:added|supplied)|continued|seal|signed|signature.{0,30}", "emphasis added"),
    Row(r"end(?: of .{1,60})?|(?:the )?next (?:rule|page|chapter) is .{1,30}", "End of Chapter 5"),
    Row(r".{0,60}confidential treatment.{0,80}", "Confidential treatment requested"),
    Row(r"e-?mail\sprotected", "email protected"),  # what a web page shows in place of an address
    Row(r"(?!\.$)[®™©℠•●*.… _]*|sm|tm|ˢᵐ|ᵀᴹ", "* * *"),  # but a full stop alone is deleted
)
_REMARK_LENGTH = 170  # characters: none of the patterns above is longer

# One letter for the state of each character.
_PLAIN, _STRUCK, _UNDERLINED, _SPACE, _APART = "p", "s", "u", " ", "x"
_STRUCK_PASSAGE = re.compile(r"s(?:[s ]*s)?")
_BRACKET = re.compile(r"[\[\]]")
_BRACKET_RUN = re.compile(r"\[+|\]+")

Pair = tuple[int, int]


def double_brackets(text: str) -> str:
    """Text as an exhibit writes it under the legend's DOUBLED_BRACKETS.

    In an odd run the outermost bracket is the mark: "[[[" opens a deletion that begins with "[", and
    "]]]" closes one that ends with "]". So a kept "[" cannot stand directly before a deletion, nor a
    kept "]" directly after one: delete that bracket as well, and insert it again.
    """
    return text.replace("[", "[[").replace("]", "]]")


class Brackets:
    """The text of many blocks as one string, since a pair of brackets may span paragraphs and cells."""

    def __init__(self, blocks: Sequence[Block], apart: set[int]) -> None:
        """The blocks whose indexes are in `apart`, such as a legend, keep their brackets as text."""
        self._blocks = blocks
        self._starts: list[int] = []
        self._spans: list[tuple[int, Span]] = []
        texts, states, at = [], [], 0
        for index, block in enumerate(blocks):
            self._starts.append(at)
            for spans in runs_in(block):
                for span in spans:
                    self._spans.append((at, span))
                    texts.append(span.text)
                    states.append(_APART * len(span.text) if index in apart else _states(span))
                    at += len(span.text)
                texts.append("\t")
                states.append(_SPACE)
                at += 1
        self._text, self._states = "".join(texts), "".join(states)
        self._dropped: set[int] = set()
        self._deleted: list[Pair] = []

    def count_struck(self) -> tuple[int, int, int]:
        """The struck passages: all, those inside unstruck brackets, and those in struck brackets."""
        passages = list(self._struck_passages())
        outside = sum(None not in self._around(passage) for passage in passages)
        inside = sum(self._text[first] + self._text[last] == "[]" for first, last in passages)
        return len(passages), outside, inside

    def bare_places(self) -> list[tuple[Place, bool]]:
        """The unstruck pairs that could be deletions, and whether each stands beside underlined text."""
        states = self._states
        return [
            (
                self._place(first),
                _UNDERLINED in states[max(first - 2, 0) : first] + states[last + 1 : last + 3],
            )
            for first, last in self._bare_pairs(doubled=False)[0]
            if _STRUCK not in states[first:last]
        ]

    def drop_around_struck(self, struck_too: bool) -> None:
        """Drop the one pair that directly encloses each struck passage."""
        _, outside, inside = self.count_struck()
        for first, last in self._struck_passages():
            opener, closer = self._around((first, last))
            is_inside = self._text[first] + self._text[last] == "[]"
            if opener is not None and closer is not None and not (is_inside and inside > outside):
                self._dropped |= {opener, closer}
            elif struck_too:
                self._drop_within(first if opener is None else opener, last if closer is None else closer)

    def delete_mostly_struck(self) -> None:
        """Delete all of each pair that is mostly struck, since a scan can break a line."""
        for first, last in self._bare_pairs(doubled=False)[0]:
            states = self._states[first + 1 : last]
            if states.count(_STRUCK) > states.count(_PLAIN) > 0 and _UNDERLINED not in states:
                self._dropped |= {first, last}
                self._deleted.append((first, last))

    def delete_bare(self, doubled: bool) -> tuple[Finding, ...]:
        """Delete what stands between brackets, struck or not."""
        pairs, strays, halves = self._bare_pairs(doubled)
        self._dropped |= halves | {at for pair in pairs for at in pair}
        self._deleted += pairs
        unclosed = [self._place(at) for at in strays if self._states[at] != _STRUCK]
        mixed = [
            self._place(a) for a, b in pairs if "\t" in self._text[a:b] and _UNDERLINED in self._states[a:b]
        ]
        return (
            *grouped(
                "A square bracket is unmatched, so deleted words may have been kept as text. Check the page.",
                unclosed,
            ),
            *grouped(
                "Brackets that span paragraphs enclose underlined text. All of it was read as deleted. "
                "Check the page.",
                mixed,
            ),
        )

    def blocks(self) -> list[Block]:
        """The blocks with these decisions made."""
        fates = bytearray(len(self._text))  # 0 stays, 1 is deleted, 2 is dropped
        for first, last in self._deleted:
            fates[first:last] = b"\1" * (last - first)
        for at in self._dropped:
            fates[at] = 2
        found = list(self._blocks)
        for index, (start, end) in enumerate(zip(self._starts, [*self._starts[1:], len(fates)], strict=True)):
            if any(fates[start : end - 1]):
                found[index] = _decided(found[index], bytes(fates[start:end]))
        return found

    def _struck_passages(self) -> Iterator[Pair]:
        return ((found.start(), found.end() - 1) for found in _STRUCK_PASSAGE.finditer(self._states))

    def _around(self, passage: Pair) -> tuple[int | None, int | None]:
        """The unstruck brackets on either side of a passage."""
        before, after = passage[0] - 1, passage[1] + 1
        while before >= 0 and self._text[before] in " \n":
            before -= 1
        while self._text[after] in " \n":
            after += 1
        opens = before >= 0 and self._text[before] == "[" and self._states[before] != _APART
        return before if opens else None, after if self._text[after] == "]" else None

    def _drop_within(self, first: int, last: int) -> None:
        """Drop the struck brackets of a passage, which may be several deletions side by side."""
        text = self._text
        marks = [found.start() for found in _BRACKET.finditer(text, first, last + 1)]
        pairs, strays = _outer_pairs(text, marks)
        if strays:  # the deleted text has an odd bracket of its own, so go by each paragraph's ends
            pieces = re.compile(r"[^\t]+").finditer(text, first, last + 1)
            pairs = [(piece.start(), piece.end() - 1) for piece in pieces]
            pairs = [(a, b) for a, b in pairs if text[a] + text[b] == "[]"] or [(first, last)]
        edges = {first - 1, last + 1, *(at for pair in pairs for at in pair)}
        for a, b in pairs:
            opens = a - 1 in edges or text[a - 1] == "\t" or (text[a - 1].isspace() and a - 2 in edges)
            closes = b + 1 in edges or text[b + 1] == "\t" or (text[b + 1].isspace() and b + 2 in edges)
            if opens and closes and text[a] + text[b] == "[]":
                self._dropped |= {a, b}

    def _bare_pairs(self, doubled: bool) -> tuple[list[Pair], list[int], set[int]]:
        """The pairs that delete, the brackets with no partner, and the second half of each doubled one."""
        marks: list[int] = []
        halves: set[int] = set()
        for found in _BRACKET_RUN.finditer(self._text):
            for state, group in groupby(range(*found.span()), self._states.__getitem__):
                run = list(group)
                if state == _APART:
                    continue
                if doubled:
                    run = run if found[0][0] == "[" else run[::-1]
                    halves.update(run[len(run) % 2 :: 2])
                    run = run[: len(run) % 2]
                marks += run if state != _UNDERLINED else []
        pairs, strays = _outer_pairs(self._text, marks)
        remark = _OMISSIONS if doubled else _REMARKS
        return [pair for pair in pairs if not self._is_remark(pair, remark)], strays, halves

    def _is_remark(self, pair: Pair, remark: Patterns) -> bool:
        first, last = pair
        if last - first > _REMARK_LENGTH or _STRUCK in self._states[first:last]:
            return False
        words = self._text[first + 1 : last].strip()
        is_replaced = re.match(" ?u", self._states[last + 1 : last + 3]) and self._text[last + 1] != "\t"
        if is_replaced and words.lower().startswith("reserved"):  # a new rule takes up the number
            return False
        return remark.fullmatch(words.rstrip(".") or words) is not None

    def _place(self, at: int) -> Place:
        start = self._starts[bisect_right(self._starts, at) - 1]
        span = self._spans[bisect_right(self._spans, at, key=itemgetter(0)) - 1][1]
        return self._text[max(at - 20, start) : at + 50], span


def _states(span: Span) -> str:
    if span.mark in (Mark.DELETED, Mark.CANCELLED):
        state = _STRUCK
    else:
        state = _UNDERLINED if span.mark is Mark.INSERTED or Style.UNDERLINE in span.style else _PLAIN
    return _SPACE.join([state * len(word) for word in span.text.replace("\n", " ").split(" ")])


def _outer_pairs(text: str, marks: list[int]) -> tuple[list[Pair], list[int]]:
    """The pairs that are inside no other, and the brackets that have no partner."""
    pairs: list[Pair] = []
    openers, strays = [], []
    for at in marks:
        if text[at] == "[":
            openers.append(at)
        elif openers:
            first = openers.pop()
            while pairs and pairs[-1][0] > first:
                pairs.pop()
            pairs.append((first, at))
        else:
            strays.append(at)
    return pairs, sorted(strays + openers)


def _decided(block: Block, fates: bytes) -> Block:
    at = 0

    def decide(spans: tuple[Span, ...]) -> Iterator[Span]:
        nonlocal at
        for span in spans:
            start = 0
            for fate, run in groupby(fates[at : at + len(span.text)]):
                end = start + len(list(run))
                (piece,) = slice_spans((span,), start, end)
                start = end
                if fate == 0 or (fate == 1 and span.mark is not Mark.KEPT):
                    yield piece
                elif fate == 1:
                    yield replace(
                        piece, mark=Mark.DELETED, style=piece.style & ~(Style.STRIKE | Style.UNDERLINE)
                    )
            at += len(span.text)
        at += 1

    block = block.map_spans(decide)
    return replace(block, break_mark=Mark.DELETED) if fates[-1] == 1 and _runs_on(block) else block


def _runs_on(block: Block) -> bool:
    """Whether a deletion that crosses the end of this paragraph began in the middle of a sentence."""
    kept = "".join(span.text for span in block.spans if span.mark is not Mark.DELETED).rstrip()
    return kept[-1:].isalnum() or kept[-1:] == ","
