"""Withdrawn, replaced, temporary, split and joint filings; and people's corrections."""

from datetime import date

import pytest

from ruletrail import InputError, NotFoundError, UsageError
from tests.helpers.shelf import filing, rulebook

FEES = "# {++Rule 4.01 Fees++}\n\n{++(a) Members shall pay $0.25 a side.++}\n\n{++(b) Fees are monthly.++}"
RAISE = "# Rule 4.01 Fees\n\n(a) Members shall pay {--$0.25--}{++$0.75++} a side.\n\n(b) Fees are monthly."
DUES = "# {++Rule 4.02 Dues++}\n\n{++Dues are yearly.++}"
WHY = {"reason": "Checked against the register.", "author": "counsel"}


@pytest.fixture
def fees(shelf):
    shelf.file("24-1", "2024-01-02", FEES, effective="2024-02-01")
    shelf.file("24-2", "2024-03-01", f"{RAISE}\n\n{DUES}", effective="2024-04-01")
    return shelf


def fee(shelf, day=None, **options):
    return shelf.lines("4.01", day, **options)[0].split()[4]


def test_a_letter_withdraws_an_earlier_filing(fees):
    text = filing("24-3", "2024-03-20", "").replace(
        "certifies\nthe amendments in Exhibit A", "withdraws Submission No. 24-2"
    )
    fees.library.ingest(fees.write("withdrawal.md", text))
    assert (fee(fees), fees.library.filing("24-2").status) == ("$0.25", "withdrawn")
    assert fees.library.show("4.02").status == "not_in_force"
    assert fee(fees, known_on="2024-03-10") == "$0.75"


@pytest.mark.parametrize("status", ["withdrawn", "stayed", "postponed"])
def test_amending_a_rule_whose_adoption_never_took_effect_is_a_conflict(fees, status):
    fees.library.correct("24-1", "status", status, **WHY)
    [conflict] = fees.findings("conflict")
    assert (conflict.filing, conflict.rule) == ("24-2", "4.01")
    assert "filing 24-1, which adopts it" in conflict.message
    assert all(conflict.message in version.caveats for version in fees.library.history("4.01"))


def test_a_corrected_filing_replaces_the_first(fees):
    fees.file("24-2R", "2024-03-05", RAISE.replace("$0.75", "$0.57"), effective="2024-04-01")
    assert [version.filing for version in fees.library.history("4.01")] == ["24-1", "24-2R"]
    assert (fee(fees), fees.library.filing("24-2").status) == ("$0.57", "replaced")
    assert fees.findings("conflict") == fees.findings("unmarked-change") == []


def test_a_temporary_amendment_lapses_and_leaves_later_changes(fees):
    later = "# Rule 4.01 Fees\n\n(a) No changes.\n\n(b) Fees are {--monthly--}{++weekly++}."
    fees.file("24-3", "2024-04-15", later, effective="2024-05-01")
    fees.library.correct("24-2", "end", "2024-06-30", **WHY)
    assert [fee(fees, day) for day in ("2024-06-30", "2024-07-01")] == ["$0.75", "$0.25"]
    assert fees.lines("4.01")[1] == "(b) Fees are weekly."
    assert [fees.library.show("4.02", day).status for day in ("2024-06-30", "2024-07-01")] == [
        "in_force",
        "not_in_force",
    ]
    assert fees.library.filing("24-2").standing(date(2024, 7, 1)) == "expired"


def test_parts_that_repeat_one_text_are_one_filing(shelf):
    for part, exhibit in ((2, f"{FEES}\n\n{DUES}"), (1, FEES)):
        shelf.library.ingest(shelf.write(f"{part}.md", filing(f"24-1 ({part} of 2)", "2024-01-02", exhibit)))
    [one] = shelf.library.filings()
    assert (one.submission, [amendment.rule for amendment in one.changes]) == ("24-1", ["4.01", "4.02"])
    assert len(shelf.library.history("4.01")) == 1


def test_an_exhibit_finds_its_letter_in_another_file(shelf):
    exhibit = shelf.write("a-exhibit.md", FEES)
    with pytest.raises(InputError, match=r"a-exhibit\.md has rule text but no letter"):
        shelf.library.ingest(exhibit)
    shelf.library.ingest(exhibit, shelf.write("b.md", filing("24-1", "2024-01-02", "", says="new Rule 4.01")))
    assert shelf.library.show("4.01").filing == "24-1"


