from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruletrail.ingest.parse.letter.reader import is_rule_filing, read_letter
from ruletrail.model.document import Document, Medium
from ruletrail.model.filing import Exchange, Letter
from ruletrail.model.text.blocks import Block, Span, Style
from tests.helpers.blocks import blocks, document
from tests.helpers.letters import HEAD, OPENING, dates, letter

START = f"{HEAD}\n\nDear Secretary:\n\n{OPENING}\n\n"


@pytest.mark.parametrize(
    ("head", "submission", "part"),
    [
        ("Submission No. 26-67 (1 of 3) March 2, 2026", "26-67", (1, 3)),
        ("Re: Rule Certification\nSubmission Number LFX-2026-006", "LFX-2026-006", None),
        ("RE: LFX #2026-75: Listing of Barley Futures", "2026-75", None),
        ("Re: Fees. LFX Submission No. 26-439R", "26-439R", None),
        ("Re: Submission 26-039.001", "26-039.001", None),
        ("Re: 2026-115 Larkspur - Notice 19/2026", "2026-115", None),
        ("Re: Rule Filing SR-LFX-2026-001 Rule Certification", "SR-LFX-2026-001", None),
        ("Submission No.:\t26-04", "26-04", None),
        ("Re: Amendment to Fee Schedule Submission No. 26-04", "26-04", None),
        ("Submission No. 26-09\n\nRe: Supplement to Submission No. 26-04", "26-09", None),
        ("Re: Fees (LFX-2026-12)", "LFX-2026-12", None),
        (
            "12 Quay Street, Suite #400\nTel. 555-0100\n\nRe: Rule 7-101; Regulation 40.6(a) Submission",
            "",
            None,
        ),
        ("Re: Will the 2026-27 harvest fail?", "", None),
        ("Re: New contract: #2 Heating Oil", "", None),
    ],
)
def test_the_submission_number(head, submission, part):
    found = letter(head=head)
    assert (found.submission, found.part) == (submission, part)


def test_the_number_may_be_only_in_the_body_or_the_running_head():
    assert letter("Please reference our submission number 26-11.", head="Re: Fees").submission == "26-11"
    assert letter("It follows Submission No. 25-30.", head="Re: Fees").submission == ""
    plain = document(f"Dear Secretary:\n\n{OPENING}")
    found, _ = read_letter(replace(plain, furniture=blocks("Submission No. 26-12\nMarch 2, 2026\nPage 2")))
    assert (found.submission, found.filed) == ("26-12", date(2026, 3, 2))


@pytest.mark.parametrize(
    "head",
    [
        "RECEIVED\nOFFICE OF THE SECRETARIAT\n\nMarch 4, 2026\n\nMarch 2, 2026",
        "MAR 04 2026\n\nBy e-mail March 2, 2026",
        "March 2, 2026\n\nReceived March 4, 2026 3:00 PM",
        "Re: Amendments Effective March 23, 2026\n\nMarch 2, 2026",
        "Date:\tMarch 2, 2026\nRe:\tWeek of February 23, 2026",
        "2 March 2026 Office of the Secretariat 1155 21st Street Re: Fees from April 1, 2026",
    ],
)
def test_the_date_of_the_letter(head):
    assert letter(head=head).filed == date(2026, 3, 2)


@pytest.mark.parametrize(
    ("head", "subject"),
    [
        ("Re:\tBarley Fees\n\tLFX Submission No. 26-04 (2 of 2)", "Barley Fees"),
        ("# Re: Barley Fees -- Submission Pursuant to Regulation 40.6(a)", "Barley Fees"),
        ("Re: CFTC Regulation 40.6(a) Certification. Barley Fees", "Barley Fees"),
        ("Subject: Barley\n\nFees", "Barley Fees"),
        ("RE: LFX #2026-75: Barley Fees", "Barley Fees"),
        ("March 2, 2026", ""),
    ],
)
def test_the_subject(head, subject):
    assert letter(head=head).subject == subject


@pytest.mark.parametrize(
    ("opening", "routes"),
    [
        ("Under Section 40.2(a) of the regulations, LFX certifies a contract.", "40.2"),
        ("Pursuant to Regulations 40.2(a) and 40.6(a), LFX certifies this.", "40.2 40.6(a)"),
        ("Pursuant to 17 C.F.R. § 40.6 (a), LFX submits this. It waits as § 40.6(b) requires.", "40.6(a)"),
        ("LFX submits this under CFTC Rule 40.5. It seeks confidentiality under Regulation 40.8.", "40.5"),
        ("LFX certifies this under Regulation 40.2. It complies with Regulation 40.11.", "40.2"),
        ("LFX certifies this under § 40.6(a). The contract was certified under Regulation 40.2.", "40.6(a)"),
        ("LFX certifies this under § 40.2. It also certifies block sizes under § 40.6(a).", "40.2 40.6(a)"),
        ("LFX certifies this under § 40.6(a). It certifies that § 40.4(a) does not apply.", "40.6(a)"),
        ("LFX certifies this under § 40.6(a) rather than § 40.6(d).", "40.6(a)"),
        ("LFX submits its Weekly Notification of Rule Amendments.", "40.6(d)"),
        ("LFX raises the fee to $40.25 and amends Rule 40.2.", ""),
    ],
)
def test_the_routes(opening, routes):
    assert letter(opening=opening).regulations == tuple(routes.split())


