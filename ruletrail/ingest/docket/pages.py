"""A list or a record's page, as the site serves it or a browser saves it. An unfamiliar page is an error."""

import email
import email.policy
import re
from collections.abc import Iterable, Mapping
from datetime import date
from hashlib import sha256
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import lxml.html
from lxml import etree

from ruletrail.ingest.read.limits import MEGABYTE
from ruletrail.model.docket.records import Link, Page, Record, Register, Search
from ruletrail.model.errors import InputError
from ruletrail.model.text.dates import find_dates
from ruletrail.model.text.patterns import Patterns, Row

MAX_PAGE_BYTES = 32 * MEGABYTE  # a page of 50 rows has 0.1; one saved with its pictures, a few
ROWS_A_PAGE = 50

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
# The fields of the form and the address that leave out no record of an organization's days.
_HARMLESS = {"Organization", "Show_All", "page", "col", "dir", "op", "form_build_id", "form_id", "form_token"}
_CHALLENGES = Patterns(
    Row(r"^just a moment", "Just a moment..."),
    Row(r"^attention required", "Attention Required!"),
    Row(r"\baccess denied\b|\bhave been blocked\b", "Access Denied"),
    Row(
        r"\bchecking (?:your browser|if the site)|\bverify(?:ing)? you are (?:a )?human",
        "Verify you are human",
    ),
)
_RECORD_ADDRESS = re.compile(r"(?:^|/)(\w+)/(\d{1,12})/?$")

Element = Any  # lxml's stubs do not know its HTML elements


class UnfamiliarPageError(InputError):
    def __init__(self, name: str, why: str) -> None:
        super().__init__(f"{name} is not a page of the CFTC's docket as ruletrail knows it: {why}.")


def read_page(data: bytes, name: str, address: str = "") -> Page:
    """`address` is the one that it was served for, if that is known."""
    root = _parsed(data, name)
    headings = [_text(heading) for heading in root.iter("h1")]
    for table in root.iter("table"):
        columns = [_FIELDS.get(_text(cell).casefold(), "") for cell in table.xpath("(.//tr)[1]/th")]
        if table.get("id") == "edit-table" or set(_NEEDED) <= set(columns):
            return _list_page(root, table, columns, headings, name, address)
    for heading in root.iter("h1"):
        if number := re.search(r": ?(\d{1,12})$", _text(heading)):
            register = _register(
                [_text(heading)], [address, *root.xpath("//link[@rel='canonical']/@href")], name
            )
            return Page(register, (_record(heading.getparent(), register, number[1], name),))
    if _is_challenge(root):
        raise InputError(
            f"{name} is the site's check for robots. Pass it in the browser, and save the page again."
        )
    raise UnfamiliarPageError(name, "it has neither a table of filings nor a record")


def is_challenge(data: bytes) -> bool:
    """Whether a page is a block or a check for robots. Its script is no sign: every page has that."""
    try:
        return _is_challenge(_parsed(data, ""))
    except InputError:
        return False


def _is_challenge(root: Element) -> bool:
    if root.xpath("//*[contains(@class, 'filac-heading')]"):
        return False
    titled = any(_CHALLENGES.search(_text(title)) for title in root.iter("title", "h1", "h2"))
    return titled or bool(root.xpath("//*[@id='challenge-form' or @id='challenge-error-text']"))


def _parsed(data: bytes, name: str) -> Element:
    if len(data) > MAX_PAGE_BYTES:
        raise UnfamiliarPageError(name, f"it is larger than {MAX_PAGE_BYTES // MEGABYTE} MB")
    if re.search(rb"(?im)^Content-Type: multipart/related", data[:2048]):  # "Webpage, single file"
        parts = email.message_from_bytes(data, policy=email.policy.default).walk()
        first = next(
            (part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html"), b""
        )
        data = first if isinstance(first, bytes) else b""
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    try:
        root = lxml.html.document_fromstring(text.encode(), parser=lxml.html.HTMLParser(encoding="utf-8"))
    except etree.LxmlError:
        raise UnfamiliarPageError(name, "it is empty, or no web page") from None
    # The parser closes what is left open, so a page that was cut short would pass for a shorter list.
    opened = len(list(root.iter("table", "form")))
    if opened > len(re.findall(r"(?i)</(?:table|form)\s*>", text)):
        raise UnfamiliarPageError(name, "it is cut short")
    etree.strip_elements(root, "script", "style", with_tail=False)
    return root


def _text(element: Element) -> str:
    seen = element.xpath(".//text()[not(ancestor::*[contains(@class, 'visually-hidden')])] | .//br")
    return " ".join("".join(piece if isinstance(piece, str) else " " for piece in seen).split())


def _register(headings: Iterable[str], addresses: Iterable[str], name: str) -> Register:
    for address in addresses:
        if found := set(_path(address).split("/")) & set(Register):
            return Register(found.pop())
    for heading in headings:
        for register, wording in _HEADINGS.items():
            if wording.search(heading):
                return register
    raise UnfamiliarPageError(name, f"it is of none of the lists of {', '.join(r.subject for r in Register)}")


def _path(address: str) -> str:
    return re.split("[?#]", address)[0]


def _query(address: str) -> dict[str, str]:
    try:
        return dict(parse_qsl(urlsplit(address).query))
    except ValueError:
        return {}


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
    raise UnfamiliarPageError(name, f"“{text[:40]}” stands where a date should")


def _record(region: Element, register: Register, number: str, name: str) -> Record:
    while not region.xpath(".//p") and region.getparent() is not None:
        region = region.getparent()
    values: dict[str, str] = {}
    for label, colon, value in (_text(line).partition(":") for line in region.iter("p")):
        if colon and (field := _FIELDS.get(label.strip().casefold())):
            values.setdefault(field, value.strip())
    links = region.xpath(".//table[contains(@class, 'filing-table')]//a[@href]")
    documents = dict.fromkeys(Link(_text(link), link.get("href").strip()) for link in links)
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
        values = dict(zip(columns, map(_text, cells), strict=False))
        if not number and values.get("count") == "0":  # with no document there may be no link, and no number
            known_by = "|".join(
                values.get(field, "") for field in ("organization", "description", "received")
            )
            number = f"unnumbered-{sha256(known_by.encode()).hexdigest()[:6]}"
        if len(cells) != len(columns) or not number:
            raise UnfamiliarPageError(name, f"row {len(records) + 1} lacks a cell, or the link to its record")
        records.append(_record_of(register, number, values, name))
    asked = _query(action) | _query(address) | (_filled_in(form) if form is not None else {})
    place, is_last = _place(root, asked, name)
    # "Show All" was never seen to lift the limit, and a full page under it may hide the rest.
    if asked.get("Show_All") and len(records) == ROWS_A_PAGE and not _pager(root):
        is_last = False
    search = _search(register, asked, _order(table, asked), is_known=form is not None or bool(address))
    menu = (code.strip().upper() for code in root.xpath("//select[@name='Organization']/option/@value"))
    return Page(register, tuple(records), search, place, is_last, tuple(filter(None, menu)))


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
            return f"{_text(header)} {direction.upper()}"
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
            raise UnfamiliarPageError(name, f"“{written[:40]}” stands where a page number should")
        return int(written)

    pages = [(link, number(_query(link.get("href"))["page"])) for link in _pager(root)]
    steps = {"next": -1, "prev": 1}
    told = [page for link, page in pages if link.get("aria-current")]
    told += [page + steps[link.get("rel")] for link, page in pages if link.get("rel") in steps]
    place = told[0] if told else number(asked.get("page", "0"))
    return place, all(page <= place for _, page in pages)
