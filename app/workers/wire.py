"""Messages between a worker and its parent: pickles, each preceded by its length."""

import pickle
from collections.abc import Iterator
from typing import IO, Any

GREETING = b"ballast worker\n"
"""Precedes a worker's messages, since Python's start-up hooks may print before it has the pipe to itself."""

STOP = b""
"""Asks the current task to stop. Any other message to a worker is a task."""


def pack(message: Any) -> bytes:
    return pickle.dumps(message, pickle.HIGHEST_PROTOCOL)


def unpack(payload: bytes) -> Any:
    return pickle.loads(payload)


def write(pipe: IO[bytes], payload: bytes) -> None:
    pipe.write(len(payload).to_bytes(8) + payload)
    pipe.flush()


def read(pipe: IO[bytes]) -> Iterator[bytes]:
    """Whole messages, until the other side is gone."""
    while len(header := pipe.read(8)) == 8:
        size = int.from_bytes(header)
        if len(payload := pipe.read(size)) < size:
            return
        yield payload
