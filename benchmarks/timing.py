"""Timing and printing, for the speed and scale benchmarks."""

import argparse
import compileall
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import ruletrail

RULETRAIL = str(Path(sys.executable).with_name("ruletrail"))
PYMUPDF = """
import sys, pymupdf
flags = pymupdf.TEXTFLAGS_DICT & ~pymupdf.TEXT_PRESERVE_IMAGES | pymupdf.TEXT_COLLECT_STYLES
for path in sys.argv[1:]:
    for page in pymupdf.open(path):
        page.get_text("dict", flags=flags)
"""


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def in_turns(contenders: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """Each one's best time. They take turns, so that a slow spell of the machine falls on all alike."""
    times = [{name: seconds(action) for name, action in contenders.items()} for _ in range(rounds)]
    return {name: min(turn[name] for turn in times) for name in contenders}


def asked_rounds(description: str | None, default: int) -> int:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--rounds", type=int, default=default, help="how often each contender runs")
    return max(1, parser.parse_args().rounds)


def best(action: Callable[[], object], runs: int) -> float:
    """The least wall time of several runs, which is the one that other work disturbed least."""
    return min(seconds(action) for _ in range(runs))


def process(*command: object, one_core: bool = False) -> None:
    def confine() -> None:
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    subprocess.run(
        list(map(str, command)), check=True, capture_output=True, preexec_fn=confine if one_core else None
    )


def begin() -> None:
    compileall.compile_dir(Path(ruletrail.__file__).parent, quiet=1)  # as the peers were when installed
    cores = len(os.sched_getaffinity(0))
    print(f"{platform.system()} {platform.machine()}, {cores} cores, Python {platform.python_version()}\n")


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)
