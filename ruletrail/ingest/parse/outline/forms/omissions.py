"""The ways in which an exhibit says that it leaves text out."""

import re
from dataclasses import replace

from ruletrail.ingest.parse.outline.lines import LONGEST_TITLE, Line, paragraph_of
from ruletrail.model.replay.merging.fitting import INLINE_STARS
from ruletrail.model.text.blocks import Block, Kind, Mark, slice_spans, text_of, with_mark
from ruletrail.model.text.labels import label_range, leading_labels, readings
from ruletrail.model.text.outline import is_title
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.typography import plain

_STARS = r"(?:[*∗•·] ?){3,}|\* \*|(?:\. ?){3,}"
_SAYS_UNCHANGED = Patterns(
    Row(
        r"(?:there are )?no (?:further |other |additional |proposed )?(?:changes?|amendments?)"
        r"(?: made| proposed)?",
        "No further changes",
    ),
    Row(r"(?:(?:is|are|remains?) )?(?:unchanged|unamended)", "remains unchanged"),
    Row(
        r"(?:(?:is|are|remains?) )?not (?:being )?(?:changed|amended|modified|shown|reproduced)", "not shown"
    ),
    Row(r"(?:remains?|stays?) the same", "stays the same"),
    Row(r"(?:(?:unchanged|unamended|other) )?(?:text|provisions|portions) omitted", "Other text omitted"),
    Row(r"omitted for brevity", "omitted for brevity"),
)
_UNCHANGED = _SAYS_UNCHANGED.pattern
_PROVISO = r",? (?:other than|except(?: for)?|save for) [^.]{1,60}"
_WHOLE = r"rules?|chapters?|rulebook"
_PARTS = (
    rf"{_WHOLE}|(?:sub-?)?(?:paragraphs?|sections?)|provisions?|text|terms|table|rows|definitions|schedule"
)

# What ends a line that leaves text out.
_ENDINGS = (
    _STARS,  # * * *, ***, . . .
    rf"\b(?:{_UNCHANGED})(?:{_PROVISO})?",  # No changes, other than renumbering
)
_ENDING = re.compile(rf"[\[(]?(?:{'|'.join(_ENDINGS)})[\])., ]{{0,4}}(?:{_STARS})?$", re.IGNORECASE)
_OMITTED = re.compile(r"\b(?:are )?omitted[\]). ]*$", re.IGNORECASE)  # [Paragraphs (b) through (d) omitted]
_REMAINDERS = Patterns(
    Row(
        rf"(?:the )?(?:remainder|rest|balance)(?: of (?:the |this )?[\w .()-]{{1,50}}?)?\W{{1,3}}"
        rf"(?:{_UNCHANGED}|(?:is )?omitted)",
        "Remainder of Rule 524 Unchanged",
    ),
    Row(
        rf"(?:all )?(?:other|remaining|intervening) (?:{_PARTS})(?: of [\w .]{{1,30}}?)? "
        rf"(?:{_UNCHANGED}|omitted)",
        "All other provisions remain unchanged",
    ),
    Row(
        r"(?:the )?(?:first|second|third|last|final|next|opening|introductory|preceding|existing)(?: \w+)? "
        rf"(?:{_PARTS}|sentences?|language) (?:{_UNCHANGED}|omitted)",
        "First paragraph unchanged",
    ),
    Row(
        rf"(?:all )?(?:subsequent|following|remaining) (?:{_PARTS}) (?:are |to be |will be )?"
        r"re-?(?:number|letter|designat)\w*(?: accordingly)?",
        "Subsequent paragraphs relettered accordingly",
    ),
    Row(
        rf"no (?:further |other )?changes? to (?:the |this )?(?:remainder|rest|other|{_PARTS})\b"
        r"[^,;]{0,40}",
        "No changes to the rest of the rule",
    ),
)
_REMAINDER = re.compile(rf"[\W_]*{_REMAINDERS.pattern}[\W_]*", re.IGNORECASE)
_ONLY_STARS = re.compile(rf"[\[(. ]{{0,2}}(?:{_STARS})[\])*. ]*")
_DOTS_AFTER_COLON = re.compile(r"(?<=:) (?:…|\. ?\. ?\.)$")
_NAMED_PARTS = re.compile(r"(?:sub-?)?(?:paragraphs?|sections?|parts?|items?) ", re.IGNORECASE)
_JOINT = re.compile(r" ?(?:(-{1,2}|through|thru|to)|,? ?and|,|&) ?", re.IGNORECASE)
_TIGHT_RANGE = re.compile(r"(?<=[.)])-")
_OF_CHAPTER = re.compile(r"\b(?:chapter|rulebook|rules)\b", re.IGNORECASE)
_OF_RULE = re.compile(r"\b(?:remainder|rest|balance) of (?:the |this )?(?:rule|chapter)", re.IGNORECASE)
_RENUMBERS = re.compile(r"\bre-?(?:number|letter|designat)", re.IGNORECASE)


