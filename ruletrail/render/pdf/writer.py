"""PDF through Typst. The text goes to report.typ as JSON, so none of it is ever read as markup."""

import json
from collections.abc import Iterator, Sequence
from importlib.resources import files
from itertools import pairwise
from typing import Any

import typst

from ruletrail.model.rules import gap_notice
from ruletrail.model.text.blocks import Block, Kind, Span, Style
from ruletrail.render.grid import fit
from ruletrail.render.layout import (
    Run,
    depth,
    heading_level,
    ink,
    is_display,
    leads_on,
    lines,
    listed_title,
    provision_anchors,
    runs,
    split_label,
)
from ruletrail.render.pdf.fonts import fonts_for
from ruletrail.render.pdf.line_breaks import LONGEST_IN_PROSE, Look, unbroken
from ruletrail.render.report import Facts, Note, Part, Report, Section, Spans, Text, words
from ruletrail.render.tables import Table, listing_table, with_tables
from ruletrail.render.unsafe_characters import printable
from ruletrail.render.word.footnotes import Footnote, lift_footnotes

Item = dict[str, Any]

_FLAGS = {
    Style.BOLD: "bold",
    Style.ITALIC: "italic",
    Style.SUPERSCRIPT: "raised",
    Style.SUBSCRIPT: "lowered",
    Style.DOUBTFUL: "doubtful",
}
_TABLE_ROOM = (98, 137)  # average letters of a table's type across an upright page, and a landscape one
_STEP = 5.3  # the same letters in one step of indent
# Characters of JSON, of which about 5,000 fill a page.
LONGEST_AT_ONCE = 1_800_000
VOLUME = 600_000
_REMEMBERED = 11  # runs after which Typst lets go of a layout
_NO_FONT = "No font on this computer has these characters, shown by number: {}."


def write_pdf(report: Report) -> bytes:
    data = _Setter(report, {}).document()
    fonts, missing = fonts_for(_json(data))
    if missing:
        codes = {ord(letter): f"[U+{ord(letter):04X}]" for letter in missing}
        note = Note(_NO_FONT.format(", ".join(codes.values())), "caveat")
        if report.plain:
            report = report._replace(sections=(*report.sections, Section(parts=(note,))))
        data = _Setter(report._replace(front=(*report.front, note)), codes).document()
    template = files("ruletrail.render.pdf").joinpath("report.typ").read_bytes()

    def compile_(document: Item) -> bytes:
        inputs = {"report": _json(document)}
        return typst.compile(template, format="pdf", font_paths=fonts, sys_inputs=inputs)

    volumes = _volumes(data["body"])
    if len(volumes) == 1:
        return compile_(data)
    from ruletrail.render.pdf.volumes import set_in_volumes

    def compile_volume(document: Item) -> bytes:
        volume = compile_(document)
        for _ in range(_REMEMBERED):
            typst.compile(b"", format="pdf", font_paths=fonts)
        return volume

    return set_in_volumes(data, volumes, compile_volume)


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False)


def _volumes(body: list[Item]) -> list[list[Item]]:
    """The body in parts that begin where a new page does anyway. The first is what precedes any of those."""
    if len(_json(body)) <= LONGEST_AT_ONCE:
        return [body]
    starts = [index for index, item in enumerate(body) if item["kind"] == "page"]
    first, *runs_ = (body[start:end] for start, end in pairwise([0, *starts, len(body)]))
    volumes, room = [first], 0
    for run in runs_:
        size = len(_json(run))
        if size > room:
            volumes.append([])
            room = VOLUME
        volumes[-1] += run
        room -= size
    return volumes if len(volumes) > 2 else [body]


def _with_notes_lifted(text: Text) -> tuple[Sequence[Block], dict[int, list[Footnote]]]:
    """The blocks, and the footnotes to set under each. If a table cites one, all stay in the text."""
    if text.notes_at_foot:
        flow, notes = lift_footnotes(text.blocks)
        if not any(flow[index].cells for index in notes):
            return flow, notes
    return text.blocks, {}


