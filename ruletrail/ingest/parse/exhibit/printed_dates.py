"""Effective dates that an exhibit prints with a rule: on a line above it, after its title, or in a note."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.ingest.parse.outline.pieces import Piece, PrintedDay, Sort
from ruletrail.model.assemble.date_scopes import date_for
from ruletrail.model.filing import Action, Amendment, EffectiveDate, Letter
from ruletrail.model.rules import Basis, cite
from ruletrail.model.text.blocks import Mark, slice_spans, text_of
from ruletrail.model.text.dates import DATE, find_dates, long_date
from ruletrail.model.text.numbers import rule_key, submission_key
from ruletrail.model.text.patterns import Patterns, Row

_ON_DAY = rf"(?:(?:on|as of|for|trade date|\w+day,?) ){{0,3}}(?:{DATE})"
_AFTER_TITLE = re.compile(rf"\s*[\[(]eff(?:ective|\.) {_ON_DAY}[\])]\s*$", re.I)
_EFFECTIVE = rf"effective(?: date)?:? {_ON_DAY}"
_DATES_WHAT_FOLLOWS = Patterns(
    Row(rf"[\[(]?{_EFFECTIVE}[\]).:]*", "Effective June 2, 2026:"),
    Row(
        r"[\[(]?(?:the )?(?:following )?(?:rule )?(?:amendments?|changes?|revisions?)(?: below)? "
        rf"(?:(?:is|are|will be|will become|becomes?|to be) )?{_EFFECTIVE}[\]).:]*",
        "The following amendment is effective June 2, 2026.",
    ),
)
_DEFERS_TO_EXHIBIT = Patterns(
    Row(
        r"\b(?:except|unless|dates?)\b[^.]{0,30}\b(?:noted|indicated|shown|specified|stated|set forth) "
        r"(?:otherwise )?(?:in|on) (?:the )?(?:attached )?(?:exhibit|appendix|attachment)",
        "except as noted in Exhibit A",
    )
)


def day_on(text: str) -> date | None:
    """The day, if all that the line says is when some amendments take effect."""
    return next(iter(find_dates(text)), None) if _DATES_WHAT_FOLLOWS.fullmatch(text) else None


def take_dates(pieces: Iterable[Piece], letter: Letter) -> dict[str, PrintedDay]:
    """By rule key, the one day printed that is not before the letter's own. Titles lose theirs."""
    if not letter.filed:
        return {}
    found: dict[str, set[PrintedDay]] = {}
    own = submission_key(letter.submission)
    for piece in (piece for piece in pieces if piece.sort is not Sort.OTHER):
        days = {
            entry.day
            for note in piece.notes
            for entry in note.entries
            if not entry.submissions or own in map(submission_key, entry.submissions)
        }
        days = {day for day in days if day > letter.filed} | _cut_from_title(piece, letter.filed)
        above = {piece.day} if piece.day and piece.day.day > letter.filed else set()
        found.setdefault(rule_key(piece.rule), set()).update({PrintedDay(d, True) for d in days} or above)
    return {key: max(days) for key, days in found.items() if len({day for day, _ in days}) == 1}


def _cut_from_title(piece: Piece, filed: date) -> set[date]:
    match = _AFTER_TITLE.search(text_of(piece.title))
    if not match or any(s.mark is Mark.DELETED for s in slice_spans(piece.title, *match.span())):
        return set()
    days = {day for day in find_dates(match[0]) if day >= filed}
    if days:
        piece.title = slice_spans(piece.title, 0, match.start())
    return days


def with_printed(
    dates: Sequence[EffectiveDate], amendments: Iterable[Amendment], printed: dict[str, PrintedDay]
) -> tuple[EffectiveDate, ...]:
    """A printed day counts if the letter has none or bears it out. Else it casts doubt on the letter's."""
    added = []
    for amendment in amendments:
        day, sure = printed.get(rule_key(amendment.rule), (None, False))
        said = date_for(amendment, dates) or next(iter(dates), None)
        if not day or not said or amendment.action is Action.SHOW or day in (said.day, said.trade_date):
            continue
        sentence = f"The exhibit {'dates' if sure else 'may date'} {cite(amendment.rule)} {long_date(day)}."
        when = EffectiveDate(day, Basis.STATED, sentence, amendment.page, ends=said.ends, narrated=True)
        if sure and (said.basis is Basis.COMPUTED or _bears_out(said, day)):
            when = replace(when, doubts=said.doubts)
        else:
            when = replace(
                said, basis=Basis.APPROXIMATE, sentence=f"{said.account} {sentence}", narrated=True
            )
        added.append(replace(when, rules=(amendment.rule,), chapters=()))
    used = {when.day for when in added if when.basis is Basis.STATED}
    # The date for the rest stays first, and of two dates for one rule the earlier in the list counts.
    return tuple(
        replace(when, doubts=tuple(d for d in when.doubts if d.ending or d.day not in used))
        for when in (*dates[:1], *added, *dates[1:])
    )


def _bears_out(said: EffectiveDate, day: date) -> bool:
    """Whether the letter names that day for something, or leaves dates to the exhibit."""
    names_it = any(doubt.day == day and not doubt.ending for doubt in said.doubts)
    return names_it or bool(_DEFERS_TO_EXHIBIT.search(said.sentence))
