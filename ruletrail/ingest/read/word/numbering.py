"""Automatic numbers, which Word stores as rules for counting and not as text."""

import re
from dataclasses import dataclass

from ruletrail.ingest.read.word.package import Element, Package, W, integer, value
from ruletrail.ingest.read.word.styles import Properties, Styles, properties
from ruletrail.model.text.labels import label_at

_SERIES = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I"}
_HUNDREDS = ("", "c", "cc", "ccc", "cd", "d", "dc", "dcc", "dccc", "cm")
_WORDS = {
    "cardinalText": "One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve Thirteen Fourteen "
    "Fifteen Sixteen Seventeen Eighteen Nineteen Twenty",
    "ordinalText": "First Second Third Fourth Fifth Sixth Seventh Eighth Ninth Tenth Eleventh Twelfth "
    "Thirteenth Fourteenth Fifteenth Sixteenth Seventeenth Eighteenth Nineteenth Twentieth",
}
_SIGNS = "*†‡§"
_LEVELS = 9


def spell_number(number: int, form: str) -> str | None:
    """A number in one of Word's formats; None in a format that is not known here."""
    if form in _SERIES and 0 < number < 1000:
        if form.endswith("Letter"):
            return label_at(_SERIES[form], number)
        rest = number % 100
        roman = _HUNDREDS[number // 100] + "xc" * (rest // 90) + label_at("i", rest % 90)
        return roman if form == "lowerRoman" else roman.upper()
    if form in _WORDS and 0 < number <= 20:
        return _WORDS[form].split()[number - 1]
    if form == "ordinal":
        last = 0 if 10 < number % 100 < 14 else number % 10
        return str(number) + {1: "st", 2: "nd", 3: "rd"}.get(last, "th")
    if form == "chicago" and 0 < number < 100:
        return _SIGNS[(number - 1) % 4] * ((number + 3) // 4)
    if padded := re.match(r"0{1,4}1,", form):  # a custom format, given as "001, 002, 003, ..."
        return str(number).zfill(len(padded[0]) - 1)
    return {"decimal": str(number), "decimalZero": f"{number:02}", "none": ""}.get(form)


@dataclass(frozen=True, slots=True)
class Level:
    start: int = 1
    form: str = "decimal"
    text: str = ""  # such as "%1.%2"
    restart_after: int = _LEVELS  # only levels before this one restart it
    legal: bool = False  # shows every level in digits
    style: str | None = None
    element: Element | None = None

    def properties(self, kind: str) -> Properties:
        return properties(None if self.element is None else self.element.find(W + kind))


@dataclass(frozen=True, slots=True)
class Item:
    """A paragraph's place in a list."""

    number: str  # w:numId
    counter: str  # lists with one definition count together
    depth: int
    levels: dict[int, Level]
    restarts: dict[int, int]

    @property
    def level(self) -> Level:
        return self.levels[self.depth]


class Lists:
    def __init__(self, package: Package, styles: Styles) -> None:
        parts = package.parts("numbering")
        self._styles = styles
        self._definitions = {
            e.get(W + "abstractNumId"): e for p in parts for e in p.iterfind(W + "abstractNum")
        }
        self._numbers = {e.get(W + "numId"): e for part in parts for e in part.iterfind(W + "num")}
        self._items: dict[tuple[str, str | None, str], Item | None] = {}

    def item(self, paragraph: Properties) -> Item | None:
        key = paragraph.get("numId", "0"), paragraph.get("ilvl"), paragraph["pStyle"]
        if key not in self._items:
            self._items[key] = self._find(*key)
        return self._items[key]

    def _find(self, number: str, depth: str | None, style: str) -> Item | None:
        if number == "0" or number not in self._numbers:
            return None
        counter = value(self._numbers[number], "abstractNumId")
        if link := value(self._definitions.get(counter), "numStyleLink"):
            linked = self._numbers.get(self._styles.resolve(link, "pPr").get("numId"))
            counter = value(linked, "abstractNumId")
        if counter is None or counter not in self._definitions:
            return None
        elements = [*self._definitions[counter].iterfind(W + "lvl"), *self._numbers[number].iter(W + "lvl")]
        levels = {integer(element.get(W + "ilvl")): _level(element) for element in elements}
        restarts = {
            integer(override.get(W + "ilvl")): integer(start)
            for override in self._numbers[number].iterfind(W + "lvlOverride")
            if (start := value(override, "startOverride"))
        }
        at = integer(depth, next((at for at, level in levels.items() if level.style == style), 0))
        return Item(number, counter, at, levels, restarts) if at in levels and at < _LEVELS else None


class Count:
    """The numbers so far in one view of the document."""

    def __init__(self) -> None:
        self._counts: dict[str, dict[int, int]] = {}
        self._restarted: set[tuple[str, int]] = set()
        self.unknown: list[str] = []  # labels in a format that had to be given in digits

    def next(self, item: Item) -> str:
        counts = self._counts.setdefault(item.counter, {})
        for depth in range(item.depth + 1):
            start = item.restarts.get(depth, item.levels.get(depth, Level()).start)
            is_own = depth == item.depth
            if depth not in counts or (is_own and depth in item.restarts and self._first_use(item)):
                counts[depth] = start
            elif is_own:
                counts[depth] += 1
        self._restarted.add((item.number, item.depth))
        for depth in [depth for depth in counts if depth > item.depth]:
            if item.depth < item.levels.get(depth, Level()).restart_after:
                del counts[depth]
        if item.level.form == "bullet":
            return "•" if item.level.text.strip() else ""
        return re.sub(
            r"%([1-9])", lambda found: self._spell(item, int(found[1]) - 1), item.level.text
        ).strip()

    def _first_use(self, item: Item) -> bool:
        return (item.number, item.depth) not in self._restarted

    def _spell(self, item: Item, depth: int) -> str:
        level = item.levels.get(depth, Level())
        number = self._counts[item.counter].get(depth, level.start)
        in_digits = item.level.legal and level.form != "decimalZero"
        spelt = spell_number(number, "decimal" if in_digits or level.form == "bullet" else level.form)
        if spelt is None:
            self.unknown.append(f"{number} ({level.form})")
        return str(number) if spelt is None else spelt


def _level(element: Element) -> Level:
    form = next(element.iter(W + "numFmt"), None)
    return Level(
        integer(value(element, "start")),
        "decimal" if form is None else form.get(W + "format") or form.get(W + "val", "decimal"),
        (value(element, "lvlText") or "")[:100],
        integer(value(element, "lvlRestart"), _LEVELS),
        value(element, "isLgl") not in (None, "0", "false"),
        value(element, "pStyle"),
        element,
    )
