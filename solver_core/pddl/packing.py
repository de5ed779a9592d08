"""A problem in a form that is quick to pickle, and that unpickles as the problem itself."""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from solver_core.planning.problem import Problem
from solver_core.planning.sas import Operator
from solver_core.tasks.model import Atom


class _Call:
    """It is unpickled as the call's result."""

    def __init__(self, function: Any, *arguments: Any) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return self._call


def packed(problem: Problem) -> Problem:
    """Named tuples go by columns, because one by one they take several times as long."""
    actions, *rest = list(zip(*problem.sas.operators, strict=True)) or [()]
    operators: Any = _Call(_rows, Operator, _packed_atoms(actions), *rest)
    static: Any = _Call(frozenset, _packed_atoms(problem.static))
    return replace(problem, sas=replace(problem.sas, operators=operators), static=static)


def _packed_atoms(atoms: Iterable[Atom]) -> _Call:
    return _Call(_rows, Atom, *zip(*atoms, strict=True))


def _rows(kind: Any, *columns: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(map(tuple.__new__, itertools.repeat(kind), zip(*columns, strict=True)))
