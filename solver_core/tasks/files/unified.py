"""A task from unified-planning's objects."""

import re
import threading
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.files.bounded_types import keeping_bounds
from solver_core.tasks.model import Atom, Goal, Observation, OneOf, Percept, Reading, Task, TextFile
from solver_core.tasks.syntax.atoms import parse_conjuncts
from solver_core.tasks.syntax.expressions import Rational, number_text
from solver_core.tasks.syntax.goals import merge_repeats, parse_goal
from solver_core.tasks.syntax.logs.readings import reading
from solver_core.tasks.syntax.measurements import measurement

_OPERATORS = {"PLUS": "+", "MINUS": "-", "TIMES": "*", "DIV": "/"}
_WRITING = threading.Lock()


def task_from_problem(
    problem: Any, goals: Iterable[Any], observations: Iterable[Any] | Any
) -> Task:
    """Make a task from a unified-planning `Problem`. Raises `InputError`.

    Each goal is a Boolean expression, or a list of them that must all hold.
    The problem's goals are ignored. `observations` is a `SequentialPlan`, or a sequence of
    `ActionInstance`s, facts and `State`s. A fact is a Boolean fluent, a comparison of numbers, or
    its `Not`. An `And` or a list of facts held together, and of an `Or` at least one part held.
    """
    from unittest.mock import patch

    from unified_planning.exceptions import UPException
    from unified_planning.io.pddl_writer import ConverterToPDDLString, PDDLWriter

    try:
        writer = PDDLWriter(writable := _writable(problem))
        # The writer rounds, and three times 0.3333333333 falls short of 1.
        with (
            _WRITING,
            patch.object(ConverterToPDDLString, "convert_fraction", staticmethod(_exact)),
        ):
            domain, initial = writer.get_domain(), writer.get_problem()
    except (UPException, NotImplementedError) as error:
        cause = " ".join(" ".join(map(str, error.args)).split()) or "it has no PDDL form."
        raise InputError(
            f"unified-planning can't write this as PDDL: {cause}", "problem"
        ) from error
    names = _Names(problem, writable, writer)
    candidates = [names.goal(goal, number) for number, goal in enumerate(goals, 1)]
    steps = enumerate(getattr(observations, "actions", observations), 1)
    trace = tuple(Observation(names.percept(step, number), number) for number, step in steps)
    distinct, notes = merge_repeats(candidates, "goals")
    files = TextFile("domain", domain), TextFile("problem", initial)
    return Task(problem.name or "problem", *files, distinct, trace, notes=notes)


def _exact(number: Rational) -> str:
    """A float arrives as a fraction of a high power of 2, and stands for a short decimal."""
    if number.denominator % 2**30 == 0:
        number = Fraction(f"{float(number):.10g}")
    above, _, below = number_text(number).partition("/")
    return _bracket("/", above, below) if below else above


def _writable(original: Any) -> Any:
    """A copy that the writer loses nothing of.

    It leaves out an action that never applies, the cost of one that has no effect, and the bounds
    of a number's type.
    """
    from unified_planning.model import Fluent, InstantaneousAction, MinimizeActionCosts

    for action in original.actions:
        if getattr(action, "simulated_effect", None) or getattr(action, "simulated_effects", None):
            cause = f"simulated effects, as in the action '{action.name}', are not supported."
            raise InputError(cause, "problem")
    problem = original.clone()
    problem.clear_goals()
    name = "never"
    while problem.has_name(name):
        name += "_"
    never = Fluent(name, environment=problem.environment)
    for action in (a for a in problem.actions if isinstance(a, InstantaneousAction)):
        for condition in list(keeping_bounds(action)):
            action.add_precondition(condition)
        impossible = any(condition.simplify().is_false() for condition in action.preconditions)
        if (impossible or not action.effects) and not problem.has_fluent(name):
            problem.add_fluent(never, default_initial_value=False)
        if impossible:
            action.clear_preconditions()
            action.add_precondition(never)
        if not action.effects:
            action.add_effect(never, False)
    problem.clear_quality_metrics()
    for metric in original.quality_metrics:
        if metric.is_minimize_action_costs():
            costs = {problem.action(a.name): metric.get_action_cost(a) for a in original.actions}
            if free := [action.name for action, cost in costs.items() if cost is None]:
                cause = f"the metric gives the action '{free[0]}' no cost, and has no default."
                raise InputError(cause, "problem")
            metric = MinimizeActionCosts(costs, environment=problem.environment)
        problem.add_quality_metric(metric)
    return problem


