"""Which goals are in the answer at each ε."""

from collections import Counter
from collections.abc import Iterator

from PySide6.QtCore import QRectF

from lpgr_gui.look.chart import SHARE_TICKS
from lpgr_gui.look.theme import Themes
from lpgr_gui.panes.charts.bars import Bar, Bars
from lpgr_gui.panes.charts.series_chart import SeriesChart
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import EPSILON_STEPS, Series, SliderPositions
from solver_core.reports.table import Datum

_HEIGHT = 0.7


class EpsilonChart(SeriesChart):
    """A row for each of the goals that come into the answer soonest."""

    name, key = "Answer by noise", "in the answer, by noise ε"

    def __init__(self, session: Session, themes: Themes) -> None:
        super().__init__(session, themes)
        self.bars = Bars()
        self.axes.addItem(self.bars)
        self._marker = self.add_guide(90)

    def series_of(self, positions: SliderPositions) -> Series:
        return positions.over_epsilon(self.session.settings)

    def marks(self, answer: Answer) -> object:
        return self.session.settings.epsilon, self.session.goal, answer.refines, self.series()

    def legend(self) -> str:
        pale = " · pale: not proved" * any(bar.opacity < 1 for bar in self.bars.shown)
        return f"{super().legend()}{pale} · click to set ε"

    def records(self) -> Iterator[tuple[int, dict[str, Datum]]]:
        for epsilon, result in self.answers():
            if result:
                for goal in result.goals:
                    values = {"from_epsilon": epsilon, "probability": goal.probability}
                    verdict = {"selected": goal.index in result.selected, "proved": result.proved}
                    yield goal.index, {**values, **verdict}

    def draw(self) -> None:
        answer, answers = self.answer, self.answers()
        spans: dict[tuple[int, bool, float], float] = {}
        widths: Counter[int] = Counter()
        ends = [*(epsilon for epsilon, _ in answers[1:]), 1]
        for (start, result), end in zip(answers, ends, strict=True):
            solid = not answer.refines or bool(result and result.proved)
            for goal in result.selected if result else ():
                spans[goal, solid, end] = spans.pop((goal, solid, start), start)
                widths[goal] += round(EPSILON_STEPS * (end - start))
        most = max(2, (self.height() - 64) // self.fontMetrics().height())
        goals, chosen = [goal for goal, _ in widths.most_common(most)], self.session.goal
        self.goals = goals if chosen in goals else [*goals[: most - 1], chosen]
        rows = {goal: -row for row, goal in enumerate(self.goals)}
        bars = []
        for (goal, solid, end), start in spans.items():
            if goal in rows:
                area = QRectF(start, rows[goal] - _HEIGHT / 2, end - start, _HEIGHT)
                bars.append(Bar(answer.marks[goal], area, 1 if solid else 0.4))
        self.bars.show_bars(bars)
        self._marker.setPos(self.session.settings.epsilon)
        self.set_range((-0.02, 1.02), (0.4 - max(3, len(rows)), 0.6))
        self.set_ticks("left", [(row, self.letter(goal)) for goal, row in rows.items()])
        self.set_ticks("bottom", SHARE_TICKS)

    def clicked(self, x: float, y: float) -> None:
        step = max(0, min(round(x * EPSILON_STEPS), EPSILON_STEPS - 1))
        self.session.adjust(epsilon=step / EPSILON_STEPS)
