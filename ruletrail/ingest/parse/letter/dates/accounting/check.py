"""Whether a sentence says anything about the change's dates that was not used."""

from ruletrail.ingest.parse.letter.dates.accounting.days import is_stray_day
from ruletrail.ingest.parse.letter.dates.accounting.ends import leaves_end_open
from ruletrail.ingest.parse.letter.dates.accounting.remainder import unexplained
from ruletrail.ingest.parse.letter.dates.accounting.starts import is_unread_start, sets_condition
from ruletrail.ingest.parse.letter.dates.accounting.timing import limits_duration, speaks_of_end
from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.ingest.parse.letter.dates.times import moments_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import DateDoubt


def doubt_in(sentence: Sentence, used: Used) -> DateDoubt | None:
    """The first thing that the sentence says about the change's dates and that is not accounted for."""
    text = sentence.text
    for moment in moments_in(text, used.filed):
        if is_stray_day(sentence, moment, used):
            ending = moment.last > used.filed and speaks_of_end(text, moment)
            return DateDoubt(text, sentence.page, moment.last, ending)
    if leaves_end_open(sentence, used):
        return DateDoubt(text, sentence.page, ending=True)
    pending = [when for when in used.dates if when.day is None]
    if any(text in when.sentence for when in pending):
        return None
    # A change that has no day yet cannot start on another, but it can still end.
    has_start = len(pending) < len(used.dates)
    if has_start and (sets_condition(sentence, used) or is_unread_start(sentence, used)):
        return DateDoubt(text, sentence.page)
    left = [limits_duration(text, words) for words in unexplained(sentence, used)]
    if any(left) or (left and has_start):
        return DateDoubt(text, sentence.page, ending=all(left) or not has_start)
    return None
