"""Lines that could head a rule, and their number, title and any text run in after them."""

import re
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from ruletrail.ingest.parse.outline.lines import LONGEST_TITLE, Line, drop_start, ends_sentence, is_reserved
from ruletrail.model.text.blocks import (
    Kind,
    Mark,
    Span,
    Style,
    is_marked,
    slice_spans,
    strip_spans,
    text_of,
    with_mark,
)
from ruletrail.model.text.labels import BRACKETED_LABEL, part_of
from ruletrail.model.text.numbers import RULE_NUMBER, chapter_of, is_number, rule_range
from ruletrail.model.text.outline import is_title, span_sides

_WORD = r"(?:Rule|RULE|Reg(?:ulation|\.)|REGULATION|Section|SECTION|Sec\.|§)"
_PREFIX = (
    r"(?P<new>[\[(]?(?:New|NEW)[\])]?:?\s+)?"
    r"(?:(?i:proposed|amended|revised|emergency|temporary)\s+)?"
    rf"(?:(?P<owner>(?:[A-Z]{{2,6}}|Exchange)\s+)?(?P<word>{_WORD})\s*(?:No\.\s*)?)?"
)
_HEADING = re.compile(
    rf"\s*{_PREFIX}(?:\[(?P<was>{RULE_NUMBER})\.?\]\s*)?(?P<number>(?!0){RULE_NUMBER})"
    rf"(?P<stop>\s?[.:](?!\d))?(?:(?P<labels>(?={BRACKETED_LABEL}))|\s*[-–—:]\s+|\s*[–—]|\s+|$|(?<=\.)(?=[A-Z][a-z]))"
)
_COULD_HEAD = re.compile(r"(?!\((?!New|NEW))\D{0,32}\d")  # a quick test, as most lines are text
_PART_PREFIX = re.compile(rf"\s*{_PREFIX}(?=\d)")
_SECOND_NUMBER = re.compile(rf"({RULE_NUMBER})\.?\s+(?=[A-Z])")
_RANGE = re.compile(
    rf"\W?(?i:rules?\s+)?({RULE_NUMBER})\.?\s*(?:[-–—]|through|THROUGH|thru|to|(and|&))\s*(?i:rule\s+)?"
    rf"({RULE_NUMBER})(?![\d,%])\s?\.?[\s:–—-]*"
)
_SHORT_RANGE = re.compile(r"(\d{1,4}[A-Z]{0,2}\d\d)\.\s?[-–—]\s?(\d\d)\.?\s+")  # 35804.-35.
_CITED_TITLE = re.compile(r"(?:(?<=[\dA-Z]\. )|(?<=\d ))\([“\"]([^“”\"]+)[”\"]\)\s*$")
_NEW = re.compile(r"\s*[\[(]new(?: rule)?[\])]\s*$", re.IGNORECASE)
_TITLE_END = re.compile(r"[.:](?=\s+[A-Z(“\"\[])|\s[-–—](?=\s+[A-Z(“\"])|(?=\s+\((?:a|1|i|A)\)\s)|(?=\n)")
_TITLE_START = re.compile(
    r"[^\W\d_a-z]|[\[(“\"*]|[a-z]-?[A-Z]|\d[\d.,/]*(?:-\w| [A-Z]|[A-Z])"
)  # iBoxx, 10-Year
_CAPITALS = re.compile(r"[A-Z][A-Z ,&/’'-]{6,}(?=\s+(?:[A-Z][a-z]|A [a-z]))")
_VERB = re.compile(r"\b(?:shall|may|must|will|is|are|means|has|have|applies)\b")
_MOST_TITLE_WORDS = 14  # in a title that only its place marks as one
_MOST_RUN_IN_WORDS = 6  # in one that is run in and in lower case; more are a first sentence


@dataclass(frozen=True, slots=True)
class Heading:
    old: str  # its number in the old text; empty if the number is inserted
    new: str  # empty if it is struck
    title: tuple[Span, ...] = ()
    rest: tuple[Span, ...] = ()  # text that runs on after the title
    word: str = ""  # "rule", "section": what stands before the number
    stopped: bool = False  # a full stop or colon follows the number
    part: bool = False  # heads only a part, as "524.A." or "Rule 402(b)" does, and `rest` begins there
    foreign: bool = False  # has an owner's name, as in "NYSE Rule 80B"
    announced: bool = False  # calls the rule new
    words: tuple[Span, ...] = ()  # all that follows the number

    @property
    def number(self) -> str:
        return self.new or self.old

    @property
    def depth(self) -> int:
        return self.number.count(".") + 1

    @property
    def top(self) -> str:
        """The 4 of 4.1.2."""
        return self.number.partition(".")[0]

    @property
    def is_section(self) -> bool:
        """Whether it is a bare small number, as in "4. COLLATERAL"."""
        return self.number.isdigit() and len(self.number) < 3 and not self.word.startswith(("rule", "reg"))


