"""From a document to a filing: the letter's facts, and one amendment for each rule in the exhibits."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.ingest.exhibit import reports
from ruletrail.ingest.exhibit.actions import Judge
from ruletrail.ingest.exhibit.documents import Documents
from ruletrail.ingest.exhibit.exhibits import ExhibitDivider
from ruletrail.ingest.exhibit.lines import Line
from ruletrail.ingest.exhibit.pieces import Piece, Sort
from ruletrail.ingest.exhibit.prepare import lines_of, with_gaps
from ruletrail.ingest.exhibit.printings import sort_printings
from ruletrail.ingest.exhibit.quoted import quoted_rules
from ruletrail.ingest.letter.reader import read_letter
from ruletrail.ingest.marks.legend import read_legend
from ruletrail.model.document import Document
from ruletrail.model.errors import UsageError
from ruletrail.model.filing import Action, Amendment, Filing, Letter
from ruletrail.model.numbering import rule_key
from ruletrail.model.outline import outline
from ruletrail.model.text import Kind, Mark, Span, with_mark
from ruletrail.model.typography import wording
from ruletrail.model.views import reject_spans


def read_filing(document: Document, assignments: Sequence[tuple[str, str]] = ()) -> Filing:
    """What the document files. Facts that it lacks are left empty.

    Each assignment is a passage and a rule: the block that holds the passage, and what follows it up
    to the next rule's heading, belongs to that rule.
    """
    letter, end = read_letter(document)
    body, exhibits = (with_gaps(lines_of(part)) for part in (document.blocks[:end], document.blocks[end:]))
    assigned = {
        id(_holder(passage, body + exhibits, document)): rule.strip() for passage, rule in assignments
    }
    quoted, prose = quoted_rules(body, assigned)
    documents = Documents(letter.text)
    cited = (*letter.named_rules, *letter.new_rules, *letter.repealed_rules, *assigned.values())
    division = ExhibitDivider(exhibits, cited, documents, assigned).run()
    in_letter = ExhibitDivider(quoted, (*cited, *letter.mentioned_rules), documents, assigned).run().pieces

    pieces, loose = _name_documents(division.pieces, documents, letter)
    # Where an exhibit prints the rule, the letter only quotes it.
    printed = {rule_key(piece.rule) for piece in pieces if not piece.clean} - set(
        map(rule_key, assigned.values())
    )
    from_letter = [
        replace(piece, exhibit=-1)
        for piece in in_letter
        if piece.sort is not Sort.OTHER
        and rule_key(piece.rule) not in printed
        and (piece.marked or not printed)
    ]
    printings = sort_printings(from_letter + pieces)
    judge = Judge(letter, division, printings.blacklines, document.marks_lost)
    # A new rule needs no blackline.
    blacklined = {rule_key(piece.rule) for piece in printings.blacklines}
    adopted = [p for p in printings.copies if rule_key(p.rule) not in blacklined and judge.is_new(p)]
    judged = [(piece, judge.amendment(piece)) for piece in printings.blacklines + adopted]
    copies = [judge.copy(piece) for piece in printings.copies if piece not in adopted]

    struck_in_letter = [
        line for line in prose if line.old != line.new and _strikes(line) and not read_legend(line.text)
    ]
    strays = [line for line in division.strays if line.old and line.new and line.block.kind is not Kind.GAP]
    findings = [
        *document.findings,
        *reports.unplaced([line for line in (*struck_in_letter, *loose, *strays) if line.block.marked]),
        *reports.unstated_numbers([*division.strays, *(line for piece in pieces for line in piece.lines)]),
        *map(reports.rival, printings.rivals),
        *(
            reports.odd_heading(piece)
            for piece, found in judged
            if found and found.action is Action.AMEND and not (piece.old and piece.new)
        ),
    ]
    return Filing(
        replace(letter, repealed_chapters=judge.repealed_chapters),
        _with_replacements([found for _, found in judged if found]),
        tuple(filter(None, copies)),
        tuple(dict.fromkeys(division.contents.entries)),
        tuple(findings),
    )


def _holder(passage: str, lines: Sequence[Line], document: Document) -> Line:
    sought = wording(passage)
    found = [
        line
        for line in lines
        if sought and any(sought in wording(text) for text in (line.block.text, line.new, line.old))
    ]
    if not found:
        raise UsageError(f"{document.name} has no paragraph or row with the words {passage!r}.")
    if len(found) > 1:
        raise UsageError(
            f"{document.name} has the words {passage!r} in {len(found)} places. Quote more of them."
        )
    return found[0]


def _strikes(line: Line) -> bool:
    return any(span.mark is Mark.DELETED and span.text.strip() for span in line.spans)


def _name_documents(
    pieces: Sequence[Piece], documents: Documents, letter: Letter
) -> tuple[list[Piece], list[Line]]:
    """The rules and amended documents, and the lines of all else."""
    numbered = {rule_key(piece.rule) for piece in pieces}
    # Marked text under a mere subheading may be part of a rule whose heading was missed.
    accounted = bool(letter.text) and all(rule_key(rule) in numbered for rule in letter.named_rules)
    named: list[Piece] = []
    loose: list[Line] = []
    for piece in pieces:
        found = documents.titled(piece) if piece.sort is Sort.OTHER else piece
        if found and found.sort is Sort.OTHER:
            changed = any(line.block.marked and not line.is_title for line in found.lines)
            changed = changed or (found.marked and bool(found.old and found.new))
            likely = changed and (documents.looks_like_one(found) or (accounted and not piece.chapter))
            found = found if found.text and (likely or documents.is_evident(found.rule)) else None
        if found:
            named.append(found)
        else:
            loose += [line for line in piece.text if not line.is_title or (line.old and line.new)]
    return named, loose


def _with_replacements(amendments: Sequence[Amendment]) -> tuple[Amendment, ...]:
    """A rule that is struck whole and inserted anew under its number is one amendment."""
    adopted = {rule_key(a.rule): a for a in amendments if a.action is Action.ADOPT}
    repealed = {rule_key(a.rule): a for a in amendments if a.action is Action.REPEAL}
    found = []
    for amendment in amendments:
        key = rule_key(amendment.rule)
        if key not in adopted or key not in repealed:
            found.append(amendment)
        elif amendment is repealed[key]:
            new = adopted[key]
            title: tuple[Span, ...] = (*with_mark(reject_spans(amendment.title), Mark.DELETED), *new.title)
            blocks = outline(amendment.blocks + new.blocks)
            found.append(replace(new, action=Action.AMEND, title=title, blocks=blocks, page=amendment.page))
    return tuple(found)
