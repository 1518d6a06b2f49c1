"""The words that make a date an effective date, and those that make it someone else's or a past one."""

import re
from datetime import date
from enum import IntEnum

from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.text.dates import DATE, FoundDate

_RECENT = 31 * DAY  # before the letter: an older date in the past tense is history


class Weight(IntEnum):
    """Of several statements about the same rules, only the weightiest count."""

    HINT = 1  # "during the week of D"; "the amendments became effective on D"
    OPEN = 2  # no day is named: "ten business days after filing", "to be announced"
    LAUNCH = 3  # "will list the contract on D"
    EFFECT = 4  # "will become effective on D"


EFFECT = re.compile(
    r"\beffective(?= date)"
    r"|(?<!cost-)(?<!\ban )(?<!more )\beffective(?:ness)?\b(?! (?:risk|means|way|market|surveillance|and))"
    r"|\boperative\b|\bimplement\w*|\b(?:takes?|taking|took|in|into|with|have|has) (?:effect|force)\b",
    re.I,
)
_LAUNCH = re.compile(
    r"\b(?:(?:de)?list(?:ed|ing)?|launch\w*|commenc\w+|begin\w*|start\w*|appl(?:y|ies)|go live"
    r"|for the period|available for trading|first trad\w+|as of|(?:is making|will make) (?:\w+ )?changes?"
    r"|(?:amendments?|changes?)\b[^.;]{0,60} (?:is|are) scheduled"
    r"|will (?:be (?:amended|made|adopted)|adopt|amend))\b",
    re.I,
)
_DONE = re.compile(
    r"\b(?:amend|revis|updat|correct|chang|add|delet|remov|adopt|modifi)ed\b|\btook emergency action", re.I
)
# The word before a date, if the date goes with a verb.
_TIE = re.compile(
    r"(?:\b(?:on|of|effective|dates?|day|session|for|from|after|before|about|than|is|be|by|beginning|starting"
    r"|period|between|until"
    r"|commencing|effect|evening|business|and|with|[CE][SD]?T|time|[ap]\.m\.)|[:,(-])(?: the)? ?$",
    re.I,
)
# Between the verb and a date, these make it the date of something else.
_BREAK = re.compile(
    r"\b(?:dated|filed|submitted|published|announced|issued|approved|adopted|expir\w++(?![^,]{0,40}review)"
    r"|until|through(?! the)"
    r"|(?:will|shall) (?:lapse|terminate|cease|sunset|revert|end)|lapses|terminates|ceases|reverts"
    r"|ending|holiday|falls?|since|because|meeting|comments?|notice of|(?:that|which) (?:was|were)"
    r"|(?:expiration|settlement|delivery|maturity)(?: dates?)? (?:of(?![^,]{0,40}review)|on|after))\b",
    re.I,
)
_BEFORE = re.compile(r"\b(?:prior to|(?<!or )before)\b")
_DENIED = re.compile(r"\b(?:not|no longer|ceases? to)(?: \w+){1,3}$")
_NOT_UNTIL = re.compile(  # will not take effect until D
    r"\bnot (?:take effect|go into effect|be(?:come)? (?:effective|operative|implemented)) until"
    r"(?: trade date)? $"
)
_FLOOR = re.compile(r"\b(?:before|prior to|than)\b")
_OPENS = re.compile(  # On D, the amendments take effect
    r"(?:^|\bthat,? )(?:on|as of|from|beginning|starting|commencing|not? (?:sooner|earlier|later) than)?"
    r"(?: or (?:about|after|around))?(?: on| with)?(?: trade date)? ?$",
    re.I,
)
_OWN_DATE = re.compile(rf"\beffect\w*[^.;]{{0,30}}{DATE}")
_DEFINED = re.compile(  # D (the "Effective Date"); D is the effective date
    r' \((?:the )?"(?:effective|implementation) date"\)'
    r"|,? (?:is|will be|as) the (?:\w+ )?(?:effective|implementation) date",
    re.I,
)
_WEEK = re.compile(r"\bweek (?:of|ending|ended|beginning) $", re.I)

