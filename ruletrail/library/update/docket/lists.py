"""Reading an exchange's lists from the site, page by page."""

from collections.abc import Callable, Sequence
from datetime import date
from urllib.parse import urlencode

from ruletrail.ingest.docket.pages import MAX_PAGE_BYTES, UnfamiliarPageError
from ruletrail.ingest.docket.site import Site
from ruletrail.library.update.docket.pages import SeenPage, fetched_page
from ruletrail.model.docket.coverage import has_shifted
from ruletrail.model.docket.records import FOLDER, Register

MOST_PAGES = 2000  # of one listing; the longest list, of all organizations together, has a few hundred


class Lists:
    def __init__(
        self, site: Site, codes: Sequence[str], since: date | None, tell: Callable[[str], None]
    ) -> None:
        """`codes` are those that the docket may have for the exchange, the likeliest first."""
        self.site, self.codes, self.since, self.tell = site, codes, since, tell
        self.offered: set[str] = set()  # every code in the menus that were seen

    def listings(self, register: Register) -> list[list[SeenPage]]:
        """The pages for each of the exchange's codes that the list knows, or else its first page."""
        first = self._page(register, self.codes[0], 0)
        self.offered.update(first.page.menu)
        listed = {*first.page.menu, *(record.organization for record in first.page.records)}
        codes = [code for code in self.codes if code in listed or not first.page.menu]
        return [self._steady(register, code, first if code == self.codes[0] else None) for code in codes] or [
            [first]
        ]

    def _steady(self, register: Register, code: str, first: SeenPage | None) -> list[SeenPage]:
        pages = self._pages(register, code, first or self._page(register, code, 0))
        if has_shifted([one.page for one in pages]):
            self.tell(f"The list of {register.subject} changed while it was read. Reading it again.")
            pages = self._pages(register, code, self._page(register, code, 0))
        return pages

    def _pages(self, register: Register, code: str, first: SeenPage) -> list[SeenPage]:
        pages = [first]
        while not pages[-1].page.is_last:
            self.tell(f"Reading page {len(pages) + 1} of {code}'s {register.subject}.")
            before, following = pages[-1].page, self._page(register, code, len(pages))
            is_stuck = not following.page.records or following.page.records == before.records
            if is_stuck or len(pages) == MOST_PAGES:
                raise UnfamiliarPageError(following.source.name, "the pages of its list do not lead on")
            pages.append(following)
        return pages

    def _page(self, register: Register, code: str, number: int) -> SeenPage:
        since = "Date_From" if register is Register.PRODUCTS else "Receipt_Date_From"
        query = {"Organization": code, since: self.since, "page": number}
        address = f"{FOLDER}{register}?{urlencode({name: value for name, value in query.items() if value})}"
        name = f"Page {number + 1} of {code}'s {register.subject}"
        one = fetched_page(self.site.get(address, MAX_PAGE_BYTES).data, name, address)
        if not one.page.search or (one.page.register, one.page.number) != (register, number):
            raise UnfamiliarPageError(name, "it is not the page that was asked for")
        return one
