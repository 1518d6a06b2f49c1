import io
from datetime import date

import docx
import pytest

from ruletrail import Library
from tests.helpers.shelf import filing, rulebook
from tests.helpers.visitor import Visitor, sent

FEES = "# {++Rule 4.01 Fees++}\n\n{++Fees are monthly.++}"


@pytest.fixture
def visitor(own_samples):
    return Visitor(own_samples)


def submit(visitor, form, **typed):
    """Send a form of a page as a browser would."""
    fields = {name: value.replace("\n", "\r\n") for name, value in (dict(form.form_values()) | typed).items()}
    return visitor.send(form.action, **fields)


def form_under(page, label):
    return page.tree.xpath(f"//details[summary='{label}']/form")[0]


def test_one_bad_file_does_not_stop_the_others(shelf):
    page = Visitor(shelf.library).upload(
        sent("", "empty.pdf"), sent(filing("24-1", "2024-01-02", FEES), "a.md")
    )
    assert page.heading == "1 file could not be added"
    assert page.named("outcomes")[0].startswith(
        "empty.pdf Failed empty.pdf is empty. a.md Added QFX filing 24-1"
    )
    assert page.link("Review 24-1") == "/filings/QFX/24-1"


def test_a_file_that_lacks_something_names_the_field_and_not_the_option(shelf):
    visitor = Visitor(shelf.library)
    told = visitor.upload(sent(FEES, "exhibit.md")).named("outcomes")[0]
    assert "the field “Exchange”" in told and "--" not in told
    assert (
        visitor.upload(sent(FEES, "exhibit.md"), exchange="qfx", date="2024-03-01").heading == "1 file read"
    )
    assert shelf.library.show("4.01").start == date(2024, 3, 1)


def test_a_rulebook_is_added_as_one(shelf):
    visitor, book = Visitor(shelf.library), rulebook("2024-05-01", "# Rule 4.01 Fees\n\nFees are monthly.")
    page = visitor.upload(sent(book, "book.md"), kind="rulebook", exchange="QFX")
    assert page.link("Read the QFX") == "/rulebook/QFX"
    assert shelf.lines("4.01") == ["Fees are monthly."]


def test_a_misread_passage_is_mended_in_place(visitor, own_samples):
    form = form_under(visitor.open("/filings/LFX/26-09"), "Correct a misreading")
    mended = form.fields["value"].replace("{++25++}", "{++26++}")
    page = submit(visitor, form, value=mended, reason="The page says 26", author="Reviewer")
    assert page.address == "/filings/LFX/26-09?show=change-1&logged=1"
    assert "is 26 contracts" in Library(own_samples).show("1204", "2026-06-01").text
    assert form_under(page, "Its status").fields["author"] == "Reviewer"


def test_a_refused_correction_keeps_what_was_typed(visitor, own_samples):
    form = form_under(visitor.open("/filings/LFX/26-09"), "A misread passage")
    page = submit(visitor, form, passage="no such words", value="other words", reason="Checked")
    again = page.tree.xpath("//main//form")[0]
    assert (page.status, again.fields["value"], again.fields["reason"]) == (400, "other words", "Checked")
    assert Library(own_samples).corrections() == []
    assert submit(visitor, again, passage="10 minutes", value="15 minutes").heading == "Filing 26-09"


def test_a_dismissal_shows_at_once_and_can_be_undone(visitor):
    def open_findings():
        return visitor.open("/").texts("//tr[td/a='26-09']/td")[-1]

    assert open_findings() == "1 error"
    submit(visitor, form_under(visitor.open("/filings/LFX/26-09"), "Dismiss"), reason="Raised with the filer")
    assert open_findings() == "None"
    page = submit(visitor, form_under(visitor.open("/corrections"), "Undo"))
    assert (page.named("done"), open_findings()) == (["Correction 1 is undone."], "1 error")


