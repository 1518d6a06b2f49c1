"""What a letter does to earlier filings: withdraws, replaces, stays or postpones them."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from ruletrail.ingest.parse.letter.dates.described import UNANNOUNCED
from ruletrail.ingest.parse.letter.dates.stated import read_date
from ruletrail.ingest.parse.letter.dates.times import dates_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.ingest.parse.letter.submissions import Reference, other_references, references
from ruletrail.model.filing import EffectiveDate, FilingStatus, Notice
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import DATE
from ruletrail.model.text.numbers import submission_key
from ruletrail.model.text.patterns import Patterns, Row

_NEAR = 3  # sentences between naming a filing, postponing it and giving its new date

# What may stand between a verb and the filing that is its object.
_OBJECT = (
    rf"(?:[,:]? \(?(?:{DATE}|and|its|our|the|of|in|under|as|on|with|by|entirety|earlier|prior|previous(?:ly)?"
    r"|original|pending|rule|filing|submission|(?:self-)?certifi\w+|filed|submitted|dated|made|it"
    r"|(?!Rule \d|Chapter)[A-Z][\w.']*)){0,14}[,:]? \(?$"
)
# "Withdraws the amendments to Rule 5 in Submission 26-04" takes it all back, unless some is said to stand.
_ITS_CONTENT = re.compile(
    r"(?<=withdraws )(?:the|its) (?:\w+ )?(?:amendments?|changes?)(?: to [^;]{1,100}?)? (?=in "
    r"|certified |filed )"
)
_SOME_STANDS = Patterns(
    Row(r"\b(?:remaining|other) (?:\w+ )?(?:amendments|changes)", "The other amendments stand"),
    Row(r"remainder|\brest of", "The rest of the filing stands"),
)
_IN_PART = r",? (?:in part|only|insofar|to the extent|as to|with respect to)\b"
_IS = r"(?:is|are|be|ha(?:s|ve) been)(?: hereby| being)?"  # "requests that it be withdrawn"


def _acts_on(verbs: str, example: str) -> Row:
    return Row(rf"\b(?i:{verbs}){_OBJECT}", example)


def _is_done(participles: str, example: str) -> Row:
    return Row(rf"\)?(?:,[^;]{{0,80}},)? {_IS} (?:{participles})\b(?!{_IN_PART})", example)


# For each status, the words before a filing's number that give it, and the words after.
_ACTIONS = {
    FilingStatus.WITHDRAWN: (
        Patterns(_acts_on("withdraw(?:s|ing|al)?|rescinds?|has withdrawn", "It withdraws its "), flags=0),
        Patterns(_is_done("withdrawn|rescinded", " is hereby withdrawn"), flags=0),
    ),
    FilingStatus.REPLACED: (
        Patterns(
            _acts_on("replac(?:es?|ing|ement)|supersed(?:es?|ing)|restates?", "This letter supersedes "),
            _acts_on("(?:corrected|revised) version|in (?:place|lieu)", "a corrected version of "),
            flags=0,
        ),
        Patterns(_is_done("replaced|superseded|restated", " is superseded"), flags=0),
    ),
    FilingStatus.STAYED: (
        Patterns(_acts_on("stay(?:s|ing)?|has stayed", "The Commission has stayed "), flags=0),
        Patterns(_is_done("stayed", " has been stayed"), flags=0),
    ),
}
_ITS_DATE = r"(?:effective|implementation|launch|listing)(?: date|ness)"
_PUTS_OFF = Patterns(
    Row(r"\bpostpon\w+", "It is postponing the change"),
    Row(
        r"\b(?:delay|defer|reschedul)\w*(?: of| in)?(?: the| its)?(?: planned)? "
        rf"(?:{_ITS_DATE}|implementation|launch|(?:\w+ )?Submission)",
        "a delay in the planned launch",
    ),
    Row(r"\b(?:is|are|be|been) (?:being )?(?:delayed|deferred)", "The change is being delayed"),
)
_MOVES_DATE = Patterns(
    *_PUTS_OFF.rows,
    Row(rf"\b(?:new|revised) {_ITS_DATE}", "The new effective date is"),
    Row(
        rf"\b(?:chang|amend|extend|mov|revis)\w*(?: of| to| in)?(?: the| its)? {_ITS_DATE}",
        "It moves the launch date",
    ),
    Row(
        rf"\b{_ITS_DATE} (?:of|for) [^;]{{1,80}}? {_IS} (?:changed|moved|extended|revised)",
        "The effective date of the rule is moved",
    ),
    Row(
        r"\b(?:will|shall) (?:now|instead) (?:be |become |take )(?:effect|implement)",
        "It will now take effect",
    ),
)
_NOT_NOW = Patterns(
    Row(
        r"\b(?:not|nor|may|might|if|right to|previously|partial(?:ly)?)(?: \w+){0,2} $",
        "It reserves the right to ",
    )
)
_ABOVE = Patterns(
    Row(
        r"\b(?:(?:above[- ])?(?:referenced|captioned)|that|this|the) (?:submission|filing|certification)\b",
        "the above-referenced submission",
    ),
    flags=0,
)
_NEW_DATE = Patterns(
    Row(r"\b(?:now|instead(?! of)|new|revised|will|shall)\b", "The revised date is"),
    Row(r"\b(?:to|until)(?: on or \w+)?(?: trade date)? $", "It is postponed until "),
)
_OLD_DATE = Patterns(
    Row(r"\b(?:dated|filed|submitted|certified)\b", "the letter dated"),
    Row(r"\b(?:originally|previously|was|were|had|scheduled)\b", "which was scheduled for"),
    Row(r"\b(?:from|instead of|rather than|not)\b", "It is moved from"),
)
_EXTENDS = Patterns(Row(r"\bextend(?:s|ing|ed)?\b", "LFX extends the waiver"), flags=0)
_THROUGH = Patterns(Row(r"\b(?:through|until)(?: and including)? $", "through and including "), flags=0)
_COMES_IN = Patterns(
    Row(
        r"\)?(?:,[^;]{0,80},)? (?:will|shall) "
        r"(?:be(?:come)? (?:effective|implemented)|take effect|go into effect)",
        " will become effective",
    ),
    flags=0,
)


def find_notices(
    sentences: Sequence[Sentence], submission: str, filed: date | None, *, amends: bool
) -> tuple[Notice, ...]:
    """`sentences` begins with the subject line. A letter that `amends` rules may recite others' dates."""
    cited = [list(references(sentence.text)) for sentence in sentences]
    notices = [
        *_statuses(sentences, cited, submission),
        *(Notice(number, FilingStatus.REPLACED) for number in _earlier_versions(submission)),
        *_postponements(sentences, cited, submission, filed),
        *(notice for sentence in sentences for notice in _announcements(sentence, submission, filed, amends)),
    ]
    first: dict[str, Notice] = {}
    for notice in notices:
        first.setdefault(submission_key(notice.submission), notice)
    return tuple(first.values())


