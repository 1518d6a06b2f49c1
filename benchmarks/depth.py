"""Ingesting and reviewing a deep archive: `python benchmarks/depth.py`. Needs the corpus, and Linux."""

import os
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from deep_archive import DeepArchive
from scoring import find_corpus
from timing import PYMUPDF, RULETRAIL, asked_rounds, begin, best, in_turns, print_table, process, seconds

from ruletrail import Library
from ruletrail.web.app import create_app, warm_up

SIZES = (59, 590)
ADDED = 9  # of the last filings, each ingested again by itself


def ingest(book: Path, library: Path, files: Path) -> None:
    shutil.copy(book, library)
    process(RULETRAIL, "--library", library, "ingest", files)


def findings_page(library: Library, rounds: int) -> float:
    """The first time after a change. From then on the app remembers the answer."""
    app = create_app(library)
    warm_up(app)

    def load() -> None:
        os.utime(library.path)
        if (status := app.test_client().get("/findings/CFE").status_code) != 200:
            sys.exit(f"The findings page answers {status}")

    return median(seconds(load) for _ in range(rounds * 3))


def add_one(library: Library, paths: list[Path]) -> float:
    for filing in library.filings()[-ADDED:]:
        library.remove(filing.submission)
    return median(seconds(partial(library.ingest, path)) for path in paths[-ADDED:])


def measure(book: Path, size: int, rounds: int) -> dict[str, float]:
    files, library = book.with_name(str(size)), Library(book.with_name(f"{size}.db"))
    archive = DeepArchive(Library(book), size)
    paths = archive.write(files)
    peer, ours = in_turns(
        {
            "peer": partial(process, sys.executable, "-c", PYMUPDF, *paths),
            "ours": partial(ingest, book, library.path, files),
        },
        rounds,
    ).values()
    answers = archive.answers(library)
    return {
        "PyMuPDF, text with strike and underline, s": peer,
        "`ingest`, s": ours,
        "`ingest`, × PyMuPDF": ours / peer,
        "`review` of all, s": best(
            partial(process, RULETRAIL, "--library", library.path, "review"), rounds * 2
        ),
        "The app's findings page, ms": findings_page(library, rounds) * 1000,
        "Adding one filing in a running program, ms": add_one(library, paths) * 1000,
        "Versions asked for, all with the right words and date": answers.right,
        "Of those, with a caveat": answers.with_caveats,
        "Of those, with a stray break in a paragraph": answers.parted_otherwise,
        "Warnings and errors in `review`": sum(f.severity != "note" for f in library.review().findings),
        "Faults found by `check`": len(library.check()),
    }


def main() -> None:
    rounds = asked_rounds(__doc__, 3)
    begin()
    with tempfile.TemporaryDirectory() as folder:
        book = Library(Path(folder) / "book.db")
        book.ingest(find_corpus() / "real" / "cfe-rulebook-2022-10-02.pdf", rulebook=True)
        small, large = (measure(book.path, size, rounds) for size in SIZES)

    def shown(value: float) -> str:
        return f"{value:,}" if isinstance(value, int) else f"{value:.3g}"

    rows = [
        (
            name,
            shown(value),
            shown(large[name]),
            f"{large[name] / value:.1f}" if isinstance(value, float) else "",
        )
        for name, value in small.items()
    ]
    print_table(("The deep archive", *(f"{size} filings" for size in SIZES), "Ratio"), rows)


if __name__ == "__main__":
    main()
