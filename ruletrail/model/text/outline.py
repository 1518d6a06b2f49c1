"""The outline of a rule: which provision each block opens, and which it is in."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from ruletrail.model.text.blocks import Block, Kind, Mark, Span, text_of
from ruletrail.model.text.indents import is_outside, item_indents, paragraph_indents
from ruletrail.model.text.labels import insertion, leading_labels, part_of, readings
from ruletrail.model.text.nesting import HEADINGS, Stack, Step, nest
from ruletrail.model.text.patterns import Patterns, Row

_MINOR_WORDS = "an?|and|a[st]|b[ey]|for|from|in(?:to)?|not|o[fnr]|per|tha[nt]|the|to|under|upon|with(?:out)?"
_WORD = re.compile(rf"(?<![\w'’-])(?!(?:{_MINOR_WORDS})\b)[^\W\d_]+")
_LONGEST_SUBHEADING = 70  # characters; with neither bold nor a number, a longer line is more likely text
_MOST_STACKED = 3  # headings directly under one another
# What follows a rule's last provision, and is no part of that.
_AFTER_PROVISIONS = Patterns(
    Row(
        r"\W*(?:interpretations? (?:and|&) polic(?:y|ies)|commentary|supplementary material)\W*",
        "Interpretations and Policies:",
    ),
    Row(
        r"(?:addendum|annex|appendix|attachment|exhibit|schedule)(?: [\w-]{1,4})? (?:to|of) rule \d[\w.-]*",
        "Schedule B to Rule 12.4",
    ),
)
_PROSE = (Kind.PARAGRAPH, Kind.HEADING)


def split_label(text: str) -> tuple[str, str]:
    """The label that a text opens with, and the rest. Of "(a)(1) Scope" it is the inner one, "(1)"."""
    labels, rest = leading_labels(text)
    return (labels[-1] if labels else ""), rest


def is_title(text: str) -> bool:
    """Whether the words are capitalised as a title's are, as in "Termination of Trading"."""
    words = _WORD.findall(text)
    lower = sum(word.islower() for word in words)
    return bool(words) and not words[0].islower() and lower * 4 < len(words)


def sides(block: Block) -> tuple[str, str]:
    """A paragraph's old text and its new."""
    return span_sides(block.spans)


def span_sides(spans: Sequence[Span]) -> tuple[str, str]:
    if all(span.mark is Mark.KEPT for span in spans):
        text = text_of(spans).strip()
        return text, text
    old = text_of(span for span in spans if span.mark in (Mark.KEPT, Mark.DELETED))
    new = text_of(span for span in spans if span.mark in (Mark.KEPT, Mark.INSERTED))
    return old.strip(), new.strip()


