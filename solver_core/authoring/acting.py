"""Taking a trace's steps from the initial state, to see what can be done next."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver_core.authoring.grouping import cuts_a_group, with_inserted
from solver_core.planning.problem import Problem
from solver_core.planning.replay import observed_step
from solver_core.planning.resolution import resolver
from solver_core.search.plans import Plan, PlanStep
from solver_core.tasks.content import Step
from solver_core.tasks.model import Atom


@dataclass(frozen=True)
class Walk:
    """`plan` has the steps that were taken, and `observed` the index of each that was seen.

    If an observed step doesn't apply, the walk is `stuck` at its index, and has no `options`.
    """

    plan: Plan
    observed: tuple[int, ...]
    options: tuple[Atom, ...]
    stuck: int | None = None


def walk(problem: Problem, steps: Sequence[Step]) -> Walk:
    """Noise never happened. A step that is switched off did, unless it can't have."""
    sas = problem.sas
    states, taken = [sas.initial], list[PlanStep]()
    observed: list[int] = []
    readings, stuck = [], None
    resolved = resolver(problem).resolve(step.percept for step in steps)
    for index, (step, each) in enumerate(zip(steps, resolved, strict=True)):
        if step.noise:
            continue
        if each and any(test.passes(states[-1]) for test in each.tests):
            readings += [(len(observed), len(taken))] * step.enabled
        elif operator := each and observed_step(sas, states[-1], each):
            cost = operator.cost * problem.cost_unit
            taken.append(PlanStep(operator.action, cost, len(observed) if step.enabled else None))
            states.append(sas.successor(states[-1], operator))
        elif step.enabled:
            stuck = index
            break
        observed += [index] * step.enabled
    options = () if stuck is not None else sas.applicable(states[-1])
    actions = tuple(dict.fromkeys(sas.operators[index].action for index in options))
    plan = Plan(tuple(taken), tuple(states), False, tuple(readings))
    return Walk(plan, tuple(observed), actions, stuck)


def with_gaps_filled(steps: Sequence[Step], plan: Plan, seen: bool = False) -> list[Step] | None:
    """`plan` makes the steps that are on and no noise. Its others are put in, unseen or `seen`.

    An unknown argument stays unknown. A group's members come in the order that the plan chose.
    If that order interleaves two ordered groups, no trace can list it, and there is no result.
    """
    made = [index for index, step in enumerate(steps) if step.enabled and not step.noise]
    timed: list[tuple[float, int | Atom]] = [(time, made[i]) for i, time in plan.readings]
    for time, (action, _, observation) in enumerate(plan.steps):
        timed.append((time + 0.5, action if observation is None else made[observation]))
    noise = [index for index, step in enumerate(steps) if step.noise][::-1]
    filled: list[Step] = []
    between: list[Atom] = []
    for _, each in sorted(timed, key=lambda pair: pair[0]):
        if isinstance(each, Atom):
            between.append(each)
            continue
        while noise and noise[-1] < each:
            filled.append(steps[noise.pop()])
        last = filled[-1:]
        filled[-1:] = with_inserted([*last, steps[each]], len(last), between, seen)
        between.clear()
    filled += (steps[index] for index in reversed(noise))
    return None if cuts_a_group(filled) else filled
