from dataclasses import replace

import pytest

from ruletrail.ingest.marks.legend import ONLY_ADDITIONS_UNDERLINED, read_legend
from ruletrail.ingest.marks.ways import parse_convention, spell_convention
from ruletrail.ingest.read.spacing import settle_spaces
from ruletrail.ingest.steps import with_marks
from ruletrail.model.errors import UsageError
from ruletrail.model.findings import Severity
from ruletrail.model.text.blocks import Mark, Span, Style
from ruletrail.model.text.critic_markup import from_critic, to_critic
from ruletrail.model.text.views import accept, reject
from tests.helpers.blocks import blocks, marked
from tests.helpers.drawn import AMENDS, BRACKET_LEGEND, LEGEND, LETTER, drawn, ink, lines, read

EDIT = "The fee is <s>five</s> <u>ten</u> dollars."
KEPT = "Members shall keep records of each order."


def doubtful(document):
    return [s.text for b in document.blocks for s in b.all_spans if Style.DOUBTFUL in s.style]


def link(text):
    return f'<a href="x">{ink("blue", text, "underline")}</a>'


@pytest.mark.parametrize(
    ("sentence", "name"),
    [
        ("(additions underscored; deletions overstruck)", "underline-strike"),
        ("Marked to show additions in underlined text and deletions in stricken text:", "underline-strike"),
        ("Underscoring indicates additions. Strike-outs indicate deletions.", "underline-strike"),
        ("Added text is underlined, and removed text is crossed out.", "underline-strike"),
        ("Deletions are bracketed and lined through; new text is underlined.", "underline-strike+brackets"),
        ("[Brackets] denote deleted matter. Underlining denotes new matter.", "underline+brackets"),
        ("Insertions are double-underlined and deletions are in strikethrough.", "double-underline+strike"),
        ("Proposed new language is italicized; proposed deletions are in brackets.", "italic+brackets"),
        ("Additions are in bold and underlined.", "underline"),
        ("Matter in capital letters is new; matter in brackets is deleted.", "capitals+brackets"),
        ("New text is highlighted.", "highlight"),
        ("Additions are shaded and underlined.", "underline"),
        ("Additions are shown in blue and deletions in red.", "colour"),
    ],
)
def test_legend_wordings(sentence, name):
    assert spell_convention(read_legend(sentence).ways) == name


@pytest.mark.parametrize(
    "sentence",
    [
        "New strike prices are added as the underlying future moves, and old ones are deleted.",
        "Time brackets are deleted from the record after five years.",
        "A member must submit its changes with additions underlined and deletions bracketed.",
        "The red month is added when the white month expires.",
    ],
)
def test_rule_text_is_no_legend(sentence):
    assert read_legend(sentence) is None


def test_a_legend_keeps_its_sample_marks_and_its_brackets():
    document = read(
        f"Additions are <u>underlined</u> and deletions are [<s>bracketed and struck</s>].\n\n{EDIT}"
    )
    assert (
        marked(document.blocks)[0]
        == "Additions are {++underlined++} and deletions are [{--bracketed and struck--}]."
    )
    assert (document.convention, document.convention_basis) == ("underline-strike+brackets", "legend")


def test_a_legend_in_the_running_foot_counts():
    document = replace(drawn("Pay [five] dollars."), furniture=blocks("[bracketed text] = deleted"))
    assert marked(with_marks(document).blocks) == ["Pay {--five--} dollars."]


def test_each_exhibit_follows_its_own_legend():
    first = f"{LEGEND}Index [A] is <s>five</s> <u>ten</u>.\n\n" + f"{KEPT}\n\n" * 3
    found = lines(f"{first}{BRACKET_LEGEND}Pay [five] <u>ten</u>.")
    assert (found[1], found[-1]) == ("Index [A] is {--five--}{++ ten++}.", "Pay {--five--}{++ ten++}.")