def test_a_filing_and_a_rulebook_can_be_removed(visitor):
    for address in ("/filings/LFX/26-15", visitor.open("/").link("October 15, 2026")):
        form = form_under(visitor.open(address), "Remove it from the library")
        assert submit(visitor, form, reason="Added by mistake").heading == "Corrections"
    home = visitor.open("/").texts("//main")[0]
    assert "26-15" not in home and "No published rulebook yet" in home


def edited(visitor, old, new):
    form = visitor.open("/draft?exchange=LFX&rule=Rules 1203 and 1204").tree.find_class("editor")[0]
    return submit(visitor, form, text=form.fields["text"].replace(old, new))


def test_a_word_draft_goes_out_comes_back_and_gives_the_exhibit(reader):
    draft = docx.Document(io.BytesIO(reader.client.get("/draft?rule=1203&format=docx").data))
    draft.paragraphs[-1].text = draft.paragraphs[-1].text.replace("one year", "six months")
    draft.save(saved := io.BytesIO())
    page = reader.send("/drafts", file=sent(saved.getvalue(), "mine.docx"))
    assert page.texts("//section//del") + page.texts("//section//ins") == ["one year", "six months"]
    exhibit = reader.client.get(f"{page.address}/exhibit?style=brackets&format=docx")
    assert "[one year]" in "".join(p.text for p in docx.Document(io.BytesIO(exhibit.data)).paragraphs)


def test_a_draft_that_cannot_be_read_stays_in_the_editor(reader):
    page = edited(reader, "# Rule 1203", "A note to self.\n\n# Rule 1203")
    assert page.status == 422 and "is not under a rule's heading" in page.named("problem")[0]
    assert page.texts("//textarea")[0].startswith("A note to self.")


def test_an_unchanged_draft_offers_no_exhibit(reader):
    page = edited(reader, "", "")
    assert page.named("absent") == ["No differences were found."] and not page.texts("//*[@id='exhibit']")


def test_a_style_is_never_a_file_on_the_server(reader, shelf):
    style = shelf.write("style.toml", 'legend = "Private words"')
    page = reader.open(f"{edited(reader, 'one year', 'two years').address}/exhibit?style={style}")
    assert page.status == 400 and "Choose from brackets, cboe, cme, ice" in page.named("lede")[0]


def test_two_documents_of_one_name_are_compared_and_downloaded(reader):
    page = reader.send("/compare", old=sent("The fee is $1.", "a.txt"), new=sent("The fee is $2.", "a.txt"))
    assert (page.heading, page.texts("//section//ins")) == ("a.txt (later)", ["$2"])
    assert reader.client.get(page.link("PDF")).data.startswith(b"%PDF")


def test_a_document_that_cannot_be_compared_is_named(reader):
    page = reader.send("/compare", old=sent("The fee is $1.", "a.txt"), new=sent("", "b.pdf"))
    assert (page.status, page.named("problem")) == (422, ["b.pdf is empty."])


@pytest.mark.parametrize(("kind", "rule", "held_by"), [("aside", "", []), ("assign", "4.02", ["4.02"])])
def test_a_passage_is_moved_from_the_filings_outline(shelf, kind, rule, held_by):
    exhibit = f"{FEES}\n\n{{++Dues are yearly.++}}"
    shelf.file("24-1", "2024-01-02", exhibit, effective="2024-02-01")
    visitor = Visitor(shelf.library)
    page = visitor.open("/filings/QFX/24-1")
    form = page.tree.xpath("//ol[@class='stretches']/li[p/b='Rule 4.01']//form")[0]
    assert "Dues are yearly." in form.inputs["passage"].value_options
    submit(visitor, form, kind=kind, value=rule, passage="Dues are yearly.", reason="Misplaced.")
    assert [v.rule for v in shelf.library.rules() if "Dues" in v.text] == held_by
    assert [correction.kind for correction in shelf.library.corrections()] == [kind]
