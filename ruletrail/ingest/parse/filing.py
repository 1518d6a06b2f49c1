"""From a document to a filing: the letter's facts, and one amendment for each rule in the exhibits."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ruletrail.ingest.parse.exhibit import findings as exhibit_findings
from ruletrail.ingest.parse.exhibit.actions import action_of
from ruletrail.ingest.parse.exhibit.amendments import (
    amendment_of,
    copy_of,
    unprinted_repeal,
    with_replacements,
)
from ruletrail.ingest.parse.exhibit.claims import Claims
from ruletrail.ingest.parse.exhibit.exhibits import ExhibitDivider
from ruletrail.ingest.parse.exhibit.printed_dates import take_dates, with_printed
from ruletrail.ingest.parse.exhibit.printings import sort_printings
from ruletrail.ingest.parse.exhibit.quoted import quoted_rules, with_lead
from ruletrail.ingest.parse.letter.reader import read_letter
from ruletrail.ingest.parse.letter.terse import afterword
from ruletrail.ingest.parse.outline.documents import Documents, is_dateline, leading_titles, without_filer
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.pieces import Division, Piece, Sort
from ruletrail.ingest.parse.outline.prepare import lines_of, with_gaps
from ruletrail.ingest.parse.outline.signposts import marks_only_samples
from ruletrail.model.document import Document
from ruletrail.model.errors import UsageError
from ruletrail.model.filing import Action, Amendment, Exchange, Filing, Letter
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import wording

_IN_LETTER = -1  # in place of an exhibit's number


def read_filing(document: Document, assignments: Sequence[tuple[str, str]] = ()) -> Filing:
    """What the document files. Facts that it lacks are left empty.

    Each assignment is a passage and a rule: the block that holds the passage, and what follows it up
    to the next rule's heading, belongs to that rule.
    """
    letter, end = read_letter(document)
    after = document.blocks[end:]
    after = after[: afterword(after)] if end else after
    body, exhibits = (with_gaps(lines_of(part)) for part in (document.blocks[:end], after))
    exhibits = with_lead(body, exhibits)
    if not all(rule.strip() for _, rule in assignments):
        raise UsageError(f"A passage of {document.name} is assigned to a rule with no number or name.")
    lines = body + exhibits
    assigned = {id(_holder(passage, lines, document.name)): rule.strip() for passage, rule in assignments}
    division, pieces, loose = _divide(letter, body, exhibits, assigned)
    if loose and not pieces and not assigned and (implied := _only_rule(letter, exhibits)):
        division, pieces, loose = _divide(letter, body, exhibits, implied)

    printed = take_dates(pieces, letter)
    filers = _filers_by_exhibit(division.pieces, letter.exchanges)
    claims = Claims(letter, division, sort_printings(pieces).blacklines, document.marks_lost)
    amendments: list[Amendment] = []
    copies: list[Amendment] = []
    findings = [
        *document.findings,
        *exhibit_findings.unplaced(loose),
        *exhibit_findings.unstated_numbers(
            [*division.strays, *(line for piece in pieces if piece.old == piece.new for line in piece.lines)]
        ),
    ]
    for codes in dict.fromkeys([(), *filers.values()]):
        own = _read_rules([p for p in pieces if filers.get(p.exhibit, ()) == codes], claims, division, codes)
        amendments += own.amendments
        copies += own.clean_copies
        findings += own.findings
    dates = with_printed(letter.dates, amendments, printed)
    return Filing(
        replace(letter, dates=dates, repealed_chapters=claims.repealed_chapters),
        tuple(amendments),
        tuple(copies),
        tuple(dict.fromkeys(division.contents.entries)),
        tuple(findings),
    )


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
    pieces: Sequence[Piece], claims: Claims, division: Division, codes: tuple[str, ...]
) -> Filing:
    """The amendments and clean copies of the filers with these codes, or of all."""
    printings = sort_printings(pieces)
    judged = [(piece, action) for piece in printings.blacklines if (action := action_of(piece, claims))]
    blacklined = {rule_key(piece.rule) for piece in printings.blacklines}
    copies = []
    for piece in printings.copies:
        if rule_key(piece.rule) not in blacklined and action_of(piece, claims) is Action.ADOPT:
            judged.append((piece, Action.ADOPT))  # a new rule needs no blackline
        elif piece.has_text:
            copies.append(replace(copy_of(piece, division.separated), exchanges=codes))
    amendments = [amendment_of(piece, action, division.separated) for piece, action in judged]
    amendments += () if codes else map(unprinted_repeal, claims.unprinted_repeals())
    findings = (
        *map(exhibit_findings.rival, printings.rivals),
        *(
            found
            for piece, action in judged
            if action is Action.AMEND
            for found in exhibit_findings.doubts(piece)
        ),
    )
    own = tuple(replace(amendment, exchanges=codes) for amendment in with_replacements(amendments))
    return Filing(Letter(), own, tuple(copies), findings=findings)


def _only_rule(letter: Letter, exhibits: Sequence[Line]) -> dict[int, str]:
    """Provisions under no heading belong to the rule that the letter names, if it names only one."""
    first = next((line for line in exhibits if line.block.marked or leading_labels(line.text)[0]), None)
    if len(letter.named_rules) != 1 or not first or not first.text.startswith("("):
        return {}
    return {id(first): letter.named_rules[0]} if leading_labels(first.text)[0] else {}


def _holder(passage: str, lines: Sequence[Line], name: str) -> Line:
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


def _divide(
    letter: Letter, body: Sequence[Line], exhibits: Sequence[Line], assigned: Mapping[int, str]
) -> tuple[Division, list[Piece], list[Line]]:
    """The exhibits' division, every printing of a rule or document, and the marked lines that are in none."""
    documents = Documents(letter.text)
    cited = (*letter.named_rules, *letter.new_rules, *letter.repealed_rules, *assigned.values())
    division = ExhibitDivider(exhibits, cited, documents, assigned).run()
    quoted, loose = quoted_rules(body, assigned)
    in_letter = ExhibitDivider(quoted, (*cited, *letter.mentioned_rules), documents, assigned).run()

    # Where an exhibit prints the rule, the letter only quotes it.
    printed = {rule_key(piece.rule) for piece in division.pieces if piece.sort is not Sort.OTHER}
    marked_up = {rule_key(piece.rule) for piece in division.pieces if not piece.clean}
    marked_up -= {rule_key(rule) for rule in assigned.values()}
    pieces = [
        replace(piece, exhibit=_IN_LETTER)
        for piece in in_letter.pieces
        if piece.sort is not Sort.OTHER
        and rule_key(piece.rule) not in marked_up
        and (piece.marked or not printed)
    ]
    loose += [line for piece in in_letter.pieces if piece.sort is Sort.OTHER for line in piece.text]

    # While a rule that the letter names is missing, marked text under a mere subheading may be that rule.
    all_found = bool(letter.text) and all(rule_key(rule) in printed for rule in letter.named_rules)
    for piece in division.pieces:
        if found := documents.amended(piece, all_found) if piece.sort is Sort.OTHER else piece:
            pieces.append(without_filer(found, *letter.exchanges) if len(letter.exchanges) == 1 else found)
        else:
            loose += [line for line in piece.text if not line.is_title or (line.old and line.new)]
    loose += [line for line in division.strays if line.old and line.new and line.block.kind is not Kind.GAP]
    loose = [line for line in loose if not (is_dateline(line) or marks_only_samples(line))]
    return division, pieces, [line for line in loose if line.block.marked]