_PAST = re.compile(
    r"\b(?:became|was|were|took|went|had|ha(?:s|ve) been|previously|originally|began"
    r"|(?<!be )(?:implemented|launched|commenced|listed|adopted))\b",
    re.I,
)
PRESENT = re.compile(
    r"\b(?:will|shall|hereby|now|intends?|plans?|proposes?|is|are|(?<!was )(?<!were )to be|becomes?|takes?"
    r"|certif(?:y|ies|ying)|submits?)\b",
    re.I,
)
_PROMISE = re.compile(r"\b(?:will|shall|retroactive\w*|hereby|amendments? (?:is|are))\b[^,]{0,60}$", re.I)
_THESE = re.compile(r"(?:The|These|This) (?:rule )?(?:amendments?|changes?) ")

# The subject of "takes effect" or "will launch".
_SUBJECT = re.compile(
    r"\b(?:(?P<theirs>(?:Commission|CFTC|SEC|provider|administrator)(?:'s)? (?:\w+ )?"
    r"(?:rules?|rulemaking|regulations?|order|amendments?|changes?|methodology)(?!s? ?§? ?\d)"
    r"|(?:index|indices|methodology)(?= (?:change|will|is|are|takes?)\b|, which)"
    r"|statute|law|directive|(?:new|final) regulations?)"
    r"|amendments?|changes?|revisions?|rules?|submission|filing|exchange|we|contracts?|futures|program)\b",
    re.I,
)
_REHEARSAL = re.compile(r"\b(?:a test|testing (?:will|begins|starts)|mock|for example|for instance)\b", re.I)


def weigh(sentence: Sentence, found: FoundDate, filed: date | None, *, reports: bool) -> Weight | None:
    """How firmly the sentence gives a date as this filing's. A letter that `reports` uses the past tense."""
    before, after = sentence.text[: found.start], sentence.text[found.end :]
    if _WEEK.search(before[-20:]):
        return Weight.HINT if reports else None
    if _DEFINED.match(after):
        return Weight.EFFECT
    if before and not _TIE.search(before[-20:]):
        return None
    verbs = [(EFFECT, Weight.EFFECT), (_LAUNCH, Weight.LAUNCH), *[(_DONE, Weight.EFFECT)] * reports]
    for verb, weight in verbs:
        clause = _clause(verb, before, after, sentence.lead)
        if clause is None:
            continue
        if is_anothers(clause):
            return None
        if reports:
            return weight
        if is_past(clause):
            recent = filed and filed - _RECENT <= found.day and _THESE.match(clause)
            return Weight.HINT if recent else None
        return weight if not filed or found.day >= filed or _PROMISE.search(clause) else None
    return Weight.LAUNCH if reports and sentence.lead and not _BREAK.search(before) else None


def is_past(clause: str) -> bool:
    """Whether the clause's last verb is in the past."""
    past = list(_PAST.finditer(clause))
    return bool(past) and not PRESENT.search(clause, past[-1].end())


def is_anothers(clause: str) -> bool:
    """Whether what takes effect is a regulator's or an index provider's doing, or only an example."""
    subjects = list(_SUBJECT.finditer(clause))
    if _REHEARSAL.search(clause):
        return True
    if not subjects:
        return False
    if re.search(r"\b(?:which|that)\b[^,]*$", clause):
        return bool(subjects[-1]["theirs"])
    return all(subject["theirs"] for subject in subjects)


def _clause(verb: re.Pattern[str], before: str, after: str, lead: str) -> str | None:
    """The words that end in the verb to which a date belongs: before it, after it, or above its list."""
    if earlier := list(verb.finditer(before)):
        end = earlier[-1].end()
        if _NOT_UNTIL.search(before[-80:]):
            return before[:end]
        too_soon = _BEFORE.search(before, end) and not re.search(r"\bnot\b", before)
        denied = _DENIED.search(before[max(end - 40, 0) : end]) and not _FLOOR.search(before, end)
        return None if too_soon or denied or _BREAK.search(before, end) else before[:end]
    later = verb.search(after[:120])
    if later and _OPENS.search(before[-50:]) and not _BREAK.search(after[: later.start()]):
        # In "On D1 the Board adopted a rule, effective D2", the first date is only that of the deed.
        return None if before.lower().endswith("on ") and _OWN_DATE.search(after) else after[: later.end()]
    above = verb.search(lead)
    return lead[: above.end()] if above and not _BREAK.search(before) else None
