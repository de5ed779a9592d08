"""Which goals are selected at each ε."""

import pyqtgraph as pg
from PySide6.QtCore import Qt

from lpgr_gui.look.theme import Themes
from lpgr_gui.panes.charts.bars import Bar, Bars
from lpgr_gui.panes.charts.series_chart import SeriesChart
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import EPSILON_STEPS, Series, SliderPositions


class EpsilonChart(SeriesChart):
    def __init__(self, session: Session, themes: Themes) -> None:
        key = "bar: the goal is the answer · pale: not proved by search · click to set ε"
        super().__init__(session, themes, "Selected goals over ε", "goal", "ε", key)
        self.bars = Bars()
        self._marker = pg.InfiniteLine(angle=0)
        self.axes.addItem(self.bars)
        self.axes.addItem(self._marker)

    def series_of(self, positions: SliderPositions) -> Series:
        return positions.over_epsilon(self.session.settings)

    def marks(self, answer: Answer) -> object:
        return self.session.settings.epsilon, answer.refines, self.series()

    def draw(self) -> None:
        session, answers = self.session, self.answers()
        assert session.answer
        spans: dict[tuple[int, bool, float], float] = {}
        ends = [*(epsilon for epsilon, _ in answers[1:]), 1]
        for (start, answer), end in zip(answers, ends, strict=True):
            for goal in answer.selected if answer else ():
                solid = not session.answer.refines or bool(answer and answer.proved)
                spans[goal, solid, end] = spans.pop((goal, solid, start), start)
        self.bars.show_bars(
            Bar(goal, start, end - start, 1 if solid else 0.4)
            for (goal, solid, end), start in spans.items()
        )
        self._marker.setPen(pg.mkPen(self.theme.ink, style=Qt.PenStyle.DashLine))
        self._marker.setPos(session.settings.epsilon)
        goals = len(session.answer.result.goals)
        self.set_range((-0.6, goals - 0.4), (-0.03, 1.03))
        self.set_goal_ticks(goals)
        self.set_ticks("left", [(step / 5, f"{step / 5:g}") for step in range(6)])

    def clicked(self, x: float, y: float) -> None:
        self.session.adjust(
            epsilon=max(0, min(round(y * EPSILON_STEPS), EPSILON_STEPS - 1)) / EPSILON_STEPS
        )
