"""Follows docs/tutorial.md in the app on the sample filings, and saves the manual's pictures.

Run `python tools/manual_pictures.py`. It needs the `test` extra and Chromium.
"""

import io
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
RULETRAIL = [sys.executable, "-m", "ruletrail"]
WINDOW = {"width": 1200, "height": 760}
COLOURS = 128  # enough for text on flat ground, at a third of the size
NEW_PARAGRAPH = "(b) No fee is due on a trade that the Exchange cancels under Rule 403."
LETTER = {
    "submission": "27-01",
    "subject": "Exchange Fee for Lake Freight Index Futures",
    "description": "The amendments raise the exchange fee, and waive it for cancelled trades.",
    "purpose": "The fee rises to $0.90 per contract, to meet the cost of longer trading hours.",
    "analysis": "The fee applies equally to all participants, in keeping with Core Principle 2.",
    "opposing_views": "No substantive opposing views were expressed.",
    "certification": "The Exchange certifies that the amendments comply with the Commodity Exchange Act "
    "and the Commission's regulations.",
    "website_posting": "The Exchange certifies that it has posted a notice of this pending certification "
    "and a copy of this submission on its website.",
    "signer": "Office of the General Counsel",
}


def save(image, name):
    image.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE).save(IMAGES / name, optimize=True)


def snap(page, name, height=WINDOW["height"]):
    page.set_viewport_size({**WINDOW, "height": height})
    page.wait_for_load_state("networkidle")
    expect(page.locator("h1")).not_to_have_text("Something went wrong")
    save(Image.open(io.BytesIO(page.screenshot())), name)


def add(page, kind, files):
    page.goto("/")
    page.locator("input[type=file]").set_input_files(files)
    page.get_by_role("radio", name=kind).check()
    page.get_by_role("button", name="Add to the library").click()
    expect(page.locator("h1")).to_have_text(re.compile("files? read"), timeout=120_000)


def search(page, words):
    page.get_by_role("searchbox").first.fill(words)
    page.keyboard.press("Enter")


def open_rule(page, number, words=""):
    search(page, words or number)
    page.get_by_role("link", name=f"Rule {number}").first.click()


def go_to_day(page, day):
    page.get_by_label("As of").fill(day)
    page.get_by_role("button", name="Go", exact=True).click()


def ask(page):
    page.get_by_role("link", name="All filings").click()
    snap(page, "library.png", 720)
    open_rule(page, "1207", "fees")
    go_to_day(page, "2025-06-30")
    expect(page.locator("main")).to_contain_text("was Rule 1206")
    page.locator(".lede").get_by_role("link", name="Rule 1206").click()
    expect(page.locator("h1")).to_have_text("Rule 1206. Fees")
    page.get_by_text("an exchange fee of").hover()
    snap(page, "rule.png", 680)
    open_rule(page, "403")
    expect(page.locator("main")).to_contain_text("Text not known on June 30, 2025")


def review(page):
    page.get_by_role("link", name="Filings", exact=True).click()
    page.get_by_role("link", name="26-09").click()
    snap(page, "review.png", 960)
    page.get_by_role("link", name="Filings", exact=True).click()
    page.get_by_role("link", name="All findings").click()
    finding = page.locator("li.item", has_text="lacks filing 26-06").locator("details.act")
    finding.locator("summary").click()
    finding.get_by_label("Reason").fill("Our matter does not turn on Rule 403.")
    finding.get_by_role("button").click()
    expect(page.locator(".notice.done")).to_contain_text("is logged")
    page.goto("/rules/LFX/403?as-of=2025-06-30")
    expect(page.locator("main")).to_contain_text("Text not known on June 30, 2025")
    page.goto("/")


def compare(page):
    open_rule(page, "1202")
    page.locator("input[type=radio][name=from]").last.check()
    page.locator("input[type=radio][name=to]").first.check()
    page.get_by_role("button", name="Compare these two").click()
    snap(page, "redline.png", 930)


def overlay(folder):
    out = folder / "checked.pdf"
    subprocess.run(
        [*RULETRAIL, "read", ROOT / "filings/lfx-25-11.pdf", "--overlay", out],
        check=True,
        capture_output=True,
    )
    save(pypdfium2.PdfDocument(out)[1].render(scale=1.5, crop=(0, 380, 0, 0)).to_pil(), "overlay.png")


def draft(page, folder):
    open_rule(page, "1207")
    expect(page.locator(".caveat")).to_have_count(0)
    page.get_by_role("link", name="Draft an amendment").click()
    page.get_by_role("textbox", name="Text of the rules").locator("p", has_text="$0.75").click()
    page.keyboard.press("End")
    page.wait_for_timeout(200)  # the editor learns of the caret a moment later
    for _ in "75 per contract.":
        page.keyboard.press("Backspace")
    page.keyboard.type("90 per contract.\n" + NEW_PARAGRAPH)
    expect(page.locator(".editor [role=status]")).to_have_text("Saved.")
    snap(page, "editor.png", 640)
    page.get_by_role("button", name="See the redline").click()
    snap(page, "draft-redline.png", 880)
    page.get_by_role("button", name="Accept those that are ticked").click()
    page.get_by_role("link", name="Add the cover letter").click()
    page.get_by_label("Date of filing").fill("2027-03-01")
    page.get_by_label("Effective date").fill("2027-04-01")
    page.get_by_role("button", name="Save and check").click()
    expect(page.locator("main")).to_contain_text("40.6(a)(7)(v)")
    for key, words in LETTER.items():
        page.locator(f".letter [name={key}]").fill(words)
    page.get_by_label("Type of entity").select_option("DCM")
    page.get_by_role("button", name="Save and check").click()
    snap(page, "letter.png", 800)
    with page.expect_download() as download:
        page.get_by_role("button", name="Letter and exhibit as PDF").click()
    download.value.save_as(folder / "filing.pdf")
    sheets = [sheet.render(scale=1).to_pil() for sheet in pypdfium2.PdfDocument(folder / "filing.pdf")]
    width, height = sheets[0].size
    desk = Image.new("RGB", ((width + 10) * len(sheets) + 10, height + 20), "lightgrey")
    for at, sheet in enumerate(sheets):
        desk.paste(sheet, (10 + at * (width + 10), 10))
    save(desk, "filing.png")


def main():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        command = [*RULETRAIL, "--library", f"{folder}/rules.db", "serve", "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as app:
            try:
                address = next(found[0] for line in app.stdout if (found := re.search(r"http://\S+/", line)))
                browser = playwright.chromium.launch(
                    executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
                    args=["--disable-background-networking", "--disable-component-update"],
                )
                page = browser.new_page(base_url=address, viewport=WINDOW)
                page.set_default_timeout(30_000)
                add(page, "Published rulebooks", sorted(ROOT.glob("filings/rulebook/*.pdf")))
                add(page, "Filings", sorted(ROOT.glob("filings/*.pdf")))
                ask(page)
                review(page)
                compare(page)
                draft(page, Path(folder))
                overlay(Path(folder))
            finally:
                app.terminate()


if __name__ == "__main__":
    main()
