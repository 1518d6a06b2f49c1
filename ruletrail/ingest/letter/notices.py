"""What a letter does to earlier filings: withdraws, replaces, stays or postpones them."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from ruletrail.ingest.letter.head import Reference, references
from ruletrail.ingest.letter.sentences import Sentence
from ruletrail.ingest.letter.timing import basis_of, dates_in, is_unannounced
from ruletrail.model.dates import DATE
from ruletrail.model.filing import EffectiveDate, FilingStatus, Notice
from ruletrail.model.numbering import submission_key
from ruletrail.model.rules import Basis

# What may stand between a verb and the filing that is its object.
_OBJECT = (
    rf"(?:[,:]? \(?(?:{DATE}|and|its|our|the|of|in|under|as|on|with|by|entirety|earlier|prior|previous(?:ly)?|original|pending|rule|filing|"
    r"submission|(?:self-)?certifi\w+|filed|submitted|dated|made|contained|(?!Rule \d|Chapter)[A-Z][\w.']*)){0,14}[,:]? \(?$"
)
_MOVES = r"postpon\w+|delay\w*|defer\w*|reschedul\w+"
# The status, the words before the number, and the words after it.
_ACTIONS = (
    (
        FilingStatus.WITHDRAWN,
        r"withdraw(?:s|ing|al)?|rescinds?",
        "withdrawn|rescinded",
    ),  # withdraws Submission 26-04
    (
        FilingStatus.REPLACED,
        r"replac(?:es?|ing|ement)|supersed(?:es?|ing)|restates?|(?:corrected|revised) version|in (?:place|lieu)",
        "replaced|superseded",
    ),
    (FilingStatus.STAYED, r"stay(?:s|ing)?", "stayed"),
)
_POSTPONES = re.compile(
    rf"\b(?:{_MOVES}|(?:new|revised|chang\w+|amend\w*|extend\w*|mov\w+|revis\w+)(?: (?:of|to|in))?(?: the| its)? (?:effective|implementation|launch|listing) date"
    r"|(?:will|shall) (?:now|instead))\b",
    re.I,
)
_NOT_NOW = re.compile(r"\b(?:not|nor|may|might|if|right to|previously|partial(?:ly)?)(?: \w+){0,2} $", re.I)
_IN_PART = re.compile(r",? (?:in part|only|insofar|to the extent|as to|with respect to)\b")
_ABOVE = re.compile(
    r"\b(?:above[- ](?:referenced|captioned)|referenced|that|this) (?:submission|filing|(?:self-)?certification)"
)
_OLD_DATE = re.compile(
    r"\b(?:from|dated|filed|submitted|certified|originally|previously|was|were|had|scheduled|instead of|rather than|not)\b",
    re.I,
)
_NEW_DATE = re.compile(
    r"\b(?:now|instead(?! of)|new|revised|will|shall)\b|\b(?:to|until)(?: trade date)? $", re.I
)


def find_notices(sentences: Sequence[Sentence], submission: str, filed: date | None) -> tuple[Notice, ...]:
    """`sentences` begins with the subject line."""
    notices: dict[str, Notice] = {}
    above = [r.number for r in references(sentences[0].text)][:1] or [submission]
    for sentence in sentences:
        cited = list(references(sentence.text))
        cited = cited or [Reference(above[0], *m.span()) for m in _ABOVE.finditer(sentence.text) if above[0]]
        for reference in cited:
            status = _status(sentence.text, reference)
            # A filing cannot replace itself, though a letter may withdraw the number at its own head.
            if status and not (status is FilingStatus.REPLACED and reference.number == submission):
                notices.setdefault(submission_key(reference.number), Notice(reference.number, status))
    for number, when in _postponements(sentences, submission, filed):
        notices.setdefault(submission_key(number), Notice(number, effective=when))
    for number in _earlier_versions(submission):
        notices.setdefault(submission_key(number), Notice(number, FilingStatus.REPLACED))
    return tuple(notices.values())


def _status(text: str, reference: Reference) -> FilingStatus | None:
    before, after = text[max(reference.start - 200, 0) : reference.start], text[reference.end :]
    if _IN_PART.match(after):
        return None
    for status, verb, participle in _ACTIONS:
        active = re.search(rf"\b(?i:{verb}){_OBJECT}", before)
        if active and not _NOT_NOW.search(before[: active.start()]):
            return status
        if re.match(
            rf"\)?(?:,[^;]{{0,80}},)? (?:is|are)(?: hereby| being)? (?:{participle})\b(?!{_IN_PART.pattern})",
            after,
        ):
            return status
    return None


def _postponements(
    sentences: Sequence[Sentence], submission: str, filed: date | None
) -> Iterator[tuple[str, EffectiveDate]]:
    """The filings whose date the letter moves, each with its new date."""
    for index, sentence in enumerate(sentences):
        moves = _POSTPONES.search(sentence.text)
        if (
            not moves
            or _NOT_NOW.search(sentence.text[: moves.start()])
            or not re.search(r"(?i)effect|implement|launch|listing|submission", sentence.text)
        ):
            continue
        # The filing is named in the sentence or, as what the letter is about, shortly before it.
        about = next(
            filter(
                None, (list(references(s.text)) for s in reversed(sentences[max(index - 2, 0) : index + 1]))
            ),
            [],
        )
        if (
            about
            and not list(references(sentence.text))
            and not re.search(rf"(?i){_MOVES}|date", sentence.text)
        ):
            continue
        numbers = [r.number for r in about if r.number != submission] or [r.number for r in about]
        when = next(filter(None, (_new_date(s, filed) for s in sentences[index : index + 4])), None)
        if not when and index and re.search(rf"(?i){_MOVES}", moves[0]) and list(references(sentence.text)):
            when = EffectiveDate(None, Basis.APPROXIMATE, sentence.text, sentence.page)
        yield from ((number, when) for number in numbers if when)


def _new_date(sentence: Sentence, filed: date | None) -> EffectiveDate | None:
    text, at = sentence.text, 0
    found = dates_in(text, filed)
    for this in found:
        before, at = text[at : this.start], this.end
        new = list(_NEW_DATE.finditer(before))
        if new and not _OLD_DATE.search(before, new[-1].end()):
            trade = next(
                (f.day for f in found if f.start > at and re.search(r"trade date,? $", text[at : f.start])),
                None,
            )
            return EffectiveDate(this.day, basis_of(text, this), text, sentence.page, trade_date=trade)
    if is_unannounced(text) or "indefinitely" in text:
        return EffectiveDate(None, Basis.APPROXIMATE, text, sentence.page)
    return None


def _earlier_versions(submission: str) -> list[str]:
    """13-439R revises 13-439; 13-439RR and 13-439R2 revise both."""
    match = re.fullmatch(r"(.*\d)(-?)(R{1,3})(\d?)", submission)
    if not match:
        return []
    number, dash, letters, count = match.groups()
    revisions = (
        [f"R{n}" for n in range(1, int(count))] + ["R"] * (int(count) > 1)
        if count
        else ["R" * n for n in range(1, len(letters))]
    )
    return [number, *(number + dash + revision for revision in revisions)]
