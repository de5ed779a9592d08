"""One beam search, and the removal of a plan's needless steps."""

from collections.abc import Generator

import numpy as np

from solver_core.planning.sas import holds
from solver_core.search.beam.guides import BeamGuide
from solver_core.search.beam.space import Array, Space
from solver_core.search.task import SearchTask

MOST_STEPS = 400
_PATIENCE_STEPS = 40
# These bound the time and the memory of one step.
_MOST_SUCCESSORS = 20_000
_MOST_CELLS = 4_000_000
# With no plan to follow, a state earns a bonus for each fact that no better state has had.
_STEPS_A_NOVEL_FACT, _MOST_NOVEL_FACTS = 2, 5

Operators = list[int]


def beam_search(
    space: Space, guide: BeamGuide, width: int, below: float, random: np.random.Generator
) -> Generator[None, None, Operators | None]:
    """The best plan that it finds that costs less than `below`. It yields after each step."""
    rest = np.append(space.costs[list(guide.tail)], 0)[::-1].cumsum()[::-1]
    step = space.step_cost
    most = min(_MOST_SUCCESSORS, _MOST_CELLS // (space.facts + len(space.costs) // 8))
    states, costs, seen = space.initial, np.zeros(1), space.keys(space.initial)
    history: list[tuple[Array, Array]] = []
    best = None
    lowest = np.full(space.facts, np.inf)
    nearest, give_up = np.inf, _PATIENCE_STEPS
    while len(states) and len(history) < min(give_up, MOST_STEPS):
        operators, rows = space.moves(states)
        reached = costs[rows] + space.costs[operators]
        # The rows are in order of merit. Of equal states, `unique` keeps the first.
        moves = np.lexsort((rows, reached))
        moves = moves[reached[moves] < below][:most]
        states = space.successors(states[rows[moves]], operators[moves])
        keys, distinct = np.unique(space.keys(states), return_index=True)
        fresh = seen[np.searchsorted(seen, keys) % len(seen)] != keys
        states, keys, moves = states[distinct[fresh]], keys[fresh], moves[distinct[fresh]]
        if not len(states):
            break
        costs = reached[moves]
        guesses, joins = guide.judge(states)
        if guesses.min() < nearest:
            nearest, give_up = guesses.min(), len(history) + _PATIENCE_STEPS
        totals = np.where(joins < 0, np.inf, costs + rest[joins])
        if totals[finisher := totals.argmin()] < below:
            below, move = totals[finisher], moves[finisher]
            best = [
                *_path(history, rows[move]),
                int(operators[move]),
                *guide.tail[joins[finisher] :],
            ]
        merits = costs + guesses + step / 4 * random.random(len(states))
        # The best plan's own state stays, so that a later shortcut can build on it.
        if not guide.tail:
            novel = (guesses[:, None] < lowest[states]).sum(1)
            merits -= _STEPS_A_NOVEL_FACT * step * np.minimum(novel, _MOST_NOVEL_FACTS)
        if joins[finisher] >= 0:
            merits[finisher] = -np.inf
        kept = np.argsort(merits)[:width]
        kept = kept[merits[kept] < np.inf]
        states, costs = states[kept], costs[kept]
        if not guide.tail:
            np.minimum.at(lowest, states, guesses[kept, None] - step / 100)
        seen = np.sort(np.concatenate([seen, keys[kept]]), kind="stable")
        history.append((operators[moves[kept]], rows[moves[kept]]))
        yield
    return best


def _path(history: list[tuple[Array, Array]], row: int) -> Operators:
    steps = []
    for operators, rows in reversed(history):
        steps.append(int(operators[row]))
        row = rows[row]
    return steps[::-1]


def without_needless(task: SearchTask, plan: Operators) -> Generator[None, None, Operators]:
    """Drop a step with all that then fail to apply, wherever the goal is still reached.

    This is action elimination (Nakhost and Müller 2010).
    """
    position, state = 0, task.initial
    while position < len(plan):
        end, rest = state, []
        for step in plan[position + 1 :]:
            if task.operators[step].applies(end):
                end = task.operators[step].apply(end)
                rest.append(step)
        if holds(task.goal, end):
            plan = plan[:position] + rest
        else:
            state = task.operators[plan[position]].apply(state)
            position += 1
        yield
    return plan
