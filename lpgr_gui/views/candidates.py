"""The answer in a sentence, and the ranking."""

import functools
from collections.abc import Callable

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from lpgr_gui.commands.registry import Commands
from lpgr_gui.commands.saving import Saver
from lpgr_gui.rich import symbol_tip, symbols
from lpgr_gui.scenes.drawing import badge
from lpgr_gui.state.session import Session
from lpgr_gui.state.shown import Shown
from lpgr_gui.theme import goal_colour
from lpgr_gui.views.data_table import DataTable
from lpgr_gui.views.ranking_columns import TIPS, columns_for
from lpgr_gui.views.widgets import Caption, Card, Veil, column, named, row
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
        self._drawn: Shown | None = None
        self.order: list[int] = []
        self.answer = Caption(muted=False)
        font = self.answer.font()
        font.setPointSizeF(font.pointSizeF() * 1.55)
        font.setBold(True)
        self.answer.setFont(font)
        self.figures = named(
            QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText), "δ min and μ", symbol_tip("μ")
        )
        self.figures.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.figures.setFixedHeight(self.fontMetrics().height() * 2 + 6)
        self.figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.verdict = Caption()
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
        self._heading = row(self.answer, self._show_why, grow=self.answer)
        body = QWidget()
        body.setLayout(column(self.figures, self.table, self.verdict, grow=self.table))
        self.veil = Veil(body)
        self.arrange(column(self._heading, body, grow=body))
        session.changed.connect(self._refresh)
        self._refresh()

    def add_button(self, button: QWidget) -> None:
        self._heading.addWidget(button)

    def _disputed(self) -> list[int]:
        return (
            self._session.shown.disputed if self._session.shown and not self._session.stale else []
        )

    def _refresh(self) -> None:
        session, shown = self._session, self._session.shown
        self.veil.setVisible(session.stale)
        self._show_why.setVisible(bool(self._disputed()))
        self.answer.muted = session.stale
        sentence = wording.answer(shown.verdict) if shown else "Solving…"
        self.answer.set_text(sentence + ("  (out of date)" if shown and session.stale else ""))
        if shown is None:
            return
        self.table.blockSignals(True)
        if shown is not self._drawn:
            self._drawn = shown
            self.figures.setText(_figures(shown))
            self.verdict.set_text(_scores(shown))
            self._fill(shown)
        if (
            self.table.currentRow() != (line := self.order.index(session.goal))
            or not self.table.selectedItems()
        ):
            self.table.setCurrentCell(line, 1)
        self.table.blockSignals(False)

    def _fill(self, shown: Shown) -> None:
        columns = columns_for(shown)
        self.table.set_columns([c.label for c in columns], text=[1], tips=TIPS)
        header = self.table.header
        goals = ranked(shown.verdict)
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


def _figures(shown: Shown) -> str:
    result = shown.result
    if not result.least_delta or not shown.verdict.selected:
        return symbols(next((w for w in result.warnings if w.startswith("No goal")), ""))
    numbers = symbols(f"δ_min = {result.delta_min}, μ = {result.mu:.2f}")
    lead = ""
    if result.goals[0].score is not None:
        lead = f"By {METHODS[shown.settings.method].title}. For the LP,"
    elif shown.proof and shown.settled:
        unproved = "Search stopped short of a proof, so this is the LP's answer."
        lead = wording.proof(shown.proof) if shown.proof.proved else unproved
    return f"{symbols(lead)} <b>{numbers}</b>: {symbols(wording.uncertainty(result))}."


def _scores(shown: Shown) -> str:
    labels, selected = shown.trace.content.labels, shown.verdict.selected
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
