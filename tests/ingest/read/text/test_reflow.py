"""Text files whose lines are not the writer's paragraphs."""

import pytest

from ruletrail.ingest.read.text.lost_breaks import HEAD_LANDMARKS, LANDMARKS, split_at
from ruletrail.ingest.read.text.reader import read_text

LETTER = [
    "Heath Exchange, 4 Mill Lane",
    "May 5, 2025",
    "Secretary, Commodity Futures Trading Commission",
    "Re: Late fees of June 2, 2025",
    "Dear Ms. Secretary:",
    "Heath Exchange certifies the change to Rule 210 that is shown in EXHIBIT A. It starts on June 2, 2025.",
    "Sincerely,",
    "General Counsel",
]
RULES = [
    "EXHIBIT A",
    "Rule 210. Late Fees",
    "(a) A fee is late after the day set in Rule 209. The Exchange sends a bill.",
    "(b) Interest runs from that day.",
    "Rule 211. Refunds of Fees",
    "Fees paid in error are refunded.",
]
FULL = "The Exchange lists each contract for the months that it chooses, and gives notice of them."
CUT = "A member that holds a position on the last day of trading shall tell the Exchange how it"


def read(text):
    return read_text(text.encode(), "filing.txt")


def lines(text):
    return [block.text for block in read(text).blocks]


@pytest.mark.parametrize("landmark", HEAD_LANDMARKS + LANDMARKS, ids=lambda landmark: landmark.example)
def test_each_landmark_divides_its_example(landmark):
    assert split_at(landmark.example.replace("¶", " "), (landmark,)).replace("\n\n", "¶") == landmark.example


@pytest.mark.parametrize("between", [" ", "\n", "\n \n"])
def test_a_letter_on_one_line_or_with_a_word_on_each(between):
    document = read(between.join(" ".join(LETTER).split()))
    assert ([block.text for block in document.blocks], document.findings) == (LETTER, ())


def test_rules_on_one_line_are_divided_with_a_warning():
    document = read(" ".join(LETTER + RULES))
    assert [block.text for block in document.blocks] == LETTER + RULES
    assert "lost its line breaks" in document.findings[0].message


def test_a_wider_gap_between_words_ends_a_paragraph():
    assert lines("\n \n \n".join("\n \n".join(text.split()) for text in (FULL, FULL))) == [FULL, FULL]


def test_a_list_of_names_is_no_sentence():
    names = ["Barley", "Oats", "Rye", "Spelt", "Millet", "Rice", "Maize"]
    assert lines("\n".join(names)) == names


def test_a_long_paragraph_keeps_its_run_in_items():
    text = f"{FULL} {FULL} It may do these: (a) List a month. (b) Delist a month under Rule 210. It is final."
    assert lines(text) == [text]


def test_wrapped_lines_with_an_empty_line_after_each():
    wrapped = [
        "A member that holds a position on the last day shall",
        "tell the Exchange how it means to settle, and which",
        "warehouse it will use, before the close of the",
        "market.",
    ]
    assert lines("\n\n".join(wrapped * 2)) == [" ".join(wrapped)] * 2


@pytest.mark.parametrize(
    "heading",
    ["47001.   SCOPE", "47001.B.   Daily Limits", "Rule 12 Fees", "Daily Limits", "4.7 Daily Limits"],
)
def test_a_heading_after_a_full_line_starts_a_block(heading):
    assert lines(f"{FULL}\n{heading}\n{FULL}") == [FULL, " ".join(heading.split()), FULL]


@pytest.mark.parametrize("rest", ["Rule 12 applies to them.", "500 Lots is the limit.", "They are final."])
def test_a_sentence_after_a_full_line_does_not(rest):
    assert lines(f"{FULL}\n{rest}\n\n{FULL}") == [f"{FULL} {rest}", FULL]


