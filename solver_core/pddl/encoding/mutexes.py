"""Groups of atoms of which at most one holds, each checked against the ground actions."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Set

from solver_core.pddl.ground import GroundAction, GroundTask, Literals

Holders = dict[int, int]
"""For some groups, the one atom that holds."""


class Mutexes:
    def __init__(self, groups: list[list[int]], atoms: int) -> None:
        self.groups = groups
        self.groups_of: list[tuple[int, ...]] = [()] * atoms
        for index, group in enumerate(groups):
            for atom in group:
                self.groups_of[atom] += (index,)

    def holders(self, literals: Iterable[int], given: Holders | None = None) -> Holders | None:
        """None if two atoms of one group would hold."""
        found = dict(given) if given else {}
        for atom in literals:
            if atom >= 0:
                for group in self.groups_of[atom]:
                    if found.setdefault(group, atom) != atom:
                        return None
        return found

    def excludes(self, held: Holders, atom: int) -> bool:
        return any(held.get(group, atom) != atom for group in self.groups_of[atom])

    def partition(self, alone: Set[int]) -> list[list[int]]:
        """Each atom in one variable, the largest groups first. Some must be `alone` in theirs.

        Ties fall as in Fast Downward's translator, on which the published values depend.
        """
        rests = [set(group) - alone for group in self.groups]
        by_size = defaultdict(list)
        for rest in rests:
            by_size[len(rest)].append(rest)
        chosen = []
        for size in range(max(by_size, default=0), 1, -1):
            while by_size.get(size):
                if len(rest := by_size[size].pop()) < size:
                    by_size[len(rest)].append(rest)
                    continue
                chosen.append(sorted(rest))
                for atom in chosen[-1]:
                    for group in self.groups_of[atom]:
                        rests[group].remove(atom)
        covered = set(itertools.chain.from_iterable(chosen))
        return sorted(chosen + [[a] for a in range(len(self.groups_of)) if a not in covered])


def kept_mutexes(task: GroundTask, proposed: list[list[int]]) -> Mutexes:
    """The groups that no action breaks in any state where all of them hold.

    The synthesis can be wrong, as where an action deletes an atom and adds it again.
    """
    while True:
        mutexes = Mutexes(proposed, len(task.atoms))
        broken = {group for action in task.actions for group in _broken(action, mutexes)}
        if not broken:
            return mutexes
        proposed = [group for index, group in enumerate(proposed) if index not in broken]


def _broken(action: GroundAction, mutexes: Mutexes) -> Iterable[int]:
    if (held := mutexes.holders(action.preconditions)) is None:
        return ()
    # Nearly every action swaps the atom that it needs for one other.
    if not action.conditional and (added := mutexes.holders(action.effects)) is not None:
        for group, atom in added.items():
            if group not in held or (held[group] != atom and ~held[group] not in action.effects):
                break
        else:
            return ()
    return _Check(action, mutexes, held).broken()


class _Check:
    def __init__(self, action: GroundAction, mutexes: Mutexes, held: Holders) -> None:
        self._mutexes, self._held = mutexes, held
        self._preconditions = frozenset(action.preconditions)
        self._adds: dict[int, list[tuple[Literals, int]]] = defaultdict(list)
        self._deletes: dict[int, list[Literals]] = defaultdict(list)
        for conditions, literal in (*(((), e) for e in action.effects), *action.conditional):
            if literal < 0:
                self._deletes[~literal].append(conditions)
            else:
                for group in mutexes.groups_of[literal]:
                    self._adds[group].append((conditions, literal))

    def broken(self) -> Iterator[int]:
        if not any(~literal in self._preconditions for literal in self._preconditions):
            yield from (group for group in self._adds if not self._keeps(group))

    def _keeps(self, group: int) -> bool:
        """At most one atom is added, and any other that may hold is deleted."""
        by_holder = defaultdict(list)
        for conditions, atom in self._adds[group]:
            if (held := self._holders(conditions)) is not None:
                others = [held[group]] if group in held else self._mutexes.groups[group]
                known = self._preconditions.union(conditions, [~atom])
                if not all(other == atom or self._ends_false(other, known) for other in others):
                    return False
                by_holder[held.get(group)].append((conditions, atom))
        # Adds that need different atoms of the group never fire together.
        anywhere = by_holder.pop(None, [])
        return not any(
            one != other and self._holders(first + second) is not None
            for adds in by_holder.values() or [[]]
            for (first, one), (second, other) in itertools.combinations(adds + anywhere, 2)
        )

    def _ends_false(self, atom: int, known: frozenset[int]) -> bool:
        deletes = self._deletes.get(atom, ())
        return ~atom in known or any(known.issuperset(set(when) - {atom}) for when in deletes)

    def _holders(self, conditions: Literals) -> Holders | None:
        """None if the conditions can't hold together with the preconditions."""
        if any(~each in self._preconditions or ~each in conditions for each in conditions):
            return None
        return self._mutexes.holders(conditions, self._held)
