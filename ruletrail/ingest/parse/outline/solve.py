"""Which candidates are headings: the run of them that best fits all the evidence together.

It is solved twice. The first solution shows how this document sets its headings, and the second holds
every candidate to that.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ruletrail.ingest.parse.outline.candidates import Candidate, find_candidates
from ruletrail.ingest.parse.outline.forms.headings import Heading, without_title
from ruletrail.ingest.parse.outline.lines import Line, Setting
from ruletrail.ingest.parse.outline.surroundings import Evidence
from ruletrail.model.text.blocks import text_of
from ruletrail.model.text.numbers import chapter_of, is_next, is_under, rule_key, rule_order
from ruletrail.model.text.outline import is_title

# What one heading says for the next, in the points of `candidates.py`.
_NEXT_NUMBER = 3.0
_LATER_IN_CHAPTER = 2.0
_LATER = 0.0
_OUT_OF_ORDER = -0.75  # small, since an exhibit may print its rules in any order
_FIRST = 1.25  # text has to be under some heading
_PLAINER = -4.0  # in plain type and out of sequence, after a heading in bold
_OWN_SECTION = -20.0  # "1. Scope" and "1.1" inside Rule 402 are that rule's

_SET_LIKE_ITS_LEVEL = 1.5
_SET_UNLIKE_ITS_LEVEL = -2.0
_MARGIN = 12.0  # points; a run this far behind the best does not recover
_SHORT = 5  # characters; a longer number in the form of the last, as 1104.01 after 1102.01, is no accident

_Run = tuple[float, Candidate | None, "_Run | None"]


def solve_headings(lines: Sequence[Line | None], evidence: Evidence) -> dict[int, Heading]:
    """The heading on each line that has one, by the line's index."""
    exhibits = [candidates for candidates in find_candidates(lines, evidence) if candidates]
    first = [_best_run(candidates) for candidates in exhibits]
    chosen = []
    for candidates, run in zip(exhibits, first, strict=True):
        style = _HouseStyle(run)
        held = [
            replace(c, points=c.points + points) if (points := style.points(c)) else c for c in candidates
        ]
        chosen += _best_run(held) if held != candidates else run
    return _with_sentences_as_text(chosen)


def _best_run(candidates: Sequence[Candidate]) -> list[Candidate]:
    runs: list[_Run] = [(0.0, None, None)]
    for candidate in candidates:
        total, before = max(((run[0] + _step(run[1], candidate), run) for run in runs), key=lambda t: t[0])
        runs.append((total + candidate.points, candidate, before))
        best = max(run[0] for run in runs)
        runs = [run for run in runs if run[0] >= best - _MARGIN][-60:]
    link: _Run | None = max(runs, key=lambda run: run[0])
    chosen = []
    while link and link[1]:
        chosen.append(link[1])
        link = link[2]
    return chosen[::-1]


def _step(last: Candidate | None, candidate: Candidate) -> float:
    heading = candidate.heading
    if candidate.item_before is not None and (not last or last.index != candidate.item_before):
        return _OWN_SECTION
    if not last:
        return _FIRST * (
            heading.word != "" or (heading.number[0].isdigit() and (heading.stopped or heading.depth > 1))
        )
    order = max(_order(last.heading.number, heading.number), _order(last.heading.old, heading.old))
    if heading.is_section:
        among_sections = last.heading.is_section or (last.heading.depth > 1 and len(last.heading.top) < 3)
        return order if among_sections and (order >= _LATER or candidate.vouched) else _OWN_SECTION
    if order > _LATER or candidate.vouched or rule_key(heading.number) == rule_key(last.heading.number):
        return order
    if candidate.in_item and heading.word != "rule" and not (order == _LATER and last.heading.depth > 1):
        return _OWN_SECTION
    plainer = last.setting.bold and not candidate.setting.bold and not candidate.afresh
    return order + _PLAINER * plainer


@lru_cache(maxsize=4096)
def _order(last: str, number: str) -> float:
    if not last or not number or rule_order(number) <= rule_order(last):
        return _OUT_OF_ORDER
    before, after = rule_key(last).split("."), rule_key(number).split(".")
    if is_next(last, number) or _is_next_section(before, after):
        return _NEXT_NUMBER
    if is_under(number, last) or (before[1:] and before[:-1] == after[:-1]):
        return _LATER_IN_CHAPTER
    if "." in number and len(number) > _SHORT and re.sub(r"\d", "0", last) == re.sub(r"\d", "0", number):
        return _LATER_IN_CHAPTER
    if ("." in last) == ("." in number) and chapter_of(last) == chapter_of(number) != "":
        return _LATER_IN_CHAPTER
    return _LATER if ("." in last) == ("." in number) or len(after[0]) < 3 else _OUT_OF_ORDER


def _is_next_section(before: Sequence[str], after: Sequence[str]) -> bool:
    """Whether it is the first under the last, as 4.1.1 after 4.1, or the next at some level, as 4.2 or 5."""
    if not all(piece.isdigit() for piece in (*before, *after)):
        return False
    last, number = [*map(int, before), 0], list(map(int, after))
    return len(number) <= len(last) and number == [*last[: len(number) - 1], last[len(number) - 1] + 1]


class _HouseStyle:
    """How the headings of a first solution are set."""

    def __init__(self, chosen: Sequence[Candidate]) -> None:
        # A section that has 4.1 next is surely one, and shows how the others look.
        self.sections: set[Setting] = {
            first.setting
            for first, second in pairwise(chosen)
            if first.heading.is_section and second.heading.top == first.heading.number
        }
        self.counts = Counter((c.heading.depth, c.setting.bold) for c in chosen if c.heading.title)

    def points(self, candidate: Candidate) -> float:
        if candidate.heading.is_section:
            if not self.sections:
                return 0.0
            alike = any(candidate.setting.is_like(setting) for setting in self.sections)
            return _SET_LIKE_ITS_LEVEL if alike else _SET_UNLIKE_ITS_LEVEL
        if candidate.setting.bold or candidate.vouched or candidate.afresh:
            return 0.0
        depth = candidate.heading.depth
        lead = sum(count if bold else -count for (at, bold), count in self.counts.items() if at >= depth)
        return _SET_UNLIKE_ITS_LEVEL if lead > 0 else 0.0


def _with_sentences_as_text(chosen: Sequence[Candidate]) -> dict[int, Heading]:
    """Where the numbered paragraphs of a level have no titles, a short first sentence is none either."""
    titled = Counter((c.heading.depth, _is_surely_titled(c)) for c in chosen)
    return {
        c.index: without_title(c.heading)
        if not _is_surely_titled(c) and titled[c.heading.depth, False] > titled[c.heading.depth, True] + 1
        else c.heading
        for c in chosen
    }


def _is_surely_titled(candidate: Candidate) -> bool:
    title = text_of(candidate.heading.title)
    sentence = candidate.heading.rest and not candidate.setting.bold and not is_title(title)
    return bool(title) and not sentence