def _statuses(
    sentences: Sequence[Sentence], cited: list[list[Reference]], submission: str
) -> Iterator[Notice]:
    in_part = any(_SOME_STANDS.search(sentence.text) for sentence in sentences)
    above = submission  # a letter may withdraw the number at its own head
    for sentence, found in zip(sentences, cited, strict=True):
        above = found[-1].number if found else above
        pointed = [Reference(above, *match.span()) for match in _ABOVE.finditer(sentence.text) if above]
        for reference in found + [r for r in pointed if not found or r.start >= found[-1].end]:
            status = _status(sentence.text, reference, in_part=in_part)
            if status and (status is FilingStatus.WITHDRAWN or reference.number != submission):
                yield Notice(reference.number, status)


def _status(text: str, reference: Reference, *, in_part: bool) -> FilingStatus | None:
    before, after = text[max(reference.start - 200, 0) : reference.start], text[reference.end :]
    if re.match(_IN_PART, after):
        return None
    before = before if in_part else _ITS_CONTENT.sub("", before)
    for status, (active, passive) in _ACTIONS.items():
        verb = active.search(before)
        if (verb and not _NOT_NOW.search(before[: verb.start()])) or passive.match(after):
            return status
    return None


def _postponements(
    sentences: Sequence[Sentence], cited: list[list[Reference]], submission: str, filed: date | None
) -> Iterator[Notice]:
    for index, sentence in enumerate(sentences):
        moves = _MOVES_DATE.search(sentence.text)
        if not moves or _NOT_NOW.search(sentence.text[: moves.start()]):
            continue
        # The filing is named in the sentence, shortly before it, or in the subject.
        places = [*reversed(cited[max(index - _NEAR, 0) : index + 1]), cited[0]]
        numbers = next(
            filter(None, ([r.number for r in place if r.number != submission] for place in places)), []
        )
        when = next(filter(None, (_new_date(s, filed) for s in sentences[index : index + _NEAR + 1])), None)
        if not when and _PUTS_OFF.match(sentence.text, moves.start()) and cited[index] and index:
            when = EffectiveDate(None, Basis.APPROXIMATE, sentence.text, sentence.page)
        if when:
            yield from (Notice(number, effective=when) for number in numbers)


def _announcements(sentence: Sentence, submission: str, filed: date | None, amends: bool) -> Iterator[Notice]:
    """A later last day for a temporary amendment, or the date that an earlier filing left open."""
    text = sentence.text
    others = other_references(text, submission)
    extends = _EXTENDS.search(text) if others else None
    if extends and not _NOT_NOW.search(text[: extends.start()]):
        ends = [d.day for d in dates_in(text, filed) if _THROUGH.search(text, extends.end(), d.start)]
        if ends:
            yield from (Notice(other.number, ends=max(ends)) for other in others)
    for other in () if amends else others:
        verb = _COMES_IN.match(text, other.end)
        if verb and (later := [d for d in dates_in(text, filed) if d.start >= verb.end()]):
            yield Notice(other.number, effective=read_date(sentence, later)[0])


def _new_date(sentence: Sentence, filed: date | None) -> EffectiveDate | None:
    found = dates_in(sentence.text, filed)
    for index, this in enumerate(found):
        before = sentence.text[found[index - 1].end if index else 0 : this.start]
        new = list(_NEW_DATE.finditer(before))
        if new and not _OLD_DATE.search(before, new[-1].end()):
            return read_date(sentence, found[index:])[0]
    if UNANNOUNCED.search(sentence.text) or re.search("indefinitely|further notice", sentence.text):
        return EffectiveDate(None, Basis.APPROXIMATE, sentence.text, sentence.page)
    return None


def _earlier_versions(submission: str) -> list[str]:
    """13-439R revises 13-439; 13-439RR and 13-439R2 revise both."""
    match = re.fullmatch(r"(.*\d)(-?)(R{1,3})(\d?)", submission)
    if not match:
        return []
    number, dash, letters, count = match.groups()
    revisions = ["R" * n for n in range(1, len(letters))]
    revisions += [spelling for n in range(1, int(count or 0)) for spelling in ("R", f"R{n}")]
    return [number, *(number + dash + revision for revision in revisions)]
