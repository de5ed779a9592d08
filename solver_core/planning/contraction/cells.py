"""The variables that only say whether a cell is taken, as where a move needs the next one clear."""

from collections import defaultdict
from collections.abc import Set

from solver_core.planning.sas import Fact, SasTask


def occupancy(sas: SasTask, maps: Set[int]) -> dict[int, set[Fact]]:
    """The variables used only by the moves into and out of one cell, with each agent's place there.

    With one such place, the variable follows from the agent's, and no move ever waits for it.
    """
    operators, producers = sas.operators, sas.producers
    entered = {
        fact: places
        for fact, indices in producers.items()
        if sas.sizes[fact[0]] == 2
        and (places := {f for i in indices for f in operators[i].effects if f[0] in maps})
        and len(dict(places)) == len(places)
        # Else a hand would be a cell that parcels enter.
        and all(len(maps & dict(operators[i].preconditions).keys()) == 1 for i in indices)
    }
    leaving, readers, jumping = defaultdict(set), defaultdict(set), set()
    for index, operator in enumerate(operators if entered else ()):
        for fact in operator.preconditions:
            readers[fact].add(index)
        for variable in maps & dict(operator.possible_effects).keys():
            leaving[variable, origin := dict(operator.preconditions).get(variable)].add(index)
            if origin is None or operator.conditional:
                jumping.add(variable)

    def follows(taken: Fact, places: set[Fact]) -> bool:
        clear, inward = (taken[0], 1 - taken[1]), set(producers[taken])
        return (
            jumping.isdisjoint(dict(places))
            and (sas.initial[taken[0]] == taken[1]) == any(sas.initial[v] == x for v, x in places)
            and inward == {index for place in places for index in producers[place]}
            and set(producers.get(clear, ())) == {i for place in places for i in leaving[place]}
            and readers[clear] <= inward
            and not any(places.isdisjoint(operators[i].preconditions) for i in readers[taken])
        )

    return {taken[0]: places for taken, places in entered.items() if follows(taken, places)}
