"""How a file was divided: the ledger's totals, each stretch, and what was set aside."""

from textwrap import shorten

from ruletrail.model.ledger import Outline, Role, Stretch
from ruletrail.model.rules import cite
from ruletrail.model.text.phrasing import capital, count
from ruletrail.render.report import Facts, Note, Report, Section, Text, listing, words
from ruletrail.render.reports.phrases import joined

_OPENING = 60  # characters
_MOST_QUOTED = 12  # paragraphs of one unmarked stretch that is set aside


def outline_report(outline: Outline) -> Report:
    rows = ((s.page, taken_for(s), f"{s.words:,}", opening(s), s.reason) for s in outline.stretches)
    sections = [Section(words("Outline"), (listing(("Page", "Taken for", "Words", "Begins", "Why"), rows),))]
    sections += [_set_aside(stretch) for stretch in outline.stretches if stretch.role is Role.SET_ASIDE]
    return Report(outline.name, tuple(sections), "As divided by ruletrail", (totals(outline),), outline.name)


def totals(outline: Outline) -> Facts:
    found = {Role.SET_ASIDE: 0} | outline.totals
    items = [(capital(role), count(found[role], "word")) for role in Role if role in found]
    return Facts((*items, ("In all", count(sum(found.values()), "word"))))


def taken_for(stretch: Stretch) -> str:
    if stretch.role is Role.RULE:
        return cite(stretch.rule)
    return capital(stretch.role) + (f" of {cite(stretch.rule)}" if stretch.rule else "")


def opening(stretch: Stretch) -> str:
    text = stretch.blocks[0].text.replace("\t", " | ")
    return (
        shorten(text[: 4 * _OPENING], _OPENING, placeholder=" …")
        if " " in text[:_OPENING]
        else text[:_OPENING]
    )


def _set_aside(stretch: Stretch) -> Section:
    shown = stretch.blocks if stretch.marked else stretch.blocks[:_MOST_QUOTED]
    left = len(stretch.blocks) - len(shown)
    heading = joined("Set aside", f"page {stretch.page}" if stretch.page else "", between=", ")
    notes = [Note(f"It goes on for {count(left, 'more paragraph')}.", "aside")] if left else []
    return Section(words(heading), (Text(shown, quoted=True), *notes))
