"""The answer in a sentence, its reason, and the ranking with the commands that edit it."""

import functools
from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.rich import literal, symbol_tip, symbols
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.widgets import Caption, Card, Veil, column, named, plain_label, row, say
from lpgr_gui.panes.candidates.goal_form import GoalForm
from lpgr_gui.panes.candidates.ranking_table import RankingTable
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.authoring import Authoring
from lpgr_gui.state.session import Session
from solver_core.experiments.scores import agreement
from solver_core.planning.sas import State
from solver_core.reports import reasons, wording
from solver_core.tasks.model import Goal

_HEADLINE_SCALE = 1.55
_PRESENTING_SCALE = 1.5
_ANY_HEIGHT = 10_000
_SCORES = (
    "★ is the true goal. Agreement is the share of the goals in the answer or in the reference "
    "set Γ* that are in both."
)
_BORROWED = " This Γ* is that of the clean task of the same name."
_ALONE = "There is only one candidate. Add a goal, or ask for rivals, and then act a trace out."


class Candidates(Card):
    """`play_goal` plays a goal's plan, and `state_on_screen` gives the state in the scene."""

    def __init__(
        self,
        session: Session,
        authoring: Authoring,
        commands: Commands,
        saver: Saver,
        play_goal: Callable[[int], object],
        state_on_screen: Callable[[], State | None],
    ) -> None:
        super().__init__("Candidates")
        self._session = session
        self._drawn: Answer | None = None
        self._presenting = False
        self._fitted: dict[QLabel, object] = {}
        self.headline = Caption(muted=False, least_scale=0.62)
        self.reason = named(QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText), "Reason")
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reason.setMinimumWidth(100)
        self.scores = Caption()
        self.note = named(plain_label(wrap=True), "Note on the answer")
        self.note.setMinimumWidth(100)
        self.table = RankingTable(session, saver)
        self.form = GoalForm(session, state_on_screen)
        self._add_commands(commands, authoring, play_goal)
        self.table.doubleClicked.connect(self._on_double_click)
        self._show_why = commands.button("show-why", "▶ Show why")
        self._buttons = QWidget()
        self._buttons.setLayout(row(self._show_why))
        self._tools = QWidget()
        adding = (
            commands.button("add-goal", "+ Goal", framed=True),
            commands.button("suggest", "Suggest rivals", framed=True),
            *map(commands.button, ("edit-goal", "remove-goal")),
        )
        self._tools.setLayout(row(*adding, self.scores, grow=self.scores))
        body = QWidget()
        body.setLayout(column(self.reason, self.table, self.note, grow=self.table))
        self.veil = Veil(body)
        heading = row(self.headline, self._buttons, grow=self.headline)
        self.arrange(column(heading, body, self.form, self._tools, grow=body))
        session.changed.connect(self._refresh)
        self.set_presenting(False)

    def add_button(self, button: QWidget) -> None:
        if layout := self._buttons.layout():
            layout.addWidget(button)

    def set_presenting(self, presenting: bool) -> None:
        """Larger, and without the controls."""
        self._presenting, self._drawn = presenting, None
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * (_PRESENTING_SCALE if presenting else 1))
        for widget in (self.reason, self.table, self.table.header, self.note):
            widget.setFont(font)
        large = QFont(font)
        large.setPointSizeF(font.pointSizeF() * _HEADLINE_SCALE)
        large.setBold(True)
        self.headline.setFont(large)
        for controls in (self._buttons, self._tools):
            controls.setVisible(not presenting)
        self.table.set_brief(presenting)
        self._refresh()

    def _add_commands(
        self, commands: Commands, authoring: Authoring, play_goal: Callable[[int], object]
    ) -> None:
        session, table, begin = self._session, self.table, self.form.begin
        add = functools.partial(commands.add, enabled=lambda: table.order)
        add("next-goal", "&Next goal", lambda: table.step(1), "G")
        add("previous-goal", "&Previous goal", lambda: table.step(-1), "Shift+G")
        text = "Play the plan that shows &why the proof differs"
        add("show-why", text, lambda: play_goal(self._disputed()[0]), "W", enabled=self._disputed)
        add("add-goal", "&Add a goal…", lambda: begin(None), "Ctrl+G")
        text = "&Suggest rivals for this goal"
        add(
            "suggest",
            text,
            authoring.suggest_rivals,
            "Ctrl+Shift+G",
            enabled=lambda: authoring.ready,
        )
        add = functools.partial(commands.add, enabled=lambda: session.shows_current_goals)
        table.row_actions = [
            add(
                "edit-goal", "&Edit this goal…", lambda: begin(self._goal, True), "E", symbol="edit"
            ),
            add("name-goal", "Na&me this goal…", lambda: begin(self._goal, True, True), "F2"),
            add("copy-goal", "&Duplicate this goal…", lambda: begin(self._goal), "Ctrl+D"),
            add("prior", "Set this goal's pr&ior", table.edit_prior, "I"),
            add(
                "remove-goal",
                "&Remove this goal",
                self._remove,
                "Shift+Del",
                symbol="remove",
                enabled=lambda: session.shows_current_goals and table.order[1:],
            ),
        ]

    @property
    def _goal(self) -> Goal:
        assert self._session.answer
        return self._session.answer.task.goals[self._session.goal]

    def _remove(self) -> None:
        index = self._session.goal
        self._session.select(None)
        self._session.document.put_goals(index, [], replaced=1)

    def _on_double_click(self, cell: QModelIndex) -> None:
        if self.table.holds_probability(cell.column()):
            self.table.edit_prior()
        elif self._session.shows_current_goals:
            self.form.begin(self._goal, replaces=True)

    def _disputed(self) -> list[int]:
        answer = self._session.answer
        return answer.disputed if answer and not self._session.stale else []

    def _refresh(self) -> None:
        session, answer = self._session, self._session.answer
        self.veil.setVisible(session.out_of_date)
        self._show_why.setVisible(bool(self._disputed()))
        self.headline.muted = session.stale
        if answer is None:
            self.headline.set_text(
                "No answer: the PDDL has an error." if session.pddl_error else "Solving…"
            )
        else:
            self.headline.set_text(
                wording.answer(answer.result) + "  (out of date)" * session.out_of_date
            )
        if answer is None or answer is not self._drawn:
            self._drawn = answer
            reason = _reason(answer) if answer else ""
            self.reason.setText(symbols(reason, _names(answer)))
            self.reason.setToolTip(symbol_tip("μ") if "μ = " in reason else literal(reason))
            self.scores.set_text(_scores(answer) if answer else "")
            borrowed = answer and answer.trace.content.labels.borrowed
            self.scores.setToolTip(literal(_SCORES + _BORROWED * bool(borrowed)))
            whole = not session.document.is_edited("observations") and not session.injected
            say(self.note, _note(answer, whole) if answer else "")
            self._make_room()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        """A splitter knows nothing of wrapped text. Two lines always stay, so that little moves."""
        margins = self.contentsMargins()
        width = self.width() - margins.left() - margins.right() - 22
        for label, lines in ((self.reason, 2), (self.note, 1)):
            if self._fitted.get(label) == (shape := (label.text(), label.font(), width)):
                continue
            self._fitted[label] = shape
            label.setMinimumHeight(0)
            label.setMaximumHeight(_ANY_HEIGHT)
            least = label.fontMetrics().height() * lines + 6
            label.setFixedHeight(max(least, label.heightForWidth(width)))


