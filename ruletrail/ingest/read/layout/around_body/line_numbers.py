"""The numbers that bills and pleadings print beside each line."""

from itertools import pairwise
from statistics import median

from ruletrail.ingest.read.layout.lines import Line


def take_line_numbers(pages: list[list[Line]]) -> None:
    """Removes them. A page with too few lines to be sure of follows the pages that are."""
    columns = [_number_column(lines) for lines in pages]
    sure = [
        column[0].runs[0].right
        for lines, column in zip(pages, columns, strict=True)
        if _counts_lines(lines, column)
    ]
    if not sure:
        return
    right = median(sure)
    for lines, column in zip(pages, columns, strict=True):
        if column and (abs(column[0].runs[0].right - right) < column[0].size or _counts_lines(lines, column)):
            numbered = set(column)
            rest = [
                Line(line.runs[1:], line.sheet) if line in numbered else line
                for line in lines
                if line.runs[1:] or line not in numbered
            ]
            lines[:] = rest


def _number_column(lines: list[Line]) -> list[Line]:
    """The lines that start with rising numbers, to the left of all other text at their height."""
    found = [line for line in lines if len(line.runs[0].text) < 6 and line.runs[0].text.strip().isdecimal()]
    if not found:
        return []
    right = median(line.runs[0].right for line in found)
    found = [line for line in found if line.left < right - 1 and line.runs[0].right > right - 1.2 * line.size]
    numbered = set(found)
    beside = [line for line in lines if found and found[0].baseline <= line.baseline <= found[-1].baseline]
    if any(line.left < right - 0.3 * line.size for line in beside if line not in numbered):
        return []
    steps = [int(b.runs[0].text) - int(a.runs[0].text) for a, b in pairwise(found)]
    # OCR misreads one now and then.
    return found if sum(step in (1, 5) for step in steps) >= 0.7 * len(steps) else []


def _counts_lines(lines: list[Line], column: list[Line]) -> bool:
    """Whether the numbers run on through sentences, as the numbers of rows and paragraphs do not."""
    if len(column) < 4:
        return False
    words = [" ".join(run.text for run in line.runs[1:]).strip() for line in column]
    above = {line: before for before, line in pairwise(lines)}
    inside = sum(
        text[:1].islower()
        and line in above
        and len(above[line].text) > 35
        and not above[line].gaps[1:]
        and above[line].text[-1] not in ".;:"
        for line, text in zip(column, words, strict=True)
    )
    return inside >= max(2, 0.15 * sum(map(bool, words)))
