"""Chains of filings in the manners of real filers, by exchanges that the code has never heard of."""

import pytest

from tests.helpers import papers
from tests.helpers.commands import answer, run


@pytest.fixture(params=[papers.pdf, papers.word], ids=["pdf", "word"])
def ingest(request, tmp_path):
    """Ingests filings latest first and with no flags, sees no finding, and gives a way to ask for rules."""
    library = tmp_path / "library.db"

    def show(rule, day, *options):
        version = answer(library, "show", rule, "--as-of", day, *options)
        lines = [line for line in version["text"].splitlines() if line]
        return lines if version["status"] == "in_force" else version["status"]

    def ingest(*filings):
        for number, text in reversed(list(enumerate(filings))):
            result = run(library, "ingest", request.param(text, tmp_path / str(number)))
            assert result.exit_code == 0, result.output
        assert [finding["message"] for finding in answer(library, "review")["findings"]] == []
        return show

    return ingest


def letter(day, subject, body, exhibit=""):
    head = [day, "Commodity Futures Trading Commission", f"# Re: {subject}", "Dear Secretary:"]
    statements = (
        "The Exchange certifies that this submission complies with the Act and its core principles, and that "
        "it is posted on the Exchange's website. There were no opposing views."
    )
    return "\n".join(
        [*head, " ".join(body.split()), statements, "Sincerely,", "General Counsel", "~", exhibit]
    )


def test_in_the_manner_of_cme(ingest):
    filer = "Prairie Mercantile Exchange Inc. (“PME” or “Exchange”)"
    legend = "^ (additions {++underscored++}; deletions {--overstruck--})"
    show = ingest(
        letter(
            "March 3, 2025",
            "CFTC Regulation 40.2(a) Certification. Listing of Canola Futures. PME Submission No. 25-067",
            f"""{filer} certifies the initial listing of the Canola Futures contract, effective Sunday,
            March 23, 2025, for trade date Monday, March 24, 2025.""",
            """
            ^ Exhibit A
            ^ Chapter 358
            ^ Canola Futures
            # 35801. TRADING SPECIFICATIONS
            # 35801.A. Trading Unit
            The unit is 100 tons.
            # 35801.B. Price Increments
            The minimum fluctuation is $0.10 per ton.
            # 35801.C. Termination of Trading
            Trading ends on the last business day.
            # 35802. FINAL SETTLEMENT
            Settlement is in cash.
            # 35803.-35. [RESERVED]
            ~
            ^ Exhibit B
            ^ Position Limit Table
            ^ (additions {++underscored++})
            |Contract|Limit
            |Oat Futures|600
            |{++Canola Futures++}|{++1,000++}
            """,
        ),
        letter(
            "June 2, 2025",
            "CFTC Regulation 40.6(a) Certification. Smaller Tick. PME Submission No. 25-188",
            f"""{filer} certifies amendments to Rule 35801.B. (“Price Increments”) and the Position Limit
            Table, effective on Sunday, June 22, 2025 for trade date Monday, June 23, 2025.""",
            f"""
            ^ Exhibit A
            {legend}
            # 35801. TRADING SPECIFICATIONS
            ***
            # 35801.B. Price Increments
            The minimum fluctuation is $0.{{--10--}}{{++05++}} per ton.
            [Remainder of Rule unchanged]
            ^ Exhibit B
            ^ (clean copy)
            # 35801.B. Price Increments
            The minimum fluctuation is $0.05 per ton.
            ^ Exhibit C
            ^ PME Position Limit Table
            |Contract|Limit
            |Canola Futures|{{--1,000--}} {{++1,500++}}
            """,
        ),
        letter(
            "September 8, 2025",
            "CFTC Regulation 40.6(a) Certification. TAS. PME Submission No. 25-301 (1 of 2)",
            """Prairie Mercantile Exchange Inc. (“PME”) and Pembina Board of Trade, Inc. (“PBOT”)
            (collectively, the “Exchanges”) certify amendments to Rule 524., effective on trade date Tuesday,
            September 23, 2025.""",
            f"""
            ^ Exhibit A
            {legend}
            # 524. TRADING AT SETTLEMENT
            Trades may be priced up to {{--five--}}{{++ten++}} ticks from the settlement price.
            """,
        ),
    )
    assert show("35801", "2025-03-22") == "not_in_force"
    assert show("35801.B", "2025-06-21")[1] == "The minimum fluctuation is $0.10 per ton."
    assert show("35801", "2025-06-22") == [
        "35801.A. Trading Unit",
        "The unit is 100 tons.",
        "35801.B. Price Increments",
        "The minimum fluctuation is $0.05 per ton.",
        "35801.C. Termination of Trading",
        "Trading ends on the last business day.",
    ]
    assert show("35802", "2025-06-22") == ["Settlement is in cash."]
    assert show("Position Limit Table", "2025-06-22") == [
        "Contract\tLimit",
        "Oat Futures\t600",
        "Canola Futures\t1,500",
    ]
    assert show("524", "2025-09-23", "--exchange", "PBOT") == [
        "Trades may be priced up to ten ticks from the settlement price."
    ]


