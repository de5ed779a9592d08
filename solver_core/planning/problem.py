"""A translated problem, and the check of goals and observations against its names."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from solver_core.planning.sas import Facts, SasTask
from solver_core.support.errors import InputError, UnknownObservationError, excerpt, suggestion
from solver_core.tasks.model import Atom, Goal, Task


@dataclass(frozen=True)
class Vocabulary:
    """The names that the PDDL declares, with the numbers of arguments that each may take."""

    predicates: Mapping[str, frozenset[int]]
    actions: Mapping[str, frozenset[int]]
    objects: frozenset[str]

    def atom_fault(self, atom: Atom) -> str | None:
        return self._fault(atom, "predicate", self.predicates)

    def goal_fault(self, goal: Goal) -> str | None:
        if goal.formula:
            return "only conjunctions of atoms are supported."
        return next(filter(None, map(self.atom_fault, goal.atoms)), None)

    def check(self, task: Task, skip_unknown: bool) -> None:
        """Raise for the first goal or observation that the domain doesn't know."""
        for goal in task.goals:
            if fault := self.goal_fault(goal):
                raise InputError(fault, task.goals_file, goal.line)
        for observation in () if skip_unknown else task.observations:
            if fault := self.action_fault(observation.action):
                raise UnknownObservationError(fault, task.observations_file, observation.line)

    def action_fault(self, action: Atom) -> str | None:
        return self._fault(action, "action", self.actions)

    def _fault(self, atom: Atom, kind: str, known: Mapping[str, frozenset[int]]) -> str | None:
        if atom.name not in known:
            return f"unknown {kind} {excerpt(atom.name)}." + suggestion(atom.name, known)
        if len(atom.args) not in known[atom.name]:
            wanted = " or ".join(map(str, sorted(known[atom.name])))
            noun = "argument" if wanted == "1" else "arguments"
            return f"the {kind} '{atom.name}' takes {wanted} {noun}, not {len(atom.args)}."
        for name in atom.args:
            if name not in self.objects:
                return f"unknown object {excerpt(name)}." + suggestion(name, self.objects)
        return None


@dataclass(frozen=True, eq=False)
class Problem:
    """A domain and an initial state, translated once for all goals and traces.

    `static` holds the atoms that are always true, and `common_goal` those that the template
    asks for beside each candidate. A cost in `sas` times `cost_unit` is that cost in the PDDL.
    """

    sas: SasTask
    vocabulary: Vocabulary
    static: frozenset[Atom]
    common_goal: tuple[Atom, ...] = ()
    notes: tuple[str, ...] = ()
    cost_unit: Fraction = Fraction(1)

    def goal_facts(self, goal: Goal) -> Facts | None:
        """None for a goal that no state can satisfy."""
        facts = set()
        for atom in (*self.common_goal, *goal.atoms):
            fact = self.sas.facts.get(atom.positive)
            if fact is None:
                if (atom.positive in self.static) == atom.negated:
                    return None
            else:
                # The translator gave each negated atom a binary variable of its own.
                facts.add((fact[0], 1) if atom.negated else fact)
        return None if facts & self.sas.excluded_by(facts) else tuple(sorted(facts))

    def why_unreachable(self, goal: Goal) -> str | None:
        """A sentence that names the atom at fault, for a goal that `goal_facts` gives None."""
        for atom in (*self.common_goal, *goal.atoms):
            known = atom.positive in self.sas.facts
            if not known and (atom.positive in self.static) == atom.negated:
                return f"No action can make {atom} true."
        return None if self.goal_facts(goal) is not None else "Its atoms never hold together."
