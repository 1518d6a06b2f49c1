"""Rule text that a letter sets out in its own body."""

from collections.abc import Container, Sequence

from ruletrail.ingest.marks.legend import read_legend
from ruletrail.ingest.parse.outline.forms.headings import read_heading
from ruletrail.ingest.parse.outline.forms.instructions import read_instruction
from ruletrail.ingest.parse.outline.forms.signposts import (
    is_closing,
    is_letter_prose,
    read_chapter,
)
from ruletrail.ingest.parse.outline.lines import Line, line_of
from ruletrail.model.text.blocks import Block, Kind, Mark, Span
from ruletrail.model.text.citations import find_references
from ruletrail.model.text.patterns import Patterns, Row

_INTRODUCES = Patterns(
    Row(r"\b(?:follows|below|read)\W{0,3}$", "is amended to read:"),
    Row(r"\bfollowing\b[^.]{0,80}\W{0,3}$", "makes the following change:"),
)
END = line_of(Block(spans=(Span("End of text"),)))


def quoted_rules(letter: Sequence[Line], assigned: Container[int]) -> tuple[list[Line], list[Line]]:
    """A letter's passages of rule text, each ended so that none runs on, and its other strikes."""
    quoted: list[Line] = []
    rest: list[Line] = []
    at = 0
    while at < len(letter):
        line, before = letter[at], letter[at - 1].text if at else ""
        introduced = _INTRODUCES.search(before[-120:]) is not None
        lead = _lead(line, before) if introduced else []
        if not (line.at in assigned or lead or _opens(line)):
            rest.append(line)
            at += 1
            continue
        end = at + 1
        while end < len(letter) and not _resumes(letter[end]):
            end += 1
        passage = letter[at:end]
        # An underlined heading over the letter's own account of a rule is not the rule.
        marked = any(t.block.marked and (t.is_prose or t.is_row or _strikes(t)) for t in passage)
        if marked or line.at in assigned or (introduced and not lead and len(passage) > 1):
            quoted += [*lead, *passage, END]
        else:
            rest += passage
        at = end
    return quoted, [line for line in rest if _strikes(line) and not read_legend(line.text)]


def with_lead(letter: Sequence[Line], exhibits: Sequence[Line]) -> list[Line]:
    """Text that follows an unsigned letter, headed by the rule with which the letter introduces it."""
    before = letter[-1].text if letter else ""
    introduced = exhibits and exhibits[0].block.marked and _INTRODUCES.search(before[-120:])
    return [*(_lead(exhibits[0], before) if introduced else ()), *exhibits]


def _strikes(line: Line) -> bool:
    return any(span.mark is Mark.DELETED and span.text.strip() for span in line.spans)


def _opens(line: Line) -> bool:
    heading = None if line.is_row else read_heading(line)
    numbered = heading is not None and (heading.word == "rule" or len(heading.number) > 2)
    instruction = read_instruction(line.text)
    return numbered or bool(read_chapter(line)) or bool(instruction and instruction.ahead)


def _lead(line: Line, before: str) -> list[Line]:
    """An instruction for text without a heading, from the one rule that the sentence before it cites."""
    rules = {reference.rule for reference in find_references(before.rpartition(". ")[2])} - {""}
    if len(rules) != 1 or _opens(line) or _resumes(line):
        return []
    return [line_of(Block(spans=(Span(f"Amend Rule {rules.pop()}", page=line.block.page),)))]


def _resumes(line: Line) -> bool:
    if line.block.kind in (Kind.ROW, Kind.GAP) or (line.block.marked and line.is_prose):
        return False
    return (
        is_closing(line)
        or is_letter_prose(line)
        or bool(_INTRODUCES.search(line.text[-120:]) and find_references(line.text) and "amend" in line.text)
    )
