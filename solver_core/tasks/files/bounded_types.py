"""unified-planning's bounded numbers. PDDL has no such types, so preconditions keep the bounds."""

import itertools
from collections.abc import Iterator
from typing import Any

from solver_core.support.errors import InputError

_MOST_EFFECTS = 8


def keeping_bounds(action: Any) -> Iterator[Any]:
    """Conditions that hold where the action leaves each fluent within its type's bounds."""
    logic = action.environment.expression_manager
    for effect in action.effects:
        kind = effect.fluent.type
        if not (kind.is_int_type() or kind.is_real_type()):
            continue
        if kind.lower_bound is None and kind.upper_bound is None:
            continue
        for case, value in _outcomes(effect, action, logic):
            inside = [logic.LE(kind.lower_bound, value)] if kind.lower_bound is not None else []
            inside += [logic.LE(value, kind.upper_bound)] if kind.upper_bound is not None else []
            condition = logic.Implies(case, logic.And(inside))
            yield (
                logic.Forall(condition, *effect.forall) if effect.forall else condition
            ).simplify()


def _outcomes(effect: Any, action: Any, logic: Any) -> Iterator[tuple[Any, Any]]:
    """Each case in which the effect fires, with its target's new value. Increases add up."""
    if effect.is_assignment():
        yield effect.condition, effect.value
        return
    fluent = effect.fluent.fluent()
    others = [e for e in action.effects if e is not effect and e.fluent.fluent() == fluent]
    others = [other for other in others if not other.is_assignment()]
    named = {term.variable() for term in effect.fluent.args if term.is_variable_exp()}
    summed = not named.issuperset(effect.forall) or any(other.forall for other in others)
    if summed or len(others) >= _MOST_EFFECTS:
        cause = (
            f"the action '{action.name}' may add many amounts to the bounded fluent "
            f"'{fluent.name}' at once. Give that no bounds, and state them as a precondition."
        )
        raise InputError(cause, "problem")
    joins = [
        logic.And(e.condition, *map(logic.Equals, e.fluent.args, effect.fluent.args))
        for e in others
    ]
    for joined in itertools.product((True, False), repeat=len(others)):
        case = (join if yes else logic.Not(join) for join, yes in zip(joins, joined, strict=True))
        value = effect.fluent
        for each in (effect, *itertools.compress(others, joined)):
            value = (logic.Plus if each.is_increase() else logic.Minus)(value, each.value)
        yield logic.And(effect.condition, *case), value