def test_without_a_legend_the_convention_is_inferred():
    document = read(EDIT)
    assert marked(document.blocks) == ["The fee is {--five--} {++ten++} dollars."]
    assert (document.convention, document.convention_basis, document.findings) == (
        "underline-strike",
        "inferred",
        (),
    )
    assert {span.style for span in document.blocks[0].spans} == {Style.PLAIN}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("auto", "Pay [a] {--b--} {++c++} now."),
        ("strike", "Pay [a] {--b--} c now."),
        ("underline", "Pay [a] b {++c++} now."),
        ("Underline, Strike", "Pay [a] {--b--} {++c++} now."),
        ("brackets", "Pay {--a--} b {++c++} now."),
        ("none", "Pay [a] b c now."),
    ],
)
def test_a_given_convention_overrides_the_legend(given, expected):
    assert lines(LEGEND + "Pay [a] <s>b</s> <u>c</u> now.", given)[1] == expected


def test_a_given_convention_is_recorded_and_says_what_it_ignores():
    document = read(EDIT, "underline")
    assert (document.convention, document.convention_basis) == ("underline", "given")
    assert "Struck text was kept" in document.findings[0].message


@pytest.mark.parametrize("given", ["wavy", "none+strike", "auto+strike", "strike+"])
def test_an_unknown_convention_lists_the_names(given):
    with pytest.raises(UsageError, match="auto, underline-strike, underline"):
        parse_convention(given)


def test_green_double_lines_are_a_move():
    old, new = (ink("green", "late fees", f"{line} double") for line in ("line-through", "underline"))
    text = f"{old} apply {new}."
    spans = [span for span in read(text).blocks[0].spans if span.style]
    assert [(s.mark, s.style) for s in spans] == [(Mark.DELETED, Style.MOVED), (Mark.INSERTED, Style.MOVED)]


def test_where_additions_are_double_a_single_line_is_none():
    legend = "Additions are double underlined.\n\n"
    assert (
        lines(f"{legend}Do <u>not</u> pay {ink('black', 'late', 'underline double')}.")[1]
        == "Do not pay{++ late++}."
    )


def test_struck_and_underlined_is_in_neither_text():
    found = read("Pay <u>ten <s>new</s> dollars</u> now.").blocks
    assert [accept(found)[0].text, reject(found)[0].text] == ["Pay ten dollars now.", "Pay now."]


def test_colour_follows_the_legend_whichever_way_round():
    text = (
        f"Deletions are in blue and additions in red.\n\nPay {ink('blue', 'five')} {ink('red', 'ten')} now."
    )
    assert lines(text)[1] == "Pay {--five--} {++ten++} now."


def test_colour_beside_a_strike_is_an_addition():
    document = read(f"Pay <s>five</s> {ink('red', 'ten')} dollars.")
    assert (marked(document.blocks), document.findings) == (["Pay {--five--} {++ten++} dollars."], ())


def test_two_colours_without_a_legend_are_a_guess_and_say_so():
    document = read(f"{AMENDS}Pay {ink('red', 'five')} {ink('blue', 'ten')} dollars.")
    assert marked(document.blocks)[-1] == "Pay {--five--} {++ten++} dollars."
    assert "blue text as inserted and red text as deleted" in document.findings[0].message


def test_a_coloured_notice_is_no_addition():
    text = f"Pay <s>five</s> dollars.\n\n{ink('red', 'This copy is not the official text.')}"
    assert lines(text)[1] == "This copy is not the official text."


def test_italics_are_additions_only_by_the_legend():
    text = "Pay [five] *ten* dollars."
    assert (
        lines(f"New text is italicized; deletions are bracketed.\n\n{text}")[1]
        == "Pay {--five--} {++ten++} dollars."
    )
    assert lines(text) == ["Pay [five] ten dollars."]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"See {link('the notice')} today.", "See the notice today."),
        (
            f"Write to {ink('blue', 'desk@hfx.example', 'underline')} today.",
            "Write to desk@hfx.example today.",
        ),
        (f"Read {ink('#0563c1', 'Product List', 'underline')} today.", "Read Product List today."),
        (f"<u>Also see </u>{link('the notice')}<u> today.</u>", "{++Also see the notice today.++}"),
        (f"See <s>{link('the notice')}</s> today.", "See {--the notice--} today."),
    ],
)
def test_links(text, expected):
    document = read(f"{EDIT}\n\n{text}")
    assert marked(document.blocks)[1] == expected
    assert Mark.CANCELLED not in {span.mark for span in document.blocks[1].spans}


