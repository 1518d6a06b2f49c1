"""Wall time beside the peers, in one run: `python benchmarks/speed.py`. Needs the corpus, and Linux."""

import os
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from time import process_time

from scoring import find_corpus
from timing import PYMUPDF, RULETRAIL, asked_rounds, begin, in_turns, print_table, process

from ruletrail import Library
from ruletrail.web.app import create_app, warm_up

FLOOR = """
import sys, pypdfium2
for page in pypdfium2.PdfDocument(sys.argv[1]):
    page.get_textpage().get_text_range()
"""
PAGES = (
    "/",
    "/rulebook/CFE",
    "/rulebook/CFE/4",  # the longest chapter
    "/rulebook/CFE/12?as-of=2021-06-01",
    "/rules/CFE/1202",
    "/rules/CFE/1202?from=2021-03-01&to=2021-06-01&layout=side",
    "/search?q=block+trade",
    "/filings/CFE/CFE-2021-006?show=change-1",
    "/draft?rule=1202",
)


def against_peers(title: str, pdf: Path, ours: Callable[..., None], rounds: int) -> None:
    times = in_turns(
        {
            "PDFium, bare text (the floor)": partial(process, sys.executable, "-c", FLOOR, pdf),
            "PyMuPDF, text with strike and underline": partial(process, sys.executable, "-c", PYMUPDF, pdf),
            "ruletrail, all cores": ours,
            "ruletrail, one core": partial(ours, one_core=True),
        },
        rounds,
    )
    floor, peer, *_ = times.values()
    rows = [
        (name, f"{time:.2f}", f"{time / floor:.2f}", f"{time / peer:.2f}") for name, time in times.items()
    ]
    print_table((title, "Seconds", "× floor", "× PyMuPDF"), rows)


def cold_show(library: Path, rounds: int) -> None:
    times = in_turns(
        {
            '`python -c "import click, sqlite3"`': partial(
                process, sys.executable, "-c", "import click, sqlite3"
            ),
            "`show 2503`, one paragraph": partial(process, RULETRAIL, "--library", library, "show", "2503"),
            "`show 1202`, 14 pages": partial(process, RULETRAIL, "--library", library, "show", "1202"),
        },
        rounds * 3,
    )
    base = next(iter(times.values()))
    rows = [(name, f"{time * 1000:.0f}", f"{time / base:.2f}") for name, time in times.items()]
    print_table(("Cold process", "Milliseconds", "× baseline"), rows)


def app_pages(library: Path, rounds: int) -> None:
    """In processor time. The app keeps its answers until the library file changes, so both cases count."""
    app = create_app(Library(library))
    warm_up(app)
    client, changes = app.test_client(), count(1)

    def milliseconds(address: str, changed: bool) -> float:
        if changed:
            os.utime(library, (0, next(changes)))
        start = process_time()
        if (status := client.get(address).status_code) != 200:
            sys.exit(f"{address} answers {status}")
        return (process_time() - start) * 1000

    def usual(address: str, changed: bool) -> str:
        return f"{median(milliseconds(address, changed) for _ in range(rounds * 3)):.0f}"

    rows = [(f"`{address}`", usual(address, True), usual(address, False)) for address in PAGES]
    print_table(("Page of the app", "First after a change, ms", "From then on, ms"), rows)


def main() -> None:
    rounds = asked_rounds(__doc__, 12)
    corpus = find_corpus()
    rulebook = corpus / "real" / "cfe-rulebook-2022-10-02.pdf"
    begin()
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder) / "library.db"

        def ingest(*, one_core: bool = False) -> None:
            library.unlink(missing_ok=True)
            process(RULETRAIL, "--library", library, "ingest", "--rulebook", rulebook, one_core=one_core)

        against_peers("`ingest --rulebook`, 315 pages", rulebook, ingest, rounds)
        redline = corpus / "real" / "fpki-common-2101-gdocs.pdf"
        against_peers(
            "`read` of a heavy redline, 121 pages",
            redline,
            partial(process, RULETRAIL, "read", redline),
            rounds,
        )
        Library(library).ingest(corpus / "typeset" / "cfe-2021-006.pdf")
        cold_show(library, rounds)
        app_pages(library, rounds)


if __name__ == "__main__":
    main()
