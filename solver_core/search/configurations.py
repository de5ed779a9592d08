"""The ways to run the planner, each with heuristics that its own manual allows for the task."""

from collections.abc import Callable
from dataclasses import dataclass

from solver_core.search.task import SearchTask

# Exact negation of axioms can take exponential time.
_FF = "eval_modify_costs(ff(axioms=approximate_negative),cost_type=plusone)"


@dataclass(frozen=True)
class Configuration:
    """`search` gives the planner's option. Only an `optimal` search bounds the cost from below."""

    search: Callable[[SearchTask], str]
    optimal: bool = False

    def complete(self, task: SearchTask) -> bool:
        """Whether there is no plan if it finds none. With axioms, FF may see false dead ends."""
        return self.optimal or not task.axioms


def _admissible(task: SearchTask) -> str:
    if task.axioms:
        return "blind()"
    return "hmax()" if task.has_conditional_effects else "lmcut()"


def _pruning(task: SearchTask) -> str:
    plain = not task.axioms and not task.has_conditional_effects
    return "pruning=atom_centric_stubborn_sets()" if plain else "pruning=null()"


def _close(task: SearchTask) -> str:
    """A* with a weight of 1.5."""
    if task.axioms or task.has_conditional_effects:
        return f"let(h,{_FF},eager_wastar([h],preferred=[h],w=1,cost_type=plusone))"
    order = "tiebreaking([sum([weight(g(),2),weight(h,3)]),h])"
    return f"let(h,lmcut(),eager({order},{_pruning(task)}))"


OPTIMAL = Configuration(lambda task: f"astar({_admissible(task)},{_pruning(task)})", optimal=True)
CLOSE = Configuration(_close)
WEIGHTED = Configuration(lambda task: f"eager_wastar([{_admissible(task)}],w=2)")
"""Its plans cost at most twice the optimum."""
GOOD = Configuration(lambda _: f"let(h,{_FF},lazy_wastar([h],preferred=[h],w=2,cost_type=plusone))")
QUICK = Configuration(lambda _: f"let(h,{_FF},lazy_greedy([h],preferred=[h]))")