def test_a_cover_sheet_does_not_lend_its_list_of_routes():
    head = """
        # SUBMISSION COVER SHEET

        Registered Entity Identifier Code (optional): 26-09

        Filing Date (mm/dd/yy): 03/03/26 Filing Description: Fees

        Certification\t§ 40.6(a)
        Approval\t§ 40.5(a)
        Notification\t§ 40.6(d)

        March 2, 2026
    """
    found = letter(head=head)
    assert (found.submission, found.filed, found.regulations) == ("26-09", date(2026, 3, 2), ("40.6(a)",))


@pytest.mark.parametrize(
    ("ending", "after"),
    [
        ("Sincerely,\n\nA. Signer\n\nGeneral Counsel\n\nEnc.\n\ncc: Market Oversight", "EXHIBIT A"),
        ("Very truly yours,\n\n/s/\n\nChief Regulatory Officer\n\nLarkspur Exchange, LLC", "Fee Schedule"),
        ("Sincerely,\n\n# A. Signer\n\n# Counsel\n\n# Market Regulation\n\nEnc.", "# Notice to Members"),
        ("Sincerely,\n\nCounsel\n\n² Exhibit B is confidential.", "EXHIBIT A"),
        ("Sincerely,\n\nA. Signer", "101. Fees"),
        (
            "Sincerely,\nCounsel\n\nAttachments: Exhibit A: Blackline\n\nExhibit B: Clean",
            "Exhibit A: Blackline",
        ),
        ("Regards,\n\nCounsel\n\nAttachments:\n\nExhibit A - Rules\n\nExhibit B - Data", "Exhibit A - Rules"),
        ("Exhibit A: the amended rules\n\nSincerely,\n\nCounsel", "Exhibit A"),
        ("Exhibit A shows them.", "Appendix 1"),
        ("Questions may go to counsel.", "Rule 101. Fees"),
        ("Sincerely,\n\nCounsel\n\nEnclosure", "The fee is {--$1--}{++$2++}."),
    ],
)
def test_where_the_letter_ends(ending, after):
    whole = document(f"{START}{ending}\n\n{after}\n\nThe fee is due monthly.\n\nExhibit B: Clean")
    assert read_letter(whole)[1] == len(whole.blocks) - 3


def test_an_exhibit_says_nothing_for_the_letter():
    text = f"{START}# EXHIBIT A\n\nThe amendments to Rule 5 take effect on May 1, 2026.\n\nSincerely,"
    found, end = read_letter(document(text))
    assert (end, found.named_rules, dates(found)) == (4, (), ["2026-03-16 computed"])


def test_a_letter_needs_no_salutation():
    found, end = read_letter(document(f"{HEAD}\n\n{OPENING}\n\n# Exhibit A"))
    assert (found.submission, found.exchanges[0].code, end) == ("26-09", "LFX", 3)


def test_a_memorandum_is_a_letter():
    text = "To: CFTC\n\nDate: March 2, 2026\n\nRe: Fees\n\nThe Exchange amends Rule 101.\n\nExhibit A"
    found, end = read_letter(document(text))
    assert (found.filed, found.named_rules, end) == (date(2026, 3, 2), ("101",), 4)


def test_a_raised_footnote_number_is_not_part_of_a_date():
    spans = (Span("The amendments take effect on March 23, 2026", page=2), Span("1", style=Style.SUPERSCRIPT))
    found, _ = read_letter(Document("a.pdf", Medium.PDF, (*blocks(START), Block(spans=spans))))
    assert (found.dates[0].day, found.dates[0].page) == (date(2026, 3, 23), 2)


def test_an_exhibit_alone_has_no_letter():
    text = "Larkspur Exchange, LLC\nSubmission No. 26-09\n\nExhibit A\n\nDear Member:\n\nCME may halt."
    expected = Letter((Exchange("LE", "Larkspur Exchange, LLC"),), "26-09")
    assert read_letter(document(text)) == (expected, 0)
    assert read_letter(document("")) == (Letter(), 0)


def test_a_request_for_confidentiality_may_come_first():
    request = (
        "Re: FOIA Confidential Treatment Request\n\nDear Secretary:\n\nLFX asks.\n\nSincerely,\n\nCounsel"
    )
    assert not is_rule_filing(read_letter(document(request))[0])
    assert read_letter(document(f"{request}\n\n{START}"))[0].submission == "26-09"


def test_a_comment_letter_is_no_rule_filing():
    comment = "Larkspur Exchange, LLC welcomes the opportunity to comment on Regulation 40.6(a)."
    assert not is_rule_filing(letter(head="Re: Proposed Rule", opening=comment))
    assert not is_rule_filing(letter(head="Re: Lunch", opening="Thank you for your visit."))
    assert is_rule_filing(letter("Members had the opportunity to comment."))
    assert is_rule_filing(letter(head="March 2, 2026", opening="The Exchange amends Rule 101."))


WORDS = (
    "Re:|Dear Sir:|Sincerely,|Exhibit A|Rule|Rules|Chapter|101|4.02|A.004|.03|-|(a)|(|)|,|.|:|and"
    "|through|amends|new|"
    "effective|on|March 2|March 2, 2026|February 30, 2026|trade date|until|respectively"
    "|Submission No.|26-04R|"
    "withdraws|postpones|CME|LLC|Exchange|(“X”)|§ 40.6(d)|ten business days after filing|\t|\n|\n\n"
)


@given(st.lists(st.sampled_from(WORDS.split("|")), max_size=60), st.booleans())
def test_any_jumble_of_a_letters_words_is_read(words, started):
    whole = document(START * started + " ".join(words))
    found, end = read_letter(whole)
    assert 0 <= end <= len(whole.blocks)
    assert set(found.named_rules) <= set(found.mentioned_rules)
    assert not found.filed or sum(not d.rules and not d.chapters for d in found.dates) == 1
