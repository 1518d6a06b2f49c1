"""History notes, such as "Adopted August 16, 2019 (19-011). Amended March 10, 2021 (21-006)."."""

import re
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.model.rulebook import NoteAction, NoteEntry
from ruletrail.model.text.dates import DATE, MONTH, find_dates
from ruletrail.model.text.labels import BRACKETED_LABEL
from ruletrail.model.text.patterns import Patterns, Row

_VERBS = {
    NoteAction.ADOPTED: Patterns(
        Row(r"(?:deleted and )?re-?\s?adopted", "Deleted and readopted"),
        Row(r"adopted|added|enacted|reinstated", "Adopted"),
    ),
    NoteAction.AMENDED: Patterns(
        Row(r"amended|amendments?|revised|modified|updated|corrected", "Amended"),
        Row(r"renumbered|relettered", "Renumbered"),
    ),
    NoteAction.DELETED: Patterns(Row(r"deleted|repealed|rescinded|removed|reserved", "Repealed")),
}
_VERB = "|".join(verbs.pattern for verbs in _VERBS.values())
_OPENING = re.compile(
    r"[\[(]?\s*(?:(?:rule )?(?:history|source|(?:histor(?:y|ical) )?note)\s*:\s*)?"
    r"(?:(?:submission|filing) (?:no\. )?[\w-]{4,20},? \(?|(?<=: )[\w-]{0,10}\d-\d{1,4}\w?,? \(?)?"
    r"(?:former(?:ly)? (?:rule|section|§) ?[\w.-]{1,12}[;,]? )?"
    r"(?:(?:this )?(?P<whole>chapter|rules?)\b[\d\s.–-]{0,20})?"
    rf"(?:(?:last|as|originally) )?(?:{_VERB}|effective|eff\.)(?!\w)",
    re.IGNORECASE,
)
_TOKEN = re.compile(
    "|".join(rf"\b(?P<{action.name}>{verbs.pattern})\b" for action, verbs in _VERBS.items())
    + r"|\b(?P<effective>eff(?:ective)?|operative)\b"
    + rf"|(?P<date>{DATE})|\b(?P<yearless>{MONTH}\s+\d\d?)\b|\b(?P<dayless>{MONTH},?\s+\d{{4}})\b"
    + r"|(?P<submission>\b(?:[A-Z]{2,6}-){0,2}\d{2,4}\s?[-–]\s?\d{1,4}[A-Z]{0,2}(?:\.\d{3})?)"
    + rf"|(?P<part>[\[(]¶[^\]]{{0,120}}\]|{BRACKETED_LABEL})|(?P<word>[^\W\d_]+)",
    re.IGNORECASE,
)
_ASIDES = re.compile(
    r"and|as|at|by|of|on|the|to|for|from|in|per|see|this|last|originally|date|trade|board|directors|members?(?:hip)?"
    r"|committee|executive|exchange|cftc|submissions?|filings?|nos?|rules?|chapter|history|historical|source|note|notice"
    r"|approved|certified|filed|self|with|close|business|open|formerly|paragraphs?|sr|[a-z]",
    re.IGNORECASE,
)
_MOST_OTHER_WORDS = 2  # beyond these it is a sentence of the rule that happens to hold a date
_MOST_EXPLAINING = 15  # after a date with its filing's number, a note may say what the change was
_SENTENCE = re.compile(r"shall|will|may|must|is|are", re.IGNORECASE)
_IN_NOTE = re.compile(rf"{DATE}|\d\d\)")  # a date, or the end of a filing's number
_HEADS_NOTE = re.compile(r"(?:(?:rule|amendment|revision) )?history(?: note)?:?|source:", re.IGNORECASE)
_RUN_IN = re.compile(rf"\. (?=[\[(](?:last |as )?(?:{_VERB}|eff))", re.IGNORECASE)
_LONGEST_RUN_IN = 400  # characters
_YEAR_OF_SUBMISSION = re.compile(r"\D*(?:19|20)?(\d\d)\s?[-–]")


@dataclass(frozen=True, slots=True)
class Note:
    entries: tuple[NoteEntry, ...]
    doubts: tuple[str, ...]  # dates printed without their year or their day
    for_chapter: bool  # it says that it is about the chapter


