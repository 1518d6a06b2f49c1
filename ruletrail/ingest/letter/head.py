"""What stands above the salutation: the submission number, the date and the subject."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ruletrail.ingest.letter.parts import SUBJECT
from ruletrail.model.dates import DATE, locate_dates

_NUMBER = r"(?:[A-Z][A-Za-z]{0,9}[-_]){0,3}[A-Z]{0,6}\d{1,10}[A-Z]{0,3}(?:[-._/][A-Z]{0,5}\d{1,8}[A-Z]{0,3}\d?){0,4}(?:-[A-Z]{1,3})?(?!\w)"
_WITH_YEAR = rf"(?=[A-Za-z_-]{{0,30}}\d{{2,4}}[-.]\w){_NUMBER}"
_SIGN = r"(?i:nos?\b\.?|numbers?|id|code|#)"
_PART = r"\((?:[Pp]art )?(\d{1,3}) of (\d{1,3})\)"
_NUMBERED = re.compile(
    rf"(?:\b(?i:submissions?|filings?|(?:self-)?certification|reference|ref\.?|file)[ :]{{0,2}}{_SIGN}[\s:#]{{0,4}}"  # Submission No. 20-67
    rf"|(?i:identifier code)(?: \(optional\))?[\s:]{{1,4}}"  # on a cover sheet
    rf"|(?:\b(?i:submissions?|filing)[\s:]{{1,3}}|#\s?)(?={_WITH_YEAR})"  # Submission 2009-115, #2025-75
    rf"|\b(?=SR-[A-Z]))"  # SR-OCC-2020-001
    rf"(?P<number>(?:[A-Z]{{2,6}} (?=\d\d+-))?{_NUMBER})"
)
_ANOTHER = re.compile(rf"(?:,|,? and) (?:No\. ?|#)?(?P<number>{_WITH_YEAR})")
_BARE = re.compile(
    rf"(?:^|[(:] ?|- )(?P<number>(?:[A-Z]{{2,8}}-)?(?:20)?\d\d-\d{{1,4}}[A-Z]{{0,2}})(?![\w-])|\b(?P<coded>[A-Z]{{2,8}}-20\d\d-\d{{1,4}}[A-Z]{{0,2}})\b",
    re.M,
)
# "Withdrawal of CME Submission No. 26-04" gives another filing's number.
_OF_ANOTHER = re.compile(
    r"(?i:(?:withdrawal|postponement|delay|stay|correction|amendment|supplement|replacement|revision|date|version)"
    r" (?:of|to|for)|replac(?:es|ing)|supersed(?:es|ing)|withdraw(?:s|ing))"
    r"(?: (?:[Tt]he|Exchange|Rule|[A-Z]{2,8}))* $"
)
_OWN = re.compile(r"(?i:\b(?:reference|refer to|quote|cite|this)\b)[^.]{0,30}$")
_STAMP = re.compile(r"\b(?:received|rec'd|receipt)\b", re.I)
_NOT_FILED = re.compile(r"effective|implement|week|listing|launch|trade date|expir|approv|\bdated\b", re.I)
_BOILERPLATE = re.compile(r"[-\s,;:]*\b(?:Submission|Filed|Submitted) [Pp]ursuant to\b.*")


@dataclass(frozen=True, slots=True)
class Reference:
    """A submission number in some text."""

    number: str
    start: int  # of the words that introduce it
    end: int


def references(text: str) -> Iterator[Reference]:
    for match in _NUMBERED.finditer(text):
        if re.fullmatch(rf"{DATE}|40\.\d+", match["number"]):
            continue
        yield Reference(match["number"], match.start(), match.end())
        at = match.end()
        while another := _ANOTHER.match(text, at):
            at = another.end()
            yield Reference(another["number"], match.start(), at)


def find_submission(head: str, body: str = "", furniture: str = "") -> str:
    """The filing's own number. A letter that has none gets none."""
    # The letter's own head, which comes last, is believed before a cover sheet.
    own = [r for r in references(head) if not _OF_ANOTHER.search(head[max(r.start - 80, 0) : r.start])]
    own.sort(key=lambda r: "identifier" in head[r.start : r.end].lower())
    own += [r for r in references(body) if _OWN.search(body[max(r.start - 40, 0) : r.start])]
    if own:
        return own[0].number
    others = {r.number for r in references(head)}
    subject = subject_lines(head)
    bare = [match["number"] or match["coded"] for match in _BARE.finditer(subject)]
    bare += [line for line in head.splitlines() if re.fullmatch(r"[A-Z]{2,8}-\d{2,4}-\d{1,4}[A-Z]?", line)]
    bare += [r.number for r in references(furniture)]
    return next((number for number in bare if number not in others), "")


