"""The app's addresses. People cite them, so a released one never changes its meaning."""

from datetime import date
from urllib.parse import quote, urlencode

from flask import request

from ruletrail.model.text.blocks import Box
from ruletrail.render.layout import slug

NO_CHAPTER = "other"  # a chapter's own number is never in lower case
_QUOTED = 160  # characters by which a paragraph is found in a file without pages


def address(*path: str, **query: object) -> str:
    """An underscore in a parameter's name is a hyphen, or at its end nothing. Empty values are left out."""
    pairs = {name.rstrip("_").replace("_", "-"): value for name, value in query.items() if value}
    return "/" + "/".join(quote(step, "(),", errors="replace") for step in path) + _query(pairs)


def here(**changes: object) -> str:
    """The address in hand, with some parameters set, or dropped where they are None."""
    changed = {name.rstrip("_").replace("_", "-"): value for name, value in changes.items()}
    pairs = {name: value for name, value in (request.args.to_dict(flat=False) | changed).items() if value}
    return "/" + quote(request.path.lstrip("/"), "/(),") + _query(pairs)


def _query(pairs: dict[str, object]) -> str:
    return f"?{urlencode(pairs, doseq=True, safe=',', errors='replace')}" if pairs else ""


def rulebook(exchange: str, day: date | None = None) -> str:
    return address("rulebook", exchange, as_of=day)


def chapter(exchange: str, number: str, day: date | None = None) -> str:
    return address("rulebook", exchange, number or NO_CHAPTER, as_of=day)


def rule(exchange: str, number: str, day: date | None = None, provision: str = "", **query: object) -> str:
    part = f"#{anchor(number)}--{slug(provision)}" if provision else ""
    return address("rules", exchange, number, as_of=day, **query) + part


def anchor(number: str) -> str:
    return f"rule-{slug(number)}"


def filing(exchange: str, submission: str, **query: object) -> str:
    return address("filings", exchange, submission, **query)


def source(file: str, page: int | None = None, box: Box | None = None, words: str = "") -> str:
    """A place in an ingested file: by page and box, or where it has no pages, by its words."""
    if not page:
        return address("sources", file, quote=words[:_QUOTED]) + "#place" * bool(words)
    return address("sources", file, page=page, box=box and ",".join(f"{edge:g}" for edge in box))
