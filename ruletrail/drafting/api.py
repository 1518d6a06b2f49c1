"""The public functions of drafting."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.drafting.amendments.plan import Plan, plan_of
from ruletrail.drafting.amendments.proposals import Offer, Proposal, offer
from ruletrail.drafting.draft.read import Draft, read_draft
from ruletrail.drafting.draft.write import currency_of, new_draft, versions_to_draft, write_draft
from ruletrail.drafting.exhibit.house_style import HouseStyle, load_style
from ruletrail.drafting.exhibit.house_style import style_names as style_names
from ruletrail.drafting.exhibit.rules_to_print import with_contract_terms
from ruletrail.drafting.inputs import Input, opened, packaged
from ruletrail.drafting.letter.own_letter import OwnLetter, is_own_letter, read_own_letter
from ruletrail.drafting.letter.statements import (
    Statements,
    cover_sheet,
    date_passed,
    missing,
    read_statements,
    short_notice,
)
from ruletrail.drafting.letter.template import misread, write_letter
from ruletrail.drafting.letter.to_fill_in import letter_to_fill_in
from ruletrail.drafting.papers import WRITERS, proved_papers
from ruletrail.drafting.saved_work import SavedWork
from ruletrail.library.library import Day, Library, day_or_today
from ruletrail.model.answers import Comparison
from ruletrail.model.checks.placeholders import letter_placeholders
from ruletrail.model.errors import InputError, RuletrailError, UsageError
from ruletrail.model.findings import Severity
from ruletrail.model.part40.routes import PRODUCT
from ruletrail.model.text.dates import long_date
from ruletrail.render.reports.current_through import currency_line

DEFAULT_STYLE = "ice"


@dataclass(frozen=True, slots=True)
class Exhibit:
    data: bytes  # the PDF or Word file; empty from `preview`
    warnings: tuple[str, ...]  # whole sentences
    comparison: Comparison  # each changed rule whole, as a redline
    repeals: tuple[str, ...] = ()  # a sentence for each rule that it repeals: show these before saving it
    proposals: tuple[Proposal, ...] = ()  # relettering and conforming amendments that the draft lacks
    doubts: tuple[str, ...] = ()  # cross-references that only counsel can conform
    exchange: str = ""
    notes: tuple[str, ...] = ()  # worth knowing, though nothing may be wrong

    @property
    def current_through(self) -> date | None:
        """The last day on which a source vouches for the text that the marks are against."""
        return self.comparison.current_through


def draft(
    library: Library, *rules: str, as_of: Day | None = None, exchange: str | None = None, format: str = "docx"
) -> bytes:
    """The rules as they stand on a day, as a "docx" or "markdown" file to edit.

    The file remembers the versions that it started from. Every error is a `RuletrailError`.
    """
    day = day_or_today(as_of)
    text = new_draft(versions_to_draft(library, rules, day, exchange), day)
    return write_draft(text, format, currency_of(library, text))


def preview(
    library: Library, draft: Input | Draft, *, as_of: Day | None = None, exchange: str | None = None
) -> Exhibit:
    """The redline and warnings of an edited draft, without setting the exhibit. It may have no changes."""
    return _outcome(_plan(library, draft, None, as_of, exchange), b"", ())


def conform(
    library: Library,
    draft: Input | Draft,
    *,
    accepts: Callable[[Proposal], bool] = lambda _: True,
    as_of: Day | None = None,
    exchange: str | None = None,
) -> Offer:
    """The relettering and conforming amendments that a draft calls for, and the draft with those accepted."""
    return offer(_plan(library, draft, None, as_of, exchange), accepts)


def cover_letter(
    library: Library,
    draft: Input | Draft,
    statements: Statements,
    *,
    style: Input | None = None,
    template: Input | None = None,
    as_of: Day | None = None,
    exchange: str | None = None,
) -> bytes:
    """A Word letter with the facts in place, and a highlighted prompt for each statement that is lacking."""
    plan = _changing(_plan(library, draft, statements, as_of, exchange))
    details = SavedWork(library).letter_details(plan.exchange)
    statements = _with_filer(statements.with_details(details), plan)
    return letter_to_fill_in(statements, plan, _style(library, plan, style), template)


def exhibit(
    library: Library,
    draft: Input | Draft,
    *,
    style: Input | None = DEFAULT_STYLE,
    format: str = "pdf",
    letter: Input | Statements | None = None,
    template: Input | None = None,
    show_unchanged: bool = False,
    as_of: Day | None = None,
    exchange: str | None = None,
) -> Exhibit:
    """The exhibit to file for an edited draft, as "pdf" or "docx".

    Each file is a path, or a tuple of a name and bytes. `style` is one of `style_names()` or a TOML file;
    None is the one remembered for the exchange, if any. `letter` adds the cover letter: counsel's own
    Word or PDF file, or a TOML file for the Jinja `template`. The marks are against the text that the draft
    started from, or that of `as_of`; `exchange` is needed only for a draft that does not say which that was.

    The result is read back first. Unless its old text is the library's and its new text is the draft, an
    `InputError` says where they part.
    """
    if format not in WRITERS:
        raise UsageError(f"An exhibit cannot be written as {format}. Choose from {', '.join(WRITERS)}.")
    own, statements = _read_letter(letter or None)
    if template and (own or not letter):
        raise UsageError("A template is for a cover letter from a TOML file. Give one with --letter as well.")
    plan = _changing(_plan(library, draft, statements, as_of, exchange))
    house = _style(library, plan, style)
    cover = own.blocks_to_set(format) if own else []
    if statements and not own:
        statements = _with_filer(statements, plan)
        plan = replace(plan, exchange_name=statements.organization or plan.exchange)
        cover = write_letter(statements, plan, house, template)

    is_product = bool(statements and statements.route == PRODUCT)
    revisions = with_contract_terms(plan) if is_product else plan.revisions
    whole = show_unchanged or is_product
    data, filing = proved_papers(plan, revisions, house, format, cover, own, all_whole=whole)

    warnings = [f"Read back: {f.message}" for f in filing.findings if f.severity is not Severity.NOTE]
    if statements:
        warnings += short_notice(statements)
        if own:
            warnings += own.warnings(filing, plan.exchange, house.title, format)
        else:
            warnings += (*missing(statements, cover), *misread(statements, plan.exchange, filing))
            warnings += (f.message for f in letter_placeholders(" ".join(block.text for block in cover)))
        warnings += (*cover_sheet(statements), *_number_taken(library, statements.submission, plan.exchange))
    return _outcome(plan, data, tuple(warnings), tuple(date_passed(statements)) if statements else ())


def _plan(
    library: Library,
    draft: Input | Draft,
    statements: Statements | None,
    as_of: Day | None,
    exchange: str | None,
) -> Plan:
    today = statements.date if statements else date.today()
    return plan_of(library, read_draft(draft), today, day_or_today(as_of) if as_of else None, exchange)


def _changing(plan: Plan) -> Plan:
    if not plan.revisions:
        raise InputError(f"{plan.name} has no changes from the library's text, so there is nothing to file.")
    return plan


def _outcome(plan: Plan, data: bytes, warnings: tuple[str, ...], notes: tuple[str, ...] = ()) -> Exhibit:
    proposals, _, doubts = offer(plan)
    every_warning = tuple(dict.fromkeys(plan.warnings + warnings))
    notes = (currency_line(plan.comparison.current_through, plan.comparison.as_of), *notes)
    return Exhibit(
        data, every_warning, plan.comparison, plan.repeals, proposals, doubts, plan.exchange, notes
    )


def _style(library: Library, plan: Plan, style: Input | None) -> HouseStyle:
    return load_style(style or SavedWork(library).style(plan.exchange) or DEFAULT_STYLE)


def _read_letter(letter: Input | Statements | None) -> tuple[OwnLetter | None, Statements | None]:
    if letter is None or isinstance(letter, Statements):
        return None, letter
    name, data = opened(letter)
    if not is_own_letter(name, data):
        return None, read_statements((name, data))
    own = read_own_letter(name, data)
    return own, own.statements


def _with_filer(statements: Statements, plan: Plan) -> Statements:
    known = plan.exchange_name if plan.exchange_name != plan.exchange else ""
    return replace(statements, organization=statements.organization or known)


def _number_taken(library: Library, submission: str, exchange: str) -> list[str]:
    if not submission:
        return []
    try:
        held = library.filing(submission, exchange=exchange)
    except RuletrailError:
        return []
    dated = f", dated {long_date(held.letter.filed)}" if held.letter.filed else ""
    return [
        f"The number {submission} is taken: the library already has a filing with that number{dated}. "
        "Choose another."
    ]


def starter(name: str) -> bytes:
    """A file to copy and change: "letter" (its TOML), "template" (the letter's), or a style by its name."""
    paths = {"letter": "letter/letter.toml", "template": "letter/letter.j2"} | {
        s: f"exhibit/styles/{s}.toml" for s in style_names()
    }
    if name not in paths:
        raise UsageError(f"There is no starter file “{name}”. Choose from {', '.join(paths)}.")
    return packaged(paths[name])[1]
