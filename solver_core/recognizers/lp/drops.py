"""Which observations an optimum drops, and whether it had a choice."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import replace

from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.lp.program import Program
from solver_core.lp.solvers import Solvers
from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.sas import Facts
from solver_core.recognizers.lp.optimum import Optimum, keeping_reward
from solver_core.recognizers.result import Drop
from solver_core.support.cancel import Cancel

_NOTICEABLE = 1e-3
# The extra reward for a drop in doubt: a small share of the usual one, that a solver can still see.
_BONUS_SHARE = 1 / 64
_LEAST_BONUS = 3e-7


def list_drops(evidence: Evidence, optimum: Optimum) -> tuple[Drop, ...]:
    """Y_obs is only a count, so of an observation that occurs twice the earlier one is kept."""
    left, certain = dict(optimum.kept), optimum.certain or ()
    drops = []
    for index, observation in enumerate(evidence.observations if left else ()):
        kept = left[observation]
        left[observation] -= 1
        if (share := 1 - max(0, kept)) > _NOTICEABLE:
            position = evidence.positions[index]
            drops.append(Drop(position, float(round(share, 3)), observation in certain))
    return tuple(drops)


def certain_drops(
    optima: Mapping[Facts, Optimum],
    counting: ObservationCounting,
    program_of: Callable[[Facts], Program],
    solver: Solvers,
    cancel: Cancel,
) -> dict[Facts, Optimum]:
    """The optima, each with the observations that every equally good one drops whole.

    Each round solves again, with a slightly higher reward for the drops that are still in doubt.
    Any that is then kept is not certain. If none is, then no equally good optimum keeps one.
    """
    reward, columns = keeping_reward(counting.evidence), counting.numbers
    higher = reward + max(reward * _BONUS_SHARE, _LEAST_BONUS)
    certain: dict[Facts, set[SasObservation]] = {goal: set() for goal in optima}
    in_doubt: dict[Facts, set[SasObservation]] = {}
    for goal, optimum in optima.items():
        if optimum.solution and optimum.solution.precise:
            dropped = {each for each, kept in optimum.kept.items() if kept < _NOTICEABLE}
            certain[goal] = {o for o in dropped if columns[o] in optimum.solution.always_zero}
            in_doubt[goal] = dropped - certain[goal]
    program_of = functools.cache(program_of)  # It keeps the lazy rows that a round has needed.
    while in_doubt := {goal: drops for goal, drops in in_doubt.items() if drops}:
        programs = list(map(program_of, in_doubt))
        for program, drops in zip(programs, in_doubt.values(), strict=True):
            rewards = dict.fromkeys(columns, reward) | dict.fromkeys(drops, higher)
            program.columns, program.warm_start = counting.rewarded(rewards), True
        solutions = solver.solve(programs, cancel)
        for (goal, drops), found in zip(in_doubt.items(), solutions, strict=True):
            if found is None or not found.precise:
                drops.clear()
            elif saved := {o for o in drops if found.values.get(columns[o], 0) > _NOTICEABLE}:
                drops -= saved
            else:
                certain[goal] |= drops
                drops.clear()
    return {
        goal: replace(optima[goal], certain=frozenset(found)) for goal, found in certain.items()
    }
