from dataclasses import replace
from datetime import date

import pytest

from ruletrail.model.answers import Change, CorrectionLog, FilingList, History, Hits, RuleList
from ruletrail.model.findings import Evidence
from ruletrail.model.rules import Basis, Status
from ruletrail.model.text.blocks import Style, text_of
from ruletrail.render.output import render
from ruletrail.render.reports.comparison import comparison_report
from ruletrail.render.reports.evidence import evidence_spans
from ruletrail.render.reports.filing_summary import what_changed
from tests.helpers.answers import BOOK, COMPARISON, FEES, FINDING, REVIEW, version

TODAY = date(2026, 2, 20)
TWO_RULES = replace(COMPARISON, redlines=COMPARISON.redlines * 2)


def text(answer, **options):
    return " ".join(render(answer, "text", **options).decode().split())


def test_a_review_opens_with_the_date_the_deeds_and_the_findings():
    memo = text(REVIEW, today=TODAY)
    passages = [
        "Effective: March 2, 2026 (computed: the letter names no day), or March 3, 2026 if closures",
        "Status: Pending",
        "renumbers Rule 400 as Rule 401.",
        "“$0.25” becomes “$0.75”",
        "1. Error: Change not marked.",
        "$0.25 → $0.75 Also in: 403(a) (a) Each Member pays {--$0.25--}{++$0.75++}",
        "Library: The fee is due weekly. Filing: The fee is due monthly.",
        "Part 40 allowed March 2, 2026.",
    ]
    places = [memo.index(passage) for passage in passages]
    assert places == sorted(places)


def test_a_dismissed_finding_is_kept_apart():
    memo = text(replace(REVIEW, findings=(), dismissed=(FINDING,)))
    assert "The checks found nothing to report." in memo
    assert memo.index("Dismissed findings") < memo.index(FINDING.message)


@pytest.mark.parametrize(
    ("first", "second", "bold"),
    [
        ("The “fee” is due weekly", 'The "fee" is due monthly', ["weekly", "monthly"]),
        ("One thing", "Quite another", []),
    ],
)
def test_evidence_picks_out_differences_between_versions_of_one_passage(first, second, bold):
    sides = evidence_spans((Evidence("A", first), Evidence("B", second)))
    assert [span.text.strip() for side in sides for span in side if span.style is Style.BOLD] == bold


def test_long_evidence_is_cut_to_the_words_near_the_difference():
    before = " ".join(map(str, range(40)))
    first, _ = evidence_spans((Evidence("A", f"{before} weekly."), Evidence("B", f"{before} monthly.")))
    assert text_of(first) == "… 28 29 30 31 32 33 34 35 36 37 38 39 weekly."


def test_a_caveat_on_every_rule_of_a_redline_is_given_once():
    first, second = (replace(COMPARISON.redlines[0], caveats=c) for c in (("Both.", "One."), ("Both.",)))
    shown = text(replace(COMPARISON, redlines=(first, second)))
    assert shown.count("Both.") == 1
    assert shown.index("Both.") < shown.index("Fees") < shown.index("One.")


def test_a_book_counts_what_it_does_not_know():
    unknown = replace(version("403"), status=Status.UNKNOWN)
    book = text(replace(BOOK, rules=(FEES, unknown, version("Fee Schedule", "", chapter=""))))
    assert "Coverage: 2 numbered rules and 1 unnumbered text in 1 chapter" in book
    assert "1 rule with no known text; 1 rule known only in part; 1 rule with a caveat." in book
    assert "Rule 403. Fees No source shows the text of this rule at this date." in book


def test_a_date_that_no_source_states_says_so():
    assert "From: March 2, 2026 (computed)" in text(version(basis=Basis.COMPUTED))
    assert "From: Not known" in text(version(start=None))


def test_a_redline_of_several_rules_lists_its_changes():
    assert "Rule 401(a); 403(a) 3 Changed money {--$0.25--} {++$0.75++}" in text(TWO_RULES)


def test_a_tracked_change_is_not_repeated_in_the_list():
    (listing,) = comparison_report(TWO_RULES, tracked=True).sections[-1].parts
    assert "Wording" not in listing.columns


def test_no_difference_is_an_answer():
    assert "No differences were found." in text(replace(COMPARISON, redlines=(), changes=()))


@pytest.mark.parametrize(
    ("answer", "sentence"),
    [
        (History(()), "No version is known."),
        (RuleList((), TODAY), "No rule is known on this day."),
        (FilingList((), TODAY), "There are no filings."),
        (Hits("fee", ()), "Nothing was found."),
        (CorrectionLog(()), "No correction has been made."),
    ],
)
def test_an_empty_list_says_so(answer, sentence):
    assert text(answer).endswith(sentence)


def test_a_history_keeps_each_caveat_with_its_versions():
    assert "Caveat: (No. 2, 3) Filing 26-02 is not in the library." in text(History((version(), FEES, FEES)))


@pytest.mark.parametrize(
    ("old", "new", "verb"),
    [
        ("(c)", "(b)", "relettered from"),
        ("(i)", "(h)", "relettered from"),
        ("B. to D.", "C. to E.", "relettered, formerly"),
        ("(3)", "(2)", "renumbered from"),
        ("(ii) to (iv)", "(iii) to (v)", "renumbered, formerly"),
    ],
)
def test_letters_are_relettered_and_numbers_renumbered(old, new, verb):
    assert what_changed(Change("renumbered", "7", new, (), old, new)) == f"{verb} {old}"
