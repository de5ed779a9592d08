"""The answer and the ranking, with the commands that edit the goals."""

import functools
from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Card, Veil, column, named, plain_label, row, say, widget_of
from lpgr_gui.panes.candidates.answer_view import OUT_OF_DATE, Figures, Standing, Title, standing
from lpgr_gui.panes.candidates.goal_form import GoalForm
from lpgr_gui.panes.candidates.ranking_table import RankingTable
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.authoring import Authoring
from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.session import Session
from solver_core.experiments.scores import agreement
from solver_core.planning.sas import State
from solver_core.reports import reasons, wording
from solver_core.reports.headline import Headline
from solver_core.tasks.model import Goal

_PRESENTING_SCALE = 1.5
_ANY_HEIGHT = 10_000
_REASON_LINES = 3


class Candidates(Card):
    """`play_goal` plays a goal's plan, and `state_on_screen` gives the state in the scene."""

    needs_changed = Signal()
    """It wants another height or width than before."""

    def __init__(
        self,
        session: Session,
        authoring: Authoring,
        preferences: Preferences,
        themes: Themes,
        commands: Commands,
        saver: Saver,
        play_goal: Callable[[int], object],
        state_on_screen: Callable[[], State | None],
    ) -> None:
        super().__init__("Candidates")
        self._session = session
        self._preferences = preferences
        self._drawn: Answer | None = None
        self._fitted: dict[QLabel, object] = {}
        self._needs: object = None
        self.headline, self.figures = Title(themes), Figures(themes)
        self.reason = named(plain_label(wrap=True), "Reason")
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note = named(plain_label(wrap=True), "Note on the answer")
        for label in (self.reason, self.note):
            label.setMinimumWidth(100)
        self.table = RankingTable(session, themes, saver, preferences.get("all_numbers", False))
        self.form = GoalForm(session, state_on_screen)
        self._add_commands(commands, authoring, play_goal)
        self.table.doubleClicked.connect(self._on_double_click)
        button = functools.partial(commands.button, framed=True)
        self._offers = button("show-why", "▶ Why"), button("keep-proving", "Keep proving")
        self.tools = row(
            button("add-goal", "+ Goal"),
            button("suggest", "+ Rivals"),
            *map(commands.button, ("edit-goal", "remove-goal")),
            None,
            button("all-numbers", "All numbers"),
        )
        self._tools = widget_of(self.tools)
        why = self._why = row(self.reason, column(*self._offers, None), grow=self.reason)
        body = widget_of(column(why, self.figures, self.table, self.note, grow=self.table))
        self.veil = Veil(body)
        self.arrange(column(self.headline, body, self.form, self._tools, grow=body))
        self._presenting = False
        session.changed.connect(self._refresh)
        self._refresh()

    @property
    def wanted_height(self) -> int:
        """The height at which every goal is in view."""
        parts = (self.headline, self.figures, self.form, self._tools)
        heights = [part.sizeHint().height() for part in parts if not part.isHidden()]
        # Two buttons beside the reason can be taller than it is.
        heights += [self._why.sizeHint().height()] * (not self.reason.isHidden())
        heights += [self.note.height()] * (not self.note.isHidden())
        table = max(self.table.minimumHeight(), self.table.wanted_height)
        return sum(heights) + table + 5 * len(heights) + 16

    @property
    def wanted_width(self) -> int:
        return self.table.wanted_width + 22

    def set_presenting(self, presenting: bool) -> None:
        """Larger, and without the controls."""
        self._presenting, self._drawn = presenting, None
        font, scale = self.font(), _PRESENTING_SCALE if presenting else 1
        font.setPointSizeF(font.pointSizeF() * scale)
        for widget in (self.reason, self.table, self.table.header, self.note):
            widget.setFont(font)
        for painted in (self.headline, self.figures):
            painted.scale = scale
            painted.updateGeometry()
        self._tools.setVisible(not presenting)
        self.table.set_all_numbers(self._wants_numbers and not presenting)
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
        text = "&Keep proving, for longer"
        add("keep-proving", text, session.keep_proving, "Shift+W", enabled=self._is_open)
        add("all-numbers", "All &numbers", self._toggle_numbers, "U", checked=lambda: table.is_full)
        add("add-goal", "&Add a goal…", lambda: begin(None), "Ctrl+G")
        text, ready = "&Suggest rivals for this goal", lambda: authoring.ready
        add("suggest", text, authoring.suggest_rivals, "Ctrl+Shift+G", enabled=ready)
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

    @property
    def _wants_numbers(self) -> bool:
        return bool(self._preferences.get("all_numbers", False))

    def _toggle_numbers(self) -> None:
        self._preferences.set("all_numbers", not self._wants_numbers)
        self.set_presenting(self._presenting)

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
        answer = None if self._session.stale else self._session.answer
        return answer.disputed if answer and answer.result.visible else []

    def _is_open(self) -> bool:
        answer = self._session.answer
        return bool(answer and not self._session.stale and answer.open_goals)

    def _refresh(self) -> None:
        session, answer = self._session, self._session.answer
        self.veil.setVisible(session.out_of_date)
        for button, offered in zip(self._offers, (self._disputed(), self._is_open()), strict=True):
            button.setVisible(bool(offered) and not self._presenting)
        if answer is None:
            title = "The PDDL has an error" if session.pddl_error else "Solving…"
            self.headline.show_headline(Headline(title, ""), None, Standing())
        else:
            goal = answer.headline.goal
            sureness = OUT_OF_DATE if session.out_of_date else standing(answer)
            mark = None if goal is None else answer.marks[goal]
            self.headline.show_headline(answer.headline, mark, sureness)
        if answer is None or answer is not self._drawn:
            self._drawn = answer
            self.reason.setText(answer.headline.reason if answer else "")
            self.figures.show_answer(answer)
            say(self.note, self._note(answer) if answer else "")
        self._make_room()

    def _note(self, answer: Answer) -> str:
        """A goal's fault, and with all the numbers, the score against the reference set."""
        faults = (
            f"Goal {wording.letter(mark)} is invalid: {fault}"
            for mark, fault in zip(answer.marks, answer.faults, strict=True)
            if fault
        )
        notes, result, labels = [next(faults, "")], answer.result, answer.trace.labels
        if self.table.is_full and labels.reference is not None:
            whole = not self._session.document.is_edited("observations")
            whole &= not self._session.injected and len(result.visible) == len(answer.trace.entries)
            score = agreement(result.selected, labels.reference)
            notes += [
                f"Agreement with Γ*: {score:.2f}.",
                reasons.reference_note(result, labels, whole),
            ]
        return " ".join(filter(None, notes))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        """Fit the wrapped labels' heights, which a splitter can't. Spare lines keep them steady."""
        offered = [
            button.sizeHint().width() + 5 for button in self._offers if not button.isHidden()
        ]
        whole = self.width() - 22
        for label, lines, width in (
            (self.reason, _REASON_LINES, whole - max(offered, default=0)),
            (self.note, 1, whole),
        ):
            if self._fitted.get(label) == (shape := (label.text(), label.font(), width)):
                continue
            self._fitted[label] = shape
            label.setMinimumHeight(0)
            label.setMaximumHeight(_ANY_HEIGHT)
            least = label.fontMetrics().lineSpacing() * lines + 2
            label.setFixedHeight(max(least, label.heightForWidth(width)))
        needs = self.wanted_height, self.note.text(), self.table.wanted_width
        if needs != self._needs:
            self._needs = needs
            self.needs_changed.emit()
