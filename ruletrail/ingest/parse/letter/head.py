"""What stands above the salutation: the subject, and the date of the letter."""

import re
from datetime import date

from ruletrail.ingest.parse.letter.parts import SUBJECT
from ruletrail.ingest.parse.letter.submissions import PART, references
from ruletrail.model.text.dates import DATE, locate_dates
from ruletrail.model.text.patterns import Patterns, Row

_STAMP_LINES = 3  # from "RECEIVED" to the stamp's date

_AFTER_SUBJECT = Patterns(
    Row(r"(?i:date|from|to):|(?i:via|by) ", "Via the portal"),
    Row(r"M[rs]s?\. |Commodity Futures Trading Commission$|Office of the Sec", "Office of the Secretariat"),
    Row(rf"{DATE}$", "March 2, 2026"),
    flags=0,
)
_BOILERPLATE = re.compile(
    r"(?: ?\b(?:Submission|Filed|Submitted)| -) [Pp]ursuant to\b[^;]*"  # Submission Pursuant to Section 5c
    r"|^(?:CFTC )?(?:Regulation|Rule) 40\.\S+ (?:Certification|Notification)[.:] "
)
_STAMP = Patterns(Row(r"\b(?:received|rec'd|receipt)\b", "Received May 1, 2026"))
_TIME = re.compile(r",? (?:at )?(?:[AP]M )?\d\d?[: ]\d\d\b")
_NOT_FILED = Patterns(
    Row(
        r"effective|implement|week|listing|launch|trade date|expir|approv|original",
        "Effective date: May 1, 2026",
    )
)


def split_head(head: str) -> tuple[str, str]:
    """The subject as printed, from the last "Re:", and the rest of the head."""
    matches = list(SUBJECT.finditer(head))
    if not matches:
        return "", head
    lines = head[matches[-1].end() :].splitlines()
    # A date on its own line still belongs to a subject that stops in the middle of a phrase.
    ends = (
        n
        for n in range(1, len(lines))
        if _AFTER_SUBJECT.match(lines[n]) and not lines[n - 1].lower().endswith((" of", " on", "effective"))
    )
    end = next(ends, len(lines))
    return "\n".join(lines[:end]), "\n".join([head[: matches[-1].start()], *lines[end:]])


def tidy_subject(subject: str, submission: str) -> str:
    """Without the submission's number and the citation that every letter repeats."""
    for own in [r for r in references(subject) if r.number == submission][:1]:
        before = re.sub(
            r"(?:^|(?<=[.;,:-] )|(?<=[(\t\n]))(?:[A-Z]{2,8} )?(?:Rule )?$", "", subject[: own.start]
        )
        subject = f"{before} {subject[own.end :].lstrip('.:')}".replace("  ,", ",")
    subject = " ".join(re.sub(rf"{PART}|\( *\)", "", subject.removeprefix(submission)).split())
    return (_BOILERPLATE.sub("", subject) or subject).strip(" -,;:")


def find_filed(text: str) -> date | None:
    """The date of the letter, rather than a received stamp's or, if it has its own, a cover sheet's."""
    ranked: list[tuple[int, date]] = []
    stamp = None
    for number, line in enumerate(text.splitlines()):
        stamp = number if _STAMP.search(line) else stamp
        for found in locate_dates(line):
            written, timed = line[found.start : found.end], _TIME.match(line, found.end)
            stamped = stamp is not None and number - stamp <= _STAMP_LINES
            other = _NOT_FILED.search(line[max(found.start - 40, 0) : found.start])
            if not (other or stamp == number or (stamped and timed)):
                doubts = (stamped or timed, re.fullmatch(r"[A-Z]{3} \d+ \d+", written), "/" in written)
                ranked.append((2 * sum(map(bool, doubts)) + (written != line), found.day))
            stamp = None
    return min(ranked, key=lambda entry: entry[0])[1] if ranked else None