def test_an_address_that_runs_onto_the_next_line_is_one_link():
    halves = ink("navy", "https://hfx.example/fee-", "underline") + ink(
        "navy", "table/index.pdf", "underline"
    )
    assert lines(f"{EDIT}\n\nSee {halves} today.")[1] == "See https://hfx.example/fee-table/index.pdf today."


def test_a_black_line_on_a_link_is_a_mark_where_links_have_none():
    text = f'{EDIT}\n\nRule <a href="x">402</a> and Rule <a href="x"><u>403</u></a> apply.'
    assert lines(text)[1] == "Rule 402 and Rule {++403++} apply."


@pytest.mark.parametrize(
    "form", ["<u>{}</u>\n\n", "(a) <u>{}</u>. ", "<u>{}:</u> ", "“<u>{}</u>” means this. "]
)
def test_house_style_underlines_are_kept_without_doubt(form):
    names = ["Trading Unit", "Price Limits", "Delivery"]
    document = read(LEGEND + "".join(f"{form.format(name)}{KEPT}\n\n" for name in names) + EDIT)
    assert [line for line in marked(document.blocks) if "{" in line] == [
        "The fee is {--five--} {++ten++} dollars."
    ]
    assert (doubtful(document), document.findings) == ([], ())


def test_a_new_heading_above_new_text_is_sure():
    document = read(f"{LEGEND}<u>Late Fees</u>\n\n<u>{KEPT}</u>\n\n{EDIT}")
    assert (marked(document.blocks)[1], document.findings) == ("{++Late Fees++}", ())


def test_a_short_sentence_or_the_last_item_of_a_list_is_no_heading():
    document = read(f"{LEGEND}<u>Members pay.</u>\n\n(a) Gold; and\n\n<u>(b) Silver Futures</u>\n\n{KEPT}")
    assert marked(document.blocks)[1:4] == ["{++Members pay.++}", "(a) Gold; and", "{++(b) Silver Futures++}"]
    assert document.findings == ()


def test_a_lone_underlined_heading_above_old_text_is_kept_in_doubt():
    document = read(f"{LEGEND}<u>Late Fees</u>\n\n{EDIT}\n\n<u>Records</u>\n\n{KEPT}")
    (heading,) = document.blocks[1].spans
    assert (heading.mark, heading.style) == (Mark.KEPT, Style.UNDERLINE | Style.DOUBTFUL)
    (finding,) = document.findings
    assert finding.provisional
    assert [evidence.text for evidence in finding.evidence] == ["Late Fees", "Records"]


def test_an_underlined_heading_among_plain_ones_is_added_in_doubt():
    document = read(f"{LEGEND}Trading Unit\n\n{KEPT}\n\n<u>Late Fees</u>\n\n{EDIT}")
    assert (marked(document.blocks)[3], doubtful(document)) == ("{++Late Fees++}", ["Late Fees"])


def test_a_legend_can_rule_out_house_style():
    document = read(f"Additions are underlined. {ONLY_ADDITIONS_UNDERLINED}\n\n<u>Late Fees</u>\n\n{KEPT}")
    assert (marked(document.blocks)[1], document.findings) == ("{++Late Fees++}", ())


def test_where_additions_are_coloured_a_black_heading_is_house_style():
    document = read(f"<u>Late Fees</u>\n\nPay <s>five</s> {ink('red', 'ten', 'underline')} dollars.")
    assert (marked(document.blocks)[0], document.findings) == ("Late Fees", ())


def test_a_struck_house_heading_was_in_the_old_text():
    found = read(f"<u><s>Late Fees</s></u>\n\n<s>{KEPT}</s>\n\n{EDIT}").blocks
    assert reject(found)[0].text == "Late Fees"


