"""A recognizer's input, reduced to what can change its answer, to serve as a cache key."""

import functools
from dataclasses import dataclass, replace

from solver_core.planning.evidence import Evidence
from solver_core.planning.problem import Problem
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.probability import fits_badly, with_probabilities
from solver_core.recognizers.result import Recognition, renumbered
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import verdict
from solver_core.support.cache import digest
from solver_core.tasks.model import Percept, Task
from solver_core.tasks.sampling import noise_budget, visible_positions

_OWN_SETTINGS = {name: user for user, method in METHODS.items() for name in method.own_settings}


@dataclass(frozen=True)
class Question:
    """The visible observations, the noise budget k, and the settings that the recognizer reads."""

    percepts: tuple[Percept, ...]
    budget: int
    settings: Settings

    def __hash__(self) -> int:
        return hash((digest(self.percepts), self.budget, self.settings))

    def evidence(self, problem: Problem) -> Evidence:
        return Evidence.of(problem, self.percepts, self.budget, self.settings.complete)

    @staticmethod
    def of(percepts: tuple[Percept, ...], settings: Settings) -> "Question":
        """`percepts` are those that are visible."""
        budget = noise_budget(len(percepts), settings.epsilon)
        return Question(percepts, budget, _essential(settings))


@functools.lru_cache(maxsize=16)
def _essential(settings: Settings) -> Settings:
    unused = {"epsilon", "observability", "seed", "prefix", "uncertainty", "priors", "beta"}
    unused.add("episode")
    if METHODS[settings.method].rival:
        unused.add("agent")
    elif settings.agent != "steady":  # The filter needs them at each step.
        unused -= {"priors", "beta"}
    unused |= {name for name, user in _OWN_SETTINGS.items() if user != settings.method}
    return Settings(**{k: v for k, v in vars(settings).items() if k not in unused})


def pose(task: Task, settings: Settings) -> tuple[Question, tuple[int, ...]]:
    """The question, and the position in the trace of each of its observations."""
    percepts = task.percepts
    shown = visible_positions(len(percepts), settings.observability, settings.seed, settings.prefix)
    if settings.complete and _has_holes(shown):
        settings = replace(settings, complete=False)
    if len(shown) < len(percepts):
        percepts = tuple(map(percepts.__getitem__, shown))
    return Question.of(percepts, settings), shown


def _has_holes(positions: tuple[int, ...]) -> bool:
    return bool(positions) and positions[-1] >= len(positions)


def interpret(answer: Recognition, positions: tuple[int, ...], settings: Settings) -> Recognition:
    """The result as the user sees it, from a recognizer's answer to the question.

    It applies the settings that `pose` left out, which give the verdict and the probabilities.
    Observations get back their `positions` in the whole trace.
    """
    if settings.complete and _has_holes(positions):
        note = "Observations are hidden at random, so the trace is not taken to be complete."
        answer = replace(answer, warnings=(*answer.warnings, note))
    found = verdict(answer, settings)
    answer = replace(answer, selected=found.selected, none_of_these=fits_badly(answer, found))
    answer = with_probabilities(answer, found, settings)
    return renumbered(answer, positions)