def test_flags_supply_what_a_file_lacks(shelf):
    shelf.library.ingest(shelf.write("fees.md", FEES), exchange="qfx", effective="March 4, 2024")
    version = shelf.library.show("4.01")
    assert (version.exchange, version.filing, version.start, version.basis) == (
        "QFX",
        "fees",
        date(2024, 3, 4),
        "corrected",
    )


def test_flags_do_not_overrule_a_letter_and_say_so(shelf):
    path = shelf.write("f.md", filing("24-1", "2024-01-02", FEES, effective="2024-02-01"))
    [outcome] = shelf.library.ingest(path, exchange="ZZZ", effective="2024-05-01")
    assert (outcome.exchange, shelf.library.show("4.01").start, len(outcome.notes)) == (
        "QFX",
        date(2024, 2, 1),
        2,
    )


def test_a_weekly_notification_takes_effect_before_it_is_filed(shelf):
    shelf.file("24-1", "2024-03-08", FEES, effective="2024-03-04", route="40.6(d)")
    assert shelf.library.show("4.01", "2024-03-04").status == "in_force"
    assert shelf.findings("short-notice") == []


def test_a_joint_filing_belongs_to_each_exchange(shelf):
    both = 'Tamarack Mercantile Exchange, Inc. ("TMX") and Quillon Futures Exchange, LLC'
    shelf.file("24-1", "2024-01-02", FEES, exchange=("QFX", both))
    assert [(rule.exchange, rule.rule) for rule in shelf.library.rules()] == [
        ("QFX", "4.01"),
        ("TMX", "4.01"),
    ]


def test_a_date_is_corrected_for_one_rule_and_undone(fees):
    correction = fees.library.correct("24-2", "date", "May 6, 2024", rule="4.01", **WHY)
    version = fees.library.show("4.01")
    assert (version.start, version.basis, fees.library.show("4.02").start) == (
        date(2024, 5, 6),
        "corrected",
        date(2024, 4, 1),
    )
    assert "Checked against the register." in version.caveats[0]
    fees.library.undo(correction.id, reason="Wrong filing.", author="partner")
    assert fees.library.show("4.01").start == date(2024, 4, 1)
    [logged] = fees.library.corrections()
    assert (logged.author, logged.undone_by, logged.undone >= logged.made) == ("counsel", "partner", True)


@pytest.mark.parametrize("status", ["stayed", "postponed"])
def test_a_held_up_filing_waits_for_a_new_date(fees, status):
    fees.library.correct("24-2", "status", status, **WHY)
    assert fee(fees) == "$0.25"
    assert "24-2" in fees.library.show("4.01").pending[0]
    fees.library.correct("24-2", "date", "2024-08-01", **WHY)
    assert [fee(fees, day) for day in ("2024-07-31", "2024-08-01")] == ["$0.25", "$0.75"]


def test_the_exchange_is_corrected(fees):
    fees.library.correct("24-2", "exchange", "tmx", **WHY)
    assert [fee(fees, exchange=code) for code in ("QFX", "TMX")] == ["$0.25", "$0.75"]


@pytest.mark.parametrize("rule", [None, "4.01"])
def test_a_misread_passage_is_fixed_and_survives_a_rebuild(fees, rule):
    fees.library.correct(
        "24-2", "text", "{--$0.25--}{++$0.78++}", passage="{--$0.25--}{++$0.75++}", rule=rule, **WHY
    )
    assert fees.library.rebuild() == []
    assert (fee(fees), fees.library.check()) == ("$0.78", [])


def test_stray_text_is_assigned_to_a_rule(fees):
    fees.file("24-3", "2024-05-01", "(b) Fees are {--monthly--}{++weekly++}.")
    assert len(fees.findings("unplaced-text")) == 1
    fees.library.correct("24-3", "assign", "4.01", passage="Fees are", **WHY)
    assert fees.lines("4.01")[1] == "(b) Fees are weekly."
    assert fees.findings("unplaced-text") == []


