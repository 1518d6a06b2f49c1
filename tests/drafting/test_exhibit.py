"""What an exhibit prints in each style, and the proof before it is written."""

import re
from dataclasses import replace

import pytest

import ruletrail
from ruletrail import InputError, UsageError
from ruletrail.drafting import api, papers
from ruletrail.render.report import Text
from tests.helpers.draft_book import EFFECTIVE, STYLES, edited, file, printed

CHAPTER = "Chapter 5. Barley Futures"


def body(lines):
    return lines[lines.index(CHAPTER) + 1 :]


@pytest.fixture
def weather(library):
    return edited(library, "501, 504", "severe weather", "ice")


@pytest.mark.parametrize(
    ("style", "legend"),
    [
        (
            "ice",
            "(In the text below, additions are underlined and deletions are bracketed and [lined through].)",
        ),
        ("cboe", "In the text below, additions are underlined and deletions are stricken."),
        ("cme", "(additions underscored; deletions overstruck)"),
        ("brackets", "Additions are underlined and deletions are [bracketed]."),
    ],
)
def test_the_legend(library, weather, style, legend):
    assert printed(library, weather, style=style, convention="none")[2].split("\n")[0] == legend


def test_ice_omits_with_stars(library, weather):
    assert body(printed(library, weather, style="ice")) == [
        "Rule 501 Trading Hours",
        "* * *",
        "(b) The Exchange may shorten a session in any of these cases:",
        "* * *",
        "(ii) {--severe weather--}{++ice++} at the port of delivery; or",
        "* * *",
    ]


def test_cboe_names_what_it_omits(library, weather):
    assert body(printed(library, weather, style="cboe")) == [
        "501. Trading Hours",
        "(a) No changes.",
        "(b) The Exchange may shorten a session in any of these cases:",
        "(i) No changes.",
        "(ii) {--severe weather--} {++ice++} at the port of delivery; or",
        "(iii) No changes.",
        "(c) - (d) No changes.",
    ]


def test_cme_adds_a_clean_copy(library, weather):
    lines = printed(library, weather, style="cme")
    clean = lines[lines.index("Exhibit B") :]
    assert "(clean copy)" in clean
    assert "(ii) ice at the port of delivery; or" in clean


@pytest.mark.parametrize(
    ("style", "line"),
    [
        ("ice", "form marked [H-1], which lasts for [one]a year."),
        ("brackets", "[[H-1]], which lasts for [one]a year."),
    ],
)
def test_brackets_on_the_page(library, style, line):
    draft = edited(library, "502", "one year", "a year")
    assert printed(library, draft, style=style, convention="none")[-1].endswith(line)


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("fee of $0.50", "fee of$0.50", "a fee [of $0.50]of$0.50 per"),
        ("a fee of", "a ] of", "pays [a fee of]a ] of $0.50"),
        (" per contract", "", "of $0.50 [per contract]."),
    ],
)
def test_no_mark_rests_on_a_space(library, old, new, shown):
    assert shown in printed(library, edited(library, "504", old, new), convention="none")[-2]


@pytest.mark.parametrize("style", STYLES)
def test_the_texts_own_brackets_where_nothing_is_deleted(own, tmp_path, style):
    file(own, edited(own, "502", "one year", "one full year"), tmp_path, style=style)
    assert own.show("502").text.endswith("the form marked [H-1], which lasts for one full year.")


def test_a_web_address_may_break_at_the_end_of_a_line(library):
    address = "https://www.example.com/notices/trading/shortened-sessions/barley?year=2025&kind=weather"
    draft = edited(library, "501", "website.", f"website at {address}.")
    assert address in "".join(printed(library, draft, format="pdf")).replace(" ", "")


def test_unchanged_provisions_on_request(library, weather):
    lines = body(printed(library, weather, show_unchanged=True))
    assert len(lines) == 8
    assert lines[-1] == "(d) No order is accepted after the close."


def test_a_long_table_keeps_its_header_and_a_neighbour(library):
    assert body(printed(library, edited(library, "505", "$10.00", "$10.50"))) == [
        "Rule 505 Delivery Points",
        "(a) These ports are regular:",
        "Port\tPremium",
        "* * *",
        "Izmir\t$9.00",
        "Kiel\t{--$10.00--}{++$10.50++}",
        "* * *",
    ]


def test_an_unlabelled_paragraph_keeps_a_neighbour(library):
    lines = body(printed(library, edited(library, "503", "is final and", "is final, and")))
    assert [line[:24] for line in lines] == [
        "Rule 503 Settlement", "* * *", "If the Index is not publ", "A determination under th",
    ]  # fmt: skip


def test_the_same_draft_gives_the_same_bytes(library, weather):
    assert ruletrail.exhibit(library, weather).data == ruletrail.exhibit(library, weather).data


@pytest.mark.parametrize("style", STYLES)
def test_an_exhibit_without_a_letter_ingests(own, weather, tmp_path, style):
    (tmp_path / "exhibit.pdf").write_bytes(ruletrail.exhibit(own, weather, style=style).data)
    before = own.show("501").text
    own.ingest(tmp_path / "exhibit.pdf", exchange="HGX", effective=EFFECTIVE)
    assert own.show("501", EFFECTIVE).text == before.replace("severe weather", "ice")