def without_title(heading: Heading) -> Heading:
    """The heading with what was taken for its title as the start of its text."""
    return replace(heading, title=(), rest=heading.words) if heading.title else heading


def read_heading(line: Line) -> Heading | None:
    """What the line says if it is a rule's heading. Whether it is one depends on its neighbours too."""
    if not _COULD_HEAD.match(line.text) or line.block.kind in (Kind.FOOTNOTE, Kind.GAP):
        return None
    spans = _unquoted(_with_lost_underline(without_brackets(line.spans)))
    old, new = (text_of(s for s in spans if s.mark in (Mark.KEPT, m)) for m in (Mark.DELETED, Mark.INSERTED))
    if part := _part(spans, old, new):
        return part
    before, after = _HEADING.match(old), _HEADING.match(new)
    match = after or before
    if not match:
        return None
    was, now = (found["number"] if found else "" for found in (before, after))
    rest = drop_start(spans, before.end() if before else 0, after.end() if after else 0)
    if after and after["was"]:
        was = after["was"]
    if was and now.isdigit() and not was.isdigit() and len(now) < 3:
        now = was.rstrip("0123456789") + now  # "[23.5]6": the strike ran over the part that stays
    second = _SECOND_NUMBER.match(text_of(rest)) if was == now else None
    if second and chapter_of(second[1]) == chapter_of(was) != "" and second[1] != was:
        now, rest = second[1], slice_spans(rest, second.end())  # "23.5 23.6 Title", its marks lost
    heading = Heading(
        was,
        now,
        word=(match["word"] or "").lower(),
        stopped=bool(match["stop"]),
        foreign=bool(match["owner"]) and "Exchange" not in match["owner"],
        announced=bool(match["new"]),
    )
    if match["labels"] is not None:
        return replace(heading, rest=rest, part=True)
    first = next(filter(None, reversed(span_sides(rest))), "")
    if first and line.block.kind is not Kind.HEADING and not _TITLE_START.match(first):
        return None
    if first[:1].islower() and not _TITLE_START.match(first) and not heading.stopped:
        return None
    heading = replace(heading, words=rest)
    title, rest = _split_title(rest, line.block.kind is Kind.HEADING)
    if flag := _NEW.search(text_of(title)):
        heading, title = replace(heading, announced=True), slice_spans(title, 0, flag.start())
    return replace(heading, title=title, rest=rest)


def read_range(text: str) -> tuple[tuple[str, ...], str]:
    """The rules of a range that opens the text, and the rest: "501.-508. [RESERVED]" has eight."""
    match = _RANGE.match(text)
    if short := _SHORT_RANGE.match(text):
        return rule_range(short[1], short[1][:-2] + short[2]), text[short.end() :]
    if not match or min(len(match[1]), len(match[3])) < 3:
        hyphenated = _HEADING.match(text)
        first, _, last = hyphenated["number"].partition("-") if hyphenated else ("", "", "")
        if hyphenated and len(first) == len(last) > 2 and is_number(last) and first < last:
            return rule_range(first, last), text[hyphenated.end() :]
        return (), text
    return ((match[1], match[3]) if match[2] else rule_range(match[1], match[3])), text[match.end() :]


