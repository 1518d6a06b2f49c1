"""What one edition of a rulebook, set against earlier sources, shows of renumberings and repeals."""

from datetime import date
from itertools import permutations

import pytest

from tests.helpers.shelf import Shelf, rulebook

TEXTS = {
    "Scope": "This chapter governs what Members owe to the Exchange.",
    "Fees": "Each Member shall pay a fee for every contract that it buys or sells.",
    "Reports": "A report of open positions is due before noon on each business day.",
    "Audits": "The Exchange may inspect the books of any Member without notice.",
    "Notices": "Notices are given in writing, at the address last registered.",
}
OLD, NEW, BETWEEN = "2024-01-01", "2025-01-01", "2024-07-01"


def chapter(*titles, number=4, name="DUTIES"):
    """Rules numbered from 01. An empty title leaves a number out."""
    rules = (f"# {number}{n:02}. {t}\n\n{TEXTS.get(t, '')}" for n, t in enumerate(titles, 1) if t)
    return "\n\n".join([f"# CHAPTER {number}\n\n# {name}", *rules]) + "\n\n"


def trail(shelf, rule, day=None):
    return [(v.rule, v.title) for v in shelf.library.history(rule, day) if v.status == "in_force"]


def test_a_cascade_keeps_each_rules_history_in_any_order(tmp_path):
    raised = f"# Rule 402. Fees\n\n{TEXTS['Fees'].replace('a fee', '{--a fee--}{++a charge++}')}"
    later = chapter("Scope", "Audits", "Fees", "Reports").replace("a fee", "a charge")
    steps = [
        lambda shelf: shelf.publish(OLD, chapter("Scope", "Fees", "Reports")),
        lambda shelf: shelf.file("24-2", "2024-03-01", raised, effective="2024-04-01"),
        lambda shelf: shelf.publish(NEW, later),
    ]
    for number, order in enumerate(permutations(steps)):
        (folder := tmp_path / str(number)).mkdir()
        shelf = Shelf(folder)
        for step in order:
            step(shelf)
        assert trail(shelf, "403") == [("402", "Fees"), ("402", "Fees"), ("403", "Fees")]
        assert trail(shelf, "404") == [("403", "Reports"), ("404", "Reports")]
        assert trail(shelf, "402") == [("402", "Audits")]
        assert shelf.library.check() == []
    assert "24-2" in [passage.filing for passage in shelf.library.blame("403").passages]
    assert [f.rule for f in shelf.findings("unmarked-change")] == ["403", "404"]
    assert "prints Rule 402 as Rule 403" in shelf.library.show("402", BETWEEN).caveats[0]
    changes = shelf.library.diff(start=BETWEEN, end=NEW).changes
    assert [(c.rule, c.kind) for c in changes] == [
        ("402", "added"),
        ("403", "renumbered"),
        ("404", "renumbered"),
    ]


def test_known_on_remove_and_undo_agree_on_a_renumbering(shelf):
    shelf.publish(OLD, chapter("Scope", "Fees"))
    shelf.publish(NEW, chapter("Fees", "Scope"))
    library = shelf.library
    assert library.show("401", known_on=BETWEEN).title == "Scope"
    assert library.show("401", known_on=NEW).identity == library.show("402", OLD).identity
    for day, left in ((OLD, [("401", "Fees")]), (NEW, [("401", "Scope")])):
        removal = library.remove(day)
        assert (trail(shelf, "401"), library.check()) == (left, [])
        library.undo(removal.id)
        assert (trail(shelf, "401"), library.check()) == ([("402", "Fees"), ("401", "Fees")], [])


def test_a_rule_known_only_from_a_filing_is_followed_too(shelf):
    shelf.publish(NEW, chapter("Scope", "Fees"))
    shelf.file(
        "24-2", "2024-03-01", f"# {{++Rule 409. Fees++}}\n\n{{++{TEXTS['Fees']}++}}", effective="2024-04-01"
    )
    assert trail(shelf, "402") == [("409", "Fees"), ("402", "Fees")]


def test_a_renumbering_that_a_filing_shows_is_not_made_twice(shelf):
    shelf.publish(OLD, chapter("Scope", "Fees"))
    shelf.publish(NEW, chapter("Scope", "", "Fees"))
    shelf.file(
        "24-2", "2024-03-01", f"# Rule {{--402--}}{{++403++}}. Fees\n\n{TEXTS['Fees']}", effective=BETWEEN
    )
    assert [(v.rule, v.start) for v in shelf.library.history("403")][-1] == ("403", date(2024, 7, 1))
    assert shelf.findings("unmarked-change") == []


