"""What the charts of goals share: a few goals drawn of however many, and a legend for exports."""

import math
from collections.abc import Callable, Iterable

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.chart import Chart
from lpgr_gui.look.pictures import picture_makers
from lpgr_gui.look.theme import Themes, goal_colour
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from lpgr_gui.state.tables import provenance
from solver_core.reports.table import Datum, Table, as_csv
from solver_core.reports.wording import letter

_LINE = 20


class GoalChart(Chart):
    """`goals` are those that are drawn. The chart's `records` hold all of them."""

    def __init__(self, session: Session, themes: Themes) -> None:
        super().__init__(themes)
        self.session = session
        self.goals: list[int] = []

    @property
    def answer(self) -> Answer:
        assert self.session.answer
        return self.session.answer

    def records(self) -> Iterable[tuple[int, dict[str, Datum]]]:
        """The chart's data: each point's goal, and its values."""
        raise NotImplementedError

    def best_goals(self, most: int) -> list[int]:
        """The top of the ranking, with the selected goal in the last place if it lies lower."""
        goals, chosen = [goal.index for goal in self.answer.ranking[:most]], self.session.goal
        return goals if chosen in goals else [*goals[:-1], chosen]

    def share_shown(self) -> str:
        """For the key, where not all goals are drawn."""
        total = len(self.answer.result.goals)
        return f" · {len(self.goals)} of {total:,} goals" * (len(self.goals) < total)

    def letter(self, goal: int) -> str:
        return letter(self.answer.marks[goal])

    def table(self) -> Table:
        names = [
            {"label": self.letter(index), "goal": str(goal), "name": goal.name}
            for index, goal in enumerate(self.answer.task.goals)
        ]
        table = Table.of_records({**names[goal], **values} for goal, values in self.records())
        return table.with_constants(provenance(self.session))

    def makers(self) -> dict[str, Callable[[], bytes]]:
        """A picture names its goals and its task, since it stands without the ranking."""
        self.refresh()
        labels, marks = self.answer.labels, self.answer.marks
        widest = max((draw.text_width(labels[goal], 12) for goal in self.goals), default=0) + 48
        columns = max(1, int(self.width() // widest))
        height = math.ceil(len(self.goals) / columns + 1) * _LINE + 8
        settings = self.answer.settings
        about = f"{self.answer.task.name} · ε = {settings.epsilon:g}"
        about += f" · {settings.observability:g}% seen"

        def paint(painter: QPainter) -> None:
            painter.fillRect(0, 0, self.width(), self.height() + height, self.theme.card)
            self.paint_on(painter)
            foot = QRectF(8, self.height() + height - _LINE - 2, self.width() - 16, _LINE)
            draw.label(painter, foot, about, self.theme.muted, 11, draw.LEFT)
            top, width = self.height() + 4, self.width() / columns
            for place, goal in enumerate(self.goals):
                row, column = divmod(place, columns)
                area = QRectF(column * width + 34, top + row * _LINE, width - 38, _LINE)
                centre = QPointF(area.left() - 16, area.center().y())
                draw.badge(painter, centre, self.letter(goal), goal_colour(marks[goal]), 11)
                draw.label(painter, area, labels[goal], self.theme.ink, 12, draw.LEFT)

        size = QSize(self.width(), self.height() + height)
        return picture_makers(size, paint) | {".csv": lambda: as_csv(self.table())}
