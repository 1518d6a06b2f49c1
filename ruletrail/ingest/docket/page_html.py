"""A docket page's bytes as elements. A page that is cut short, or a check for robots, is told apart here."""

import email
import email.policy
import re
from typing import Any

import lxml.html
from lxml import etree

from ruletrail.ingest.read.limits import MEGABYTE
from ruletrail.model.errors import InputError
from ruletrail.model.text.patterns import Patterns, Row

MAX_PAGE_BYTES = 32 * MEGABYTE  # a page of 50 rows has 0.1; one saved with its pictures, a few
_CHALLENGES = Patterns(
    Row(r"^just a moment", "Just a moment..."),
    Row(r"^attention required", "Attention Required!"),
    Row(r"\baccess denied\b|\bhave been blocked\b", "Access Denied"),
    Row(
        r"\bchecking (?:your browser|if the site)|\bverify(?:ing)? you are (?:a )?human",
        "Verify you are human",
    ),
)
Element = Any  # lxml's stubs do not know its HTML elements


class UnfamiliarPageError(InputError):
    def __init__(self, name: str, why: str) -> None:
        super().__init__(f"{name} is not recognised as a page of the CFTC's docket: {why}.")


def is_challenge(data: bytes) -> bool:
    """Whether a page is a block or a check for robots. Its script is no sign: every page has that."""
    try:
        return shows_challenge(parse_html(data, ""))
    except InputError:
        return False


def shows_challenge(root: Element) -> bool:
    if root.xpath("//*[contains(@class, 'filac-heading')]"):
        return False
    titled = any(_CHALLENGES.search(shown_text(title)) for title in root.iter("title", "h1", "h2"))
    return titled or bool(root.xpath("//*[@id='challenge-form' or @id='challenge-error-text']"))


def parse_html(data: bytes, name: str) -> Element:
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
        raise UnfamiliarPageError(name, "it is empty, or is not a web page") from None
    # The parser closes what is left open, so a page that was cut short would pass for a shorter list.
    opened = len(list(root.iter("table", "form")))
    if opened > len(re.findall(r"(?i)</(?:table|form)\s*>", text)):
        raise UnfamiliarPageError(name, "it is cut short")
    etree.strip_elements(root, "script", "style", with_tail=False)
    return root


def shown_text(element: Element) -> str:
    seen = element.xpath(".//text()[not(ancestor::*[contains(@class, 'visually-hidden')])] | .//br")
    return " ".join("".join(piece if isinstance(piece, str) else " " for piece in seen).split())