def find_part(head: str) -> tuple[int, int] | None:
    """(1, 3) for "(1 of 3)"."""
    parts = [(int(part), int(whole)) for part, whole in re.findall(_PART, head)]
    return next(((part, whole) for part, whole in parts if 0 < part <= whole), None)


def find_subject(head: str, submission: str) -> str:
    """The subject line, less the submission's number and the citation that every letter repeats."""
    subject = " ".join(subject_lines(head).split())
    for own in [r for r in references(subject) if r.number == submission][:1]:
        before = re.sub(r"(?:(?<=[.;,:-] )|(?<=\())(?:[A-Z]{2,8} )?(?:Rule )?$", "", subject[: own.start])
        subject = f"{before} {subject[own.end :]}"
    subject = re.sub(rf"{_PART}|\( *\)", "", subject.removeprefix(submission))
    subject = _BOILERPLATE.sub("", " ".join(subject.split())) or subject
    return subject.strip(" -,;:").removesuffix(" .")


def find_filed(head: str, *elsewhere: str) -> date | None:
    """The date of the letter: not a received stamp's, the subject's or, if it has its own, a cover sheet's."""
    subject = subject_lines(head)
    lines = [
        line
        for line in head.splitlines()
        if not (line and line.split(":", 1)[-1].strip() in subject and _is_more_than_a_date(line))
    ]
    ranked: list[tuple[int, date]] = []
    stamp_line = None
    for number, line in enumerate(lines):
        stamp_line = number if _STAMP.search(line) else stamp_line
        for found in locate_dates(line):
            before, after = line[: found.start], line[found.end :]
            written = line[found.start : found.end]
            timed = re.match(r",? (?:at )?(?:[AP]M )?\d\d?[: ]\d\d\b", after)
            stamped = stamp_line is not None and number - stamp_line <= 3
            if not _NOT_FILED.search(before[-40:]) and not (stamp_line == number or (stamped and timed)):
                doubts = (stamped or timed, re.fullmatch(r"[A-Z]{3} \d+ \d+", written), "/" in written)
                ranked.append((sum(2 * bool(doubt) for doubt in doubts) + bool(before or after), found.day))
            stamp_line = None
    if ranked:
        return min(ranked, key=lambda entry: entry[0])[1]
    return next(filter(None, (find_filed(text) for text in elsewhere)), None)


def _is_more_than_a_date(line: str) -> bool:
    return re.fullmatch(rf"(?i:date:\s)?{DATE}", line.strip()) is None


def subject_lines(head: str) -> str:
    """From the last "Re:" to the salutation, or to an address or date that follows it."""
    matches = list(SUBJECT.finditer(head))
    if not matches:
        return ""
    lines = head[matches[-1].end() :].splitlines()
    stop = rf"(?i:date|from|to|via|by)\b:?\s|M[rs]s?\. |Commodity Futures Trading Commission$|Office of the Sec|{DATE}$"
    # A date on its own line still belongs to a subject that stops in the middle of a phrase.
    ends = (
        n
        for n in range(1, len(lines))
        if re.match(stop, lines[n]) and not re.search(r"(?i)\b(?:of|on|effective)$", lines[n - 1])
    )
    return "\n".join(lines[: next(ends, None)])
