"""A redline, with its change list."""

from collections import Counter
from textwrap import shorten

from ruletrail.model.answers import Change, Comparison, Redline
from ruletrail.model.text.blocks import Mark, Span
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.phrasing import capital, count
from ruletrail.render.report import Note, Part, Report, Section, Spans, Text, caveats, facts, listing, words
from ruletrail.render.reports.current_through import currency, is_past
from ruletrail.render.reports.phrases import joined, place
from ruletrail.render.reports.rule import doubts

_EXCERPT = 90  # characters of old or new wording in the change list; the redline has the rest
_CONTENTS_FROM = 8  # rules; fewer are found by turning the pages


def comparison_report(comparison: Comparison, tracked: bool = False) -> Report:
    """With `tracked`, the change list quotes no wording, so that each change is tracked once."""
    redlines = comparison.redlines
    # A caveat on every rule is given once, at the top.
    common = (
        [c for c in redlines[0].caveats if all(c in other.caveats for other in redlines)] if redlines else []
    )
    sections = [_redline(redline, index, common) for index, redline in enumerate(redlines, 1)]
    one_rule = len(redlines) == 1 and bool(redlines[0].old or redlines[0].new)
    if comparison.changes and not one_rule:
        sections.append(_change_list(comparison.changes, tracked))
    front: list[Part] = [
        facts(
            ("From", comparison.old_label),
            ("To", comparison.new_label),
            *([currency(comparison.current_through, comparison.as_of)] if is_of_rules(comparison) else []),
            ("Changes", tally(comparison.changes)),
        ),
        *caveats([*comparison.caveats, *common]),
    ]
    report = Report(
        comparison.title,
        tuple(sections),
        kicker="Redline",
        head=comparison.title,
        contents=len(redlines) >= _CONTENTS_FROM,
    )
    if not comparison.changes and not report.marked:
        front.append(Note(no_changes(comparison)))
    return report._replace(front=tuple(front))


def is_of_rules(comparison: Comparison) -> bool:
    """Whether it compares the library's rules, rather than two files."""
    return bool(comparison.as_of or any(redline.new for redline in comparison.redlines))


def no_changes(comparison: Comparison) -> str:
    """The headline of a comparison without changes. It says that there were none only if that is known."""
    redlines, through = comparison.redlines, comparison.current_through
    versions = [version for redline in redlines for version in (redline.old, redline.new) if version]
    if (
        comparison.caveats
        or any(not version.complete for version in versions)
        or any(r.old and r.new and r.old.caveats != r.new.caveats for r in redlines)
    ):
        return "No difference can be shown, but there may be one: see the caveats."
    if is_past(through, comparison.as_of):
        when = f" after {long_date(through)}" if through else ""
        return f"The library holds no amendment for these days, but cannot say whether there was one{when}."
    return "No differences were found."


def tally(changes: tuple[Change, ...]) -> str:
    """Such as "2 passages changed, 1 passage added"."""
    kinds = Counter(change.kind for change in changes for _ in range(1 + len(change.also)))
    return ", ".join(f"{count(number, 'passage')} {kind}" for kind, number in kinds.most_common())


def _redline(redline: Redline, index: int, said: list[str]) -> Section:
    own = caveats(sentence for sentence in redline.caveats if sentence not in said)
    parts: tuple[Part, ...] = (*own, *doubts(redline.blocks), Text(redline.blocks))
    return Section(redline.heading, parts, anchor=f"redline-{index}")


def _change_list(changes: tuple[Change, ...], tracked: bool) -> Section:
    rows = (
        (
            number,
            joined(place(change.rule, change.provision), *change.also, between="; "),
            change.page,
            capital(change.kind),
            ", ".join(change.flags),
            () if tracked else _wording(change),
        )
        for number, change in enumerate(changes, 1)
    )
    table = listing(("No.", "Where", "Page", "Change", "Touches", "Wording"), rows)
    return Section(words("List of changes"), (table,), anchor="changes")


def _wording(change: Change) -> Spans:
    old, new = (
        shorten(text[: 2 * _EXCERPT], _EXCERPT, placeholder=" …") for text in (change.old, change.new)
    )
    spans = (Span(old, Mark.DELETED), Span(" " if old and new else ""), Span(new, Mark.INSERTED))
    return tuple(span for span in spans if span.text)