def test_a_dismissed_finding_is_listed_apart(fees):
    fees.file("24-3", "2024-05-01", RAISE.replace("$0.25", "$0.70").replace("$0.75", "$0.80"))
    [finding] = fees.findings("unmarked-change")
    fees.library.dismiss(finding.id, **WHY)
    fees.library.rebuild()
    assert fees.findings("unmarked-change") == []
    assert fees.library.review("24-3").dismissed == (finding,)


def test_a_removed_filing_comes_back_by_undo_or_by_ingest(fees):
    removal = fees.library.remove("24-2", **WHY)
    assert (fee(fees), [f.submission for f in fees.library.filings()]) == ("$0.25", ["24-1"])
    fees.library.undo(removal.id)
    assert fee(fees) == "$0.75"
    fees.library.remove("24-2", **WHY)
    fees.library.ingest(fees.folder / "24-2.md")
    assert fee(fees) == "$0.75"


@pytest.mark.parametrize(
    ("kind", "value", "options", "error", "message"),
    [
        ("date", "someday", {}, UsageError, "someday"),
        ("date", "2024-05-01", {"rule": "9.99"}, NotFoundError, "does not print Rule 9.99"),
        ("date", "2024-05-01", {"reason": " "}, UsageError, "needs a reason"),
        ("end", "2024-01-01", {}, UsageError, "before it begins"),
        ("status", "lost", {}, UsageError, "withdrawn"),
        ("text", "x", {"passage": "Dues"}, UsageError, "2 times"),
        ("text", "x", {"passage": "no such words"}, UsageError, "no such words"),
    ],
)
def test_a_wrong_correction_is_refused_and_not_logged(fees, kind, value, options, error, message):
    with pytest.raises(error, match=message):
        fees.library.correct("24-2", kind, value, **WHY | options)
    assert fees.library.corrections() == []


def test_a_partial_withdrawal_asks_for_a_person_who_can_withdraw_one_rule(fees):
    said = "withdraws Submission No. 24-2 with respect to Rule 4.02"
    text = filing("24-3", "2024-03-20", "").replace("certifies\nthe amendments in Exhibit A", said)
    [outcome] = fees.library.ingest(fees.write("withdrawal.md", text))
    assert "withdraws Submission No. 24-2" in outcome.findings[0].message
    fees.library.correct("24-2", "status", "withdrawn", rule="4.02", **WHY)
    assert [(rule.rule, rule.filing) for rule in fees.library.rules()] == [("4.01", "24-2")]


def test_a_rulebook_is_never_taken_for_a_letters_exhibit(shelf):
    letter = shelf.write("a.md", filing("24-1", "2024-01-02", "", says="amendments to Rule 4.01"))
    book = shelf.write("b.md", rulebook("2025-01-01", "# Rule 4.01 Fees\n\nFees are monthly."))
    with pytest.raises(InputError, match="--rulebook"):
        shelf.library.ingest(letter, book)


def test_a_reused_number_is_refused_until_the_filing_is_given_another(fees):
    path = fees.write("reused.md", filing("24-2", "2026-03-02", DUES.replace("4.02", "4.03")))
    with pytest.raises(InputError, match="has the number of filing 24-2 of 2024-03-01"):
        fees.library.ingest(path)
    fees.library.ingest(path, submission="26-2")
    assert fees.library.show("4.03").start == date(2026, 3, 16)


def test_a_letter_extends_a_temporary_amendment(shelf):
    shelf.file("24-1", "2024-01-02", FEES, effective="2024-02-01")
    head = "March 1, 2024\n\nSubmission No. 24-"
    texts = {
        "2.md": f"{head}2\n\nIt amends Rule 4.01, effective April 1 through April 30, 2024.\n\n" + RAISE,
        "3.md": f"{head}3\n\nIt extends the amendment in Submission No. 24-2 through June 30, 2024.",
    }
    for name, text in texts.items():
        shelf.library.ingest(shelf.write(name, text), exchange="QFX")
    assert [fee(shelf, day) for day in ("2024-06-30", "2024-07-01")] == ["$0.75", "$0.25"]


def test_a_rule_that_is_left_as_a_bare_heading_says_why(fees):
    fees.file(
        "24-3", "2024-05-01", f"# Rule 4.02 Dues\n\n{{--Dues are yearly.--}}\n\n{DUES.replace('02', '03')}"
    )
    version = fees.library.show("4.02")
    assert version.text == ""
    assert any("24-3 strikes all of this rule's text" in caveat for caveat in version.caveats)
