"""Stacked fractions, written out on the line that they stand in."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ruletrail.ingest.read.layout.lines import Line
from ruletrail.ingest.read.layout.sheet import WORD_GAP, Fraction, Run, Sheet
from ruletrail.ingest.read.layout.spans import line_runs

_SIMPLE = re.compile(r"[$€£]?[\w.,]+%?|\([^()]*\)")  # needs no parentheses around it


def with_fractions_in_line(sheet: Sheet) -> Sheet:
    if not sheet.fractions:
        return sheet
    runs = list(sheet.runs)
    for fraction in sheet.fractions:
        # In the order of painting, which tells the cells of a table, it follows the text on its left.
        before = [at for at, run in enumerate(runs) if _is_beside(run, fraction) and run.left < fraction.left]
        at = max(before, key=lambda at: runs[at].left, default=len(runs) - 1) + 1
        runs[at:at] = _written_out(fraction, sheet)
    return replace(sheet, runs=tuple(runs), fractions=())


def _written_out(fraction: Fraction, sheet: Sheet) -> Iterator[Run]:
    """ "1/4" or "(A + B)/2", spread over the length of the bar."""
    above, below = (line_runs(Line(list(term), sheet)) for term in (fraction.above, fraction.below))
    style = above[0].style
    for run in above + below:
        style &= run.style
    sign = above[0]._replace(style=style)
    runs = [*_enclosed(above, sign), sign._replace(text="/"), *_enclosed(below, sign)]
    reach = WORD_GAP * fraction.size  # a wider gap is read as a space anyway
    for run in sheet.runs:
        if _is_beside(run, fraction):
            if abs(fraction.left - run.right) < reach and run.text[-1:].isalnum():
                runs.insert(0, sign._replace(text=" "))
            elif abs(run.left - fraction.right) < reach and run.text[:1].isalnum():
                runs.append(sign._replace(text=" "))
    step = (fraction.right - fraction.left) / sum(len(run.text) for run in runs)
    left = fraction.left
    for run in runs:
        right = left + step * len(run.text)
        yield run._replace(left=left, right=right, baseline=fraction.baseline, size=fraction.size)
        left = right


def _enclosed(term: list[Run], sign: Run) -> list[Run]:
    if _SIMPLE.fullmatch("".join(run.text for run in term)):
        return term
    return [sign._replace(text="("), *term, sign._replace(text=")")]


def _is_beside(run: Run, fraction: Fraction) -> bool:
    return abs(run.baseline - fraction.baseline) < 0.2 * fraction.size
