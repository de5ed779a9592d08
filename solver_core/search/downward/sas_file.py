"""A task in the planner's input format."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from solver_core.planning.sas import FALSE, Facts, Operator
from solver_core.search.costs import PlannerCosts
from solver_core.search.task import SearchTask
from solver_core.support.cancel import Cancel

# Several searches of one task differ only in their costs.
_bodies: WeakKeyDictionary[SearchTask, list[str]] = WeakKeyDictionary()


def sas_file(task: SearchTask, costs: PlannerCosts, cancel: Cancel) -> bytes:
    """Operator i is named `oi`."""
    return "\n".join([*_sections(task, costs, cancel), ""]).encode()


def _sections(task: SearchTask, costs: PlannerCosts, cancel: Cancel) -> Iterator[str]:
    layers = {axiom.fact[0]: axiom.layer for axiom in task.axioms}
    yield f"begin_version\n3\nend_version\nbegin_metric\n1\nend_metric\n{len(task.sizes)}"
    for variable, size in enumerate(task.sizes):
        layer, names = layers.get(variable, -1), "f\n" * size
        yield f"begin_variable\nv{variable}\n{layer}\n{size}\n{names}end_variable"
    yield "0\nbegin_state"
    # A derived variable's initial value is its default.
    yield from (str(FALSE if v in layers else value) for v, value in enumerate(task.initial))
    yield f"end_state\nbegin_goal\n{_counted(task.goal)}\nend_goal\n{len(task.operators)}"
    if task not in _bodies:
        _bodies[task] = [_body(operator, cancel) for operator in task.operators]
    for index, (body, cost) in enumerate(zip(_bodies[task], costs.values, strict=True)):
        yield f"begin_operator\no{index}\n{body}\n{cost}\nend_operator"
    yield str(len(task.axioms))
    for _, conditions, (variable, value) in task.axioms:
        yield f"begin_rule\n{_counted(conditions)}\n{variable} {FALSE} {value}\nend_rule"


def _body(operator: Operator, cancel: Cancel) -> str:
    cancel.check()
    before = dict(operator.preconditions)
    effects = [f"0 {v} {before.pop(v, -1)} {value}" for v, value in operator.effects]
    if operator.conditional:
        changed = {v: before.pop(v, -1) for v in dict(fact for _, fact in operator.conditional)}
        effects += (
            f"{_counted(conditions, ' ')} {v} {changed[v]} {value}"
            for conditions, (v, value) in operator.conditional
        )
    return "\n".join([_counted(tuple(before.items())), str(len(effects)), *effects])


def _counted(facts: Facts, separator: str = "\n") -> str:
    return separator.join([str(len(facts)), *[f"{variable} {value}" for variable, value in facts]])
