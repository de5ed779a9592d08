"""Taking a trace's steps from the initial state, to see what can be done next."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver_core.planning.evidence import resolve
from solver_core.planning.problem import Problem
from solver_core.planning.replay import observed_step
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
    states, taken = [sas.initial], []
    observed: list[int] = []
    stuck = None
    resolved = resolve(sas, (step.action for step in steps))
    for index, (step, each) in enumerate(zip(steps, resolved, strict=True)):
        operator = observed_step(sas, states[-1], each) if each and not step.noise else None
        if operator:
            cost = operator.cost * problem.cost_unit
            taken.append(PlanStep(step.action, cost, len(observed) if step.enabled else None))
            observed += [index] * step.enabled
            states.append(sas.successor(states[-1], operator))
        elif step.enabled and not step.noise:
            stuck = index
            break
    options = () if stuck is not None else sas.applicable(states[-1])
    actions = tuple(dict.fromkeys(sas.operators[index].action for index in options))
    return Walk(Plan(tuple(taken), tuple(states), optimal=False), tuple(observed), actions, stuck)


def with_gaps_filled(steps: Sequence[Step], plan: Plan) -> list[Step]:
    """`plan` makes the steps that are on and no noise. Its others become unseen steps."""
    filled: list[Step] = []
    rest = iter(plan.steps)
    for step in steps:
        if step.enabled and not step.noise:
            while (taken := next(rest)).observation is None:
                filled.append(Step(taken.action, enabled=False))
        if step.enabled or step.noise:
            filled.append(step)
    return filled
