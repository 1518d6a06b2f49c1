"""The change list: a redline told provision by provision, with the figures picked out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from ruletrail.model.answers import Change
from ruletrail.model.compare.table_context import with_table_context
from ruletrail.model.compare.words import TOKEN, word_edits
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, is_marked, one_line, text_of
from ruletrail.model.text.labels import readings
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.patterns import Patterns, Row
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
    ("money", Patterns(Row(r"[$¥€£].+", "$0.75"))),
    ("date", Patterns(Row(_CALENDAR_WORDS, "Friday"), flags=0)),
    ("number", Patterns(Row(r"\.?\d.*|\(\d+\)", "10,000"), Row(_NUMBER_WORDS, "Ten"))),
    ("obligation", Patterns(Row("shall|may|must|will|should|not|no|never|cannot", "shall"))),
)
_FIGURE = re.compile(  # one pass for each word of a long redline
    "|".join(f"(?P<{flag}>(?{'i' * bool(table.flags)}:{table.pattern}))" for flag, table in _FLAGS)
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
            return [describe(rule, "", [whole, *blocks])]
        renumbered = old.split()[0] != new.split()[0] and rule in new
        change = replace(describe(rule, "", [whole]), old=old, new=new)
        changes.append(replace(change, kind="renumbered", flags=(), figures=()) if renumbered else change)
    for path, provision in groupby(range(len(blocks)), lambda index: blocks[index].path):
        # What is reworded, what is new and what goes are told apart, so that each can be found repeated.
        by_fate: dict[frozenset[Mark], list[int]] = {}
        for index in (index for index in provision if blocks[index].marked):
            marks = frozenset(s.mark for s in blocks[index].all_spans if s.text.strip()) - {Mark.CANCELLED}
            by_fate.setdefault(marks if len(marks) == 1 else frozenset(), []).append(index)
        for alike in by_fate.values():
            own = [blocks[index] for index in alike]
            change = describe(rule, provision_name(path), own)
            shown = tuple(with_table_context(blocks, alike))
            changes.append(replace(change, blocks=shown, part=_part(change.kind, own, blocks)))
    return [change for kind, run in groupby(changes, lambda c: c.kind) for change in _joined(kind, list(run))]


def _part(kind: str, own: Sequence[Block], blocks: Sequence[Block]) -> str:
    """What is changed, unless it is a provision as such. A new row does not make its provision new."""
    rows = [block for block in own if block.cells]
    if kind == "renumbered" or (not rows and kind == "changed"):
        return ""
    if kind != "changed" and own[0].label and not readings(own[0].label):
        return "section"  # or its heading would pass for the title of the rule
    if kind != "changed" and (own[0].label or len(own) == len(blocks)):
        return ""
    if not rows:
        return "text"
    tables = sum(row.starts_table for row in rows)
    whole = kind != "changed" and rows[0].starts_table and tables < len(rows)
    number, noun = (tables, "table") if whole else (len(rows), "table row")
    return "text and " * (len(rows) < len(own)) + (noun if number == 1 else f"{number} {noun}s")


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


def describe(rule: str, provision: str, blocks: Sequence[Block]) -> Change:
    """Marked blocks as one change."""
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
            if not (old and new) and _is_sentence(old or new):
                old_figures, new_figures = (
                    [f for f in side if f[0] != "obligation"] for side in (old_figures, new_figures)
                )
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


def _is_sentence(words: str) -> bool:
    """Nearly every sentence of a rule has its “shall”, so that of a whole new one is no news."""
    return words[:1].isupper() and words.endswith(".")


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
    found: list[tuple[str, str]] = []
    name = ""  # the word before, if it is capitalised and no figure
    for token in TOKEN.finditer(text):
        flag = token.lastgroup or (figure.lastgroup if (figure := _FIGURE.fullmatch(token[0])) else None)
        is_label = token.start() == 0 and token[0].startswith("(")
        if flag and not is_label:
            # A day with a name of its own, such as Easter Monday, is told by that name.
            named = name and token[0].endswith("day")
            found.append((flag, f"{name} {token[0]}" if named else token[0]))
        name = token[0] if not flag and token[0].istitle() else ""
    return found
