"""A stored review is done again when, and only when, the library's answer to its checks may have changed."""

import pytest

from ruletrail.library.update import derive

BOOK = "# CHAPTER 1 GENERAL\n\n# Rule 101 Fees\n\n(a) The fee is $1.\n\n"
BOOK += "# Rule 102 Hours\n\n(a) It opens at nine."
CITES = "# Rule 101 Fees\n\n(a) The fee is $1{{++, subject to Rule {}++}}."
ADOPTS = "# {{++Rule {} Waivers++}}\n\n{{++(a) The fee may be waived.++}}"


def stale(shelf):
    assert shelf.library.check() == []
    return [finding.message for finding in shelf.findings("stale-reference", "24-5")]


@pytest.mark.parametrize(
    ("cited", "earlier"),
    [
        ("103", ADOPTS.format("103")),
        ("103", ADOPTS.format("103.1")),
        ("102(b)", "# Rule 102 Hours\n\n(a) It opens at nine.\n\n{++(b) It shuts at five.++}"),
    ],
)
def test_an_earlier_filing_that_comes_later_settles_a_citation(shelf, cited, earlier):
    shelf.publish("2024-01-02", BOOK)
    shelf.file("24-5", "2024-05-01", CITES.format(cited))
    [message] = stale(shelf)
    assert f"cites Rule {cited}" in message
    shelf.file("24-2", "2024-02-01", earlier)
    assert stale(shelf) == []
    shelf.library.remove("24-2")
    assert stale(shelf) == [message]


def test_a_rulebook_that_comes_later_unsettles_one(shelf):
    shelf.file("24-5", "2024-05-01", CITES.format("103"))
    assert stale(shelf) == []
    shelf.publish("2024-01-02", BOOK)
    assert len(stale(shelf)) == 1


def test_an_earlier_filing_that_cites_a_repealed_rule_is_found(shelf):
    shelf.publish("2024-01-02", BOOK)
    shelf.file("24-5", "2024-05-01", "# {--Rule 102 Hours--}\n\n{--(a) It opens at nine.--}")
    assert stale(shelf) == []
    shelf.file("24-2", "2024-02-01", CITES.format("102"))
    assert stale(shelf)[0].startswith("Rule 101 still cites Rule 102")


def test_a_later_filing_leaves_earlier_reviews_alone(shelf, monkeypatch):
    shelf.publish("2024-01-02", BOOK)
    shelf.file("24-5", "2024-05-01", CITES.format("102(a)"))
    reviewed, store = [], derive.store_review
    monkeypatch.setattr(derive, "store_review", lambda *given: (reviewed.append(given[2]), store(*given)))
    shelf.file("24-8", "2024-08-01", "# Rule 102 Hours\n\n(a) It opens at {--nine--}{++ten++}.")
    assert [filing.submission for filing in reviewed] == ["24-8"]
    assert shelf.library.check() == []
