"""Provision labels such as (b), (ii), (3) and A.: their series and their order."""

import re
from functools import lru_cache

_ROMAN_PARTS = (("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1))
_LABEL = re.compile(r"(\(?)(\d{1,3}|[a-z]{1,7}|[A-Z]{1,7})([.)])")
_POLICY = re.compile(r"\.\d\d")  # .01, as interpretations under a rule are numbered

_BODY = r"\d{1,3}|[a-z]{1,7}|[A-Z]{1,7}"
# 524.A. and 35802.I.1.a. are parts of Rules 524 and 35802, whereas 23.A.003 is a rule.
_PART = re.compile(
    r"\s*(?:(?:Rule|RULE)\s+)?(\d{3,6}(?:[A-Z]{1,2}\d{0,2})?)\.([A-Z](?:\.(?:\d\d?|[a-z]{1,4})){0,3})\.?(?=\s|$)"
)
_LEADING = re.compile(
    rf"\s*(\((?:{_BODY})\)|(?:{_BODY})[.)](?=[\s(]|$)|\.\d\d(?=\s+[A-Z(“\"\[*–-]|\s+through|\s*$))"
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
    their own. What is no label gives {}.
    """
    match = _LABEL.fullmatch(label)
    if not match:
        return {".01": int(label[1:])} if _POLICY.fullmatch(label) else {}
    before, body, after = match.groups()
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
    return min(((s, b[s] - a[s]) for s in a if s in b), key=lambda found: abs(found[1]), default=None)


def label_range(first: str, last: str) -> tuple[str, ...]:
    """Every label from the first to the last; just those two if they are in no one series."""
    a, b = readings(first), readings(last)
    spans = [(b[series] - a[series], series) for series in a if series in b and b[series] >= a[series]]
    if not spans:
        return (first, last)
    steps, series = min(spans)
    return tuple(label_at(series, a[series] + step) for step in range(steps + 1))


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
        if (
            labels
            and not match[1].startswith("(")
            and (match[1][:-1] not in "1ai" or not text[match.end() :])
        ):
            break
        labels.append(match[1])
        at = match.end()
    return tuple(labels), text[at:].removeprefix(".").lstrip() if labels else text
