"""Messages between a process and its translating child."""

import pickle
from typing import IO, Any

_HEADER = 8


def send(stream: IO[bytes], message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    stream.write(len(data).to_bytes(_HEADER))
    stream.write(data)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """Raises `EOFError` if the other side is gone."""
    return pickle.loads(_read(stream, int.from_bytes(_read(stream, _HEADER))))


def _read(stream: IO[bytes], size: int) -> bytes:
    if len(data := stream.read(size)) < size:
        raise EOFError
    return data
