"""Which search a list's page answers, and which page of the answer it is."""

import re
from collections.abc import Mapping
from urllib.parse import parse_qsl, urlsplit

from ruletrail.ingest.docket.page_html import (
    Element,
    UnfamiliarPageError,
    shown_text,
)
from ruletrail.model.docket.records import Register, Search
from ruletrail.model.text.dates import find_dates

ROWS_A_PAGE = 50
# The fields of the form and the address that leave out no record of an organization's days.
_HARMLESS = {"Organization", "Show_All", "page", "col", "dir", "op", "form_build_id", "form_id", "form_token"}


def search_and_place(
    root: Element,
    table: Element,
    form: Element | None,
    register: Register,
    rows: int,
    name: str,
    address: str,
) -> tuple[Search, int, bool]:
    """The search, the page's number, and whether it is the last."""
    action = form.get("action", "") if form is not None else ""
    asked = _query(action) | _query(address) | (_filled_in(form) if form is not None else {})
    place, is_last = _place(root, asked, name)
    # "Show All" was never seen to lift the limit, and a full page under it may hide the rest.
    if asked.get("Show_All") and rows == ROWS_A_PAGE and not _pager(root):
        is_last = False
    search = _search(register, asked, _order(table, asked), is_known=form is not None or bool(address))
    return search, place, is_last


def _query(address: str) -> dict[str, str]:
    try:
        return dict(parse_qsl(urlsplit(address).query))
    except ValueError:
        return {}


def _filled_in(form: Element) -> dict[str, str]:
    values = {
        field.get("name"): field.get("value", "")
        for field in form.xpath(".//input[@name][not(@type='hidden' or @type='submit')]")
        if field.get("type") != "checkbox" or field.get("checked") is not None
    }
    for option in form.xpath(".//select[@name]//option[@selected]"):
        values[next(option.iterancestors("select")).get("name")] = option.get("value", "")
    return {field: value.strip() for field, value in values.items() if value.strip()}


def _search(register: Register, asked: Mapping[str, str], order: str, *, is_known: bool) -> Search:
    prefix = "Date" if register is Register.PRODUCTS else "Receipt_Date"
    days = {field: find_dates(asked[field]) for field in (f"{prefix}_From", f"{prefix}_To") if field in asked}
    first, last = (min(days.get(f"{prefix}_{end}", []), default=None) for end in ("From", "To"))
    others = set(asked) - _HARMLESS - {field for field, found in days.items() if found}
    narrowed = not is_known or any(not field.startswith(("__cf", "utm_")) for field in others)
    return Search(asked.get("Organization", "").strip().upper(), first, last, narrowed, order)


def _order(table: Element, asked: Mapping[str, str]) -> str:
    for direction in ("asc", "desc"):
        for header in table.xpath(f".//th//*[contains(@class, 'sorted-{direction}')]"):
            return f"{shown_text(header)} {direction.upper()}"
    return f"{asked['col']} {asked.get('dir', '')}" if "col" in asked else "Date DESC"


def _pager(root: Element) -> list[Element]:
    links = root.xpath(
        "//a[contains(@href, 'page=')][@rel or ancestor::*[contains(@class, 'pag')]][not(ancestor::th)]"
    )
    return [link for link in links if "page" in _query(link.get("href"))]


def _place(root: Element, asked: Mapping[str, str], name: str) -> tuple[int, bool]:
    """The page's number, and whether it is the last."""

    def number(written: str) -> int:
        if not re.fullmatch("[0-9]{1,6}", written):
            raise UnfamiliarPageError(name, f"“{written[:40]}” appears where a page number is expected")
        return int(written)

    pages = [(link, number(_query(link.get("href"))["page"])) for link in _pager(root)]
    steps = {"next": -1, "prev": 1}
    told = [page for link, page in pages if link.get("aria-current")]
    told += [page + steps[link.get("rel")] for link, page in pages if link.get("rel") in steps]
    place = told[0] if told else number(asked.get("page", "0"))
    return place, all(page <= place for _, page in pages)
