"""The answer in a sentence, and the ranking."""

import functools
from collections.abc import Callable

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.data_table import DataTable
from lpgr_gui.look.drawing import badge
from lpgr_gui.look.rich import symbol_tip, symbols
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import goal_colour
from lpgr_gui.look.widgets import Caption, Card, Veil, column, named, row
from lpgr_gui.panes.candidates.ranking_columns import TIPS, columns_for
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from solver_core.experiments.scores import agreement
from solver_core.recognizers.methods import METHODS
from solver_core.reports import wording
from solver_core.reports.ranking import ranked
from solver_core.reports.table import shown as cell_text


class Candidates(Card):
    def __init__(
        self, session: Session, commands: Commands, saver: Saver, play_goal: Callable[[int], object]
    ) -> None:
        super().__init__("Candidates")
        self._session = session
        self._drawn: Answer | None = None
        self.order: list[int] = []
        self.headline = Caption(muted=False)
        font = self.headline.font()
        font.setPointSizeF(font.pointSizeF() * 1.55)
        font.setBold(True)
        self.headline.setFont(font)
        self.figures = named(
            QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText), "δ min and μ", symbol_tip("μ")
        )
        self.figures.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.figures.setFixedHeight(self.fontMetrics().height() * 2 + 6)
        self.figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.scores = Caption()
        self.table = DataTable("Ranking", saver, session.ranking)
        self.table.setIconSize(QSize(24, 18))
        self.table.header.setSectionsClickable(True)
        self.table.header.setSortIndicatorShown(True)
        self.table.header.sortIndicatorChanged.connect(self._resort)
        self.table.itemSelectionChanged.connect(self._on_selection)
        for name, text, key, step in (
            ("next", "&Next goal", "G", 1),
            ("previous", "&Previous goal", "Shift+G", -1),
        ):
            commands.add(
                f"{name}-goal",
                text,
                functools.partial(self._step, step),
                key,
                enabled=lambda: self.order,
            )
        text = "Play the plan that shows &why the proof differs"
        commands.add(
            "show-why", text, lambda: play_goal(self._disputed()[0]), "W", enabled=self._disputed
        )
        self._show_why = commands.button("show-why", "▶ Show why")
        self._heading = row(self.headline, self._show_why, grow=self.headline)
        body = QWidget()
        body.setLayout(column(self.figures, self.table, self.scores, grow=self.table))
        self.veil = Veil(body)
        self.arrange(column(self._heading, body, grow=body))
        session.changed.connect(self._refresh)
        self._refresh()

    def add_button(self, button: QWidget) -> None:
        self._heading.addWidget(button)

    def _disputed(self) -> list[int]:
        return (
            self._session.answer.disputed
            if self._session.answer and not self._session.stale
            else []
        )

    def _refresh(self) -> None:
        session, answer = self._session, self._session.answer
        self.veil.setVisible(session.stale)
        self._show_why.setVisible(bool(self._disputed()))
        self.headline.muted = session.stale
        sentence = wording.answer(answer.verdict) if answer else "Solving…"
        self.headline.set_text(sentence + ("  (out of date)" if answer and session.stale else ""))
        if answer is None:
            return
        self.table.blockSignals(True)
        if answer is not self._drawn:
            self._drawn = answer
            self.figures.setText(_figures(answer))
            self.scores.set_text(_scores(answer))
            self._fill(answer)
        if (
            self.table.currentRow() != (line := self.order.index(session.goal))
            or not self.table.selectedItems()
        ):
            self.table.setCurrentCell(line, 1)
        self.table.blockSignals(False)

    def _fill(self, answer: Answer) -> None:
        columns = columns_for(answer)
        self.table.set_columns([c.label for c in columns], text=[1], tips=TIPS)
        header = self.table.header
        goals = ranked(answer.verdict)
        falling = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        goals.sort(key=columns[header.sortIndicatorSection()].sort_key, reverse=falling)
        self.table.set_rows([[cell_text(c.value(goal)) for c in columns] for goal in goals])
        self.order = [goal.index for goal in goals]
        for line, index in enumerate(self.order):
            item = self.table.cell(line, 1)
            spoken = f"Goal {wording.letter(index)}: {item.text()}"
            if item.data(Qt.ItemDataRole.AccessibleTextRole) != spoken:
                item.setData(Qt.ItemDataRole.AccessibleTextRole, spoken)
                item.setIcon(_goal_icon(index))

    def _resort(self) -> None:
        self._drawn = None
        self._refresh()

    def _on_selection(self) -> None:
        if items := self.table.selectedItems():
            self._session.select(self.order[items[0].row()])

    def _step(self, step: int) -> None:
        self._session.select(
            self.order[(self.order.index(self._session.goal) + step) % len(self.order)]
        )


def _figures(answer: Answer) -> str:
    result = answer.result
    if not result.least_delta or not answer.verdict.selected:
        return symbols(next((w for w in result.warnings if w.startswith("No goal")), ""))
    numbers = symbols(f"δ_min = {result.delta_min}, μ = {result.mu:.2f}")
    lead = ""
    if result.goals[0].score is not None:
        lead = f"By {METHODS[answer.settings.method].title}. For the LP,"
    elif answer.proof and answer.settled:
        unproved = "Search stopped short of a proof, so this is the LP's answer."
        lead = wording.proof(answer.proof) if answer.proof.proved else unproved
    return f"{symbols(lead)} <b>{numbers}</b>: {symbols(wording.uncertainty(result))}."


def _scores(answer: Answer) -> str:
    labels, selected = answer.trace.content.labels, answer.verdict.selected
    parts = []
    if labels.true_goal is not None:
        found = "found" if labels.true_goal in selected else "missed"
        parts.append(f"★ The true goal is {wording.letter(labels.true_goal)}: {found}.")
    if labels.reference is not None:
        whose = "the clean task's Γ*" if labels.borrowed else "the stored Γ*"
        parts.append(f"Agreement with {whose}: {agreement(selected, labels.reference):.2f}.")
    return " ".join(parts)


@functools.lru_cache(maxsize=512)
def _goal_icon(index: int) -> QIcon:
    pixmap = QPixmap(72, 54)
    pixmap.setDevicePixelRatio(3)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        badge(painter, QPointF(12, 9), wording.letter(index), goal_colour(index), 11)
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon
