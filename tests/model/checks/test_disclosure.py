"""What counts as the letter's naming a rule."""

import pytest

from ruletrail.model.checks.disclosure import disclosure_findings
from ruletrail.model.filing import Action, Amendment, Filing, Letter
from ruletrail.model.text.outline import outline
from tests.helpers.blocks import blocks

AMENDED = Amendment(Action.AMEND, "7.10", blocks=outline(blocks("(a) Pay.\n\n.01 Pay {++in cash++}.")))


@pytest.mark.parametrize(
    ("named", "closing", "kinds"),
    [
        (("7.10.01",), "", []),
        (("7.10.02",), "", ["undisclosed-rule", "missing-rule"]),
        ((), "Enclosure: Rule 7.10 (blackline)", []),
        ((), "General Counsel", ["undisclosed-rule"]),
    ],
)
def test_supplementary_material_and_a_list_of_enclosures_name_a_rule(named, closing, kinds):
    letter = Letter(named_rules=named, closing=closing, text="The Exchange amends its rules.")
    assert [finding.kind for finding in disclosure_findings(Filing(letter, (AMENDED,)))] == kinds
