"""Proposing mutex groups on the ground task, for a domain whose atoms have no arguments.

The lifted synthesis lists every invariant, and there a tool's grounding leaves exponentially many.
This looks for just one around each atom.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solver_core.pddl.ground import GroundTask

_MOST_DEAD_ENDS = 50


def groups_around(task: GroundTask, seeds: Sequence[int]) -> list[list[int]]:
    """A group for each seed that is true at the start, or that is in no other group."""
    search = _Search(task)
    found: set[frozenset[int]] = set()
    covered: set[int] = set()
    for seed in sorted(seeds, key=lambda atom: (atom not in task.initial, -atom)):
        if (seed in task.initial or seed not in covered) and (group := search.around(seed)):
            found = {other for other in found if not other < group} | {group}
            covered |= group
    return list(map(sorted, found))


class _Search:
    """A group is balanced if each action that adds one of its atoms uses up another."""

    def __init__(self, task: GroundTask) -> None:
        self._initial = task.initial
        # For each atom, what each way to add it uses up, and the atoms that are seen with it.
        self._used_up: dict[int, set[frozenset[int]]] = defaultdict(set)
        self._states: dict[int, list[Iterable[int]]] = defaultdict(list)
        self._note(task.initial)
        for _, before, effects, conditional, _ in task.actions:
            self._note([atom for atom in before if atom >= 0])
            self._note([atom for atom in (*before, *effects) if atom >= 0 and ~atom not in effects])
            for conditions, added in (*(((), atom) for atom in effects), *conditional):
                needed = {*before, *conditions}
                if added >= 0 and added not in needed:
                    changes = {*effects, *(e for when, e in conditional if when == conditions)}
                    self._used_up[added].add(
                        frozenset(a for a in needed if a >= 0 and ~a in changes)
                    )

    def around(self, seed: int) -> frozenset[int] | None:
        """Depth first, balancing next the action that leaves the least choice."""
        stack = [(seed, frozenset[int](), frozenset[int](), list[frozenset[int]]())]
        dead_ends = 0
        while stack and dead_ends < _MOST_DEAD_ENDS:
            atom, group, barred, unbalanced = stack.pop()
            group, barred = group | {atom}, barred.union(*self._states[atom])
            unbalanced = [u for u in (*unbalanced, *self._used_up[atom]) if group.isdisjoint(u)]
            if not unbalanced and len(group) > 1 and not group.isdisjoint(self._initial):
                return group
            options = min((sorted(u - barred) for u in unbalanced), key=_few_first, default=[])
            dead_ends += not options
            stack += ((option, group, barred, unbalanced) for option in options)
        return None

    def _note(self, state: Iterable[int]) -> None:
        for atom in state:
            self._states[atom].append(state)


def _few_first(options: list[int]) -> tuple[int, list[int]]:
    return len(options), options
