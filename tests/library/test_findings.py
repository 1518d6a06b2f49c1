"""Each kind of finding, raised once and narrowly missed once."""

import pytest

from tests.helpers.shelf import filing

A, B = "(a) Each Member shall pay $0.25 a side.", "(b) Fees fall due on the tenth day of the “month”."
C = "(c) The Board may waive a fee for good cause."
WHOLE = f"# Rule 4.01 Fees\n\n{A}\n\n{B}\n\n{C}"
RAISE = WHOLE.replace("$0.25", "{--$0.25--}{++$0.75++}")


def adopted(text):
    return "\n\n".join(
        f"# {{++{p[2:]}++}}" if p.startswith("# ") else f"{{++{p}++}}" for p in text.split("\n\n")
    )


@pytest.fixture
def fees(shelf):
    shelf.file("24-1", "2024-01-02", adopted(WHOLE), effective="2024-02-01", says="new Rule 4.01")
    return shelf


def test_a_sound_filing_has_no_findings(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-04-01", says="amendments to Rule 4.01(a)")
    assert fees.library.review().findings == ()


def test_unmarked_change_shows_both_texts_and_both_versions_carry_it(fees):
    fees.file("24-2", "2024-03-01", RAISE.replace("tenth", "ninth"), effective="2024-04-01")
    [finding] = fees.findings("unmarked-change")
    assert (finding.severity, finding.filing, finding.rule) == ("error", "24-2", "4.01")
    assert [evidence.text for evidence in finding.evidence] == [B, B.replace("tenth", "ninth")]
    old, new = fees.library.history("4.01")
    assert "tenth" in old.text
    assert "ninth" in new.text
    assert finding.message in old.caveats
    assert finding.message in new.caveats


@pytest.mark.parametrize(
    "printed",
    [
        RAISE.replace("Fees\n", "Charges\n"),
        RAISE + "\n\n(d) Fees are in dollars.",
        RAISE.replace(f"\n\n{C}", ""),
        RAISE.replace(B, "(b) Nothing is owed until the Exchange sends its bill."),
    ],
    ids=["title", "added", "dropped", "rewritten"],
)
def test_every_sort_of_unmarked_change_is_found(fees, printed):
    fees.file("24-2", "2024-03-01", printed)
    assert len(fees.findings("unmarked-change")) == 1


def test_quotes_spacing_and_breaks_are_no_unmarked_change(fees):
    fees.file("24-2", "2024-03-01", RAISE.replace("“month”", '"month"').replace("due on", "due\n\non"))
    assert fees.findings("unmarked-change") == []


@pytest.mark.parametrize(
    ("says", "undisclosed", "missing"),
    [
        ("amendments to Rule 4.01", [], []),
        ("amendments to Chapter 4", [], []),
        ("amendments to Rule 4.09", ["4.01"], ["4.09"]),
        ("amendments to Rule 4.01, which follow NYSE Rule 7.12", [], []),
    ],
)
def test_the_letter_and_the_exhibit_name_the_same_rules(fees, says, undisclosed, missing):
    fees.file("24-2", "2024-03-01", RAISE, says=says)
    assert [finding.rule for finding in fees.findings("undisclosed-rule")] == undisclosed
    assert [finding.rule for finding in fees.findings("missing-rule")] == missing


@pytest.mark.parametrize(("effective", "count"), [("2024-03-14", 1), ("2024-03-15", 0)])
def test_short_notice(fees, effective, count):
    fees.file("24-2", "2024-03-01", RAISE, effective=effective)
    assert len(fees.findings("short-notice")) == count


@pytest.mark.parametrize(("effective", "count"), [(None, 1), ("2024-04-01", 0)])
def test_uncertain_date(fees, effective, count):
    fees.file("24-2", "2024-03-01", RAISE, effective=effective)
    assert len(fees.findings("uncertain-date")) == count


@pytest.mark.parametrize(
    ("edit", "count"), [(("$0.25", "{--$0.25--}{++$0.50++}"), 1), (("a side", "a {--side--}{++lot++}"), 0)]
)
def test_conflict_when_two_pending_filings_change_the_same_words(fees, edit, count):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-05-01")
    fees.file("24-3", "2024-03-05", WHOLE.replace(*edit), effective="2024-06-03")
    assert len(fees.findings("conflict")) == count
    assert fees.lines("4.01")[0].endswith("$0.50 a side." if count else "$0.75 a lot.")


@pytest.mark.parametrize(("fee", "count"), [("$0.75", 1), ("$0.25", 0)])
def test_conflict_when_a_filing_builds_on_a_withdrawn_one(fees, fee, count):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    fees.file("24-3", "2024-05-01", WHOLE.replace("$0.25", fee).replace("tenth", "{--tenth--}{++fifth++}"))
    fees.library.correct("24-2", "status", "withdrawn", reason="Withdrawn by letter.")
    assert len(fees.findings("conflict")) == count
    assert fees.findings("unmarked-change") == []
    assert fees.lines("4.01")[0] == A


@pytest.mark.parametrize("apart", [False, True], ids=["same file", "own file"])
@pytest.mark.parametrize(("fee", "count"), [("$0.57", 1), ("$0.75", 0)])
def test_a_clean_copy_is_a_check_and_never_an_amendment(fees, fee, count, apart):
    clean = f"# EXHIBIT B\n\n(Clean Copy)\n\n{WHOLE.replace('$0.25', fee)}\n"
    text = filing("24-2", "2024-03-01", RAISE, says="amendments to Rule 4.01")
    files = (
        [fees.write("clean.md", clean), fees.write("marked.md", text)]
        if apart
        else [fees.write("both.md", f"{text}\n{clean}")]
    )
    fees.library.ingest(*files)
    assert len(fees.findings("clean-copy-mismatch")) == count
    assert [version.text.split(" a side")[0][-5:] for version in fees.library.history("4.01")] == [
        "$0.25",
        "$0.75",
    ]


@pytest.mark.parametrize(
    ("cites", "printed", "count"),
    [
        ("Rule 4.01", "# Rule {--4.01--} {++4.05++} Fees\n\n(a) - (c) No changes.", 1),
        ("Commission Rule 4.01", "# Rule {--4.01--} {++4.05++} Fees\n\n(a) - (c) No changes.", 0),
        (
            "Rule 4.01(c)",
            f"# Rule 4.01 Fees\n\n(a) No changes.\n\n{{--{B}--}}\n\n({{--c--}}{{++b++}}){C[3:]}",
            1,
        ),
        (
            "Rule 4.01(a)",
            f"# Rule 4.01 Fees\n\n(a) No changes.\n\n{{--{B}--}}\n\n({{--c--}}{{++b++}}){C[3:]}",
            0,
        ),
        (
            "Rule 4.01",
            "# Rule {--4.01--} {++4.05++} Fees\n\n(a) - (c) No changes.\n\n"
            "# Rule 5.01 Default\n\nA Member that breaks Rule 4.0{--1--}{++5++} is suspended.",
            0,
        ),
    ],
)
def test_stale_reference(fees, cites, printed, count):
    fees.file(
        "24-2", "2024-02-01", adopted(f"# Rule 5.01 Default\n\nA Member that breaks {cites} is suspended.")
    )
    fees.file("24-3", "2024-03-01", printed)
    assert [finding.rule for finding in fees.findings("stale-reference")] == ["5.01"] * count


RENUMBERED = "# Rule {--4.01--} {++4.05++} Fees\n\n(a) - (c) No changes."
RELETTERED = f"# Rule 4.01 Fees\n\n(a) No changes.\n\n{{--{B}--}}\n\n({{--c--}}{{++b++}}){C[3:]}"


@pytest.mark.parametrize(
    ("printed", "cites", "count"),
    [
        (RENUMBERED, "Rule 4.01", 1),
        (RENUMBERED, "Rule 4.05", 0),
        (RENUMBERED, "former Rule 4.01", 0),
        (RELETTERED, "Rule 4.01(c)", 1),
        (RELETTERED, "Rule 4.01(b)", 0),
        (RELETTERED.replace("{++b++})", "{++b++}) {++(i)++}"), "Rule 4.01(b)", 0),
    ],
)
def test_a_filing_that_cites_what_it_leaves_empty(fees, printed, cites, count):
    new = adopted(f"# Rule 5.01 Default\n\nA Member that breaks {cites} is suspended.")
    fees.file("24-2", "2024-03-01", f"{printed}\n\n{new}")
    assert [finding.rule for finding in fees.findings("stale-reference")] == ["5.01"] * count


def test_new_text_that_cites_a_vacated_number_is_stale(fees):
    fees.file("24-2", "2024-02-01", "# Rule {--4.01--} {++4.05++} Fees\n\n(a) - (c) No changes.")
    fees.file(
        "24-3", "2024-03-01", adopted("# Rule 5.01 Default\n\nA Member that breaks Rule 4.01 is suspended.")
    )
    assert [(finding.filing, finding.rule) for finding in fees.findings("stale-reference")] == [
        ("24-3", "5.01")
    ]


@pytest.mark.parametrize(("listed", "count"), [("Dues", 1), ("FEE", 0)])
def test_contents_mismatch(fees, listed, count):
    contents = f"# TABLE OF CONTENTS\n\nRule\tSubject\n4.01\t{listed}\n4.02\tCredits\n\n"
    fees.file("24-2", "2024-03-01", contents + RAISE)
    assert len(fees.findings("contents-mismatch")) == count


def contract(number, name, halted):
    return adopted(
        f"# Rule {number} {name} Futures\n\nThe unit of trading is $50 times the {name} Index.\n\n"
        f"When the primary market halts, trading in {halted} Futures shall be halted until it reopens."
    )


@pytest.mark.parametrize(("halted", "count"), [("Coastal Wind", 1), ("Coastal Wind Peak", 0)])
def test_wrong_product(shelf, halted, count):
    shelf.file("24-1", "2024-01-02", contract("7.01", "Coastal Wind", "Coastal Wind"))
    shelf.file("24-2", "2024-03-01", contract("7.02", "Coastal Wind Peak", halted))
    assert [finding.rule for finding in shelf.findings("wrong-product")] == ["7.02"] * count


def test_naming_a_sibling_on_purpose_is_no_wrong_product(shelf):
    shelf.file("24-1", "2024-01-02", contract("7.01", "Coastal Wind", "Coastal Wind"))
    spread = "\n\n{++Positions are aggregated with those in Coastal Wind Futures.++}"
    shelf.file("24-2", "2024-03-01", contract("7.02", "Inland Solar", "Inland Solar") + spread)
    assert shelf.findings("wrong-product") == []


def test_reviewing_a_file_stores_nothing(fees):
    before = fees.library.path.read_bytes()
    review = fees.library.review_file(
        fees.write("new.md", filing("24-2", "2024-03-01", RAISE.replace("tenth", "ninth")))
    )
    assert review.findings[0].kind == "unmarked-change"
    assert [change.figures for change in review.changes] == [(("$0.25", "$0.75"),)]
    assert fees.library.path.read_bytes() == before


def test_wrong_product_in_a_rule_that_never_names_its_own(shelf):
    chapters = (
        f"# Chapter {number} {name} Futures\n\n# {number}01. Unit\n\nEach {name} contract is {number} ounces."
        f"\n\n# {number}02. Halts\n\nTrading in Gold Futures halts at the limit."
        for number, name in ((30, "Gold"), (31, "Silver"))
    )
    shelf.file("24-1", "2024-01-02", "\n\n".join(chapters))
    assert [finding.rule for finding in shelf.findings("wrong-product")] == ["3102"]


def test_an_exhibit_without_a_chapter_heading_is_checked_under_the_librarys(shelf):
    def terms(number, name, ticker):
        return (
            f"# {number}02. Terms\n\n{name} Futures are {ticker} futures. One {ticker} contract.\n\n"
            f"Trading in {name} Futures halts at the limit.\n\n{name} Futures settle in cash."
        )

    gold, silver = terms(30, "Gold", "GX"), terms(31, "Silver", "SX")
    book = f"# Chapter 30 Gold Futures\n\n{gold}\n\n# Chapter 31 Silver Futures\n\n{silver}"
    shelf.publish("2024-01-02", book)
    shelf.file("24-1", "2024-03-01", silver.replace("in Silver", "in {--Silver--}{++Gold++}"))
    [finding] = shelf.findings("wrong-product")
    assert "governs Silver, but one clause names Gold" in finding.message
