"""How time and memory grow with ten times the input: `python benchmarks/scale.py`. Needs Linux."""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

import pypdfium2
from archive import WORDS, Archive
from timing import RULETRAIL, begin, best, print_table, seconds

import ruletrail

SAMPLE = Path(__file__).parent.parent / "filings" / "rulebook" / "lfx-rulebook-2026-10-15.pdf"
ADDED = 15


def library_times(filings: int, folder: Path) -> dict[str, float]:
    library = ruletrail.Library(folder / "library.db")
    archive = Archive(filings)
    paths = archive.write(folder, ADDED)
    times = {"Ingest all": seconds(partial(library.ingest, *paths[:filings]))}
    times["Add one filing"] = median(seconds(partial(library.ingest, path)) for path in paths[filings:])
    rules = random.Random(0).sample(list(archive.rules), 50)
    for name, ask in {
        "`show`": lambda rule: library.show(rule, "2020-06-01"),
        "`history`": library.history,
        "`search` for a phrase": lambda rule: library.search(f'"{archive.rules[rule][0][0][:17]}"'),
        "`search` for a word in every rule": lambda rule: library.search("shall", "2020-06-01"),
    }.items():
        times[name] = median(seconds(partial(ask, rule)) for rule in rules)
    times["`book` as HTML"] = best(lambda: ruletrail.to_bytes(library.book("2024-06-01"), "html"), 2)
    times["Whole-book `diff`"] = best(lambda: ruletrail.to_bytes(library.diff(None, "2015-01-01"), "html"), 1)
    if len(library.rules()) != filings * 4 or library.review(library.filings()[-1].submission).findings:
        sys.exit("The library does not hold what the archive says.")
    return times


def compare_time(paragraphs: int, folder: Path) -> dict[str, float]:
    paths = [folder / "a.txt", folder / "b.txt"]
    for path in paths:
        words = random.Random(path.name)
        path.write_text(
            "\n\n".join(" ".join(words.choices(WORDS[:400], k=50)) + "." for _ in range(paragraphs))
        )
    return {"`compare`, two unrelated texts of 500 paragraphs": best(partial(ruletrail.compare, *paths), 2)}


def long_pdf(pages: int, folder: Path) -> tuple[float, float]:
    sample, pdf = pypdfium2.PdfDocument(SAMPLE), pypdfium2.PdfDocument.new()
    pdf.import_pages(sample, [1 + index % (len(sample) - 1) for index in range(pages)])
    pdf.save(folder / "long.pdf")
    return _watched("read", folder / "long.pdf")


def _watched(*arguments: str | Path) -> tuple[float, float]:
    """A command's seconds, and the most megabytes that it and its workers held together."""
    start, peak = time.perf_counter(), 0
    with subprocess.Popen([RULETRAIL, *arguments], stdout=subprocess.DEVNULL) as command:
        while command.poll() is None:
            peak = max(peak, _resident(command.pid))
            time.sleep(0.05)
    if command.returncode:
        sys.exit(f"ruletrail {arguments} failed.")
    return time.perf_counter() - start, peak / 2**20


def book_as_pdf() -> tuple[float, float]:
    """Of 2,000 rules, which the first hundred filings of this archive adopt."""
    with tempfile.TemporaryDirectory() as name:
        library = ruletrail.Library(Path(name) / "library.db")
        library.ingest(*Archive(500).write(Path(name), 0)[:100])
        return _watched("--library", library.path, "book", "-o", Path(name) / "book.pdf")


def _resident(pid: int) -> int:
    try:
        children = [
            c for task in Path(f"/proc/{pid}/task").iterdir() for c in (task / "children").read_text().split()
        ]
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 + sum(
            _resident(int(c)) for c in children
        )
    except OSError:  # it has just ended
        return 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--filings", type=int, default=100, help="in the smaller library; a multiple of 5, from 15"
    )
    filings = parser.parse_args().filings
    begin()
    runs = []
    for factor in (1, 10):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            times = library_times(filings * factor, folder) | compare_time(500 * factor, folder)
            times["`read`, a PDF of 300 pages"], memory = long_pdf(300 * factor, folder)
            runs.append({name: (time * 1000, "ms") for name, time in times.items()})
            runs[-1]["The same, memory of all its processes"] = memory, "MB"
    small, large = runs
    rows = [
        (name, f"{value:,.1f} {unit}", f"{large[name][0]:,.1f} {unit}", f"{large[name][0] / value:.1f}")
        for name, (value, unit) in small.items()
    ]
    print_table(
        (f"{filings} filings over {filings * 4:,} rules", "At that size", "At ten times", "Ratio"), rows
    )
    book = book_as_pdf()
    print_table(("`book` as PDF", "Seconds", "Memory, MB"), [("2,000 rules", *(f"{n:.0f}" for n in book))])


if __name__ == "__main__":
    main()
