"""The whole translation, stage by stage, in the calling process and without limits."""

import contextlib
import math
from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import replace
from fractions import Fraction

from solver_core.pddl.encoding.invariants import proposed_groups
from solver_core.pddl.encoding.mutexes import kept_mutexes
from solver_core.pddl.encoding.operators import operators
from solver_core.pddl.encoding.variables import choose_variables
from solver_core.pddl.ground import GroundTask
from solver_core.pddl.grounding.grounder import Grounder
from solver_core.pddl.lifted import TOTAL_COST, LiftedTask
from solver_core.pddl.numbers.roles import extent, functions_read, unread_notes, with_plain_costs
from solver_core.pddl.reading.task import read_task
from solver_core.planning.problem import Problem
from solver_core.planning.sas import TRUE, Axiom, SasTask
from solver_core.support import limits
from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom, TextFile, Tree, Watch
from solver_core.tasks.syntax.conditions import Condition, ConditionReader, Fault, atoms_in
from solver_core.tasks.syntax.expressions import Rational
from solver_core.tasks.syntax.goals import own_goal


def translate(
    domain: TextFile,
    problem: TextFile,
    negated: Set[Atom],
    formulas: Set[Tree],
    watched: Set[Watch] = frozenset(),
) -> Problem:
    """The goals' `negated` atoms get a variable each, and their `formulas` derived atoms.

    The `watched` terms keep all their values that a trace may tell apart.
    """
    lifted = read_task(domain, problem)
    conditions = _conditions(lifted, formulas)
    watches = sorted(each for each in watched if not lifted.vocabulary.term_fault(each.term))
    wanted = (extent(each) for each in watches if each.wanted)
    read = functions_read(lifted, (*conditions.values(), *wanted))
    ignored = {each.term.name for each in watches} & ({TOTAL_COST.name, *lifted.updated} - read)
    notes = list(unread_notes(lifted, read, ignored))
    lifted = _with_constant_definitions_worked_out(with_plain_costs(lifted, read))
    grounder = Grounder(lifted)
    common = tuple(atom for part in lifted.common_goal for atom in grounder.goal_atoms(part))
    goals = {tree: grounder.goal_atoms(condition) for tree, condition in conditions.items()}
    constants = {}
    for each in (each for each in watches if each.term.name not in ignored):
        if each.term in grounder.functions.counters:
            grounder.goal_atoms(extent(each))
        else:
            constants[each.term] = lifted.values[each.term.name].get(each.term.args)
    task = grounder.task
    asked = {*negated, *common, *(atom for atoms in goals.values() for atom in atoms)}
    groups = proposed_groups(task, lifted.vocabulary.predicates, grounder.applied)
    scale = _scale({action.cost for action in task.actions}, problem.name)
    sas = _encode(task, groups, {atom.positive for atom in asked if atom.negated}, scale)
    if lifted.updates:
        from solver_core.pddl.numbers.compilation import Compilation

        numbers = Compilation(sas, scale, lifted, grounder.functions, read, asked)
        scale = _scale(numbers.costs, problem.name)
        sas = numbers.classical(scale)
        notes += numbers.notes
    divisor = math.gcd(*(operator.cost for operator in sas.operators)) or scale
    return Problem(
        sas=_divided(sas, divisor),
        vocabulary=lifted.vocabulary,
        static=_static(lifted),
        common_goal=common,
        notes=(*lifted.notes, *grounder.notes, *grounder.functions.notes(), *notes),
        cost_unit=Fraction(divisor, scale),
        formulas=goals,
        achievers=_achievers(lifted),
        own_goal=_own_key(problem),
        constants=constants,
    )


def _conditions(task: LiftedTask, formulas: Iterable[Tree]) -> dict[Tree, Condition]:
    found = {}
    for tree in sorted(formulas, key=repr):
        with contextlib.suppress(Fault):  # `Vocabulary.check` tells of it, with its line.
            found[tree] = ConditionReader(task.vocabulary).condition(tree, {}, None)
    return found


