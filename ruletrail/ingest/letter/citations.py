"""Citations of rules and chapters in a sentence, with their lists and ranges written out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ruletrail.model.numbering import RULE_NUMBER

_LONGEST_RANGE = 200  # a longer one names a stretch of the book, most of whose numbers are unused

_KEYWORD = re.compile(r"\b(?i:(rule|chapter)(s|\(s\))?(?: (?:nos?\.|numbers?))?):? (?=[\dIVX])")
_ITEM = re.compile(
    rf"(?:{RULE_NUMBER}|[A-Z]?\.\d{{1,4}}|[IVX]{{1,6}})(?![\w%]|[,:]\d\d\d?\b(?<!\d{{3}},\d{{3}}))"
)
_PROVISION = re.compile(r"(?:\.[A-Za-z]\b(?:\.\d+)?|\.? ?\((?:\d\d?|[a-zA-Z]{1,2}|[ivx]{1,5})\))+")
_MORE_PROVISIONS = re.compile(
    rf"(?:(?:,? and|,? or|,| ?-| through) ?(?=\(){_PROVISION.pattern}(?! (?:[a-z]+ ){{0,2}}(?:Rule|Chapter)))*"
)
_TITLE = re.compile(
    r"""\.?,? ?(?:\((?:[^()]|\([^()]{0,60}\)){1,200}\)|"[^"]{1,200}")| (?:- )?(?:[A-Z][a-z]+ ){0,7}[A-Z][a-z]+(?=[,;]| and )"""
)
_JOINT = re.compile(r"(?P<range> ?- ?| through | thru | to )|[,;]? (?:and/or|and|or|&) |[,;] ?|/")
_UNIT = re.compile(
    r" ?(?:%|percent|business|calendar|trading days|days?|weeks?|months?|years?|hours?|minutes?|seconds?|contracts|lots|ticks?"
    r"|cents|other|new|[ap]\.m|C\.?F\.?R|U\.?S\.?C|(?:Jan|Febr)uary|March|April|May|June|July|August|\w+ber)\b"
)


@dataclass(frozen=True, slots=True)
class Citation:
    chapter: bool
    numbers: tuple[str, ...]
    whole: tuple[str, ...]  # those cited without a provision
    start: int
    end: int


def find_citations(text: str) -> Iterator[Citation]:
    at = 0
    while keyword := _KEYWORD.search(text, at):
        at = keyword.end()
        chapter, plural = keyword[1].lower() == "chapter", bool(keyword[2])
        numbers: list[str] = []
        whole: list[str] = []
        start, is_range = at, False
        while item := _ITEM.match(text, start):
            written, provision = _without_part(item[0])
            found = _written_out(written, numbers[-1] if numbers else "", plural=plural)
            if (
                not found
                or (numbers and _UNIT.match(text, item.end()))
                or (written[0] in "IVX" and not chapter)
            ):
                break
            if is_range:
                found = _range(numbers[-1], found[-1]) or found
            at = item.end()
            if cited := _PROVISION.match(text, at):
                at = _past(_MORE_PROVISIONS, text, cited.end())
            numbers += found
            whole += [] if provision or cited else found
            at = _past(_TITLE, text, at)
            joint = _JOINT.match(text, at + text.startswith((".,", ". and"), at))
            if not joint or (joint[0] == " to " and not plural):
                break
            start, is_range = joint.end(), bool(joint["range"])
        if numbers:
            yield Citation(chapter, tuple(dict.fromkeys(numbers)), tuple(whole), keyword.start(), at)


def _past(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match and not _KEYWORD.search(text[at : match.end() + 2]) else at


def _without_part(number: str) -> tuple[str, bool]:
    """35802.C.1 is part C.1 of Rule 35802, where 23.A.003 is a rule."""
    match = re.match(r"(\d{3,}|\d+[A-Z]{1,2}\d{2,})\.[A-Z]\b", number)
    return (match[1], True) if match else (number, False)


def _written_out(written: str, previous: str, *, plural: bool) -> list[str]:
    """The numbers that one item of a list stands for; none if it is no number of this list."""
    if re.match(r"[A-Z]?\.", written):  # "23.A.003, A.004" and "4.02, .03"
        stem = previous.rsplit(".", 1 if written[0] == "." else 2)[0]
        return [f"{stem}.{written.lstrip('.')}"] if "." in previous else []
    first, _, last = written.partition("-")
    if last and (plural or len(first) > 2) and (run := _range(first, last)):
        return run
    # In "Rule 4.02 and 25 others", or "Rule 1202, 2 of which", the second number is no rule.
    if previous and (("." in written) != ("." in previous) or abs(len(written) - len(previous)) > 1):
        return [written] if plural and len(written) > 2 else []
    return [written]


def _range(first: str, last: str) -> list[str]:
    low, high = (re.fullmatch(r"(.*\D)?(\d+)", number) for number in (first, last))
    if not low or not high or low[1] != high[1] or not 0 < int(high[2]) - int(low[2]) <= _LONGEST_RANGE:
        return []
    if len(high[2]) > len(low[2]) + 1:  # "7-101" is one number
        return []
    return [f"{low[1] or ''}{n:0{len(low[2])}}" for n in range(int(low[2]), int(high[2]) + 1)]
