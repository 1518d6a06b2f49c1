"""A Report as a Word file."""

from itertools import pairwise

from ruletrail.model.text.blocks import Block
from ruletrail.render.layout import listed_title
from ruletrail.render.report import Facts, Note, Part, Report, Section, Text
from ruletrail.render.tables import listing_table
from ruletrail.render.word.package import package
from ruletrail.render.word.revisions import break_marks
from ruletrail.render.word.text import MARGIN, TextWriter, open_cell, open_table
from ruletrail.render.word.xml import (
    Element,
    R,
    add,
    add_field,
    add_paragraph,
    add_text,
    ends_in_table,
    last,
    root,
    w,
)

_NOTE_STYLES = {"plain": "BodyText", "aside": "Aside", "caveat": "Caveat", "pending": "Pending"}
# In twentieths of a point.
_FACT_LABEL = 1600
_AFTER_TABLE = 200


def write_word(report: Report, tracked: bool = True) -> bytes:
    """With `tracked`, marks are tracked changes; without, they are drawn as `report.marks` says."""
    writer = TextWriter(report, tracked)
    document = root("document")
    body = add(document, "body")
    if not report.plain:
        if report.kicker:
            add_paragraph(body, "Kicker", report.kicker)
        add_paragraph(body, "Title", report.title)
        for part in report.front + (() if tracked else report.legend):
            _part(writer, body, part, Section())
    if report.listed:
        _contents(writer, body)
    for section in report.sections:
        _section(writer, body, section)
    if last(body) is None or ends_in_table(body):
        add_paragraph(body, "Spacer")  # a document must end in a paragraph
    _space_after_tables(body)
    _page(writer, body)
    writer.revisions.pair_moves()
    parts = {
        "document": document,
        "footnotes": writer.footnotes,
        "settings": _settings(report, tracked and writer.redline),
        "header": _header(report),
        "footer": _footer(),
    }
    return package(parts, report.title, report.properties)


def _section(writer: TextWriter, body: Element, section: Section) -> None:
    before = last(body)
    if section.heading:
        paragraph = add_paragraph(body, f"Heading{min(section.level, 6)}")
        if section.centered:
            add(paragraph[0], "jc", val="center")
        writer.end(paragraph, break_marks([Block(spans=section.heading)])[0])
        if section.anchor:
            writer.bookmark(paragraph, section.anchor)
        writer.spans(paragraph, section.heading)
    introduction = section.introduction
    for index, part in enumerate(section.parts):
        _part(writer, body, part, section)
        if index < introduction and (added := last(body)) is not None:
            for paragraph in added.iter(w("p")):
                if paragraph[0].find(w("keepNext")) is None:
                    paragraph[0][0].addnext(add(paragraph, "keepNext"))
    if section.new_page and before is not None:
        first = before.getnext()
        if first is None or first.tag != w("p"):
            before.addnext(first := add_paragraph(body, "Spacer"))
        _last_keep(first).addnext(add(first, "pageBreakBefore"))


def _last_keep(paragraph: Element) -> Element:
    """The property after which the schema has page breaks and spacing."""
    return list(paragraph[0].iter(w("pStyle"), w("keepNext"), w("keepLines")))[-1]


def _part(writer: TextWriter, body: Element, part: Part, section: Section) -> None:
    if isinstance(part, Text):
        writer.blocks(body, part.blocks, section.level, section.anchor, part.quoted)
    elif isinstance(part, Note):
        paragraph = add_paragraph(body, _NOTE_STYLES[part.kind])
        if part.label:
            label = add(paragraph, "r")
            add(add(label, "rPr"), "b")
            add_text(label, part.label)
        add_text(add(paragraph, "r"), part.text)
    elif isinstance(part, Facts):
        _facts(body, part, writer.width)
    else:
        writer.table(body, listing_table(part), "Listing", even=part.evidence)


def _facts(body: Element, facts: Facts, width: int) -> None:
    if not facts.items:
        return
    widths = [_FACT_LABEL, width - _FACT_LABEL]
    table = open_table(body, "Facts", widths)
    for label, value in facts.items:
        row = add(table, "tr")
        add_paragraph(open_cell(row, widths[:1]), "FactLabel", label)
        add_paragraph(open_cell(row, widths[1:]), "TableText", value)


def _space_after_tables(body: Element) -> None:
    """A table has no space of its own below it, and an empty paragraph would be litter in a draft."""
    for table, paragraph in pairwise(body):
        if table.tag == w("tbl") and not paragraph[0][0].get(w("val"), "").startswith(
            ("Heading", "Spacer", "TOC")
        ):
            before = paragraph[0].find(w("pageBreakBefore"))
            if before is None:
                _last_keep(paragraph).addnext(add(paragraph, "spacing", before=_AFTER_TABLE))


def _contents(writer: TextWriter, body: Element) -> None:
    """Page numbers are fields, filled in on opening."""
    add_paragraph(body, "TOCHeading", "Contents")
    for section in writer.report.listed:
        paragraph = add_paragraph(body, f"TOC{min(section.level, 2)}")
        name = writer.bookmark_name(section.anchor)
        link = add(paragraph, "hyperlink", anchor=name)
        add_text(add(link, "r"), listed_title(section.heading))
        add(add(link, "r"), "tab")
        add_field(link, rf"PAGEREF {name} \h")


def _page(writer: TextWriter, body: Element) -> None:
    section = add(body, "sectPr")
    add(section, "headerReference", type="default").set(f"{{{R}}}id", "header")
    for kind in ("default", "first"):
        add(section, "footerReference", type=kind).set(f"{{{R}}}id", "footer")
    width, height = writer.paper
    add(section, "pgSz", w=width, h=height, orient="landscape" if width > height else "portrait")
    sides = dict.fromkeys(("top", "right", "bottom", "left"), MARGIN)
    add(section, "pgMar", **sides, header=MARGIN // 2, footer=MARGIN // 2, gutter=0)
    if not writer.report.plain:
        add(section, "titlePg")


def _header(report: Report) -> Element:
    header = root("hdr")
    add_paragraph(header, "Header", report.head)
    return header


def _footer() -> Element:
    footer = root("ftr")
    add_field(add_paragraph(footer, "Footer"), "PAGE")
    return footer


def _settings(report: Report, tracking: bool) -> Element:
    settings = root("settings")
    if tracking:
        add(settings, "trackRevisions")
    if report.listed:
        add(settings, "updateFields")
    separators = add(settings, "footnotePr")
    for number in (-1, 0):
        add(separators, "footnote", id=number)
    word = "http://schemas.microsoft.com/office/word"
    add(add(settings, "compat"), "compatSetting", name="compatibilityMode", uri=word, val=15)
    return settings