def without_brackets(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """The spans without the brackets that stand round, or just within, deleted text."""
    if all(span.mark is not Mark.DELETED for span in spans):
        return spans
    runs = [(mark, tuple(run)) for mark, run in groupby(spans, lambda span: span.mark)]
    bare: list[Span] = []
    for index, (mark, run) in enumerate(runs):
        text = text_of(run)
        if mark is Mark.DELETED:
            start, end = text.startswith("["), text.endswith("]")
        else:
            start = text.startswith("]") and index > 0 and runs[index - 1][0] is Mark.DELETED
            end = text.endswith("[") and index + 1 < len(runs) and runs[index + 1][0] is Mark.DELETED
        bare += slice_spans(run, start, len(text) - end)
    return tuple(bare)


def _unquoted(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """A title that is cited, as in 'Rule 524. (“Fees”)', as the rulebook has it."""
    text = text_of(spans)
    match = _CITED_TITLE.search(text) if len(text) <= LONGEST_TITLE else None
    if not match or not _HEADING.fullmatch(re.sub(r"\.[A-Z]\b.*", "", text[: match.start()])):
        return spans
    return slice_spans(spans, 0, match.start()) + slice_spans(spans, *match.span(1))


def _with_lost_underline(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """In "23.{--5--}6" the 6 is new: nobody renumbers 23.56 as 23.6."""
    for index, (struck, span) in enumerate(pairwise(spans[:4]), 1):
        if struck.mark is Mark.DELETED and span.mark is Mark.KEPT and struck.text[-1:].isdigit():
            digits = len(span.text) - len(span.text.lstrip("0123456789"))
            before = spans[: index - 1]
            if digits and not is_marked(before) and _HEADING.fullmatch(text_of(spans[:index])):
                added = with_mark(slice_spans([span], 0, digits), Mark.INSERTED)
                return (*spans[:index], *added, *slice_spans(spans[index:], digits))
    return spans


def _part(spans: tuple[Span, ...], old: str, new: str) -> Heading | None:
    prefixes = [_PART_PREFIX.match(text) for text in (old, new)]
    cuts = [prefix.end() if prefix else 0 for prefix in prefixes]
    was, now = part_of(old[cuts[0] :]), part_of(new[cuts[1] :])
    if not (was or now):
        return None
    return Heading(was or now, now or was, rest=drop_start(spans, *cuts), stopped=True, part=True)


def _split_title(spans: tuple[Span, ...], heading: bool) -> tuple[tuple[Span, ...], tuple[Span, ...]]:
    text = text_of(spans)
    shown = next(filter(None, reversed(span_sides(spans))), "")
    end = _title_end(spans, text, shown, heading)
    title, rest = strip_spans(slice_spans(spans, 0, end)), strip_spans(slice_spans(spans, end))
    words = text_of(title)
    if ends_sentence(words) or words.endswith(("-", "–", "—")):
        title = strip_spans(slice_spans(title, 0, len(words.rstrip(".:-–—"))))
    left = text_of(rest)
    rest = slice_spans(rest, len(left) - len(left.lstrip(".:–— "))) if title else rest
    return tuple(replace(s, text=s.text.replace("\n", " ")) if "\n" in s.text else s for s in title), rest


def _title_end(spans: tuple[Span, ...], text: str, shown: str, heading: bool) -> int:
    """Where the title stops and the rule's text begins: 0 if there is no title."""
    if is_reserved(shown):
        return len(text)
    emphasised = _emphasised(spans)
    lead, after = text[:emphasised], text[emphasised:]
    if emphasised and ends_sentence(lead + after[:1]) and ends_sentence(after):
        return emphasised
    if heading and len(shown) <= LONGEST_TITLE and not _runs_on(shown):
        return len(text)
    if emphasised and not is_title(after):
        # In "Definitions. Member means", the term is in bold too.
        stop = _TITLE_END.search(lead) if after.lstrip()[:1].islower() else None
        return stop.end() if stop and ends_sentence(lead[: stop.end()]) else emphasised
    if len(shown) <= LONGEST_TITLE and is_title(shown) and not _VERB.search(shown) and not _runs_on(shown):
        return len(text)
    for stop in _TITLE_END.finditer(text, 0, LONGEST_TITLE):
        if stop[0] == "." and not ends_sentence(text[: stop.end()]):
            continue
        first = text[: stop.start()]
        short = first.count(" ") < _MOST_RUN_IN_WORDS or is_title(first)
        return stop.end() if _could_be_title(first) and (short or stop[0] != ".") else 0
    if capitals := _CAPITALS.match(text[:LONGEST_TITLE]):
        return capitals.end()
    return len(text) if _could_be_title(shown) and (not ends_sentence(shown) or shown.count(" ") < 3) else 0


def _emphasised(spans: tuple[Span, ...]) -> int:
    """The length of the words in bold or the like with which plain text opens, if a title is that long."""
    emphasis = Style.BOLD | Style.ITALIC | Style.UNDERLINE
    plain = next((n for n, s in enumerate(spans) if not s.style & emphasis and s.text.strip(" .")), 0)
    length = len(text_of(spans[:plain]))
    return length if length <= LONGEST_TITLE else 0


def _could_be_title(text: str) -> bool:
    return text.count(" ") < _MOST_TITLE_WORDS and not _VERB.search(text) and not text.startswith("(")


def _runs_on(text: str) -> bool:
    """Whether a sentence follows the title."""
    stop = _TITLE_END.search(text)
    if not stop or not ends_sentence(text):
        return False
    after = text[stop.end() :]
    return not is_title(after) or (after.isupper() and bool(_VERB.search(after.lower())))
