"""Drafting in Chromium: from the editor to papers that ingest back exactly."""

import pytest
from playwright.sync_api import expect

import ruletrail
from ruletrail.model.text.labels import label_at
from tests.helpers.browser import accessibility_faults
from tests.helpers.draft_book import LETTER, PORTS

TOPICS = """Unit Schedule Increments Accountability Termination Modifications Priorities Crossing Limits
Swaps Blocks Errors Discussions Reports Widths Settlement Spreads Checks""".split()  # noqa: SIM905
SENTENCE = (
    "The Exchange applies the terms on {0} to each Barley Contract in every session, and may vary them by "
    "notice to its members where an orderly market in {1} so requires. "
)


def provision(at, topic):
    """A long paragraph, and under it by turns a list or a table."""
    text = f"{label_at('(a)', at + 1)} *{topic}*. " + "".join(
        SENTENCE.format(topic, p) for p in PORTS[at : at + 3]
    )
    if at % 2:
        rows = "".join(f"| {port} | {topic} {n} | ${at}.{n}5 |\n" for n, port in enumerate(PORTS[:7]))
        return f"{text}\n\n| Port | Class | Charge |\n| --- | --- | --- |\n{rows}\n"
    items = (f"({n}) {SENTENCE.format(f'{topic} of grade {n}', PORTS[at])}\n\n" for n in (1, 2, 3))
    return f"{text}\n\n{''.join(items)}"


RULEBOOK = (
    "# Heron Grain Exchange, Inc. Rulebook\n\n# Chapter 7. Discipline\n\n## Rule 714. Fines\n\n"
    "(a) A breach of Rule 1202(b) or Rule 1202(k)(2) is fined $500.\n\n(b) A fine is due in ten days.\n\n"
    "# Chapter 12. Barley Futures\n\n## Rule 1202. Specifications\n\n"
    + "".join(provision(at, topic) for at, topic in enumerate(TOPICS))
    + "(s) *Waiver*. The Exchange may waive paragraphs (p) and (q) above.\n"
)
NEW = "(d) Notices. The Exchange posts each notice on its website."


@pytest.fixture
def library(tmp_path):
    (tmp_path / "rulebook.md").write_text(RULEBOOK)
    library = ruletrail.Library(tmp_path / "rules.db")
    library.ingest(tmp_path / "rulebook.md", rulebook=True, exchange="HGX", as_of="2025-01-02")
    return library


def caret_at_end(page, element):
    element.evaluate(
        "e => { e.closest('.ProseMirror').focus(); getSelection().collapse(e, e.childNodes.length) }"
    )
    page.evaluate("() => new Promise(done => requestAnimationFrame(() => setTimeout(done, 50)))")


