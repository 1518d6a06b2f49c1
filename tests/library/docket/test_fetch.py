"""`fetch`, against a site on this machine. Every call names that site."""

import gzip
import threading
from datetime import date

import pytest

from ruletrail import __version__
from ruletrail.ingest.docket import site as client
from ruletrail.ingest.read import limits
from ruletrail.model.text.dates import long_date
from tests.conftest import ROOT
from tests.helpers.commands import run, start
from tests.helpers.docket import PRODUCTS, TERMS, MockSite, Row, list_page, record_page
from tests.helpers.shelf import filing

SAMPLES = {
    "25-03": "2025-03-03", "25-11": "2025-06-13", "25-24": "2025-12-12",
    "26-02": "2026-02-20", "26-09": "2026-05-15", "26-15": "2026-09-01",
}  # fmt: skip
FIRST_LIST = "TradingOrganizationRules?Organization=QFX"


def fetch(shelf, site, *more, exchange="QFX"):
    return run(shelf.library.path, "fetch", exchange, "--base-url", site.url, *more)


def rule(number):
    return f"# {{++Rule {number}.01 Fees++}}\n\n{{++The fee is ${number}.++}}"


def publish(site, number, **facts):
    text = filing(f"24-{number}", f"2024-0{number}-01", rule(number))
    return site.publish(Row(number, f"2024-0{number}-01", **facts), {"Letter": (f"{number}.md", text)})


def held(shelf):
    assert shelf.library.check() == []
    return [found.submission for found in shelf.library.filings()]


def downloads(site):
    asked, site.requests = site.requests, []
    return [path.rpartition("/")[2] for path in asked if "?" not in path and path != "/robots.txt"]


def test_one_fetch_answers_questions_and_the_next_takes_out_what_was_withdrawn(shelf, site):
    for place, (number, received) in enumerate(SAMPLES.items(), 1):
        row = Row(place, received, organization="LFX", register=TERMS if place > 1 else PRODUCTS)
        name = f"lfx-{number}.pdf"
        site.publish(row, {"Letter": (name, (ROOT / "filings" / name).read_bytes())})
    result = fetch(shelf, site, exchange="LFX")
    assert (result.exit_code, "LFX Rule 1206 changes on 2025-07-01, by filing 25-11." in result.stdout) == (
        0,
        True,
    )
    version = shelf.library.show("1206(a)", "2025-07-01")
    assert ("$0.75" in version.text, version.current_through, version.caveats) == (True, date.today(), ())

    downloads(site)
    assert "There are no new filings. No rule changed." in fetch(shelf, site, exchange="LFX").stdout
    assert downloads(site) == []

    site.rows[5].status = "Withdrawn"
    told = fetch(shelf, site, exchange="LFX").stdout
    assert "LFX filing 26-15 is now withdrawn (CFTC record 6)." in told
    assert "LFX Rule 1207 no longer changes on 2026-10-01 by filing 26-15." in told
    assert (shelf.library.show("1207", "2026-10-01").filing, downloads(site)) == ("26-02", ["6"])
    assert shelf.library.check() == []


def test_it_is_polite_and_a_nightly_run_adds_no_bulk(shelf, site, clock, tmp_path):
    publish(site, 1)
    fetch(shelf, site)
    assert site.requests[0] == "/robots.txt"
    assert clock.waits == [1.0] * (len(site.requests) - 1)
    assert [agent.split()[0] for agent in site.agents] == [f"ruletrail/{__version__}"]
    files = shelf.library.export(tmp_path / "first")
    site.rows[0].remarks = "Reviewed"
    fetch(shelf, site)
    assert shelf.library.export(tmp_path / "second") == files


def test_a_records_documents_are_one_filing(shelf, site):
    request = (
        "March 1, 2024\n\nRe: Petition\n\nDear Secretary:\n\nPlease keep the annex private.\n\nSincerely,\n"
    )
    files = {
        "Redline": ("b.md", rule(3)),
        "Cover letter": ("a.md", filing("24-3", "2024-03-01", "")),
        "FOIA Request": ("c.md", request),
        "Petition": ("d.md", request),
        "Table": ("e.xlsx", "cells"),
    }
    site.publish(Row(3, "2024-03-01"), files)
    site.publish(Row(4, "2024-04-01", "Rebate program"), {"Terms": ("f.md", "Members may earn a rebate.")})
    site.publish(
        Row(5, "2024-05-01", "Maker program"), {"Letter": ("g.md", filing("24-5", "2024-05-01", ""))}
    )
    result = fetch(shelf, site)
    assert (result.exit_code, result.stderr.count("note: CFTC record")) == (0, 4)
    assert downloads(site) == ["3", "b.md", "a.md", "d.md", "4", "f.md", "5", "g.md"]
    assert held(shelf) == ["24-3", "24-5"]
    version = shelf.library.show("3.01")
    assert (version.filing, version.current_through, shelf.findings("missing-filing")) == (
        "24-3",
        date.today(),
        [],
    )
    assert (fetch(shelf, site).exit_code, downloads(site)) == (0, [])