def test_in_the_manner_of_coinbase(ingest):
    filer = "Tidewater Derivatives, LLC (the “Exchange” or “TDE”)"
    show = ingest(
        letter(
            "October 14, 2025",
            "Rule 40.2(a) Certification: Initial Listing of Nano Zinc Futures (#2025-75)",
            f"{filer} hereby self-certifies Nano Zinc Futures, to be listed on October 27, 2025.",
            """
            ^ APPENDIX A
            Additions are underlined; deletions are struck through
            ^ CHAPTER 11: CONTRACTS
            * * * * *
            # {++RULE 1148. Nano Zinc Futures++}
            {++(a) Contract Size. The size is 250 pounds.++}
            {++(b) Position Limit. The limit is 20,000 contracts.++}
            * * * * *
            ^ APPENDIX B
            [CONFIDENTIAL TREATMENT REQUESTED]
            """,
        ),
        letter(
            "November 3, 2025",
            "Submission #2025-81: Crossing Orders",
            f"""Pursuant to Regulation 40.6(a), {filer} hereby amends Rule 1148 and adopts new Rule 501. The
            amendments will be effective on November 18, 2025.""",
            """
            ^ Appendix A
            # {++RULE 501. Crossing Orders++}
            {++A Crossing Order must rest for five seconds.++}
            # RULES {--501--}{++502++}.-508. [RESERVED]
            # RULE 1148. Nano Zinc Futures
            (a) [No change]
            {++(b) Crossing. Rule 501 applies.++}
            ({--b--}{++c++}) Position Limit. The limit is {--2--}{++3++}0,000 contracts.
            """,
        ),
        letter(
            "December 1, 2025",
            "Submission #2025-90: Delisting of Nano Zinc Futures",
            f"""{filer} is delisting Nano Zinc Futures under Regulation 40.6(a). Rule 1148 will be deleted
            effective December 19, 2025.""",
        ),
    )
    assert show("1148", "2025-11-17") == [
        "(a) Contract Size. The size is 250 pounds.",
        "(b) Position Limit. The limit is 20,000 contracts.",
    ]
    assert show("1148", "2025-11-18") == [
        "(a) Contract Size. The size is 250 pounds.",
        "(b) Crossing. Rule 501 applies.",
        "(c) Position Limit. The limit is 30,000 contracts.",
    ]
    assert show("501", "2025-11-18") == ["A Crossing Order must rest for five seconds."]
    assert show("1148", "2025-12-19") == "not_in_force"


def test_brackets_only_and_no_bold(ingest):
    filer, legend = "Summit Grain Exchange (SGX)", "Additions are underlined; deletions are [bracketed]."
    show = ingest(
        letter(
            "February 3, 2025",
            "Submission 25-1",
            f"{filer} certifies new Rules 7.3 and 7.4 under Regulation 40.6(a), effective February 19, 2025.",
            """
            The rules are as follows:
            Rule 7.3 Fees
            (a) Each member shall pay $0.40 per contract.
            (b) Fees are due on the tenth day of the month.
            (c) The Board may waive a fee.
            Rule 7.4 Notices
            Notices are given by mail.
            Address: One Summit Plaza
            """,
        ),
        letter(
            "April 1, 2025",
            "Submission 25-2",
            f"""{filer} amends Rule 7.3, adopts a new Rule 7.4 and renumbers Rule 7.4 as Rule 7.5. These
            changes take effect 4/16/2025. {legend}""",
            """
            Rule 7.3 Fees
            (a) Each member shall pay [$0.40] {++$0.45++} per contract.
            [(b) Fees are due on the tenth day of the month.]
            [(c)] {++(b)++} The Board may waive a fee.
            {++Rule 7.4 Appeals++}
            {++A member may appeal within 30 days.++}
            Rule [7.4] {++7.5++} Notices
            Notices are given by {++electronic++} mail.
            Address: One Summit Plaza
            """,
        ),
        letter(
            "August 1, 2025",
            "Submission 25-3",
            f"""{filer} certifies a temporary amendment to Rule 7.3(a), which will be in effect from
            September 1, 2025 through September 30, 2025. {legend}""",
            """
            Rule 7.3 Fees
            (a) Each member shall pay [$0.45] {++$0.00++} per contract.
            (b) Unchanged.
            """,
        ),
    )
    waiver = "(b) The Board may waive a fee."
    assert show("7.3", "2025-09-30") == ["(a) Each member shall pay $0.00 per contract.", waiver]
    assert show("7.3", "2025-10-01") == ["(a) Each member shall pay $0.45 per contract.", waiver]
    assert show("7.4", "2025-04-15") == ["Notices are given by mail.", "Address: One Summit Plaza"]
    assert show("7.4", "2025-04-16") == ["A member may appeal within 30 days."]
    assert show("7.5", "2025-04-16") == ["Notices are given by electronic mail.", "Address: One Summit Plaza"]