def _encode(task: GroundTask, groups: list[list[int]], negated: Set[Atom], scale: int) -> SasTask:
    mutexes = kept_mutexes(task, groups)
    alone = {number for number, atom in enumerate(task.atoms) if negated and atom in negated}
    variables = choose_variables(task, mutexes, alone)
    facts = variables.facts
    initial = [len(atoms) for atoms in variables.atoms]
    for variable, value in map(facts.__getitem__, task.initial):
        initial[variable] = value
    axioms = {
        Axiom(layer, tuple(sorted(case.items())), facts[head])
        for layer, conditions, head in task.rules
        if mutexes.holders(conditions) is not None
        for case in variables.cases(conditions)
    }
    sas = SasTask(
        variables=tuple(tuple(task.atoms[atom] for atom in atoms) for atoms in variables.atoms),
        initial=tuple(initial),
        operators=tuple(operators(task.actions, variables, scale)),
        mutex_groups=tuple(tuple(facts[atom] for atom in group) for group in mutexes.groups),
        axioms=tuple(sorted(axioms)),
    )
    return replace(sas, initial=sas.derive(sas.initial))


def _with_constant_definitions_worked_out(task: LiftedTask) -> LiftedTask:
    """A predicate that is derived only from what never changes joins the initial state."""
    varying = task.changed | task.updated
    uses = [(each.name, atom.name) for each in task.definitions for atom in atoms_in(each.body)]
    while more := {name for name, used in uses if used in varying} - varying:
        varying |= more
    if not (constant := tuple(each for each in task.definitions if each.name not in varying)):
        return task
    sas = _encode(Grounder(replace(task, actions=(), definitions=constant)).task, [], set(), 1)
    initial = {name: set(rows) for name, rows in task.initial.items()}
    for (atom,), value in zip(sas.variables, sas.initial, strict=True):
        if value == TRUE and atom.name in task.layers:
            initial[atom.name].add(atom.args)
    return replace(
        task,
        initial=initial,
        definitions=tuple(each for each in task.definitions if each.name in varying),
        layers={name: layer for name, layer in task.layers.items() if name in varying},
    )


def _scale(costs: Set[Rational], file: str) -> int:
    """The least factor that makes every cost a whole number."""
    scale = math.lcm(*(cost.denominator for cost in costs))
    if max(1, *costs, 0) * scale >= 10**limits.COST_DIGITS:
        cause = (
            f"as whole numbers, the costs have more digits than the limit of {limits.COST_DIGITS}."
        )
        raise InputError(cause, file)
    return scale


def _divided(sas: SasTask, divisor: int) -> SasTask:
    """Without their common divisor, the costs are the same in whatever unit the PDDL has them."""
    if divisor == 1:
        return sas
    return replace(sas, operators=tuple(o._replace(cost=o.cost // divisor) for o in sas.operators))


def _static(task: LiftedTask) -> frozenset[Atom]:
    changed = task.changed
    atoms = [Atom(n, row) for n, rows in task.initial.items() if n not in changed for row in rows]
    atoms += (Atom("=", (name, name)) for name in task.members["object"])
    return frozenset(atoms)


def _achievers(task: LiftedTask) -> dict[tuple[str, bool], tuple[str, ...]]:
    found: dict[tuple[str, bool], dict[str, None]] = defaultdict(dict)
    for action in task.actions:
        for literal in (literal for effect in action.effects for literal in effect.literals):
            found[literal.name, literal.negated][action.name] = None
    derived = {(name, negated): () for name in task.layers for negated in (False, True)}
    return {key: tuple(names) for key, names in found.items()} | derived


def _own_key(problem: TextFile) -> frozenset[Atom | Tree] | None:
    try:
        goal = own_goal(problem)
    except InputError:
        return frozenset()
    return goal.key if goal else None
