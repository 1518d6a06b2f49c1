"""The change list: a redline told provision by provision, with the figures picked out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from ruletrail.model.answers import Change
from ruletrail.model.compare.words import TOKEN, word_edits
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, is_marked, one_line, text_of
from ruletrail.model.text.labels import readings
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.views import accept, accept_spans, reject, reject_spans

_NUMBER_WORDS = (
    "zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|twenty|forty|hundred|thousand|million"
    "|(?:thir|four|fif|six|seven|eigh|nine)(?:teen(?:th)?|ty|tieth)|billion|half|first|second|third|fourth"
    "|fifth|sixth|seventh|eighth|ninth|tenth|eleventh|twelfth|twentieth"
)
_CALENDAR_WORDS = (
    "January|February|March|April|June|July|August|September|October|November|December"
    "|(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day"
)
_FLAGS = (
    ("money", re.compile(r"[$¥€£].+")),  # $0.75
    ("date", re.compile(_CALENDAR_WORDS)),  # Friday
    ("number", re.compile(rf"\.?\d.*|\(\d+\)|(?i:{_NUMBER_WORDS})")),  # 10,000 or ten
    ("obligation", re.compile("shall|may|must|will|should|not|no|never|cannot", re.IGNORECASE)),
)


def provision_name(path: Sequence[str]) -> str:
    """Such as "(b)(ii)" or "Trading Unit (a)"."""
    return (
        "".join(label if label.startswith("(") else f" {label} " for label in path).strip().replace("  ", " ")
    )


def list_changes(rule: str, heading: Sequence[Span], blocks: Sequence[Block]) -> list[Change]:
    """The changes of each provision with marks, after one for a marked number or title."""
    changes = []
    if is_marked(heading):
        old, new = text_of(reject_spans(heading)), text_of(accept_spans(heading))
        whole = Block(Kind.HEADING, tuple(heading))
        if not old or not new:
            return [_change(rule, "", [whole, *blocks])]
        renumbered = old.split()[0] != new.split()[0] and rule in new
        change = replace(_change(rule, "", [whole]), old=old, new=new)
        changes.append(replace(change, kind="renumbered", flags=(), figures=()) if renumbered else change)
    for path, provision in groupby(blocks, lambda block: block.path):
        # What is reworded, what is new and what goes are told apart, so that each can be found repeated.
        by_fate: dict[frozenset[Mark], list[Block]] = {}
        for block in (block for block in provision if block.marked):
            marks = frozenset(span.mark for span in block.all_spans if span.text.strip()) - {Mark.CANCELLED}
            by_fate.setdefault(marks if len(marks) == 1 else frozenset(), []).append(block)
        changes += [_change(rule, provision_name(path), alike) for alike in by_fate.values()]
    return [change for kind, run in groupby(changes, lambda c: c.kind) for change in _joined(kind, list(run))]


def _joined(kind: str, changes: list[Change]) -> list[Change]:
    """One insertion or deletion reletters all that follows it: that is told once."""
    if kind != "renumbered" or len(changes) < 3 or not changes[0].provision:
        return changes
    first, last = changes[0], changes[-1]
    old, new = f"{first.old} to {last.old}", f"{first.new} to {last.new}"
    blocks = tuple(block for change in changes for block in change.blocks)
    return [
        replace(first, provision=f"{first.provision} to {last.provision}", blocks=blocks, old=old, new=new)
    ]


def _change(rule: str, provision: str, blocks: list[Block]) -> Change:
    gone, come = [], []
    figures: list[tuple[str, str]] = []
    flags: dict[str, None] = {}
    sides = [(one_line(reject([block])), one_line(accept([block]))) for block in blocks]
    for was, now in sides:
        for old, new in _edits(was, now):
            gone.append(old)
            come.append(new)
            old_figures, new_figures = figures_in(old), figures_in(new)
            flags |= dict.fromkeys(flag for flag, _ in old_figures + new_figures)
            # In a wholly new or wholly deleted passage, every figure is as new as its words.
            if was and now:
                figures += zip_longest([t for _, t in old_figures], [t for _, t in new_figures], fillvalue="")
    marks = [s for b in blocks for s in b.all_spans if s.mark is not Mark.KEPT and s.text.strip()]
    old, new = " … ".join(filter(None, gone)), " … ".join(filter(None, come))
    kind = "changed"
    if all(span.style & Style.MOVED for span in marks):
        kind, flags = "moved", {}
    elif not any(was for was, _ in sides):
        kind = "added"
    elif not any(now for _, now in sides):
        kind = "deleted"
    elif (readings(old) or is_number(old)) and _opens_with(blocks[0], new):
        kind, flags, figures = "renumbered", {}, []
    first = marks[0]
    return Change(
        kind,
        rule,
        provision,
        tuple(blocks),
        old,
        new,
        tuple(flags),
        tuple(dict.fromkeys(pair for pair in figures if pair[0] != pair[1])),
        page=first.page,
        box=first.box,
        file=first.origin.file if first.origin else None,
    )


def _opens_with(block: Block, number: str) -> bool:
    """Whether the number is the label of a provision, or that of a heading."""
    heading = block.kind is Kind.HEADING and is_number(number) and block.label.startswith(number)
    return bool(number) and (heading or number == block.label)


def _edits(old: str, new: str) -> Iterable[tuple[str, str]]:
    """What goes and what comes, in whole words even where the marks split one."""
    if not old or not new:
        return [(old, new)]
    return [
        (old[e.old_start : e.old_end].strip(), new[e.new_start : e.new_end].strip())
        for e in word_edits(old, new, exact=True)
    ]


def figures_in(text: str) -> list[tuple[str, str]]:
    """The words that a reviewer must not miss, each after its flag."""
    found = []
    for token in TOKEN.finditer(text):
        flag = token.lastgroup or next(
            (name for name, pattern in _FLAGS if pattern.fullmatch(token[0])), None
        )
        is_label = token.start() == 0 and token[0].startswith("(")
        is_holiday = text.endswith("Good ", 0, token.start())  # Good Friday is a name, and no weekday
        if flag and not is_label and not is_holiday:
            found.append((flag, token[0]))
    return found
