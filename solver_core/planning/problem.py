"""A translated problem, and the facts that a candidate goal stands for in it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from solver_core.planning.relaxation import relaxation
from solver_core.planning.sas import FALSE, Fact, Facts, SasTask
from solver_core.tasks.model import Atom, Goal, Tree
from solver_core.tasks.syntax.expressions import Rational
from solver_core.tasks.vocabulary import Vocabulary


@dataclass(frozen=True, eq=False)
class Problem:
    """A domain and an initial state, translated once for all goals and traces.

    `static` holds the atoms that are always true, and `common_goal` those that the template
    asks for beside each candidate. The costs in `sas` have no common divisor: multiply
    one by `cost_unit` to get its cost in the PDDL.
    `formulas` gives the atoms that stand for each goal that is a formula. `achievers` names the
    actions with an effect on each predicate, or on its negation. `own_goal` is the key of the
    problem's own goal. `constants` has the values of the observed terms that never change.
    """

    sas: SasTask
    vocabulary: Vocabulary
    static: frozenset[Atom]
    common_goal: tuple[Atom, ...] = ()
    notes: tuple[str, ...] = ()
    cost_unit: Fraction = Fraction(1)
    formulas: Mapping[Tree, tuple[Atom, ...]] = field(default_factory=dict)
    achievers: Mapping[tuple[str, bool], tuple[str, ...]] = field(default_factory=dict)
    own_goal: frozenset[Atom | Tree] | None = None
    constants: Mapping[Atom, Rational | None] = field(default_factory=dict)

    def notes_for(self, goals: Iterable[Goal]) -> tuple[str, ...]:
        if self.own_goal is None or any(goal.key == self.own_goal for goal in goals):
            return self.notes
        return (*self.notes, "The candidate goals take the place of the problem's own goal.")

    def goal_facts(self, goal: Goal) -> Facts | None:
        """None for a goal that no state can satisfy."""
        atoms = self._atoms(goal)
        if any(map(self._never_holds, atoms)):
            return None
        facts = set(self._facts(atoms).values())
        return None if self._clash(facts) else tuple(sorted(facts))

    def why_unreachable(self, goal: Goal) -> str | None:
        """A sentence that names the atom at fault, or None if no cause is known."""
        atoms = self._atoms(goal)
        if culprit := next(filter(self._never_holds, atoms), None):
            return self._why_never(culprit)
        facts = self._facts(atoms)
        if clash := self._clash(set(facts.values())):
            one, other = (atom for atom, fact in facts.items() if fact in clash)
            return f"{one} and {other} never hold together."
        culprit = next((atom for atom, fact in facts.items() if fact not in self._reached), None)
        return culprit and self._why_never(culprit)

    def _atoms(self, goal: Goal) -> tuple[Atom, ...]:
        if goal.formula is None:
            return (*self.common_goal, *goal.atoms)
        # A formula with a fault in it was not translated, and never holds.
        return (*self.common_goal, *self.formulas.get(goal.formula.tree, [Atom("or")]))

    def _never_holds(self, atom: Atom) -> bool:
        positive = atom.positive
        return positive not in self.sas.facts and (positive in self.static) == atom.negated

    def _facts(self, atoms: Iterable[Atom]) -> dict[Atom, Fact]:
        # The translation gave each negated atom a binary variable of its own.
        found = ((atom, self.sas.facts.get(atom.positive)) for atom in atoms)
        return {atom: (fact[0], FALSE) if atom.negated else fact for atom, fact in found if fact}

    def _clash(self, facts: set[Fact]) -> tuple[Fact, Fact] | None:
        holders: dict[tuple[bool, int], Fact] = {}
        for fact in sorted(facts):
            groups = ((True, group) for group in self.sas.groups_of.get(fact, ()))
            for group in ((False, fact[0]), *groups):
                if holders.setdefault(group, fact) != fact:
                    return holders[group], fact
        return None

    def _why_never(self, atom: Atom) -> str:
        fact = self.sas.facts.get(atom.positive)
        if atom.name not in self.vocabulary.predicates or (fact and fact[0] in self.sas.derived):
            return f"{atom} holds in no state that can be reached."
        now, wanted = ("true", "false") if atom.negated else ("false", "true")
        start = f"{atom.positive} is {now} at the start, and "
        if (achievers := self.achievers.get((atom.name, atom.negated))) is None:
            return start + f"no action makes '{atom.name}' {wanted}."
        if not achievers:
            return start + f"the rules for '{atom.name}' never make it {wanted}."
        names = " or ".join(f"'{name}'" for name in achievers[:3]) + " or the like" * (
            len(achievers) > 3
        )
        return start + f"no {names} that would make it {wanted} can ever apply."

    @cached_property
    def _reached(self) -> set[Fact]:
        """The facts that can be reached in the delete relaxation."""
        relaxed = relaxation(self.sas)
        return {relaxed.facts[fact] for fact in relaxed.reachable(relaxed.start)}
