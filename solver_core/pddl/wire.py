"""Messages between a process and its translating child."""

import itertools
import pickle
from collections.abc import Iterable
from dataclasses import replace
from typing import IO, Any

from solver_core.planning.problem import Problem
from solver_core.planning.sas import Operator
from solver_core.tasks.model import Atom

_HEADER = 8


def send(stream: IO[bytes], message: object) -> None:
    packed = _packed(message) if isinstance(message, Problem) else message
    data = pickle.dumps(packed, pickle.HIGHEST_PROTOCOL)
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


class _Call:
    """It is unpickled as the call's result."""

    def __init__(self, function: Any, *arguments: Any) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return self._call


def _packed(problem: Problem) -> Problem:
    """Named tuples go by columns, because one by one they take several times as long."""
    actions, *rest = list(zip(*problem.sas.operators, strict=True)) or [()]
    operators: Any = _Call(_rows, Operator, _packed_atoms(actions), *rest)
    static: Any = _Call(frozenset, _packed_atoms(problem.static))
    return replace(problem, sas=replace(problem.sas, operators=operators), static=static)


def _packed_atoms(atoms: Iterable[Atom]) -> _Call:
    return _Call(_rows, Atom, *zip(*atoms, strict=True))


def _rows(kind: Any, *columns: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(map(tuple.__new__, itertools.repeat(kind), zip(*columns, strict=True)))
