"""Files are stored in groups, and a rule's replay goes on from where the last group left it."""

from ruletrail.library.update import derive, ingest
from ruletrail.model.replay import timeline
from tests.helpers.shelf import filing

MONTHS = range(1, 10)


def fees(shelf, ending=""):
    def raised(n):
        text = f"# Rule 101 Fees\n\nThe fee is {{--${n - 1}--}}{{++${n}++}}.{ending}"
        return filing(f"24-{n}", f"2024-{n:02}-01", text, effective=f"2024-{n:02}-25")

    return [shelf.write(f"{n}.md", raised(n)) for n in MONTHS]


def assert_right(shelf):
    assert [shelf.lines("101", f"2024-{n:02}-25") for n in MONTHS] == [[f"The fee is ${n}."] for n in MONTHS]
    assert shelf.library.check() == []


def test_each_amendment_of_a_batch_is_applied_once(shelf, monkeypatch):
    applied, amend = [], timeline.amend
    monkeypatch.setattr(timeline, "amend", lambda *g: applied.append(g[1].submission) or amend(*g))
    shelf.library.ingest(*fees(shelf))
    assert applied == [f"24-{n}" for n in MONTHS]
    assert_right(shelf)


def test_an_earlier_amendment_starts_the_replay_anew(shelf):
    paths = fees(shelf)
    shelf.library.ingest(*paths[::2], *paths[1::2])
    assert_right(shelf)


def test_a_fault_in_one_file_of_a_group_keeps_only_that_file_out(shelf, monkeypatch):
    monkeypatch.setattr(ingest, "GROUP_SHARE", 100)
    store = derive.store_review
    monkeypatch.setattr(derive, "store_review", lambda *g: [][0] if g[2].submission == "24-9" else store(*g))
    told = []
    shelf.library.ingest(*fees(shelf), report=told.append)
    assert [outcome.status for outcome in told] == ["added"] * 8 + ["failed"]
    assert (shelf.lines("101"), shelf.library.check()) == (["The fee is $8."], [])


def test_each_file_of_a_group_is_told_with_its_own_findings(shelf, monkeypatch):
    monkeypatch.setattr(ingest, "GROUP_SHARE", 100)
    first, second, _, fourth, fifth, *_ = fees(shelf)
    told = shelf.library.ingest(first, second, fourth, fifth, second)
    assert [(outcome.filing, outcome.status, len(outcome.findings)) for outcome in told] == [
        ("24-1", "added", 0),
        ("24-2", "added", 0),
        ("24-4", "added", 1),
        ("24-5", "added", 0),
        ("24-2", "unchanged", 0),
    ]


def test_closing_stars_raise_no_doubt_about_a_rule_that_a_rulebook_shows_whole(shelf):
    shelf.publish("2023-12-01", "# CHAPTER 1 GENERAL\n\n# Rule 101 Fees\n\nThe fee is $0.")
    shelf.library.ingest(*fees(shelf, ending="\n\n* * *"))
    assert [shelf.library.show("101", f"2024-{n:02}-25").caveats for n in MONTHS] == [()] * len(MONTHS)
    assert_right(shelf)
