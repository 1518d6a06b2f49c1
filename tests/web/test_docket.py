"""The docket's page, and how current the other pages say that they are."""

from ruletrail.model.docket.records import Coverage, Docket, Register
from ruletrail.render.reports.docket import summary
from ruletrail.web.app import create_app
from tests.helpers.docket import Row, save_whole


def test_the_app_shows_what_is_held_what_is_missing_and_how_current_a_rule_is(shelf):
    client = create_app(shelf.library).test_client()
    assert "has no record of the docket" in client.get("/docket").text
    shelf.publish("2024-06-03", "# CHAPTER 4 TRADING\n\n## 402. Fees\n\nThe fee is $1.")
    shelf.file("24-7", "2024-07-01", "# Rule 402 Fees\n\nThe fee is {--$1--}{++$2++}.")
    lacking = Row(72, "2024-09-09", "Rule 402 <script>", day="2024-09-23")
    save_whole(shelf, "2024-12-02", Row(71, "2024-07-01", "Fees"), lacking)

    page = client.get("/docket/QFX").text
    assert "2 records: 1 held, 1 missing." in page and 'href="/filings/QFX/24-7"' in page
    assert "Rule 402 &lt;script&gt;" in page
    assert "/filings/QFX/24-7" not in client.get("/docket/QFX?only=missing").text
    assert client.get("/docket/NONE").status_code == 404
    assert "CFTC record 72" in client.get("/findings/QFX").text

    home = client.get("/").text
    assert "September 22, 2024 only." in home and 'href="/docket/QFX?only=missing">1 record</a>' in home

    past = "September 22, 2024 only. The library cannot vouch for January 6, 2025."
    for address in (
        "/rules/QFX/402?as-of=",
        "/rulebook/QFX?as-of=",
        "/rulebook/QFX/4?as-of=",
        "/redline/QFX?to=",
    ):
        assert past in client.get(f"{address}2025-01-06").text, address
    assert ">Current through Sep 22, 2024</text>" in client.get("/rules/QFX/402").text
    assert "No differences" not in client.get("/redline/QFX?from=2024-11-01&to=2025-01-06").text


def test_what_is_true_of_several_exchanges_is_said_once():
    lacking = (Coverage(code, (), (Register.PRODUCTS,)) for code in ("AFX", "BFX", "CFX"))
    [sentence] = summary(Docket((), tuple(lacking)))
    assert sentence.startswith("AFX, BFX and CFX: the docket does not yet cover")
