"""Citations of rules and chapters in a sentence, with their lists and ranges written out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ruletrail.model.text.dates import MONTH
from ruletrail.model.text.numbers import RULE_NUMBER

_LONGEST_RANGE = 200  # a longer one names a stretch of the book, most of whose numbers are unused

# Some exchanges call their rules regulations. The CFTC's own stop short of Part 200.
_KEYWORD = re.compile(
    r"\b(?i:(rule|chapter|regulation(?=s? (?:[2-9]\d\d|\d{4})(?![\d/])))"
    r"(s|\(s\))?(?: (?:nos?\.|numbers?))?):? (?=[\dIVX]|[A-Z][.-]\d)"
)
_ITEM = re.compile(rf"(?:{RULE_NUMBER}|[A-Z]?\.\d{{1,4}}|[IVX]{{1,6}})(?![\w%]|:\d)")
_THOUSANDS = re.compile(r"\d\d?,\d{3}\b")
_LABELS = r"(?:\.[A-Za-z]\b(?:\.\d+)?|\.? ?\((?:\d\d?|[a-zA-Z]{1,2}|[ivx]{1,5})\))+"
# "(a), (b) and (d)"; but in "and (ii) deletes", the label numbers the sentence's own list.
_PROVISIONS = re.compile(rf"{_LABELS}(?:(?:,? and|,? or|,| ?-| through) ?(?=\(){_LABELS}(?! \w+(?:s|ing) ))*")
_TITLE = re.compile(  # ("Fees"), "Fees" or Block Trades
    r"""\.?,? ?(?:\((?:[^()]|\([^()]{0,60}\)){1,200}\)|"[^"]{1,200}")"""
    r"| (?:- )?(?:[A-Z][a-z]+ ){0,7}[A-Z][a-z]+(?=[,;]| and )"
)
_JOINT = re.compile(r"(?P<range> ?- ?| through | thru | to )|[,;]? (?:and/or|and|or|&) |[,;] ?|/")
_UNIT = re.compile(
    r" ?(?:percent|business|calendar|trading days|(?:day|week|month|year|hour|minute|second|lot|tick|cent)s?"
    rf"|contracts|other|new|[ap]\.m|C\.?F\.?R|U\.?S\.?C|{MONTH})\b"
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
            counts = numbers and (_UNIT.match(text, item.end()) or _THOUSANDS.match(text, start))
            if not found or counts or (written.isalpha() and not chapter):
                break
            if is_range:
                found = _range(numbers[-1], found[-1]) or found
            cited = _PROVISIONS.match(text, item.end())
            at = (cited or item).end()
            numbers += found
            whole += [] if provision or cited else found
            at = _past_title(text, at)
            joint = _JOINT.match(text, at + text.startswith((".,", ". and"), at))
            if not joint or (joint[0] == " to " and not plural):
                break
            start, is_range = joint.end(), bool(joint["range"])
        if numbers:
            yield Citation(chapter, tuple(dict.fromkeys(numbers)), tuple(whole), keyword.start(), at)


def _past_title(text: str, at: int) -> int:
    title = _TITLE.match(text, at)
    return title.end() if title and not _KEYWORD.search(text[at : title.end() + 2]) else at


def _without_part(number: str) -> tuple[str, bool]:
    """35802.C.1 is part C.1 of Rule 35802, where 23.A.003 is a rule."""
    match = re.match(r"(\d{3,}|\d+[A-Z]{1,2}\d{2,})\.[A-Z]\b", number)
    return (match[1], True) if match else (number, False)


def _written_out(written: str, previous: str, *, plural: bool) -> list[str]:
    """The numbers that one item of a list stands for; none if it is no number of this list."""
    if re.match(r"[A-Z]?\.", written) and (
        written[0] == "." or previous[:1].isdigit()
    ):  # "23.A.003, A.004" and "4.02, .03"
        stem = previous.rsplit(".", 1 if written[0] == "." else 2)[0]
        return [f"{stem}.{written.lstrip('.')}"] if "." in previous else []
    first, _, last = written.partition("-")
    if last and (plural or len(first) > 2) and (run := _range(first, last)):
        return run
    # In "Rule 4.02 and 25 others", or "Rule 1202, 2 of which", the second number is no rule.
    if (
        previous
        and written[0].isdigit()
        and (("." in written) != ("." in previous) or abs(len(written) - len(previous)) > 1)
    ):
        return [written] if plural and len(written) > 2 else []
    return [written]


def _range(first: str, last: str) -> list[str]:
    low, high = (re.fullmatch(r"(.*\D)?(\d+)", number) for number in (first, last))
    if not low or not high or low[1] != high[1] or not 0 < int(high[2]) - int(low[2]) <= _LONGEST_RANGE:
        return []
    if len(high[2]) > len(low[2]) + 1:  # "7-101" is one number
        return []
    return [f"{low[1] or ''}{n:0{len(low[2])}}" for n in range(int(low[2]), int(high[2]) + 1)]