def read_note(text: str, *, closing: bool = False) -> Note | None:
    """The note, if the text is one and nothing else. It is `closing` a rule if another comes next."""
    if closing and re.fullmatch(rf"[\[(](?:{DATE})[\])]", text):
        text = f"Amended {text}"
    opening = _OPENING.match(text)
    if not opening:
        return None
    entries: list[NoteEntry] = []
    doubts: list[str] = []
    action = NoteAction.AMENDED
    replaces = False  # the next date is the effective date of the last entry
    dated = False  # a date has followed the last verb
    yearless = ""
    others = 0
    ahead: tuple[str, ...] = ()  # in "Submission 22-14, effective D", numbers come before their dates
    tokens = list(_TOKEN.finditer(text))
    kinds = [t.lastgroup for t in tokens if t.lastgroup in ("submission", "date", "yearless", "dayless")]
    numbers_first = kinds[:1] == ["submission"] and kinds[-1] == "date"
    for token in tokens:
        kind, words = token.lastgroup or "", token[0]
        days = find_dates(words) if kind == "date" else []
        if kind in NoteAction.__members__:
            action, dated = NoteAction[kind], False
        elif kind == "effective":
            replaces = dated
        elif kind in ("yearless", "dayless") or (kind == "date" and not days):
            doubts.append(words)
            yearless, dated = words * (kind == "yearless"), False
        elif kind == "submission":
            number = re.sub(r"\s", "", words).replace("–", "-")
            days = _in_year_of(yearless, number) if yearless else []
            if numbers_first:
                ahead, dated = (*ahead, number), False
            elif dated and not days:
                entries[-1] = replace(entries[-1], submissions=(*entries[-1].submissions, number))
            elif days:
                entries.append(NoteEntry(action, days.pop(), (number,)))
                dated, yearless = True, ""
        elif kind == "word" and not _ASIDES.fullmatch(words):
            others += 1
            most = _MOST_EXPLAINING if any(entry.submissions for entry in entries) else _MOST_OTHER_WORDS
            if others > most + len(entries) // 2 or (_SENTENCE.fullmatch(words) and len(entries) < 2):
                return None
        if days and dated and text.endswith(" for trade date ", 0, token.start()):
            continue
        if days and replaces:
            entries[-1] = replace(entries[-1], day=days[0])
        elif days:
            entries.append(NoteEntry(action, days[0], ahead))
        if days:
            dated, replaces, yearless, ahead = True, False, "", ()
    # "Effective June 1, 2026" alone may as well head a new schedule; in brackets it is a note.
    if not (entries or doubts) or (opening[0].lower().startswith("eff") and len(entries) < 2 and not closing):
        return None
    return Note(tuple(entries), tuple(doubts), (opening["whole"] or "").lower() == "chapter")


def dates_copy(text: str) -> bool:
    """Whether it says how fresh the copy is, which is no step in any rule's history."""
    return re.fullmatch(rf"(?i:(?:last )?updated(?: on| as of)?):? (?:{DATE})\.?", text) is not None


def heads_note(text: str) -> bool:
    return _HEADS_NOTE.fullmatch(text) is not None


def note_start(text: str) -> int | None:
    """Where a note begins that is run in after a paragraph's last sentence, in brackets or parentheses."""
    last = _RUN_IN.search(text, max(len(text) - _LONGEST_RUN_IN, 0)) if text.endswith((")", "]")) else None
    note = read_note(text[last.end() :]) if last else None
    return last.end() if last and note and note.entries else None


def continues_note(part: str, text: str) -> bool:
    """Whether the text is more of a note that a page or paragraph break has cut after `part`."""
    if part.endswith((".", "]")) or not any(map(str.isdigit, text)):
        return False
    return read_note(f"Amended January 1, 2000; {text}") is not None and bool(_IN_NOTE.search(text))


def _in_year_of(month_and_day: str, submission: str) -> list[date]:
    year = _YEAR_OF_SUBMISSION.match(submission)
    return find_dates(f"{month_and_day}, 20{year[1]}") if year else []