def read_omission(line: Line) -> Block | None:
    """The gap that a line stands for, if all that it does is to leave text out."""
    if len(line.text) > LONGEST_TITLE or line.block.kind is Kind.FOOTNOTE:
        return None
    text = plain(line.text)
    covers: tuple[str, ...] = ()
    if not (_ONLY_STARS.fullmatch(text) or _REMAINDER.fullmatch(text)):
        ending = _ENDING.search(text) or _OMITTED.search(text)
        if not ending:
            return None
        covers, title = stated_labels(text[: ending.start()].lstrip("[* "))
        title = title.strip(" .:-([")
        if ending.re is _OMITTED and (title or len(covers) < 2):
            return None  # "(b) Omitted" holds the place of a deleted provision
        # "Fee | No change" is a row of a table, and "Orders may be . . ." the start of a sentence.
        if title and (line.is_row or not is_title(title) or (ending[0][0] == "." and not covers)):
            return None
        if title and ending[0][0].islower() and text[: ending.start()].rstrip()[-1].isalnum():
            return None
    spans = line.spans if covers and line.old and line.new else with_mark(line.spans, Mark.KEPT)
    if covers and not line.new:
        spans = line.spans  # "(c) - (e) * * *" struck: those provisions go
    return replace(paragraph_of(line, spans, Kind.GAP).block, covers=covers, break_mark=Mark.KEPT)


def stated_labels(text: str) -> tuple[tuple[str, ...], str]:
    """Every label of a list or range that opens the text, and the rest: "(a) - (c), (e)" has four."""
    if named := _NAMED_PARTS.match(text):
        text = text[named.end() :]
    labels, rest = leading_labels(_TIGHT_RANGE.sub(" -", text))
    covers = list(labels[-1:])
    while covers and (joint := _JOINT.match(rest)):
        further, after = leading_labels(rest[joint.end() :])
        if not further:
            break
        if len(further) < len(labels) and not readings(further[-1]).keys() & readings(covers[-1]).keys():
            return (), after  # "(b)(2) - (d)" is in no one list
        covers += label_range(covers[-1], further[-1])[1:] if joint[1] else further[-1:]
        rest = after
    return tuple(covers), rest


def split_stars(line: Line) -> list[Line]:
    """A paragraph that begins or ends with stars, as text and stars apart."""
    text = text_of(line.spans)
    if not line.is_row and (dots := _DOTS_AFTER_COLON.search(text)):
        halves = slice_spans(line.spans, 0, dots.start()), slice_spans(line.spans, dots.start())
        return [paragraph_of(line, half) for half in halves]
    if line.is_row or "*" not in text or read_omission(line):
        return [line]
    for stars in INLINE_STARS.finditer(text):
        before, after = text[: stars.start()].strip(), text[stars.end() :].strip()
        # "*** Applies to members" is a note to a table; stars that leave text out are spaced.
        if not after or (not before and " " in stars[0]):
            cut = stars.start() if before else stars.end()
            halves = slice_spans(line.spans, 0, cut), slice_spans(line.spans, cut)
            return [paragraph_of(line, half, line.block.kind) for half in halves]
    return [line]


def is_separator(gap: Block) -> bool:
    """Stars, or words about a whole chapter, which may stand for other rules rather than part of one."""
    text = plain(gap.text)
    return not gap.covers and bool(_ONLY_STARS.fullmatch(text) or _OF_CHAPTER.search(text))


def ends_rule(gap: Block) -> bool:
    return _OF_RULE.search(plain(gap.text)) is not None


def renumbers(gap: Block) -> bool:
    """Whether it says "other than renumbering" and gives no new numbers."""
    return not gap.marked and _RENUMBERS.search(gap.text) is not None
