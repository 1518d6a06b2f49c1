"""What the five real filings say, from each rendering and in any order."""

import re
import shutil

import pytest

from ruletrail import Library, compare, read
from ruletrail.model.text.typography import wording
from tests.helpers.commands import answer

NAMES = ["nyse-liffe-2009-115", "ifus-19-379", "ifus-20-67", "ifus-20-115", "cfe-2021-006"]
HALTED = [f"23.A.0{n:02}" for n in (3, 4, 5, 22, 33, 42, 43)] + ["25.A.01", "25.A.02"]
FILINGS = [
    (
        "2009-115",
        "2009-08-28",
        ["40.2", "40.6"],
        "2009-09-07",
        "stated",
        {"122", *(str(c + n) for c in (3000, 3100, 3200) for n in range(1, 6))},
    ),
    ("19-379", "2019-12-12", ["40.6(a)"], "2019-12-27", "computed", {*HALTED}),
    (
        "20-67",
        "2020-08-26",
        ["40.2"],
        "2020-09-21",
        "approximate",
        {"23.A.044", "23.A.045", "23.A.046", "6.25"},
    ),
    (
        "20-115",
        "2020-10-15",
        ["40.6(a)"],
        "2020-10-29",
        "computed",
        {*HALTED, "23.A.046", "23.5", "23.6", "25.5"},
    ),
    (
        "CFE-2021-006",
        "2021-02-24",
        ["40.6(a)"],
        "2021-03-10",
        "stated",
        {"1202", "1702", "2002", "2202", "2402", "2502"},
    ),
]


def built(folder, *paths):
    library = Library(folder / "library.db")
    library.ingest(*paths)
    return library


def listed(library):
    keys = ("submission", "filed", "regulations", "effective", "effective_basis")
    return [
        (*(filing[key] for key in keys), set(filing["rules"])) for filing in answer(library.path, "filings")
    ]


def everything(library):
    return [
        library.filings(),
        library.review(),
        *(library.book(day) for day in ("2009-01-01", "2020-10-01", "2022-01-01")),
    ]


@pytest.fixture(scope="module")
def typeset(corpus, tmp_path_factory):
    return built(tmp_path_factory.mktemp("typeset"), *(corpus / "typeset" / f"{name}.pdf" for name in NAMES))


@pytest.fixture(scope="module")
def converted(corpus, tmp_path_factory):
    return built(tmp_path_factory.mktemp("converted"), corpus / "converted")


@pytest.fixture(params=["typeset", "converted"])
def either(request):
    return request.getfixturevalue(request.param)


def test_the_dates_routes_and_rules(either):
    assert listed(either) == FILINGS
    assert str(either.filing("19-379").effective.later) == "2019-12-30"


def test_the_halt_section_through_two_filings(either):
    assert "on the same Business Day" in either.show("23.A.003", "2019-12-27").text
    assert "If trading in the primary" in either.show("23.A.003", "2020-10-28").text
    assert "halt" not in either.show("23.A.003", "2020-10-29").text.lower()
    assert [either.show("23.A.046", day).status for day in ("2020-09-20", "2020-09-21")] == [
        "not_in_force",
        "in_force",
    ]


def test_the_renumbering(either):
    titles = [either.show("23.5", day).title for day in ("2020-10-01", "2020-11-01")]
    assert titles == ["Notice Regarding MSCI", "Trading Halts on Underlying Securities Exchanges"]
    assert [version.rule for version in either.history("23.6")][-2:] == ["23.5", "23.6"]


def test_old_text_answers_only_where_the_marks_survive(typeset, converted):
    assert "Once trading" in typeset.show("23.A.003", "2019-12-26").text
    assert converted.show("23.A.003", "2019-12-26").status == "unknown"
    assert not [finding for finding in converted.review().findings if finding.kind == "unmarked-change"]
    assert len(converted.review().findings) <= 30


def test_provisions_and_unnumbered_documents(typeset):
    changed = {
        (c.rule, c.provision) for number in ("20-67", "CFE-2021-006") for c in typeset.review(number).changes
    }
    assert {("6.25", "(b)(v)"), ("6.25", "(b)(x)"), ("1202", "(b)"), ("2002", "(u)")} <= changed
    assert len(answer(typeset.path, "filings")[2]["documents"]) == 3
    assert typeset.show("2002(u)").text.startswith("(u) Price Reasonability")
    assert typeset.show("2002(r)", "2021-03-09").text.startswith("(r) Price Reasonability")
    assert [typeset.show(f"23.{n}", "2020-10-01").filing for n in range(1, 6)] == ["20-67"] * 5
    assert not any(rule.rule in ("1.1", "9.4") for rule in typeset.rules())


