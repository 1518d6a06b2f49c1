"""Lines that begin like a heading and are none: the rest of a sentence, or an item in a list of rules."""

from collections.abc import Sequence

from ruletrail.ingest.parse.outline.forms.headings import Heading
from ruletrail.ingest.parse.outline.lines import Line, is_reserved
from ruletrail.model.text.blocks import Kind, Style, text_of
from ruletrail.model.text.labels import leading_labels


def is_running_text(index: int, lines: Sequence[Line | None], headings: Sequence[Heading | None]) -> bool:
    line, heading = lines[index], headings[index]
    before = lines[index - 1] if index else None
    assert line and heading
    if _is_set_off(line) or not before or before.block.kind is Kind.GAP:
        return False
    if not heading.title:  # a page may have cut the sentence before it
        return not line.bold and before.is_prose and before.text[-1].islower()
    return _is_list_item(heading) and _is_in_list(index, heading, lines, headings)


def _is_in_list(
    index: int, heading: Heading, lines: Sequence[Line | None], headings: Sequence[Heading | None]
) -> bool:
    """Whether it is among titles with no text of their own, under a line that ends in a colon."""
    start = index
    while start and _is_list_item(headings[start - 1], heading) and not _is_set_off(lines[start - 1]):
        start -= 1
    lead = lines[start - 1] if start else None
    after = headings[index + 1] if index + 1 < len(lines) else None
    several = start < index or _is_list_item(after, heading)
    in_provision = bool(lead and leading_labels(lead.text)[0])
    return bool(lead and lead.text.endswith(":")) and (several or (in_provision and heading.word == "rule"))


def _is_set_off(line: Line | None) -> bool:
    """In bold, and not merely a short line that a reader of plain text took for a heading."""
    return line is not None and any(span.style & Style.BOLD for span in line.spans[:1])


def _is_list_item(heading: Heading | None, like: Heading | None = None) -> bool:
    if not heading or not heading.title or heading.rest or is_reserved(text_of(heading.title)):
        return False
    return not like or (heading.word, heading.depth) == (like.word, like.depth)
