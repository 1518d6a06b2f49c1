import pytest

from tests.helpers.letters import letter


@pytest.mark.parametrize(
    "sentence",
    [
        "The Exchange is deleting Rule 103.",
        "Accordingly, LFX hereby repeals Rule 103 (“Reports”) in its entirety.",
        "Effective April 1, 2026, the Exchange will delete Rule 103 from the Rulebook.",
        "Larkspur Exchange, LLC (“LFX”) certifies amendments to Rule 101 and the deletion of Rule 103.",
        "The amendments (i) revise Rule 101; and (ii) delete Rule 103, which is obsolete.",
        "The Exchange is amending its Rulebook to remove Rule 103.",
        "LFX amends Chapter 1 by deleting Rule 103.",
        "The purpose of this filing is to delete Rule 103.",
        "Rule 103 is hereby repealed.",
        "Rule 101 is amended, and Rule 103 will be deleted because it is obsolete.",
        "The amendments:\n\n• delete Rule 103; and\n\n• revise Rule 101.",
        "The Exchange is making the following changes:\n\n• Rule 103 - deleted",
    ],
)
def test_a_statement_that_the_filing_repeals(sentence):
    assert letter(sentence).repealed_rules == ("103",)


def test_every_rule_of_a_list_is_repealed():
    assert letter("LFX deletes Rule 103, Rule 104 and Rule 105.").repealed_rules == ("103", "104", "105")
    assert letter("Rule 103 and Rule 104 are deleted.").repealed_rules == ("103", "104")


@pytest.mark.parametrize(
    "sentence",
    [
        "The Exchange will delete Rule 103 in a later filing.",
        "In a separate submission, the Exchange is deleting Rule 103.",
        "The Exchange considered deleting Rule 103 but has kept it.",
        "The Exchange amends Rule 101 rather than deleting Rule 103.",
        "One member asked the Exchange to delete Rule 103.",
        "Deleting Rule 103 would harm customers.",
        "The Exchange opposes the repeal of Rule 103.",
        "The Exchange hopes one day to remove Rule 103.",
        "The Exchange will delete Rule 103 after the last contract expires.",
        "If Rule 103 is deleted, reports will stop.",
        "Rule 103 will be deleted once the migration ends.",
        "The last sentence of Rule 103 is deleted.",
        "Paragraph (c) of Rule 103 is deleted.",
        "The Exchange deletes Rule 103(b-1).",
        "The Exchange removes Rule 103 from the list of summary offences.",
    ],
)
def test_any_other_word_of_a_repeal_repeals_nothing(sentence):
    assert letter(sentence).repealed_rules == ()