def test_the_findings(typeset):
    findings = typeset.review().findings
    found = {(finding.kind, finding.filing, finding.rule) for finding in findings}
    assert [(f.filing, f.rule) for f in findings if f.kind == "unmarked-change"] == [("20-115", "25.A.02")]
    assert found >= {
        ("wrong-product", "20-67", "23.A.046"),
        ("contents-mismatch", "20-115", "23.A.042"),
        ("contents-mismatch", "20-67", "23.2"),
        ("contents-mismatch", "20-67", "23.3"),
        ("undisclosed-rule", "20-115", "23.6"),
    }
    assert {f.filing for f in findings if f.kind == "uncertain-date"} == {"19-379", "20-67", "20-115"}
    assert "short-notice" not in {finding.kind for finding in findings}
    assert len(findings) <= 30


@pytest.mark.parametrize("order", [(4, 3, 2, 1, 0), (3, 0, 1, 4, 2)])
def test_the_order_changes_nothing(corpus, typeset, tmp_path, order):
    library = built(tmp_path, *(corpus / "typeset" / f"{NAMES[index]}.pdf" for index in order))
    assert everything(library) == everything(typeset)


def test_another_rendering_changes_nothing(corpus, typeset, tmp_path):
    library = Library(shutil.copy(typeset.path, tmp_path / "copy.db"))
    assert {outcome.status for outcome in library.ingest(corpus / "word", corpus / "converted")} == {
        "unchanged"
    }
    assert everything(library) == everything(typeset)


def test_the_word_files_give_the_same_rules(corpus, typeset, tmp_path):
    word = built(tmp_path, corpus / "word")
    for rule, day in [
        ("1202", "2021-03-09"),
        ("2002", "2021-03-10"),
        ("25.5", "2021-01-01"),
        ("23.A.003", "2020-10-28"),
    ]:
        assert wording(word.show(rule, day).text) == wording(typeset.show(rule, day).text)


@pytest.mark.parametrize("book_first", [True, False])
def test_the_real_rulebook_beside_its_filing(corpus, tmp_path, book_first):
    library = Library(tmp_path / "library.db")
    sources = [("real/cfe-rulebook-2022-10-02.pdf", True), ("typeset/cfe-2021-006.pdf", False)]
    for name, rulebook in sources if book_first else sources[::-1]:
        library.ingest(corpus / name, rulebook=rulebook)
    june, december, printed = (
        library.show("1202", day) for day in ("2021-06-01", "2021-12-15", "2022-10-02")
    )
    assert ("Alternative 2" in june.text, "Juneteenth" in june.text) == (True, False)
    assert [any("21-028" in caveat for caveat in version.caveats) for version in (june, december)] == [
        False,
        True,
    ]
    assert (printed.complete, "Juneteenth" in printed.text) == (True, True)
    assert [library.show("2503", day).status for day in ("2019-08-15", "2019-08-16")] == [
        "not_in_force",
        "in_force",
    ]
    assert library.show("2402", "2022-10-02").status == "not_in_force"
    rules = library.rules("2022-10-02")
    assert sum(rule.rule[0].isdigit() for rule in rules) == 173
    assert all(rule.complete for rule in rules)
    assert not [finding for finding in library.review().findings if finding.severity == "error"]


def test_compare_finds_what_the_publishers_redline_marks(corpus):
    old, new, marked = (
        corpus / "real" / f"letsencrypt-sa-v1_8{end}.pdf" for end in (".before", ".after", "")
    )
    ours, theirs = compare(old, new).redlines[0].blocks, read(marked).blocks

    def changed_words(blocks, mark):
        # Numbers aside: the publisher marks single digits, and lets Word renumber some headings unmarked.
        text = " ".join("".join(s.text if s.mark == mark else " " for s in b.all_spans) for b in blocks)
        return sorted(re.findall("[A-Za-z]+", text))

    assert sum(block.marked for block in ours) == sum(block.marked for block in theirs)
    for mark in ("inserted", "deleted"):
        assert changed_words(ours, mark) == changed_words(theirs, mark)


def test_compare_shows_no_change_that_is_only_layout(corpus):
    changes = compare(*(corpus / "real" / f"cme-schedule-2.{end}.pdf" for end in ("before", "after"))).changes
    assert [(change.old, change.new) for change in changes if change.kind == "changed"] == [
        ("5.0", "5.01"),
        ("Historical … End of Day", "Historical"),
    ]
    gone, come = (
        {wording(b.text) for c in changes if c.kind == kind for b in c.blocks}
        for kind in ("deleted", "added")
    )
    assert not gone & come
