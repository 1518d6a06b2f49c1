"""Reading an exchange's lists from the site, page by page."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from urllib.parse import urlencode

from ruletrail.ingest.docket.page_html import MAX_PAGE_BYTES, UnfamiliarPageError
from ruletrail.ingest.docket.site import Site
from ruletrail.library.update.docket.pages import SeenPage, fetched_page
from ruletrail.model.docket.coverage import has_shifted
from ruletrail.model.docket.records import FOLDER, Register, Search

MOST_PAGES = 2000  # of one listing; the longest list, of all organizations together, has a few hundred
_PARTS = (12, 1)  # months in each part of a list that shifts, and in each part of such a part

Listing = list[SeenPage]


class Lists:
    def __init__(
        self,
        site: Site,
        codes: Sequence[str],
        since: date | None,
        began: datetime,
        tell: Callable[[str], None],
    ) -> None:
        """`codes` are those that the docket may have for the exchange, the likeliest first."""
        self.site, self.codes, self.since, self.began, self.tell = site, codes, since, began, tell
        self.offered: set[str] = set()  # every code in the menus that were seen

    def listings(self, register: Register) -> list[Listing]:
        """The pages for each of the exchange's codes that the list knows, or else its first page."""
        first = self._page(register, Search(self.codes[0], self.since), 0)
        self.offered.update(first.page.menu)
        listed = {*first.page.menu, *(record.organization for record in first.page.records)}
        found: list[Listing] = []
        for code in (code for code in self.codes if code in listed or not first.page.menu):
            found += self._whole(
                register, Search(code, self.since), _PARTS, first if code == self.codes[0] else None
            )
        return found or [[first]]

    def _whole(
        self, register: Register, search: Search, parts: Sequence[int], first: SeenPage | None = None
    ) -> Iterator[Listing]:
        """A list that shifts between its pages may hide a record, so it is read again in shorter ranges."""
        yield (pages := self._pages(register, search, first))
        if parts and has_shifted([one.page for one in pages]):
            self.tell(f"The list of {register.subject} shifted while it was read. Reading it again in parts.")
            days = [record.day for one in pages for record in one.page.records if record.day]
            for part in _divided(search, days, parts[0]):
                yield from self._whole(register, part, parts[1:])

    def _pages(self, register: Register, search: Search, first: SeenPage | None) -> Listing:
        pages = [first or self._page(register, search, 0)]
        while not pages[-1].page.is_last:
            self.tell(f"Reading page {len(pages) + 1} of {search.organization}'s {register.subject}.")
            before, following = pages[-1].page, self._page(register, search, len(pages))
            is_stuck = not following.page.records or following.page.records == before.records
            if is_stuck or len(pages) == MOST_PAGES:
                raise UnfamiliarPageError(
                    following.source.name, "its list does not continue from one page to the next"
                )
            pages.append(following)
        return pages

    def _page(self, register: Register, search: Search, number: int) -> SeenPage:
        field = "Date" if register is Register.PRODUCTS else "Receipt_Date"
        query = {
            "Organization": search.organization,
            f"{field}_From": search.first,
            f"{field}_To": search.last,
            "page": number,
        }
        address = f"{FOLDER}{register}?{urlencode({name: value for name, value in query.items() if value})}"
        name = f"Page {number + 1} of {search.organization}'s {register.subject}"
        one = fetched_page(self.site.get(address, MAX_PAGE_BYTES).data, name, address, self.began)
        if not one.page.search or (one.page.register, one.page.number) != (register, number):
            raise UnfamiliarPageError(name, "it is not the page that was asked for")
        return one


def _divided(search: Search, days: Sequence[date], months: int) -> Iterator[Search]:
    """Adjoining ranges that make up the search's own, cut at the years or months that have records."""
    starts = sorted({date(day.year, (day.month - 1) // months * months + 1, 1) for day in days})[1:]
    cuts = [day for day in starts if (search.first or date.min) < day <= (search.last or date.max)]
    ends = [*(cut - timedelta(1) for cut in cuts), search.last]
    for first, last in zip([search.first, *cuts], ends, strict=True):
        yield replace(search, first=first, last=last)