def test_a_chapter_that_moves_takes_its_rules_along(shelf):
    shelf.publish(OLD, chapter("Scope", "Fees"))
    oversight = chapter("Scope", "Audits", name="OVERSIGHT").replace("what Members owe to", "audits by")
    shelf.publish(NEW, oversight + chapter("Scope", "Fees", number=5))
    assert trail(shelf, "501") == [("401", "Scope"), ("501", "Scope")]
    assert trail(shelf, "401") == [("401", "Scope")]


@pytest.mark.parametrize(
    "later",
    [
        chapter("Scope", "Fees", number=5, name="OATS"),  # a file of another chapter with the same wording
        chapter("Scope", "Fees") + chapter("Scope", "Fees", number=5, name="OATS"),
        chapter("Scope") + chapter("Scope", "Fees", number=5, name="OATS") + "Adopted May 1, 2024 (24-5).",
    ],
)
def test_a_copy_or_a_newly_adopted_rule_is_no_renumbering(shelf, later):
    shelf.publish(OLD, chapter("Scope", "Fees"))
    shelf.publish(NEW, later)
    assert trail(shelf, "502") == [("502", "Fees")]


def test_a_rule_whose_number_another_takes_is_not_that_rules_past(shelf):
    shelf.publish(OLD, chapter("Scope", "Fees", "Reports"))
    shelf.publish(NEW, chapter("Scope", "Reports"))
    assert trail(shelf, "402") == [("403", "Reports"), ("402", "Reports")]
    last = shelf.library.history("402", OLD)[-1]
    assert (last.title, last.status) == ("Fees", "unknown")
    assert "prints another rule as Rule 402" in last.caveats[0]


def test_a_rule_merely_absent_from_a_later_book_is_unknown_and_not_repealed(shelf):
    shelf.publish(OLD, chapter("Scope", "Fees", "Reports"))
    shelf.publish(NEW, chapter("Scope", "", "Reports"))
    shelf.publish("2025-06-01", chapter("Scope", "", "Reports"))
    version = shelf.library.show("402")
    assert (version.status, version.start) == ("unknown", date(2025, 1, 1))
    assert "prints Chapter 4 without Rule 402" in version.caveats[0]
    assert [finding.rule for finding in shelf.findings("unmarked-change")] == ["402"]


def test_a_rule_that_a_later_source_shows_again_has_stayed_in_force(shelf):
    for day, titles in ((OLD, ("Scope", "Fees")), (BETWEEN, ("Scope",)), (NEW, ("Scope", "Fees"))):
        shelf.publish(day, chapter(*titles))
    version = shelf.library.show("402", BETWEEN)
    assert (version.text, version.start) == (TEXTS["Fees"], date(2024, 1, 1))
    assert any("treated as having stayed in force" in caveat for caveat in version.caveats)


@pytest.mark.parametrize(
    ("listed", "status", "caveat"),
    [((), "not_in_force", "without Rule 402"), (("402. Fees",), "in_force", "its text was not found")],
)
def test_the_contents_tell_a_dropped_rule_from_a_misread_one(shelf, listed, status, caveat):
    shelf.publish(OLD, chapter("Scope", "Fees", "Reports", "Audits"))
    entries = ("401. Scope", *listed, "403. Reports", "404. Audits")
    contents = "# TABLE OF CONTENTS\n\n" + "".join(f"{entry} ........ 2\n\n" for entry in entries)
    shelf.publish(NEW, contents + chapter("Scope", "", "Reports", "Audits"))
    version = shelf.library.show("402")
    assert version.status == status
    assert any(caveat in told for told in version.caveats)


def test_two_files_of_one_day_make_up_one_chapter(shelf):
    shelf.publish(OLD, chapter("Scope", "Fees"))
    for name, titles in (("a.md", ("Scope",)), ("b.md", ("", "Fees"))):
        shelf.library.ingest(shelf.write(name, rulebook(NEW, chapter(*titles))), rulebook=True)
    assert [(v.status, v.caveats) for v in shelf.library.rules()] == [("in_force", ())] * 2
