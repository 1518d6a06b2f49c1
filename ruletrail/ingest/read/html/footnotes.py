"""Footnotes on a page: a sign that links to its note, and the note's sign, which links back."""

import re

from ruletrail.ingest.read.html.css import Element
from ruletrail.ingest.read.html.elements import text_in

_SIGN = re.compile(r"\[?(\d{1,3}|[*†‡]+|[ivx]+)\]?")


def sign_of(link: Element) -> str:
    """The sign that a link within the page shows, without the brackets that would read as a deletion."""
    found = _SIGN.fullmatch(text_in(link)) if link.get("href", "").startswith("#") else None
    return found[1] if found else ""


def note_signs(root: Element) -> dict[Element, str]:
    links = {link: sign for link in root.iter("a") if (sign := sign_of(link))}
    named = {f"#{link.get(key)}": link for link in links for key in ("id", "name") if link.get(key)}
    targets = {link: named.get(link.get("href", "")) for link in links}
    return {
        link: sign
        for link, sign in links.items()
        if (target := targets[link]) is not None and target is not link and targets[target] is link
    }
