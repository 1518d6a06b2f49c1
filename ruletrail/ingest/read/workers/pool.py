"""The workers of this process: started on demand, lent out in turn, and kept for the next file."""

import atexit
import os
import threading
from collections import deque
from collections.abc import Sequence
from contextlib import suppress

from ruletrail.ingest.read.workers.process import Worker
from ruletrail.model.errors import UsageError

EARLY_WORKERS = 4  # started before it is known how many are of use; the rest start on demand


def worker_count() -> int:
    """RULETRAIL_WORKERS, or else the cores that this process may use."""
    if given := os.environ.get("RULETRAIL_WORKERS", "").strip():
        if not given.isdecimal() or int(given) < 1:
            raise UsageError(f"RULETRAIL_WORKERS must be a whole number from 1 up, not {given!r}.")
        return int(given)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Pool:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._idle: list[Worker] = []
        self._lent: set[Worker] = set()
        self._queue: deque[object] = deque()
        self._closed = False

    @property
    def wanted(self) -> bool:
        """Whether anyone is waiting for a worker."""
        return bool(self._queue)

    def warm(self, count: int, preload: Sequence[str]) -> None:
        """Start workers ahead of need. Where that fails, `borrow` will say so."""
        with self._changed, suppress(OSError):
            while not self._closed and len(self._idle) + len(self._lent) < min(count, worker_count()):
                self._idle.insert(0, Worker(preload))

    def borrow(self) -> Worker:
        """First come, first served; and the worker used last, whose imports are done."""
        count, turn = worker_count(), object()
        with self._changed:
            self._queue.append(turn)
            try:
                self._changed.wait_for(lambda: self._queue[0] is turn and len(self._lent) < count)
            finally:
                self._queue.remove(turn)
                self._changed.notify_all()
            if self._closed:
                raise OSError("the program is ending")
            while self._idle and not self._idle[-1].fit:
                self._idle.pop().close()
            worker = self._idle.pop() if self._idle else Worker()
            self._lent.add(worker)
            return worker

    def give_back(self, worker: Worker) -> None:
        if not worker.fit:
            worker.close()
        with self._changed:
            self._lent.remove(worker)
            if worker.fit:
                self._idle.append(worker)
            self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            for worker in (*self._idle, *self._lent):
                worker.close()

    def disown(self) -> None:
        for worker in (*self._idle, *self._lent):
            worker.disown()


_pool = Pool()


def shared_pool() -> Pool:
    return _pool


def start_workers() -> None:
    """Call this before slow imports, if a PDF is to be read: the workers then start meanwhile."""
    _pool.warm(EARLY_WORKERS, ["ruletrail.ingest.steps", "ruletrail.ingest.read.pdf.page"])


def _start_afresh() -> None:
    """A fork of the caller that spoke to the same workers would mix up the answers."""
    global _pool
    _pool.disown()
    _pool = Pool()


atexit.register(lambda: _pool.close())
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
