"""The handling of things that no optimal plan needs."""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterable, Set
from typing import NamedTuple

from solver_core.planning.contraction.structure import MapStructure
from solver_core.planning.sas import Operator


class Bystander(NamedTuple):
    """A thing whose handling only takes a hand and gives it back.

    Any plan stays one without the `operators`, if its goal has none of the `variables`.
    """

    operators: frozenset[int]
    variables: frozenset[int]


@functools.lru_cache(maxsize=2)
def bystanders(structure: MapStructure) -> list[Bystander]:
    sas, users = structure.sas, defaultdict(set)
    fixed = {*structure.moves, *sas.derived, *(variable for variable, _ in structure.sensed)}
    for index in structure.others:
        operator = sas.operators[index]
        for variable, _ in (*operator.preconditions, *operator.possible_effects):
            users[variable].add(index)
        if operator.conditional:
            fixed.update(dict(operator.preconditions + operator.possible_effects))
    found = []
    for thing in structure.read - fixed:
        own = [sas.operators[index] for index in users[thing]]
        changed = {thing, *(variable for operator in own for variable, _ in operator.effects)}
        if changed.isdisjoint(fixed) and all(
            _only_borrows(structure, thing, own, hand, users[hand] - users[thing])
            for hand in changed - {thing}
        ):
            found.append(Bystander(frozenset(users[thing]), frozenset(changed)))
    return found


def _only_borrows(
    structure: MapStructure, thing: int, own: list[Operator], hand: int, others: set[int]
) -> bool:
    """Whether the hand gets its value back, before any of the `others` can read or change it."""
    sas = structure.sas
    free = sas.initial[hand]
    steps = [(dict(operator.preconditions), dict(operator.effects)) for operator in own]
    if any(thing not in before for before, _ in steps):
        return False
    held = {(before | after)[thing] for before, after in steps if after.get(hand, free) != free}
    for before, after in steps:
        was_held, is_held = before[thing] in held, (before | after)[thing] in held
        if is_held:
            fits = was_held or before.get(hand) == free
        else:
            fits = after.get(hand) == free if was_held else hand not in after
        if not fits:
            return False
    return sas.initial[thing] not in held and all(
        not excluded.isdisjoint(sas.operators[index].preconditions)
        for excluded in (sas.excluded_by([(thing, value)]) for value in held)
        for index in others
    )


def can_stay_in_hand(
    thing: int, handling: Collection[Operator], others: Iterable[Operator], watched: Set[int]
) -> bool:
    """Whether a plan can always leave out putting the thing down, and picking it up again.

    So it is where the one undoes the other, and nothing else wants the hand in between. `handling`
    is its part of `MapStructure.anywhere`. Goals or conditions read the `watched` variables.
    """
    hands = {variable for operator in handling for variable, _ in operator.effects} - {thing}
    facts = [(o, dict(o.preconditions).get(thing), dict(o.effects).get(thing)) for o in handling]
    spot = max(value or 0 for _, *values in facts for value in values)  # It is the last value.
    puts = [operator for operator, _, after in facts if after == spot]
    lifts = [operator for operator, before, _ in facts if before == spot]
    undone = all(
        set(lift.effects) <= set(put.preconditions)
        and dict(lift.effects).keys() == dict(put.effects).keys()
        for put in puts
        for lift in lifts
    )
    own = {thing, *hands}
    return (
        bool(puts)
        and undone
        and hands.isdisjoint(watched)
        and all(
            thing in dict(o.preconditions)
            or own.isdisjoint(dict(o.preconditions + o.possible_effects))
            for o in others
        )
    )