def test_a_clean_document_has_no_additions():
    text = (
        f"<u>Records</u>\n\n{KEPT * 20} <u>See</u> <u>Pike v. Reed</u>. Do <u>not</u> delay [once].\n\n{KEPT}"
    )
    document = read(text)
    assert (document.convention, document.findings) == ("none", ())
    assert not any(block.marked for block in document.blocks)


def test_underlines_in_the_letter_are_no_additions():
    letter = LETTER.format("amendments to Rule 402, which are <u>not substantive</u>.")
    assert [line for line in lines(letter + EDIT) if "{" in line] == [
        "The fee is {--five--} {++ten++} dollars."
    ]


def test_amendments_set_out_in_the_letter_are_read():
    letter = LETTER.format(f"amendments to Rule 402.\n\n{LEGEND}Pay <u>ten</u> dollars.")
    assert "Pay {++ten++} dollars." in lines(letter)


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("Pay fees <s>and dues</s>, now.", "Pay fees and dues, now.", "Pay fees, now."),
        ("Pay <s>fees</s> <u>dues</u>.", "Pay fees.", "Pay dues."),
        ("Pay <s>fees </s><u>dues</u>.", "Pay fees.", "Pay dues."),
        ("Pay (<s>all</s> fees) now.", "Pay (all fees) now.", "Pay (fees) now."),
        ("Pay<s> all </s>fees.", "Pay all fees.", "Pay fees."),
        ("Pay <s>about</s> .5 now.", "Pay about .5 now.", "Pay .5 now."),
        ("Pay $0.<s>2</s><u>7</u>5.", "Pay $0.25.", "Pay $0.75."),
        ("Pay [ <s>all</s> ] fees.", "Pay all fees.", "Pay fees."),
    ],
)
def test_both_views_are_cleanly_spaced(text, old, new):
    found = read(text).blocks
    assert [reject(found)[0].text, accept(found)[0].text] == [old, new]


def test_a_space_at_a_line_end_and_a_bullet_take_the_mark():
    assert lines("• <s>all late</s> <s>fees</s>") == ["{--• all late fees--}"]


@pytest.mark.parametrize(
    ("text", "severities"),
    [
        (AMENDS + KEPT, [Severity.WARNING]),
        (LEGEND + KEPT, [Severity.WARNING]),
        (LETTER.format("new Rule 402.") + KEPT, [Severity.NOTE]),
        (AMENDS + EDIT, []),
        (KEPT, []),
    ],
)
def test_promised_marks_that_are_absent(text, severities):
    assert [finding.severity for finding in read(text).findings] == severities


def test_a_key_that_names_each_role_before_its_colour():
    legend = read_legend(
        "underscored material = new [bracketed] = delete new = bold, blue delete = bold, red"
    )
    assert dict(legend.colours) == {"blue": Mark.INSERTED, "red": Mark.DELETED}


def test_a_space_that_changes_its_mark_leaves_the_box_of_its_words():
    spans = (Span("fee ", box=(0, 0, 40, 10)), Span("in full", Mark.INSERTED), Span("."))
    assert [(span.text, span.box) for span in settle_spaces(spans)[:2]] == [
        ("fee", (0, 0, 30, 10)),
        (" ", (30, 0, 40, 10)),
    ]


@pytest.mark.parametrize(
    ("found", "settled"),
    [
        ("{--(iv)--}{++(vii)++}Fees", "{--(iv)--}{++(vii)++} Fees"),
        ("{--(iv)--}{++(vii) Other ++}Fees", "{--(iv) --}{++(vii) Other ++}Fees"),
        ("{--(b)--}{++(c) ++}any fee", "{--(b) --}{++(c) ++}any fee"),
        ("{--1--}{++2++}05A. Fees", "{--1--}{++2++}05A. Fees"),
    ],
)
def test_an_old_and_a_new_label_are_each_followed_by_a_space(found, settled):
    assert to_critic(settle_spaces(from_critic(found))) == settled
