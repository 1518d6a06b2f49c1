"""The letter and the exhibit as one file, set again until it reads back as it is meant."""

from collections.abc import Callable, Sequence

from ruletrail.drafting.amendments.plan import Plan
from ruletrail.drafting.amendments.revision import Revision
from ruletrail.drafting.exhibit.exhibit_report import exhibit_report
from ruletrail.drafting.exhibit.house_style import HouseStyle
from ruletrail.drafting.exhibit.proof import faults, read_back
from ruletrail.drafting.letter.own_letter import OwnLetter
from ruletrail.model.errors import InputError
from ruletrail.model.filing import Filing
from ruletrail.model.text.blocks import Block
from ruletrail.render.pdf.writer import write_pdf
from ruletrail.render.report import Report
from ruletrail.render.word.writer import write_word

WRITERS: dict[str, Callable[[Report], bytes]] = {
    "pdf": write_pdf,
    "docx": lambda report: write_word(report, tracked=False),
}
MOST_FAULTS = 10  # to tell of


def proved_papers(
    plan: Plan,
    revisions: Sequence[Revision],
    style: HouseStyle,
    format: str,
    letter: Sequence[Block],
    own_letter: OwnLetter | None,
    *,
    all_whole: bool,
) -> tuple[bytes, Filing]:
    """The file, and the filing that it reads as. `letter` is set with the exhibit; `own_letter` is joined."""
    whole = list(revisions) * all_whole
    on_new_page: list[Revision] = []
    while True:
        data = WRITERS[format](exhibit_report(plan, revisions, style, letter, whole, on_new_page))
        data = own_letter.joined(data, format) if own_letter else data
        filing = read_back(data, f"The exhibit of {plan.name}")
        if not (found := faults(filing, revisions)):
            return data, filing
        # A rule whose omissions leave any doubt is set again, whole. If it is still in doubt, a page may
        # end where it could pass for the end of a paragraph, so the rule is moved to fall differently.
        doubtful = [fault.revision for fault in found if fault.revision]
        if abridged := [revision for revision in doubtful if revision not in whole]:
            whole += abridged
        elif format == "pdf" and (unmoved := [r for r in doubtful if r not in on_new_page]):
            on_new_page += unmoved
        else:
            told = [
                f"The exhibit was not written, because it does not match {plan.name} when it is read back."
            ]
            told += [fault.message for fault in found[:MOST_FAULTS]]
            told += ["If the draft is right, try the exhibit as a Word file."] * (format == "pdf")
            raise InputError("\n".join(told))
