"""Pickled messages between a process and its child, over the child's standard input and output."""

import pickle
from collections.abc import Callable
from typing import IO, Any

_HEADER = 8


class Connection:
    """`recv_bytes` gives the next message, still pickled, or raises `EOFError` if there is none."""

    def __init__(self, recv_bytes: Callable[[], bytes], output: IO[bytes]) -> None:
        self.recv_bytes = recv_bytes
        self._output = output

    def recv(self) -> Any:
        return pickle.loads(self.recv_bytes())

    def send(self, message: object) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        self._output.write(len(data).to_bytes(_HEADER))
        self._output.write(data)
        self._output.flush()


def read_message(stream: IO[bytes]) -> bytes:
    size = int.from_bytes(stream.read(_HEADER))
    if not size or len(data := stream.read(size)) < size:
        raise EOFError
    return data
