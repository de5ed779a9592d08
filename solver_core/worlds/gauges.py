"""Counters in a picture: they play no part in finding its layout, and are then added as gauges."""

from dataclasses import replace

from solver_core.planning.abstraction import numeric_variables
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Facts, Operator, SasTask
from solver_core.worlds.maps.markings import badge
from solver_core.worlds.maps.model import Level, Map


def without_numbers(problem: Problem) -> Problem:
    """The other variables keep their numbers. Only its structure means anything."""
    sas, numeric = problem.sas, numeric_variables(problem.sas)

    def rest(facts: Facts) -> Facts:
        return tuple([fact for fact in facts if fact[0] not in numeric])

    def bare(operator: Operator) -> Operator:
        action, before, after, _, conditional = operator
        effects = (effect for effect in conditional if effect.fact[0] not in numeric)
        cases = dict.fromkeys(each._replace(conditions=rest(each.conditions)) for each in effects)
        return Operator(action, rest(before), rest(after), 1, tuple(cases))

    task = SasTask(
        variables=tuple(() if v in numeric else atoms for v, atoms in enumerate(sas.variables)),
        initial=tuple(0 if v in numeric else value for v, value in enumerate(sas.initial)),
        operators=tuple(dict.fromkeys(map(bare, sas.operators))),
        mutex_groups=sas.mutex_groups,
        axioms=tuple(
            each._replace(conditions=rest(each.conditions))
            for each in sas.axioms
            if each.fact[0] not in numeric
        ),
    )
    return replace(problem, sas=task)


def with_gauges(layout: Map, sas: SasTask) -> Map:
    levels, badges = dict(layout.levels), dict(layout.badges)
    for variable, counter in sas.counters.items():
        gauge = badge(counter.term.name, counter.term.args, layout.roles, layout.homes)
        for value in range(len(counter.numbers)):
            levels[variable, value] = Level(gauge, counter.amount(value), counter.share(value))
            badges[variable, value] = gauge
    return replace(layout, levels=levels, badges=badges)
