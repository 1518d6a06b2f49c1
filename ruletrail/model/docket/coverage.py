"""Which days of the docket were seen whole, so that a filing that is not listed was not made."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import reduce
from itertools import count, takewhile

from ruletrail.model.docket.records import FAMILIES, Coverage, Page, Register, Search

Span = tuple[date, date]  # with both its ends
_DAY = timedelta(1)


@dataclass(frozen=True, slots=True)
class Viewing:
    """The pages of one listing that were seen on one day."""

    register: Register
    organization: str  # empty for all
    seen: date
    menu: tuple[str, ...] = ()
    first: date | None = None  # with `last`, the days of receipt that they show whole, if any
    last: date | None = None


def viewings(pages: Iterable[tuple[Page, date]]) -> Iterator[Viewing]:
    """Of two pages with the same number in one listing, the later in `pages` counts."""
    listings: dict[tuple[Register, Search, date], dict[int, Page]] = defaultdict(dict)
    for page, seen in pages:
        if page.search:
            listings[page.register, page.search, seen][page.number] = page
    for (register, search, seen), numbered in listings.items():
        run = [numbered[number] for number in takewhile(numbered.__contains__, count())]
        first, last = _first_whole_day(search, run), min(search.last or seen, seen)
        span = (first, last) if first and first <= last else ()
        yield Viewing(register, search.organization, seen, numbered[min(numbered)].menu, *span)


def has_shifted(pages: Sequence[Page]) -> bool:
    """A record on two pages means that the list moved between them, and so another may be on neither."""
    numbers = [number for page in pages for number in {record.number for record in page.records}]
    return len(set(numbers)) < len(numbers)


def _first_whole_day(search: Search, run: Sequence[Page]) -> date | None:
    if search.narrowed or not run or has_shifted(run):
        return None
    if any(page.is_last for page in run):
        return search.first or date.min
    # The first pages of a list that has the newest first are whole for the days after their oldest.
    records = [record for page in run for record in page.records]
    by_order = {
        "Date DESC": [record.status_date for record in records],  # a status is never older than the receipt
        "Receipt Date DESC": [record.received for record in records],
    }
    days = [day for day in by_order.get(search.order, []) if day]
    return days[-1] + _DAY if days and days == sorted(days, reverse=True) else None


def coverage_of(
    exchange: str, codes: Collection[str], seen: Sequence[Viewing], listed_on: Collection[Register]
) -> Coverage:
    """`codes` are those that the docket has had for the exchange, and `listed_on` has records of it."""
    whole: dict[Register, list[Span]] = defaultdict(list)
    unlisted: dict[Register, list[Span]] = defaultdict(list)
    for viewing in seen:
        if viewing.menu and not set(viewing.menu) & set(codes) and viewing.register not in listed_on:
            unlisted[viewing.register].append((date.min, viewing.seen))
        elif viewing.first and viewing.last and viewing.organization in ("", *codes):
            # A code that the menu has dropped finds nothing, whatever was filed under the new one.
            offered = set(viewing.menu) & ({viewing.organization} if viewing.organization else set(codes))
            if offered or not viewing.menu or viewing.register in listed_on:
                whole[viewing.register].append((viewing.first, viewing.last))
    families = [family for family in FAMILIES if set(family) & set(listed_on)]
    needed = [r for family in families or [f for f in FAMILIES if set(f) & set(whole)][:1] for r in family]
    if not needed:
        return Coverage(exchange, ())
    # That a list does not offer the exchange counts only while another does: its code may have changed.
    known = _joined(span for register in needed for span in whole[register])
    each = (_joined(whole[register] + unlisted[register]) for register in needed)
    unseen = (register for register in needed if not whole[register] + unlisted[register])
    return Coverage(exchange, tuple(reduce(_shared, each, known)), tuple(unseen))


def _joined(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for first, last in sorted(spans):
        if joined and first <= joined[-1][1] + _DAY:
            joined[-1] = (joined[-1][0], max(last, joined[-1][1]))
        else:
            joined.append((first, last))
    return joined


def _shared(some: Sequence[Span], others: Sequence[Span]) -> list[Span]:
    overlaps = ((max(a[0], b[0]), min(a[1], b[1])) for a in some for b in others)
    return [(first, last) for first, last in overlaps if first <= last]
