"""A worker's life: hold a file, run steps on it within the limits, and die with the caller."""

import faulthandler
import gc
import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import IO, NoReturn

from ruletrail.ingest.read import limits
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.memory import cap_memory, memory_used
from ruletrail.ingest.read.workers.wire import OUT_OF_MEMORY, READY, Call, Order, Reply, pack, receive, send
from ruletrail.model.errors import InputError, RuletrailError

WATCH_SECONDS = 0.05  # in which a parser can fill about 100 MB
NEW_OBJECTS_PER_COLLECTION = 200_000  # readers make many lasting objects and few cycles


def serve(preload: list[str]) -> NoReturn:
    orders, replies = _take_pipes()
    replies.write(READY)
    messages: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(orders, messages), daemon=True).start()
    watch = _Watch()
    # The watch comes first, since a parser that is refused memory may skip content and carry on.
    cap_memory(2 * limits.MAX_MEMORY_BYTES)
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)
    for module in preload:
        with suppress(Exception):  # the step that needs it will report it
            import_module(module)
    file = File("", b"")
    while True:
        order, *details = pickle.loads(messages.get())
        if order is Order.CALL:
            send(replies, _answer(file, messages.get(), watch))
        elif order is Order.HOLD:
            name, environment = details
            file = File(name, messages.get())
            if environment:
                os.environ.clear()
                os.environ.update(environment)
        else:
            file.close()
            file = File("", b"")


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Standard input and output, moved to where no library or helper program can touch them."""
    pipes = os.fdopen(os.dup(0), "rb", buffering=0), os.fdopen(os.dup(1), "wb", buffering=0)
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _listen(orders: IO[bytes], messages: SimpleQueue[bytes]) -> NoReturn:
    """A thread of its own, so that the caller's death is noticed in the middle of a step too."""
    try:
        while True:
            messages.put(receive(orders))
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
    finally:
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            os.killpg(os.getpid(), signal.SIGKILL)  # Tesseract too
        os._exit(0)


class _Watch:
    """Ends the process when a step takes too long or too much memory."""

    def __init__(self) -> None:
        self._memory = 0
        self._busy = threading.Event()
        threading.Thread(target=self._watch_memory, daemon=True).start()

    def start(self, call: Call) -> None:
        self._memory = call.memory
        self._busy.set()
        # This timer is no Python thread, so it fires even if the step never lets go of the interpreter.
        faulthandler.dump_traceback_later(call.seconds, exit=True)

    def stop(self) -> None:
        faulthandler.cancel_dump_traceback_later()
        self._busy.clear()

    def _watch_memory(self) -> None:
        with suppress(MemoryError):
            while self._busy.wait() and memory_used() <= self._memory:
                time.sleep(WATCH_SECONDS)
        os._exit(OUT_OF_MEMORY)


def _answer(file: File, message: bytes, watch: _Watch) -> bytes:
    try:
        call: Call = pickle.loads(message)
        watch.start(call)
        return pack(Reply(call.step(file, *call.arguments, **call.named), None, memory_used()))
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
    except RuletrailError as error:
        return pack(Reply(None, error, memory_used()))
    except Exception as error:
        return pack(Reply(None, _unforeseen(file.name, error), memory_used()))
    finally:
        watch.stop()


def _unforeseen(name: str, error: Exception) -> InputError:
    import traceback

    if isinstance(error, RecursionError):
        return InputError(f"{name} is nested too deeply to be read.")
    failure = InputError(f"{name} could not be read: the reader failed on it ({error!r:.200}).")
    failure.add_note("".join(traceback.format_exception(error)))  # for developers; not in the message
    return failure
