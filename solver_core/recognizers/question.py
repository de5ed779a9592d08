"""A recognizer's input, reduced to what can change its answer, to serve as a cache key."""

import functools
from dataclasses import dataclass, replace

from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.probability import with_probabilities
from solver_core.recognizers.result import Recognition, renumbered
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import verdict
from solver_core.support.cache import digest
from solver_core.tasks.model import Atom, Task
from solver_core.tasks.sampling import noise_budget, visible_positions

_OWN_SETTINGS = {name: user for user, method in METHODS.items() for name in method.own_settings}


@dataclass(frozen=True)
class Question:
    """The visible observations, the noise budget k, and the settings that the recognizer reads."""

    actions: tuple[Atom, ...]
    budget: int
    settings: Settings

    def __hash__(self) -> int:
        return hash((digest(self.actions), self.budget, self.settings))

    @staticmethod
    def of(actions: tuple[Atom, ...], settings: Settings) -> "Question":
        """`actions` are those that are visible."""
        budget = noise_budget(len(actions), settings.epsilon)
        return Question(actions, budget, _essential(settings))


@functools.lru_cache(maxsize=16)
def _essential(settings: Settings) -> Settings:
    unused = {"epsilon", "observability", "seed", "prefix", "uncertainty", "priors", "beta"}
    unused.add("episode")
    unused |= {name for name, user in _OWN_SETTINGS.items() if user != settings.method}
    return Settings(**{k: v for k, v in vars(settings).items() if k not in unused})


def pose(task: Task, settings: Settings) -> tuple[Question, tuple[int, ...]]:
    """The question, and the position in the trace of each of its observations."""
    actions = task.actions
    shown = visible_positions(len(actions), settings.observability, settings.seed, settings.prefix)
    return Question.of(tuple(map(actions.__getitem__, shown)), settings), shown


def interpret(answer: Recognition, positions: tuple[int, ...], settings: Settings) -> Recognition:
    """The result as the user sees it, from a recognizer's answer to the question.

    It applies the settings that `pose` left out, which give the verdict and the probabilities.
    Observations get back their `positions` in the whole trace.
    """
    found = verdict(answer, settings)
    answer = with_probabilities(replace(answer, selected=found.selected), found, settings)
    return renumbered(answer, positions)
