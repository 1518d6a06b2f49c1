"""What does a filing change, provision by provision, and what does it move between rules?"""

from dataclasses import replace

from ruletrail.model.answers import Change, Move
from ruletrail.model.checks.lookups import Lookups
from ruletrail.model.compare.changes import list_changes
from ruletrail.model.compare.comparison import amendment_redline, version_redline
from ruletrail.model.compare.moves import find_moves
from ruletrail.model.compare.repeated_edits import group_repeats
from ruletrail.model.filing import Action, Filing
from ruletrail.model.rules import Status


def filing_changes(filing: Filing, library: Lookups) -> tuple[tuple[Change, ...], tuple[Move, ...]]:
    """By the filer's marks; where it has none, against the library's earlier text."""
    changes: list[Change] = []
    redlines = []
    for amendment in filing.changes:
        marked = amendment_redline(filing, amendment)
        if amendment.action is Action.RESTATE:
            versions = library.before_and_after(amendment)
            if not versions or versions[0].status is not Status.IN_FORCE:
                restated = Change("restated", amendment.rule, "", marked.blocks, "", "", page=amendment.page)
                changes.append(replace(restated, file=amendment.file))
                continue
            marked = version_redline(*versions)
        whose = f" at {' and '.join(amendment.exchanges)}" * bool(amendment.exchanges)
        for change in list_changes(amendment.rule, marked.heading, marked.blocks):
            change = replace(change, provision=(change.provision + whose).strip())
            # Against the library's text, the words that go are on a page of another document.
            is_own = change.file == amendment.file
            changes.append(
                change if is_own else replace(change, page=amendment.page, box=None, file=amendment.file)
            )
        redlines.append((amendment.rule, marked.blocks))
    titles = {amendment.rule: amendment.new_title for amendment in filing.changes}
    return group_repeats(changes, titles), find_moves(redlines, titles)
