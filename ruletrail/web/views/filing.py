"""A filing's findings and changes beside its own pages; and all the findings of an exchange."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from ruletrail.library import overview
from ruletrail.model.answers import Change, Review
from ruletrail.model.filing import Filing, FilingStatus
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Box, Kind, Mark, is_marked, runs_in
from ruletrail.model.text.critic_markup import to_critic
from ruletrail.render.reports import filing_summary
from ruletrail.render.reports.filing_summary import further_facts, leading_facts
from ruletrail.render.reports.finding_titles import finding_title
from ruletrail.web import addresses, viewer
from ruletrail.web.outline import divided_files
from ruletrail.web.request_values import download, given, given_number, wanted_format
from ruletrail.web.shared_state import current_site

pages = Blueprint("filing", __name__)
pages.add_app_template_global(finding_title, "title_of_kind")

_IN_HEADING = ("Filer", "Subject")  # facts that the top of the page gives


@dataclass(frozen=True, slots=True)
class Item:
    """A finding or a change, as a place in a file."""

    file: str | None
    page: int | None
    boxes: tuple[tuple[int | None, Box], ...] = ()  # each after its page
    words: str = ""


@pages.get("/filings/<exchange>/<path:submission>")
def show(exchange: str, submission: str) -> ResponseReturnValue:
    site = current_site()
    review = site.ask(site.library.review, submission, exchange=exchange)
    filing = review.filings[0].filing
    if wanted_format():
        return download(review, f"{filing.exchange} {filing.submission} review")
    items = dict(_items(review))
    own = [file.sha256 for file in filing.files]
    chosen = given("show") or next((name for name, item in items.items() if item.file in own), None)
    item = items.get(chosen or "") or Item(None, None)
    source = site.ask(viewer.original, site.library, item.file or own[0])
    page = given_number("page") or item.page
    return render_template(
        "filing.html",
        filing=filing,
        review=review,
        leading=[fact for fact in leading_facts(filing, date.today()).items if fact[0] not in _IN_HEADING],
        further=further_facts(filing).items,
        summary=filing_summary,
        documents=dict(review.documents),
        chosen=chosen,
        files=own,
        divided=site.ask(divided_files, site.library, filing.submission, exchange),
        place=viewer.place_in(source, page, [box for on, box in item.boxes if on == page], item.words),
    )


@pages.get("/findings/<exchange>")
def findings(exchange: str) -> ResponseReturnValue:
    site = current_site()
    if wanted_format():
        return download(site.ask(site.library.review, exchange=exchange), f"{exchange} review")
    review, held = site.ask(overview.findings, site.library, exchange)
    return render_template("findings.html", review=review, exchange=exchange.strip().upper(), held=held)


@pages.app_template_global()
def passage_of(change: Change) -> str:
    """The first changed paragraph or cell as it was read, for a person to correct."""
    # Not a rule's heading, which is put together from a number and a title.
    own = (block for block in change.blocks if block.kind is not Kind.HEADING or block.label)
    return to_critic(next((run for block in own for run in runs_in(block) if is_marked(run)), ()))


@pages.app_template_global()
def rule_address(filing: Filing, change: Change) -> str | None:
    """The rule on the day when the change takes effect, if it does."""
    days = (a.effective.day for a in filing.changes if a.rule == change.rule and a.effective)
    if filing.status is not FilingStatus.CERTIFIED or not (day := next(days, None)):
        return None
    return addresses.rule(filing.exchange, change.rule, day, change.provision)


def _items(review: Review) -> Iterator[tuple[str, Item]]:
    """Each with the name that the address knows it by."""
    for finding in review.findings:
        yield f"finding-{finding.id}", _of_finding(finding)
    for number, change in enumerate(review.changes, 1):
        yield f"change-{number}", _of_change(change)


def _of_finding(finding: Finding) -> Item:
    boxes = ((finding.page, finding.box),) if finding.box else ()
    return Item(finding.file, finding.page, boxes, finding.evidence[-1].text if finding.evidence else "")


def _of_change(change: Change) -> Item:
    boxes = tuple(
        (span.page, span.box)
        for block in change.blocks
        for span in block.all_spans
        if span.box and span.text.strip() and (span.mark is not Mark.KEPT or change.kind == "restated")
        # Against the library's text, the words that go are in another file.
        if not span.origin or span.origin.file == change.file
    )
    words = max(
        [b.text for b in change.blocks if b.marked or change.kind == "restated"][:2], key=len, default=""
    )
    return Item(change.file, change.page, boxes, words)
