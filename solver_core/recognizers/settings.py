"""How to recognize. Safe to import in the window: nothing here solves."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from numbers import Real

from solver_core.constraints import SOURCES
from solver_core.recognizers.methods import METHODS
from solver_core.support.errors import InputError, excerpt

SOLVERS = {"cbc": "CBC", "highs": "HiGHS"}
CONSTRAINTS = {name: source.title for name, source in SOURCES.items()}
PAPER_CONSTRAINTS = ("seq", "lmc", "pho")
DEFAULT_CONSTRAINTS = ("seq", "lmc", "obs-lmc", "order")
DEFAULT_BETA = 2.25
AGENTS = {
    "steady": "has one goal and a good plan",
    "fallible": "has one goal, but slips, backtracks and may spoil it",
    "changing": "also finishes goals, gives them up and takes up others",
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Each field is the command line option of the same name. A bad value raises `InputError`."""

    method: str = "lp"
    constraints: tuple[str, ...] = DEFAULT_CONSTRAINTS
    epsilon: float = 0.0
    uncertainty: bool = False
    integer: bool = False
    solver: str = "cbc"
    observability: float = 100
    seed: int = 0
    prefix: bool = False
    skip_unknown: bool = False
    time_limit: float = 5.0
    threshold: float = 0.0
    priors: tuple[float, ...] = ()
    beta: float = DEFAULT_BETA
    episode: str = ""
    complete: bool = False
    agent: str = "steady"

    def __post_init__(self) -> None:
        _check_choice("method", self.method, METHODS)
        _check_choice("solver", self.solver, SOLVERS)
        _check_choice("agent", self.agent, AGENTS)
        for name in self.constraints:
            _check_choice("constraint source", name, CONSTRAINTS)
        if not self.constraints:
            raise InputError(f"choose at least one constraint source: {', '.join(CONSTRAINTS)}.")
        # One order, so that equal settings give equal programs.
        ordered = tuple(name for name in CONSTRAINTS if name in self.constraints)
        object.__setattr__(self, "constraints", ordered)
        if not 0 <= self.epsilon < 1:
            raise InputError(f"epsilon must be at least 0 and below 1, not {self.epsilon}.")
        if not 0 < self.time_limit < 1e9:
            raise InputError(f"the time limit must be above 0 seconds, not {self.time_limit}.")
        if not 0 <= self.threshold <= 1:
            raise InputError(f"the threshold must be from 0 to 1, not {self.threshold}.")
        if not 0 <= self.observability <= 100:
            raise InputError(f"observability must be from 0 to 100, not {self.observability}.")
        if not 0 <= self.beta < math.inf:
            raise InputError(f"beta must be a number from 0 up, not {self.beta}.")
        object.__setattr__(self, "priors", _checked_priors(self.priors))
        # Episodes are often numbered, and a number names one as well as its text does.
        object.__setattr__(self, "episode", "" if self.episode is None else str(self.episode))


def _checked_priors(given: Iterable[float] | None) -> tuple[float, ...]:
    priors = () if given is None else tuple(given)
    for prior in priors:
        if not isinstance(prior, Real) or not 0 <= float(prior) < math.inf:
            raise InputError(f"a prior must be a number from 0 up, not {excerpt(str(prior))}.")
    if priors and not any(priors):
        raise InputError("at least one prior must be above 0.")
    return tuple(map(float, priors))


def _check_choice(kind: str, name: str, choices: Collection[str]) -> None:
    if not isinstance(name, str) or name not in choices:
        raise InputError(f"unknown {kind} {excerpt(str(name))}. Choose from {', '.join(choices)}.")
