"""An invented exchange's rules, and ways to edit a draft of them."""

import io
import json
import re
import shutil

import docx

import ruletrail
from ruletrail.drafting.api import preview
from ruletrail.ingest.reader import read_bytes
from tests.helpers.blocks import marked

STYLES = ("ice", "cboe", "cme", "brackets")
PORTS = """Aberdeen Bergen Cork Dover Esbjerg Faro Genoa Hull Izmir Kiel Leith Malmo Nantes Oslo Porto Riga
Split Turku Varna Wismar""".split()  # noqa: SIM905
RULES = {
    "501. Trading Hours": """
(a) Trading opens at 8:30 a.m. and closes at 3:15 p.m. on each Business Day.

(b) The Exchange may shorten a session in any of these cases:

(i) a failure of the trading system;

(ii) severe weather at the port of delivery; or

(iii) a holiday in the cash market.

(c) Notice of a shortened session is posted on the Exchange’s website.

(d) No order is accepted after the close.
""",
    "502. Position Limits": """
(a) No Person may hold more contracts than these:

| Period | Limit | Reportable |
| --- | --- | --- |
| Spot month | 1,500 | 25 |
| Single month | 4,000 | 25 |
| All months | 6,000 | 50 |

(b) A hedger may apply for an exemption on the form marked [H-1], which lasts for one year.
""",
    "503. Settlement": """
Each contract is settled in cash on the first Business Day after its last day of trading.

The settlement price is the “Index” for that day, rounded to the nearest $0.25 per ton.

If the Index is not published, the Exchange determines the price from the best information that it has.

A determination under this Rule is final and binds every Clearing Member.
""",
    "504. Fees": """
(a) Each party pays a fee of $0.50 per contract.

(b) No fee is due for a trade in a session shortened under Rule 501(b)(ii) or settled under Rule 503.
""",
    "505. Delivery Points": "\n(a) These ports are regular:\n\n| Port | Premium |\n| --- | --- |\n"
    + "".join(f"| {port} | ${number}.00 |\n" for number, port in enumerate(PORTS, 1))
    + "\n(b) The seller chooses the port.\n",
}
NUMBERS = [heading[:3] for heading in RULES]
RULEBOOK = """
# Heron Grain Exchange, Inc. Rulebook

# Chapter 1. Definitions

## Business Day

The term “Business Day” means a day on which the Exchange is open for trading.

## Person

The term “Person” means an individual or an entity.

# Chapter 5. Barley Futures

""" + "\n".join(f"## Rule {heading}\n{text}" for heading, text in RULES.items())
LETTER = {
    "submission": "25-07",
    "date": "2025-03-03",
    "effective": "2025-03-24",
    "subject": "Barley Futures",
    "organization": "Heron Grain Exchange, Inc.",
    "entity_type": "DCM",
    "description": "The changes should have little impact on participants or on the market.",
    "purpose": "The changes bring the contract into line with the cash market.",
    "analysis": "The Exchange has reviewed Core Principles 3 and 7, and the changes accord with both.",
    "certification": "The Exchange certifies that the changes comply with the Act and its regulations.",
    "website_posting": "The Exchange certifies that a notice and a copy of this filing are on its website.",
    "opposing_views": "No substantive opposing views were expressed.",
    "signer_title": "General Counsel",
}
EFFECTIVE = LETTER["effective"]


def make_library(folder):
    (folder / "rulebook.md").write_text(RULEBOOK)
    library = ruletrail.Library(folder / "rules.db")
    library.ingest(folder / "rulebook.md", rulebook=True, exchange="HGX", as_of="2025-01-02")
    return library


def copy_of(library, folder):
    return ruletrail.Library(shutil.copy(library.path, folder / "copy.db"))


def letter(**changes):
    lines = (f"{key} = {json.dumps(value)}\n" for key, value in (LETTER | changes).items())
    return "letter.toml", "".join(lines).encode()


def edited(library, rules, *edits, as_of=None):
    """A Markdown draft of the rules, with each pair of edits a passage and what replaces it."""
    text = ruletrail.draft(library, *rules.split(", "), as_of=as_of, format="markdown").decode()
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return "draft.md", text.encode()


def in_word(library, *rules):
    return docx.Document(io.BytesIO(ruletrail.draft(library, *rules)))


def saved(document):
    document.save(buffer := io.BytesIO())
    return "draft.docx", buffer.getvalue()


def changes(library, draft, **options):
    """Each heading and block that the draft marks."""
    redlines = preview(library, draft, **options).comparison.redlines
    lines = marked(block for r in redlines for block in (ruletrail.Block(spans=r.heading), *r.blocks))
    return [line for line in lines if re.search(r"\{\+\+|\{--", line)]


def printed(library, draft, convention=None, **options):
    """The lines of the exhibit, as the reader finds them."""
    data = ruletrail.exhibit(library, draft, **{"format": "docx"} | options).data
    return marked(read_bytes(data, "exhibit", convention=convention).blocks)


def file(library, draft, folder, facts=(), **options):
    """Set the exhibit with its letter, and ingest it with no flags."""
    made = ruletrail.exhibit(library, draft, letter=letter(**dict(facts)), **{"format": "docx"} | options)
    (folder / "filing").write_bytes(made.data)
    library.ingest(folder / "filing")
    return made