@pytest.mark.parametrize("style", STYLES)
def test_definitions_a_reserved_number_and_a_new_chapter(own, tmp_path, style):
    name, data = edited(
        own, "Person, 504", "an entity.", "a trust.\n\nDefinition: Ton\n\nThe term “Ton” means 1,000 kg."
    )
    ending = b"# Rule 504. [Reserved]\n\nChapter 6. Oat Futures\n\nRule 601. Size\n\nThe unit is 50 Tons.\n"
    file(own, (name, data.partition(b"# Rule 504")[0] + ending), tmp_path, style=style, format="pdf")
    assert own.show("Person").text == "The term “Person” means an individual or a trust."
    assert own.show("Ton").text == "The term “Ton” means 1,000 kg."
    assert own.show("504").status == "not_in_force"
    assert (own.show("601").text, own.show("601").chapter_title) == ("The unit is 50 Tons.", "Oat Futures")


def test_a_copied_style(library, weather):
    data = api.starter("cboe").replace(b"No changes.", b"Unchanged.").replace(b'"underline" ', b'"double" ')
    assert "(c) - (d) Unchanged." in printed(library, weather, style=("house.toml", data))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("legend = ", "not valid TOML"),
        ('legnd = "x"', "unknown key “legnd”. Is “legend” meant"),
        ('title = "x"', "has no legend"),
        ('legend = "x"\ndeletions = "red"', "deletions must be one of"),
        ('legend = "x"\ncolour = "yes"', "colour must be true or false"),
        ('legend = "x"\nheading = "{title}"', "heading must hold"),
    ],
)
def test_a_faulty_style(library, weather, text, message):
    with pytest.raises(InputError, match=message):
        ruletrail.exhibit(library, weather, style=("house.toml", text.encode()))


def test_a_wrong_call(library, weather):
    with pytest.raises(UsageError, match="Choose from brackets, cboe, cme, ice"):
        ruletrail.exhibit(library, weather, style="nymex")
    with pytest.raises(UsageError, match="cannot be written as html"):
        ruletrail.exhibit(library, weather, format="html")


def misprinting(monkeypatch, old, new):
    """A typesetter that prints one passage as another."""
    write = papers.WRITERS["pdf"]

    def spoiled(part):
        swap = lambda spans: [ruletrail.Span(s.text.replace(old, new), s.mark, s.style) for s in spans]  # noqa: E731
        return Text(tuple(block.map_spans(swap) for block in part.blocks))

    def faulty(report):
        sections = (s._replace(parts=tuple(map(spoiled, s.parts))) for s in report.sections)
        return write(report._replace(sections=tuple(sections)))

    monkeypatch.setitem(papers.WRITERS, "pdf", faulty)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("2,000", "2,900", "the new text reads “| | Spot month | 2,900 | 25 | | Single” where the draft has"),
        (
            "1,500",
            "1,600",
            "the old text reads “| | Spot month | 1,600 | 25 | | Single” where the library has",
        ),
        ("6,000", "8,000", "the old text reads “| | All months | 8,000 | 50 | (b) A” where the library has"),
    ],
)
def test_the_proof_fails_and_says_where(library, monkeypatch, old, new, fault):
    misprinting(monkeypatch, old, new)
    with pytest.raises(InputError, match=re.escape(f"Rule 502(a), page 1: {fault}")):
        ruletrail.exhibit(library, edited(library, "502", "1,500", "2,000"))


def test_a_legend_that_misleads_fails_the_proof(library, weather):
    style = b'legend = "Additions are underlined and deletions are struck."\ndeletions = "brackets"'
    with pytest.raises(InputError, match=r"(?s)not written.*Rule 501\(b\)\(ii\).*\[severe weather\]"):
        ruletrail.exhibit(library, weather, style=("house.toml", style))


def test_the_proof_covers_paragraph_breaks(library, monkeypatch):
    def running_on(report):
        *front, rule = report.sections
        *first, one, two = rule.parts[0].blocks
        text = Text(
            (*first, replace(one, spans=(*one.spans, ruletrail.Span(" ", one.spans[-1].mark), *two.spans)))
        )
        return write(report._replace(sections=(*front, rule._replace(parts=(text,)))))

    write = papers.WRITERS["docx"]
    monkeypatch.setitem(papers.WRITERS, "docx", running_on)
    draft = edited(library, "503", "Clearing Member.", "Clearing Member.\n\nIt is posted.\n\nIt is kept.")
    with pytest.raises(
        InputError, match=r"reads “.*posted\. It is kept\.” where the draft has “.*posted\. ¶ It"
    ):
        ruletrail.exhibit(library, draft, format="docx")


def test_rules_come_in_the_rulebooks_order(library):
    draft = edited(library, "504, Person, 501", "$0.50", "$0.75", "an entity", "a trust", "3:15", "3:00")
    lines = printed(library, draft)
    assert [line for line in lines if line.startswith(("Rule", "Person"))] == [
        "Person", "Rule 501 Trading Hours", "Rule 504 Fees",
    ]  # fmt: skip


def test_a_list_that_is_run_into_a_sentence_stays_one_paragraph_in_pdf(library):
    items = " ".join(
        f"({label}) {'a' * size} weight ticket of the seller;"
        for size in range(3, 9)
        for label in ("i", "ii", "iii")
    )
    draft = edited(library, "504", "per contract.", f"per contract, on sight of: {items} and no more.")
    lines = printed(library, draft, format="pdf")
    assert sum("weight ticket" in line for line in lines) == 1
