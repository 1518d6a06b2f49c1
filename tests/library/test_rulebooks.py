"""Published rulebooks as snapshots, with filings on top of them."""

from datetime import date

import pytest

from ruletrail import InputError, draft
from tests.helpers.commands import run
from tests.helpers.shelf import Shelf, rulebook

B = "(b) Fees fall due on the tenth day of the month."
RAISE = "# Rule 401. Fees\n\n(a) Each Member shall pay {--$0.25--}{++$0.75++} a side.\n\n(b) No changes."


def book(note, fee="$0.75", more=""):
    rule = f"# 401. Fees\n\n(a) Each Member shall pay {fee} a side.\n\n{B}"
    return f"# CHAPTER 4\n\n# FEES\n\n{rule}\n\n{note}\n\n{more}"


def fee_on(shelf, day):
    version = shelf.library.show("401", day)
    return version.text.split("pay ")[1][:5] if version.text else version.status


def test_a_history_note_dates_the_printed_text_and_later_text_never_passes_for_earlier(shelf):
    shelf.publish("2025-01-01", book("Adopted May 2, 2022 (22-3). Amended April 1, 2024 (24-2)."))
    assert [fee_on(shelf, day) for day in ("2022-05-01", "2023-01-01", "2024-04-01")] == [
        "not_in_force",
        "unknown",
        "$0.75",
    ]
    assert "22-3" in shelf.library.show("401", "2023-01-01").caveats[0]
    assert sorted(finding.filing for finding in shelf.findings("missing-filing")) == ["22-3", "24-2"]


def test_without_a_note_the_text_speaks_only_from_the_rulebooks_date(shelf):
    shelf.publish("2025-01-01", book(""))
    assert [fee_on(shelf, day) for day in ("2024-12-31", "2025-01-01")] == ["unknown", "$0.75"]


@pytest.mark.parametrize("book_first", [True, False])
def test_known_filings_are_undone_where_nothing_missing_lies_between(shelf, book_first):
    steps = [
        lambda: shelf.publish(
            "2025-01-01", book("Adopted May 2, 2022 (22-3). Amended April 1, 2024 (24-002).")
        ),
        lambda: shelf.file("QFX-2024-2", "2024-03-01", RAISE, effective="2024-04-01"),
    ]
    for step in steps if book_first else steps[::-1]:
        step()
    old = shelf.library.show("401", "2023-01-01")
    assert (old.start, old.complete, old.text) == (
        date(2022, 5, 2),
        True,
        f"(a) Each Member shall pay $0.25 a side.\n\n{B}",
    )
    assert [finding.filing for finding in shelf.findings("missing-filing")] == ["22-3"]
    assert [(p.text, p.filing) for p in shelf.library.blame("401").passages][1] == ("$0.75", "QFX-2024-2")


def test_an_answer_that_a_missing_filing_could_affect_names_it(shelf):
    shelf.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    shelf.publish(
        "2025-01-01",
        book("Amended April 1, 2024 (24-2); June 3, 2024 (24-7); October 1, 2024 (24-9).", "$0.90"),
    )
    before, between = (shelf.library.show("401", day) for day in ("2024-06-02", "2024-06-03"))
    assert not any("24-7" in caveat for caveat in before.caveats)
    assert "24-7" in between.caveats[0]
    assert not before.complete
    assert [fee_on(shelf, day) for day in ("2024-06-03", "2024-10-01")] == ["$0.75", "$0.90"]
    assert shelf.findings("unmarked-change") == []


def test_a_later_rulebook_checks_the_replay(shelf):
    shelf.publish("2024-01-01", book("Adopted May 2, 2022 (22-3).", "$0.25"))
    shelf.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    shelf.publish("2025-01-01", book("Adopted May 2, 2022 (22-3). Amended April 1, 2024 (24-2).", "$0.57"))
    [finding] = shelf.findings("unmarked-change")
    assert "“Member shall pay $0.57 a side" in finding.message
    assert [fee_on(shelf, day) for day in ("2024-12-31", "2025-01-01")] == ["$0.75", "$0.57"]


