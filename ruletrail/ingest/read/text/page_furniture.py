"""The heads, feet and page numbers that a text file keeps from the pages it was printed on."""

import re
from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from ruletrail.ingest.read.heading_style import LABEL, is_title

PAGE_BREAK = "\f"

_DEEPEST = 4  # lines: no head or foot has more beside its page number
_LONGEST = 160  # characters: a head or foot fits across its page
_NAMED_PAGE = re.compile(
    r"(?:^|(?<=[^a-z] )|(?<=  ))(?i:page) (\d{1,4})(?: ?(?:of|/) ?\d{1,4})?(?=$|  | [^a-z])"
)
_BARE_PAGE = re.compile(r"[-–—] ?(\d{1,4}) ?[-–—]|(\d{1,4})(?: of \d{1,4}| \| P ?a ?g ?e)?")
_SHORTEST_PAGE = 4  # lines of text, between numbers that say "Page"; closer ones are a table of contents
_SHORTEST_BARE_PAGE = 800  # characters, between bare numbers; closer ones may number items or notes
_CELL = 16  # characters: a shorter line may be a cell of a table
# Text that a filing repeats, and that means something each time: omissions, rows and marked text.
_BODY = re.compile(r"^[\s*.…\\]+$|(?i:no changes?\b|unchanged|^\W*reserved)|^\||\t.*\t|<(?:ins|del|s|u)>")


def take_page_furniture(text: str) -> tuple[str, list[str]]:
    """The text without its furniture and page breaks, and each distinct line of the furniture once."""
    lines = text.replace(PAGE_BREAK, f"\n{PAGE_BREAK}\n").split("\n")
    places = [at for at, line in enumerate(lines) if line == PAGE_BREAK or line.strip()]
    filled = [lines[at].strip(" \t") for at in places]
    breaks = [at for at, line in enumerate(filled) if line == PAGE_BREAK]
    everywhere = Counter(map(_shape, filled))
    taken: set[int] = set()
    for turns in (*_page_numbers(filled), breaks):
        taken |= set(turns)
        for step in (-1, 1):
            taken |= _repeated_beside(filled, everywhere, turns, step)
    if len(taken) in (0, len(filled)):
        return text, []
    furniture = {
        _shape(filled[at]): " ".join(filled[at].split())
        for at in sorted(taken, reverse=True)
        if re.search(r"[^\W\d]", _NAMED_PAGE.sub("", filled[at])) and not _BARE_PAGE.fullmatch(filled[at])
    }
    kept: list[str] = []
    for before, at in pairwise([-1, *(at for at in range(len(filled)) if at not in taken)]):
        if at == before + 1:
            kept += lines[places[before] + 1 if at else 0 : places[at]]
        elif before >= 0 and not _goes_on(filled[before], filled[at]):
            kept.append("")
        kept.append(lines[places[at]])
    return "\n".join(kept), list(furniture.values())[::-1]


def _shape(line: str) -> str:
    """Alike for the same head or foot on any page."""
    return " ".join(_NAMED_PAGE.sub("Page", line).split())


def _page_numbers(lines: list[str]) -> list[list[int]]:
    """Each series of lines that count pages."""
    alike: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for at, line in enumerate(lines):
        if len(line) > _LONGEST:
            continue
        if bare := _BARE_PAGE.fullmatch(line):
            alike[re.sub(r"\d+", "0", line)].append((at, int(bare[1] or bare[2])))
        elif not _BODY.search(line) and (named := _NAMED_PAGE.search(line)):
            alike[_shape(line)].append((at, int(named[1])))
    return [_counting(lines, shape, found) for shape, found in alike.items()]


def _counting(lines: list[str], shape: str, found: list[tuple[int, int]]) -> list[int]:
    """Those of some like lines whose numbers go up a page at a time."""
    if shape == "0":
        return _bare_page_numbers(lines, found)
    if len(found) == 1:
        at = found[0][0]
        return [at] if shape == "Page" or re.search(r"(?i)\bpage \d+ of \d+$", lines[at]) else []
    steps = [(a, b) for a, b in pairwise(found) if b[1] == a[1] + 1 and b[0] - a[0] >= _SHORTEST_PAGE]
    return [at for at, _ in found] if 2 * len(steps) >= len(found) - 1 else []


def _bare_page_numbers(lines: list[str], found: list[tuple[int, int]]) -> list[int]:
    """A figure alone may be anything, so it needs a page break beside it, or a series a page apart."""
    beside = [(at, n) for at, n in found if PAGE_BREAK in lines[max(at - 1, 0) : at + 2]]
    if len(beside) > 1:
        return sorted({at for a, b in pairwise(beside) if b[1] == a[1] + 1 for at in (a[0], b[0])})
    offsets = [0, *accumulate(map(len, lines))]
    ending: dict[int, list[int]] = {}  # by number, the longest series that ends in it
    for at, number in found:
        series = ending.get(number - 1, [])
        if series and offsets[at] - offsets[series[-1]] < _SHORTEST_BARE_PAGE / 4:
            series = []
        if len(series) >= len(ending.get(number, ())) and not _among_figures(lines, at):
            ending[number] = [*series, at]
    series = max(ending.values(), key=len, default=[])
    if len(series) < 3 or offsets[series[-1]] - offsets[series[0]] < _SHORTEST_BARE_PAGE * (len(series) - 1):
        return []
    # A section's number may also stand alone, but never inside a sentence or last of all.
    interrupts = any(0 < at < len(lines) - 1 and _goes_on(lines[at - 1], lines[at + 1]) for at in series)
    return series if interrupts or series[-1] == len(lines) - 1 else []


def _among_figures(lines: list[str], at: int) -> bool:
    """As in a table that has a cell on each line."""
    return all(len(line) < _CELL for line in lines[max(at - 1, 0) : at + 2])


def _repeated_beside(lines: list[str], everywhere: Counter[str], turns: list[int], step: int) -> set[int]:
    """The lines that recur above, or below, the turn of most pages."""
    taken: set[int] = set()
    edges = turns
    for _ in range(_DEEPEST):
        edges = [at + step for at in edges if 0 <= at + step < len(lines) and _could_recur(lines[at + step])]
        counts = Counter(_shape(lines[at]) for at in edges)
        # Heads may alternate. A heading that happens to open two pages also stands within others.
        usual = {s for s, count in counts.items() if count >= max(2, 0.4 * len(turns), 0.6 * everywhere[s])}
        edges = [at for at in edges if lines[at] == PAGE_BREAK or _shape(lines[at]) in usual]
        # Where an exhibit's name heads each of its pages, the first is its title.
        titles = {lines[at]: at for at in reversed(edges) if is_title(lines[at].strip("#* "))}
        taken |= set(edges) - set(titles.values())
    return taken


def _could_recur(line: str) -> bool:
    ends_sentence = line[0].islower() and " " in line and line.endswith((".", ";"))
    return len(line) <= _LONGEST and not (ends_sentence or _BODY.search(line) or LABEL.match(line))


def _goes_on(line: str, following: str) -> bool:
    return (line[-1].isalnum() or line[-1] == ",") and following[0].islower() and not LABEL.match(following)
