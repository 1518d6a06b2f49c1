"""PDF through Typst. The text goes to report.typ as JSON, so none of it is ever read as markup."""

import json
import re
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import typst

from ruletrail.model.rules import gap_notice
from ruletrail.model.text import Block, Kind, Style
from ruletrail.render.characters import printable
from ruletrail.render.fonts import fonts_for
from ruletrail.render.layout import (
    Run,
    depth,
    heading_level,
    ink,
    lines,
    listed_title,
    provision_anchors,
    runs,
    split_label,
)
from ruletrail.render.report import Facts, Note, Part, Report, Section, Spans, Text
from ruletrail.render.tables import (
    LONGEST_WORD,
    SHORT_ROW,
    Table,
    column_shares,
    full_rows,
    header_count,
    listing_table,
    with_tables,
)

Item = dict[str, Any]

_FLAGS = {
    Style.BOLD: "bold",
    Style.ITALIC: "italic",
    Style.SUPERSCRIPT: "raised",
    Style.SUBSCRIPT: "lowered",
    Style.DOUBTFUL: "doubtful",
}
_TABLE_ROOM = 98  # average letters of a table's type across the page
_STEP = 5.3  # the same letters in one step of indent
_INVISIBLE = re.compile("[\u00ad\u200b\ufeff]")  # Typst would hyphenate or break a word at these
# A line may not break inside 9:00-4:00 or and/or, where a reader could not tell if a space was meant.
# A longer word is cut into pieces, between which a line can break rather than run off the page.
_WHOLE = re.compile(rf"\S{{{LONGEST_WORD},}}|(?<!\S)\S{{0,{LONGEST_WORD}}}[-/‐–—]\S+")


def write_pdf(report: Report) -> bytes:
    data = _Setter(report).document()
    fonts, missing = fonts_for(json.dumps(data, ensure_ascii=False))
    if missing:
        codes = {ord(letter): f"[U+{ord(letter):04X}]" for letter in missing}
        text = f"No font on this computer has these characters, shown by number: {', '.join(codes.values())}."
        data["body" if report.plain else "front"].append(_note(Note(text, "caveat")))
        data = json.loads(json.dumps(data, ensure_ascii=False).translate(codes))
    template = files("ruletrail.render").joinpath("report.typ").read_bytes()
    inputs = {"report": json.dumps(data, ensure_ascii=False)}
    return typst.compile(template, format="pdf", font_paths=fonts, sys_inputs=inputs)


class _Setter:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.redline = report.marked

    def document(self) -> Item:
        report = self.report
        front = () if report.plain else report.front + report.legend
        return {
            **{name: printable(getattr(report, name)) for name in ("title", "kicker", "head")},
            "plain": report.plain,
            "front": [item for part in front for item in self.part(part, Section())],
            "contents": [
                {"level": s.level, "title": listed_title(s.heading), "anchor": s.anchor}
                for s in report.listed
            ],
            "body": [item for section in report.sections for item in self.section(section)],
        }

    def section(self, section: Section) -> Iterator[Item]:
        if section.new_page:
            yield {"kind": "page"}
        if section.heading:
            yield {
                "kind": "heading",
                "level": section.level,
                "title": listed_title(section.heading),
                "runs": self.runs(section.heading),
                "anchor": section.anchor,
                "centered": section.centered,
            }
        for part in section.parts:
            yield from self.part(part, section)

    def part(self, part: Part, section: Section) -> Iterator[Item]:
        if isinstance(part, Text):
            anchors = provision_anchors(part.blocks, section.anchor if self.report.links else "")
            level = section.level if section.heading else 0
            items = [
                self.table(item, "grid")
                if isinstance(item, list)
                else self.block(item, anchors[index], level)
                for index, item in with_tables(part.blocks)
            ]
            yield from [{"kind": "quote", "items": items}] if part.quoted else items
        elif isinstance(part, Note):
            yield _note(part)
        elif isinstance(part, Facts):
            yield {
                "kind": "facts",
                "items": [[printable(label), _plain(value)] for label, value in part.items],
            }
        else:
            yield self.table(listing_table(part), "listing", part.evidence)

    def block(self, block: Block, anchor: str, level: int) -> Item:
        if block.kind is Kind.GAP:
            return {"kind": "gap", "depth": depth(block), "runs": _plain(gap_notice(block))}
        label, rest = split_label(block)
        return {
            "kind": "paragraph",
            "role": block.kind.value,
            "level": heading_level(block, level),
            "title": listed_title(block.spans) if block.kind is Kind.HEADING else "",
            "depth": depth(block),
            "label": self.runs(label),
            "runs": self.runs(rest, linked=True),
            "anchor": anchor,
            "centered": block.centered,
        }

    def table(self, rows: Table, look: str, even: bool = False) -> Item:
        shares, scale = column_shares(rows, _TABLE_ROOM - _STEP * depth(rows[0]), even)
        return {
            "kind": "table",
            "look": look,
            "depth": depth(rows[0]),
            "shares": shares,
            "scale": scale,
            "headers": header_count(rows),
            "rows": [
                {
                    "header": row.header,
                    "splits": len(row.text) >= SHORT_ROW,
                    "cells": [[cell.columns, self.runs(cell.spans, linked=True)] for cell in cells],
                }
                for row, cells in zip(rows, full_rows(rows), strict=True)
            ],
        }

    def runs(self, spans: Spans, linked: bool = False) -> list[Any]:
        found = runs(spans, self.report.links if linked else None, self.redline)
        return _words([(run.text, self.look(run)) for run in found])

    def look(self, run: Run) -> Item:
        under, through = lines(run, self.report.marks)
        look = {"under": under, "through": through, "ink": ink(run, self.report.marks), "link": run.link}
        look |= {name: style in run.style for style, name in _FLAGS.items()}
        return {name: value for name, value in look.items() if value}


def _note(note: Note) -> Item:
    return {
        "kind": "note",
        "role": note.kind,
        "runs": _words([(note.label, {"bold": True}), (printable(note.text), {})]),
    }


def _plain(text: str) -> list[Any]:
    return _words([(printable(text), {})])


def _words(pieces: list[tuple[str, Item]]) -> list[Any]:
    """Each piece as a string, or a dictionary if it has a look; pieces that stay on one line, as a list."""
    pieces = [(_INVISIBLE.sub("", text), look) for text, look in pieces]
    text = "".join(text for text, _ in pieces)
    wholes = {
        start: min(start + LONGEST_WORD, match.end())
        for match in _WHOLE.finditer(text)
        for start in range(match.start(), match.end(), LONGEST_WORD)
    }
    cuts = sorted({*wholes, *wholes.values()}, reverse=True)
    found: list[Any] = []
    at = whole_end = 0
    for piece, look in pieces:
        end = at + len(piece)
        while at < end:
            while cuts and cuts[-1] <= at:
                cuts.pop()
            stop = min(end, cuts[-1]) if cuts else end
            if at in wholes:
                found.append([])
                whole_end = wholes[at]
            (found[-1] if at < whole_end else found).append(
                {"text": text[at:stop], **look} if look else text[at:stop]
            )
            at = stop
    return found