class _Setter:
    def __init__(self, report: Report, stand_ins: dict[int, str]) -> None:
        self.stand_ins = stand_ins
        self.report = report
        self.redline = report.marked

    def document(self) -> Item:
        report = self.report
        front = () if report.plain else report.front + report.legend
        return {
            **{name: self.shown(getattr(report, name)) for name in ("title", "kicker", "head")},
            "plain": report.plain,
            "landscape": report.landscape,
            "front": [item for part in front for item in self.part(part, Section())],
            "contents": [
                {"level": s.level, "title": self.shown(listed_title(s.heading)), "anchor": s.anchor}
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
                "title": self.shown(listed_title(section.heading)),
                "runs": self.runs(section.heading),
                "anchor": section.anchor,
                "centered": section.centered,
                "in-head": self.report.contents and section.listed,
            }
        introduction = section.introduction
        for index, part in enumerate(section.parts):
            yield from (
                item | {"leads": True} if index < introduction else item for item in self.part(part, section)
            )

    def part(self, part: Part, section: Section) -> Iterator[Item]:
        if isinstance(part, Text):
            blocks, notes = _with_notes_lifted(part)
            anchors = provision_anchors(blocks, section.anchor if self.report.links else "")
            level = section.level if section.heading else 0
            items = [
                self.table(item, "grid")
                if isinstance(item, list)
                else self.block(item, anchors[index], level, leads_on(item, blocks[index + 1 : index + 2]))
                | self.notes(notes.get(index, ()))
                for index, item in with_tables(blocks)
            ]
            yield from [{"kind": "quote", "items": items}] if part.quoted else items
        elif isinstance(part, Note):
            spans = (Span(part.label, style=Style.BOLD), Span(part.text))
            yield {"kind": "note", "role": part.kind, "runs": self.runs(spans)}
        elif isinstance(part, Facts):
            yield {
                "kind": "facts",
                "items": [[self.shown(label), self.runs(words(value))] for label, value in part.items],
            }
        else:
            yield self.table(listing_table(part), "listing", part.evidence)

    def block(self, block: Block, anchor: str, level: int, leads: bool) -> Item:
        if block.kind is Kind.GAP:
            return {"kind": "gap", "depth": depth(block), "runs": self.runs(words(gap_notice(block)))}
        label, rest = split_label(block)
        return {
            "kind": "paragraph",
            "role": block.kind.value,
            "level": heading_level(block, level),
            "title": self.shown(listed_title(block.spans)) if block.kind is Kind.HEADING else "",
            "depth": depth(block),
            "label": self.runs(label),
            "runs": self.runs(rest, linked=True),
            "anchor": anchor,
            "centered": block.centered,
            "leads": leads,
            "unbroken": is_display(block),
        }

    def notes(self, cited: Sequence[Footnote]) -> Item:
        numbered = ((Span(note.number, style=Style.SUPERSCRIPT), Span(" "), *note.spans) for note in cited)
        return {"notes": [self.runs(spans) for spans in numbered]}

    def table(self, rows: Table, look: str, even: bool = False) -> Item:
        grid = fit(rows, _TABLE_ROOM[self.report.landscape] - _STEP * depth(rows[0]), even)
        return {
            "kind": "table",
            "look": look,
            "depth": depth(rows[0]),
            "shares": grid.shares,
            "scale": grid.scale,
            "headers": grid.headers,
            "tall": grid.tall,
            "rows": [
                {
                    "header": row.block.header,
                    "tall": row.tall,
                    "cells": [[c.columns, self.runs(c.spans, True, room)] for c, _, room in row.cells],
                }
                for row in grid.rows
            ],
        }

    def runs(self, spans: Spans, linked: bool = False, longest: int = LONGEST_IN_PROSE) -> list[Any]:
        found = runs(spans, self.report.links if linked else None, self.redline)
        return unbroken([(self.shown(run.text), self.look(run)) for run in found], longest)

    def shown(self, text: str) -> str:
        return printable(text).translate(self.stand_ins)

    def look(self, run: Run) -> Look:
        under, through = lines(run, self.report.marks)
        look = {"under": under, "through": through, "ink": ink(run, self.report.marks), "link": run.link}
        look |= {name: style in run.style for style, name in _FLAGS.items()}
        return {name: value for name, value in look.items() if value}
