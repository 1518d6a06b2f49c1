"""Provision labels such as (b), (ii), (b-1), A. and .01: their patterns, their series and their order."""

import re
from functools import lru_cache
from string import ascii_letters

_ROMAN_PARTS = (("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1))
_HYPHENS = "-‐‑–"

_REPEATED = "|".join(f"{letter}{{2,3}}" for letter in ascii_letters)
_BODY = rf"\d{{1,3}}|[ivxlIVXL]{{1,7}}|[A-Za-z]|{_REPEATED}"
# What makes a label for a provision put in later: (b-1), (b.1), (3A), (3-a). But (a-c) and (1-3) are ranges.
_INSERTED = rf"(?<!\d)[{_HYPHENS}.]?\d\d?|(?<=\d)(?:[{_HYPHENS}]?[A-Za-z]|\.\d\d?)"

BRACKETED_LABEL = rf"\((?:(?:{_BODY})(?:{_INSERTED})?|[A-Za-z]{{2}})\)"
"""A pattern for (b), (iv), (aa), (b-1) and (3A); and (bc), as a relettering reads with its marks ignored."""
OPEN_LABEL = rf"(?:{_BODY})[.)]"
"""A pattern for B., iv. and 3)."""
SUPPLEMENT_LABEL = r"\.\d\d"
"""A pattern for .01, as supplementary material and interpretations under a rule are numbered."""

_LABEL = re.compile(rf"(\(?)({_BODY})((?:{_INSERTED})(?=\)))?([.)])")
_SUPPLEMENT = re.compile(SUPPLEMENT_LABEL)
# 524.A. and 35802.I.1.a. are parts of Rules 524 and 35802, whereas 23.A.003 is a rule.
_PART = re.compile(
    r"\s*(?:(?:Rule|RULE)\s+)?(\d{3,6}(?:[A-Z]{1,2}\d{0,2})?)\.([A-Z](?:\.(?:\d\d?|[a-z]{1,4})){0,3})\.?(?=\s|$)"
)
_LEADING = re.compile(
    rf"\s*({BRACKETED_LABEL}|{OPEN_LABEL}(?=[\s(]|$)|\d\d?\.(?=[a-z]\.\s)"
    rf"|{SUPPLEMENT_LABEL}(?=\.?\s+[A-Z(“\"\[*–-]|\s+through|\s*$))"
)
_MOST_LEADING = 6  # no rulebook nests deeper within one line


def _roman(number: int) -> str:
    letters = ""
    for part, value in _ROMAN_PARTS:
        count, number = divmod(number, value)
        letters += part * count
    return letters


_ROMAN_VALUES = {_roman(number): number for number in range(1, 90)}


@lru_cache(maxsize=4096)
def readings(label: str) -> dict[str, int]:
    """Each series that the label could be in, named by its first label, with its place there.

    "(i)" gives {"(a)": 9, "(i)": 1}. After (z) come (aa), (bb), which may also be a series of
    their own. (b-1) has the place of (b): see `insertion`. What is no label gives {}.
    """
    match = _LABEL.fullmatch(label)
    if not match:
        return {".01": int(label[1:])} if _SUPPLEMENT.fullmatch(label) else {}
    before, body, inserted, after = match.groups()
    if inserted and not before:
        return {}
    if body.isdigit():
        return {f"{before}1{after}": int(body)}
    letter, numeral = "AI" if body.isupper() else "ai"
    found = {}
    if len(set(body)) == 1 and len(body) <= 3:
        found[before + letter + after] = ord(body[0]) - ord(letter) + 1 + 26 * (len(body) - 1)
        if len(body) == 2:
            found[before + letter * 2 + after] = ord(body[0]) - ord(letter) + 1
    if body.lower() in _ROMAN_VALUES:
        found[before + numeral + after] = _ROMAN_VALUES[body.lower()]
    return found


def insertion(label: str) -> int:
    """Its place among the labels put in after another: 2 for (b-2) and for (3B), and 0 for (b)."""
    match = _LABEL.fullmatch(label)
    suffix = (match[3] or "").lstrip(f"{_HYPHENS}.") if match else ""
    return ord(suffix.lower()) - ord("a") + 1 if suffix.isalpha() else int(suffix or 0)


def plain_label(label: str) -> str:
    """The label as it is typed, whichever hyphen it is printed with."""
    return re.sub(f"[{_HYPHENS}]", "-", label)


def label_at(series: str, place: int) -> str:
    """The label at a place in a series: ("(a)", 3) gives "(c)"."""
    if series == ".01":
        return f".{place:02}"
    first = series.strip("().")
    if first == "1":
        body = str(place)
    elif first[0] in "aA":
        body = chr(ord(first[0]) + (place - 1) % 26) * ((place - 1) // 26 + len(first))
    else:
        body = _roman(place).upper() if first == "I" else _roman(place)
    return series.replace(first, body)


def distance(first: str, second: str) -> tuple[str, int] | None:
    """The series that puts two labels closest, and the steps from one to the other in it."""
    a, b = readings(first), readings(second)
    steps = ((s, b[s] - a[s] or insertion(second) - insertion(first)) for s in a if s in b)
    return min(steps, key=lambda found: abs(found[1]), default=None)


def label_range(first: str, last: str) -> tuple[str, ...]:
    """Every label from the first to the last; just those two if they are in no one series."""
    a, b = readings(first), readings(last)
    spans = [(b[series] - a[series], series) for series in a if series in b and b[series] >= a[series]]
    if not spans:
        return (first, last)
    steps, series = min(spans)
    labels = [first, *(label_at(series, a[series] + step) for step in range(1, steps + 1))]
    inserted = range(1 if steps else insertion(first) + 1, insertion(last) + 1)
    return (*labels, *(_inserted_like(last, place) for place in inserted))


def _inserted_like(label: str, place: int) -> str:
    """The label at another place among those put in: "(b-3)" and 1 give "(b-1)"."""
    if label[-2].isalpha():
        return f"{label[:-2]}{chr(ord(label[-2]) - insertion(label) + place)})"
    return f"{label[:-1].rstrip('0123456789')}{place})"


def part_of(text: str) -> str:
    """The rule whose part the text opens: "524" for "524.A. Trading at Settlement"; else ""."""
    match = _PART.match(text)
    return match[1] if match else ""


def leading_labels(text: str) -> tuple[tuple[str, ...], str]:
    """The labels that open a text, outermost first, and the rest: "(a)(1) Scope" has two."""
    labels: list[str] = []
    at = 0
    if part := _PART.match(text):
        labels, at = [piece + "." for piece in part[2].split(".") if readings(piece + ".")], part.end()
    while len(labels) < _MOST_LEADING and (match := _LEADING.match(text, at)) and readings(match[1]):
        # After "(a)", an initial or a figure that ends a sentence is no second label.
        joined = bool(labels) and labels[-1].endswith(".") and match.start(1) == at  # 1.b.
        opens_list = match[1][:-1] in ("1", "a", "i") and bool(text[match.end() :])
        if labels and not (match[1].startswith("(") or joined or opens_list):
            break
        labels.append(match[1])
        at = match.end()
    return tuple(labels), text[at:].removeprefix(".").lstrip() if labels else text
