"""What stands on the pages but is no part of the text: running heads and feet, page and line numbers."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile

from ruletrail.ingest.read.layout.around_body.balloon_pages import ENTRY
from ruletrail.ingest.read.layout.lines import Line, has, usual_size
from ruletrail.model.text.blocks import Style
from ruletrail.model.text.labels import readings

# Points from the paper's edge. Body text keeps an inch away, or nearly; heads and feet stand nearer.
MARGIN = 66
# Share of the page's height. Markup balloons shrink a page, and bring its head this far in.
ZONE = 0.24
MOST_LINES = 5

_NUMBER = re.compile(r"\d{1,9}")
_BARE_PAGE = re.compile(
    r"[-–—\[] ?(\w{1,6}) ?[-–—\]]|(?:\w{1,3} ?[-–] ?)?(\w{1,6})|(\d{1,4}) ?(?:of|/) ?\d{1,4}"
)
_NAMED_PAGE = re.compile(
    r"(?:^|[|–—,-] ?)(?:page|pg\.?) ?-?\w{1,5}-?(?: of \d{1,4})?$|^\d+ \| p ?a ?g ?e$", re.I
)
# A number after one of these counts something else than pages.
_COUNTED = re.compile(
    r"\b(?:rule|chapter|section|article|part|exhibit|appendix|schedule|table|tier|no\.) ?$", re.I
)
# Text that a filing repeats, and that means something each time.
_BODY = re.compile(
    r"^[\s*.…]+$|no changes?\b|unchanged|\breserved\W*$(?<!rights reserved)(?<!rights reserved\.)", re.I
)

# Where an exhibit's name stands once, in the head, it is its title.
_TITLE = re.compile(r"(?:exhibit|appendix|annex|attachment|schedule|chapter|rule) ", re.I)


@dataclass(slots=True, eq=False)
class _Edge:
    """A line near the top or bottom of its page."""

    line: Line
    depth: float  # points from that edge of the paper
    apart: bool  # a gap parts it from the next line inwards
    pages: int = 1  # on how many pages it stands at this place
    paged: bool = False  # it holds the page number
    crowded: bool = False  # other pages have their own text at this place
    foreign: bool = False  # on some page it stands inside a sentence, or far from the text, or is smaller


def take_furniture(pages: list[list[Line]]) -> list[Line]:
    """Removes the furniture from each page's lines, and gives each distinct line of it once."""
    taken: list[Line] = []
    for foot in (False, True):
        edges = [_edges(lines, foot) for lines in pages]
        _compare(edges)
        _mark_foreign(edges, pages, foot)
        for lines, edge in zip(pages, edges, strict=True):
            count = _count(edge) or int(not foot and len(pages) == 2 and _is_lone_head(lines))
            taken += [found.line for found in edge[:count]][:: -1 if foot else 1]
            lines[:] = lines[: len(lines) - count] if foot else lines[count:]
    distinct: dict[str, Line] = {}
    for line in taken:
        if _page_number(line.text) is None:
            distinct.setdefault(
                _NUMBER.sub("", line.text) if re.search(r"(?i)page|\d$", line.text) else line.text, line
            )
    return list(distinct.values())


def _edges(lines: list[Line], foot: bool) -> list[_Edge]:
    near = lines[: -MOST_LINES - 2 : -1] if foot else lines[: MOST_LINES + 1]
    found = []
    for line, inner in zip(near[:MOST_LINES], [*near[1:], None], strict=False):
        sheet = line.sheet
        depth = sheet.height - line.baseline if foot else line.baseline
        if (
            depth > ZONE * sheet.height
            or ENTRY.match(line.text)
            or (len(line.text) < 70 and _BODY.search(line.text))
            or (sheet.rulings and _in_table(line))
        ):
            break
        # Ems. Lines of one paragraph, single spaced, are closer.
        found.append(_Edge(line, depth, not inner or abs(inner.baseline - line.baseline) > 1.55 * line.size))
    return found


