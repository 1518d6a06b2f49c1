"""HTML: a whole page that needs no other file, or fragments for another page.

A fragment takes its look from document.css when it stands inside an element of class "legal".
"""

from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from itertools import groupby

from ruletrail.model.rules import gap_notice
from ruletrail.model.text.blocks import Block, Kind, Mark, Style, is_marked
from ruletrail.render.layout import (
    Run,
    depth,
    heading_level,
    listed_title,
    provision_anchors,
    runs,
    split_label,
)
from ruletrail.render.report import Facts, Links, Note, Part, Report, Section, Spans, Text
from ruletrail.render.tables import (
    Table,
    column_count,
    full_rows,
    header_count,
    listing_table,
    row_mark,
    with_tables,
)
from ruletrail.render.unsafe_characters import printable

_STYLES = {
    Style.SUPERSCRIPT: ("<sup>", "</sup>"),
    Style.SUBSCRIPT: ("<sub>", "</sub>"),
    Style.ITALIC: ("<i>", "</i>"),
    Style.BOLD: ("<b>", "</b>"),
    Style.UNDERLINE: ("<u>", "</u>"),
    Style.DOUBTFUL: ('<mark class="doubtful" title="The reader was not sure of this">', "</mark>"),
}
_MARKS = {
    Mark.KEPT: ("", ""),
    Mark.INSERTED: ("<ins>", "</ins>"),
    Mark.DELETED: ("<del>", "</del>"),
    Mark.CANCELLED: ('<del class="cancelled" title="Added, then deleted">', "</del>"),
}
_MOVES = _MARKS | {
    Mark.INSERTED: ('<ins class="moved" title="Moved here">', "</ins>"),
    Mark.DELETED: ('<del class="moved" title="Moved from here">', "</del>"),
}
_CROWDED = 9  # columns, from which a table must shrink to fit on paper
_SHORT_CELL = 24  # characters; a listing keeps a date or a number on one line

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{css}</style>
</head>
<body>
<main class="legal{wide}">
{body}
</main>
</body>
</html>
"""


def stylesheet(name: str = "document.css") -> str:
    return files("ruletrail.render").joinpath(name).read_text(encoding="utf-8")


def write_html(report: Report) -> bytes:
    css = stylesheet("page.css") + stylesheet()
    title, body = escape(printable(report.title)), "\n".join(_report(report))
    return _PAGE.format(title=title, css=css, wide=" wide" * report.landscape, body=body).encode()


def blocks_html(
    blocks: Sequence[Block],
    *,
    links: Links | None = None,
    anchor: str = "",
    level: int = 1,
    redline: bool | None = None,
) -> str:
    """Blocks as a fragment in which all text is escaped.

    `links` gives the links in a paragraph's text, each with its address. With `anchor`, each provision
    has an id from `provision_anchors`. `level` is that of the heading above the fragment.
    """
    return "\n".join(html for _, html in elements(blocks, links, anchor, level, redline))


def elements(
    blocks: Sequence[Block], links: Links | None, anchor: str, level: int, redline: bool | None
) -> Iterator[tuple[range, str]]:
    """Each paragraph, heading, gap or table of `blocks_html`, after the indexes of its blocks."""
    if redline is None:
        redline = any(block.marked for block in blocks)
    anchors = provision_anchors(blocks, anchor)
    for index, item in with_tables(blocks):
        if isinstance(item, list):
            html = _table(item, f"grid depth-{depth(item[0])}", links, redline)
            yield range(index, index + len(item)), html
        else:
            yield range(index, index + 1), _block(item, anchors[index], level, links, redline)


def spans_html(spans: Spans, links: Links | None = None, redline: bool = False) -> str:
    """One run of text as a fragment in which all text is escaped."""
    found = runs(spans, links, redline or is_marked(spans))
    return "".join(
        "".join(map(_run, group)).join((_MOVES if moved else _MARKS)[mark])
        for (mark, moved), group in groupby(found, lambda run: (run.mark, Style.MOVED in run.style))
    )


def _escape(text: str) -> str:
    return escape(printable(text), quote=False).replace("\n", "<br>\n")


def _id(anchor: str) -> str:
    return f' id="{escape(anchor)}"' if anchor else ""


def _run(run: Run) -> str:
    html = _escape(run.text)
    for style, tags in _STYLES.items() if run.style else ():
        if style in run.style:
            html = html.join(tags)
    return f'<a href="{escape(run.link)}">{html}</a>' if run.link else html


def _block(block: Block, anchor: str, level: int, links: Links | None, redline: bool) -> str:
    classes = [f"depth-{steps}"] if (steps := depth(block)) else []
    if block.kind is Kind.GAP:
        return f'<p class="{" ".join(["gap", *classes])}">{_escape(gap_notice(block))}</p>'
    label, rest = split_label(block)
    html = spans_html(rest, links, redline)
    if label:
        html = f'<span class="label">{spans_html(label, None, redline)}</span>{html}'
    flags = {
        "labelled": bool(label),
        "subheading": block.kind is Kind.HEADING,
        "footnote": block.kind is Kind.FOOTNOTE,
        "centered": block.centered,
        "changed": block.marked,
    }
    classes += [name for name, holds in flags.items() if holds]
    tag = f"h{heading_level(block, level)}" if block.kind is Kind.HEADING else "p"
    names = f' class="{" ".join(classes)}"' if classes else ""
    return f"<{tag}{_id(anchor)}{names}>{html}</{tag}>"


def _table(rows: Table, classes: str, links: Links | None, redline: bool) -> str:
    headers = header_count(rows)
    lines = []
    for row, cells in zip(rows, full_rows(rows), strict=True):
        tag = "th" if row.header else "td"
        line = "<tr>" if row_mark(row) is Mark.KEPT else f'<tr class="{row_mark(row)}">'
        for cell in cells:
            span = f' colspan="{cell.columns}"' if cell.columns > 1 else ""
            short = ' class="short"' if classes == "listing" and len(cell.text) <= _SHORT_CELL else ""
            line += f"<{tag}{span}{short}>{spans_html(cell.spans, links, redline)}</{tag}>"
        lines.append(line + "</tr>\n")
    head = f"<thead>\n{''.join(lines[:headers])}</thead>\n" if headers else ""
    crowded = " crowded" * (column_count(rows) >= _CROWDED)
    # A wide table scrolls in its frame, which the keyboard must be able to reach.
    return (
        f'<div class="table {classes}{crowded}" tabindex="0"><table>\n'
        f"{head}<tbody>\n{''.join(lines[headers:])}</tbody>\n</table></div>"
    )


def _report(report: Report) -> Iterator[str]:
    redline = report.marked
    links = _within_page(report.links) if report.links else None
    if not report.plain:
        yield "<header>"
        if report.kicker:
            yield f'<p class="kicker">{_escape(report.kicker)}</p>'
        yield f"<h1>{_escape(report.title)}</h1>"
        yield from (_part(part, Section(), None, redline) for part in report.front + report.legend)
        yield "</header>"
    if report.contents:
        yield from _contents(report)
    for section in report.sections:
        classes = f"level-{section.level}" + " new-page" * section.new_page
        yield f'<section{_id(section.anchor)} class="{classes}">'
        if section.heading:
            tag, centered = f"h{min(section.level + 1, 6)}", ' class="centered"' * section.centered
            yield f"<{tag}{centered}>{spans_html(section.heading, None, redline)}</{tag}>"
        yield from (_part(part, section, links, redline) for part in section.parts)
        yield "</section>"


def _within_page(links: Links) -> Links:
    return lambda text: ((start, end, f"#{anchor}") for start, end, anchor in links(text))


def _contents(report: Report) -> Iterator[str]:
    yield '<nav class="contents" aria-labelledby="contents"><h2 id="contents">Contents</h2><ol>'
    for section in report.listed:
        title = _escape(listed_title(section.heading))
        yield f'<li class="level-{section.level}"><a href="#{escape(section.anchor)}">{title}</a></li>'
    yield "</ol></nav>"


def _part(part: Part, section: Section, links: Links | None, redline: bool) -> str:
    if isinstance(part, Text):
        level = section.level + 1 if section.heading else 1
        html = blocks_html(part.blocks, links=links, anchor=section.anchor, level=level, redline=redline)
        return f"<blockquote>\n{html}\n</blockquote>" if part.quoted else html
    if isinstance(part, Note):
        label = f"<b>{part.label}</b>" if part.label else ""
        return f'<p class="note {part.kind}">{label}{_escape(part.text)}</p>'
    if isinstance(part, Facts):
        items = (f"<dt>{_escape(label)}</dt><dd>{_escape(value)}</dd>\n" for label, value in part.items)
        return f'<dl class="facts">\n{"".join(items)}</dl>'
    return _table(listing_table(part), "listing evidence" if part.evidence else "listing", None, redline)
