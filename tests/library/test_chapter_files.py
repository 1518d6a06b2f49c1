"""A rulebook that is published as a file for each chapter."""

from datetime import date

import pytest

from ruletrail import InputError, Library, UsageError
from tests.helpers.shelf import EXCHANGE, filing, rulebook

FEES = "# CHAPTER 4\n\n# FEES\n\n# 401. Fees\n\nMembers pay $1 a side.\n\n# 402. Dues\n\nDues are yearly."
CLEARING = "# CHAPTER 5\n\n# CLEARING\n\n# 501. Clearing\n\nTrades are cleared by Alder Clearing Limited."
HOURS = "# CHAPTER 6\n\n# HOURS\n\n# 601. Close\n\nTrading ends at noon."
DAY = date(2025, 1, 6)


def folder(shelf, name, **files):
    (shelf.folder / name).mkdir(parents=True, exist_ok=True)
    for stem, text in files.items():
        shelf.write(f"{name}/{stem}.md", text)
    return shelf.folder / name


def sources(library):
    return {version.rule: (version.exchange, version.start) for version in library.rules()}


@pytest.fixture
def book(shelf):
    files = folder(shelf, "book", a=HOURS, b=rulebook("2025-01-06", FEES), c=CLEARING)
    return shelf.library.ingest(files, rulebook=True)


def test_chapters_take_the_exchange_and_the_day_from_the_one_that_gives_them(shelf, book):
    assert {(o.status, o.exchange, o.filing) for o in book} == {("added", "QFE", "rulebook of 2025-01-06")}
    assert "(one of its 3 files)" in book[0].message
    assert book[0].notes[1] == "It and 1 more of these files give no date. 2025-01-06 is taken from b.md."
    assert shelf.library.book().sources == ("QFE rulebook of 2025-01-06",)
    assert {o.status for o in shelf.library.ingest(shelf.folder / "book", rulebook=True)} == {"unchanged"}
    shelf.library.ingest(shelf.write("letter.md", filing("25-2", "2025-03-03", "", says="Rule 401")))
    assert set(sources(shelf.library).values()) == {("QFX", DAY)}
    assert shelf.library.check() == []


def test_a_cover_on_its_own_lends_both_and_so_do_the_flags(shelf):
    files = folder(shelf, "book", cover=rulebook("2025-01-06", ""), fees=FEES, hours=HOURS)
    assert [o.status for o in shelf.library.ingest(files, rulebook=True)] == ["skipped", "added", "added"]
    other = Library(shelf.folder / "other.db")
    other.ingest(files / "fees.md", files / "hours.md", rulebook=True, exchange="QFE", as_of=DAY)
    assert sources(other) == sources(shelf.library) == dict.fromkeys(("401", "402", "601"), ("QFE", DAY))


def test_a_chapter_added_to_the_folder_joins_the_book_but_a_new_text_of_one_does_not(shelf, book):
    files = folder(shelf, "book", d=HOURS.replace("6", "7"))
    shelf.library.ingest(files, rulebook=True)
    assert sources(shelf.library)["701"] == ("QFE", DAY)
    folder(shelf, "book", a=HOURS.replace("noon", "dusk"))
    with pytest.raises(InputError, match=r"a\.md does not state its date"):
        shelf.library.ingest(files, rulebook=True)


def test_editions_stay_apart_and_lend_no_day(shelf):
    editions = {
        f"e{year}": rulebook(f"{year}-01-06", FEES.replace("$1", f"${year}")) for year in (2024, 2025)
    }
    outcomes = []
    files = folder(shelf, "editions", **editions, undated=FEES)
    shelf.library.ingest(files, rulebook=True, report=outcomes.append)
    assert [o.filing for o in outcomes] == [None, "rulebook of 2024-01-06", "rulebook of 2025-01-06"]
    assert "--as-of" in outcomes[0].message


@pytest.mark.parametrize("calls", [["all"], ["all/2024", "all/2025"], ["all/2025", "all/2024"]])
def test_each_folder_is_an_edition_and_a_chapter_that_both_share_dates_from_the_first(shelf, calls):
    for year in (2024, 2025):
        fees = rulebook(f"{year}-01-06", FEES.replace("$1", f"${year}"))
        folder(shelf, f"all/{year}", fees=fees, hours=HOURS, clearing=f"{CLEARING} See notice {year}.")
    for name in calls:
        shelf.library.ingest(shelf.folder / name, rulebook=True)
    starts = {rule: start.year for rule, (_, start) in sources(shelf.library).items()}
    assert starts == {"401": 2025, "402": 2024, "501": 2025, "601": 2024}


def test_a_later_day_given_for_a_folder_leaves_a_shared_chapter_in_the_earlier_book(shelf, book):
    files = folder(shelf, "next", a=HOURS, b=FEES.replace("$1", "$2"))
    shelf.library.ingest(files, rulebook=True, exchange="QFE", as_of="2025-06-02")
    assert [sources(shelf.library)[rule][1] for rule in ("401", "601")] == [date(2025, 6, 2), DAY]


def test_two_exchanges_lend_nothing(shelf):
    other = rulebook("2025-01-06", CLEARING).replace(EXCHANGE, "Tarn Futures Exchange, LLC")
    files = folder(shelf, "mixed", a=rulebook("2025-01-06", FEES), b=other, c=HOURS)
    with pytest.raises(InputError, match=r"c\.md does not state"):
        shelf.library.ingest(files, rulebook=True)
    assert list(shelf.library.exchanges()) == ["QFE", "TFE"]


def test_the_book_is_corrected_and_removed_as_one_and_a_chapter_by_its_file(shelf, book):
    library = shelf.library
    library.correct("2025-01-06", "date", "2025-01-07", reason="The cover is wrong.")
    library.correct("2025-01-07", "exchange", "QFX", reason="Its code.")
    library.correct("2025-01-07", "text", "at one", passage="at noon", reason="Misread.")
    assert set(sources(library).values()) == {("QFX", date(2025, 1, 7))}
    assert library.show("601").text == "Trading ends at one."
    with pytest.raises(UsageError, match="appears 3 times"):
        library.correct("2025-01-07", "text", "PART", passage="CHAPTER", reason="Misread.")
    removal = library.remove("2025-01-07")
    assert library.rules() == []
    library.undo(removal.id)
    library.remove("c.md")
    assert (list(sources(library)), library.check()) == (["401", "402", "601"], [])


def test_each_chapters_appendix_is_its_own(shelf):
    appendix = "\n\n# APPENDIX A\n\nThis appendix is on {}."
    fees, hours = rulebook("2025-01-06", FEES + appendix.format("fees")), HOURS + appendix.format("hours")
    outcomes = shelf.library.ingest(folder(shelf, "book", a=hours, b=fees), rulebook=True)
    assert [outcome.findings for outcome in outcomes] == [(), ()]
    assert shelf.lines("Appendix A") == ["This appendix is on fees."]
    assert shelf.lines("Appendix A (Chapter 6)") == ["This appendix is on hours."]
    assert shelf.library.check() == []
