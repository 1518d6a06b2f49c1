"""Ways around a rule in the app: outline, neighbours, definitions, citations, and amendments not held."""

import pytest

from tests.helpers.browser import accessibility_faults
from tests.helpers.shelf import Shelf, filing, rulebook
from tests.helpers.visitor import Visitor, sent

FILLER = "The Exchange may set further terms from time to time. " * 20
BOOK = f"""
    # Chapter 1. Definitions

    ## Rule 101. Terms

    (a) “Trading Day” means a day on which the market opens.

    (b) “Exchange” means Quillon.

    # Chapter 2. Oats

    ## Rule 201. Contract

    (a) Hours. Oats trade on all Trading Days, as the Commodity Exchange Act allows. {FILLER}

    (b) Size. A Lot is fixed. {FILLER}

    (i) “Lot” means ten tons.

    (c) The last day is the tenth. {FILLER}

    Adopted May 2, 2022 (22-3). Amended June 3, 2023 (23-9).

    ## Rule 202. Delivery

    (a) A Lot under Rule 201(b) is delivered on a Trading Day.

    ## Rule 203. Fines

    A breach of SEC Rule 201 draws a fine of 201 dollars.
    """


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    shelf = Shelf(tmp_path_factory.mktemp("reading"))
    shelf.library.ingest(shelf.write("book.md", rulebook("2024-01-02", BOOK)), rulebook=True, exchange="QFX")
    return shelf.library


@pytest.fixture(scope="module")
def visitor(library):
    return Visitor(library)


def links(page, path):
    return [(" ".join(a.text_content().split()), a.get("href")) for a in page.tree.xpath(path)]


def test_a_long_rule_has_an_outline_that_leads_to_its_provisions(visitor):
    page = visitor.open("/rules/QFX/201")
    entries = links(page, "//*[@class='outline']//a")
    assert [words[:26] for words, _ in entries] == ["(a) Hours", "(b) Size", "(c) The last day is the te"]
    assert all(page.tree.get_element_by_id(target[1:]) is not None for _, target in entries)
    assert visitor.open("/rules/QFX/202").named("outline") == []


def test_previous_and_next_keep_the_day(visitor):
    page = visitor.open("/rules/QFX/201?as-of=2024-02-01")
    assert {target for _, target in links(page, "//a[@rel]")} == {
        "/rules/QFX/101?as-of=2024-02-01",
        "/rules/QFX/202?as-of=2024-02-01",
    }


def test_a_term_links_to_the_definition_that_governs(visitor):
    terms = "//a[@class='term']"
    assert set(links(visitor.open("/rules/QFX/201"), terms)) == {
        ("Trading Days", "/rules/QFX/101#rule-101--a"),
        ("Exchange", "/rules/QFX/101#rule-101--b"),
        ("Lot", "/rules/QFX/201#rule-201--b-i"),
    }
    assert links(visitor.open("/rules/QFX/202?as-of=2024-02-01"), terms) == [
        ("Trading Day", "/rules/QFX/101?as-of=2024-02-01#rule-101--a")
    ]


def test_a_rule_lists_what_cites_it(visitor):
    assert visitor.open("/rules/QFX/201").texts("//*[@class='cited-by']//li") == [
        "Rule 202 Delivery, in (a) of Rule 202"
    ]
    assert "No other rule" in visitor.open("/rules/QFX/201(c)").named("cited-by")[0]


def test_each_provision_has_its_own_citation(visitor):
    [link] = visitor.open("/rules/QFX/201?as-of=2024-02-01").tree.xpath("//a[contains(@data-cite, '(b)(i)')]")
    assert link.get("data-cite") == "QFX Rule 201(b)(i) as of February 1, 2024 (rulebook of 2024-01-02)"
    assert link.get("data-cite") in visitor.open(link.get("href")).named("citation")[0]


def test_a_provision_with_two_sources_cites_both(shelf):
    shelf.file("24-1", "2024-01-02", "## {++Rule 5. Dues++}\n\n{++(a) Pay $1.++}\n\n{++(b) Pay soon.++}")
    shelf.file("24-2", "2024-03-01", "## Rule 5. Dues\n\n(a) Pay {--$1--}{++$2++}.\n\n(b) Pay soon.")
    cited = Visitor(shelf.library).open("/rules/QFX/5").tree.xpath("//a/@data-cite")
    assert [words[words.rindex(" (") :] for words in cited] == [
        " (filing 24-1; filing 24-2)",
        " (filing 24-1)",
    ]


def test_a_defined_term_stays_text(shelf):
    term = "X <img src=x> &amp; (y"
    shelf.file(
        "24-1", "2024-01-02", f"## Rule 5. Terms\n\n(a) “{term}” means z.\n\n(b) Pay the {term} {{++now++}}."
    )
    page = Visitor(shelf.library).open("/rules/QFX/5")
    assert len(page.named("term")) == 1
    assert not page.tree.xpath("//main//img")


def test_the_timeline_shows_amendments_whose_filings_are_missing(visitor):
    page = visitor.open("/rules/QFX/201")
    assert page.texts("//*[@class='lacking']//li") == [
        "June 3, 2023: filing 23-9",
        "May 2, 2022: filing 22-3",
    ]
    assert len(page.named("lacks")) == 2


def test_search_turns_its_pages(visitor, monkeypatch):
    monkeypatch.setattr("ruletrail.web.views.search.ON_A_PAGE", 1)
    first = visitor.open("/search?q=lot")
    second = visitor.open(first.link("Next page"))
    assert sorted(first.texts("//li/h2") + second.texts("//li/h2")) == [
        "Rule 201. Contract",
        "Rule 202. Delivery",
    ]
    assert not second.tree.xpath("//a[@rel='next']")


def test_a_mixed_upload_takes_the_rulebook_as_a_rulebook(shelf):
    letter = filing("24-2", "2024-03-01", "## Rule 203. Fines\n\n* * *\n\n{++Fines are public.++}")
    page = Visitor(shelf.library).upload(
        sent(letter, "a.md"), sent(rulebook("2024-01-02", BOOK), "b.md"), date="2024-05-01"
    )
    assert (page.link("Review 24-2"), page.link("Read the QFX")) == ("/filings/QFX/24-2", "/rulebook/QFX")
    assert shelf.library.show("202", "2024-02-01").source == "rulebook of 2024-01-02"


def test_in_a_browser_a_citation_is_copied_and_the_pages_are_accessible(visit, library):
    page = visit(library.path)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto("/rules/QFX/201?as-of=2024-02-01")
    page.get_by_role("link", name="Cite Rule 201(b)(i)").press("Enter")
    page.wait_for_selector(".cite.copied")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith("QFX Rule 201(b)(i) as of February 1, 2024 (rulebook of 2024-01-02), http")
    assert not accessibility_faults(page)
    page.goto("/search?q=23-9")
    assert not accessibility_faults(page)
