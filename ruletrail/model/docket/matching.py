"""Which filing a record is, where no downloaded file or correction says so. It never guesses between two."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ruletrail.model.docket.records import Entry, Register, Stage
from ruletrail.model.filing import Filing
from ruletrail.model.text.numbers import chapter_of, is_under, submission_key

# Days from a letter's date to its receipt. A Friday's letter can be received after a Monday holiday.
USUAL_DELAY = range(5)
# The same where the record gives the letter's number: a revised letter keeps it, and numbers recur yearly.
NUMBERED_DELAY = range(-30, 31)
FEWEST_WORDS = 0.5  # the share of a description's own words that its filing must use
MOST_STEMS = 2000  # kept of one filing; a longer text would seem to fit any description
_STEM = 5  # letters, so that "increase" meets "increasing"
_COMMONPLACE = (
    "the and for with from that this its all are will into per under regarding related relating concerning "
    "certain various other new add adding amend amendment change changing update updating revise revision "
    "modify modification rule rulebook chapter section submission submit filing file certification certify "
    "self exchange market futures contract trading terms conditions effective cftc commission regulation"
)

Key = tuple[Register, str]


@dataclass(frozen=True, slots=True)
class Clues:
    """What a record can be told by, of one filing."""

    submission: str
    filed: date | None
    is_numbered: bool = True  # by its filer, rather than by the library
    changed: tuple[str, ...] = ()  # rules
    mentioned: tuple[str, ...] = ()
    chapters: tuple[str, ...] = ()
    stems: str = ""  # between spaces


class _Fit(NamedTuple):
    """How well a record fits a filing, the weightiest evidence first."""

    number: bool
    rules: bool
    same_day: bool
    all_words: bool

    @property
    def basis(self) -> str:
        return "submission number" if self.number else "date and description"


class Match(NamedTuple):
    owner: str | None
    basis: str = ""
    candidates: tuple[str, ...] = ()  # owners, where there is no telling which


def _stems(text: str) -> list[str]:
    words = re.findall(r"[^\W\d_]{3,}", text.casefold())
    return list(dict.fromkeys(word.removesuffix("s")[:_STEM] for word in words))


_COMMON_STEMS = set(_stems(_COMMONPLACE))


def clues_of(filing: Filing) -> Clues:
    letter, amendments = filing.letter, filing.amendments
    titles = (f"{a.rule} {a.new_title} {a.old_title} {a.chapter_title}" for a in amendments)
    openings = (block.text for amendment in filing.changes for block in amendment.blocks[:10])
    changed = (rule for a in filing.changes for rule in (a.rule, a.old_rule) if rule)
    chapters = (a.chapter or chapter_of(a.rule) for a in amendments)
    return Clues(
        filing.submission,
        letter.filed,
        not (letter.filed and filing.submission.startswith(letter.filed.isoformat())),
        tuple(dict.fromkeys([*changed, *letter.named_rules])),
        (*letter.mentioned_rules, *(amendment.rule for amendment in amendments)),
        tuple(dict.fromkeys([*chapters, *letter.named_chapters])),
        " ".join(_stems(" ".join([letter.subject, *titles, letter.text, *openings]))[:MOST_STEMS]),
    )


def match(entries: Sequence[Entry], filings: Mapping[str, Clues]) -> dict[Key, Match]:
    """Among one exchange's unmatched records and filings, those that are each other's only best fit."""
    by_key = {entry.record.key: entry for entry in entries}
    fits: dict[tuple[Key, str], _Fit] = {}
    doubtful: dict[Key, list[str]] = defaultdict(list)
    for entry, owner in _near(entries, filings):
        if _contradicts(entry, filings[owner]):
            continue
        if fit := _fit(entry, filings[owner]):
            fits[entry.record.key, owner] = fit
        elif entry.record.day == filings[owner].filed:
            doubtful[entry.record.key].append(owner)
    found: dict[Key, Match] = {}
    while settled := _settled(fits, by_key):
        found |= settled
        taken = {one.owner for one in settled.values()}
        fits = {
            (key, owner): fit for (key, owner), fit in fits.items() if key not in found and owner not in taken
        }
    for key, owner in fits:
        doubtful[key].append(owner)
    taken = {one.owner for one in found.values()}
    for key, owners in doubtful.items():
        if key not in found and (free := sorted(set(owners) - taken)):
            found[key] = Match(None, candidates=tuple(free))
    return found


def is_twin(entry: Entry, other: Entry) -> bool:
    """Whether two records are one filing that stands on two lists."""
    one, two = entry.record, other.record
    return one.register != two.register and (one.description, one.day) == (two.description, two.day)


def _near(entries: Sequence[Entry], filings: Mapping[str, Clues]) -> Iterable[tuple[Entry, str]]:
    by_day, by_number = defaultdict(list), defaultdict(list)
    for owner, clues in filings.items():
        by_day[clues.filed and clues.filed.toordinal()].append(owner)
        by_number[submission_key(clues.submission)].append(owner)
    for entry in entries:
        day = entry.record.day
        owners = {owner for delay in USUAL_DELAY if day for owner in by_day[day.toordinal() - delay]}
        for owner in (owner for number in entry.described.submissions for owner in by_number[number]):
            filed = filings[owner].filed
            # The list of products has only the date of the status, which can be long after the letter's.
            if (
                not (filed and entry.record.received)
                or (entry.record.received - filed).days in NUMBERED_DELAY
            ):
                owners.add(owner)
        yield from ((entry, owner) for owner in sorted(owners))


def _names(rules: Iterable[str], others: Sequence[str]) -> bool:
    return any(is_under(rule, other) or is_under(other, rule) for rule in rules for other in others)


def _contradicts(entry: Entry, clues: Clues) -> bool:
    described = entry.described
    if described.submissions and clues.is_numbered:
        return submission_key(clues.submission) not in described.submissions
    if described.rules:
        return not _names(described.rules, clues.changed + clues.mentioned)
    return bool(described.chapters and clues.chapters and not set(described.chapters) & set(clues.chapters))


def _fit(entry: Entry, clues: Clues) -> _Fit | None:
    record, described = entry.record, entry.described
    own = set(_stems(record.description)) - _COMMON_STEMS - set(_stems(record.organization))
    used = len(own & set(clues.stems.split()))
    number = submission_key(clues.submission) in described.submissions
    rules = _names(described.rules, clues.changed)
    if not (number or rules) and used < FEWEST_WORDS * len(own):
        return None
    return _Fit(number, rules, record.day == clues.filed, bool(own) and used == len(own))


def _settled(fits: Mapping[tuple[Key, str], _Fit], entries: Mapping[Key, Entry]) -> dict[Key, Match]:
    of_record: dict[Key, dict[str, _Fit]] = defaultdict(dict)
    of_filing: dict[str, dict[Key, _Fit]] = defaultdict(dict)
    for (key, owner), fit in fits.items():
        of_record[key][owner] = of_filing[owner][key] = fit
    settled: dict[Key, Match] = {}
    for owner, own in of_filing.items():
        best = max(own.values())
        # A withdrawn filing and its replacement can bear one number, and only a date tells them apart.
        keys = [key for key, fit in own.items() if fit == best]
        has_rival = any(
            fit >= best for key in keys for other, fit in of_record[key].items() if other != owner
        )
        if not has_rival and _are_one_filing([entries[key] for key in keys], numbered=best.number):
            settled |= dict.fromkeys(keys, Match(owner, best.basis))
    return settled


def _are_one_filing(entries: Sequence[Entry], *, numbered: bool) -> bool:
    first, *others = entries
    if len({entry.record.stage is Stage.WITHDRAWN for entry in entries}) > 1:
        return False
    return numbered or all(is_twin(first, other) for other in others)
