"""Markdown with CriticMarkup and pipe tables. Only what would read as markup is escaped."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from ruletrail.model.document import Document
from ruletrail.model.rules import gap_notice
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, strip_spans
from ruletrail.model.text.critic_markup import BRACES
from ruletrail.render.layout import heading_level
from ruletrail.render.report import Facts, Note, Part, Report, Text, words
from ruletrail.render.tables import Table, full_rows, listing_table, with_tables
from ruletrail.render.unsafe_characters import unstyled

# Each pattern ends on the character that needs a backslash.
_MARKUP = re.compile(
    "|".join(
        (
            r"[\\*`|~]",
            r"(?<![^\W_])_|_(?![^\W_])",  # but not snake_case
            r"<(?![\s\d$=])",  # but not "< 5"
            r"&(?=#?\w{1,32};)",  # &amp;
            r"\](?=[(:])|\[(?=\^)",  # [text](link), [name]: link, [^note]
            r"(?<=\{)[-+=>]|(?<=[-+=<])\}",  # {++ and ++}
            r"(?<![^\s])#(?=#{0,6}$)",  # the closing of a heading
            r"^ {0,9}(?:[-+=>#:]|\d{1,9}[.)](?!\S))",  # a list item, quotation, heading or rule
        )
    ),
    re.MULTILINE,
)
_STARS = {Style.BOLD: "**", Style.ITALIC: "*", Style.BOLD | Style.ITALIC: "***"}


def to_markdown(blocks: Iterable[Block], level: int = 2) -> str:
    """Blocks as Markdown, with the outermost headings at `level`."""
    blocks = tuple(blocks)
    parts = []
    for index, item in with_tables(blocks):
        if isinstance(item, list):
            parts += [_table(item), "\n\n"]
        elif item.kind is Kind.GAP:
            parts += [f"*{gap_notice(item)}*", "\n\n"]
        elif item.text.strip():
            parts += [_paragraph(item, level), _break(item, blocks[index + 1 : index + 2])]
    return "".join(parts[:-1]) + "\n" if parts else ""


def write_document(document: Document) -> bytes:
    """The document's own words and nothing else."""
    return to_markdown(document.blocks).encode()


def write_markdown(report: Report) -> bytes:
    pieces = []
    top = 0 if report.plain else 1
    if not report.plain:
        pieces += [_heading(words(report.title), 1), _inline(words(report.kicker))]
        pieces += [_part(part, 2) for part in report.front]
    for section in report.sections:
        level = top + section.level if section.heading else top
        if section.heading:
            pieces.append(_heading(section.heading, level))
        pieces += [_part(part, max(level + 1, 2)) for part in section.parts]
    return ("\n\n".join(filter(None, pieces)) + "\n").encode()


def _part(part: Part, level: int) -> str:
    if isinstance(part, Text):
        text = to_markdown(part.blocks, level).rstrip("\n")
        return "\n".join(f"> {line}".rstrip() for line in text.split("\n")) if part.quoted else text
    if isinstance(part, Note):
        style = Style.ITALIC if part.kind == "aside" else Style.PLAIN
        return "> " * bool(part.label) + _inline(
            (Span(part.label, style=Style.BOLD), Span(part.text, style=style))
        )
    if isinstance(part, Facts):
        return "\n".join(
            "- " + _inline((Span(f"{label}: ", style=Style.BOLD), Span(value))) for label, value in part.items
        )
    return _table(listing_table(part))


def _heading(spans: Iterable[Span], level: int) -> str:
    return f"{'#' * min(level, 6)} {_inline(spans, emphasis=Style.PLAIN)}"


def _inline(spans: Iterable[Span], newline: str = "<br>", emphasis: Style = Style.BOLD | Style.ITALIC) -> str:
    """One run of text, with its marks, bold and italics."""
    spans = strip_spans(tuple(spans))
    text = "".join(map(unstyled, spans))
    letters = list(text)
    for match in _MARKUP.finditer(text):
        letters[match.end() - 1] = "\\" + letters[match.end() - 1]
    marks = [span.mark for span in spans for _ in span.text]
    opens: dict[int, str] = {}
    closes: dict[int, str] = {}
    for start, end, stars in _emphasised(spans, text, marks, emphasis):
        if _inside_one_mark(marks, start, end):
            letters[start] = stars + letters[start]
            letters[end - 1] += stars
        else:
            opens[start] = closes[end] = stars
    changes = (at for at in range(1, len(marks)) if marks[at] is not marks[at - 1])
    cuts = sorted({0, len(marks), *opens, *closes, *changes})
    for end in cuts[1:]:
        if letters[end - 1] == "{":  # or the closing of its mark would open another
            letters[end - 1] = "\\{"
    return "".join(
        opens.get(start, "") + "".join(letters[start:end]).join(BRACES[marks[start]]) + closes.get(end, "")
        for start, end in pairwise(cuts)
    ).replace("\n", newline)


def _inside_one_mark(marks: list[Mark], start: int, end: int) -> bool:
    """Whether one mark covers this stretch and runs on beyond it."""
    beside = marks[max(start - 1, 0) : start] + marks[end : end + 1]
    return len(set(marks[start:end])) == 1 and marks[start] in beside


def _emphasised(
    spans: tuple[Span, ...], text: str, marks: list[Mark], emphasis: Style
) -> Iterator[tuple[int, int, str]]:
    """Each bold or italic stretch, but for those whose stars CommonMark would leave as stars."""

    def can_stand(inner: int, outer: int) -> bool:
        beside = text[outer] if 0 <= outer < len(text) else " "
        is_break = beside in " \n" or unicodedata.category(beside)[0] == "P"
        return is_break or (text[inner].isalnum() and marks[inner] is Mark.KEPT)

    at, last_end = 0, -1
    for style, run in groupby(spans, lambda span: span.style & emphasis):
        words = text[at : at + sum(len(span.text) for span in run)]
        start, end = at + len(words) - len(words.lstrip()), at + len(words.rstrip())
        at += len(words)
        if style and last_end < start < end and can_stand(start, start - 1) and can_stand(end - 1, end):
            last_end = end
            yield start, end, _STARS[style]


def _paragraph(block: Block, level: int) -> str:
    if block.kind is Kind.HEADING:
        return _heading(block.spans, heading_level(block, level - 1))
    return _inline(block.spans, "\\\n")


def _break(block: Block, following: tuple[Block, ...]) -> str:
    """A break is marked where it splits or joins paragraphs, not where it goes with the whole of one."""
    whole = all(span.mark is block.break_mark for span in block.spans)
    if block.break_mark is Mark.KEPT or whole or not any(b.kind is Kind.PARAGRAPH for b in following):
        return "\n\n"
    return " " * block.text.endswith(" ") + "\n\n".join(BRACES[block.break_mark])


def _table(rows: Table) -> str:
    lines = [
        [text for cell in cells for text in [_inline(cell.spans)] + [""] * (cell.columns - 1)]
        for cells in full_rows(rows)
    ]
    lines.insert(1, ["---"] * len(lines[0]))
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