def _names(answer: Answer | None) -> list[str]:
    return [goal.name for goal in answer.task.goals if goal.name] if answer else []


def _reason(answer: Answer) -> str:
    if len(answer.result.goals) == 1 and not answer.trace.entries and answer.result.selected:
        return _ALONE
    reason = reasons.reason(answer.result, answer.settings, answer.searching)
    return f"{reason} {reasons.prior_note(answer.result)}".strip()


def _note(answer: Answer, as_read: bool) -> str:
    result = answer.result
    whole = as_read and len(result.visible) == len(answer.trace.entries)
    faults = [
        f"Goal {wording.letter(index)} is invalid: {fault}"
        for index, fault in enumerate(answer.faults)
        if fault
    ]
    reference = reasons.reference_note(result, answer.trace.labels, whole)
    return " ".join(filter(None, (*faults[:1], reference)))


def _scores(answer: Answer) -> str:
    labels, result = answer.trace.content.labels, answer.result
    parts = []
    if labels.true_goal is not None:
        found = "found" if labels.true_goal in result.selected else "missed"
        parts.append(f"★ {wording.letter(labels.true_goal)} {found}.")
    if labels.reference is not None:
        parts.append(f"Agreement with Γ*: {agreement(result.selected, labels.reference):.2f}.")
    return " ".join(parts)
