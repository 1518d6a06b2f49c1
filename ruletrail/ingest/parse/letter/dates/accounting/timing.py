"""The verbs that say when a change starts, lasts or stops."""

from ruletrail.ingest.parse.letter.dates.accounting.time_words import TimeWords
from ruletrail.ingest.parse.letter.dates.conditions import starts_change
from ruletrail.ingest.parse.letter.dates.cues import EFFECT
from ruletrail.ingest.parse.letter.dates.subjects import (
    Subject,
    clause_around,
    subject_before,
)
from ruletrail.ingest.parse.letter.dates.times import Moment
from ruletrail.model.text.dates import MONTH
from ruletrail.model.text.patterns import Patterns, Row

STOPS = Patterns(
    Row(
        r"\b(?:expir(?:e|es|ing|ation|y)|laps\w+|sunsets?|ceas\w+|terminat\w+|conclud\w+)\b", "It will lapse"
    ),
    Row(r"\b(?:ends?|ending|discontinu\w+|no longer|no further force)\b(?! of)", "It ends"),
    Row(r"\b(?:removed|withdrawn|repealed|rescinded|lifted)\b", "The waiver will be lifted"),
    Row(r"\b(?:reverts?|resumes?|returns?|go(?:es)? back|restor\w+|reinstat\w+)\b", "The fee will revert"),
)
LASTS = Patterns(
    Row(
        r"\bin (?:effect|force|place)\b|\b(?:lasts?|runs?|remains?|stays?|continues?)\b(?! in | to )",
        "It stays in force",
    ),
    Row(
        r"\b(?:effective|good|valid|available|waived|suspended)(?= (?:only )?(?:through|until|while))",
        "It is good through",
    ),
)
_ENDS = Patterns(
    *STOPS.rows,
    Row(
        r"\b(?:remains?|stays?|continues?|be) in (?:effect|force|place)\b|\b(?:lasts?|runs?)\b",
        "It stays in force",
    ),
    Row(r"\b(?:through|last day|temporar\w+|pilot|trial|interim|term|lasting)\b", "on a trial basis"),
    Row(r"\b(?:[as][os] long as|(?<=[a-z] )while|during|throughout)\b", "It applies while the floor is shut"),
    Row(r"^(?!.*\b(?:not|delayed|deferred|postponed)\b).*\buntil\b", "It applies until"),
)
_LEADS_TO_DURATION = Patterns(
    Row(r"\bfor (?:(?:an?|the|at least|up to|\w+ of) )*$", "for a period of "),
)
TIMING = Patterns(
    *EFFECT.rows,
    *STOPS.rows,
    *LASTS.rows,
    Row(
        r"\b(?:begins?|starts?|commences?|go(?:es)? live|follows?(?! an? | the ))\b", "The limit will follow"
    ),
    Row(r"\bappl(?:y|ies|ied)\b(?! to)|\b(?:enforced|charged|assessed|waived|offered)\b", "The fee applies"),
    Row(r"\b(?:phased|delayed|deferred|postponed|rolled out|introduced|limited to)\b", "It is phased in"),
    Row(rf"\b(?:is|are|be)(?= (?:only )?for {MONTH}\b)", "The reduction is for April"),
)


def tie_to_change(text: str, first: int, at: int) -> tuple[int, Subject] | None:
    """The end of the last verb of timing there that has the change as its subject, and that subject."""
    for verb in reversed(list(TIMING.finditer(text, first, at))):
        if subject := subject_before(text, verb.start()):
            return verb.end(), subject
    return next(((verb.end(), Subject()) for verb in starts_change(text) if first <= verb.start() < at), None)


def speaks_of_end(text: str, moment: Moment) -> bool:
    first, last = clause_around(text, moment.start, moment.end)
    is_duration = not moment.is_day and _LEADS_TO_DURATION.search(text, first, moment.start)
    return bool(is_duration or _ENDS.search(text[first:last]))


def limits_duration(text: str, words: TimeWords) -> bool:
    """Whether the words say how long something lasts, and not when it starts."""
    first, last = clause_around(text, words.start, words.end)
    # A verb after them is their own ("following the expiry of"), unless they open the clause.
    clause = text[first : last if len(text[first : words.start].split()) < 2 else words.end]
    return bool(_LEADS_TO_DURATION.search(text, first, words.start) or _ENDS.search(clause))
