"""Any file to a Document. This side plans the steps; workers run them, and do all the parsing."""

import os
import stat
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import closing
from functools import partial
from pathlib import Path

from ruletrail.ingest import steps
from ruletrail.ingest.read import limits
from ruletrail.ingest.read.file_type import is_pdf
from ruletrail.ingest.read.verify.summary import unverified
from ruletrail.ingest.read.workers.job import Job
from ruletrail.ingest.read.workers.job import Progress as Progress
from ruletrail.ingest.read.workers.pool import start_workers, worker_count
from ruletrail.ingest.steps import Reading, Wanted
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError

MOST_PAGES_A_STEP = 16  # about 0.1 s of work, beside which handing it over costs nothing
FEWEST_PAGES_A_STEP = 2
MOST_AHEAD = 64  # files; reading so many takes about as long as storing a batch


def load(path: str | os.PathLike[str]) -> bytes:
    """A file's bytes. It may be a pipe, but no device."""
    try:
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{path} is a folder, not a file.")
        if not stat.S_ISREG(status.st_mode) and not stat.S_ISFIFO(status.st_mode):
            raise InputError(f"{path} is not an ordinary file.")
        _check_size(status.st_size, str(path))
        with Path(path).open("rb") as file:
            data = file.read() if status.st_size else file.read(limits.MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be opened: {getattr(error, 'strerror', error)}.") from None
    _check_size(len(data), str(path))
    return data


def read(
    path: str | os.PathLike[str],
    *,
    convention: str | None = None,
    verify: bool = False,
    progress: Progress | None = None,
) -> Document:
    """Read a PDF, Word, HTML, Markdown or text file, or raise an InputError that says why not.

    `convention` overrides the file's legend. With `verify`, a second parser reads a PDF too, and where the
    two differ is among the findings. To `progress`, a file without pages counts as one page.
    """
    _check_options(convention)
    return _start(Path(path).name, load(path), Wanted(convention, verify)).result(progress).document


def read_bytes(
    data: bytes,
    name: str,
    *,
    convention: str | None = None,
    verify: bool = False,
    progress: Progress | None = None,
) -> Document:
    """As `read`, for a file that is in memory. The name serves only in messages."""
    _check_options(convention)
    return _start(name, data, Wanted(convention, verify)).result(progress).document


def read_many(
    files: Iterable[tuple[str, bytes]],
    *,
    convention: str | None = None,
    verify: bool = False,
    progress: Progress | None = None,
) -> Generator[Document | InputError, None, None]:
    """For each name and its bytes, in order, the Document or the reason why there is none.

    A few files ahead are read meanwhile. Closing the iterator stops that work.
    """
    _check_options(convention)
    return _documents(_outcomes(files, Wanted(convention, verify), progress, 0))


def read_ahead(
    files: Iterable[tuple[str, bytes]], wanted: Wanted, progress: Progress | None
) -> Generator[Reading | InputError, None, None]:
    """As `read_many`, for a caller that has long spells of work of its own, during which this goes on."""
    _check_options(wanted.convention)
    return _outcomes(files, wanted, progress, MOST_AHEAD)


def _documents(
    outcomes: Generator[Reading | InputError, None, None],
) -> Generator[Document | InputError, None, None]:
    with closing(outcomes):
        yield from (found if isinstance(found, InputError) else found.document for found in outcomes)


def _outcomes(
    files: Iterable[tuple[str, bytes]], wanted: Wanted, progress: Progress | None, ahead: int
) -> Generator[Reading | InputError, None, None]:
    running: deque[Job[Reading]] = deque()
    source, at_once = iter(files), worker_count() + 1
    failure: Exception | None = None

    def has_room() -> bool:
        return len(running) < at_once + ahead and sum(len(job.data) for job in running) < limits.MAX_BYTES

    try:
        while True:
            try:
                while has_room() and (file := next(source, None)):
                    running.append(
                        _start(*file, wanted, running[-at_once] if len(running) >= at_once else None)
                    )
            except Exception as error:  # the files before it get their answers first
                failure = error
            if not running:
                break
            yield _outcome(running.popleft(), progress)
    finally:
        for job in running:
            job.stop()
    if failure:
        raise failure


def _outcome(job: Job[Reading], progress: Progress | None) -> Reading | InputError:
    try:
        return job.result(progress)
    except InputError as error:
        # Its traceback would keep the file's bytes alive for as long as the caller keeps the error.
        error.__context__ = None
        return error.with_traceback(None)


def _check_options(convention: str | None) -> None:
    worker_count()
    if convention is not None:
        from ruletrail.ingest.marks.ways import parse_convention

        parse_convention(convention)


def _check_size(size: int, name: str) -> None:
    if size > limits.MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {limits.MAX_BYTES // limits.MEGABYTE} MB.")


def _start(name: str, data: bytes, wanted: Wanted, after: Job[Reading] | None = None) -> Job[Reading]:
    return Job(name, data, partial(_read, wanted=wanted), after)


def _read(job: Job[Reading], wanted: Wanted) -> Reading:
    _check_size(len(job.data), job.name)
    if is_pdf(job.data):
        return _read_pdf(job, wanted)
    job.report(0, 1)
    findings = [unverified(job.name, "only a PDF has a second parser")] if wanted.verify else []
    reading = job.call(steps.read_whole, wanted, findings)
    job.report(1, 1)
    return reading


def _read_pdf(job: Job[Reading], wanted: Wanted) -> Reading:
    start_workers()
    count, findings, reading = job.call(steps.count_pages, wanted)
    job.report(0, count)
    if reading:
        job.report(count, count)
        return reading
    done = 0

    def advance(pages: int) -> None:
        nonlocal done
        if pages:
            done += pages
            job.report(done, count)

    def after_reading(pages: list[steps.Page]) -> None:
        advance(0 if wanted.verify else sum(not page.scanned for page in pages))

    shares = job.spread(steps.read_pages, _shares(count), after_reading)
    pages = [page for share in shares for page in share]
    scans, typed = [page for page in pages if page.scanned], [page for page in pages if not page.scanned]
    for page in job.spread(steps.recognise_page, scans, lambda _: advance(1)):
        pages[page.number - 1] = page
    if wanted.verify:
        checked = job.spread(steps.verify_page, typed, lambda _: advance(1))
        findings += tuple(finding for found in checked for finding in found or ())
        failed = [page for page, found in zip(typed, checked, strict=True) if found is None]
        for left, why in ((scans, "a scan has no text to parse"), (failed, "the second parser failed")):
            if left:
                findings += (unverified(job.name, why, [page.number for page in left]),)
    return job.call(steps.join_pages, pages, wanted, findings)


def _shares(count: int) -> list[range]:
    """Runs of pages that shrink towards the end, so that the workers finish together."""
    shares, at, workers = [], 0, worker_count()
    while at < count:
        size = min(max((count - at) // (2 * workers), FEWEST_PAGES_A_STEP), MOST_PAGES_A_STEP)
        shares.append(range(at, min(at + size, count)))
        at += size
    return shares
