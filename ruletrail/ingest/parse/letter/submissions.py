"""Submission numbers: a letter's own, and those of the filings that it cites."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ruletrail.model.text.dates import DATE
from ruletrail.model.text.numbers import submission_key
from ruletrail.model.text.patterns import Patterns, Row

PART = r"\((?:[Pp]art )?(\d{1,3}) of (\d{1,3})\)"

_NUMBER = (
    r"(?:[A-Z][A-Za-z]{0,9}[-_]){0,3}[A-Z]{0,6}\d{1,10}[A-Z]{0,3}"
    r"(?:[-._/](?:[A-Z]{1,8}[-_]|[A-Z]{0,5})\d{1,8}[A-Z]{0,3}\d?){0,4}(?:-[A-Z]{1,3}\d?)?(?!\w)"
)
_HAS_YEAR = r"(?=(?:[A-Z]{2,6} )?[A-Za-z_-]{0,30}\d{2,4}[-.]\w)"
_SIGN = r"[ :]{0,2}(?i:nos?\b\.?|numbers?|id|code|#)[\s:#]{0,4}"
# What introduces a number, the surest first.
_INTRODUCTIONS = Patterns(
    Row(rf"\b(?i:submissions?|filings?|(?:self-)?certification){_SIGN}", "Submission No. 26-04"),
    Row(rf"(?:\b(?i:submissions?|filing|certification)[\s:]{{1,3}}|#\s?){_HAS_YEAR}", "Filing 2026-115"),
    Row(r"\b(?=SR-[A-Z]|[A-Z]{2,8}-20\d\d-(?:[A-Z]{1,4}-)?\d)", "LFX-2026-R-04"),
    Row(r"(?i:identifier code)(?: \(optional\))?[\s:]{1,4}", "Identifier Code (optional): 26-04"),
    Row(rf"\b(?i:reference|ref\.?|file)(?:{_SIGN}|: ){_HAS_YEAR}", "Our ref: 26-04"),
    flags=0,
)
_NUMBERED = re.compile(
    rf"(?:{'|'.join(f'({row.pattern})' for row in _INTRODUCTIONS.rows)})"
    rf"(?P<number>(?:[A-Z]{{2,6}} (?=\d\d+-))?{_NUMBER})"
)
_ANOTHER = re.compile(rf"(?:,|,? and) (?:No\. ?|#)?{_HAS_YEAR}({_NUMBER})")
_BARE = re.compile(r"(?:^|[(:] ?|- )((?:[A-Z]{2,8}-)?(?:20)?\d\d-\d{1,4}[A-Z]{0,2})(?![\w-])", re.M)
_ALONE = re.compile(r"^(?:20)?\d\d-\d{2,3}R?(?:\.\d{3})?$", re.M)  # on a line of the head
# "Withdrawal of CME Submission No. 26-04" gives another filing's number.
_NAME_OF_FILER = r"(?: (?:[Tt]he|Exchange|Rule|[A-Z]{2,8}))* $"
_OF_ANOTHER = Patterns(
    Row(
        r"(?i:(?:withdrawal|postponement|delay|stay|correction|amendment|supplement|replacement|revision"
        rf"|date|version) (?:of|to|for)){_NAME_OF_FILER}",
        "Withdrawal of LFX ",
    ),
    Row(rf"(?i:replac(?:es|ing)|supersed(?:es|ing)|withdraw(?:s|ing)?){_NAME_OF_FILER}", "Superseding "),
    flags=0,
)
# In the body, what stands before the letter's own number.
_OWN = Patterns(
    Row(
        r"\b(?i:reference our|refer to our|please (?:reference|refer to|quote|cite)|this)"
        r"(?: \w+,?){0,3} \(?$",
        "Please quote our ",
    ),
    Row(r"\b(?:submits|files|hereby certifies)(?: its)? $", "LFX submits its "),
    Row(r"(?:^|\.\n\n)\Z", "A paragraph ends.\n\n"),
    flags=0,
)


@dataclass(frozen=True, slots=True)
class Reference:
    """A submission number in some text. Those of one list share its start and end."""

    number: str
    start: int  # of the words that introduce it
    end: int
    doubt: int = 0  # the place of those words in the table


def references(text: str) -> Iterator[Reference]:
    for match in _NUMBERED.finditer(text):
        if re.fullmatch(rf"{DATE}|40\.\d+", match["number"]):
            continue
        numbers, end = [match["number"]], match.end()
        while another := _ANOTHER.match(text, end):
            numbers.append(another[1])
            end = another.end()
        doubt = next(place for place, words in enumerate(match.groups()) if words is not None)
        yield from (Reference(number, match.start(), end, doubt) for number in numbers)


def other_references(text: str, submission: str) -> list[Reference]:
    return [r for r in references(text) if submission_key(r.number) != submission_key(submission)]


def find_submission(head: str, subject: str = "", body: str = "", furniture: str = "") -> str:
    """The filing's own number. A letter that has none gets none."""
    cited = sorted(references(head), key=lambda r: r.doubt)
    own = [r for r in cited if not _OF_ANOTHER.search(head[max(r.start - 80, 0) : r.start])]
    own += [r for r in references(body) if _OWN.search(body[max(r.start - 60, 0) : r.start])]
    if own:
        return own[0].number
    bare = [*_BARE.findall(subject), *_ALONE.findall(head), *(r.number for r in references(furniture))]
    return next((number for number in bare if all(number != r.number for r in cited)), "")


def find_part(head: str) -> tuple[int, int] | None:
    """(1, 3) for "(1 of 3)"."""
    parts = [(int(part), int(whole)) for part, whole in re.findall(PART, head)]
    return next(((part, whole) for part, whole in parts if 0 < part <= whole), None)
