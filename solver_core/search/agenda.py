"""The order in which a goal's facts must be reached (Koehler and Hoffmann 2000)."""

from solver_core.planning.sas import Fact, Facts, Operator, SasTask, holds


def earlier_goals(sas: SasTask, goal: Facts) -> list[set[int]]:
    """For each fact, the positions of those that can't be made true while it holds, and so on."""
    earlier = []
    for fact in goal:
        excluded = sas.excluded_by([fact])
        earlier.append(
            {
                position
                for position, other in enumerate(goal)
                if other != fact
                and not any(
                    _may_hold_after(sas.operators[index], fact, excluded)
                    for index in sas.producers.get(other, ())
                )
            }
        )
    for middle, before_middle in enumerate(earlier):
        for before in earlier:
            if middle in before:
                before |= before_middle
    return earlier


def cannot_be_completed(sas: SasTask, goal: Facts) -> bool:
    """Whether no fact can come last in some part of the goal, as in a ring of blocks."""
    part = {fact: sas.excluded_by([fact]) for fact in goal if fact[0] not in sas.derived}

    def may_come_last(fact: Fact) -> bool:
        return any(
            all(_may_hold_after(sas.operators[index], *other) for other in part.items())
            for index in sas.producers.get(fact, ())
        )

    while last := [fact for fact in part if may_come_last(fact)]:
        for fact in last:
            del part[fact]
    return not holds(part, sas.initial)


def _may_hold_after(operator: Operator, fact: Fact, excluded: set[Fact]) -> bool:
    before = () if fact in operator.possible_effects else operator.preconditions
    return excluded.isdisjoint((*before, *operator.effects))
