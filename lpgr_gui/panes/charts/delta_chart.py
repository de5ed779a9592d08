"""δ and h of each goal, as stacked bars."""

import math

import pyqtgraph as pg
from PySide6.QtCore import Qt

from lpgr_gui.look.chart import Chart
from lpgr_gui.look.theme import Themes
from lpgr_gui.panes.charts.bars import Bar, Bars
from lpgr_gui.state.session import Session


class DeltaChart(Chart):
    """δ is at the bottom, so that each can be read against the δ_min·μ line."""

    def __init__(self, session: Session, themes: Themes) -> None:
        super().__init__(
            themes,
            "δ by goal",
            "goal",
            "cost",
            "the LP's bounds · solid: δ · pale: h · dashed: δ_min·μ · ✓ the answer",
        )
        self._session = session
        self._task: object = None
        self._top = 0.0
        self._chosen = pg.BarGraphItem(x=[0], height=[0], width=0.7)
        self._costs, self.deltas = Bars(), Bars()
        self.threshold = pg.InfiniteLine(angle=0)
        for item in (self._chosen, self._costs, self.deltas, self.threshold):
            self.axes.addItem(item)
        session.changed.connect(self.redraw.request)

    def depicts(self) -> object:
        session = self._session
        if not (answer := session.answer):
            return None
        costs = [(goal.cost, goal.observed_cost) for goal in answer.result.goals]
        return answer.task, costs, answer.result.mu, answer.result.selected, session.goal

    def draw(self) -> None:
        answer = self._session.answer
        assert answer
        result = answer.result
        places = list(range(len(result.goals)))
        deltas = [_finite(goal.delta) for goal in result.goals]
        costs = [_finite(goal.cost) for goal in result.goals]
        # Within a task the scale only grows, so that the bars move and the axis doesn't.
        tallest = max(map(sum, zip(deltas, costs, strict=True))) * 1.2 + 1
        self._top = max(tallest, self._top if answer.task == self._task else 0)
        self._task = answer.task
        self.deltas.show_bars(Bar(goal, 0, deltas[goal]) for goal in places)
        self._costs.show_bars(Bar(goal, deltas[goal], costs[goal], 0.3) for goal in places)
        self._chosen.setOpts(
            x=[self._session.goal],
            height=[self._top],
            width=0.96,
            brush=self.theme.floor,
            pen=self.theme.muted,
        )
        self.threshold.setPen(pg.mkPen(self.theme.ink, width=1, style=Qt.PenStyle.DashLine))
        self.threshold.setPos(_finite(result.delta_min) * result.mu)
        self.threshold.setVisible(bool(result.least_delta))
        marks = [
            (g.index, costs[g.index], "∞")
            for g in result.goals
            if g.delta == math.inf and not result.pending
        ]
        marks = [(g, costs[g] + deltas[g], "✓") for g in result.selected] + marks
        self.set_texts(marks[:50], anchor=(0.5, 1))
        self.set_range((-0.6, len(places) - 0.4), (-self._top / 40, self._top * 1.02))
        self.set_goal_ticks(len(places))
        self.set_whole_ticks("left", self._top)

    def clicked(self, x: float, y: float) -> None:
        if (answer := self._session.answer) and 0 <= round(x) < len(answer.result.goals):
            self._session.select(round(x))


def _finite(value: float) -> float:
    return value if value < math.inf else 0
