"""Sending a tiny task down the paths that only large ones take."""

import contextlib
import random
from dataclasses import replace
from unittest import mock

# The value of each constant that makes any task count as large.
_AS_IF_LARGE = {
    "pddl.ground.MOST_CASES": 1,
    "pddl.grounding.formulas._WIDE": 1,
    "pddl.grounding.grounder._MOST_EFFECT_CASES": 1,
    "pddl.grounding.schemas._MOST_CLAUSES": 1,
    "planning.landmarks.sweeps._MANY_RULES": 0,
    "planning.landmarks.sweeps._MANY_STEPS": 0,
    "constraints.obs_lmc._FEW_TERMS": 0,
    "lp.highs._LONG_RUN_LINES": 0,
    "lp.highs._KEPT_LINES": 0,
    "lp.solvers.LARGEST_PLAIN_COST": 0,
    "lp.cbc._ROWS_WORTH_A_BASIS": 0,
    "lp.cbc._CHARACTERS_A_LAUNCH": 0,
    "search.compliance._PRODUCT_OPERATORS": 0,
    "search.costs._RELAXED_PLAN": 200,
    "search.portfolio.scheduler._MOST_PAUSED": 1,
    "search.portfolio.scheduler.cores": lambda: 3,
    "recognizers.lp.large_maps.interior_point._MANY_PLACES": 0,
    "recognizers.lp.large_maps.interior_point._MANY_STEPS": 0,
    "recognizers.lp.large_maps.walks.MANY_VALUES": 2,
    "recognizers.lp.drafts._A_ROUND": 0,
    "recognizers.lp.drafts._DRAFT_SECONDS": 0,
    "recognizers.exact.recognizer._DRAFT_SECONDS": 0,
    "recognizers.exact.recognizer._TINY_TASK": 0,
}


@contextlib.contextmanager
def as_if_large(case):
    """Lower most of the thresholds. The translator runs here, where it can see them.

    It gives the case marked as one in which bounds may be loose.
    """
    from solver_core.pddl import child, stages
    from solver_core.search.portfolio.strategies import STRATEGIES

    generator = random.Random(f"thresholds {case.seed}")
    with contextlib.ExitStack() as stack:
        stack.enter_context(
            mock.patch.object(child, "translate", lambda k, _: stages.translate(*k))
        )
        # Plain A* solves a tiny task before any other search has had a turn.
        searches = {
            "search.portfolio.runs.STRATEGIES": (*STRATEGIES[1:], STRATEGIES[0]._replace(delay=5))
        }
        for name, value in (_AS_IF_LARGE | searches).items():
            if generator.random() < 0.6:
                stack.enter_context(mock.patch(f"solver_core.{name}", value))
        yield replace(case, as_if_large=True)