class _Names:
    """Goals and observations under the names that the writer chose for what PDDL can't spell."""

    def __init__(self, original: Any, problem: Any, writer: Any) -> None:
        self._original, self._problem, self._writer = original, problem, writer

    def goal(self, item: Any, number: int) -> Goal:
        try:
            text = self._formula(item, {})
        except ValueError as error:
            raise InputError(str(error), "goals", number) from None
        return Goal((), number) if text == "(and)" else parse_goal(text, "goals", number)

    def percept(self, item: Any, number: int) -> Percept:
        from unified_planning.exceptions import UPException
        from unified_planning.model import FNode, State

        try:
            if hasattr(item, "actual_parameters"):
                known = self._problem.has_action(item.action.name)
                action = self._problem.action(item.action.name) if known else item.action
                return self._atom(action, item.actual_parameters)
            if isinstance(item, State):
                return reading(list(self._literals(list(self._listed(item)))), whole=True)
            if isinstance(item, FNode) and item.is_or():
                return OneOf(tuple(map(self._reading, item.args)))
            return self._reading(item)
        except InputError as error:
            raise InputError(error.cause, "observations", number) from None
        except (ValueError, UPException) as error:
            raise InputError(str(error), "observations", number) from None

    def _listed(self, state: Any) -> Iterator[Any]:
        """What a whole state says of the fluents that change: the true facts, and the numbers."""
        from unified_planning.model.fluent import get_all_fluent_exp

        problem, static = self._original, self._original.get_static_fluents()
        for fluent in (fluent for fluent in problem.fluents if fluent not in static):
            for node in get_all_fluent_exp(problem, fluent):
                if not (value := state.get_value(node)).is_false():
                    yield node if value.is_true() else node.Equals(value)

    def _reading(self, item: Any) -> Reading:
        if not (literals := list(self._literals(item))):
            raise ValueError("this list holds no fact.")
        return reading(literals)

    def _literals(self, item: Any) -> Iterator[Atom]:
        from unified_planning.model import Fluent, FNode

        if isinstance(item, Fluent) and not item.arity:
            item = item()
        is_node = isinstance(item, FNode)
        if isinstance(item, list | tuple | set | frozenset) or (is_node and item.is_and()):
            for part in item.args if is_node else item:
                yield from self._literals(part)
            return
        negated = is_node and item.is_not()
        fact = item.arg(0) if negated else item
        if not is_node:
            raise ValueError(f"{excerpt(str(item))} is no ActionInstance, fact or State.")
        if fact.is_fluent_exp() and fact.type.is_bool_type():
            yield self._atom(fact.fluent(), fact.args)._replace(negated=negated)
        elif compared := measurement(parse_conjuncts(self._formula(item, {}), "", None)[0]):
            yield compared
        else:
            raise ValueError(f"{excerpt(str(item))} is no fluent or comparison, nor its negation.")

    def _atom(self, head: Any, arguments: Iterable[Any]) -> Atom:
        return Atom(self._name(head), tuple(self._term(node, {}) for node in arguments))

    def _formula(self, item: Any, variables: dict[Any, str]) -> str:
        from unified_planning.model import Fluent, FNode

        if isinstance(item, list | tuple | set | frozenset):
            return _bracket("and", *(self._formula(part, variables) for part in item))
        if not isinstance(item, FNode | bool) and not (isinstance(item, Fluent) and not item.arity):
            raise ValueError(f"{excerpt(str(item))} is no Boolean expression.")
        (node,) = self._problem.environment.expression_manager.auto_promote(item)
        if node.is_bool_constant():
            return "(and)" if node.is_true() else "(or)"
        if (
            node.is_le()
            or node.is_lt()
            or (node.is_equals() and not node.arg(0).type.is_user_type())
        ):
            head = "<=" if node.is_le() else "<" if node.is_lt() else "="
            return _bracket(head, *(self._amount(side, variables) for side in node.args))
        if node.is_equals() or (node.is_fluent_exp() and node.type.is_bool_type()):
            head = "=" if node.is_equals() else self._name(node.fluent())
            return _bracket(head, *(self._term(argument, variables) for argument in node.args))
        if node.is_forall() or node.is_exists():
            return self._quantified(node, variables)
        if node.is_iff():
            one, other = (self._formula(part, variables) for part in node.args)
            return _bracket("and", _bracket("imply", one, other), _bracket("imply", other, one))
        if not (node.is_and() or node.is_or() or node.is_not() or node.is_implies()):
            raise ValueError(f"{excerpt(str(node))} is no Boolean expression.")
        head = "imply" if node.is_implies() else node.node_type.name.lower()
        return _bracket(head, *(self._formula(part, variables) for part in node.args))

    def _amount(self, node: Any, variables: dict[Any, str]) -> str:
        if node.is_int_constant() or node.is_real_constant():
            return _exact(node.constant_value())
        if node.is_fluent_exp():
            terms = (self._term(argument, variables) for argument in node.args)
            return _bracket(self._name(node.fluent()), *terms)
        if node.node_type.name not in _OPERATORS:
            raise ValueError(f"{excerpt(str(node))} is no number, fluent or arithmetic.")
        parts = (self._amount(part, variables) for part in node.args)
        return _bracket(_OPERATORS[node.node_type.name], *parts)

    def _quantified(self, node: Any, outer: dict[Any, str]) -> str:
        variables, declared = dict(outer), []
        for variable in node.variables():
            name = "?" + re.sub(r"\W", "_", variable.name.lower())
            while name in variables.values():
                name += "_"
            variables[variable] = name
            declared.append(f"{name} - {self._name(variable.type)}")
        head = "forall" if node.is_forall() else "exists"
        return _bracket(head, _bracket(*declared), self._formula(node.arg(0), variables))

    def _term(self, node: Any, variables: dict[Any, str]) -> str:
        if node.is_variable_exp() and node.variable() in variables:
            return variables[node.variable()]
        if not node.is_object_exp():
            raise ValueError(
                f"{excerpt(str(node))} is neither an object nor a quantified variable."
            )
        return self._name(node.object())

    def _name(self, item: Any) -> str:
        from unified_planning.exceptions import UPException

        try:
            return str(self._writer.get_pddl_name(item)).lower()
        except UPException:
            raise ValueError(f"{excerpt(item.name)} is not part of the problem.") from None


def _bracket(*words: str) -> str:
    return f"({' '.join(words)})"