def test_rule_text_without_a_letter_is_dated_by_its_record(shelf, site):
    site.publish(Row(3, "2024-03-01"), {"24-3": ("b.md", rule(3))})
    assert (fetch(shelf, site).exit_code, held(shelf)) == (0, ["24-3"])
    assert shelf.library.show("3.01").start == date(2024, 3, 15)


def test_a_filing_made_again_under_its_number_replaces_the_withdrawn_text(shelf, site):
    publish(site, 1, status="Withdrawn")
    site.publish(
        Row(2, "2024-01-01"), {"Letter": ("2.md", filing("24-1", "2024-01-01", rule(1).replace("$1", "$9")))}
    )
    fetch(shelf, site)
    version = shelf.library.show("1.01")
    assert (held(shelf), version.text, shelf.findings("conflict")) == (["24-1"], "The fee is $9.", [])


def test_since_and_the_dockets_own_code(shelf, site):
    for number in (1, 2):
        publish(site, number, organization="QUIL X")
    assert "It has: OTHER, QUIL X." in fetch(shelf, site).stderr
    assert fetch(shelf, site, "--since", "2024-02-01", exchange="quil x").exit_code == 0
    assert (held(shelf), shelf.library.show("2.01").current_through) == (["24-2"], date.today())
    fetch(shelf, site)  # the library's code now leads to the docket's
    assert held(shelf) == ["24-1", "24-2"]


def test_a_removed_filing_stays_removed(shelf, site):
    publish(site, 1)
    fetch(shelf, site)
    shelf.library.remove("24-1")
    assert (fetch(shelf, site).exit_code, held(shelf)) == (0, [])


def test_a_passing_fault_is_tried_again_after_the_wait_that_is_asked_for(shelf, site, clock):
    publish(site, 1)
    site.faults["1.md"] = [
        (429, {"Retry-After": "17"}, ""),
        (200, {"Content-Length": 999}, "cut"),
        (502, {}, ""),
    ]
    assert (fetch(shelf, site).exit_code, held(shelf)) == (0, ["24-1"])
    assert [wait for wait in clock.waits if wait != 1] == [17, 4, 8]


def test_a_silent_site_times_out(shelf, site, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT", 0.01)
    release = threading.Event()
    site.faults["robots.txt"] = [lambda: (release.wait(30), (404, {}, ""))[1]] * client.TRIES
    result = fetch(shelf, site)
    release.set()
    assert (result.exit_code, "in 4 tries: the site does not answer" in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ([(404, {}, "")], "status 404"),
        ([(500, {}, "")] * 4, "in 4 tries"),
        ([(200, {}, "<!DOCTYPE html><h1>Not found</h1>")], "served as a web page"),
        ([(200, {}, b"%PDF-1.7 and no more")], "1.md"),
        ([(200, {}, "word " * 5000)], "larger than"),
        ([(200, {"Content-Encoding": "gzip"}, gzip.compress(b"word " * 5000))], "larger than"),
        ([(302, {"Location": "/filings/1.md"}, "")] * 6, "redirected more than"),
    ],
)
def test_a_document_that_fails_stays_missing_until_the_next_run(shelf, site, monkeypatch, answers, cause):
    monkeypatch.setattr(limits, "MAX_BYTES", 20_000)
    publish(site, 1), publish(site, 2)
    site.faults["1.md"] = answers
    result = fetch(shelf, site)
    assert (result.exit_code, cause in result.stderr.partition("Error: CFTC record 1:")[2]) == (1, True)
    assert (held(shelf), len(shelf.findings("missing-filing"))) == (["24-2"], 1)
    downloads(site)
    assert (fetch(shelf, site).exit_code, downloads(site)) == (0, ["1.md"])


def test_a_filing_without_one_of_its_documents_vouches_for_nothing_after_it(shelf, site):
    publish(site, 1)
    publish(site, 3).documents["Exhibit B"] = "/filings/absent.md"
    assert fetch(shelf, site).exit_code == 1
    assert shelf.library.docket().entries[0].holding == "partly held"
    assert shelf.library.show("1.01").current_through == date(2024, 2, 29)


