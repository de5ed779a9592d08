"""Which observations an optimum drops, and whether it had a choice."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver_core.constraints.observed import Observed
from solver_core.lp.solvers import Solvers
from solver_core.planning.sas import Facts
from solver_core.recognizers.lp.optimum import TIE_BREAK, Optimum
from solver_core.recognizers.lp.programs import Programs
from solver_core.recognizers.result import Drop
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

_NOTICEABLE = 1e-3
# A suspect's extra reward: a small share of the usual one, but enough for a solver to see.
_BONUS_SHARE = 1 / 64
_LEAST_BONUS = 3e-7


def list_drops(actions: Sequence[Atom], optimum: Optimum) -> tuple[Drop, ...]:
    """The LP counts actions, so of one that was seen twice the earlier sighting is the one kept."""
    left, certain = dict(optimum.kept), optimum.certain or ()
    possible = [(i, action) for i, action in enumerate(actions) if action in left] if left else []
    drops = []
    for sighting, (position, action) in enumerate(possible):
        kept = left[action] if optimum.sightings is None else sighting in optimum.sightings
        left[action] -= 1
        if (share := 1 - max(0, kept)) > _NOTICEABLE:
            drops.append(Drop(position, float(round(share, 3)), action in certain))
    return tuple(drops)


def certain_drops(
    programs: Programs,
    solver: Solvers,
    observed: Observed,
    optima: Mapping[Facts, Optimum],
    cancel: Cancel,
) -> dict[Facts, Optimum]:
    """The optima, each with the actions that every equally good one drops whole.

    Each round rewards the suspects a little more than the rest, and acquits those that are then
    kept. If none is, then no equally good optimum keeps one.
    """
    reward = TIE_BREAK / observed.evidence.slack
    bonus, columns = max(reward * _BONUS_SHARE, _LEAST_BONUS), observed.columns
    certain: dict[Facts, set[Atom]] = {}
    suspects: dict[Facts, set[Atom]] = {}
    for goal, optimum in optima.items():
        certain[goal] = set()
        if optimum.solution and optimum.solution.precise:
            dropped = {action for action, kept in optimum.kept.items() if kept < _NOTICEABLE}
            certain[goal] = {a for a in dropped if columns[a] in optimum.solution.pinned}
            # The duals of a point in the interior already pin all that can be pinned.
            suspects[goal] = set() if optimum.solution.partial else dropped - certain[goal]
    while suspects := {goal: actions for goal, actions in suspects.items() if actions}:
        posed = []
        for goal, actions in suspects.items():
            rewards = dict.fromkeys(columns, reward) | dict.fromkeys(actions, reward + bonus)
            posed.append(programs.observed(goal, observed, rewards, cancel))
            posed[-1].any_optimum = True
        for (goal, actions), found in zip(
            suspects.items(), solver.solve(posed, cancel), strict=True
        ):
            if found is None or not found.precise:
                actions.clear()
            elif acquitted := {a for a in actions if found.values.get(columns[a], 0) > _NOTICEABLE}:
                actions -= acquitted
            else:
                certain[goal] |= actions
                actions.clear()
    return {
        goal: replace(optima[goal], certain=frozenset(found)) for goal, found in certain.items()
    }
