"""Effective dates that an exhibit prints with a rule: after its title, or in a note under it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.assemble.date_scopes import date_for
from ruletrail.model.filing import Action, Amendment, EffectiveDate, Letter
from ruletrail.model.rules import Basis, cite
from ruletrail.model.text.blocks import Mark, slice_spans, text_of
from ruletrail.model.text.dates import DATE, find_dates, long_date
from ruletrail.model.text.numbers import rule_key, submission_key

_AFTER_TITLE = re.compile(
    rf"\s*[\[(]eff(?:ective|\.) (?:(?:on|as of|for|trade date|\w+day,?) ){{0,3}}(?:{DATE})[\])]\s*$", re.I
)


def take_dates(pieces: Iterable[Piece], letter: Letter) -> dict[str, date]:
    """By rule key, the one day printed that is not before the letter's own. Titles lose theirs."""
    if not letter.filed:
        return {}
    found: dict[str, set[date]] = {}
    own = submission_key(letter.submission)
    for piece in (piece for piece in pieces if piece.sort is not Sort.OTHER):
        days = {
            entry.day
            for note in piece.notes
            for entry in note.entries
            if not entry.submissions or own in map(submission_key, entry.submissions)
        }
        days = {day for day in days if day > letter.filed} | _cut_from_title(piece, letter.filed)
        found.setdefault(rule_key(piece.rule), set()).update(days)
    return {key: days.pop() for key, days in found.items() if len(days) == 1}


def _cut_from_title(piece: Piece, filed: date) -> set[date]:
    match = _AFTER_TITLE.search(text_of(piece.title))
    if not match or any(s.mark is Mark.DELETED for s in slice_spans(piece.title, *match.span())):
        return set()
    days = {day for day in find_dates(match[0]) if day >= filed}
    if days:
        piece.title = slice_spans(piece.title, 0, match.start())
    return days


def with_printed(
    dates: Sequence[EffectiveDate], amendments: Iterable[Amendment], printed: dict[str, date]
) -> tuple[EffectiveDate, ...]:
    """A printed day replaces one that the clock gave, and casts doubt on one that the letter gave."""
    added = []
    for amendment in amendments:
        day = printed.get(rule_key(amendment.rule))
        said = date_for(amendment, dates) or next(iter(dates), None)
        if not day or not said or amendment.action is Action.SHOW or day in (said.day, said.trade_date):
            continue
        sentence = f"The exhibit dates {cite(amendment.rule)} {long_date(day)}."
        if said.basis is Basis.COMPUTED:
            when = EffectiveDate(
                day, Basis.STATED, sentence, amendment.page, ends=said.ends, doubts=said.doubts
            )
        else:
            when = replace(said, basis=Basis.APPROXIMATE, sentence=f"{said.sentence} {sentence}")
        added.append(replace(when, rules=(amendment.rule,), chapters=()))
    # The date for the rest stays first, and of two dates for one rule the earlier in the list counts.
    return (*dates[:1], *added, *dates[1:])