def test_a_note_supplies_a_date_that_the_letter_left_open(shelf):
    shelf.file("24-2", "2024-03-01", RAISE)
    assert shelf.library.filing("24-2").effective.day == date(2024, 3, 15)
    shelf.publish("2025-01-01", book("Amended April 8, 2024 (24-2)."))
    effective = shelf.library.filing("24-2").effective
    assert (effective.day, effective.basis) == (date(2024, 4, 8), "stated")
    assert [fee_on(shelf, day) for day in ("2024-04-07", "2024-04-08")] == ["$0.25", "$0.75"]
    assert shelf.library.show("401", "2024-04-01", known_on="2024-06-01").start == date(2024, 3, 15)
    shelf.library.remove("2025-01-01")
    assert shelf.library.filing("24-2").effective.day == date(2024, 3, 15)


def test_a_note_that_contradicts_a_stated_date_is_a_finding(shelf):
    shelf.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    shelf.publish("2025-01-01", book("Amended April 8, 2024 (24-2)."))
    [finding] = shelf.findings("uncertain-date")
    assert "April 8, 2024" in finding.message
    assert fee_on(shelf, "2024-04-01") == "$0.75"


def test_a_rule_under_a_deleted_chapter_is_not_in_force(shelf):
    shelf.file("24-2", "2024-03-01", RAISE.replace("401", "501"), effective="2024-04-01")
    gone = "# CHAPTER 5\n\n# RESERVED\n\nAdopted May 2, 2022 (22-3). Deleted August 1, 2024 (24-8)."
    shelf.publish("2025-01-01", book("Adopted May 2, 2022 (22-3).", more=gone))
    assert [shelf.library.show("501", day).status for day in ("2024-07-31", "2024-08-01")] == [
        "in_force",
        "not_in_force",
    ]


def test_a_single_chapter_says_nothing_of_other_chapters(shelf):
    shelf.file("24-2", "2024-03-01", RAISE.replace("401", "501"), effective="2024-04-01")
    shelf.publish("2025-01-01", book(""))
    assert shelf.library.show("501").status == "in_force"


def test_a_rulebook_and_a_letter_agree_on_the_exchange_in_either_order(tmp_path):
    for order in (1, -1):
        (folder := tmp_path / str(order)).mkdir()
        shelf = Shelf(folder)
        steps = [(shelf.publish, "2025-01-01", book("")), (shelf.file, "24-2", "2024-03-01", RAISE)]
        for step, *arguments in steps[::order]:
            step(*arguments)
        assert list(shelf.library.exchanges()) == ["QFX"]


def test_a_rulebook_without_a_date_asks_for_one(shelf):
    path = shelf.write(
        "book.md", rulebook("2025-01-01", book("")).replace("Revised as of January 1, 2025", "")
    )
    with pytest.raises(InputError, match=r"book\.md .* --as-of"):
        shelf.library.ingest(path, rulebook=True)
    shelf.library.ingest(path, rulebook=True, as_of="2025-02-03")
    assert shelf.library.show("401").start == date(2025, 2, 3)


def test_a_note_on_the_chapter_names_a_filing_that_may_have_changed_the_rule(shelf):
    text = book("Adopted May 2, 2022 (22-3).").replace("# FEES\n", "# FEES\n\nAmended June 3, 2024 (24-7).\n")
    shelf.publish("2025-01-01", text)
    assert "24-7" in shelf.library.show("401", "2024-06-02").caveats[0]
    assert shelf.library.show("401", "2024-06-03").caveats == ()


@pytest.mark.parametrize(("others", "start"), [(2, date(2022, 5, 2)), (0, date(2025, 1, 1))])
def test_a_misprinted_year_does_not_hide_the_printed_text(shelf, others, start):
    more = "".join(
        f"# 40{n + 2}. Dues\n\nDues are yearly.\n\nAdopted May 2, 2022 (22-3).\n\n" for n in range(others)
    )
    shelf.publish("2025-01-01", book("Amended May 2, 2202 (22-3).", more=more))
    assert (fee_on(shelf, "2025-01-01"), shelf.library.show("401").start) == ("$0.75", start)


