"""The times that a trace shows each fact to go from false to true."""

from collections import Counter
from collections.abc import Sequence

from solver_core.planning.observations import SasObservation
from solver_core.planning.sas import Fact, Facts, SasTask

Witnesses = frozenset[int]
"""The positions of the observations that show one change of a fact from false to true."""


class History:
    """The initial state and each observation are snapshots in time.

    A fact is known true where one needs or makes it, and known false where one bars it or holds a
    fact that excludes it. `made` counts the changes that an observed action makes itself. Derived
    facts are left out, since no operator produces them.
    """

    def __init__(self, sas: SasTask) -> None:
        self._sas = sas
        self.changes: dict[Fact, list[Witnesses]] = {}
        self.made: Counter[Fact] = Counter()
        self._length = 0
        self._true = set(enumerate(sas.initial))
        # In each group, the fact that was last seen to be true.
        self._holders = {
            group: fact for fact in enumerate(sas.initial) for group in self._groups_of(fact)
        }
        # For each fact, the observation that last showed it to become false.
        self._falsified: dict[Fact, int] = {}

    def extend(self, observations: Sequence[SasObservation]) -> None:
        for position, observation in enumerate(observations, self._length):
            self._see(position, observation.before)
            for fact in self._true.intersection(observation.barred):
                self._true.remove(fact)
                self._falsified[fact] = position
            for fact in self._see(position, observation.after):
                self.made[fact] += fact in observation.effects
        self._length += len(observations)

    def ending_in(self, fact: Fact) -> list[Witnesses] | None:
        """The fact's changes if it must hold at the end, or None if that adds nothing."""
        if fact in self._true or fact[0] in self._sas.derived:
            return None
        return [*self.changes.get(fact, ()), self._falsifier(fact)]

    def _groups_of(self, fact: Fact) -> tuple[int, ...]:
        """A variable's values exclude each other too. That group has a negative number."""
        return (-1 - fact[0], *self._sas.groups_of.get(fact, ()))

    def _falsifier(self, fact: Fact) -> Witnesses:
        """Empty for a fact that has been false since the initial state."""
        return frozenset({self._falsified[fact]} if fact in self._falsified else ())

    def _see(self, position: int, facts: Facts) -> list[Fact]:
        """Take in a snapshot, and return the facts that it shows to have become true."""
        derived = self._sas.derived
        risen = [fact for fact in facts if fact not in self._true and fact[0] not in derived]
        for fact in risen:
            self.changes.setdefault(fact, []).append(self._falsifier(fact) | {position})
            for group in self._groups_of(fact):
                if (other := self._holders.get(group)) in self._true:
                    self._true.remove(other)
                    self._falsified[other] = position
                self._holders[group] = fact
            self._true.add(fact)
        return risen
