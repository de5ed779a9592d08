"""Each goal's detour, with its own cost on top, in the ranking's order."""

import math
from collections.abc import Iterator

import pyqtgraph as pg
from PySide6.QtCore import QRectF

from lpgr_gui.look.theme import Themes
from lpgr_gui.panes.charts.bars import Bar, Bars
from lpgr_gui.panes.charts.goal_chart import GoalChart
from lpgr_gui.state.session import Session
from solver_core.recognizers.result import GoalEstimate
from solver_core.recognizers.verdict import Rule
from solver_core.reports.headline import detour
from solver_core.reports.table import Datum

_WIDTH = 0.7
_PIXELS_A_GOAL = 24


class DetourChart(GoalChart):
    """The detour is at the bottom, so that the goals' can be compared, and held against δ_min·μ."""

    name, key = "Detour by goal", "solid: detour · pale: own cost · ✓ answer"
    axis_labels = "", "cost"

    def __init__(self, session: Session, themes: Themes) -> None:
        super().__init__(session, themes)
        self._task: object = None
        self._top = 0.0
        self._chosen = pg.BarGraphItem(x=[0], height=[0], width=_WIDTH)
        self._costs, self.detours = Bars(), Bars()
        for item in (self._chosen, self._costs, self.detours):
            self.axes.addItem(item)
        self.threshold = self.add_guide(0)
        session.changed.connect(self.redraw.request)

    def depicts(self) -> object:
        answer = self.session.answer
        return answer and (answer.result, answer.settings, self.session.goal)

    def records(self) -> Iterator[tuple[int, dict[str, Datum]]]:
        for goal in self.answer.ranking:
            found = detour(goal, self.answer.verdict)
            values: dict[str, Datum] = {"detour": found.cost, "detour_proved": found.exact}
            selected = goal.index in self.answer.result.selected
            yield goal.index, values | {"cost": _own_cost(goal), "selected": selected}

    def draw(self) -> None:
        answer, result = self.answer, self.answer.result
        self.goals = self.best_goals(max(3, (self.width() - 56) // _PIXELS_A_GOAL))
        detours = [detour(result.goals[goal], answer.verdict).cost for goal in self.goals]
        heights = [_finite(cost) for cost in detours]
        costs = [_finite(_own_cost(result.goals[goal])) for goal in self.goals]
        # Within a task the scale only grows, so that the bars move and the axis doesn't.
        tallest = max(map(sum, zip(heights, costs, strict=True))) * 1.25 or 1
        self._top = max(tallest, self._top if answer.task == self._task else 0)
        self._task = answer.task
        lower, upper, signs = [], [], []
        for x, goal in enumerate(self.goals):
            mark, left = answer.marks[goal], x - _WIDTH / 2
            lower.append(Bar(mark, QRectF(left, 0, _WIDTH, heights[x])))
            upper.append(Bar(mark, QRectF(left, heights[x], _WIDTH, costs[x]), 0.3))
            if goal in result.selected and result.visible:
                signs.append((x, heights[x] + costs[x], "✓"))
            elif detours[x] == math.inf and not result.pending:
                signs.append((x, costs[x], "∞"))
        self.detours.show_bars(lower)
        self._costs.show_bars(upper)
        self.set_texts(signs, anchor=(0.5, 1))
        chosen = {"x": [self.goals.index(self.session.goal)], "height": [self._top], "width": 0.96}
        self._chosen.setOpts(**chosen, brush=self.theme.selection, pen=None)
        by_lp = answer.verdict.rule in (Rule.LEAST_DELTA, Rule.UNCERTAINTY)
        hedges = by_lp and result.delta_min > 0 and bool(result.least_delta)
        self.threshold.setPos(_finite(result.delta_min) * result.mu)
        self.threshold.setVisible(hedges)
        self.set_key(self.key + self.share_shown() + " · dashed: δ_min·μ" * hedges)
        self.set_range((-0.6, len(self.goals) - 0.4), (-self._top / 40, self._top * 1.02))
        self.set_ticks("bottom", list(enumerate(map(self.letter, self.goals))))
        self.set_round_ticks("left", self._top, whole=result.goals[0].whole.unit >= 1)

    def clicked(self, x: float, y: float) -> None:
        if 0 <= round(x) < len(self.goals):
            self.session.select(self.goals[round(x)])


def _own_cost(goal: GoalEstimate) -> float:
    """The best lower bound on h*."""
    return max(goal.cost, goal.exact.lower) if goal.exact else goal.cost


def _finite(value: float) -> float:
    return value if value < math.inf else 0