def test_no_link_or_redirect_leads_to_another_site(shelf, site):
    other = MockSite()
    publish(site, 1).documents["Letter"] = f"{other.url}/filings/1.md"
    publish(site, 2), publish(site, 3)
    site.faults = {
        "2.md": [(302, {"Location": f"{other.url}/2.md"}, "")],
        "3.md": [(301, {"Location": "3.md"}, "")],
    }
    result = fetch(shelf, site)
    other.close()
    assert (result.stderr.count("so it was not followed"), other.requests, held(shelf)) == (2, [], ["24-3"])


def test_a_mirrors_links_to_the_cftc_are_taken_as_its_own(site):
    assert (
        client.Site(site.url, print)._own(f"{client.CFTC}/filings/a.pdf", site.url)
        == f"{site.url}/filings/a.pdf"
    )


@pytest.mark.parametrize(
    ("ending", "answer", "cause"),
    [
        (FIRST_LIST, (403, {}, ""), "blocks the request"),
        ("1.md", (403, {}, ""), "blocks the request"),
        ("/1", (503, {"cf-mitigated": "challenge"}, ""), "blocks the request"),
        (FIRST_LIST, (200, {}, "<html><title>Just a moment...</title></html>"), "check for robots"),
        ("robots.txt", (200, {}, "User-agent: *\nDisallow: /Industry*"), "does not allow"),
    ],
)
def test_a_block_stops_it_at_once(shelf, site, ending, answer, cause):
    publish(site, 1), publish(site, 2)
    site.faults[ending] = [answer]
    result = fetch(shelf, site)
    assert (result.exit_code, cause in result.stderr, "ruletrail docket add" in result.stderr) == (
        1,
        True,
        True,
    )
    assert (site.requests[-1].endswith(ending), held(shelf)) == (True, [])


def test_a_long_wait_or_a_crawl_delay_is_honoured(shelf, site, clock):
    site.files["/robots.txt"] = "User-agent: *\nCrawl-delay: 5"
    site.faults["PTCDCMRules?Organization=QFX"] = [(503, {"Retry-After": "86400"}, "")]
    assert "a wait of 86,400 seconds" in fetch(shelf, site).stderr
    assert clock.waits == [5, 5]


@pytest.mark.parametrize(
    "page", ["<html><h1>New site</h1></html>", list_page([Row(1, "2024-01-01")], last=1)]
)
def test_an_unfamiliar_page_is_an_error_and_no_coverage(shelf, site, page):
    for number in (1, 2, 3):
        publish(site, number)
    site.faults["page=1"] = [(200, {}, page)]
    result = fetch(shelf, site)
    assert (result.exit_code, "Page 2 of QFX's exchange rules is not recognised" in result.stderr) == (
        1,
        True,
    )
    assert shelf.library.docket().entries == shelf.library.docket().coverage == ()


@pytest.mark.parametrize("times", [1, 2])
def test_a_list_that_shifts_between_its_pages_is_read_again_in_parts(shelf, site, times):
    rows = [publish(site, number) for number in (1, 2, 3)]
    site.faults["page=1"] = [(200, {}, list_page([rows[1]], page=1, last=1, Organization="QFX"))] * times
    assert f"QFX: Current through: {long_date(date.today())}." in fetch(shelf, site).stdout
    assert held(shelf) == ["24-1", "24-2", "24-3"]


def test_a_records_page_that_lags_behind_the_list_does_not_undo_a_withdrawal(shelf, site):
    row = publish(site, 1)
    site.faults["/1"] = [(200, {}, record_page(row))]
    row.status = "Withdrawn"
    fetch(shelf, site)
    assert shelf.library.filing("24-1").status == "withdrawn"


def test_a_run_that_is_killed_is_finished_by_the_next(shelf, site):
    for number in (1, 2, 3):
        publish(site, number)
    site.faults["2.md"] = [lambda: (process.kill(), (500, {}, ""))[1]]
    hurried = "from ruletrail.ingest.docket import site; site.PAUSE = 0"
    process = start(shelf.library.path, "fetch", "QFX", "--base-url", site.url, before=hurried)
    process.communicate()
    assert (held(shelf), shelf.library.show("1.01").current_through) == (["24-1"], date(2024, 1, 31))
    downloads(site)
    assert (fetch(shelf, site).exit_code, downloads(site)) == (0, ["2", "2.md", "3", "3.md"])
    assert held(shelf) == ["24-1", "24-2", "24-3"]
