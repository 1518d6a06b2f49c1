"""Saved pages of the docket: which filing each record is, what it does to it, and what is missing."""

import shutil
from datetime import date

import pytest

from ruletrail import NotFoundError
from tests.helpers.commands import answer, run
from tests.helpers.docket import PRODUCTS, RULES, TERMS, Row, list_page, record_page, save, save_whole
from tests.helpers.shelf import Shelf, filing

day = date.fromisoformat
BOOK = "# CHAPTER 4 TRADING\n\n## 401. Hours\n\nTrading opens at nine.\n\n## 402. Fees\n\nThe fee is $1."
FEE = "# Rule 402 Fees\n\nThe fee is {--$1--}{++$2++}."
HOURS = "# Rule 401 Hours\n\nTrading opens at {--nine--}{++ten++}."


@pytest.fixture(scope="module")
def first_library(tmp_path_factory):
    shelf = Shelf(tmp_path_factory.mktemp("docket"))
    shelf.publish("2024-06-03", BOOK)
    shelf.file("24-7", "2024-07-01", FEE, effective="2024-08-01")
    return shelf.library.path


@pytest.fixture
def library(shelf, first_library):
    shutil.copy(first_library, shelf.library.path)
    yield shelf.library
    assert shelf.library.check() == []


def fee(library, asked="2024-12-02", **options):
    return library.show("402", asked, **options).text[-3:-1]


def matched(library):
    return {e.record.number: e.filing or " or ".join(e.candidates) or None for e in library.docket().entries}


def test_a_withdrawn_filing_is_not_law_until_a_person_says_otherwise(shelf, library):
    told = save(
        shelf, "2024-09-02", list_page([Row(1, "2024-07-02", "Fee increase", "Withdrawn", "2024-07-10")])
    )
    assert [outcome.message for outcome in told[1:]] == [
        "QFX filing 24-7 is now withdrawn (CFTC record 1).",
        "QFX Rule 402 no longer changes on 2024-08-01 by filing 24-7.",
    ]
    assert (fee(library), fee(library, known_on="2024-07-09")) == ("$1", "$2")
    [listed] = answer(library.path, "filings")
    assert (listed["status"], listed["received"], listed["records"][0]["record"]) == (
        "withdrawn",
        "2024-07-02",
        "1",
    )
    assert "CFTC record 1: received July 2, 2024; Withdrawn" in run(library.path, "review", "24-7").stdout
    library.correct("24-7", "status", "certified", reason="Staff confirmed it.")
    assert (library.rebuild(), fee(library)) == ([], "$2")


def test_the_order_of_pages_and_filings_changes_nothing(shelf):
    save(shelf, "2024-09-02", record_page(Row(1, "2024-07-01", "Fees", "Withdrawn", "2024-07-10")))
    save(shelf, "2024-07-03", list_page([Row(1, "2024-07-01", "Fees", "10 Day Review")]))
    shelf.file("24-7", "2024-07-01", FEE, effective="2024-08-01")
    assert (fee(shelf.library), shelf.library.check()) == ("$1", [])


@pytest.mark.parametrize(
    ("status", "on", "remarks", "start"),
    [
        ("10 Day Review", "", "", "2024-08-01"),
        ("Approval Pending (45)", "", "", "2024-08-01"),
        ("Approved", "2024-07-20", "", "2024-08-01"),
        ("Approved", "2024-09-05", "", "2024-09-05"),
        ("90 Day Review", "2024-07-12", "", "2024-10-10"),
        ("90 Day Review", "2024-07-12", "Stayed on 7/12/2024; review ends on 10/15/2024", "2024-10-15"),
        ("Certified", "2024-09-03", "Stayed on 7/12/2024", "2024-09-03"),
    ],
)
def test_only_a_stay_or_a_late_approval_holds_a_rule_back(shelf, library, status, on, remarks, start):
    save(shelf, "2024-12-02", list_page([Row(1, "2024-07-01", "Fees", status, on, remarks=remarks)]))
    version = library.show("402", "2024-12-02")
    assert (version.start, fee(library)) == (day(start), "$2")
    assert ["CFTC record 1" in caveat for caveat in version.caveats] == [True] * (start != "2024-08-01")


def test_a_filing_is_stayed_during_its_stay_unless_its_date_is_corrected(shelf, library):
    save(shelf, "2024-07-15", list_page([Row(1, "2024-07-01", "Fees", "90 Day Review", "2024-07-12")]))
    standings = [library.filing("24-7").standing(day(d)) for d in ("2024-07-11", "2024-09-02", "2024-10-10")]
    assert standings == ["pending", "stayed", "effective"]
    library.correct("24-7", "date", "2024-09-02", reason="The stay was lifted.")
    assert library.show("402").start == day("2024-09-02")


def test_an_approval_dates_a_filing_that_waited_for_it(shelf, library):
    says = "Exhibit A. The amendments will become effective upon Commission approval"
    shelf.file("24-9", "2024-09-06", HOURS, says=says, route="40.5")
    save(shelf, "2024-12-02", list_page([Row(2, "2024-09-06", "Hours", "Approved", "2024-10-01")]))
    assert library.show("401").start == day("2024-10-01")