def test_from_the_editor_to_a_filing_that_ingests_back_exactly(visit, library, tmp_path):
    before = {rule: library.show(rule).text for rule in ("714", "1202")}
    assert len(library.show("1202").blocks) > 110 and len(before["1202"]) > 14_000
    page = visit(library.path)
    page.goto("/rules/HGX/1202")
    page.get_by_role("link", name="Draft an amendment").click()
    editor = page.get_by_role("textbox", name="Text of the rules")
    expect(editor.locator("table")).to_have_count(9)
    expect(editor.locator("em").first).to_have_text("Unit")

    caret_at_end(page, editor.locator("td p", has_text="$1.65"))
    page.keyboard.press("Backspace")
    page.keyboard.type("9")
    page.get_by_role("button", name="Row below").click()
    for cell in ("Wismar", "Schedule 7", "$2.00"):
        page.keyboard.press("Tab")
        page.keyboard.type(cell)
    caret_at_end(page, editor.locator("p", has_text="Increments of grade 3"))
    page.keyboard.press("Enter")
    page.keyboard.type(NEW)
    expect(page.locator(".editor [role=status]")).to_have_text("Saved.")
    faults = accessibility_faults(page)

    page = visit(library.path)  # another run of the app
    page.goto("/draft")
    faults += accessibility_faults(page)
    page.get_by_role("link", name="Rule 1202").click()
    expect(page.get_by_role("textbox", name="Text of the rules")).to_contain_text(NEW)
    assert library.show("1202").text == before["1202"]
    page.get_by_role("button", name="See the redline").click()
    expect(page.locator(".proposals label").first).to_contain_text("(d) to (s) become (e) to (t)")
    expect(page.locator(".proposals label").last).to_contain_text("Rule 1202(k)(2) becomes Rule 1202(l)(2)")
    faults += accessibility_faults(page)
    page.get_by_role("button", name="Accept those that are ticked").click()
    expect(page.locator("h1")).to_have_text("Rule 1202, Rule 714")
    expect(page.locator(".proposals").or_(page.get_by_text("Warning:"))).to_have_count(0)

    page.get_by_role("link", name="Add the cover letter").click()
    page.get_by_label("Date of filing").fill("2098-03-03")
    page.get_by_label("Effective date").fill("2098-03-05")
    expect(page.locator("#clock")).to_contain_text("is too soon")
    page.get_by_label("Effective date").fill("2098-03-24")
    expect(page.locator("#clock .notice")).to_have_count(0)
    for key in LETTER.keys() - {"date", "effective", "entity_type"}:
        page.locator(f".letter [name={key}]").fill(LETTER[key])
    page.get_by_label("Type of entity").select_option("DCM")
    page.get_by_label("Cboe").check()
    page.get_by_role("button", name="Save and check").click()
    expect(page.locator(".notice.done")).to_contain_text("The letter has every required item")
    assert faults + accessibility_faults(page) == []
    with page.expect_download() as download:
        page.get_by_role("button", name="Letter and exhibit as PDF").click()
    assert download.value.suggested_filename == "filing-25-07.pdf"
    download.value.save_as(tmp_path / "filing.pdf")
    page.get_by_label("Subject").fill("An edit that is not saved")
    expect(page.get_by_role("button", name="Letter and exhibit as PDF")).to_be_disabled()

    library.ingest(tmp_path / "filing.pdf")
    wanted = before["1202"].replace("$1.65", "$1.69\nWismar\tSchedule 7\t$2.00")
    for at in range(19, 3, -1):
        wanted = wanted.replace(f"\n{label_at('(a)', at)} ", f"\n{label_at('(a)', at + 1)} ")
    wanted = wanted.replace("\n(e) ", f"\n{NEW}\n\n(e) ").replace("(p) and (q)", "(q) and (r)")
    assert library.show("1202", "2098-03-24").text == wanted
    assert library.show("714", "2098-03-24").text == before["714"].replace("(k)(2)", "(l)(2)")
    assert {rule: library.show(rule, "2098-03-23").text for rule in before} == before
    assert library.review("25-07").findings == ()


def test_a_repeal_must_be_meant(visit, library):
    page = visit(library.path)
    page.goto("/draft?rule=714")
    page.get_by_role("textbox", name="Text of the rules").click()
    page.keyboard.press("Control+a")
    page.keyboard.press("Delete")
    page.get_by_role("button", name="See the redline").click()
    expect(page.locator(".repeals")).to_contain_text("This filing repeals Rule 714 (Fines)")
    page.get_by_role("button", name="Exhibit as PDF").click()
    expect(page.get_by_label("I mean to repeal that rule")).to_be_focused()
    assert accessibility_faults(page) == []

    page.get_by_role("link", name="add the rule to the draft again").click()
    page.locator("#add [name=rule]").fill("714")
    page.get_by_role("button", name="Add them").click()
    expect(page.get_by_role("textbox", name="Text of the rules")).to_contain_text("A fine is due")
    page.get_by_role("link", name="2. Redline").click()
    expect(page.locator(".absent")).to_have_text("No differences were found.")