def outline(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """The same blocks with `label` and `path` set. A marked block goes by its new text, if it has any."""
    blocks = tuple(blocks)
    return tuple(
        _placed(block, stack, opens) for block, (stack, opens) in zip(blocks, placings(blocks), strict=True)
    )


def placings(blocks: Sequence[Block]) -> list[tuple[Stack, int]]:
    """For each block, the provisions that it is in, and how many of those it opens or stands for."""
    steps = _steps(blocks)
    stacks = nest([step for own in steps for step in own], bool(blocks) and blocks[-1].kind is Kind.GAP)
    placed: list[tuple[Stack, int]] = []
    stack: Stack = ()
    taken = 0
    opening: Block | None = None  # the last paragraph of the rule's own opening words
    openers: list[Block] = []  # the block that opened each provision of the stack
    labelled = [block for block, own in zip(blocks, steps, strict=True) if own and not own[0].heading]
    for block, own in zip(blocks, steps, strict=True):
        if own:
            taken += len(own)
            stack = stacks[taken - 1]
            openers = [*openers[: max(len(stack) - len(own), 0)], *[block] * len(stack)][: len(stack)]
        elif block.kind is Kind.PARAGRAPH and not taken:
            opening = block
        elif block.kind is Kind.PARAGRAPH:
            continued = _continued(stacks[taken]) if taken < len(stacks) else 0
            while len(stack) > continued and _closes(block, stack, openers, opening, labelled):
                stack = stack[:-1]
        placed.append((stack, len(own)))
        if own and own[-1].last:
            stack = stack[:-1]
    return placed


def _continued(following: Stack) -> int:
    """How many lists the next label keeps open. One that starts a list continues only the list's parents."""
    level = following[-1]
    starts = readings(level.label).get(level.series) == 1 and not insertion(level.label)
    return len(following) - (starts or level.series == HEADINGS)


def _closes(
    paragraph: Block, stack: Stack, openers: Sequence[Block], opening: Block | None, labelled: Sequence[Block]
) -> bool:
    """Whether an unlabelled paragraph after a list belongs to the list's parent."""
    level, opener = stack[-1], openers[len(stack) - 1]
    # A paragraph keeps the item that its own source set it in: another source's indents are not its own.
    if level.series == HEADINGS or paragraph.path[-1:] == (level.label,):
        return False
    parent = paragraph_indents(opening) if opening else None
    if len(stack) > 1:
        parent = item_indents(openers[len(stack) - 2], labelled)
    is_clause = leading_labels(sides(opener)[1])[1][:1].islower()
    return is_outside(paragraph_indents(paragraph), item_indents(opener, labelled), parent, is_clause)


def _placed(block: Block, stack: Stack, opens: int) -> Block:
    path = tuple([level.label for level in stack])
    label = path[-1] if opens else ""
    if opens and block.kind is Kind.GAP:
        label, path = "", path[:-1]
    if label == block.label and path == block.path:
        return block
    # Several times faster than dataclasses.replace, which tells on a whole rulebook.
    return Block(
        block.kind, block.spans, block.cells, block.starts_table, block.header, block.break_mark,
        block.indent, block.size, block.centered, label, path, block.covers,
    )  # fmt: skip


def _steps(blocks: Sequence[Block]) -> list[list[Step]]:
    texts = [sides(block) if block.kind in _PROSE else ("", "") for block in blocks]
    shown = [new or old for old, new in texts]
    steps: list[list[Step]] = []
    listed = _listed(blocks, shown)
    after_gap = False
    before = ""
    for index, block in enumerate(blocks):
        own: list[Step] = []
        old, new = texts[index]
        text = shown[index]
        olds = labels = _gap_labels(block) if block.kind is Kind.GAP else leading_labels(text)[0]
        if old != text:
            olds = leading_labels(old)[0]
        for place, label in enumerate(labels):
            outer = place + 1 < len(labels)
            last = block.covers[-1] if block.covers and not outer else ""
            was = olds[place] if place < len(olds) else ""
            introduced = not place and before.endswith(":")
            deleted = bool(text) and not new
            step = Step(
                label, was, last, block.indent, False, deleted, after_gap, introduced, outer, place > 0
            )
            own.append(
                step._replace(
                    closes=not place and bool(part_of(text)), caption=not outer and _is_caption(text)
                )
            )
        closes = _AFTER_PROVISIONS.fullmatch(text) is not None
        if closes or (
            text
            and not labels
            and index not in listed
            and (block.kind is Kind.HEADING or _is_subheading(blocks, shown, index))
        ):
            title = " ".join(text.split())
            own.append(Step(title, "", "", block.indent, True, after_gap=after_gap, closes=closes))
        if own:
            after_gap = False
        elif block.kind is Kind.GAP:
            after_gap = True
        if block.kind is not Kind.GAP or own:
            before = text if own else ""
        steps.append(own)
    return steps


def _is_caption(text: str) -> bool:
    """Whether a labelled line holds only a title, as "2. The Formula" does."""
    if len(text) > _LONGEST_SUBHEADING or text.endswith((",", ";")):
        return False
    return is_title(leading_labels(text)[1])


def _listed(blocks: Sequence[Block], texts: Sequence[str]) -> set[int]:
    """The headings that stand so many in a row that they are a list in bold."""
    runs = groupby(
        range(len(blocks)), lambda n: blocks[n].kind is Kind.HEADING and not leading_labels(texts[n])[0]
    )
    rows = (list(run) for headings, run in runs if headings)
    return {index for row in rows if len(row) > _MOST_STACKED for index in row}


def _gap_labels(gap: Block) -> tuple[str, ...]:
    """The first label that a gap stands for, after any parents that it names: "(b)(1)-(3) No changes"."""
    if not gap.covers or not readings(gap.covers[0]):
        return ()
    printed = leading_labels(sides(gap)[1])[0]
    return printed if printed[-1:] == gap.covers[:1] else gap.covers[:1]


def _is_subheading(blocks: Sequence[Block], texts: Sequence[str], index: int) -> bool:
    """A heading in plain type: a short title between a finished sentence and a paragraph."""
    text = texts[index]
    if len(text) > _LONGEST_SUBHEADING or not text[0].isalpha() or text[-1] in ".,;:" or "\n" in text:
        return False
    if index and blocks[index - 1].kind in _PROSE and not texts[index - 1].rstrip('”")').endswith("."):
        return False
    following = texts[index + 1] if index + 1 < len(texts) else ""
    return is_title(text) and following.endswith((".", ":")) and not is_title(following)
