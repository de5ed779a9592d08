"""A recognition task as text, with its brute-force answers, and ways to make it smaller."""

import math
import tempfile
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from solver_core import load_task
from solver_core.pddl.translator import translate_task
from solver_core.support.cancel import Cancel
from tests.properties.brute_force import Semantics, parse

MOST_STATES = 250


def written(expression):
    if isinstance(expression, str):
        return expression
    gap = "\n  " if expression[:1] == ("define",) else " "
    return f"({gap.join(map(written, expression))})"


@dataclass(frozen=True)
class Case:
    """Each part is an expression: nested tuples of words. `seed` chooses the settings tried."""

    domain: tuple
    problem: tuple
    goals: tuple
    trace: tuple
    seed: int
    as_if_large: bool = False

    @property
    def files(self):
        return {
            "domain.pddl": written(self.domain) + "\n",
            "template.pddl": written(self.problem) + "\n",
            "hyps.dat": "".join(f"{written(goal)}\n" for goal in self.goals),
            "obs.dat": "".join(f"{written(action)}\n" for action in self.trace),
        }

    def save(self, folder):
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in self.files.items():
            (folder / name).write_text(text)
        return folder

    @cached_property
    def task(self):
        with tempfile.TemporaryDirectory() as folder:
            return load_task(self.save(Path(folder)))

    @cached_property
    def semantics(self):
        return Semantics(written(self.domain), written(self.problem), MOST_STATES)

    @cached_property
    def candidates(self):
        """The formula of each of the task's goals, in which repeats are merged."""
        return [self.goals[goal.line - 1] for goal in self.task.goals]

    @cached_property
    def optimal(self):
        return [self.semantics.best_cost(goal) for goal in self.candidates]

    def optimal_observed(self, budget=0, impossible=()):
        """Impossible observations are set aside, and charged to the budget."""
        trace = [action for i, action in enumerate(self.trace) if i not in impossible]
        required = min(len(self.trace) - budget, len(trace))
        if (key := (tuple(trace), required)) not in self._observed:
            self._observed[key] = [self.semantics.best_cost(g, *key) for g in self.candidates]
        return self._observed[key]

    @cached_property
    def _observed(self):
        return {}

    def ratios(self, observed):
        """h*_Ω / h* of each goal that has a complying plan."""
        return {
            index: Fraction(cost) / plain if plain else 1 + cost / self._unit
            for index, (cost, plain) in enumerate(zip(observed, self.optimal, strict=True))
            if cost < math.inf
        }

    @cached_property
    def _unit(self):
        """The greatest common divisor of the costs, of the actions that translation keeps."""
        return translate_task(self.task, Cancel()).cost_unit

    @cached_property
    def may_be_loose(self):
        """With large costs, precision may loosen a bound or prevent a proof."""
        words = written((self.domain, self.problem)).replace(")", " ").split()
        return self.as_if_large or any(
            word[0].isdigit() and Fraction(word) > 1000 for word in words
        )

    def smaller(self):
        """The cases that lack one goal, observation, action, fact or part of a formula."""
        for part in ("goals", "trace"):
            items = getattr(self, part)
            for index in range(len(items) if part == "trace" or len(items) > 1 else 0):
                yield replace(self, **{part: items[:index] + items[index + 1 :]})
        for part in ("domain", "problem", "goals"):
            for expression in _pruned(getattr(self, part)):
                yield replace(self, **{part: expression})


def expression(text):
    (only,) = parse(text)
    return only


def _pruned(whole):
    for index, part in enumerate(whole):
        if isinstance(part, tuple) and part:
            optional = whole[0] in ("and", "or", ":init") and len(whole) > 2
            if part[0] == ":action" or (optional and part[0] not in ("=", "increase")):
                yield whole[:index] + whole[index + 1 :]
            for smaller in _pruned(part):
                yield (*whole[:index], smaller, *whole[index + 1 :])