@pytest.mark.parametrize(
    ("foot", "furniture"),
    [
        ("Heath Exchange Rules        Page {} of 3", ["Heath Exchange Rules Page 1 of 3"]),
        ("Heath Exchange Rules\n- {} -", ["Heath Exchange Rules"]),
        ("Page {}\n\nHeath Exchange Rules", ["Heath Exchange Rules"]),
        ("{}\n\f", []),
        ("Heath Exchange Rules\f", ["Heath Exchange Rules"]),
    ],
)
def test_page_feet_are_furniture_and_a_sentence_runs_past_them(foot, furniture):
    pages = [
        f"1. Months\n{FULL}\n2. Notice\n{CUT}",
        "will settle.\n3. Grade\nOats must be dry.\n4. Sacks\nSacks must be new.",
        "5. Place\nDelivery is at the mill.\n6. Time\nDelivery is by noon.",
    ]
    document = read("".join(f"{page}\n\n\n{foot.format(n)}\n" for n, page in enumerate(pages, 1)))
    text = [block.text for block in document.blocks]
    assert (len(text), text[3]) == (12, f"{CUT} will settle.")
    assert [block.text for block in document.furniture] == furniture


def test_figures_alone_on_their_lines_are_no_page_numbers():
    assert lines("Tier\n\n1\n\n$5\n\n2\n\n$4\n\n3") == ["Tier", "1", "$5", "2", "$4", "3"]


def test_an_exhibit_whose_name_heads_each_page_keeps_its_title():
    text = "\f".join(["See below.", "EXHIBIT A\n\nPay now.", "EXHIBIT A\n\nSign here."])
    assert lines(text) == ["See below.", "EXHIBIT A", "Pay now.", "Sign here."]


@pytest.mark.parametrize(
    "page",
    [
        "<header><a href='/'>Heath</a></header>{}<footer><p>Call us.</p></footer>",
        "<div class='top-menu'><a href='/'>Heath</a></div>{}<div id='footer'>Call us.</div>",
        "<div>Heath</div><div><main>{}</main><div>Call us.</div></div>",
        "<div role='banner'>Heath</div>{}<div role='contentinfo'>Call us.</div>",
    ],
)
def test_a_sites_menus_and_footer_are_furniture(page):
    document = read("<html>" + page.format("<h1>210. Fees</h1><p>Fees are due monthly.</p>"))
    assert [block.text for block in document.blocks] == ["210. Fees", "Fees are due monthly."]
    assert [block.text for block in document.furniture] == ["Heath", "Call us."]


def test_a_pages_own_title_and_notes_are_no_furniture():
    page = """<html><header><h1>210. Fees</h1></header><main><p>Fees are due monthly.<a href="#n">*</a></p>
        </main><footer><p id="n">* In cash.</p></footer>"""
    assert lines(page) == ["210. Fees", "Fees are due monthly.*", "* In cash."]


def test_bare_page_numbers_with_no_page_break_leave_a_tables_figures_alone():
    page = "\n".join([FULL] * 10)
    found = lines(f"{page}\n1\n{page}\n\nTier\n2\n$5\n\n{CUT}\n2\nwill settle.\n{page}\n3\n{page}")
    assert [text for text in found if len(text) < 5] == ["Tier", "2", "$5"]
    assert not any(figure in text for text in found if len(text) > 5 for figure in "123")


def test_a_page_on_each_line_loses_its_number():
    pages = [" ".join(LETTER), *[" ".join([FULL] * 12)] * 2]
    assert lines("\n".join(f"{n} {page}" for n, page in enumerate(pages, 1))) == LETTER + pages[1:]


def test_a_history_note_starts_a_block_and_a_first_line_that_lost_its_indent_runs_on():
    first, note = (
        "A member shall give notice of each delivery that it makes to the Clearing",
        "Amended May 5, 2025.",
    )
    assert lines(f"{first}\nHouse, in the form that it sets.\n\n{FULL}\n{note}") == [
        f"{first} House, in the form that it sets.",
        FULL,
        note,
    ]


def test_one_run_on_closing_leaves_the_other_paragraphs_alone():
    rule = f"{FULL} {FULL} It may do these: (a) List a month. (b) Delist a month."
    document = read(f"{FULL} {FULL} {FULL} Sincerely, General Counsel\n\n{rule}")
    assert [block.text for block in document.blocks[1:]] == ["Sincerely,", "General Counsel", rule]
    assert not document.findings


def test_a_heading_that_opens_two_pages_by_chance_stays():
    pages = [
        "Oats\n\nTrading Unit\n\nA sack.",
        "Trading Unit\n\nA ton.",
        "Trading Unit\n\nA lot.\n\nTrading Unit",
    ]
    assert lines("\f".join(pages)).count("Trading Unit") == 4
