"""Text that a browser makes up: the numbers of a list, CSS counters, and generated content."""

import re
from dataclasses import dataclass

import tinycss2

from ruletrail.ingest.read.html.css import Css, Element
from ruletrail.model.text.labels import label_at

Views = tuple[bool, bool]
"""Whether something is in the old text, and whether in the new."""

LIST_ITEM = "list-item"
_SERIES = {"lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "upper-latin": "A"}
_SERIES |= {"lower-roman": "i", "upper-roman": "I", **{sign: sign for sign in "aAiI"}}
_BULLETS = ("disc", "circle", "square")
_QUOTES = {"open-quote": "“", "close-quote": "”"}
_CHANGE = re.compile(r"([^\W\d][\w-]*|-[\w-]+)(?:\s+(-?\d{1,6}))?")
_HIGHEST_LETTERED = 4000  # a browser falls back to digits about here


@dataclass(slots=True)
class _Counter:
    scope: Element | None  # it lasts to the end of this element
    values: list[int]  # in the old text and in the new


class Counters:
    def __init__(self) -> None:
        self._counters: dict[str, list[_Counter]] = {}
        self.unread: list[str] = []

    def count(self, css: Css, shown: Views, scope: Element | None) -> None:
        """Apply what an element's properties do to the counters."""
        for name, start in _changes(css, "counter-reset", 0):
            self._reset(name, start, scope)
        for name, step in _changes(css, "counter-increment", 1):
            self._step(name, step, shown, scope)
        for name, number in _changes(css, "counter-set", 0):
            self._innermost(name, scope).values = [number, number]

    def count_list(self, element: Element, shown: Views) -> None:
        """Apply what a list or an item does by itself."""
        parent = element.getparent()
        if element.tag != "li":
            items = len(element.findall("li"))
            first = number_in(element, "start", items if _is_reversed(element) else 1)
            self._reset(LIST_ITEM, first + (1 if _is_reversed(element) else -1), element)
        elif (own := number_in(element, "value", -1)) >= 0:
            self._innermost(LIST_ITEM, parent).values = [own, own]
        else:
            self._step(LIST_ITEM, -1 if _is_reversed(parent) else 1, shown, parent)

    def leave(self, element: Element) -> None:
        for nested in self._counters.values():
            while nested and nested[-1].scope is element:
                nested.pop()

    def marker(self, style: str, view: int) -> str:
        """The label of the current item, in a list of this style."""
        if style[:1] in "\"'":
            return style.strip("\"'")
        label = self._spelt(self._innermost(LIST_ITEM, None).values[view], style)
        return label + "." * label[-1:].isalnum()

    def content(self, element: Element, css: Css, view: int) -> str:
        """The text of a `content` property."""
        text = ""
        for token in tinycss2.parse_component_value_list(css.get("content", "")):
            if token == "/":  # what follows is for screen readers
                break
            if token.type == "string":
                text += token.value
            elif token.type == "ident":
                text += _QUOTES.get(token.lower_value, "")
            elif token.type == "function" and token.lower_name != "url":
                words = [part.value for part in token.arguments if part.type in ("ident", "string")]
                text += self._function(element, token.lower_name, words, view)
        return re.sub(r"[\ue000-\uf8ff]", "", text)  # icons

    def _function(self, element: Element, name: str, words: list[str], view: int) -> str:
        if name == "attr" and words:
            return next((str(value) for key, value in element.items() if key == words[0].lower()), "")
        if name == "counter" and words:
            return self._spelt(self._innermost(words[0], element).values[view], "".join(words[1:2]))
        if name == "counters" and words[1:]:
            nested = self._counters.get(words[0], [])
            return words[1].join(self._spelt(counter.values[view], "".join(words[2:3])) for counter in nested)
        self.unread.append("text that a style sheet supplies")
        return ""

    def _spelt(self, number: int, style: str) -> str:
        if style in _SERIES and 0 < number < _HIGHEST_LETTERED:
            series = _SERIES[style]
            return label_at(series, number) if series in "iI" else _letters(number, series)
        if style in (*_BULLETS, "none"):
            return "•" * (style != "none")
        if style not in (*_SERIES, "", "1", "decimal", "decimal-leading-zero"):
            self.unread.append(f"the format of a list's numbers ({style[:30]})")
        return f"{number:02}" if style == "decimal-leading-zero" else str(number)

    def _reset(self, name: str, start: int, scope: Element | None) -> None:
        nested = self._counters.setdefault(name, [])
        if nested and nested[-1].scope is scope:
            nested.pop()
        nested.append(_Counter(scope, [start, start]))

    def _step(self, name: str, step: int, shown: Views, scope: Element | None) -> None:
        counter = self._innermost(name, scope)
        counter.values = [value + step * counts for value, counts in zip(counter.values, shown, strict=True)]

    def _innermost(self, name: str, scope: Element | None) -> _Counter:
        if not self._counters.get(name):
            self._reset(name, 0, scope)
        return self._counters[name][-1]


def list_style(element: Element, css: Css) -> str:
    """The style of number or bullet that a list or an item names, if any."""
    words = re.findall(
        r"\"[^\"]*\"|'[^']*'|url\([^)]*\)|[\w-]+", css.get("list-style-type") or css.get("list-style", "")
    )
    named = [word for word in words if not re.match(r"url\(|(?:in|out)side$|inherit$|initial$|unset$", word)]
    return named[0] if named else element.get("type", "")


def number_in(element: Element, attribute: str, default: int) -> int:
    value = element.get(attribute, "").strip()
    return int(value) if re.fullmatch(r"[0-9]{1,4}", value) else default


def _changes(css: Css, name: str, default: int) -> list[tuple[str, int]]:
    found = _CHANGE.findall(css[name]) if name in css else []
    return [(counter, int(number or default)) for counter, number in found if counter != "none"]


def _is_reversed(element: Element | None) -> bool:
    return element is not None and element.get("reversed") is not None


def _letters(number: int, first: str) -> str:
    """As a browser counts: after z come aa, ab."""
    higher, last = divmod(number - 1, 26)
    return (_letters(higher, first) if higher else "") + chr(ord(first) + last)
