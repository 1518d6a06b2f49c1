"""Days and months that a letter names and that were not used."""

from ruletrail.ingest.parse.letter.dates.accounting.calendar_terms import restated_days
from ruletrail.ingest.parse.letter.dates.accounting.timing import (
    TIMING,
    speaks_of_end,
    tie_to_change,
)
from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.ingest.parse.letter.dates.explanations import is_anothers_act, is_other_business
from ruletrail.ingest.parse.letter.dates.subjects import clause_around, was_told
from ruletrail.ingest.parse.letter.dates.times import Moment
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.text.patterns import Patterns, Row

_NAMED_AFTER = 40  # characters after a date that may say what it dates: "the June 2026 contract month"
_QUARTER = 92 * DAY  # a longer stretch holds the day that was used by chance: "later this year"
_RECENT = 14 * DAY  # a weekly notification covers the week before its own
_STARTS_WITH = Patterns(
    Row(
        r"\b(?:(?:beginning|starting|commencing|effective|begins?|starts?) with|from|as of)\b",
        "beginning with the December contract",
    ),
    flags=0,
)
_WILL_LAST = Patterns(
    Row(
        r"\b(?:will|shall)\b.* (?:for|during|through|until|from|between) (?:the months? of )?$",
        "Nothing will be owed for the month of ",
    ),
    flags=0,
)
_AFTER_COMMA = Patterns(
    Row(r".*, (?!\d{4}|and )(?=[^,]*\b(?:will|shall|must)\b)", "After the tests, members will pay"), flags=0
)


def is_stray_day(sentence: Sentence, moment: Moment, used: Used) -> bool:
    """A day is reported unless something explains it. A month or a year must also be tied to the change."""
    text = sentence.text
    if moment.last <= used.filed:
        # A change that is reported afterwards may have been made on any recent day that the letter names.
        is_recent = moment.is_day and used.filed - _RECENT <= moment.last < used.filed
        return used.reports and is_recent and not used.has_stated_start
    # A start in April is no account of "through April".
    is_another_end = (speaks_of_end(text, moment) or "only" in text) and not any(d.ends for d in used.dates)
    is_vague = moment.last - moment.first > _QUARTER or is_another_end
    if used.has_day(moment) and (moment.is_day or not is_vague):
        return False
    if any(moment.start in term for term in restated_days(text, used)):
        return False
    if was_told(text[: moment.start]) and any(notice.effective for notice in used.notices):
        return False  # the date that this letter moves
    first, last = clause_around(text, moment.start, moment.end)
    if tie := tie_to_change(text, first, moment.start):
        verb_end, subject = tie
        is_old_rules_last = subject.old and used.is_eve(moment.last)
        # Without a stated date, "beginning with the December contract" is all that says when.
        if not used.has_stated_start and _STARTS_WITH.search(text, first, moment.start):
            return True
        return not is_old_rules_last and not is_other_business(
            text[verb_end : min(moment.end + _NAMED_AFTER, last)]
        )
    is_in_prose = moment.is_day and not moment.closes and not sentence.is_row
    if not (is_in_prose or TIMING.search(text, first, last) or _WILL_LAST.search(text, first, moment.start)):
        return False
    # An opening phrase explains no date of the main clause: "After the tests, members will pay on D".
    opening = _AFTER_COMMA.match(text, first, moment.start)
    main = opening.end() if opening else first
    return not is_other_business(text[main:last]) and not is_anothers_act(text, first, last)
