"""Redlines of whole things: two versions of a rule, an amendment, or two documents."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.model.answers import Comparison, Redline
from ruletrail.model.compare.changes import list_changes
from ruletrail.model.compare.furniture import furniture_caveats
from ruletrail.model.compare.origins import stamp
from ruletrail.model.compare.redline import redline, redline_spans
from ruletrail.model.compare.repeated_edits import group_repeats
from ruletrail.model.document import Document, Medium
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.findings import Severity
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, is_marked, with_mark
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.outline import outline
from ruletrail.model.text.views import accept


def version_redline(old: RuleVersion, new: RuleVersion) -> Redline:
    sides = (("earlier", old), ("later", new))
    shared = [caveat for caveat in new.caveats if caveat in old.caveats]
    caveats = shared + [
        f"In the {side} text: {c}" for side, version in sides for c in version.caveats if c not in shared
    ]
    unknown = [side for side, version in sides if version.status is Status.UNKNOWN]
    if unknown:
        caveats.insert(0, f"The {' and the '.join(unknown)} text is not known, so no change can be shown.")
        return Redline(_heading(new.rule, new.title), (Block(Kind.GAP),), old, new, tuple(caveats))
    if old.status is new.status is Status.NOT_IN_FORCE:
        return Redline(
            _heading(new.rule, new.title), (), old, new, ("It is not in force on either day.", *caveats)
        )
    was, now = (
        _heading(v.rule + v.provision, v.title) if v.status is Status.IN_FORCE or v.provision else ()
        for v in (old, new)
    )
    blocks = redline(old.blocks, new.blocks)
    if not old.complete and new.source.startswith("rulebook"):
        caveats.insert(
            0, "Where the earlier text has a gap, the later text is left out: it cannot be compared."
        )
    return Redline(redline_spans(was, now), blocks, old, new, tuple(caveats))


def _heading(rule: str, title: str) -> tuple[Span, ...]:
    return (Span(f"{rule} {title}".strip() if rule[:1].isdigit() else title or rule),)


def amendment_heading(amendment: Amendment) -> tuple[Span, ...]:
    """Number and title, marked as the filing changes them."""
    spans: tuple[Span, ...] = amendment.title or (Span(amendment.rule),)
    if is_number(amendment.rule):
        number = redline_spans([Span(amendment.old_rule or amendment.rule)], [Span(amendment.rule)])
        spans = (*(replace(span, page=amendment.page) for span in number), Span(" "), *amendment.title)
    if amendment.action is Action.ADOPT:
        return with_mark((span for span in spans if span.mark is not Mark.DELETED), Mark.INSERTED)
    if amendment.action is Action.REPEAL:
        return with_mark((span for span in spans if span.mark is not Mark.INSERTED), Mark.DELETED)
    return spans


def amendment_redline(filing: Filing, amendment: Amendment) -> Redline:
    """An amendment as its filing marks it."""
    heading, *blocks = stamp(
        [Block(Kind.HEADING, amendment_heading(amendment)), *amendment.blocks],
        filing.submission,
        amendment.file,
    )
    caveats = amendment.caveats
    if amendment.action is Action.RESTATE:
        caveats += (
            "The filing does not show the old text, so this is the new text with only the marks that the "
            "filing has.",
        )
    day = amendment.effective.day if amendment.effective else None
    new = RuleVersion(
        filing.exchange,
        amendment.rule,
        amendment.new_title,
        Status.UNKNOWN,
        day,
        filing=filing.submission,
        page=amendment.page,
    )
    return Redline(heading.spans, tuple(blocks), None, new, caveats)


def differs(marked: Redline) -> bool:
    """Whether a redline has anything to tell: a change, or that there may be one that it cannot show."""
    old, new = marked.old, marked.new
    if old and new and Status.UNKNOWN in (old.status, new.status):
        return True
    doubt = bool(old and new and old.status is Status.IN_FORCE and set(new.caveats) - set(old.caveats))
    return doubt or is_marked(marked.heading) or any(block.marked for block in marked.blocks)


def comparison_of(
    title: str, old_label: str, new_label: str, redlines: Sequence[Redline], caveats: Sequence[str] = ()
) -> Comparison:
    rules = [marked.new.rule if marked.new else "" for marked in redlines]
    titles = {marked.new.rule: marked.new.title for marked in redlines if marked.new}
    changes = [
        c for rule, r in zip(rules, redlines, strict=True) for c in list_changes(rule, r.heading, r.blocks)
    ]
    return Comparison(
        title, old_label, new_label, tuple(redlines), group_repeats(changes, titles), tuple(caveats)
    )


def compare_documents(old: Document, new: Document) -> Comparison:
    """A document that is itself a redline counts as its new text."""
    caveats = []
    for document in (old, new):
        if any(block.marked for block in document.blocks):
            caveats.append(f"{document.name} has marks of its own. They were accepted before the comparison.")
        if document.medium is Medium.SCAN:
            caveats.append(f"{document.name} was read by OCR, so a difference may be a misreading.")
        caveats += [
            f"{document.name}{f', page {finding.page}' if finding.page else ''}: {finding.message}"
            for finding in document.findings
            if finding.severity is not Severity.NOTE
        ]
    caveats += furniture_caveats(old, new)
    blocks = redline(*(outline(accept(document.blocks)) for document in (old, new)))
    return comparison_of(f"{old.name} and {new.name}", old.name, new.name, [Redline((), blocks)], caveats)
