"""The caller's handle on one worker process."""

import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Concatenate, ParamSpec, TypeVar, cast

from ruletrail.ingest.read import limits
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.wire import OUT_OF_MEMORY, READY, Call, Order, Reply, pack, receive, send
from ruletrail.model.errors import InputError

P = ParamSpec("P")
T = TypeVar("T")

# Unlike multiprocessing's spawn, this never runs the caller's script again. It imports the very copy of
# ruletrail that the caller runs, and the rest from the caller's path.
_START = """
import sys
preload, root, *path = sys.argv[1:]
sys.path[:] = [root, *path, *(entry for entry in sys.path if entry not in path)]
import ruletrail
del sys.path[0]
from ruletrail.ingest.read.workers.child import serve
serve(preload.split())
"""
# The workers fill the cores already; threads inside numpy or Tesseract would only fight over them.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_THREAD_LIMIT": "1"}
# Left to itself, glibc hands each page's memory back and then faults it in again: a twelfth of the time.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(64 << 20), "MALLOC_MMAP_THRESHOLD_": str(16 << 20)}


class Worker:
    """Used by one thread at a time, but any thread may `kill` it."""

    def __init__(self, preload: Sequence[str] = ()) -> None:
        self._name = ""
        self._ready = False
        self._spent = False
        self._environment = _environment()
        root = Path(__file__).absolute().parents[4]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, " ".join(preload), str(root), *_import_path()],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=sys.prefix,  # on Windows, a folder that a process stands in cannot be removed
            env=self._environment,
            # Out of reach of the terminal's Ctrl-C: the caller decides what becomes of the work.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._orders = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)

    @property
    def fit(self) -> bool:
        """Whether it can be given another file."""
        return not self._spent and self._process.poll() is None

    def hold(self, name: str, data: bytes) -> None:
        self._name = name
        known, self._environment = self._environment, _environment()
        with self._exchange():
            greeting = b""
            while not self._ready:
                if not (letter := self._replies.read(1)):
                    raise EOFError
                greeting = greeting[-len(READY) :] + letter
                self._ready = greeting.endswith(READY)
            send(self._orders, pack((Order.HOLD, name, self._environment != known and self._environment)))
            send(self._orders, data)

    def call(self, step: Callable[Concatenate[File, P], T], *arguments: P.args, **named: P.kwargs) -> T:
        """Run a module's function in the worker, on the file that it holds."""
        call = pack(Call(step, arguments, named, limits.MAX_SECONDS, limits.MAX_MEMORY_BYTES))
        with self._exchange():
            send(self._orders, pack((Order.CALL,)))
            send(self._orders, call)
            reply: Reply = pickle.loads(receive(self._replies))
        # Memory that one file left in use must not count against the next.
        self._spent |= reply.memory > limits.MAX_MEMORY_BYTES / 4
        if reply.error:
            raise reply.error
        return cast(T, reply.value)

    def drop(self) -> None:
        if self.fit:
            with suppress(InputError), self._exchange():
                send(self._orders, pack((Order.DROP,)))

    def kill(self) -> None:
        self._spent = True
        with suppress(OSError):
            if sys.platform == "win32":
                self._process.kill()
            elif self._process.returncode is None:
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._process.wait()
        self.disown()

    def disown(self) -> None:
        """Let go without ending it, as a forked copy of the caller must."""
        self._orders.close()
        self._replies.close()
        self._process.poll()

    @contextmanager
    def _exchange(self) -> Iterator[None]:
        started = time.monotonic()
        try:
            yield
        except (EOFError, OSError, ValueError):  # the last from a pipe that is closed already
            self.close()
            cause = self._cause_of_death(time.monotonic() - started)
            raise InputError(f"{self._name} could not be read: {cause}.") from None
        except BaseException:
            self.kill()  # half a message may be left in the pipe
            raise

    def _cause_of_death(self, seconds: float) -> str:
        status = self._process.returncode
        if not self._ready:
            return f"{sys.executable} did not start as a worker process (exit status {status})"
        if status == OUT_OF_MEMORY:
            most = limits.MAX_MEMORY_BYTES // limits.MEGABYTE
            return f"it needs more memory than is available (the limit is {most:,} MB)"
        if seconds >= limits.MAX_SECONDS:
            return f"the reader hung on it, and was stopped at the limit of {limits.MAX_SECONDS:g} seconds"
        how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return f"it crashed the reader ({how}). It may be damaged, or need more memory than is available"


def _environment() -> dict[str, str]:
    """The caller's, without PYTHONPATH, in which an empty entry would mean the current folder."""
    return (
        _KEEP_MEMORY | {key: value for key, value in os.environ.items() if key != "PYTHONPATH"} | _ONE_THREAD
    )


def _import_path() -> list[str]:
    """The caller's, without the current folder: that is where the files to be read come from."""
    folders = [entry for entry in sys.path if isinstance(entry, str) and Path(entry).is_absolute()]
    with suppress(OSError):
        here = Path.cwd().resolve()
        return [folder for folder in folders if Path(folder).resolve() != here]
    return folders
