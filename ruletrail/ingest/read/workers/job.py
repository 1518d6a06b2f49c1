"""The work on one file: run by threads that wait on workers, and stopped as a whole."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Concatenate, Generic, ParamSpec, TypeVar

from ruletrail.ingest.read import limits
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.pool import shared_pool, worker_count
from ruletrail.ingest.read.workers.process import Worker
from ruletrail.model.errors import InputError

P = ParamSpec("P")
T = TypeVar("T")
Item = TypeVar("Item")
Result = TypeVar("Result")

Progress = Callable[[str, int, int], None]
"""Called, in the caller's thread, with a file's name, its pages done and its pages in all."""

TURN_SECONDS = (
    2.0  # that a long file keeps a worker while others wait; opening it again costs about 1% of that
)
WAKE_SECONDS = 0.2  # on Windows, Ctrl-C does not break into a wait


class Job(Generic[Result]):
    """`plan` runs in a thread of its own, and hands steps to `call` and `spread`.

    It starts at once, or when the job that it comes `after` has ended.
    """

    def __init__(
        self, name: str, data: bytes, plan: Callable[[Job[Result]], Result], after: Job[Result] | None = None
    ) -> None:
        self.name = name
        self.data = data
        self._pool = shared_pool()
        self._lock = threading.Lock()
        self._workers: set[Worker] = set()
        self._failure: BaseException | None = None
        self._result: Result
        self._news: SimpleQueue[tuple[int, int] | None] = SimpleQueue()
        self._ended = threading.Event()
        threading.Thread(target=self._run, args=(plan, after and after._ended), daemon=True).start()

    def result(self, progress: Progress | None = None) -> Result:
        try:
            while pages := self._next_news():
                if progress:
                    progress(self.name, *pages)
        except BaseException:
            self.stop()
            raise
        if self._failure:
            raise self._failure
        return self._result

    def stop(self, failure: BaseException | None = None) -> None:
        """End the steps that are running and start no more. The first failure is the one reported."""
        with self._lock:
            self._failure = self._failure or failure or InputError(f"Reading {self.name} was stopped.")
            for worker in self._workers:
                worker.kill()

    def report(self, done: int, pages: int) -> None:
        self._news.put((done, pages))

    def call(self, step: Callable[Concatenate[File, P], T], *arguments: P.args, **named: P.kwargs) -> T:
        with self._worker() as worker:
            return worker.call(step, *arguments, **named)

    def spread(
        self,
        step: Callable[[File, Item], T],
        items: Sequence[Item],
        finished: Callable[[T], None] = lambda _: None,
    ) -> list[T]:
        """The step's result for each item, in order, from as many workers as are of use."""
        waiting = deque(enumerate(items))
        results: dict[int, T] = {}

        def take_turn(worker: Worker) -> None:
            ends = time.monotonic() + TURN_SECONDS
            while time.monotonic() < ends or not self._pool.wanted:
                with self._lock:
                    if not waiting:
                        return
                    index, item = waiting.popleft()
                results[index] = worker.call(step, item)
                with self._lock:
                    finished(results[index])

        def work() -> None:
            try:
                while waiting:
                    with self._worker() as worker:
                        take_turn(worker)
            except BaseException as failure:
                self.stop(failure)

        # Each worker holds a copy of the file.
        copies = max(1, limits.MAX_MEMORY_BYTES // max(1, len(self.data)))
        helpers = min(worker_count(), len(items), copies) - 1
        threads = [threading.Thread(target=work, daemon=True) for _ in range(helpers)]
        for thread in threads:
            thread.start()
        work()
        for thread in threads:
            thread.join()
        if self._failure:
            raise self._failure
        return [results[index] for index in range(len(items))]

    def _run(self, plan: Callable[[Job[Result]], Result], turn: threading.Event | None) -> None:
        try:
            if turn:
                turn.wait()
            self._result = plan(self)
        except BaseException as failure:
            self.stop(failure)
        self._ended.set()
        self._news.put(None)

    def _next_news(self) -> tuple[int, int] | None:
        while True:
            with suppress(Empty):
                return self._news.get(timeout=WAKE_SECONDS)

    @contextmanager
    def _worker(self) -> Iterator[Worker]:
        try:
            worker = self._pool.borrow()
        except OSError as error:
            raise InputError(f"{self.name} could not be read: no worker would start ({error}).") from None
        try:
            with self._lock:
                if self._failure:
                    raise self._failure
                self._workers.add(worker)
            worker.hold(self.name, self.data)
            yield worker
        finally:
            with self._lock:
                self._workers.discard(worker)
            worker.drop()
            self._pool.give_back(worker)


def run(
    name: str, data: bytes, step: Callable[Concatenate[File, P], T], *arguments: P.args, **named: P.kwargs
) -> T:
    """One step on one file, in a worker."""
    job: Job[T] = Job(name, data, lambda job: job.call(step, *arguments, **named))
    return job.result()
