"""The facts that a table's columns or a JSON object's keys tell of."""

import itertools
import re
from collections.abc import Iterable, Sequence

from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom, Reading
from solver_core.tasks.syntax.expressions import parse_number
from solver_core.tasks.syntax.logs.entries import truth
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.measurements import lone_term, measurement

_UNKNOWN = {"", "?", "-", "na", "n/a", "nan", "none", "null", "unknown", "unavailable"}
_AMOUNT = re.compile(
    r"([<>]=?)?\s*([-+]?(?:\d{1,99}\.?\d{0,99}|\.\d{1,99})(?:[eE][-+]?\d\d?)?)", re.ASCII
)
_WORDS = {"t": True, "f": False, "on": True, "off": False}


def is_truth(cell: str) -> bool:
    """Whether the cell says true, false or unknown."""
    return cell.lower() in _UNKNOWN or cell.lower() in _WORDS or truth(cell) is not None


def fits(fact: Atom | None, cell: str) -> bool:
    """Whether the cell can stand under the fact, or under the term that it stands for."""
    if fact and _is_term(fact):
        return cell.lower() in _UNKNOWN or bool(_AMOUNT.fullmatch(cell))
    return is_truth(cell)


def _is_term(fact: Atom) -> bool:
    return fact.name == "=" and len(fact.args) == 1


def _measured(fact: Atom, cell: str) -> Atom | None:
    if cell.lower() in _UNKNOWN:
        return None
    if not (found := _AMOUNT.fullmatch(cell)):
        raise InputError(f"{fact.args[0]} must be a number, or empty, not {excerpt(cell)}.")
    return measurement((found[1] or "=", tuple(fact.args[0][1:-1].split()), found[2].lower()))


class Literals(dict[tuple[Atom, str], Atom | None]):
    """The literal that a fact and its cell give, or None for unknown. A log has few of them."""

    def __missing__(self, key: tuple[Atom, str]) -> Atom | None:
        fact, cell = key
        if _is_term(fact):
            return self.setdefault(key, _measured(fact, cell))
        if not is_truth(cell):
            raise InputError(
                f"{fact} must be 1 or true, 0 or false, or empty, not {excerpt(cell)}."
            )
        holds = _WORDS.get(cell.lower(), truth(cell))
        self[key] = None if holds is None else fact._replace(negated=holds == fact.negated)
        return self[key]

    def of(self, cells: Iterable[tuple[Atom, str]]) -> tuple[Atom, ...]:
        return tuple(filter(None, map(self.__getitem__, cells)))


def reading(literals: list[Atom], whole: bool = False) -> Reading:
    """Raises `InputError` if they contradict each other."""
    unique = dict.fromkeys(literals)
    for literal in unique:
        if literal.negated and literal.positive in unique:
            raise InputError(f"{literal.positive} is said to be both true and false.")
    return Reading(tuple(unique), whole)


def readings_come_first(rows: Sequence[tuple[Reading, str]], signatures: Signatures) -> bool:
    """Whether rows with facts and an action have the state before it, as macq's do, or after it.

    What changes from one row to the next concerns the objects of the action that lies between.
    Failing that, a first row whose numbers aren't the initial ones comes after its action.
    """
    votes = 0
    for (old, earlier), (new, later) in itertools.pairwise(rows[:50]):
        sides = (arg for atom in set(old.literals) ^ set(new.literals) for arg in atom.args)
        changed = {word for side in sides for word in side.strip("()").split()}
        votes += len(changed.intersection(earlier.split()))
        votes -= len(changed.intersection(later.split()))
    if votes or not rows:
        return votes >= 0
    given = filter(None, (lone_term(each) for each in rows[0][0].literals if each.name == "="))
    return all(
        signatures.initial_values.get(term) in (None, parse_number(number))
        for term, number in given
    )
