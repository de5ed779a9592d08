"""Reading the metric as what each action costs."""

from collections.abc import Mapping, Set
from dataclasses import replace

from solver_core.pddl.lifted import TOTAL_COST, Metric, Objects
from solver_core.pddl.reading.lisp import Form
from solver_core.support.errors import excerpt
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import ConditionReader, written
from solver_core.tasks.syntax.expressions import Expression, Rational, linear, substituted, terms_in
from solver_core.tasks.vocabulary import Vocabulary

# Without durations, it is the number of steps.
_TOTAL_TIME = Atom("total-time")
_SIGNS = {"minimize": 1, "maximize": -1}


def read_metric(
    problem: Form,
    names: Vocabulary,
    values: Mapping[str, Mapping[Objects, Rational]],
    updated: Set[str],
    notes: list[str],
) -> Metric:
    """`updated` has the functions that actions change. Raises `Fault` and `InputError`."""
    blocks = problem.children(":metric")
    if blocks[1:]:
        raise blocks[1].error("a problem has at most one metric.")
    metric = _metric(blocks[0], names, values, updated, notes) if blocks else Metric()
    if TOTAL_COST.name in updated and not metric.weights:
        notes.append("The problem has no (:metric minimize (total-cost)), so every action costs 1.")
    return metric


def _metric(
    block: Form,
    names: Vocabulary,
    values: Mapping[str, Mapping[Objects, Rational]],
    updated: Set[str],
    notes: list[str],
) -> Metric:
    words = block[1] if len(block) == 2 and isinstance(block[1], Form) else block[1:]
    text = " ".join(map(written, words))
    refused = f"the metric {excerpt(text)} is not supported."
    if len(words) != 2 or written(words[0]) not in _SIGNS:
        raise block.error(f"{refused} Write it as (:metric minimize (total-cost)).")
    names = replace(names, functions={_TOTAL_TIME.name: frozenset({0}), **names.functions})
    amount = ConditionReader(names).expression(_unwrapped(words[1]), {}, block)

    def constant(term: Atom) -> Expression:
        if term.name in updated or term == _TOTAL_TIME:
            return term
        return values[term.name].get(term.args, term)

    if (total := linear(substituted(amount, constant))) is None:
        raise block.error(f"{refused} It must be a weighted sum of functions.")
    weights = total.times(_SIGNS[words[0]]).weights
    step = 0 if _TOTAL_TIME.name in updated else weights.pop(_TOTAL_TIME, 0)
    if step < 0:
        raise block.error(f"{refused} It rewards long plans. Minimize (total-time).")
    weights = {term: weight for term, weight in weights.items() if term.name in updated}
    if not step and not weights:
        named = next(terms_in(amount), written(words[1]))
        notes.append(f"No action increases the metric, {named}, so every action costs 1.")
        return Metric()
    return Metric(step, weights, text, block.file, block.line)


def _unwrapped(item: object) -> object:
    """Planners put up with `((total-cost))`."""
    while isinstance(item, Form) and len(item) == 1 and isinstance(item[0], Form):
        item = item[0]
    return item