@pytest.mark.parametrize("other", ["Withdrawn", "Remanded"])
def test_records_that_disagree_or_an_unknown_status_leave_it_in_force_with_a_doubt(shelf, library, other):
    label = {"24-7": "/a.pdf"}
    rows = Row(1, "2024-07-01", "Fees", documents=label), Row(2, "2024-07-01", "Fees", other, register=TERMS)
    save(shelf, "2024-12-02", *map(record_page, rows))
    [caveat] = library.show("402").caveats
    assert (fee(library), f"is “{other}” on QFX's CFTC record 2" in caveat) == ("$2", True)


def test_a_computed_date_counts_from_the_official_receipt(shelf, library):
    shelf.file("24-9", "2024-09-06", HOURS)
    save(shelf, "2024-12-02", list_page([Row(2, "2024-09-09", "Hours")]))
    effective = library.filing("24-9").effective
    assert (effective.day, "CFTC record 2" in effective.sentence) == (day("2024-09-23"), True)
    save(shelf, "2024-12-02", record_page(Row(3, "2024-08-20", documents={"24-9": "/revised.pdf"})))
    assert library.filing("24-9").effective.day == day("2024-09-20")  # a revised letter's own day counts


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            [Row(1, "2024-07-01", "Rule 402"), Row(2, "2024-07-01", "Trading hours")],
            {"1": "24-7", "2": "24-8"},
        ),
        ([Row(1, "2024-07-01", documents={"QFX 2024-008": "/a.pdf"})], {"1": "24-8"}),
        ([Row(1, "2024-07-01", "Rule 402", documents={"24-99": "/a.pdf"})], {"1": None}),
        ([Row(1, "2024-07-01", "Rule 777")], {"1": None}),
        ([Row(1, "2024-07-22", "Rule 402")], {"1": None}),
        ([Row(1, "2024-07-01", "Rule 402", organization="CFE")], {"1": None}),
        ([Row(1, "2024-07-01")], {"1": "24-7 or 24-8"}),
        (
            [Row(1, "2024-07-01", "Fees"), Row(2, "2024-07-01", "Fees", "Withdrawn")],
            {"1": "24-7 or 24-8", "2": "24-7 or 24-8"},
        ),
        (
            [Row(1, "2024-07-01", "Fees"), Row(2, "2024-07-01", "Fees", register=TERMS)],
            {"1": "24-7", "2": "24-7"},
        ),
    ],
)
def test_which_filing_a_record_is(shelf, library, rows, expected):
    shelf.file("24-8", "2024-07-01", HOURS, effective="2024-08-01")
    save(shelf, "2024-09-02", *map(record_page, rows))
    assert matched(library) == expected


def test_a_file_downloaded_by_hand_is_known_by_its_name(shelf, library):
    shelf.library.ingest(shelf.write("rules0902245 (1).md", filing("24-9", "2024-09-02", HOURS)))
    row = Row(2, "2024-10-01", "Other words", organization="QUIL", documents={"Letter": "/f/rules0902245.md"})
    save(
        shelf, "2024-12-02", record_page(row), record_page(Row(1, "2024-07-01", "Fees", organization="QUIL"))
    )
    assert matched(library) == {"2": "24-9", "1": "24-7"}  # the first also shows whose code QUIL is


def test_a_correction_settles_between_two_candidates(shelf, library):
    shelf.file("24-8", "2024-07-01", HOURS, effective="2024-08-01")
    save(shelf, "2024-09-02", list_page([Row(1, "2024-07-01", status="Withdrawn")]))
    [finding] = shelf.findings("conflict", "24-7")
    assert "may be filing 24-7 or 24-8" in finding.message
    assert (fee(library), "CFTC record 1" in library.show("402").caveats[0]) == ("$2", True)
    with pytest.raises(NotFoundError, match="no record 9"):
        library.correct("24-7", "record", "9", reason="A slip.")
    assert run(library.path, "correct", "record", "24-7", "1", "--reason", "By its letter.").exit_code == 0
    assert (matched(library), fee(library), library.show("401").caveats) == ({"1": "24-7"}, "$1", ())
    library.correct("24-7", "record", "none", reason="It was the other.")
    assert (matched(library), fee(library)) == ({"1": "24-8"}, "$2")


