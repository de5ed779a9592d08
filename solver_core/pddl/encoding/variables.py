"""The variables of a task, and what literals come to in them."""

import itertools
import math
from collections.abc import Iterable, Set

from solver_core.pddl.encoding.mutexes import Mutexes
from solver_core.pddl.ground import GroundTask, Literals, most_cases
from solver_core.planning.sas import FALSE, Fact

Values = dict[int, int]
"""A value for each of some variables."""


class SasVariables:
    """`facts` has the fact of each atom, and `atoms` the atoms of each variable."""

    def __init__(self, mutexes: Mutexes, alone: Set[int]) -> None:
        self.mutexes = mutexes
        self.atoms = mutexes.partition(alone)
        self.facts: list[Fact] = [(0, 0)] * len(mutexes.groups_of)
        for variable, atoms in enumerate(self.atoms):
            for value, atom in enumerate(atoms):
                self.facts[atom] = variable, value

    def size(self, variable: int) -> int:
        return len(self.atoms[variable]) + 1

    def true_atoms(self, facts: Iterable[Fact]) -> list[int]:
        return [self.atoms[v][value] for v, value in facts if value < len(self.atoms[v])]

    def cases(self, literals: Literals, given: Values | None = None) -> list[Values]:
        """Each way for the literals to hold beside what is `given`, and less that.

        A negated atom is any other value of its variable.
        """
        values, barred = self._split(literals, given or {})
        if values is None or not barred:
            return [] if values is None else [values]
        choices = ([(v, x) for x in range(self.size(v)) if x not in barred[v]] for v in barred)
        return [values | dict(choice) for choice in itertools.product(*choices)]

    def count_cases(self, literals: Literals) -> int:
        _, barred = self._split(literals, {})
        return math.prod(self.size(variable) - len(values) for variable, values in barred.items())

    def _split(
        self, literals: Literals, given: Values
    ) -> tuple[Values | None, dict[int, set[int]]]:
        values: Values = {}
        negated = []
        for literal in literals:
            if literal >= 0:
                variable, value = self.facts[literal]
            else:
                variable, value = self.facts[~literal]
                if len(self.atoms[variable]) > 1:
                    negated.append((variable, value))
                    continue
                value = FALSE
            if (
                given[variable] if variable in given else values.setdefault(variable, value)
            ) != value:
                return None, {}
        barred: dict[int, set[int]] = {}
        for variable, value in negated:
            if (known := given.get(variable, values.get(variable))) == value:
                return None, {}
            if known is None:
                barred.setdefault(variable, set()).add(value)
        return values, barred


def choose_variables(task: GroundTask, mutexes: Mutexes, negated: Set[int]) -> SasVariables:
    """An atom gets a variable of its own if it is `negated` in a goal, or in a condition that
    would otherwise have too many cases.
    """
    variables = SasVariables(mutexes, negated)
    conditions = [action.preconditions for action in task.actions]
    conditions += (when for action in task.actions for when, _ in action.conditional)
    conditions += (rule.conditions for rule in task.rules)
    conditions = [each for each in conditions if each and min(each) < 0]
    alone = set(negated)
    while True:
        counts = list(map(variables.count_cases, conditions))
        most = most_cases(counts)
        wide = (each for each, count in zip(conditions, counts, strict=True) if count > most)
        if not (more := {~literal for each in wide for literal in each if literal < 0}):
            return variables
        alone |= more
        variables = SasVariables(mutexes, alone)
