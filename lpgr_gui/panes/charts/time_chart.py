"""δ of each goal as the observations arrive."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt

from lpgr_gui.look.theme import Themes, faded, goal_colour
from lpgr_gui.panes.charts.series_chart import SeriesChart
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import Series, SliderPositions
from solver_core.reports.wording import letter

_MOST_LINES = 30


class TimeChart(SeriesChart):
    def __init__(self, session: Session, themes: Themes) -> None:
        key = "lower is likelier · click to stop the trace there"
        super().__init__(session, themes, "δ over time", "observations so far", "δ", key)
        self.curves: list[Any] = []
        self._marker = pg.InfiniteLine(angle=90)
        self.axes.addItem(self._marker)

    def series_of(self, positions: SliderPositions) -> Series:
        return positions.over_observability(replace(self.session.settings, prefix=True))

    def draw(self) -> None:
        session = self.session
        assert session.answer
        known = [answer for _, answer in self.answers() if answer]
        times = [len(answer.visible) for answer in known]
        likeliest = sorted(
            session.answer.result.goals, key=lambda g: (g.index != session.goal, g.delta)
        )
        goals = [goal.index for goal in likeliest[:_MOST_LINES]]
        lines = [[_gap(answer.goals[goal].delta) for answer in known] for goal in goals]
        while len(self.curves) < len(goals):
            self.curves.append(pg.PlotCurveItem(connect="finite", antialias=True))
            self.axes.addItem(self.curves[-1])
        for curve in self.curves[len(goals) :]:
            curve.setData([], [])
        for curve, goal, line in zip(self.curves, goals, lines, strict=False):
            chosen = goal == session.goal
            pen = pg.mkPen(
                faded(goal_colour(goal), 1 if chosen else 0.8), width=3.5 if chosen else 1.4
            )
            curve.setData(times, line, pen=pen, connect="finite")
            curve.setZValue(int(chosen))
        top = (
            max((value for line in lines for value in line if not math.isnan(value)), default=0) + 1
        )
        length = len(session.answer.trace.rows)
        self._marker.setPen(pg.mkPen(self.theme.ink, style=Qt.PenStyle.DashLine))
        self._marker.setPos(len(session.answer.result.visible))
        self._marker.setVisible(session.settings.prefix)
        self.set_texts(self._end_labels(goals, lines, times, top), anchor=(0, 0.5))
        self.set_range((0, max(1, length) * 1.2), (-top / 12, top))
        self.set_whole_ticks("bottom", length)
        self.set_whole_ticks("left", top)

    def clicked(self, x: float, y: float) -> None:
        if series := self.series():
            percent, _ = min(series, key=lambda stop: abs(len(stop[1].question.actions) - x))
            self.session.adjust(prefix=True, observability=percent)

    def _end_labels(
        self, goals: list[int], lines: list[list[float]], times: list[int], top: float
    ) -> list[tuple[float, float, str]]:
        """Lines that end close together share a label."""
        room = top * self.fontMetrics().height() / max(40, self.height() - 75)
        groups: defaultdict[float, list[str]] = defaultdict(list)
        for goal, line in zip(goals, lines, strict=True):
            if line and not math.isnan(end := line[-1]):
                groups[next((y for y in groups if abs(y - end) < room), end)].append(letter(goal))
        more = {y: f" +{len(names) - 2}" if names[2:] else "" for y, names in groups.items()}
        return [(times[-1], y, " ".join(names[:2]) + more[y]) for y, names in groups.items()]


def _gap(delta: float) -> float:
    return delta if delta < math.inf else math.nan