def test_a_missing_filing_is_a_caveat_on_the_rules_that_it_names(shelf, library):
    rows = [
        Row(1, "2024-07-01", "Fees"),
        Row(2, "2024-09-09", "Amendments to Rule 401", day="2024-09-23"),
        Row(3, "2024-08-05", "Amendments to Rule 402", "Withdrawn"),
    ]
    save_whole(shelf, "2024-12-02", *rows)
    [finding] = shelf.findings("missing-filing")
    assert (finding.rule, "CFTC record 2" in finding.message) == ("401", True)
    assert library.show("401", "2024-09-22").caveats == library.show("402", "2024-12-02").caveats == ()
    assert library.show("401", "2024-09-23").caveats == (
        "This text may be out of date from September 23, 2024: CFTC record 2 (“Amendments to Rule 401”, "
        "received September 9, 2024) may change this rule. The library lacks that filing.",
    )
    assert library.book().current_through == day("2024-09-22")
    assert [row["record"] for row in answer(library.path, "docket", "list", "--missing")] == ["2"]

    dismissal = library.dismiss(finding.id, reason="It changes a notice only.")
    assert (library.show("401").caveats, library.book().current_through) == ((), day("2024-12-02"))
    assert [dismissed.id for dismissed in library.review().dismissed] == [finding.id]
    library.undo(dismissal.id)
    shelf.publish("2024-11-01", BOOK.replace("$1", "$2"))  # it takes in whatever the filing did
    assert [len(library.show("401", asked).caveats) for asked in ("2024-10-31", "2024-11-01")] == [1, 0]
    assert library.book().current_through == day("2024-12-02")


HELD = Row(1, "2024-07-01", "Fees")
OTHERS = [list_page([], TERMS), list_page([], PRODUCTS)]


@pytest.mark.parametrize(
    ("pages", "through"),
    [
        ([list_page([HELD]), *OTHERS], "2024-12-02"),
        ([list_page([HELD], Receipt_Date_To="2024-10-31"), *OTHERS], "2024-10-31"),
        (
            [list_page([HELD], last=1), list_page([Row(0, "2023-01-03")], page=1, last=1), *OTHERS],
            "2024-12-02",
        ),
        (
            [list_page([HELD, Row(0, "2023-01-03")], last=9), *OTHERS],
            "2024-12-02",
        ),  # reaches past the rulebook
        ([list_page([HELD]), OTHERS[0], list_page([], PRODUCTS, menu=["CFE"], last=9)], "2024-12-02"),
        ([list_page([HELD])], "2024-06-03"),  # two lists are not seen
        ([list_page([HELD], last=1), *OTHERS], "2024-06-03"),  # a page is not
        ([list_page([HELD], last=1), list_page([HELD], page=1, last=1), *OTHERS], "2024-06-03"),  # it shifted
        ([list_page([HELD], Status="Certified"), *OTHERS], "2024-06-03"),
        ([list_page([HELD], Receipt_Date_From="2024-06-04"), *OTHERS], "2024-06-03"),
        ([list_page([], menu=["QFX", "CFE"], Organization="CFE"), *OTHERS], "2024-06-03"),
        (
            [list_page([], name, menu=["CFE"]) for name in (RULES, TERMS, PRODUCTS)],
            "2024-06-03",
        ),  # a new code?
        ([record_page(HELD), *OTHERS], "2024-06-03"),
    ],
)
def test_the_docket_vouches_only_for_days_that_were_seen_whole(shelf, library, pages, through):
    save(shelf, "2024-12-02", *pages)
    assert library.show("401").current_through == day(through)


def test_without_a_rulebook_it_vouches_from_the_filing_that_first_prints_a_rule(shelf):
    shelf.file("24-7", "2024-07-01", f"{FEE}\n\n# Rule 403 Waivers\n\nFees may be waived.")
    save_whole(shelf, "2024-12-02", HELD, Row(0, "2023-01-03"))
    assert [rule.current_through for rule in shelf.library.rules()] == [day("2024-12-02")] * 2


def test_ranges_seen_on_different_days_join(shelf, library):
    save_whole(shelf, "2024-09-02", HELD)
    pages = [list_page([], name, Receipt_Date_From="2024-09-03") for name in (RULES, TERMS)]
    save(shelf, "2024-12-02", *pages, list_page([], PRODUCTS, Date_From="2024-09-03"))
    assert library.show("401").current_through == day("2024-12-02")
    assert library.show("401", known_on="2024-10-01").current_through == day("2024-10-01")


def test_the_command_names_a_bad_page_and_takes_the_rest(shelf):
    good, bad = shelf.write("good.html", list_page([HELD])), shelf.write("bad.html", "<p>Try again.</p>")
    result = run(shelf.library.path, "docket", "add", bad, good, "--seen", "2024-12-02")
    assert (result.exit_code, "bad.html is not recognised as a page" in result.stderr) == (1, True)
    assert result.stdout.splitlines() == [
        "good.html: added: 1 record of the list of exchange rules, seen 2024-12-02",
        "1 record: 1 missing.",
        "QFX: the docket does not yet cover any day in full. "
        "Still needed: every page of the lists of product terms and products.",
    ]
    assert "unchanged" in run(shelf.library.path, "docket", "add", good).stdout
    assert (
        "cannot have been seen"
        in run(shelf.library.path, "docket", "add", good, "--seen", "2020-01-01").stderr
    )
    [row] = answer(shelf.library.path, "docket", "list")
    keys = (
        "record",
        "organization",
        "exchange",
        "description",
        "received",
        "status",
        "status_date",
        "filing",
        "seen",
    )
    assert [row[key] for key in keys] == [
        "1", "QFX", "QFX", "Fees", "2024-07-01", "Certified", "2024-07-01", None, "2024-12-02",
    ]  # fmt: skip
    assert (shelf.library.rebuild(), shelf.library.export(shelf.folder / "out")) == ([], 4)
