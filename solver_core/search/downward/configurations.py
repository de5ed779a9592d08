"""The ways to run the planner, each with heuristics that its own manual allows for the task."""

from collections.abc import Callable
from dataclasses import dataclass

from solver_core.search.task import SearchTask

# Exact negation of axioms can take exponential time.
_FF = "eval_modify_costs(ff(axioms=approximate_negative),cost_type=plusone)"
_PATTERNS = "ipdb(max_time=0.04,num_samples=100,min_improvement=2,pdb_max_size=20000)"
_REFINED_PATTERNS = "cpdbs(multiple_cegar(total_max_time=0.04,max_pdb_size=20000))"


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
    return "pruning=atom_centric_stubborn_sets()" if task.plain else "pruning=null()"


OPTIMAL = Configuration(lambda task: f"astar({_admissible(task)},{_pruning(task)})", optimal=True)
PATTERNS = Configuration(lambda _: f"astar({_PATTERNS})", optimal=True)
"""For a `plain` task. It is weaker than LM-cut, but sees a hundred times as many states."""
REFINED_PATTERNS = Configuration(lambda _: f"astar({_REFINED_PATTERNS})", optimal=True)
"""The same, with patterns grown from the flaws of abstract plans. That suits large variables."""
CHEAP = Configuration(
    lambda task: f"astar({_REFINED_PATTERNS if task.plain else 'blind()'})", optimal=True
)
"""For any task. Its time for a state doesn't grow with the number of operators."""
WEIGHTED = Configuration(lambda task: f"eager_wastar([{_admissible(task)}],w=2)")
"""Its plans cost at most twice the optimum."""
GOOD = Configuration(lambda _: f"let(h,{_FF},lazy_wastar([h],preferred=[h],w=2,cost_type=plusone))")
QUICK = Configuration(lambda _: f"let(h,{_FF},lazy_greedy([h],preferred=[h]))")
