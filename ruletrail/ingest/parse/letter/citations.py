"""Citations of rules and chapters in a sentence, with their lists and ranges written out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ruletrail.model.filing import Provision
from ruletrail.model.text.dates import MONTH
from ruletrail.model.text.labels import BRACKETED_LABEL, distance, label_range
from ruletrail.model.text.numbers import RULE_NUMBER, numbers_between

_PART_REACH = 80  # characters before "Rule" in which "paragraph (b) of" may stand

# Some exchanges call their rules regulations. The CFTC's own stop short of Part 200.
_KEYWORD = re.compile(
    r"\b(?i:(rule|chapter|(?<=new )section(?=s? \d+\.\d)|regulation(?=s? (?:[2-9]\d\d|\d{4})(?![\d/])))"
    r"(s|\(s\))?(?: (?:nos?\.|numbers?))?):? (?=[\dIVX]|[A-Z][.-]\d)"
)
_ITEM = re.compile(rf"(?:{RULE_NUMBER}|[A-Z]?\.\d{{1,4}}|[IVX]{{1,6}})(?![\w%]|:\d)")
_THOUSANDS = re.compile(r"\d\d?,\d{3}\b")
_LABELS = rf"(?:\.[A-Za-z]\b(?:\.\d+)?|\.? ?{BRACKETED_LABEL})+"
# "(a), (b) and (d)"; but in "and (ii) deletes", the label numbers the sentence's own list.
_PROVISIONS = re.compile(rf"{_LABELS}(?:(?:,? and|,? or|,| ?-| through) ?(?=\(){_LABELS}(?! \w+(?:s|ing) ))*")
_LABEL = re.compile(rf"{BRACKETED_LABEL}|(?<=\.)[A-Za-z\d]+")
_PART_NAMED = rf"\b(?i:(?:sub)?(?:paragraph|section|clause))s? (?P<labels>{_PROVISIONS.pattern})"
_PART_OF_RULE = re.compile(
    rf"{_PART_NAMED} (?:of|to|in) (?:(?:the|new|[A-Z][\w']*) ){{0,3}}$"
)  # paragraph (b) of
_BARE_PART = re.compile(
    rf"{_PART_NAMED}(?!\(| (?:of|to|in) (?:[\w']+ ){{0,3}}(?:Rule|Regulation|Act|Section))"
)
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
    provisions: tuple[Provision, ...] = ()


def find_citations(text: str) -> Iterator[Citation]:
    at = 0
    while keyword := _KEYWORD.search(text, at):
        at = keyword.end()
        chapter, plural = keyword[1].lower() == "chapter", bool(keyword[2])
        numbers: list[str] = []
        whole: list[str] = []
        provisions: list[Provision] = []
        named_before = _PART_OF_RULE.search(text, max(keyword.start() - _PART_REACH, 0), keyword.start())
        start, is_range = at, False
        while item := _ITEM.match(text, start):
            written = _without_part(item[0])
            found = _written_out(written, numbers[-1] if numbers else "", plural=plural)
            counts = numbers and (_UNIT.match(text, item.end()) or _THOUSANDS.match(text, start))
            if not found or counts or (written.isalpha() and not chapter):
                break
            if is_range:
                found = list(numbers_between(numbers[-1], found[-1])) or found
            cited = _PROVISIONS.match(text, item.end())
            at = (cited or item).end()
            numbers += found
            labels = item[0].removeprefix(written) + (cited[0] if cited else "")
            labels += named_before["labels"] if named_before and len(numbers) == 1 else ""
            whole += found[:-1] if labels else found
            provisions += _provisions(found[-1], labels)
            at = _past_title(text, at)
            joint = _JOINT.match(text, at + text.startswith((".,", ". and"), at))
            if not joint or (joint[0] == " to " and not plural):
                break
            start, is_range = joint.end(), bool(joint["range"])
        if numbers:
            yield Citation(
                chapter, tuple(dict.fromkeys(numbers)), tuple(whole), keyword.start(), at, (*provisions,)
            )


def bare_provisions(text: str, rule: str) -> Iterator[Citation]:
    """Each "paragraph (b)" that is cited without its rule, as a provision of the rule given."""
    for match in _BARE_PART.finditer(text):
        yield Citation(False, (rule,), (), *match.span(), tuple(_provisions(rule, match["labels"])))


def _provisions(rule: str, written: str) -> Iterator[Provision]:
    """Those of a list such as "(a)(1), (2) and (c) through (e)"."""
    path: tuple[str, ...] = ()
    for joint, item in re.findall(rf"(.*?)({_LABELS})", written):
        labels = tuple(x if x.startswith("(") else f"{x}." for x in _LABEL.findall(item))
        # It goes on from the innermost label of its own series: (2) after (a)(1) is (a)(2).
        steps = [(abs(apart[1]), -n) for n, x in enumerate(path) if (apart := distance(x, labels[0]))]
        depth = -min(steps)[1] if steps else 0
        if steps and len(labels) == 1 and joint.strip() in ("-", "through"):
            between = label_range(path[depth], labels[0])[1:-1]
            yield from (Provision(rule, (*path[:depth], label)) for label in between)
        path = (*path[:depth], *labels)
        yield Provision(rule, path)


def _past_title(text: str, at: int) -> int:
    title = _TITLE.match(text, at)
    return title.end() if title and not _KEYWORD.search(text[at : title.end() + 2]) else at


def _without_part(number: str) -> str:
    """35802.C.1 is part C.1 of Rule 35802, where 23.A.003 is a rule."""
    match = re.match(r"(\d{3,}|\d+[A-Z]{1,2}\d{2,})\.[A-Z]\b", number)
    return match[1] if match else number


def _written_out(written: str, previous: str, *, plural: bool) -> list[str]:
    """The numbers that one item of a list stands for; none if it is no number of this list."""
    if re.match(r"[A-Z]?\.", written) and (
        written[0] == "." or previous[:1].isdigit()
    ):  # "23.A.003, A.004" and "4.02, .03"
        stem = previous.rsplit(".", 1 if written[0] == "." else 2)[0]
        return [f"{stem}.{written.lstrip('.')}"] if "." in previous else []
    first, _, last = written.partition("-")
    if last and (plural or len(first) > 2) and (run := numbers_between(first, last)):
        return list(run)
    # In "Rule 4.02 and 25 others", or "Rule 1202, 2 of which", the second number is no rule.
    if (
        previous
        and written[0].isdigit()
        and (("." in written) != ("." in previous) or abs(len(written) - len(previous)) > 1)
    ):
        return [written] if plural and len(written) > 2 else []
    return [written]
