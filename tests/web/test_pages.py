import io
import os
import re
from datetime import date
from urllib.parse import parse_qs, urlsplit

import docx
import pypdfium2
import pytest

from ruletrail import Library
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.web import timeline
from ruletrail.web.shared_state import Site
from tests.conftest import ROOT
from tests.helpers.visitor import Visitor

FEES = "# {++Rule 4.01 Fees++}\n\n{++(a) Fees are monthly.++}\n\n{++(b) The fee is $0.25.++}"
VIEWS = {
    "/": "Block Trades in Lake",
    "/filings/LFX": "26-15",
    "/filings/LFX/26-09": "Change not marked",
    "/findings/LFX": "Filing not in the library",
    "/rulebook/LFX?as-of=2026-10-15": "Rulebook as of October 15, 2026",
    "/rulebook/LFX/12?as-of=2025-04-01": "Chapter 12 as of April 1, 2025",
    "/rules/LFX/1203?as-of=2025-04-01": "2,500",
    "/rules/LFX/1203?part=history": "History of LFX Rule 1203",
    "/rules/LFX/1203?part=sources": "25-24",
    "/rules/LFX/1203?from=2025-04-01&to=2026-04-01&marks=underline": "All months combined",
    "/redline/LFX?filing=26-09": "LFX filing 26-09",
    "/search?q=hedging": "bona fide",
    "/corrections": "No correction has been made",
}


@pytest.mark.parametrize(("address", "words"), VIEWS.items())
def test_every_view_downloads_as_word_and_pdf(reader, address, words):
    address += "&" if "?" in address else "?"
    word = docx.Document(io.BytesIO(reader.client.get(address + "format=docx").data))
    pdf = pypdfium2.PdfDocument(reader.client.get(address + "format=pdf").data)
    assert words in "".join(word.element.xpath("//w:t/text()"))
    assert words in " ".join(" ".join(page.get_textpage().get_text_range() for page in pdf).split())


