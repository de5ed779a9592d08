"""The order in which a goal's facts are best reached (Koehler and Hoffmann 2000)."""

from solver_core.planning.sas import Facts, SasTask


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
                and all(
                    not excluded.isdisjoint((*operator.preconditions, *operator.effects))
                    for operator in (sas.operators[i] for i in sas.producers.get(other, ()))
                )
            }
        )
    for middle, before_middle in enumerate(earlier):
        for before in earlier:
            if middle in before:
                before |= before_middle
    return earlier
