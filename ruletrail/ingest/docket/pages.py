"""A list or a record's page, as the site serves it or a browser saves it. An unfamiliar page is an error."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from hashlib import sha256

from ruletrail.ingest.docket.list_searches import search_and_place
from ruletrail.ingest.docket.page_html import (
    Element,
    UnfamiliarPageError,
    parse_html,
    shown_text,
    shows_challenge,
)
from ruletrail.model.docket.records import Link, Page, Record, Register
from ruletrail.model.errors import InputError
from ruletrail.model.text.dates import find_dates
from ruletrail.model.text.patterns import Patterns, Row

# The first that a page's heading fits is its list.
_HEADINGS = {
    Register.PRODUCT_TERMS: Patterns(Row(r"\bproduct terms\b", "Product Terms and Conditions Rules")),
    Register.CLEARING_RULES: Patterns(Row(r"\bclearing\b.*\brules\b", "Clearing Organization Rules")),
    Register.SWAP_FACILITY_RULES: Patterns(
        Row(r"\bswaps? execution\b.*\brules\b", "Swap Execution Facility Rules")
    ),
    Register.PRODUCTS: Patterns(
        Row(r"\b(?:contract market|trading organization)s? products\b", "Designated Contract Market Products")
    ),
    Register.EXCHANGE_RULES: Patterns(
        Row(r"\b(?:contract market|trading organization)s? rules\b", "Designated Contract Market Rules")
    ),
}
# What a list's column or a record's line is called, and the field of a Record that it fills.
_FIELDS = {
    "organization": "organization",
    "filing description": "description",
    "description": "description",
    "product name": "description",
    "product": "description",
    "products affected": "products",
    "receipt date": "received",
    "official receipt date": "received",
    "status": "status",
    "date": "status_date",
    "status date": "status_date",
    "remarks": "remarks",
    "documents": "count",
    "associated documents": "count",
}
_NEEDED = ("organization", "description", "status", "status_date")
_RECORD_ADDRESS = re.compile(r"(?:^|/)(\w+)/(\d{1,12})/?$")


def read_page(data: bytes, name: str, address: str = "") -> Page:
    """`address` is the one that it was served for, if that is known."""
    root = parse_html(data, name)
    headings = [shown_text(heading) for heading in root.iter("h1")]
    for table in root.iter("table"):
        columns = [_FIELDS.get(shown_text(cell).casefold(), "") for cell in table.xpath("(.//tr)[1]/th")]
        if table.get("id") == "edit-table" or set(_NEEDED) <= set(columns):
            return _list_page(root, table, columns, headings, name, address)
    for heading in root.iter("h1"):
        if number := re.search(r": ?(\d{1,12})$", shown_text(heading)):
            register = _register(
                [shown_text(heading)], [address, *root.xpath("//link[@rel='canonical']/@href")], name
            )
            return Page(register, (_record(heading.getparent(), register, number[1], name),))
    if shows_challenge(root):
        raise InputError(
            f"{name} is the site's check for robots. Pass it in the browser, and save the page again."
        )
    raise UnfamiliarPageError(name, "it has neither a table of filings nor a record")


def _register(headings: Iterable[str], addresses: Iterable[str], name: str) -> Register:
    for address in addresses:
        if found := set(_path(address).split("/")) & set(Register):
            return Register(found.pop())
    for heading in headings:
        for register, wording in _HEADINGS.items():
            if wording.search(heading):
                return register
    raise UnfamiliarPageError(
        name, f"it belongs to none of the lists of {', '.join(r.subject for r in Register)}"
    )


def _path(address: str) -> str:
    return re.split("[?#]", address)[0]


def _record_of(
    register: Register,
    number: str,
    values: Mapping[str, str],
    name: str,
    documents: tuple[Link, ...] | None = None,
) -> Record:
    lacking = [field for field in _needed(register) if field not in values]
    if lacking or not values["organization"]:
        what = (lacking or ["organization"])[0].replace("_", " ").replace("received", "receipt date")
        raise UnfamiliarPageError(name, f"record {number} has no {what}")
    count = values.get("count", "")
    return Record(
        register,
        number,
        values["organization"].upper(),
        values["description"],
        values["status"],
        _day(values.get("received", ""), name),
        _day(values["status_date"], name),
        values.get("remarks", ""),
        values.get("products", ""),
        len(documents) if documents is not None else int(count) if re.fullmatch("[0-9]{1,6}", count) else 0,
        documents,
    )


def _needed(register: Register) -> tuple[str, ...]:
    return _NEEDED if register is Register.PRODUCTS else (*_NEEDED, "received")


def _day(text: str, name: str) -> date | None:
    # The site prints a date that it lacks as the year -1, or 0.
    if not text or re.search(r"-0001\b|\b0000\b", text):
        return None
    if days := find_dates(text):
        return days[0]
    raise UnfamiliarPageError(name, f"“{text[:40]}” appears where a date is expected")


def _record(region: Element, register: Register, number: str, name: str) -> Record:
    while not region.xpath(".//p") and region.getparent() is not None:
        region = region.getparent()
    values: dict[str, str] = {}
    for label, colon, value in (shown_text(line).partition(":") for line in region.iter("p")):
        if colon and (field := _FIELDS.get(label.strip().casefold())):
            values.setdefault(field, value.strip())
    links = region.xpath(".//table[contains(@class, 'filing-table')]//a[@href]")
    documents = dict.fromkeys(Link(shown_text(link), link.get("href").strip()) for link in links)
    return _record_of(register, number, values, name, tuple(documents))


def _list_page(
    root: Element, table: Element, columns: list[str], headings: list[str], name: str, address: str
) -> Page:
    form = next(table.iterancestors("form"), None)
    if form is None:
        form = next(iter(root.xpath("//form[.//*[@name='Organization']]")), None)
    action = form.get("action", "") if form is not None else ""
    register = _register(headings, [*table.xpath(".//td/a/@href")[-1:], action, address], name)
    if not set(_needed(register)) <= set(columns):
        raise UnfamiliarPageError(name, "its table does not have the usual columns")
    records: list[Record] = []
    for row in table.xpath(".//tr[td]"):
        cells = row.xpath("td")
        if len(cells) == 1 and len(table.xpath(".//tr[td]")) == 1:
            break  # the one cell that says that nothing was found
        links = filter(
            None, (_RECORD_ADDRESS.search(_path(href)) for href in reversed(row.xpath(".//a/@href")))
        )
        number = next((link[2] for link in links if link[1] == register), None)
        values = dict(zip(columns, map(shown_text, cells), strict=False))
        if not number and values.get("count") == "0":  # with no document there may be no link, and no number
            known_by = "|".join(
                values.get(field, "") for field in ("organization", "description", "received")
            )
            number = f"unnumbered-{sha256(known_by.encode()).hexdigest()[:6]}"
        if len(cells) != len(columns) or not number:
            raise UnfamiliarPageError(name, f"row {len(records) + 1} lacks a cell, or the link to its record")
        records.append(_record_of(register, number, values, name))
    search, place, is_last = search_and_place(root, table, form, register, len(records), name, address)
    menu = (code.strip().upper() for code in root.xpath("//select[@name='Organization']/option/@value"))
    return Page(register, tuple(records), search, place, is_last, tuple(filter(None, menu)))
