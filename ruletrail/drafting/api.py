"""The public functions of drafting."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.drafting.amendments.plan import plan_of
from ruletrail.drafting.draft.write import versions_to_draft, write_draft
from ruletrail.drafting.exhibit.house_style import load_style
from ruletrail.drafting.exhibit.house_style import style_names as style_names
from ruletrail.drafting.exhibit.pages import exhibit_report
from ruletrail.drafting.exhibit.proof import faults, read_back
from ruletrail.drafting.inputs import Input, packaged
from ruletrail.drafting.letter.statements import missing, read_statements, short_notice
from ruletrail.drafting.letter.template import misread, write_letter
from ruletrail.library.library import Day, Library, day_or_today
from ruletrail.model.answers import Comparison
from ruletrail.model.errors import InputError, RuletrailError, UsageError
from ruletrail.model.findings import Severity
from ruletrail.render.pdf.writer import write_pdf
from ruletrail.render.report import Report
from ruletrail.render.word.writer import write_word

_WRITERS: dict[str, Callable[[Report], bytes]] = {
    "pdf": write_pdf,
    "docx": lambda report: write_word(report, tracked=False),
}
MOST_FAULTS = 10  # to tell of


@dataclass(frozen=True, slots=True)
class Exhibit:
    data: bytes  # the PDF or Word file; empty from `preview`
    warnings: tuple[str, ...]  # whole sentences
    comparison: Comparison  # each changed rule whole, as a redline


def draft(
    library: Library, *rules: str, as_of: Day | None = None, exchange: str | None = None, format: str = "docx"
) -> bytes:
    """The rules as they stand on a day, as a "docx" or "markdown" file to edit.

    The file remembers the versions that it started from. Every error is a `RuletrailError`.
    """
    day = day_or_today(as_of)
    return write_draft(versions_to_draft(library, rules, day, exchange), day, format)


def preview(
    library: Library, draft: Input, *, as_of: Day | None = None, exchange: str | None = None
) -> Exhibit:
    """The redline and warnings of an edited draft, without setting the exhibit. It may have no changes."""
    plan = plan_of(library, draft, date.today(), day_or_today(as_of) if as_of else None, exchange)
    return Exhibit(b"", plan.warnings, plan.comparison)


def exhibit(
    library: Library,
    draft: Input,
    *,
    style: Input = "ice",
    format: str = "pdf",
    letter: Input | None = None,
    template: Input | None = None,
    show_unchanged: bool = False,
    as_of: Day | None = None,
    exchange: str | None = None,
) -> Exhibit:
    """The exhibit to file for an edited draft, as "pdf" or "docx".

    Each file is a path, or a tuple of a name and bytes. `style` is one of `style_names()` or a TOML file.
    `letter`, a TOML file, adds the cover letter, from the Jinja `template` if one is given. The marks are
    against the text that the draft started from, or that of `as_of`; `exchange` is needed only for a draft
    that has lost its memory.

    The result is read back first. Unless its old text is the library's and its new text is the draft, an
    `InputError` says where they part.
    """
    if format not in _WRITERS:
        raise UsageError(f"An exhibit cannot be written as {format}. Choose from {', '.join(_WRITERS)}.")
    if template and not letter:
        raise UsageError("A template is for the cover letter. Give --letter as well.")
    house = load_style(style)
    statements = read_statements(letter) if letter else None
    today = statements.date if statements else date.today()
    plan = plan_of(library, draft, today, day_or_today(as_of) if as_of else None, exchange)
    if not plan.revisions:
        raise InputError(f"{plan.name} has no changes from the library's text, so there is nothing to file.")
    if statements:
        name = plan.exchange_name * (plan.exchange_name != plan.exchange)
        statements = replace(statements, organization=statements.organization or name)
        plan = replace(plan, exchange_name=statements.organization or plan.exchange)
    cover = write_letter(statements, plan, house, template) if statements else []

    whole = list(plan.revisions) * show_unchanged
    while True:
        data = _WRITERS[format](exhibit_report(plan, house, cover, whole))
        filing = read_back(data, f"The exhibit of {plan.name}")
        found = faults(filing, plan.revisions)
        # A rule whose omissions leave any doubt is set again, whole.
        doubtful = [fault.revision for fault in found if fault.revision and fault.revision not in whole]
        if not doubtful:
            break
        whole += doubtful
    if found:
        told = [f"The exhibit does not read back as {plan.name} means it, so it is not written."]
        raise InputError("\n".join(told + [fault.message for fault in found[:MOST_FAULTS]]))
    warnings = plan.warnings
    warnings += tuple(f"Read back: {f.message}" for f in filing.findings if f.severity is not Severity.NOTE)
    if statements:
        warnings += (*short_notice(statements), *missing(statements, cover))
        warnings += (
            *misread(statements, plan.exchange, filing),
            *_number_taken(library, statements.submission, plan.exchange),
        )
    return Exhibit(data, warnings, plan.comparison)


def _number_taken(library: Library, submission: str, exchange: str) -> list[str]:
    try:
        held = library.filing(submission, exchange=exchange)
    except RuletrailError:
        return []
    return [f"The number {submission} is that of a filing in the library, of {held.letter.filed}."]


def starter(name: str) -> bytes:
    """A file to copy and change: "letter" (its TOML), "template" (the letter's), or a style by its name."""
    paths = {"letter": "letter/letter.toml", "template": "letter/letter.j2"} | {
        s: f"exhibit/styles/{s}.toml" for s in style_names()
    }
    if name not in paths:
        raise UsageError(f"There is no starter file “{name}”. Choose from {', '.join(paths)}.")
    return packaged(paths[name])[1]
