"""CSV of the answers that are lists. The columns are the JSON keys."""

from __future__ import annotations

import csv
import io
from datetime import date
from typing import TYPE_CHECKING, Any

from ruletrail.render.records import Record, to_record
from ruletrail.render.unsafe_characters import printable

if TYPE_CHECKING:
    from ruletrail.render.output import Answer

_VERSION = "exchange rule title status from to basis filing page complete caveats pending current_through"
_COLUMNS = {
    "Review": "type exchange filing kind severity rule provision page old new flags "
    "figures also message evidence id",
    "Comparison": "kind rule provision page old new flags figures also",
    "Blame": "provision filing added effective page text",
    "History": _VERSION,
    "RuleList": _VERSION,
    "FilingList": "exchange submission subject filed regulations effective "
    "effective_basis status rules documents",
    "Hits": "exchange rule provision title from to filing passage caveats current_through",
    "Docket": "record list organization exchange description received status status_date remarks "
    "filing holding candidates seen",
    "CorrectionLog": "id kind filing rule passage value reason author made undone undone_by undone_reason",
}
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def write_csv(answer: Answer, today: date | None = None) -> bytes:
    columns = _COLUMNS[type(answer).__name__].split()
    sheet = io.StringIO()
    writer = csv.writer(sheet)
    writer.writerow(columns)
    for row in _rows(to_record(answer, today)):
        writer.writerow(_defused(_text(row.get(column))) for column in columns)
    text = sheet.getvalue()
    # Without a byte-order mark, Excel reads § and curly quotes in the machine's own code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _rows(record: Any) -> list[Record]:
    if isinstance(record, list):
        return record
    kinds = {"changes": "change", "findings": "finding", "passages": "passage"}
    return [row | {"type": kind} for key, kind in kinds.items() for row in record.get(key, ())]


def _text(value: object) -> str:
    if isinstance(value, dict):
        return (" → " if "old" in value else ": ").join(map(_text, value.values())).strip()
    if isinstance(value, list | tuple):
        return "; ".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else printable(str(value))


def _defused(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a filing's words as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
