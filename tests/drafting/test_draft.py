"""Writing a draft, and finding what counsel did to it."""

import copy
import io
import subprocess
import zipfile

import pytest
from docx.oxml import parse_xml

import ruletrail
from ruletrail import InputError, NotFoundError, UsageError
from ruletrail.drafting.api import preview
from tests.helpers.draft_book import NUMBERS, changes, edited, in_word, saved

W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
FEE = "(a) Each party pays a fee of {--$0.50--}{++$0.75++} per contract."


def paragraph(document, words):
    (found,) = (p for p in document.paragraphs if words in p.text)
    return found


def actions(library, draft):
    return [
        (r.old and r.old.rule, r.new.rule, r.new.status) for r in preview(library, draft).comparison.redlines
    ]


def test_a_word_draft_shows_only_the_rule(library):
    assert [" ".join(p.text.split()) for p in in_word(library, "504(a)", "504").paragraphs] == [
        "Rule 504. Fees",
        "(a) Each party pays a fee of $0.50 per contract.",
        "(b) No fee is due for a trade in a session shortened under Rule 501(b)(ii) "
        "or settled under Rule 503.",
    ]


@pytest.mark.parametrize("format", ["docx", "markdown"])
def test_an_untouched_draft_changes_nothing(library, format):
    data = ruletrail.draft(library, "Person", *NUMBERS, format=format)
    assert data == ruletrail.draft(library, "Person", *NUMBERS, format=format)
    assert changes(library, ("draft", data)) == []
    with pytest.raises(InputError, match="has no changes"):
        ruletrail.exhibit(library, ("draft", data))


def test_what_cannot_be_drafted(library):
    with pytest.raises(NotFoundError, match="no rule 599"):
        ruletrail.draft(library, "599")
    with pytest.raises(NotFoundError, match="Rule 504 has no known text on January 2, 2020"):
        ruletrail.draft(library, "504", as_of="2020-01-02")
    with pytest.raises(UsageError, match="at least one rule"):
        ruletrail.draft(library)
    with pytest.raises(UsageError, match="cannot be written as pdf"):
        ruletrail.draft(library, "504", format="pdf")


def test_split_runs_unstyled_paragraphs_and_new_rows(library):
    document = in_word(library, "502", "504")
    fee = paragraph(document, "$0.50")
    fee.text = "(a) Each party pays a fee of $0."
    fee.add_run("7").underline = True
    fee.add_run("5 per contract.")
    for cell, text in zip(document.tables[0].add_row().cells, ("Options", "[900]", "10"), strict=True):
        cell.text = text
    document.add_paragraph("(c) Fees are billed monthly.")
    document.add_paragraph("")
    document.add_paragraph("Rule 506. Reports")
    document.add_paragraph("Each Member shall report daily.")
    assert changes(library, saved(document)) == [
        "{++Options++}\t{++[900]++}\t{++10++}",
        FEE,
        "{++(c) Fees are billed monthly.++}",
        "{++506 Reports++}",
        "{++Each Member shall report daily.++}",
    ]


def test_tracked_changes_are_accepted(library):
    document = in_word(library, "504")
    fee = paragraph(document, "$0.50")
    fee.text = "(a) Each party pays a fee of "
    fee._p.append(parse_xml(f"<w:del {W}><w:r><w:delText>$0.50</w:delText></w:r></w:del>"))
    fee._p.append(parse_xml(f"<w:ins {W}><w:r><w:t>$0.75</w:t></w:r></w:ins>"))
    fee.add_run(" per contract.")
    assert changes(library, saved(document)) == [FEE]
    assert changes(library, edited(library, "504", "$0.50", "{~~$0.50~>$0.75~~}")) == [FEE]


def test_struck_text_stays_with_a_warning(library):
    draft = edited(library, "504", "per contract", "~~per contract~~", "$0.50", "$0.75")
    assert changes(library, draft) == [FEE]
    assert preview(library, draft).warnings == (
        "Struck-through text, such as “per contract”, stays in the rule. To remove it, delete it.",
    )


def test_an_editors_typography_is_no_change(library):
    draft = edited(
        library, "501, 502, 503", "Exchange’s", "Exchange's", "[H-1]", "[H–1]",
        "“Index” for", '"Index"\u00a0 for', "$0.25", "$0.1\u00ad0",
    )  # fmt: skip
    assert changes(library, draft) == [
        "The settlement price is the “Index” for that day, rounded to the nearest "
        "{--$0.25--}{++$0.10++} per ton."
    ]


def test_a_space_that_parts_two_words_is_a_change(library):
    assert changes(library, edited(library, "501", "website", "web site")) == [
        "(c) Notice of a shortened session is posted on the Exchange’s {--website--}{++web site++}."
    ]


