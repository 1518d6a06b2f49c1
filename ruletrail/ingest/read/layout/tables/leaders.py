"""Lines in which a row of dots leads from a title to a page or an amount."""

import re

from ruletrail.ingest.read.layout.lines import Line
from ruletrail.ingest.read.layout.sheet import Run

_LEADER = re.compile(r"(?:[.…·] ?){5,}+")
# Characters. After an ellipsis in prose comes more than after a leader.
LONGEST_TAIL = 40
# A title that fills its line leaves the next to the dots and the page number.
_REST = re.compile(r"(?:[.…·] ?){5,}+(?:\d{1,4}|[ivx]{1,6})")


def with_wrapped_leaders(lines: list[Line]) -> list[Line]:
    """The lines, with each that holds only a leader and a page put at the end of the title above it."""
    found: list[Line] = []
    for line in lines:
        if line.text[0] in ".…·" and found and _REST.fullmatch(line.text):
            title = found[-1]
            # Ems. It is the next line.
            if line.baseline - title.baseline < 1.5 * line.size and not _LEADER.search(title.text):
                line = Line(found.pop().runs + line.runs, line.sheet)
        found.append(line)
    return found


def cut_at_leader(line: Line) -> tuple[Line, Line] | None:
    """What stands before and after the dots."""
    text = line.text
    leader = _LEADER.search(text) if ".." in text or ". ." in text or "……" in text else None
    if not leader or not leader.start() or not 0 < len(text) - leader.end() < LONGEST_TAIL:
        return None
    before: list[Run] = []
    after: list[Run] = []
    # Counted without spaces, since those between runs are in the line's text only.
    wanted = [len(text[:index].replace(" ", "")) for index in leader.span()]
    for run in line.runs:
        places = [index for index, letter in enumerate(run.text) if letter != " "]
        start, end = (
            places[max(count, 0)] if max(count, 0) < len(places) else len(run.text) for count in wanted
        )
        wanted = [count - len(places) for count in wanted]
        step = max((run.right - run.left) / max(len(run.text), 1), 0.5 * run.size)  # dots are narrow
        if run.text[:start].strip():
            before.append(run._replace(text=run.text[:start], right=min(run.left + start * step, run.right)))
        if tail := run.text[end:].rstrip():
            after.append(run._replace(text=run.text[end:], left=max(run.right - len(tail) * step, run.left)))
    return (Line(before, line.sheet), Line(after, line.sheet)) if before and after else None
