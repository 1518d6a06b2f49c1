"""Every printing of a rule or document in a filing's exhibits, or in the body of its letter."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ruletrail.ingest.parse.exhibit.divide import ExhibitDivider
from ruletrail.ingest.parse.exhibit.quoted import quoted_rules, with_lead
from ruletrail.ingest.parse.outline.forms.documents import Documents, is_cover, name_of, without_filer
from ruletrail.ingest.parse.outline.forms.signposts import is_schedule
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.pieces import COVER, Division, Piece, Sort
from ruletrail.model.filing import Letter
from ruletrail.model.ledger import Role
from ruletrail.model.rules import opening_of
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.citations import sections_in
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_key

IN_LETTER = -1  # in place of an exhibit's number


@dataclass(slots=True)
class PrintedRules:
    division: Division  # of the exhibits
    pieces: list[Piece]  # in order; those with no name are no rule text as they stand
    roles: dict[int, Role]
    struck_in_letter: list[Line]  # marked lines of the letter that are in no rule
    unprinted_documents: list[str]  # those that the letter speaks of


def find_printed_rules(
    letter: Letter,
    body: Sequence[Line],
    exhibits: Sequence[Line],
    assigned: Mapping[int, str],
    *,
    sections_are_rules: bool = False,
) -> PrintedRules:
    """With `sections_are_rules`, a manual's numbered sections are rules, and not the text of one document."""
    exhibits = with_lead(body, exhibits)
    found = _divided(letter, body, exhibits, assigned, sections_are_rules)
    if not assigned and not any(piece.rule for piece in found.pieces) and any(p.marked for p in found.pieces):
        return (
            _divided(letter, body, exhibits, implied, False)
            if (implied := _only_rule(letter, exhibits))
            else found
        )
    return found


def _only_rule(letter: Letter, exhibits: Sequence[Line]) -> dict[int, str]:
    """Provisions under no heading belong to the rule that the letter names, if it names only one."""
    first = next((line for line in exhibits if line.block.marked or leading_labels(line.text)[0]), None)
    if len(letter.named_rules) != 1 or not first or not first.text.startswith("("):
        return {}
    return {first.at: letter.named_rules[0]} if leading_labels(first.text)[0] else {}


def _divided(
    letter: Letter,
    body: Sequence[Line],
    exhibits: Sequence[Line],
    assigned: Mapping[int, str],
    sections_are_rules: bool,
) -> PrintedRules:
    documents = Documents(letter.text)
    cited = (*letter.named_rules, *letter.new_rules, *letter.repealed_rules, *filter(None, assigned.values()))
    division = ExhibitDivider(
        exhibits,
        (*cited, *sections_in(letter.text)),
        documents,
        assigned,
        sections_are_rules=sections_are_rules,
    ).run()
    quoted, struck = quoted_rules(body, assigned)
    in_letter = ExhibitDivider(quoted, (*cited, *letter.mentioned_rules), documents, assigned).run()
    struck += [t for p in in_letter.pieces if p.sort is Sort.OTHER and not p.aside for t in p.text]

    # While a rule that the letter names is missing, marked text under a mere subheading may be that rule.
    printed = {rule_key(piece.rule) for piece in division.pieces if piece.sort is not Sort.OTHER}
    all_found = bool(letter.text) and all(rule_key(rule) in printed for rule in letter.named_rules)
    pieces = _only_in_letter(in_letter, division, assigned)
    for piece in division.pieces:
        named = _named(piece, documents, all_found)
        pieces.append(without_filer(named, *letter.exchanges) if len(letter.exchanges) == 1 else named)
    return PrintedRules(
        division, pieces, division.roles, struck, documents.unprinted(piece.rule for piece in pieces)
    )


def _only_in_letter(in_letter: Division, exhibits: Division, assigned: Mapping[int, str]) -> list[Piece]:
    """Where an exhibit prints the rule, the letter only quotes it."""
    prints_rules = any(piece.sort is not Sort.OTHER for piece in exhibits.pieces)
    marked_up = {rule_key(piece.rule) for piece in exhibits.pieces if not piece.clean}
    marked_up -= {rule_key(rule) for rule in assigned.values()}
    return [
        replace(piece, exhibit=IN_LETTER)
        for piece in in_letter.pieces
        if piece.sort is not Sort.OTHER and rule_key(piece.rule) not in marked_up
        if piece.marked or not prints_rules
    ]


def _named(piece: Piece, documents: Documents, any_title: bool) -> Piece:
    """Text outside any rule as the document or the chapter's opening that it is, if it is either."""
    if piece.sort is not Sort.OTHER or piece.aside:
        return piece
    if is_cover(piece):
        return replace(piece, aside=COVER)
    if piece.marked and is_schedule(title := piece.lines[0]) and not documents.is_evident(title.text):
        old, new = name_of(title.old), name_of(title.new)
        return replace(
            piece,
            sort=Sort.PART,
            old=old,
            new=new,
            title=title.spans,
            head=[title],
            lines=piece.lines[1:],
            chapter=None,
        )
    if document := documents.amended(piece, any_title):
        return document
    first = piece.lines[0] if piece.lines else None
    opens = (
        first and first.is_prose and first.block.kind is Kind.PARAGRAPH and not leading_labels(first.text)[0]
    )
    if piece.chapter and piece.under_chapter and opens and piece.marked:
        name = opening_of(piece.chapter.number)
        return replace(piece, sort=Sort.PART, old=name if piece.chapter.old else "", new=name)
    return piece