DUES = "# 402. Dues\n\nDues are yearly.\n\n"


def test_a_note_that_ends_in_deletion_dates_no_printed_text(shelf):
    shelf.publish(
        "2025-01-01", book("", more=f"{DUES}Adopted May 2, 2012 (12-3). Deleted June 3, 2013 (13-7).")
    )
    assert [shelf.library.show(rule, "2024-12-31").status for rule in ("401", "402")] == [
        "unknown",
        "unknown",
    ]
    assert [finding.rule for finding in shelf.findings("uncertain-date")] == ["402"]


def test_a_readopted_rule_may_have_lived_before(shelf):
    lives = "Adopted May 2, 2012 (12-3). Deleted June 3, 2013 (13-7). Readopted April 1, 2024 (24-2)."
    shelf.publish("2025-01-01", book("Readopted April 1, 2024 (24-2).", more=DUES + lives))
    assert [fee_on(shelf, f"{year}-01-01") for year in (2012, 2013, 2014)] == [
        "not_in_force",
        "unknown",
        "not_in_force",
    ]


def test_a_rulebook_cannot_be_dated_before_its_own_notes(shelf):
    shelf.publish("2025-01-01", book("Amended October 1, 2024 (24-9)."))
    with pytest.raises(InputError, match="notes run to 2024-10-01"):
        shelf.library.correct("2025-01-01", "date", "2024-01-01", reason="A slip.")
    with pytest.raises(InputError, match="notes run to 2024-10-01"):
        shelf.library.ingest(shelf.folder / "book-2025-01-01.md", rulebook=True, as_of="2024-01-01")


def test_a_filing_or_a_draft_is_not_taken_for_a_rulebook(shelf):
    shelf.file("24-2", "2024-03-01", RAISE)
    with pytest.raises(InputError, match="is a rule filing"):
        shelf.library.ingest(shelf.folder / "24-2.md", rulebook=True)
    for format, name in (("docx", "d.docx"), ("markdown", "d.md")):
        (shelf.folder / name).write_bytes(draft(shelf.library, "401", format=format))
        with pytest.raises(InputError, match="is a draft"):
            shelf.library.ingest(shelf.folder / name, rulebook=True)


def test_diff_search_and_history_say_what_is_unknown(shelf):
    shelf.publish(
        "2025-01-01", book("Adopted May 2, 2022 (22-3). Amended June 1, 2023 (23-1); April 1, 2024 (24-2).")
    )
    path = shelf.library.path
    printed = run(path, "diff", "--from", "2023-01-01").stdout
    assert ("is not known: 401." in printed, "No differences were found" in printed) == (True, False)
    assert "1 rule is unknown" in run(path, "search", "fees", "--as-of", "2023-01-01").stdout
    assert "unknown" not in run(path, "search", "fees", "--as-of", "2025-01-01").stdout
    assert "these 2 versions. The library lacks 22-3 (2022-05-02); 23-1" in run(path, "history", "401").stdout


def test_a_rule_of_a_deleted_chapter_is_told_from_a_slip(shelf):
    gone = "# CHAPTER 5\n\n# RESERVED\n\nAdopted May 2, 2022 (22-3). Deleted August 1, 2024 (24-8)."
    shelf.publish("2025-01-01", book("", more=gone))
    assert "Chapter 5 has had no rules since 2024-08-01" in run(shelf.library.path, "show", "501").stderr


def test_old_text_is_doubted_before_its_chapter_was_adopted(shelf):
    gone = "# CHAPTER 4\n\n# RESERVED\n\nAdopted May 2, 2022 (22-3). Deleted August 1, 2024 (24-9)."
    shelf.publish("2025-01-01", f"{gone}\n\n# CHAPTER 5\n\n# DUES\n\n# 501. Dues\n\nDues are yearly.")
    shelf.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    before, after = (shelf.library.show("401", day).caveats for day in ("2022-05-01", "2022-05-02"))
    assert "probably not in force before May 2, 2022" in before[0]
    assert before[1:] == after
