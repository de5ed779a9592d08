"""The pass that turns a task with counters into a classical one, stage by stage."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace
from fractions import Fraction

from solver_core.pddl.grounding.functions import Functions
from solver_core.pddl.lifted import LiftedTask
from solver_core.pddl.numbers.cases import Case, StepCases
from solver_core.pddl.numbers.steps import COST, NumericEffect, NumericStep, NumericTask
from solver_core.pddl.numbers.values import counter_variables
from solver_core.pddl.numbers.variables import CounterVariables
from solver_core.planning.relaxation import Relaxation
from solver_core.planning.sas import FALSE, TRUE, Axiom, ConditionalEffect, Facts, Operator, SasTask
from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Rational, evaluate, lowest

# Plain operators give stronger constraints and heuristics. This many more are worth that.
_SPARE_OPERATORS = 5_000
# With more, the LP takes seconds. Steps with more than a few cases then have only those they need.
_MOST_OPERATORS, _FEW_CASES = 15_000, 8


class Compilation:
    """`sas` has its costs multiplied by `scale`. `asked` has the goals' atoms.

    `costs` has those that the classical task will have, in the user's units.
    """

    def __init__(
        self,
        sas: SasTask,
        scale: int,
        lifted: LiftedTask,
        functions: Functions,
        read: Set[str],
        asked: Set[Atom],
    ) -> None:
        self._task = task = NumericTask(sas, lifted, functions, read)
        self._scale = scale
        self._variables = variables = CounterVariables(task, counter_variables(task))
        steps = {step: StepCases(step, variables) for step in Counter(s for _, s in task.operators)}
        self._steps = {step: cases for step, cases in steps.items() if cases.possible}
        self._uses = Counter(step for _, step in task.operators if step in self._steps)
        fixed = self._choose_fixed()
        self._kept = self._comparisons_read(fixed, asked)
        self._check_size(fixed)
        self._axioms = variables.keep(self._kept)
        self._cases = {step: list(each.cases(fixed[step])) for step, each in self._steps.items()}
        self._operators = self._reachable()
        self.costs = self._costs()
        self.notes = list(self._notes())

    def classical(self, scale: int) -> SasTask:
        """With costs multiplied by `scale`, and without the variables that have done their job."""
        task, counters, sas = self._task, self._variables.counters, self._task.sas
        gone = task.updates.keys() | (task.comparisons.keys() - self._kept)
        stay = [variable for variable in range(len(sas.variables)) if variable not in gone]
        number = {old: new for new, old in enumerate((*stay, *counters))}

        def facts(old: Iterable[tuple[int, int]]) -> Facts:
            return tuple(sorted([(number[variable], value) for variable, value in old]))

        def effects(old: Iterable[ConditionalEffect]) -> tuple[ConditionalEffect, ...]:
            return tuple([ConditionalEffect(facts(when), facts([fact])[0]) for when, fact in old])

        cases = {
            step: [Case(facts(a), facts(b), cost * scale, effects(c)) for a, b, cost, c in each]
            for step, each in self._cases.items()
        }
        operators: list[Operator] = []
        for (action, before, after, cost, conditional), step in self._operators:
            price = Fraction(cost * scale, self._scale)
            own = Case(facts(before), facts(after), lowest(price), effects(conditional))
            operators += _combined(action, own, cases[step])
        initial = dict(enumerate(sas.initial))
        initial |= {each: self._variables.truth(each, task.initial) for each in self._kept}
        initial |= {v: each.numbers.index(task.initial[each.term]) for v, each in counters.items()}
        axioms = (*sas.axioms, *self._axioms)
        whole = SasTask(
            variables=(*(sas.variables[v] for v in stay), *(c.atoms for c in counters.values())),
            initial=tuple(initial[variable] for variable in number),
            operators=tuple(operators),
            mutex_groups=tuple(tuple((number[v], x) for v, x in g) for g in sas.mutex_groups),
            axioms=tuple(sorted(Axiom(n, facts(when), facts([f])[0]) for n, when, f in axioms)),
            counters={number[variable]: counter for variable, counter in counters.items()},
            comparisons={number[each]: task.comparisons[each] for each in sorted(self._kept)},
        )
        return replace(whole, initial=whole.derive(whole.initial))

    def _choose_fixed(self) -> dict[NumericStep, set[int]]:
        """A step has a case for all values of its counters only where that adds little."""
        extras = {}
        for step, cases in self._steps.items():
            apart = self._uses[step] * cases.count(cases.least) + self._rules(cases.joint)
            whole = self._uses[step] * cases.count(cases.every)
            extras[step] = 0 if whole <= 2 * apart else whole
        few = sum(extras.values()) <= _SPARE_OPERATORS
        fixed = {s: c.every if few or not extras[s] else c.least for s, c in self._steps.items()}
        counts = {step: cases.choices(fixed[step]) for step, cases in self._steps.items()}
        if sum(self._uses[step] * count for step, count in counts.items()) > _MOST_OPERATORS:
            fixed |= {s: c.least for s, c in self._steps.items() if counts[s] > _FEW_CASES}
        return fixed

    def _rules(self, comparisons: Iterable[int]) -> int:
        """How many axioms it may take to derive them."""
        read = (self._variables.read_by[comparison] for comparison in comparisons)
        return sum(math.prod(map(self._variables.size, each)) for each in read if each[1:])

    def _comparisons_read(self, fixed: dict[NumericStep, set[int]], asked: Set[Atom]) -> set[int]:
        sas = self._task.sas
        facts = [sas.facts[atom] for atom in asked if atom in sas.facts]
        facts += (fact for axiom in sas.axioms for fact in axiom.conditions)
        effects = (effect for each, _ in self._task.operators for effect in each.conditional)
        facts += (fact for effect in effects for fact in effect.conditions)
        found = {variable for variable, _ in facts if variable in self._task.comparisons}
        return found.union(*(cases.undecided(fixed[step]) for step, cases in self._steps.items()))

    def _check_size(self, fixed: dict[NumericStep, set[int]]) -> None:
        variables = self._variables
        parts = [(self._rules([each]), set(variables.read_by[each])) for each in self._kept]
        parts += ((self._uses[s] * c.count(fixed[s]), c.every) for s, c in self._steps.items())
        parts = [(size, read & variables.counters.keys()) for size, read in parts]
        if (total := sum(size for size, read in parts if read)) <= limits.COUNTER_CASES:
            return
        _, read = max((part for part in parts if part[1]), key=lambda part: part[0])
        widest = max(sorted(read), key=variables.size)
        term = variables.counters[widest].term
        company = f", read together with {len(read) - 1} more," * (len(read) > 1)
        cause = (
            f"the counter {term}{company} takes {variables.size(widest):,} values. The actions and "
            f"comparisons then have {total:,} cases, more than the limit of "
            f"{limits.COUNTER_CASES:,}. Count '{term.name}' in coarser steps, give it a smaller "
            "range, or use fewer objects."
        )
        line = min(each.line for each in self._task.updates.values() if each.target == term)
        raise InputError(cause, self._task.file, line)

    def _reachable(self) -> list[tuple[Operator, NumericStep]]:
        """Less the operators that only one with no case could lead to."""
        found = [pair for pair in self._task.operators if self._cases.get(pair[1])]
        if len(found) == len(self._task.operators):
            return found
        relaxed = Relaxation(replace(self._task.sas, operators=tuple(each for each, _ in found)))
        free = relaxed.numbers((v, x) for v in self._task.comparisons for x in (TRUE, FALSE))
        reached = set(relaxed.reachable([*relaxed.start, *free]))
        return [
            pair for pair in found if reached.issuperset(relaxed.numbers(pair[0].preconditions))
        ]

    def _costs(self) -> set[Rational]:
        more = {step: {case.cost for case in cases} for step, cases in self._cases.items()}
        found: set[Rational] = set()
        for operator, step in self._operators:
            costs = {Fraction(operator.cost, self._scale) + each for each in more[step]}
            if min(costs) < 0:
                raise self._negative(operator.action, step)
            found |= costs
        return found

    def _negative(self, action: Atom, step: NumericStep) -> InputError:
        metric = self._task.metric
        line = next(change.line for change in step.changes if change.target == COST)
        cause = (
            f"the metric {excerpt(metric.text)} is not supported: {action} may improve it "
            f"({self._task.file}, line {line}), and no cost may be negative. Minimize a function "
            "that only increases, or leave the metric out."
        )
        return InputError(cause, metric.file, metric.line)

    def _notes(self) -> Iterator[str]:
        """One for each line whose effect stops an action from applying."""
        told = set()
        for operator, step in self._task.operators:
            for change, numbers in (
                self._steps[step].failures.items() if step in self._steps else ()
            ):
                if change.results and change.line not in told:
                    told.add(change.line)
                    cause = f"{operator.action} can't apply where {_failure(change, numbers)}."
                    yield str(InputError(cause, self._task.file, change.line))


def _failure(change: NumericEffect, numbers: Mapping[Atom, Rational | None]) -> str:
    if lacking := [term for term in change.inputs if numbers[term] is None]:
        return f"{lacking[0]} has no value yet"
    if any(evaluate(each, numbers) is None for each in change.results):
        return "this effect divides by zero"
    return f"its effects give {change.target} two different values"


def _combined(action: Atom, own: Case, cases: Iterable[Case]) -> Iterator[Operator]:
    for before, after, cost, conditional in cases:
        before = tuple(sorted(own.preconditions + before))
        after = tuple(sorted([fact for fact in own.effects + after if fact not in before]))
        yield Operator(action, before, after, int(own.cost + cost), own.conditional + conditional)
