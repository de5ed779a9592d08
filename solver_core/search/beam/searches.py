"""Beam searches that widen round by round. They give plans, and never a lower bound."""

import abc
import math
import time
from collections.abc import Callable, Generator, Iterator

import numpy as np

from solver_core.search.beam.beam_search import MOST_STEPS, Operators, beam_search, without_needless
from solver_core.search.beam.guides import NearPlan, RelaxedPlans
from solver_core.search.beam.space import Space
from solver_core.search.interface import Search, SearchStatus
from solver_core.support.cancel import Cancel

_FIRST_WIDTH, _FIRST_NEAR_WIDTH, _GROWTH, _WIDEST = 25, 40, 3, 1_200


class _Beam(Search):
    """`advance` also returns at the end of each round."""

    def __init__(self, space: Space) -> None:
        super().__init__()
        self._space = space
        self._random = np.random.default_rng(0)
        self._cost = math.inf
        self._steps = self._rounds()

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        if self.status is not SearchStatus.OPEN:
            return
        for round_ended in self._steps:
            cancel.check()
            if round_ended or time.monotonic() >= deadline:
                return
        self.close()

    def memory(self) -> int:
        return self._space.effects.nbytes

    @abc.abstractmethod
    def _rounds(self) -> Iterator[bool | None]:
        """Yield after each step of work, and True after each round."""

    def _polish(self, plan: Operators, width: int) -> Generator[None, None, None]:
        """Shorten a plan until a search of this width near it finds nothing better."""
        space = self._space
        better: Operators | None = plan
        while better:
            plan = yield from without_needless(space.task, better)
            if (cost := space.costs[plan].sum()) < self._cost:
                self.plan, self._cost = space.task.original(plan), cost
            better = plan and (
                yield from beam_search(space, NearPlan(space, plan), width, cost, self._random)
            )


class FreshBeam(_Beam):
    """Finds plans from nothing."""

    def __init__(self, space: Space, guide: RelaxedPlans) -> None:
        super().__init__(space)
        self._guide = guide

    def _rounds(self) -> Iterator[bool | None]:
        guide, width = self._guide, _FIRST_WIDTH
        while width <= _WIDEST:
            if plan := (yield from beam_search(self._space, guide, width, math.inf, self._random)):
                yield from self._polish(plan, _FIRST_NEAR_WIDTH)
            width *= _GROWTH
            yield True


class Polisher(_Beam):
    """Looks for shortcuts near the `best` plan that any search has found."""

    def __init__(self, space: Space, best: Callable[[], Operators]) -> None:
        super().__init__(space)
        self._best = best

    def _rounds(self) -> Iterator[bool | None]:
        last, width = math.inf, _FIRST_NEAR_WIDTH
        while len(plan := self._best()) <= MOST_STEPS:
            cost = self._space.costs[plan].sum()
            width = _FIRST_NEAR_WIDTH if cost < min(last, self._cost) else width * _GROWTH
            if width > _WIDEST:
                return
            last = cost
            yield from self._polish(plan, width)
            yield True