def test_a_new_rule_takes_the_number_of_a_renumbered_one(library):
    draft = edited(
        library, "504", "# Rule 504. Fees", "# Rule 504. Reports\n\nReport daily.\n\n# Rule 506. Charges"
    )
    assert actions(library, draft) == [(None, "504", "in_force"), ("504", "506", "in_force")]


def test_two_rules_swap_numbers(library):
    draft = edited(library, "503, 504", "503. Settlement", "504. Settlement", "504. Fees", "503. Fees")
    assert actions(library, draft) == [("503", "504", "in_force"), ("504", "503", "in_force")]


def test_a_copy_of_a_rule_is_the_new_one(library):
    document = in_word(library, "504")
    for original in document.paragraphs:
        document.paragraphs[-1]._p.addnext(copy.deepcopy(original._p))
    document.paragraphs[3].text = "Rule 604. Fees"
    assert actions(library, saved(document)) == [(None, "604", "in_force")]


def test_a_rule_deleted_from_the_draft_is_repealed(library):
    name, data = edited(library, "503, 504")
    assert actions(library, (name, data.partition(b"# Rule 504")[0])) == [("504", "504", "not_in_force")]
    assert [rule for rule, _, _ in actions(library, (name, data.partition(b"# Rule")[0]))] == ["503", "504"]


@pytest.mark.parametrize("format", ["docx", "markdown"])
def test_merged_cells_and_footnotes_come_back_as_they_were(own, tmp_path, format):
    (tmp_path / "grades.html").write_text(
        "<html><h2>Rule 801. Grades</h2><p>(a) The discount is $5<sup>1</sup> per ton.</p>"
        "<p><sup>1</sup> Before tax.</p><table><tr><th colspan=2>Grade</th><th>Discount</th></tr>"
        "<tr><td>Feed</td><td>No. 2<br>or better</td><td>$3</td></tr><tr><td>Malting</td></tr></table>"
    )
    own.ingest(tmp_path / "grades.html", rulebook=True, exchange="HGX", as_of="2025-01-03")
    assert changes(own, ("draft", ruletrail.draft(own, "801", format=format))) == []


@pytest.mark.parametrize(
    "line", ["Rule 503 applies to every contract.", "Rule 503. It applies too.", "500 Tons", "5. Other Fees"]
)
def test_text_that_opens_with_a_number_is_no_heading(library, line):
    draft = edited(library, "504", "(b) No fee", f"{line}\n\n(b) No fee")
    assert changes(library, draft) == [f"{{++{line}++}}"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Rule 504. Fees", "Rule 503. Fees", "Rule 503 .“Settlement”. is in force and was not drafted"),
        ("(b) No", "# Rule 504. More\n\n(b) No", "two headings for Rule 504"),
        ("# Rule 504. Fees", "", "opens with “.a. Each party.* not under a rule's heading"),
        ("# Rule 504. Fees", "# Rule 507. Soon\n\n# Rule 504. Fees", "no text under Rule 507"),
        ("(b) No", "[Text not shown in any source]\n\n(b) No", "has no such gap"),
        (
            "(a) Each party pays a fee of $0.50 per contract.",
            "(a) No changes.",
            "Put the unchanged text back",
        ),
        ("\n-->", "AAAA\n-->", "damaged record"),
        ("<!-- ruletrail draft.", "<!--", "does not say which text it started from"),
    ],
)
def test_a_draft_that_cannot_be_taken(library, old, new, message):
    with pytest.raises(InputError, match=message):
        preview(library, edited(library, "504", old, new))


def test_a_draft_of_another_library(library, tmp_path):
    with pytest.raises(InputError, match="drafted from HGX Rule 504, which this library does not hold"):
        preview(ruletrail.Library(tmp_path / "other.db"), edited(library, "504"))


def test_a_scrubbed_draft_needs_its_day(library):
    document = in_word(library, "504")
    paragraph(document, "$0.50").text = "(a) Each party pays a fee of $0.75 per contract."
    scrubbed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(document)[1])) as old, zipfile.ZipFile(scrubbed, "w") as new:
        for name in set(old.namelist()) - {"docProps/custom.xml"}:
            new.writestr(name, old.read(name))
    draft = "draft.docx", scrubbed.getvalue()
    with pytest.raises(InputError, match="--as-of"):
        preview(library, draft)
    assert changes(library, draft, as_of="2025-02-03") == [FEE]


def test_a_draft_saved_again_by_libreoffice(library, libreoffice, tmp_path):
    document = in_word(library, "Person", *NUMBERS)
    paragraph(document, "$0.50").text = "(a) Each party pays a fee of $0.75 per contract."
    paragraph(document, "Rule 505.").text = "Rule 506. Delivery Points"
    document.save(tmp_path / "draft.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", "docx", "--outdir", "again", "draft.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=240)
    again = tmp_path / "again" / "draft.docx"
    assert changes(library, again) == [FEE, "{--505--}{++506++} Delivery Points"]
    assert ruletrail.exhibit(library, again).data.startswith(b"%PDF")
