"""The pages on which Word prints, after the last, what did not fit in its balloons."""

import re
from collections import defaultdict

from ruletrail.ingest.read.layout.around_body.footnotes import note_spans
from ruletrail.ingest.read.layout.lines import Line, has
from ruletrail.ingest.read.layout.sheet import LONGEST_EVIDENCE, Run, Sheet
from ruletrail.ingest.read.layout.spans import Words
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Mark, Style, text_of

# "Page 2: [3] Deleted", then the author and the time. The deleted text follows on lines of its own.
ENTRY = re.compile(r"Page \d+: \[(\d+)\] (?:(?P<gone>Deleted|Moved to)|Formatted|Comment|Moved|Inserted)")
# What the balloon shows: "the first words ... [3]".
_CUT_OFF = re.compile(r"(?:\.\.\.|…) ?\[(\d+)\]$")


def take_overflow(pages: list[list[Line]]) -> list[Line]:
    """Removes those pages' lines, and gives them."""
    start = next(
        (i for i, lines in enumerate(pages) if i and lines and ENTRY.match(lines[0].text)), len(pages)
    )
    taken = [line for lines in pages[start:] for line in lines]
    for lines in pages[start:]:
        lines.clear()
    return taken


def complete_deletions(sheet: Sheet, lines: list[Line], entries: dict[str, str]) -> list[Finding]:
    """Gives the page's cut-off deletions their whole text. Returns the sheet's findings that still hold."""
    findings = list(sheet.findings)
    for at, line in enumerate(lines if findings else ()):
        runs = list(line.runs)
        for index, run in enumerate(runs):
            if run.mark is not Mark.DELETED or not (cut := _CUT_OFF.search(run.text.rstrip())):
                continue
            shown, whole = run.text[: cut.start()], entries.get(cut[1], "")
            if whole and _letters(whole).startswith(_letters(shown)):
                runs[index] = run._replace(text=_spaced(whole, run, runs[index + 1 :]))
                findings = [
                    f for f in findings if not any(e.text == run.text[:LONGEST_EVIDENCE] for e in f.evidence)
                ]
            else:
                runs[index] = run._replace(text=run.text[: cut.start(1) - 1].rstrip())
        if runs != line.runs:
            lines[at] = Line(runs, sheet)
    return findings


def read_entries(overflow: list[Line]) -> dict[str, str]:
    """The deleted text for each balloon's number.

    A crowded balloon stands for several deletions. Its leader shows the place of only one, so none is given.
    """
    found: dict[str, list[list[Line]]] = defaultdict(list)
    lines: list[Line] = []
    edge = max((line.right for line in overflow), default=0.0)
    for line in overflow:
        if entry := ENTRY.match(line.text):
            lines = []
            found[entry[1]] += [lines] if entry["gone"] else []
        else:
            line.margin, line.edge = overflow[0].left, edge
            lines.append(line)
    words = Words([overflow])
    return {
        number: text_of(note_spans(texts[0], words)) for number, texts in found.items() if len(texts) == 1
    }


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def _spaced(text: str, shown: Run, after: list[Run]) -> str:
    """A space at the end of an entry cannot be seen. There was one if an old word follows directly."""
    runs_into = after and after[0].text[0].isalnum() and not has(after[0].style, Style.UNDERLINE)
    return " " * shown.text.startswith(" ") + text + " " * bool(runs_into)
