"""One redline, set by three programs that draw their text and lines in different ways."""

import subprocess
from html import escape

import pytest
import typst
from playwright.sync_api import sync_playwright

from ruletrail.model.text.blocks import Mark
from ruletrail.model.text.critic_markup import from_critic
from tests.helpers.pdfs import PROSE, text

PARAGRAPHS = [
    "The fee is $0.{--2--}{++7++}5 a lot{--,--} for {++a quick jumping ++}member{++’s++} o{--ffi--}ce.",
    "{++" + PROSE + "++}",
    "(b) " + PROSE.replace("five minutes", "{--five--}{++ten++} minutes"),
    "{--" + PROSE + "--}",
] * 5
ROWS = [["Product", "Fee"], ["{++Oats++}", "$1.{--1--}{++5++}0"], ["{--Rye, by the bag--}", "$2"]]
EXPECTED = PARAGRAPHS + ["\t".join(row) for row in ROWS]


def written(words, forms, quote):
    return "".join(forms[span.mark].format(quote(span.text)) for span in from_critic(words))


@pytest.fixture
def html(tmp_path):
    def cell(words):
        return written(
            words, {Mark.KEPT: "{}", Mark.INSERTED: "<u>{}</u>", Mark.DELETED: "<s>{}</s>"}, escape
        )

    rows = "".join("<tr>" + "".join(f"<td>{cell(words)}</td>" for words in row) + "</tr>" for row in ROWS)
    body = "".join(f"<p>{cell(words)}</p>" for words in PARAGRAPHS)
    table = f'<table border=1 cellspacing=0 cellpadding=4 width="80%">{rows}</table>'
    path = tmp_path / "redline.html"
    path.write_text(f"<!doctype html><meta charset=utf-8><title>Redline</title>{body}{table}", "utf-8")
    return path


@pytest.mark.parametrize("justify", ["true", "false"])
@pytest.mark.parametrize("evade", ["true", "false"])
def test_typst(justify, evade):
    def content(words):
        forms = {Mark.KEPT: "#{}", Mark.INSERTED: "#underline({})", Mark.DELETED: "#strike({})"}
        return written(words, forms, lambda text: f'text("{text}")')

    cells = ", ".join(f"[{content(words)}]" for row in ROWS for words in row)
    source = (
        f'#set page("us-letter", numbering: "1")\n#set par(justify: {justify})\n'
        + f"#set underline(evade: {evade})\n"
        + "\n\n".join(map(content, PARAGRAPHS))
        + f"\n\n#table(columns: 2, {cells})"
    )
    assert text(typst.compile(source.encode(), ignore_system_fonts=True)) == EXPECTED


def test_libreoffice(libreoffice, html):
    profile = f"-env:UserInstallation={(html.parent / 'profile').as_uri()}"
    command = [
        libreoffice,
        profile,
        "--headless",
        "--infilter=HTML (StarWriter)",
        "--convert-to",
        "pdf",
        html.name,
    ]
    subprocess.run(command, cwd=html.parent, check=True, capture_output=True, timeout=300)
    assert text(html.with_suffix(".pdf").read_bytes()) == EXPECTED


def test_chromium(chromium, html):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_content(html.read_text("utf-8"))
        assert text(page.pdf(margin=dict.fromkeys(("top", "bottom", "left", "right"), "1in"))) == EXPECTED
