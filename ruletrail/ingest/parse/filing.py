"""From a document to a filing: the letter's facts, and one amendment for each rule in the exhibits.

The outline divides the exhibits, anchoring holds that against the library, and the ledger accounts for all.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from ruletrail.ingest.parse.exhibit import findings
from ruletrail.ingest.parse.exhibit.actions import action_of
from ruletrail.ingest.parse.exhibit.amendments import (
    amendment_of,
    copy_of,
    unprinted_repeal,
    with_replacements,
)
from ruletrail.ingest.parse.exhibit.anchoring.anchor import Anchored, anchor
from ruletrail.ingest.parse.exhibit.anchoring.known_text import KnownText
from ruletrail.ingest.parse.exhibit.printed_dates import take_dates, with_printed
from ruletrail.ingest.parse.exhibit.printed_rules import PrintedRules, find_printed_rules
from ruletrail.ingest.parse.exhibit.printings import sort_printings
from ruletrail.ingest.parse.exhibit.said_of_rules import SaidOfRules
from ruletrail.ingest.parse.letter.reader import read_letter
from ruletrail.ingest.parse.letter.terse import afterword
from ruletrail.ingest.parse.outline.forms.documents import leading_titles
from ruletrail.ingest.parse.outline.ledger import Ledger
from ruletrail.ingest.parse.outline.lines import Line, numbered
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.ingest.parse.outline.prepare import lines_of, with_gaps
from ruletrail.model.document import Document
from ruletrail.model.errors import UsageError
from ruletrail.model.filing import Action, Exchange, Filing, Letter
from ruletrail.model.holdings import Holdings
from ruletrail.model.ledger import Role, Stretch
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import wording

SET_ASIDE = None  # in an assignment, in place of a rule
Assignment = tuple[str, str | None]
"""A passage and a rule: the block that holds the passage, and what follows it up to the next heading."""


def read_filing(document: Document, assignments: Sequence[Assignment] = ()) -> Filing:
    """What the document files, without sight of a library. Facts that it lacks are left empty."""
    return DividedFiling(document, assignments).as_printed.filing


class Placed(NamedTuple):
    filing: Filing
    ledger: tuple[Stretch, ...]


class DividedFiling:
    """A filing as its own headings divide it, ready to be anchored in whatever a library holds."""

    def __init__(self, document: Document, assignments: Sequence[Assignment] = ()) -> None:
        self._document = document
        self._letter, end = read_letter(document)
        last = end + afterword(document.blocks[end:]) if end else len(document.blocks)
        self._lines: list[Line] = []
        body, exhibits, closing = (
            self._numbered(lines)
            for lines in map(
                lines_of, (document.blocks[:end], document.blocks[end:last], document.blocks[last:])
            )
        )
        self._in_letter = dict.fromkeys((line.at for line in (*body, *closing)), Role.LETTER)
        assigned = _assigned(assignments, body + exhibits, document.name)
        self._divide = partial(find_printed_rules, self._letter, body, exhibits, assigned)
        self._printed = self._divide()
        self._dates = take_dates([piece for piece in self._printed.pieces if piece.rule], self._letter)
        self.as_printed = self._placed(self._printed, Anchored(self._printed.pieces))

    def _numbered(self, lines: Sequence[Line]) -> list[Line]:
        found = numbered(with_gaps(lines), len(self._lines))
        self._lines += found
        return found

    def anchored(self, holdings: Holdings) -> Placed:
        """The filing with each paragraph in the rule that has its old text."""
        printed = self._as_held(KnownText(holdings))
        found = anchor(printed.pieces, holdings, self._letter, self._document.marks_lost)
        unchanged = found.pieces == self._printed.pieces and not found.findings
        return self.as_printed if unchanged else self._placed(printed, found)

    def _as_held(self, known: KnownText) -> PrintedRules:
        """A manual is one document, unless the library has its sections as rules."""
        if not any(p.sort is Sort.OTHER and p.rule and not known.knows(p.old) for p in self._printed.pieces):
            return self._printed
        divided = self._divide(sections_are_rules=True)
        rules = {piece.rule for piece in self._printed.pieces}
        sections = [piece for piece in divided.pieces if piece.sort is Sort.RULE and piece.rule not in rules]
        is_held = any(known.has_exactly(piece.old, line) for piece in sections for line in piece.lines)
        return divided if is_held else self._printed

    def _placed(self, printed: PrintedRules, anchored: Anchored) -> Placed:
        letter, division = self._letter, printed.division
        pieces = [piece for piece in anchored.pieces if piece.rule]
        ledger = Ledger(self._lines, self._document.furniture)
        ledger.enter(self._in_letter | printed.roles)
        ledger.enter_pieces(Role.SET_ASIDE, (piece for piece in anchored.pieces if piece.aside))
        ledger.reasons = {
            t.at: p.aside for p in anchored.pieces for t in p.lines if p.aside
        } | anchored.reasons
        said = SaidOfRules(letter, division, sort_printings(pieces).blacklines, self._document.marks_lost)
        filers = _filers_by_exhibit(division.pieces, letter.exchanges)
        parts = [
            _read_rules(
                [p for p in pieces if filers.get(p.exhibit, ()) == codes],
                said,
                printed,
                ledger,
                codes,
            )
            for codes in dict.fromkeys([(), *filers.values()])
        ]
        amendments = tuple(amendment for part in parts for amendment in part.amendments)
        unchanged = (line for piece in pieces if piece.old == piece.new for line in piece.lines)
        filing = Filing(
            replace(
                letter,
                dates=with_printed(letter.dates, amendments, self._dates),
                repealed_chapters=said.repealed_chapters,
            ),
            amendments,
            tuple(copy for part in parts for copy in part.clean_copies),
            tuple(dict.fromkeys(division.contents.entries)),
            (
                *self._document.findings,
                *findings.unplaced(ledger.set_aside(), printed.struck_in_letter, anchored.pieces),
                *findings.unstated_numbers([*division.strays, *unchanged]),
                *findings.perhaps_elsewhere(pieces, printed.unprinted_documents),
                *anchored.findings,
                *(finding for part in parts for finding in part.findings),
            ),
        )
        return Placed(filing, ledger.stretches())


def _assigned(assignments: Sequence[Assignment], lines: Sequence[Line], name: str) -> Mapping[int, str]:
    """By a line's place, its rule; or "" to set it aside."""
    if not all(rule is SET_ASIDE or rule.strip() for _, rule in assignments):
        raise UsageError(f"A passage of {name} is assigned to a rule with no number or name.")
    return {_line_with(passage, lines, name).at: (rule or "").strip() for passage, rule in assignments}