def test_the_manuals_addresses_answer(reader, samples):
    file = Library(samples).filing("26-09").files[0].sha256
    listed = re.findall(
        r"^\| `(/[^`#]*)", (ROOT / "docs/reference/app.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    assert {reader.open(address.replace("SHA256", file)).status for address in listed} == {200}


def test_home_has_each_filings_date_status_and_open_findings(reader):
    row = reader.open("/").texts("//tr[td/a='26-09']/td")
    assert row[1:] == ["May 15, 2026", "June 1, 2026", "Effective", "1 error"]


def test_home_says_what_takes_effect_next(shelf):
    for number, effective in (("24-1", "2024-02-01"), ("24-2", "2991-03-01"), ("24-3", "2990-03-01")):
        shelf.file(number, "2024-01-02", FEES.replace("4.01", f"4.0{number[-1]}"), effective=effective)
    page = Visitor(shelf.library).open("/")
    assert page.texts("//ol[@class='coming']//b") == ["March 1, 2990", "March 1, 2991"]


def test_a_long_list_of_filings_comes_in_pages(reader, monkeypatch):
    monkeypatch.setattr("ruletrail.web.views.home.A_PAGE", 4)
    later = reader.open("/filings/LFX")
    assert reader.open(later.link("Earlier")).texts("//td[@class='lead']/a") == ["25-11", "25-03"]


def test_the_day_stays_in_every_link_and_in_the_citation(reader):
    page = reader.open("/rulebook/LFX/12?as-of=January 5, 2026")
    assert page.link("1205") == "#rule-1205"
    assert page.texts("//div[@data-trace]//a[@href='/rules/LFX/1205?as-of=2026-01-05']") == ["1205"]
    assert page.link("Rule 1203") == "/rules/LFX/1203?as-of=2026-01-05"
    assert (
        reader.open("/rules/LFX/1203").link("http") == f"http://localhost/rules/LFX/1203?as-of={date.today()}"
    )


def test_a_pending_change_is_flagged_in_the_contents_and_the_text(reader):
    page = reader.open("/rulebook/LFX/12?as-of=2026-09-25")
    assert page.texts("//nav//a[.//span[@class='tag pending']]") == ["1207 Fees Pending"]
    assert "26-15" in page.texts("//section[@id='rule-1207']/p[@class='notice pending']")[0]


def test_a_gap_is_visible(shelf):
    shelf.file("24-1", "2024-01-02", "# Rule 4.01 Fees\n\n* * *\n\n(b) The fee is {--$1--}{++$2++}.")
    page = Visitor(shelf.library).open("/rulebook/QFX/4")
    assert page.named("gaps") == ["Gap"] and "not shown in any source]" in page.named("gap")[0]


def test_search_highlights_the_words_and_knows_a_rules_number(reader):
    page = reader.open("/search?q=hedging&as-of=2026-01-05")
    assert page.texts("(//ol)[1]//mark") == ["hedging"]
    assert page.link("Rule 1203") == "/rules/LFX/1203?as-of=2026-01-05#rule-1203--b"
    assert reader.open("/search?q=rule 1204(b)").link("LFX Rule 1204(b)") == "/rules/LFX/1204#rule-1204--b"


def test_search_says_when_some_of_the_days_text_is_unknown(reader):
    assert "was not searched" in reader.open("/search?q=hedging&as-of=2026-01-05").named("caveat")[0]
    assert reader.open("/search?q=hedging&as-of=2026-10-15").named("caveat") == []


def test_a_hit_in_an_old_version_leads_to_that_version(reader):
    link = reader.open('/search?q="15 minutes" seller').link("Rule 1204")
    assert link == "/rules/LFX/1204?as-of=2025-03-17#rule-1204--b"


def test_the_margin_credits_each_filing_with_its_words(reader):
    page = reader.open("/rules/LFX/1202?as-of=2026-01-05")
    assert page.texts("//div[div/p/@id='rule-1202--b']/ul/li") == [
        "Added by 25-03, p. 2",
        "Added by 25-11, p. 2 twelve",
    ]


def words_at(reader, address):
    """What the filed PDF has in the box of a source's address."""
    parts = urlsplit(address)
    query = parse_qs(parts.query)
    pdf = pypdfium2.PdfDocument(reader.client.get(f"{parts.path}/original").data)
    page = pdf[int(query["page"][0]) - 1]
    left, top, right, bottom = map(float, query["box"][0].split(","))
    middle = page.get_height() - (top + bottom) / 2
    return page.get_textpage().get_text_bounded(left + 1, middle - 4, right - 1, middle + 1).strip()


def test_every_word_leads_to_itself_in_the_filed_pdf(reader, samples):
    text = Library(samples).show("1204", "2026-07-01").blocks[0].text
    words = [word for word in re.finditer(r"\S+", text) if word[0].isalnum()]
    links = (reader.client.get(f"/rules/LFX/1204?as-of=2026-07-01&word=0-0-{w.start()}") for w in words)
    assert [words_at(reader, link.location) for link in links] == [word[0] for word in words]


def test_a_deleted_word_leads_to_the_filing_that_wrote_it(reader):
    link = reader.client.get("/rules/LFX/1203?from=2025-04-01&to=2026-04-01&word=2-1-0").location
    assert (reader.open(link).heading, words_at(reader, link)) == ("LFX filing 25-03", "1,000")


def test_a_source_without_pages_shows_its_text_with_the_paragraph_marked(shelf):
    shelf.file("24-1", "2024-01-02", FEES)
    page = Visitor(shelf.library).open("/rules/QFX/4.01?word=1-0-8")
    assert page.named("frame") == ["(b) The fee is $0.25."]


def test_versions_compare_side_by_side_through_a_renumbering(reader):
    page = reader.open("/rules/LFX/1206?as-of=2025-04-01&from=2026-04-01&to=2025-04-01&layout=side")
    assert page.heading == "Rule 1206. Fees"
    assert page.texts("//h2/del") + page.texts("//h2/ins") == ["1206", "1207"]
    assert page.texts("//div[@aria-label='Before']//del") == ["$0.25"]
    assert page.texts("//div[@aria-label='After']//ins") == ["$0.75"]


@pytest.mark.parametrize("provision", ["", "(a)"])
def test_a_day_before_a_renumbering_leads_to_the_earlier_number(reader, provision):
    page = reader.open(f"/rules/LFX/1207{provision}?as-of=2025-06-30")
    assert page.texts("//p[@class='lede']") == [f"On June 30, 2025 this rule was Rule 1206{provision}."]
    assert page.texts("//p[@class='absent']") == [f"For its text on this day, see Rule 1206{provision}."]
    earlier = reader.open(page.link(f"Rule 1206{provision}"))
    assert "$0.25 per contract" in earlier.texts("//main")[0]


def test_a_day_before_a_rule_was_adopted_has_no_earlier_number(reader):
    page = reader.open("/rules/LFX/1207?as-of=2025-01-02")
    assert page.texts("//p[@class='absent']") == ["This rule was not in force on this day."]


def test_a_repealed_rule_is_not_compared_with_the_one_that_took_its_number(shelf):
    shelf.file("24-1", "2024-01-02", FEES + "\n\n# {++Rule 4.02 Hours++}\n\n{++Trading ends at noon.++}")
    repeal = FEES.replace("++", "--") + "\n\n# Rule {--4.02--}{++4.01++} Hours\n\nTrading ends at noon."
    shelf.file("24-2", "2024-06-03", repeal)
    page = Visitor(shelf.library).open("/rules/QFX/4.01?as-of=2024-03-01&from=2024-03-01&to=2024-09-01")
    assert "The fee is $0.25." in page.texts("//section//del") and page.texts("//section//ins") == []


def test_a_change_is_chosen_without_the_script(reader):
    page = reader.open(reader.open("/filings/LFX/25-11").link("Rule 1206"))
    assert page.texts("//li[@class='item chosen']//ins") == ["7"]
    assert page.named("pager") == ["‹ Page 2 of 2"] and len(page.named("highlight")) == 2


def test_a_pages_picture_is_a_png(reader):
    picture = reader.client.get(reader.open("/filings/LFX/26-09").tree.xpath("//div/img/@src")[0])
    assert picture.data.startswith(b"\x89PNG") and picture.headers["Cache-Control"] == "no-store"


def test_a_mistyped_rule_gets_the_nearest_and_a_wrong_date_a_way_on(reader):
    assert reader.open("/rules/LFX/1230").link("1203") == "/rules/LFX/1203"
    assert reader.open("/filings/LFX/26-9x").link("26-09") == "/filings/LFX/26-09"
    page = reader.open("/rules/LFX/1203?as-of=2026-02-30")
    assert "is not a day of the calendar" in page.named("lede")[0]
    assert (page.status, page.link("Open the page")) == (400, "/rules/LFX/1203")


ADDRESSES = [
    "/rulebook/LFX/12",
    "/rules/LFX/1203",
    "/rules/LFX/1203(b)",
    "/redline/LFX",
    "/filings/LFX/26-09",
]
ADDRESSES += ["/filings/LFX", "/search", "/draft", "/corrections", "/sources/{file}"]
PARAMETERS = [
    "as-of",
    "from",
    "to",
    "page",
    "box",
    "word",
    "show",
    "format",
    "q",
    "rule",
    "exchange",
    "logged",
]
PARAMETERS += ["chapter", "filing", "quote"]


@pytest.mark.parametrize("value", ["0", "9" * 30, "²", '\0"', "1900-01-01", "2999-12-31", "99-0-99"])
def test_no_wrong_parameter_is_a_fault(reader, samples, value):
    file = Library(samples).filing("26-09").files[0].sha256
    for address in ADDRESSES:
        for name in PARAMETERS:
            response = reader.client.get(address.format(file=file), query_string={name: value})
            assert response.status_code in (200, 400, 404), (address, name)


@pytest.mark.parametrize(
    "address",
    [
        "/rulebook/QFX",
        "/rulebook/LFX/99",
        "/rules/LFX/1203(z)",
        "/sources/0",
        "/drafts/gone",
        "/uploads/gone",
    ],
)
def test_what_is_not_there_gets_a_page_that_says_so(reader, address):
    page = reader.open(address)
    assert (page.status, page.heading) == (404, "Not found") and page.named("lede")


def test_an_answer_is_kept_only_while_the_library_is_unchanged(shelf):
    site = Site(shelf.library, False, shared=False)
    for count, number in enumerate(("24-1", "24-2"), 1):
        shelf.file(number, "2024-01-02", FEES.replace("4.01", f"4.0{count}"))
        assert site.ask(shelf.library.filings) is not site.ask(shelf.library.filings)  # too fresh to trust
        os.utime(shelf.library.path, (count, count))
        assert site.ask(shelf.library.filings) is site.ask(shelf.library.filings)
        assert len(site.ask(shelf.library.filings)) == count


def version(start, end=None, status=Status.IN_FORCE):
    return RuleVersion("QFX", "4.01", "Fees", status, start, end)


def test_the_timeline_is_to_scale_and_joins_versions_of_unknown_text():
    a, b, c, d = (date(year, 1, 1) for year in (2004, 2006, 2008, 2020))
    unknown = [version(a, b, Status.UNKNOWN), version(b, c, Status.UNKNOWN)]
    first, second, _ = timeline.draw(timeline.periods([*unknown, version(c, d), version(d)]), [d]).stretches
    assert first.period.versions == tuple(unknown)
    assert second.width / first.width == pytest.approx(3, abs=0.01)


def test_numbers_of_versions_a_day_apart_do_not_overlap():
    days = [date(2010, 1, 1), date(2020, 1, 1), date(2020, 1, 2), date(2020, 1, 3), date(2020, 1, 4)]
    drawn = timeline.draw(timeline.periods(list(map(version, days, [*days[1:], None]))), days[-1:])
    assert [stretch.label for stretch in drawn.stretches][1:] == [77.95, 84.25, 90.55, 96.85]
