"""Real redlines, laid over the publisher's earlier text, give the publisher's later text."""

import re

import pytest

from ruletrail import Library


def texts(library):
    return {rule.rule: (rule.title, rule.text.split()) for rule in library.book("2030-01-01").rules}


def published(path, file):
    library = Library(path)
    library.ingest(file, rulebook=True, exchange="ABC", as_of="2020-01-01")
    return library


@pytest.mark.parametrize("name", ["letsencrypt-sa-v1_5", "letsencrypt-sa-v1_8"])
def test_a_redline_of_a_whole_agreement(corpus, tmp_path, name):
    library = published(tmp_path / "a.db", corpus / "real" / f"{name}.before.pdf")
    library.ingest(corpus / "real" / f"{name}.pdf", exchange="ABC", submission="21-1", effective="2021-01-01")
    assert texts(library) == texts(published(tmp_path / "b.db", corpus / "real" / f"{name}.after.pdf"))
    assert library.review().findings == ()


def test_a_change_proposal_with_a_cover_a_glossary_entry_and_a_trailer(corpus, tmp_path):
    folder = corpus / "editions"
    library = published(tmp_path / "a.db", folder / "book-fbca-228.pdf")
    before = texts(library)
    library.ingest(folder / "fbca-cp-1601.pdf", exchange="ABC", submission="21-1", effective="2021-01-01")
    after, edition = texts(library), texts(published(tmp_path / "b.db", folder / "book-fbca-229.pdf"))
    assert [rule for rule in after if after[rule] != before.get(rule)] == ["6.2.1.1", "12"]
    for rule in ("6.2.1.1", "12"):  # the editors added commas
        assert re.findall(r"\w+", " ".join(after[rule][1])) == re.findall(r"\w+", " ".join(edition[rule][1]))
    assert len(before["9.17"][1]) == 2


def test_a_published_fee_list(corpus, tmp_path):
    library = Library(tmp_path / "a.db")
    for year in (2025, 2026):
        file = corpus / "real" / f"cme-fee-list-{year}-01.pdf"
        library.ingest(file, rulebook=True, exchange="CME", as_of=f"{year}-01-01")
    assert ["$130.10" in library.show("Fee List", day).text for day in ("2025-06-01", "2026-06-01")] == [
        True,
        False,
    ]
