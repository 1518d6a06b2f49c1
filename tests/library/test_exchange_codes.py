"""Which code an exchange goes by, when files give it, guess it or have it from --exchange."""

from itertools import permutations

import pytest

from ruletrail import InputError, Library
from ruletrail.ingest.parse.letter.exchanges import NOTICES, find_exchange
from tests.helpers.shelf import EXCHANGE, filing, rulebook

FEES = "# Rule 401. Fees\n\nEach Member shall pay {--$0.25--}{++$0.75++} a side."
DUES = "# 402. Dues\n\nDues are yearly."


def letter_without_code(number="24-2", name=EXCHANGE, **more):
    text = filing(number, "2024-03-01", FEES, exchange=("QFX", name), **more)
    return text.replace('("QFX" or the "Exchange")', '(the "Exchange")')


@pytest.mark.parametrize("line", [example for _, example in NOTICES])
def test_the_words_of_a_notice_are_no_part_of_the_name(line):
    assert find_exchange(line).name.removesuffix(", Inc.") == "Tarn Futures Exchange"


def test_a_title_counts_before_a_notice_or_a_sentence():
    lines = ["Trades are cleared by Alder Clearing Limited.", "© 2025 Tarn Markets Group, Inc.", EXCHANGE]
    assert find_exchange("\n".join(lines)).name == EXCHANGE


@pytest.mark.parametrize("line", ["Copyright 2025 Inkwell Printers, Inc.", "Policy Board, Co-chair"])
def test_a_printer_or_an_officer_is_no_exchange(line):
    assert find_exchange(line) is None


@pytest.mark.parametrize(
    "text",
    [
        letter_without_code(name="Corn Hall, LLC"),  # CH stands in "Exchange"
        letter_without_code(name="Amber Terminal, LLC", says="the changes at hand"),
        letter_without_code(name="Quillon, LLC"),
        letter_without_code("RC-2024-2"),
    ],
)
def test_a_guess_does_not_beat_the_code_given(shelf, text):
    [outcome] = shelf.library.ingest(shelf.write("letter.md", text), exchange="QFX")
    assert (outcome.exchange, outcome.notes) == ("QFX", ())


def test_initials_that_the_letter_defines_are_its_own_code(shelf):
    text = filing("24-2", "2024-03-01", FEES, exchange=("QFE", EXCHANGE))
    assert shelf.library.ingest(shelf.write("letter.md", text), exchange="QFX")[0].exchange == "QFE"


@pytest.mark.parametrize(("cover", "given"), [(EXCHANGE, "QFX"), (f'{EXCHANGE} ("QFX")', None)])
def test_a_guess_does_not_beat_a_code_that_the_library_knows_in_any_order(shelf, cover, given):
    files = [
        (rulebook("2024-01-01", DUES).replace(EXCHANGE, cover), {"rulebook": True, "exchange": given}),
        (letter_without_code(), {}),
        (
            f"# 501. Hours\n\nTrading ends at noon.\n\nCopyright {EXCHANGE}",
            {"rulebook": True, "as_of": "2024-02-01"},
        ),
    ]
    for number, order in enumerate(permutations(files)):
        library = Library(shelf.folder / f"{number}.db")
        for text, options in order:
            library.ingest(shelf.write("file.md", text), **options)
        assert [(v.exchange, v.rule) for v in library.rules()] == [("QFX", r) for r in ("401", "402", "501")]
        assert library.check() == []


def test_a_code_given_for_one_file_does_not_take_a_known_exchanges_name(shelf):
    book = rulebook("2024-01-01", DUES).replace(EXCHANGE, "Nodal Exchange, LLC")
    shelf.library.ingest(shelf.write("book.md", book), rulebook=True, exchange="QFX")
    [outcome] = shelf.library.ingest(shelf.write("l.md", letter_without_code(name="Nodal Exchange, LLC")))
    assert outcome.exchange == "NODAL"


def test_a_rulebook_that_names_only_its_printer_asks_for_the_code(shelf):
    path = shelf.write("book.md", f"{DUES}\n\nCopyright 2025 Inkwell Printers, Inc.")
    with pytest.raises(InputError, match="--exchange"):
        shelf.library.ingest(path, rulebook=True, as_of="2024-01-01")
