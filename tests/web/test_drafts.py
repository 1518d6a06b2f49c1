"""Drafts in the app: what is kept, and what is refused."""

import io
import json

import docx
import pytest

from ruletrail import Library
from ruletrail.drafting.draft.rich_text import from_rich_text, to_rich_text
from ruletrail.drafting.saved_work import SavedWork
from tests.helpers.visitor import Visitor, sent

MARKUP = "<script>alert(1)</script> '\"{{ 7*7 }}"


@pytest.fixture
def visitor(own_samples):
    return Visitor(own_samples)


def editor_fields(page, old="one year", new="two years"):
    """What the editor's script sends."""
    form = page.tree.find_class("editor")[0]
    document = form.xpath(".//@data-document")[0].replace(old, json.dumps(new)[1:-1])
    return {name: form.fields[name] for name in ("draft", "version", "memory")} | {"document": document}


@pytest.fixture
def draft(visitor):
    """The address of a saved draft."""
    return visitor.send("/drafts", **editor_fields(visitor.open("/draft?rule=1203"))).address


def key_of(address):
    return address.rpartition("/")[2]


def test_a_draft_outlasts_the_app_and_stays_out_of_the_library(own_samples, visitor):
    before = Library(own_samples).path.read_bytes()
    draft = visitor.send("/drafts", **editor_fields(visitor.open("/draft?rule=1203"))).address
    later = Visitor(own_samples)
    assert later.open("/draft").link("Rule 1203") == f"{draft}/edit"
    assert later.open(draft).texts("//section//ins") == ["two years"]
    assert Library(own_samples).path.read_bytes() == before
    assert SavedWork(Library(own_samples)).folder.stat().st_mode & 0o077 == 0
    assert later.send("/drafts", do="delete", draft=key_of(draft)).named("saved-drafts") == []
    assert later.open(draft).status == 404


def test_those_who_may_only_read_see_no_draft(own_samples, draft):
    reader = Visitor(own_samples, read_only=True)
    assert reader.open("/draft").named("saved-drafts") == []
    assert {reader.open(draft + step).status for step in ("", "/edit", "/letter", "/filing", "/exhibit")} == {
        404
    }


def test_two_windows_lose_nothing(visitor, draft):
    page = visitor.open(f"{draft}/edit")
    first, second = (
        visitor.send("/drafts", **editor_fields(page, "two years", new)) for new in ("a week", "a day")
    )
    assert first.address == draft != second.address
    assert [visitor.open(p.address).texts("//section//ins") for p in (first, second)] == [
        ["a week"],
        ["a day"],
    ]
    stale = visitor.send("/drafts", do="conform", draft=key_of(draft), version="earlier")
    assert "has changed since those changes were proposed" in stale.named("problem")[0]


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"draft": "../outside"}, 404),
        ({"document": "{"}, 422),
        ({"document": "[" * 100_000}, 422),
        ({"document": '{"type": "doc", "content": [{"type": "image"}]}'}, 422),
        ({"document": '{"type": "doc", "content": [{"type": "paragraph", "content": [{"text": 1}]}]}'}, 422),
        ({"do": "publish"}, 400),
        ({"do": "add", "rule": "9999"}, 404),
    ],
)
def test_a_faulty_form_changes_nothing(visitor, draft, fields, status):
    assert visitor.send("/drafts", **editor_fields(visitor.open(f"{draft}/edit")) | fields).status == status
    assert visitor.open(draft).texts("//section//ins") == ["two years"]


def test_a_damaged_draft_hides_no_other(own_samples, visitor, draft):
    (SavedWork(Library(own_samples)).folder / f"draft-{'0' * 24}.json").write_text('{"name": 1}')
    page = visitor.open("/draft")
    assert "is damaged" in page.named("problem")[0] and page.link("Rule 1203")


def test_what_is_typed_stays_text(visitor):
    draft = visitor.send("/drafts", **editor_fields(visitor.open("/draft?rule=1203"), new=MARKUP)).address
    visitor.send(
        "/drafts",
        do="letter",
        draft=key_of(draft),
        route="40.6(a)",
        subject=MARKUP,
        purpose=f"</textarea>{MARKUP}",
    )
    for step in ("", "/edit", "/letter"):
        page = visitor.open(draft + step)
        assert page.tree.xpath("//script[not(@src)]") == [] and MARKUP in page.tree.text_content().replace(
            "\\", ""
        )


def test_the_word_letter_goes_out_and_comes_back(visitor, draft):
    facts = {"route": "40.6(a)", "submission": "27-01", "signer_title": "Secretary", "style": "cme"}
    page = visitor.send("/drafts", do="letter", draft=key_of(draft), **facts)
    assert "Fill in “Opposing views”." in " ".join(page.named("caveat"))
    data = visitor.client.get(f"{draft}/letter?format=docx").data
    page = visitor.send("/drafts", do="letter", draft=key_of(draft), file=sent(data, "mine.docx"))
    assert "still contains drafting notes or placeholders" in " ".join(page.named("caveat"))
    filing = docx.Document(io.BytesIO(visitor.client.get(f"{draft}/filing?format=docx").data))
    text = " ".join(paragraph.text for paragraph in filing.paragraphs)
    assert "Submission No. 27-01" in text and "(clean copy)" in text

    other = visitor.send("/drafts", **editor_fields(visitor.open("/draft?rule=1203"))).address
    form = visitor.open(f"{other}/letter").tree.find_class("letter")[0]
    assert (form.fields["signer_title"], form.fields["submission"], form.fields["style"]) == (
        "Secretary",
        "",
        "cme",
    )


def test_a_refused_letter_leaves_the_form_as_typed(visitor, draft):
    page = visitor.send(
        "/drafts", do="letter", draft=key_of(draft), route="40.2", subject="Ore", file=sent("x", "a.txt")
    )
    assert page.status == 422 and "a.txt is not a Word or PDF file" in page.named("problem")[0]
    assert page.tree.find_class("letter")[0].fields["subject"] == "Ore"


@pytest.mark.parametrize("day", ["soon", "9999-12-31", "0001-01-01"])
def test_the_clock_takes_any_date(visitor, day):
    page = visitor.open(f"/draft/clock?date={day}")
    assert page.status < 500 and page.named("caveat")


def test_a_cell_merged_downwards_leaves_an_empty_one_below():
    def cell(text, **attrs):
        return {
            "type": "table_cell",
            "attrs": attrs,
            "content": [{"type": "paragraph", "content": [{"type": "text", "text": text}]}],
        }

    rows = [[cell("Ore", rowspan=2), cell("1")], [cell("2")], [cell("All", colspan=2)]]
    table = {"type": "table", "content": [{"type": "table_row", "content": row} for row in rows]}
    blocks = from_rich_text({"type": "doc", "content": [table]})
    assert [block.text for block in blocks] == ["Ore\t1", "\t2", "All"]
    assert from_rich_text(to_rich_text(blocks)) == blocks
