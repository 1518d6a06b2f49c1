"""What the reading took from a letter, against which its sentences are checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ruletrail.ingest.parse.letter.dates.times import Moment
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import EffectiveDate, Notice
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.rules import Basis


@dataclass(frozen=True, slots=True)
class Used:
    """What the reading took from the letter."""

    filed: date
    dates: Sequence[EffectiveDate]
    notices: Sequence[Notice]
    reports: bool  # the letter tells of changes that are already made

    @property
    def has_stated_start(self) -> bool:
        return any(when.basis is not Basis.COMPUTED for when in self.dates)

    def has_day(self, moment: Moment) -> bool:
        """The day after an end is that end in other words."""
        days: set[date | None] = set()
        for when in [*self.dates, *(notice.effective for notice in self.notices if notice.effective)]:
            days |= {when.day, when.trade_date, when.ends, when.ends and when.ends + DAY}
        days |= {notice.ends for notice in self.notices}
        return any(day and moment.first <= day <= moment.last for day in days)

    def is_eve(self, day: date) -> bool:
        return any(when.day == day + DAY for when in self.dates)

    def quotes(self, sentence: Sentence, *bases: Basis) -> bool:
        return any(sentence.text in when.sentence and when.basis in bases for when in self.dates)
