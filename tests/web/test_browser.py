"""The app in Chromium, against `ruletrail serve` on loopback."""

import pytest
from playwright.sync_api import expect

import ruletrail
from tests.conftest import ROOT
from tests.helpers.browser import accessibility_faults
from tests.helpers.docket import Row, list_page
from tests.helpers.shelf import filing

FILINGS = ROOT / "filings"


def highlighted(page):
    """The boxes drawn on the page's picture, as the browser lays them out, in points of a letter page."""
    page.wait_for_function("() => document.querySelector('.sheet img').naturalWidth > 0")
    sheet = page.locator(".sheet img").bounding_box()
    boxes = [box.bounding_box() for box in page.locator("rect.highlight").all()]
    scale = 612 / sheet["width"]
    return [
        pytest.approx([(b["x"] - sheet["x"]) * scale, (b["y"] - sheet["y"]) * scale], abs=1) for b in boxes
    ]


def test_upload_review_and_correct(visit, tmp_path):
    library = ruletrail.Library(tmp_path / "new.db")
    page = visit(library.path)
    expect(page.locator("h1")).to_have_text("The library is empty")
    page.set_input_files("[name=files]", [FILINGS / "lfx-25-03.pdf", FILINGS / "lfx-26-09.pdf"])
    page.get_by_role("button", name="Add to the library").click()
    expect(page.locator("h1")).to_have_text("2 files read")

    page.get_by_role("link", name="Review 26-09").click()
    review = library.review("26-09")
    expect(page.locator(".chosen h3")).to_contain_text("Change not marked")
    assert highlighted(page) == [list(review.findings[0].box[:2])]
    page.keyboard.press("j")
    page.wait_for_url("**?show=change-1")
    assert highlighted(page)[0] == list(review.changes[0].box[:2])
    page.locator("#change-4 .extract").click()
    page.wait_for_url("**?show=change-4")
    page.keyboard.press("k")
    page.wait_for_url("**?show=change-3")
    expect(page.locator("#change-3 .choose")).to_be_focused()
    page.get_by_label("Previous page").click()
    expect(page.locator(".pager")).to_contain_text("Page 1 of 2")

    page.get_by_text("Correct this filing").click()
    page.get_by_text("Its effective date").click()
    form = page.locator(".act[open] form")
    form.get_by_label("Right date").fill("2026-06-15")
    form.get_by_label("Reason").press_sequentially("Put back by notice")  # its k is not "previous"
    form.get_by_role("button").click()
    expect(page.locator(".memo > .facts")).to_contain_text("June 15, 2026 (corrected)")
    assert library.corrections()[0].reason == "Put back by notice"
    assert "is 50 contracts" in library.show("1204", "2026-06-10").text


def test_a_file_is_dropped(visit, shelf):
    page = visit(shelf.library.path)
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'a.md')); return data }",
        filing("24-1", "2024-01-02", "# {++Rule 4.01 Fees++}\n\n{++Fees are monthly.++}"),
    )
    page.dispatch_event("h1", "drop", {"dataTransfer": dropped})
    page.get_by_role("button", name="Add to the library").click()
    expect(page.locator(".outcomes")).to_contain_text("QFX filing 24-1")


def test_a_day_a_comparison_and_the_source_of_a_word(visit, samples):
    page = visit(samples)
    page.goto("/rulebook/LFX/12")
    page.get_by_label("As of").fill("2025-06-30")
    page.get_by_role("button", name="Go").click()
    page.wait_for_url("**/rulebook/LFX/12?as-of=2025-06-30")
    expect(page.locator("#rule-1203 table")).to_contain_text("2,500")

    page.get_by_role("link", name="Rule 1203.").click()
    page.get_by_label("Compare to version 2").check()
    page.get_by_role("button", name="Compare these two").click()
    expect(page.locator(".redline del")).to_have_text(["1,000", "2,500"])
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".stepped")).to_contain_text("Spot month")

    page.locator("ins", has_text="4,000").click()
    page.get_by_role("link", name="Find “4,000” in the source").click()
    expect(page.locator("h1")).to_have_text("LFX filing 25-24")
    spans = [span for block in ruletrail.Library(samples).show("1203").blocks for span in block.all_spans]
    assert highlighted(page) == [list(span.box[:2]) for span in spans if span.text.strip() == "4,000"]


def test_a_filings_markup_shows_as_text(visit, shelf):
    words = "<script>document.title='ran'</script> {{ 7*7 }} {% raw %} </textarea><img src=x>"
    written = words.replace("<", "\\<").replace("*", "\\*")
    shelf.file("24-1", "2024-01-02", f"# {{++Rule 4.01 Fees {written}++}}\n\n{{++Fees are {written} due.++}}")
    page = visit(shelf.library.path)
    for address in ("/filings/QFX/24-1", "/rules/QFX/4.01", "/rulebook/QFX/4", "/redline/QFX?filing=24-1"):
        page.goto(address)
        assert f"Fees are {words} due." in page.locator("main").inner_text()
        assert page.locator("body script, main img").count() == 0
    page.goto("/search?q=due")
    assert words in page.locator(".hits").inner_text()
    page.goto("/draft?rule=4.01")
    assert f"Fees are {words} due." in page.get_by_role("textbox", name="Text of the rules").inner_text()


def test_every_page_is_accessible_and_fits_a_phone(visit, own_samples):
    library = ruletrail.Library(own_samples)
    library.correct("26-15", "date", "2990-01-01", reason="Postponed")
    stayed = Row(2, "2026-09-01", "Hours", "90 Day Review", organization="LFX", remarks="Under review " * 9)
    saved = own_samples.with_name("docket.html")
    saved.write_text(list_page([stayed, Row(1, "2026-08-03", "Rule 1202", organization="LFX")]))
    library.add_docket(saved)
    page, faults = visit(own_samples), []
    for address in (
        "/", "/filings/LFX/26-09", "/findings/LFX", "/rulebook/LFX", "/rulebook/LFX/12", "/rules/LFX/1202",
        "/rules/LFX/1203?from=2025-04-01&layout=side", "/rules/LFX/1204?word=0-0-5", "/rules/LFX/1230",
        "/redline/LFX?filing=26-02", "/search?q=trade", "/corrections", "/compare", "/draft",
        "/draft?rule=1203", "/docket/LFX",
    ):  # fmt: skip
        page.goto(address)
        faults += accessibility_faults(page)
    assert faults == []
