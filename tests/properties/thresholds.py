"""Sending a tiny task down the paths that only large ones take."""

import contextlib
import pkgutil
import random
import threading
from dataclasses import replace
from typing import NamedTuple
from unittest import mock

from solver_core.search.portfolio.strategies import FOR_CONTRACTIONS, STRATEGIES

_CONTRACTION = "planning.contraction"
_SEARCH = "search.portfolio"


def _called(*_):
    return True


def _gave_something(result, *_):
    return bool(result)


class Profile(NamedTuple):
    """A path for large tasks. Names are under `solver_core`.

    With these `thresholds`, the `checks` take it on random tasks of this `kind`. It has run once
    each function in `signs` has had a call that passes its test, of the result and the arguments.
    Unless it `loosens` them, the solvers must agree, h_Ω must fall with ε, and all must be proved.
    """

    kind: str
    checks: tuple[str, ...]
    thresholds: dict
    signs: dict
    loosens: bool = True


_LP, _EXACT = ("lp_bounds", "growing_traces"), ("exact_answers", "plans", "reference_sets")
PROFILES = {
    "unsplit conditions": Profile(
        "everything",
        ("translation", "lp_bounds"),
        {
            "pddl.ground.MOST_CASES": 1,
            "pddl.grounding.formulas._WIDE": 1,
            "pddl.grounding.grounder._MOST_EFFECT_CASES": 1,
            "pddl.grounding.schemas._MOST_CLAUSES": 1,
        },
        {
            "pddl.grounding.formulas.Formulas._derive": lambda _, __, node: node.conjunctive,
            "pddl.stages._encode": lambda sas, *_: sas.has_conditional_effects,
        },
    ),
    "lazy landmarks": Profile(
        "typed",
        _LP,
        {"constraints.obs_lmc._FEW_TERMS": 0},
        {"constraints.obs_lmc.ObservationLandmarks._if_kept": lambda rows, *_: rows[1].rows},
    ),
    "contraction": Profile(
        "floors",
        (*_LP, *_EXACT),
        {f"{_CONTRACTION}.structure._MANY_VALUES": 2},
        {
            f"{_CONTRACTION}.task._restricted": lambda made, structure, *_: (
                max(made[0].sizes) < max(structure.sas.sizes)
            ),
            f"{_CONTRACTION}.roads.Roads.path": lambda steps, *_: len(steps) > 1,
        },
        loosens=False,
    ),
    "inexact contraction": Profile(
        "floors",
        ("exact_answers",),
        {f"{_CONTRACTION}.structure._MANY_VALUES": 2, "recognizers.exact.recognizer._TINY_TASK": 0},
        {
            f"{_SEARCH}.runs.Portfolio._works": lambda works, *_: not works,
            f"{_SEARCH}.strategies.compile_task": lambda _, *asked: asked[-1].name == "PLANS",
        },
        loosens=False,
    ),
    "macros": Profile(
        "floors",
        ("exact_answers", "plans"),
        {
            f"{_CONTRACTION}.structure._MANY_VALUES": 2,
            f"{_SEARCH}.runs.STRATEGIES": (STRATEGIES[0]._replace(delay=5),),
            f"{_SEARCH}.runs.FOR_CONTRACTIONS": (FOR_CONTRACTIONS[0]._replace(delay=-1),),
        },
        {"search.macros.MacroTask.original": _gave_something},
        loosens=False,
    ),
    "iterative refinement": Profile(
        "typed", _LP, {"lp.solvers.LARGEST_PLAIN_COST": 0}, {"lp.solvers.solve_exactly": _called}
    ),
    "large programs": Profile(
        "typed",
        _LP,
        {
            "lp.highs._LONG_RUN_LINES": 0,
            "lp.highs._KEPT_LINES": 0,
            "lp.cbc._ROWS_WORTH_A_BASIS": 0,
            "lp.cbc._CHARACTERS_A_LAUNCH": 0,
        },
        {
            "lp.cbc._Bases.start": _gave_something,
            "lp.highs.Highs._solve": lambda found, highs, *_: found and not highs._models,
        },
    ),
    "drafts": Profile(
        "typed",
        ("lp_bounds", "exact_answers"),
        {
            "recognizers.lp.drafts._A_ROUND": 0,
            "recognizers.lp.drafts._DRAFT_SECONDS": 0,
            "recognizers.lp.drafts.cores": lambda: 1,
            "recognizers.exact.recognizer._DRAFT_SECONDS": 0,
        },
        {"recognizers.lp.recognizer.select": lambda result, *_: result.pending},
    ),
    "two counters": Profile(
        "walks",
        ("exact_answers",),
        {"search.tracking._PRODUCT_OPERATORS": 0},
        {"search.tracking.Tracking._with_permits": _called},
    ),
    "costs too large for the planner": Profile(
        "large",
        _EXACT,
        {"search.costs._RELAXED_PLAN": 200},
        {f"{_SEARCH}.strategies.fitted": lambda costs, _: not costs[0].exact},
    ),
    "the whole portfolio": Profile(
        "typed",
        _EXACT,
        {
            # Plain A* solves a tiny task before any other search has had a turn.
            f"{_SEARCH}.runs.STRATEGIES": (*STRATEGIES[1:], STRATEGIES[0]._replace(delay=5)),
            f"{_SEARCH}.scheduler._MOST_PAUSED": 1,
            f"{_SEARCH}.scheduler.cores": lambda: 3,
            "recognizers.exact.recognizer._TINY_TASK": 0,
        },
        {
            f"{_SEARCH}.strategies.shifted": _gave_something,
            "search.beam.searches.beam_search": _called,
        },
    ),
    "too many operators for beams and potentials": Profile(
        "typed",
        _EXACT,
        {
            f"{_SEARCH}.runs.STRATEGIES": (*STRATEGIES[1:], STRATEGIES[0]._replace(delay=5)),
            f"{_SEARCH}.strategies._MOST_OPERATORS": 0,
        },
        {
            f"{_SEARCH}.strategies.CompiledQuery.start": lambda search, query, _: (
                search is None and query.task.plain and query.task.operators and not query.space
            )
        },
    ),
}


@contextlib.contextmanager
def lowered(thresholds):
    """With engines that have kept nothing. The translator runs here, where it can see them."""
    from solver_core.pddl import stages
    from solver_core.recognizers.engine import Engine

    afresh = {
        "pddl.child.translate": lambda source, _: stages.translate(*source),
        "api._engine": Engine(),
        "experiments.solve._local": threading.local(),
    }
    with contextlib.ExitStack() as stack:
        for name, value in (afresh | thresholds).items():
            stack.enter_context(mock.patch(f"solver_core.{name}", value))
        yield


@contextlib.contextmanager
def following(profile):
    """Lower the profile's thresholds. It gives the set of its signs that haven't been seen yet."""
    missing = set(profile.signs)

    def watched(name):
        function = pkgutil.resolve_name(f"solver_core.{name}")

        def watching(*arguments):
            result = function(*arguments)
            if profile.signs[name](result, *arguments):
                missing.discard(name)
            return result

        return watching

    with lowered(profile.thresholds | {name: watched(name) for name in profile.signs}):
        yield missing


@contextlib.contextmanager
def as_if_large(case, profiles=PROFILES):
    """Lower a random share of all thresholds. It gives the case, marked as having loose bounds."""
    generator = random.Random(f"thresholds {case.seed}")
    every = {name: value for each in profiles.values() for name, value in each.thresholds.items()}
    with lowered({name: value for name, value in every.items() if generator.random() < 0.6}):
        yield replace(case, as_if_large=True)
