"""Capitals, highlights and change bars, and marks that are promised and missing."""

import pytest

from ruletrail.ingest.steps import with_marks
from ruletrail.model.findings import Severity
from ruletrail.model.text.blocks import Style
from tests.helpers import pdfs
from tests.helpers.blocks import marked
from tests.helpers.drawn import LEGEND, ink, lines, read

CAPITALS = "New matter is in capitals and deleted matter is in brackets.\n\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Pay within [five] TEN days.", "Pay within {--five--} {++TEN++} days."),
        ("Pay within [5] 10 days.", "Pay within {--5--} {++10++} days."),
        ("Pay in cash OR BY WIRE.", "Pay in cash{++ OR BY WIRE++}."),
        ("Members may NOT pay, if not told.", "Members may {++NOT++} pay, if not told."),
        ("(c) A FEE OF $5 IS DUE.", "{++(c) A FEE OF $5 IS DUE.++}"),
        ("(c) Fees are due. NONE IS WAIVED.", "(c) Fees are due. {++NONE IS WAIVED.++}"),
        ("(C) EACH CLEARING member pays.", "(C) {++EACH CLEARING++} member pays."),
    ],
)
def test_capitals_are_additions_where_the_legend_says_so(text, expected):
    document = read(f"{CAPITALS}{text}\n\n[Fees are waived.]")
    assert (marked(document.blocks)[1], document.findings) == (expected, ())


def test_an_acronym_among_capitals_is_old_text_to_be_checked():
    document = read(CAPITALS + "A member tells the NFA within [five] TEN days.")
    assert marked(document.blocks)[1] == "A member tells the NFA within {--five--} {++TEN++} days."
    assert [evidence.text for evidence in document.findings[0].evidence] == ["NFA"]


def test_capitals_mean_nothing_without_such_a_legend():
    text = "Capitalized terms that are added or deleted are defined below.\n\nTRADING IS RISKY."
    assert lines(text)[1] == "TRADING IS RISKY."


def highlighted(legend):
    page = pdfs.Pdf()
    page.paragraph(legend)
    left = 72 + page.measure("Pay within five ")
    page.box(left, 120, left + page.measure("ten"), 133)
    page.write("Pay within five ten days.", y=130)
    return with_marks(pdfs.read(page))


def test_a_highlight_is_an_addition_where_the_legend_says_so():
    assert marked(highlighted("Additions are highlighted.").blocks)[1] == "Pay within five {++ten++} days."


def test_any_other_highlight_is_dropped():
    (_, block) = highlighted("Fees are due monthly.").blocks
    assert not block.marked
    assert {span.style for span in block.spans} == {Style.PLAIN}


def test_highlights_that_both_add_and_delete_are_a_warning():
    document = highlighted("Additions are highlighted in yellow and deletions are highlighted in grey.")
    assert "may hold deleted words" in document.findings[0].message


def test_highlighted_may_be_said_of_underlines():
    text = "Additions are highlighted in the exhibit.\n\nPay <s>five</s> <u>ten</u> dollars."
    assert lines(text)[1] == "Pay {--five--} {++ten++} dollars."


@pytest.mark.parametrize(
    ("text", "kind", "severity"),
    [
        ("The fee is due <s>daily</s> **weekly** in cash.", "additions", Severity.WARNING),
        ("The fee is due <s>daily</s> weekly in cash.", "additions", Severity.WARNING),
        ("The fee is $1 <u>$2</u> a lot.", "deletions", Severity.WARNING),
        (f"The fee is due {ink('#999999', 'daily')} <u>weekly</u> in cash.", "deletions", Severity.WARNING),
        ("The fee is due <u>weekly</u> in cash.", "deletions", Severity.NOTE),
    ],
)
def test_a_kind_of_mark_that_is_promised_and_missing(text, kind, severity):
    (finding,) = read(LEGEND + text).findings
    assert finding.severity is severity
    assert f"how {kind} are shown, but none was found" in finding.message


@pytest.mark.parametrize(
    "text",
    [
        LEGEND + "Fees are due. <s>None is waived.</s>",
        LEGEND + "Fees are due.\n\n<u>(b) None is waived for any member.</u>",
        "Additions are <u>underlined</u> and deletions <s>struck through</s>.\n\nFees are <s>not</s> due.",
    ],
)
def test_a_filing_may_plainly_only_add_or_only_delete(text):
    assert read(text).findings == ()


def beside_a_bar(colour, x=60):
    page = pdfs.Pdf()
    page.paragraph(pdfs.PROSE)
    page.write(
        " days.", page.write("business", page.write("Pay within five ", y=150), 150, colour=colour), 150
    )
    page.line(x, 139, x, 153)
    return with_marks(pdfs.read(page))


@pytest.mark.parametrize("x", [60, 560])
def test_colour_alone_beside_a_change_bar_is_an_addition_to_be_checked(x):
    document = beside_a_bar((0.8, 0.2, 0), x)
    assert marked(document.blocks)[1] == "Pay within five {++business++} days."
    assert [finding.severity for finding in document.findings] == [Severity.WARNING]


def test_colour_with_no_bar_in_the_margin_is_only_colour():
    document = beside_a_bar((0.8, 0.2, 0), x=400)
    assert (document.blocks[1].marked, document.findings) == (False, ())


def test_a_change_bar_beside_nothing_marked_is_noted():
    (note,) = beside_a_bar((0, 0, 0)).findings
    assert note.evidence[0].text == "Pay within five business days."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("| <u>EFP</u> | <u>Exchange for Physical</u> |", "{++EFP++}\t{++Exchange for Physical++}"),
        ("(d) <u>Time of Entry</u>\n\n(e) The price", "(d) {++Time of Entry++}"),
    ],
)
def test_a_row_or_item_with_nothing_under_it_is_no_heading(text, expected):
    assert lines(f"{LEGEND}Pay <s>5</s> <u>6</u> dollars.\n\n{text}\n\nMembers keep records.")[2] == expected
