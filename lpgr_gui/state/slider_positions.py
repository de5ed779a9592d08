"""The slider positions that ask different questions, for solving ahead and for the charts."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

from solver_core.recognizers.question import Question, pose
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import Recent
from solver_core.tasks.content import Trace
from solver_core.worker.messages import Solve

EPSILON_STEPS = 100

Series = list[tuple[float, Solve]]
"""For each question along a slider, the least value that asks it."""


class SliderPositions:
    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._series: Recent[tuple[str, Settings], Series] = Recent(8)

    def over_epsilon(self, settings: Settings) -> Series:
        def series() -> Series:
            question, _ = pose(self._trace.task, replace(settings, method="lp"))
            seen = len(question.actions)
            least = {s * seen // EPSILON_STEPS: s for s in reversed(range(EPSILON_STEPS))}
            return [
                (step / EPSILON_STEPS, Solve(self._trace.content.task, replace(question, budget=k)))
                for k, step in sorted(least.items())
            ]

        return self._series.obtain(("ε", replace(settings, epsilon=0)), series)

    def over_observability(self, settings: Settings) -> Series:
        """Each position has the highest percentage that shows its number of observations."""

        def series() -> Series:
            length = len(self._trace.rows)
            percents = {math.ceil(length * percent / 100): percent for percent in range(101)}
            posed = (
                (p, pose(self._trace.task, replace(settings, method="lp", observability=p)))
                for p in percents.values()
            )
            return [(p, Solve(self._trace.content.task, question)) for p, (question, _) in posed]

        return self._series.obtain(("%", replace(settings, observability=100)), series)

    def prefix(self, settings: Settings, length: int) -> Solve:
        """The question after so many of the trace's observations."""
        question = Question.of(self._trace.task.actions[:length], replace(settings, method="lp"))
        return Solve(self._trace.content.task, question)

    def outward(self, settings: Settings) -> Iterator[Solve]:
        """The positions of both sliders in turn, nearest to their handles first."""

        def nearest_first(series: Series, value: float) -> list[Solve]:
            return [job for _, job in sorted(series, key=lambda stop: abs(stop[0] - value))]

        pairs = itertools.zip_longest(
            nearest_first(self.over_epsilon(settings), settings.epsilon),
            nearest_first(self.over_observability(settings), settings.observability),
        )
        return (job for pair in pairs for job in pair if job)
