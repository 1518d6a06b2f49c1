"""A dismissal outlives a new wording of its finding, and nothing more."""

from datetime import datetime

import pytest

from ruletrail.model.answers import Correction
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.checks.dismissals import reworded
from ruletrail.model.findings import Finding, FindingKind, Severity


def finding(message, kind=FindingKind.UNMARKED_CHANGE):
    return identified(Finding(kind, Severity.ERROR, message, rule="5"), "QFX", "24-1")


OLD = finding("In Rule 5, “ten days” stands for “15 days”.")
DISMISSAL = Correction(
    1, "dismiss", "24-1", OLD.id, "Known", "counsel", datetime(2024, 5, 1), "5", OLD.message
)


@pytest.mark.parametrize(
    ("now", "dismissed"),
    [
        (finding("Rule 5 says “ten days”; it said “15 days”. Check it."), True),
        (finding("Rule 5 says “ten days”; it said “20 days”. Check it."), False),
        (finding("Rule 5 says “nine days”; it said “15 days”. Check it."), False),
        (finding("Rule 5 says “ten days”; it said “15 days”.", FindingKind.CONFLICT), False),
    ],
)
def test_only_the_same_particulars_stay_dismissed(now, dismissed):
    assert list(reworded([DISMISSAL], [now])) == [now.id] * dismissed
    assert list(reworded([DISMISSAL], [OLD, now])) == []