def _in_table(line: Line) -> bool:
    """Whether a border runs between its words, and on into the page. A boxed head's does not."""
    posts = [r for r in line.sheet.rulings if r.top < line.baseline < r.bottom and r.right - r.left < 3]
    left = sum(post.left < line.left for post in posts)
    right = sum(post.left > line.right for post in posts)
    celled = len(posts) > left + right or (left and right and len(posts) > 2)
    return bool(celled) and any(
        post.bottom > 1.5 * MARGIN and post.top < line.sheet.height - MARGIN for post in posts
    )


def _compare(pages: list[list[_Edge]]) -> None:
    """Finds the lines that recur at one place: word for word, or with a number that counts pages."""
    groups: dict[tuple[object, ...], list[_Edge]] = defaultdict(list)
    for edges in pages:
        for edge in edges:
            groups["same", edge.line.text.replace(" ", "")].append(edge)
            for key in _page_keys(edge.line):
                groups[key].append(edge)
    for key, group in groups.items():
        for alike in _at_one_depth(group):
            numbers = sorted({edge.line.sheet.number for edge in alike})
            # Heads stand on every page, or every other one.
            close = {n for a, b in pairwise(numbers) if b - a <= 2 for n in (a, b)}
            for edge in alike:
                if edge.line.sheet.number in close or len(close) > 2:
                    edge.pages = max(edge.pages, len(numbers))
                    edge.paged |= key[0] != "same"
    # One page may have its head or foot a little out of place, as a first page often does.
    for key, group in groups.items():
        if key[0] == "within" and sum(edge.paged for edge in group) > 1:
            for edge in group:
                edge.pages, edge.paged = len(group), True
    # Where the paragraphs of other pages start, a repeated line is text too.
    starts = [
        next((edge.depth for edge in edges if edge.pages == 1 and not edge.apart), None) for edges in pages
    ]
    for index, edges in enumerate(pages):
        others = sorted([depth for depth in starts[max(index - 6, 1) : index + 7] if depth is not None])
        for edge in edges:
            level = bisect_left(others, edge.depth + 0.5 * edge.line.size)
            edge.crowded = level > (0 if edge.pages < 4 else 4)


def _mark_foreign(edges: list[list[_Edge]], pages: list[list[Line]], foot: bool) -> None:
    """Finds the repeated lines that are plainly not a heading which happens to open several pages."""
    foreign = set()
    for found, lines in zip(edges, pages, strict=True):
        repeated = list(takewhile(lambda edge: edge.pages > 1, found))
        if repeated and len(lines) > len(repeated):
            last, inner = repeated[-1].line, lines[-1 - len(repeated) if foot else len(repeated)]
            long = len(inner.text) > 40
            cut = long and (inner.text[-1].islower() if foot else inner.text[0].islower() and not inner.label)
            # Ems. A heading stands nearer to its text, and a last paragraph to the one before.
            far = (
                abs(inner.baseline - last.baseline) > 3.5 * last.size
                and repeated[-1].pages > 2
                and not last.bold
            )
            if cut or far or (long and last.size < 0.9 * inner.size and not last.bold):
                foreign |= {edge.line.text for edge in repeated}
    for found in edges:
        for edge in found:
            edge.foreign = edge.line.text in foreign


def _page_keys(line: Line) -> Iterator[tuple[object, ...]]:
    """For each number in the line, what its neighbours would share if that were the page number."""
    text, page = line.text, line.sheet.number
    if (number := _page_number(text)) is not None:
        yield "bare", number - page
        return
    if (
        not _NUMBER.search(text)
        or has(line.runs[0].style, Style.SUPERSCRIPT)
        or (line.label and not line.gaps[1:] and line.bold)
    ):
        return
    for part in line.parts(line.gaps[-1:])[1:] if line.gaps else ():
        if (number := _page_number(part.text)) is not None and part.left > line.sheet.width / 2:
            yield "beside", number - page, round(part.right / 20)
    for match in list(_NUMBER.finditer(text))[-6:]:
        before, after = text[: match.start()], text[match.end() :]
        named = before.lower().rstrip().endswith("page")
        alone = (
            before[-1:] in " -–"
            and after[:1] in " -–/"
            and (line.gaps or not before or not after.strip(" -–"))
        )
        if named or (alone and not _COUNTED.search(before)):
            yield "within", int(match[0]) - page, before.replace(" ", ""), after.replace(" ", "")


