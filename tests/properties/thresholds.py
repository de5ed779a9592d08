"""Sending a tiny task down the paths that only large ones take."""

import contextlib
import random
from unittest import mock

# The value of each constant that makes any task count as large.
_AS_IF_LARGE = {
    "pddl.ground.MOST_CASES": 1,
    "pddl.grounding.formulas._WIDE": 1,
    "pddl.grounding.grounder._MOST_EFFECT_CASES": 1,
    "pddl.grounding.schemas._MOST_CLAUSES": 1,
    "planning.lmcut._MANY_RULES": 0,
    "planning.lmcut._MANY_STEPS": 0,
    "constraints.obs_lmc._FEW_TERMS": 0,
    "lp.highs._LONG_RUN_LINES": 0,
    "lp.cbc._CHARACTERS_A_LAUNCH": 0,
    "search.compliance._PRODUCT_OPERATORS": 0,
    "recognizers.lp.routes.MANY_VALUES": 1,
    "recognizers.lp.recognizer._A_ROUND": 0,
    "recognizers.lp.recognizer._DRAFT_SECONDS": 0,
    "recognizers.exact.recognizer._DRAFT_SECONDS": 0,
}


@contextlib.contextmanager
def as_if_large(seed):
    """Lower most of the thresholds. The translator runs here, where it can see them."""
    from solver_core.pddl import child, stages

    generator = random.Random(f"thresholds {seed}")
    with contextlib.ExitStack() as stack:
        stack.enter_context(
            mock.patch.object(child, "translate", lambda k, _: stages.translate(*k))
        )
        for name, value in _AS_IF_LARGE.items():
            if generator.random() < 0.75:
                stack.enter_context(mock.patch(f"solver_core.{name}", value))
        yield