def _line_with(passage: str, lines: Sequence[Line], name: str) -> Line:
    sought = wording(passage)
    found = [
        line
        for line in lines
        if sought and any(sought in wording(text) for text in (line.block.text, line.new, line.old))
    ]
    if not found:
        raise UsageError(f"{name} has no paragraph or row with the words {passage!r}.")
    if len(found) > 1:
        raise UsageError(f"{name} has the words {passage!r} in {len(found)} places. Quote more of them.")
    return found[0]


def _filers_by_exhibit(pieces: Sequence[Piece], exchanges: Sequence[Exchange]) -> dict[int, tuple[str, ...]]:
    """The exhibits of a joint filing whose titles name only some of the filers, with their codes."""
    filers = {}
    for exhibit, (first, *_) in groupby(pieces if exchanges[1:] else (), lambda piece: piece.exhibit):
        titles = leading_titles(first.lines) if first.sort is Sort.OTHER else []
        words = {word for line in titles for word in re.findall(r"\w+", line.text)}
        codes = tuple(exchange.code for exchange in exchanges if exchange.code in words)
        if 0 < len(codes) < len(exchanges):
            filers[exhibit] = codes
    return filers


def _read_rules(
    pieces: Sequence[Piece], said: SaidOfRules, printed: PrintedRules, ledger: Ledger, codes: tuple[str, ...]
) -> Filing:
    """The amendments and clean copies of the filers with these codes, or of all."""
    printings, separated = sort_printings(pieces), printed.division.separated
    blacklined = {rule_key(piece.rule) for piece in printings.blacklines}
    # A new rule needs no blackline.
    adopted = [
        piece
        for piece in printings.copies
        if rule_key(piece.rule) not in blacklined and action_of(piece, said) is Action.ADOPT
    ]
    ledger.enter_pieces(Role.CLEAN_COPY, pieces)
    ledger.enter_pieces(Role.RULE, [*printings.blacklines, *adopted])
    ledger.enter_pieces(Role.SET_ASIDE, printings.rivals)
    judged = [(piece, action) for piece in printings.blacklines if (action := action_of(piece, said))]
    judged += [(piece, Action.ADOPT) for piece in adopted]
    amendments = [amendment_of(piece, action, separated) for piece, action in judged]
    amendments += () if codes else map(unprinted_repeal, said.unprinted_repeals())
    copies = [
        copy_of(piece, separated) for piece in printings.copies if piece.has_text and piece not in adopted
    ]
    doubts = (found for piece, action in judged if action is Action.AMEND for found in findings.doubts(piece))
    return Filing(
        Letter(),
        tuple(replace(amendment, exchanges=codes) for amendment in with_replacements(amendments)),
        tuple(replace(copy, exchanges=codes) for copy in copies),
        findings=(*map(findings.rival, printings.rivals), *doubts),
    )
