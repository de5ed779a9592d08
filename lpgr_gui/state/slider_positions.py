"""The slider positions that ask different questions, for solving ahead and for the charts."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

from solver_core.recognizers.question import Question, pose
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import Recent
from solver_core.tasks.content import Trace
from solver_core.tasks.model import Percept
from solver_core.worker.messages import Solve

EPSILON_STEPS = 100

Series = list[tuple[float, Solve]]
"""For each question along a slider, the least value that asks it."""


class SliderPositions:
    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._series: Recent[tuple[str, Settings], Series] = Recent(8)
        self._posed: Recent[Settings, dict[int, Solve]] = Recent(4)
        self._percents = {math.ceil(len(trace.rows) * p / 100): p for p in range(101)}

    def over_epsilon(self, settings: Settings) -> Series:
        def series() -> Series:
            question, _ = pose(self._trace.task, replace(settings, method="lp"))
            seen = len(question.percepts)
            least = {s * seen // EPSILON_STEPS: s for s in reversed(range(EPSILON_STEPS))}
            return [
                (step / EPSILON_STEPS, Solve(self._trace.content.task, replace(question, budget=k)))
                for k, step in sorted(least.items())
            ]

        return self._series.obtain(("ε", replace(settings, epsilon=0)), series)

    def over_time(self, settings: Settings) -> Series:
        """Each position has the highest percentage that shows its number of observations.

        Observations that are hidden at random stay hidden at every moment.
        """

        def series() -> Series:
            question, _ = pose(self._trace.task, whole)
            percepts, asked = question.percepts, replace(whole, complete=question.settings.complete)
            percents = {math.ceil(len(percepts) * p / 100): p for p in range(101)}
            return [(p, self._solve(percepts[:seen], asked)) for seen, p in percents.items()]

        whole = replace(settings, observability=100) if settings.prefix else settings
        return self._series.obtain(("time", replace(whole, prefix=False)), series)

    def prefix(self, settings: Settings, position: int) -> Solve:
        """The question with those of the visible observations that come before this position."""
        question, visible = pose(self._trace.task, settings)
        settings = replace(settings, complete=question.settings.complete)
        percepts = self._trace.task.percepts
        before = range(position) if settings.prefix else (i for i in visible if i < position)
        return self._solve(tuple(percepts[i] for i in before), settings)

    def _solve(self, percepts: tuple[Percept, ...], settings: Settings) -> Solve:
        return Solve(
            self._trace.content.task, Question.of(percepts, replace(settings, method="lp"))
        )

    def outward(self, settings: Settings) -> Iterator[Solve]:
        """The positions of both sliders in turn, nearest to their handles first."""
        by_epsilon = sorted(self.over_epsilon(settings), key=lambda p: abs(p[0] - settings.epsilon))
        percents = sorted(self._percents.values(), key=lambda p: abs(p - settings.observability))
        # Posing takes time on a long trace, so each waits until the solver comes to it.
        posed = self._posed.obtain(replace(settings, observability=100), dict)
        for position, percent in itertools.zip_longest(by_epsilon, percents):
            if position:
                yield position[1]
            if percent is not None:
                if percent not in posed:
                    hidden = replace(settings, method="lp", observability=percent)
                    question, _ = pose(self._trace.task, hidden)
                    posed[percent] = Solve(self._trace.content.task, question)
                yield posed[percent]