def _page_number(text: str) -> int | None:
    if not (match := _BARE_PAGE.fullmatch(text)):
        return None
    number = match[match.lastindex or 0]
    return int(number) if number.isdecimal() else readings(f"({number})").get("(i)")


def _at_one_depth(group: list[_Edge]) -> Iterator[list[_Edge]]:
    alike: list[_Edge] = []
    for edge in sorted(group, key=lambda edge: edge.depth) if len(group) > 1 else ():
        # Points. Paper shifts in a scanner.
        if alike and edge.depth - alike[-1].depth > (12 if edge.line.sheet.scanned else 2):
            yield alike
            alike = []
        alike.append(edge)
    yield alike


def _count(edges: list[_Edge]) -> int:
    """How many of the lines, from the paper's edge inwards, are furniture."""
    count = 0
    block: list[_Edge] = []
    for edge in edges:
        block.append(edge)
        if not edge.apart:
            continue
        if not _is_furniture(block):
            break
        count, block = count + len(block), []
    # The body may start directly under its head.
    for edge in block:
        if edge.pages == 1 or not (edge.depth < MARGIN and edge.pages > 2 and not edge.crowded):
            last = next((i for i, e in enumerate(block) if e.paged and _is_page_label(e.line)), -1)
            return count + last + 1 if all(e.pages > 1 for e in block[: last + 1]) and last >= 0 else count
        count, block = count + 1, block[1:]
    return count


def _is_lone_head(lines: list[Line]) -> bool:
    """Whether a second page opens with a head, which has no third page on which to recur."""
    if len(lines) < 2 or lines[0].sheet.number == 1:
        return False
    head = lines[0]
    return (
        head.baseline < MARGIN
        # Ems. Further than a line of double-spaced text is from the next.
        and lines[1].baseline - head.baseline > 2.4 * head.size
        and head.size < 0.9 * usual_size(lines)
        and not (head.bold or head.label or head.text[0].islower() or _in_table(head))
        and not (_BODY.search(head.text) or _TITLE.match(head.text))
    )


def _is_page_label(line: Line) -> bool:
    return _page_number(line.text) is not None or any(
        _NAMED_PAGE.search(p.text) for p in line.parts(line.gaps)
    )


def _is_furniture(block: list[_Edge]) -> bool:
    """Whether a few lines, set apart from the rest of the page, are its head or foot."""
    first = block[0]
    line = first.line
    if all(edge.pages > 1 for edge in block):
        if any(edge.paged and (edge.depth < MARGIN or _is_page_label(edge.line)) for edge in block):
            return True
        if any(edge.line.label and edge.depth > MARGIN and edge.line.bold for edge in block):
            return False
        return all(
            (edge.depth < MARGIN and (edge.pages > 2 or not edge.crowded))
            or (not edge.crowded and (edge.paged or edge.foreign))
            for edge in block
        )
    if (number := _page_number(line.text)) is not None:
        fits = number == line.sheet.number or (first.depth < MARGIN and number <= line.sheet.number)
        return len(block) == 1 and fits
    # A two-page letter has one head: addressee, date, "Page 2".
    short = all(len(edge.line.text) < 70 or edge.depth < MARGIN for edge in block)
    parts = (part for edge in block for part in edge.line.parts(edge.line.gaps))
    return (
        short
        and (line.sheet.number > 1 or len(block) == 1)
        and any(_NAMED_PAGE.search(p.text) for p in parts)
    )
