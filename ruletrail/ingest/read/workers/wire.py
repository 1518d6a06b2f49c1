"""Messages between a caller and its workers: pickles, each sent after its length."""

import io
import pickle
from collections.abc import Callable
from dataclasses import fields
from enum import IntEnum
from operator import attrgetter
from typing import IO, Any, NamedTuple

from ruletrail.model.text.blocks import Block, Cell, Span

READY = b"\0ruletrail worker ready\0"  # whatever start-up scripts print comes before this
OUT_OF_MEMORY = 86  # a worker's exit status
_LENGTH_BYTES = 8


class Order(IntEnum):
    HOLD = 0  # a file's name; its bytes follow as a message of their own, to save copying them
    CALL = 1
    DROP = 2


class Call(NamedTuple):
    step: Callable[..., Any]
    arguments: tuple[Any, ...]
    named: dict[str, Any]
    seconds: float
    memory: int


class Reply(NamedTuple):
    value: Any
    error: Exception | None
    memory: int  # bytes that the worker now takes up


def _by_constructor(record: Any) -> Callable[[Any], tuple[Any, ...]]:
    values = attrgetter(*(field.name for field in fields(record)))
    return lambda item: (record, values(item))


# A frozen dataclass's own pickling looks up its fields anew for every object, at three times the cost.
_REDUCERS: dict[type, Any] = {record: _by_constructor(record) for record in (Span, Cell, Block)}


def pack(value: object) -> bytes:
    packed = io.BytesIO()
    pickler = pickle.Pickler(packed, pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = _REDUCERS
    pickler.dump(value)
    return packed.getvalue()


def send(pipe: IO[bytes], message: bytes) -> None:
    for part in (len(message).to_bytes(_LENGTH_BYTES), message):
        rest = memoryview(part)
        while rest:
            rest = rest[pipe.write(rest) :]


def receive(pipe: IO[bytes]) -> bytes:
    """The next message. Raises EOFError when the other side has gone."""
    return _read(pipe, int.from_bytes(_read(pipe, _LENGTH_BYTES)))


def _read(pipe: IO[bytes], size: int) -> bytes:
    received = io.BytesIO()
    while missing := size - received.tell():
        if not received.write(pipe.read(min(missing, 1 << 20))):
            raise EOFError
    return received.getvalue()
