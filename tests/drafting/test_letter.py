"""The cover letter: its facts, what Part 40 requires of it, and templates."""

from datetime import date

import pytest

import ruletrail
from ruletrail import InputError
from ruletrail.drafting.api import starter
from tests.helpers.draft_book import LETTER, edited, file, letter, printed


@pytest.fixture
def fee(library):
    return edited(library, "504", "$0.50", "$0.75")


def warnings(library, draft, template=None, **facts):
    return ruletrail.exhibit(
        library, draft, letter=letter(**facts), template=template, format="docx"
    ).warnings


@pytest.mark.parametrize("format", ["pdf", "docx"])
@pytest.mark.parametrize("route", ["40.6(a)", "40.2"])
def test_the_filing_ingests_with_no_flags(own, fee, tmp_path, route, format):
    facts = {"route": route, "referenced_contract": "The product is not a referenced contract."}
    assert file(own, fee, tmp_path, facts, format=format).warnings == ()
    (filing,) = own.filings()
    assert (filing.exchange, filing.submission, filing.letter.filed) == ("HGX", "25-07", date(2025, 3, 3))
    assert (filing.letter.regulations, filing.effective.day) == ((route,), date(2025, 3, 24))
    assert own.review("25-07").findings == ()


def test_the_list_of_rules_is_computed(library):
    name, data = edited(
        library,
        "502, 503, 504",
        "1,500",
        "2,000",
        "# Rule 503.",
        "# Rule 503. Reports\n\nReport.\n\n# Rule 506.",
    )
    assert (
        "The Exchange amends Rule 502 (Position Limits); adopts new Rule 503 (Reports); renumbers "
        "Rule 503 as Rule 506; and repeals Rule 504 (Fees). Exhibit A shows the text with its additions and "
        "deletions."
    ) in printed(library, (name, data.partition(b"# Rule 504")[0]), letter=letter())


def test_the_starter_states_nothing_for_counsel(library, fee):
    blank = "letter.toml", starter("letter")
    found = ruletrail.exhibit(library, fee, letter=blank, format="docx").warnings
    assert [warning.split("“")[1].strip("”.") for warning in found] == [
        "effective", "purpose", "analysis", "certification", "website_posting", "opposing_views",
        "entity_type", "description",
    ]  # fmt: skip
    text = " ".join(printed(library, fee, letter=blank)).lower()
    assert not any(word in text for word in ("certifies", "complies", "opposing", "website"))


def test_what_is_required_goes_by_route_and_date(library, fee):
    assert warnings(library, fee, opposing_views="") == (
        "Missing from the letter: the opposing views, or a statement that there were none, which "
        "40.6(a)(7)(vi) requires. Fill in “opposing_views”.",
    )
    (today,) = warnings(library, fee, opposing_views="", route="40.2")
    assert "referenced contract, which 40.2(a)(3)(i) requires" in today
    (then,) = warnings(library, fee, route="40.2", date="2024-12-06", description="")
    assert "the Appendix D cover sheet" in then


@pytest.mark.parametrize(
    ("effective", "said"),
    [
        (
            "2025-03-14",
            "is too soon: a filing made on March 3, 2025 under 40.6(a) cannot take effect before March 17",
        ),
        ("2025-03-17", "leaves no margin"),
    ],
)
def test_the_effective_date_against_the_clock(library, fee, effective, said):
    (warning,) = warnings(library, fee, effective=effective)
    assert said in warning
    assert warnings(library, fee, effective="March 18, 2025") == ()


def test_statements_and_rule_text_stay_text(library):
    draft = edited(library, "504", "per contract", "per {{ 6 + 1 }} contracts")
    template = "mine.j2", starter("template") + b"\n{{ rules[0].new_text }}"
    purpose = "# {{ date }} <b>is</b>\nwrapped.\n\n^ {% raw %}"
    lines = printed(library, draft, letter=letter(purpose=purpose), template=template)
    assert {"# {{ date }} <b>is</b> wrapped.", "^ {% raw %}"} <= set(lines)
    assert "(a) Each party pays a fee of $0.50 per {{ 6 + 1 }} contracts." in lines


def test_a_template_that_drops_a_required_item(library, fee):
    template = "mine.j2", starter("template").replace(b"[certification, website_posting]", b"[certification]")
    (warning,) = warnings(library, fee, template)
    assert warning.endswith("The template does not print “website_posting”.")


def test_a_letter_that_reads_otherwise(library, fee):
    template = "mine.j2", starter("template").replace(b"No. {{ submission }}", b"No. 24-01")
    assert warnings(library, fee, template) == (
        f"Read back, the letter gives 24-01 as its submission number, not {LETTER['submission']}.",
    )


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("\n{% if %}", "mine.j2, line 2"),
        ("{{ purpse }}", "'purpse' is undefined"),
        ("{{ date.__class__.__name__ }}", "unsafe"),
        ("{% for _ in range(99999) %}ten letters{% endfor %}", "longer than the limit"),
    ],
)
def test_a_faulty_template(library, fee, template, message):
    with pytest.raises(InputError, match=message):
        warnings(library, fee, ("mine.j2", template.encode()))


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"route": "40.5"}, "route must be"),
        ({"effective": "soon"}, "In letter.toml, effective"),
        ({"purpose": 3}, "purpose must be text"),
        ({"entity_type": "bank"}, "one of: DCM"),
        ({"oposing_views": "None."}, "Is “opposing_views” meant"),
    ],
)
def test_a_faulty_letter_file(library, fee, facts, message):
    with pytest.raises(InputError, match=message):
        warnings(library, fee, **facts)


def test_only_a_market_certifies_a_product(library, fee):
    facts = {"route": "40.2", "referenced_contract": "It is not a referenced contract."}
    assert warnings(library, fee, entity_type="sef", **facts) == ()
    (warning,) = warnings(library, fee, entity_type="SDR", **facts)
    assert "only a designated contract market or a swap execution facility" in warning


def test_a_statement_must_say_what_it_is_for(library, fee):
    (warning,) = warnings(library, fee, certification="See above.")
    assert warning.endswith("The words of “certification” do not seem to supply it.")


def test_a_file_in_another_encoding_is_refused(library, fee):
    name, data = letter()
    with pytest.raises(InputError, match="Save it as UTF-8"):
        ruletrail.exhibit(library, fee, letter=(name, data + 'signer = "Иванов"'.encode("cp1251")))


def test_a_dash_starts_a_bullet(library, fee):
    lines = printed(library, fee, letter=letter(purpose="It covers:\n- grading, and\n  weighing\n- storage"))
    at = lines.index("It covers:")
    assert lines[at + 1 : at + 3] == ["• grading, and weighing", "• storage"]


def test_a_date_that_has_passed_is_noted(library, fee):
    notes = [
        ruletrail.exhibit(library, fee, letter=letter(date=day), format="docx").notes
        for day in ("2025-03-03", "")
    ]
    assert [any("which has passed" in note for note in own) for own in notes] == [True, False]
