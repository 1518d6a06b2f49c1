"""Words that put the start of a change in doubt: a condition, a phase, another time."""

import re

from ruletrail.ingest.parse.letter.dates.accounting.calendar_terms import restated_days
from ruletrail.ingest.parse.letter.dates.accounting.periods import is_waiting_period
from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.ingest.parse.letter.dates.conditions import awaited, is_routine, starts_change
from ruletrail.ingest.parse.letter.dates.described import UNANNOUNCED
from ruletrail.ingest.parse.letter.dates.explanations import is_other_business
from ruletrail.ingest.parse.letter.dates.subjects import describes, was_told
from ruletrail.ingest.parse.letter.dates.times import moments_in, periods_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import MONTH
from ruletrail.model.text.patterns import Patterns, Row

_MAY_MOVE = Patterns(
    Row(
        r"\bapproval\b.*\bwill (?:wait for|await)\b|\bwill (?:wait for|await)\b.*\bapproval",
        "It will await that approval",
    ),
    Row(
        r"^(?:If|Unless|Should|In the event|Until)\b(?! approved| you| the (?:Commission|CFTC)| "
        r"(?:Commission|CFTC))[^;]*, "
        r"(?=[^;]*\b(?:will|would|shall)\b)[^;]*\b(?:the|these|this) (?:proposed )?(?:rule )?"
        r"(?:amendments?|changes?|filing|submission|implementation)\b",
        "If the sale has not closed, it will hold the amendment back",
    ),
    Row(
        r"\b(?:will|would|may|might|could|right to) (?:\w+ ){0,2}"
        r"(?:delay|postpone|defer)\w*\b[^.;]{0,30}\b(?:implement|effective|launch|amendment|change)",
        "It may delay the implementation",
    ),
    Row(
        r"\b(?:effective|implementation|this|that) date\b[^.;]{0,40}\b"
        r"(?:may (?:be|change|move)|subject to change|tentative|assumes|depends)",
        "The effective date is subject to change",
    ),
    Row(
        r"\b(?:approval|consent|non-?objection)\b[^.;,]{0,60}\b"
        r"(?:(?:is|are|remains?) (?:(?:also|still) (?:needed|required)|pending|outstanding|awaited)|ha"
        r"(?:s|ve) not yet been)",
        "The SEC's approval is still needed",
    ),
    Row(r"\bha(?:s|ve) not yet (?:approved|consented|been approved)", "The SEC has not yet approved them"),
)
# Words in a sentence that starts the change, by which some of it starts at another time.
_NOT_ALL_AT_ONCE = Patterns(
    Row(
        r"\bin (?:\w+ )?(?:phases|stages|steps)\b|\b(?:phased|staggered|rolling|gradually)\b", "in two phases"
    ),
    Row(
        r"\b(?:except|other than|apart from|exception of)\b(?! (?:as|where) (?:otherwise )?"
        r"(?:noted|stated|indicated))",
        "other than the new fee",
    ),
)
_ANOTHER_START = Patterns(
    Row(
        r"\b(?:amendment|change|rule|fee|they|it)s?\b[^;]{0,60}"
        r"(?<!not )(?<!not be )(?<!not apply )\bretroactive",
        "The fee applies retroactively",
    ),
    Row(
        r"\b(?:will|shall) (?:\w+ ){1,3}(?:a|an) (?:[\w()-]+ ){0,3}(?:grace|transition|phase-in) period",
        "Members will have a 90-day grace period",
    ),
)
_SAYS_WHEN = Patterns(
    Row(
        r" (?:on|at|with|in|as of|from|beginning|starting|for) (?!the (?:same|effective|\w+ specified)|th"
        r"(?:at|is) )[^,;]{0,50}?"
        rf"(?:\b(?:day|week|month|quarter|release|launch|listing|migration|{MONTH})\b|\d/\d)",
        " with the next release",
    ),
    flags=0,
)
_WILL_START = Patterns(
    Row(
        r"\b(?:will|shall|is|are) (?:be |become |take |go into )?(?:effect|operative)\w*$",
        "They will become effective",
    ),
    flags=0,
)


def sets_condition(sentence: Sentence, used: Used) -> bool:
    """Whether it makes the start depend on something other than the calendar."""
    text = sentence.text
    if awaited(text) or (
        _MAY_MOVE.search(text) and not re.search(r"\b(?:provides?|allows?|permits?)\b", text)
    ):
        return True
    is_used = used.quotes(sentence, Basis.APPROXIMATE, Basis.STATED)
    return not is_used and any(starts_change(text)) and bool(UNANNOUNCED.search(text))


def is_unread_start(sentence: Sentence, used: Used) -> bool:
    """It starts some of the change at a time that is none of those read."""
    text = sentence.text
    is_read = used.quotes(sentence, *Basis) or any(map(used.has_day, moments_in(text, used.filed)))
    is_read = is_read or any(restated_days(text, used))
    if was_told(text):
        return False
    other = _ANOTHER_START.search(text)
    if other and not is_read and not describes(text[: other.end()]):
        return True
    has_one_day = len({when.day for when in used.dates}) == 1
    for verb in starts_change(text):
        if has_one_day and _NOT_ALL_AT_ONCE.search(text):
            return True
        # Where the clock gave the date, anything that the letter says of it beyond Part 40 was missed.
        is_only_word = not used.has_stated_start and _WILL_START.search(text, 0, verb.end())
        says_more = is_only_word and not is_routine(text[verb.end() :])
        if is_read or not (says_more or _SAYS_WHEN.match(text, verb.end())):
            continue
        # Beside a stated date, "with the June contract month" says which contracts change and not when.
        is_explained = used.has_stated_start and is_other_business(text[verb.end() :])
        if not is_explained and not any(is_waiting_period(text, p, used) for p in periods_in(text)):
            return True
    return False
