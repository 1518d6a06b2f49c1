"""The docket's pages, read to records."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from email.message import EmailMessage
from html import unescape

import pytest

from ruletrail import InputError
from ruletrail.ingest.docket.descriptions import describe, is_confidentiality_request
from ruletrail.ingest.docket.organizations import exchange_for, organizations_for
from ruletrail.ingest.docket.page_html import is_challenge
from ruletrail.ingest.docket.pages import read_page
from ruletrail.model.docket.records import Link, Record, Register, Search
from tests.helpers.docket import FOLDER, HEADINGS, Row, list_page, record_page

day = date.fromisoformat
FEES = Row(
    7, "2025-03-03", "Fees for <b> & “c”", "Withdrawn", "2025-03-05", "QFX  ", documents={"Letter": "/a.pdf"}
)


def read(text):
    return read_page(text.encode(), "saved.html")


@pytest.mark.parametrize("register", HEADINGS)
def test_each_list_and_its_records(register):
    row = Row(**vars(FEES) | {"register": register})
    received = None if register == Register.PRODUCTS else day("2025-03-03")
    facts = (register, "7", "QFX", "Fees for <b> & “c”", "Withdrawn", received, day("2025-03-05"), "", "", 1)
    assert read(list_page([row], register)).records == (Record(*facts),)
    assert read(record_page(row)).records == (Record(*facts, (Link("Letter", "/a.pdf"),)),)


def test_a_list_says_what_it_was_asked_for():
    page = read(list_page([], page=1, last=2, Organization="QFX", Receipt_Date_From="2025-01-01"))
    assert (page.records, page.number, page.is_last, page.menu) == ((), 1, False, ("QFX",))
    assert page.search == Search("QFX", day("2025-01-01"), None, False, "Date DESC")
    assert read(list_page([], Status="Certified")).search.narrowed


def test_a_page_saved_as_one_file_or_in_another_encoding():
    message = EmailMessage()
    message.set_content(record_page(FEES), subtype="html", cte="quoted-printable")
    message.make_related()
    for data in (message.as_bytes(), record_page(FEES).encode("cp1252"), record_page(FEES).encode("utf-16")):
        assert read_page(data, "saved").records == read(record_page(FEES)).records


def test_a_row_without_documents_needs_no_link():
    page = re.sub("</?a[^>]*>", "", list_page([Row(1, "2025-03-03")]))
    assert read(page).records[0].number.startswith("unnumbered-")
    with pytest.raises(InputError, match="link to its record"):
        read(re.sub("</?a[^>]*>", "", list_page([FEES])))


def test_a_date_that_the_site_lacks_is_none():
    assert read(list_page([FEES]).replace("03/05/2025", "11/30/-0001")).records[0].status_date is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("<h1>Down for maintenance</h1>", "neither a table of filings nor a record"),
        ("<title>Just a moment...</title>", "check for robots"),
        (list_page([FEES]).partition("</tbody>")[0], "cut short"),
        (list_page([FEES]).replace("<th>Status</th>", "<th>State</th>"), "usual columns"),
        (list_page([FEES]).replace("<td>Withdrawn</td>", ""), "row 1 lacks a cell"),
        (list_page([FEES]).replace("03/03/2025", "soon"), "“soon” appears where a date is expected"),
        (record_page(FEES).replace("Status:", "State:"), "record 7 has no status"),
        (
            record_page(FEES).replace("Designated Contract Market Rules", "Data Repositories"),
            "none of the lists",
        ),
    ],
)
def test_an_unfamiliar_page_is_an_error(text, cause):
    with pytest.raises(InputError, match=rf"^saved\.html .*{cause}"):
        read(text)


def test_the_script_that_every_page_has_is_no_challenge():
    assert not is_challenge(list_page([Row(1, "2025-03-03", "Access denied to members")]).encode())


@pytest.mark.parametrize(
    ("description", "label", "rules", "chapters", "submissions"),
    [
        ("Amendments to Rules 4.01 and 4.02 in Chapter 4", "Cover letter", ("4.01", "4.02"), ("4",), ()),
        ("Notice under CFTC Rule 40.6", "QFX-2025-004 (Fees)", (), (), ("25-4",)),
        ("QFX Submission No. 25-04: fees", "Redline of Rule 10-12", (), (), ("25-4",)),
        ("Supplement to 25-04", "Letter of 2025-03-03", (), (), ()),
    ],
)
def test_what_a_description_and_a_label_give_away(description, label, rules, chapters, submissions):
    found = describe(read(record_page(Row(1, "2025-03-03", description, documents={label: "/a"}))).records[0])
    assert (found.rules, found.chapters, found.submissions) == (rules, chapters, submissions)


@pytest.mark.parametrize(
    ("row", "since"),
    [
        (Row(1, "2025-03-03", status="10 Day Review"), "2025-03-17"),
        (Row(1, "2025-03-03", day="2025-03-04"), "2025-03-04"),  # certified early
        (Row(1, "2025-03-03", "Fees, effective April 1, 2025", day="2025-03-17"), "2025-04-01"),
        (Row(1, "2025-03-05", status="Notified"), "2025-02-24"),
        (Row(1, "2025-03-03", status="Approved", day="2025-05-01"), "2025-05-01"),
        (Row(1, "2025-03-03", register=Register.PRODUCTS), "2025-03-04"),
    ],
)
def test_the_first_day_on_which_it_could_have_taken_effect(row, since):
    assert describe(read(record_page(row)).records[0]).since == day(since)


def test_the_dockets_codes_are_not_always_the_librarys():
    assert [exchange_for(code, {}) for code in ("ICE US", "MGE", "MIAX", "NEW X")] == [
        "IFUS",
        "MGEX",
        "MGEX",
        "NEWX",
    ]
    assert organizations_for("MGEX", {}) == ["MIAX", "MGE"]
    assert exchange_for("KEX", {"KEX": ""}) == "KEX"
    held = {"CDE": "Coinbase Derivatives, LLC"}  # on the docket, CDE is another exchange
    assert (exchange_for("CDE", held), organizations_for("CDE", held)) == ("ERIS", ["COIN"])


def test_the_four_real_pages(corpus):
    def page(name):
        return read_page((corpus / "docket" / name).read_bytes(), name)

    rules, terms = page("dcm-rules-list-kex-show-all.html"), page("ptc-rules-list-page0.html")
    assert rules.search == Search("KEX", day("2022-09-22"), day("2025-05-06"), False, "Date DESC")
    assert (rules.register, rules.is_last, len(rules.menu)) == (Register.EXCHANGE_RULES, True, 35)
    assert (terms.register, terms.number, terms.is_last) == (Register.PRODUCT_TERMS, 0, False)
    assert Counter((r.organization, r.status) for r in rules.records) == {
        ("KEX", "Certified"): 16,
        ("KEX", "Notified"): 5,
        ("KEX", "Withdrawn"): 3,
        ("KEX", "90 Day Review"): 1,
    }
    # Every cell, against a reading that shares no code with the parser.
    for found, name in ((rules, "dcm-rules-list-kex-show-all.html"), (terms, "ptc-rules-list-page0.html")):
        rows = re.findall(r"<tr class.*?</tr>", (corpus / "docket" / name).read_text("utf-8"), re.DOTALL)
        cells = [
            [" ".join(unescape(c).split()) for c in re.findall(r"<td[^>]*>(.*?)</td>", row, re.S)]
            for row in rows
        ]
        assert len(cells) == (25 if found is rules else 50)
        assert cells == [
            [
                r.organization,
                r.description,
                *[r.products] * (found is terms),
                f"{r.received:%m/%d/%Y}",
                r.status,
                f"{r.status_date:%m/%d/%Y}",
                r.remarks,
                f'<a href="{FOLDER}{r.register}/{r.number}">{r.count}</a>',
            ]
            for r in found.records
        ]
    [old], [new] = (
        page(name).records for name in ("dcm-rules-record-49335.html", "ptc-rules-record-65428.html")
    )
    assert replace(new, documents=None) == terms.records[0]
    assert (old.key, old.status, old.remarks) == ((Register.EXCHANGE_RULES, "49335"), "Certified", "")
    assert (old.organization, old.received, old.status_date) == ("KEX", day("2022-09-09"), day("2022-09-22"))
    assert [link.address[-7:] for link in old.documents] == ["001.pdf", "002.pdf", "003.pdf"]
    assert [is_confidentiality_request(link) for link in new.documents] == [False, False, True]
