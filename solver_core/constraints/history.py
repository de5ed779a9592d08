"""The times that a trace shows each fact to go from false to true."""

from collections import Counter
from typing import NamedTuple

from solver_core.constraints.observed import Evidence
from solver_core.planning.sas import Fact, Facts, SasTask
from solver_core.tasks.model import Atom

Witnesses = frozenset[int]
"""The positions of the observations that show one change of a fact from false to true."""


class _Sighting(NamedTuple):
    before: Facts
    after: Facts
    sure_effects: frozenset[Fact]


class History:
    """The initial state and each observation are snapshots in time.

    A fact is known true where one needs or makes it, and known false where one holds a fact that
    excludes it. `made` counts the changes that an observed action makes itself. Derived facts are
    left out, since no operator produces them.
    """

    def __init__(self, sas: SasTask) -> None:
        self._sas = sas
        self._sightings: dict[Atom, _Sighting] = {}
        self._trace: tuple[Atom, ...] = ()
        # In each group, the fact that was last seen to be true.
        self._initial_holders = {
            group: fact for fact in enumerate(sas.initial) for group in self._groups_of(fact)
        }
        self._restart()

    def follow(self, evidence: Evidence) -> None:
        """A trace that has only grown costs only its new observations."""
        if not evidence.continues(self._trace):
            self._restart()
        first, self._trace = len(self._trace), evidence.actions
        for position, action in enumerate(self._trace[first:], first):
            before, after, sure_effects = self._sighting(action)
            self._see(position, before)
            for fact in sure_effects.intersection(self._see(position, after)):
                self.made[fact] += 1

    def ending_in(self, fact: Fact) -> list[Witnesses] | None:
        """The fact's changes if it must hold at the end, or None if that adds nothing."""
        if fact in self._true or fact[0] in self._sas.derived:
            return None
        return [*self.changes.get(fact, ()), self._falsifier(fact)]

    def _restart(self) -> None:
        self.changes: dict[Fact, list[Witnesses]] = {}
        self.made: Counter[Fact] = Counter()
        self._trace = ()
        self._true = set(enumerate(self._sas.initial))
        self._holders = dict(self._initial_holders)
        self._falsified: dict[Fact, int] = {}

    def _sighting(self, action: Atom) -> _Sighting:
        if action not in self._sightings:
            sas = self._sas
            before = tuple(fact for fact in sas.before(action) if fact[0] not in sas.derived)
            after = sas.after(action)
            effects = (sas.operators[index].effects for index in sas.by_action[action])
            self._sightings[action] = _Sighting(
                before, after, frozenset(after).intersection(*effects)
            )
        return self._sightings[action]

    def _groups_of(self, fact: Fact) -> tuple[int, ...]:
        """A variable's values exclude each other too. That group has a negative number."""
        return (-1 - fact[0], *self._sas.groups_of.get(fact, ()))

    def _falsifier(self, fact: Fact) -> Witnesses:
        """Empty for a fact that has been false since the initial state."""
        return frozenset({self._falsified[fact]} if fact in self._falsified else ())

    def _see(self, position: int, facts: Facts) -> list[Fact]:
        """Take in a snapshot, and return the facts that it shows to have become true."""
        risen = [fact for fact in facts if fact not in self._true]
        for fact in risen:
            self.changes.setdefault(fact, []).append(self._falsifier(fact) | {position})
            for group in self._groups_of(fact):
                if (other := self._holders.get(group)) in self._true:
                    self._true.remove(other)
                    self._falsified[other] = position
                self._holders[group] = fact
            self._true.add(fact)
        return risen
