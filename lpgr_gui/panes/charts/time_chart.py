"""A line for each goal as the observations arrive: its probability, or the LP's δ."""

import bisect
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from lpgr_gui.look.theme import Themes, goal_colour
from lpgr_gui.panes.charts.series_chart import SeriesChart
from lpgr_gui.scenes.marks import blend
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import Series, SliderPositions
from solver_core.recognizers.result import GoalEstimate
from solver_core.reports.table import Datum

_MOST_LINES = 6
# Each kind's symbol in pyqtgraph, and in the key.
_EVENT_SIGNS = {"slip": ("x", "✕"), "finish": ("s", "■"), "turn": ("t2", "▶")}
_EVENTS_HEIGHT = -6


class _TimeChart(SeriesChart):
    def __init__(self, session: Session, themes: Themes) -> None:
        super().__init__(session, themes)
        self.curves: list[Any] = []
        self._marker = self.add_guide(90)

    def value(self, goal: GoalEstimate) -> float:
        """NaN leaves a gap in the line."""
        raise NotImplementedError

    def scale(self, highest: float) -> float:
        """Mark the vertical axis, and return its top."""
        raise NotImplementedError

    def records(self) -> Iterator[tuple[int, dict[str, Datum]]]:
        for (_, job), (_, result) in zip(self.series(), self.answers(), strict=True):
            actions = job.question.percepts
            moment: dict[str, Datum] = {"observations": len(actions)}
            moment["latest"] = str(actions[-1]) if actions else None
            moment["proved"] = bool(result and result.proved)
            for goal in result.goals if result else ():
                chances = {"probability": goal.probability, "score": goal.score}
                yield goal.index, {**moment, **chances, "lp_delta": goal.delta}

    def legend(self) -> str:
        return super().legend() + " · click to rewind" * self._can_scrub

    def series_of(self, positions: SliderPositions) -> Series:
        return positions.over_time(self.session.settings)

    def marks(self, answer: Answer) -> object:
        moment = len(answer.result.visible) if self.session.settings.prefix else None
        return self.session.goal, set(self.best_goals(_MOST_LINES)), moment

    def preparation(self) -> Iterator[None]:
        yield from super().preparation()
        answer = self.session.answer
        while answer and len(self.curves) < min(len(answer.result.goals), _MOST_LINES):
            self._add_curve()
            yield

    def draw(self) -> None:
        session, answers = self.session, [answer for _, answer in self.answers()]
        known = [answer for answer in answers if answer]
        # No line crosses the moments that are still to be solved.
        joined = np.array([bool(b) for a, b in itertools.pairwise([*answers, None]) if a], bool)
        times = [len(answer.visible) for answer in known]
        self.goals = self.best_goals(_MOST_LINES)
        goals = sorted(self.goals, key=lambda goal: goal != session.goal)
        lines = [[self.value(answer.goals[goal]) for answer in known] for goal in goals]
        while len(self.curves) < len(goals):
            self._add_curve()
        for curve in self.curves[len(goals) :]:
            curve.setData([], [])
        for curve, goal, line in zip(self.curves, goals, lines, strict=False):
            chosen = goal == session.goal
            colour = blend(
                self.theme.card, goal_colour(self.answer.marks[goal]), 1 if chosen else 0.8
            )
            pen = pg.mkPen(colour, width=3.5 if chosen else 1.4)
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)
            finite = np.isfinite(line)
            curve.setData(times, line, pen=pen, connect=joined & finite & np.roll(finite, -1))
            curve.setZValue(int(chosen))
        top = self.scale(max((y for line in lines for y in line if not math.isnan(y)), default=0))
        length = len(self.series()[-1][1].question.percepts)
        self._marker.setPos(len(self.answer.result.visible))
        self._marker.setVisible(session.settings.prefix)
        self.set_texts(self._end_labels(goals, lines, times, top), anchor=(0, 0.5))
        self.set_range((0, max(1, length) * 1.27), (-top / 9, top))
        self.set_round_ticks("bottom", length)

    def clicked(self, x: float, y: float) -> None:
        if (series := self.series()) and self._can_scrub:
            percent, _ = min(series, key=lambda stop: abs(len(stop[1].question.percepts) - x))
            self.session.scrub(percent)

    @property
    def _can_scrub(self) -> bool:
        """A moment shows every step before it, which would undo hiding at random."""
        return self.session.settings.prefix or self.session.settings.observability == 100

    def _add_curve(self) -> None:
        self.curves.append(pg.PlotCurveItem(connect="finite", antialias=True))
        self.curves[-1].setSegmentedLineMode("on")  # A smooth, wide path is far slower.
        self.axes.addItem(self.curves[-1])

    def _end_labels(
        self, goals: list[int], lines: list[list[float]], times: list[int], top: float
    ) -> list[tuple[float, float, str]]:
        """Lines that end too near to each other for a label each share one."""
        room = top * self.fontMetrics().height() / max(40, self.height() - 50)
        groups: defaultdict[float, list[str]] = defaultdict(list)
        for goal, line in zip(goals, lines, strict=True):
            if line and not math.isnan(end := line[-1]):
                near = next((y for y in groups if abs(y - end) < 0.85 * room), end)
                groups[near].append(self.letter(goal))
        return [(times[-1], y, " ".join(names)) for y, names in groups.items()]


class ChanceChart(_TimeChart):
    name, key = "Chance over time", "chance by observation"

    def __init__(self, session: Session, themes: Themes) -> None:
        super().__init__(session, themes)
        self.events = pg.ScatterPlotItem(size=9, pen=None)
        self.axes.addItem(self.events)
        self._kinds: set[str] = set()

    def draw(self) -> None:
        """Under the lines, the whole trace's events, each in the colour of its goal."""
        super().draw()
        _, whole = self.answers()[-1]
        events = [e for e in (whole.events if whole else ()) if e.goal is not None]
        visible, marks = whole.visible if whole else (), self.answer.marks
        self._kinds = {event.kind for event in events}
        self.events.setData(
            [bisect.bisect(visible, event.position) for event in events],
            [_EVENTS_HEIGHT] * len(events),
            symbol=[_EVENT_SIGNS[event.kind][0] for event in events],
            brush=[goal_colour(marks[event.goal or 0]) for event in events],
        )

    def value(self, goal: GoalEstimate) -> float:
        share = goal.probability if goal.score is None else goal.score
        return math.nan if share is None else 100 * share

    def legend(self) -> str:
        is_scored = self.answer.result.goals[0].score is not None
        signs = (
            f" · {sign} {kind}" for kind, (_, sign) in _EVENT_SIGNS.items() if kind in self._kinds
        )
        return super().legend().replace("chance", "score" if is_scored else "chance") + "".join(
            signs
        )

    def scale(self, highest: float) -> float:
        self.set_ticks("left", [(percent, f"{percent}%") for percent in range(0, 101, 50)])
        return 108


class DeltaTimeChart(_TimeChart):
    name, key = "Detour over time", "the LP's detour by observation"
    axis_labels = "", "δ"
    proves = False

    def value(self, goal: GoalEstimate) -> float:
        return goal.delta if goal.delta < math.inf else math.nan

    def scale(self, highest: float) -> float:
        unit = self.answer.result.goals[0].whole.unit
        self.set_round_ticks("left", top := highest * 1.1 + float(unit), whole=unit >= 1)
        return top
