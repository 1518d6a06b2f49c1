"""Records as JSON, for the library file.

A record is an object by field name, without the fields that have their default, so a later release can add
fields and still read these. Text is most of the bulk, and has a compact form of its own.
"""

import json
import zlib
from collections.abc import Callable, Iterable
from dataclasses import MISSING, fields, is_dataclass
from datetime import date, datetime
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin

from ruletrail.model.errors import LibraryError
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Origin, Span, Style

T = TypeVar("T")
Convert = Callable[[Any], Any]

# Stored by position: only ever append.
_MARKS = (Mark.KEPT, Mark.INSERTED, Mark.DELETED, Mark.CANCELLED)
_KINDS = (Kind.PARAGRAPH, Kind.HEADING, Kind.ROW, Kind.FOOTNOTE, Kind.GAP)
_MARK_AT = {mark: index for index, mark in enumerate(_MARKS)}
_DAMAGED = "A record in the library is damaged. Run `ruletrail rebuild` to make it again from the sources."
_style = cache(Style)
_known: dict[Any, tuple[Convert, Convert]] = {}


def dump(record: object) -> str:
    return _encoded(record).decode()


def _encoded(record: object) -> bytes:
    # Several times faster at writing than json, and too slow to import for a command that only reads.
    import orjson

    plain = _converters(type(record))[0](record)
    try:
        return orjson.dumps(plain)
    except TypeError:  # a lone surrogate, from a damaged file, can only be stored as an escape
        return json.dumps(plain, separators=(",", ":")).encode()


def load(kind: type[T], text: str | bytes, parse: Convert = json.loads) -> T:
    try:
        record: T = _converters(kind)[1](parse(text))
    except (ValueError, TypeError, LookupError) as error:
        raise LibraryError(_DAMAGED) from error
    return record


def pack(record: object) -> bytes:
    return zlib.compress(_encoded(record), 1)


def unpack(kind: type[T], data: bytes) -> T:
    try:
        return load(kind, zlib.decompress(data), _parsed_quickly)
    except zlib.error as error:
        raise LibraryError(_DAMAGED) from error


def _parsed_quickly(text: bytes) -> Any:
    import orjson

    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:  # it refuses a lone surrogate
        return json.loads(text)


def _same(value: Any) -> Any:
    return value


def _converters(kind: Any) -> tuple[Convert, Convert]:
    """To JSON's types, and back."""
    if kind not in _known:
        _known[kind] = _new_converters(kind)
    return _known[kind]


def _new_converters(kind: Any) -> tuple[Convert, Convert]:
    if kind == tuple[Block, ...]:
        return _from_blocks, _to_blocks
    if kind == tuple[Span, ...]:
        return lambda spans: _from_blocks([Block(spans=spans)]), lambda data: _to_blocks(data)[0].spans
    if get_origin(kind) is UnionType:
        out, back = _converters(next(option for option in get_args(kind) if option is not NoneType))
        return (lambda v: None if v is None else out(v)), (lambda v: None if v is None else back(v))
    if get_origin(kind) is tuple:
        out, back = _converters(get_args(kind)[0])
        return (lambda items: list(map(out, items))), (lambda items: tuple(map(back, items)))
    if kind in (date, datetime):
        return kind.isoformat, kind.fromisoformat
    if isinstance(kind, type) and issubclass(kind, Enum):
        return lambda member: member.value, kind
    if is_dataclass(kind):
        return _record_converters(kind)
    return _same, _same


def _record_converters(kind: Any) -> tuple[Convert, Convert]:
    parts = [(field.name, field.default, *_converters(field.type)) for field in fields(kind)]

    def out(record: Any) -> dict[str, Any]:
        values = ((name, default, convert, getattr(record, name)) for name, default, convert, _ in parts)
        return {
            name: convert(v) for name, default, convert, v in values if default is MISSING or v != default
        }

    def back(data: dict[str, Any]) -> Any:
        return kind(**{name: convert(data[name]) for name, _, _, convert in parts if name in data})

    return out, back


def _from_blocks(blocks: Iterable[Block]) -> list[Any]:
    origins: dict[Origin | None, int] = {None: 0}

    def spans(run: tuple[Span, ...]) -> list[Any]:
        return [
            (
                s.text,
                _MARK_AT[s.mark],
                s.style,
                s.page,
                s.box,
                s.colour,
                origins.setdefault(s.origin, len(origins)),
            )
            for s in run
        ]

    rows = [
        (
            _KINDS.index(b.kind), spans(b.spans), [(spans(cell.spans), cell.columns) for cell in b.cells],
            int(b.starts_table), int(b.header), _MARK_AT[b.break_mark], b.indent, b.size, int(b.centered),
            b.label, b.path, b.covers,
        )
        for b in blocks
    ]  # fmt: skip
    return [[(origin.source, origin.file, origin.added) for origin in origins if origin], rows]


def _to_blocks(data: list[Any]) -> tuple[Block, ...]:
    origins = [None, *(Origin(*origin) for origin in data[0])]

    def spans(run: list[Any]) -> tuple[Span, ...]:
        return tuple(
            [
                Span(text, _MARKS[mark], _style(style), page, box and tuple(box), colour, origins[origin])
                for text, mark, style, page, box, colour, origin in run
            ]
        )

    return tuple(
        Block(
            _KINDS[kind], spans(run), tuple([Cell(spans(inner), columns) for inner, columns in cells]),
            bool(starts), bool(header), _MARKS[ending], indent, size, bool(centered),
            label, tuple(path), tuple(covers),
        )
        for kind, run, cells, starts, header, ending, indent, size, centered, label, path, covers in data[1]
    )  # fmt: skip
