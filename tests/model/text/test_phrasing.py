"""The small pieces of which messages are made."""

import pytest

from ruletrail.model.text.phrasing import about


@pytest.mark.parametrize("remark", ["Rule 12 is changed.", "Rule 12(b) is changed."])
def test_a_remark_that_opens_with_its_subject_needs_no_label(remark):
    assert about("Rule 12", remark) == remark


@pytest.mark.parametrize("remark", ["It is changed.", "Rule 120 cites it.", "Rule 12.1 cites it."])
def test_any_other_is_labelled(remark):
    assert about("Rule 12", remark) == f"Rule 12: {remark}"
