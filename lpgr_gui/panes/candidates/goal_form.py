"""Writing a goal and its name, with completion and errors in place."""

import functools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from lpgr_gui.look.field import Field
from lpgr_gui.look.offers import Offers
from lpgr_gui.look.widgets import column, fault_label, named, row, say, text_button
from lpgr_gui.state.session import Session
from solver_core.planning.sas import State
from solver_core.reports.wording import letter
from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom, Goal
from solver_core.tasks.syntax.goals import parse_goal
from solver_core.worlds.world import World

_MOST_IN_MENU = 40


class GoalForm(QWidget):
    """`state_on_screen` gives the state that the scene shows just now."""

    def __init__(self, session: Session, state_on_screen: Callable[[], State | None]) -> None:
        super().__init__()
        self._session = session
        self._state_on_screen = state_on_screen
        self._replaced: Goal | None = None
        self._first_texts = ("", "")
        self.name = named(Field(placeholderText="Name, if you like"), "Name of the goal")
        self.text = named(Field(placeholderText="Type atoms, such as (at box1 hall)"), "The goal")
        self.fault = fault_label()
        self.completer = Offers(self)
        self.completer.setCompletionMode(Offers.CompletionMode.UnfilteredPopupCompletion)
        self.completer.setWidget(self.text)
        self.completer.activated.connect(self._complete)
        self.text.textEdited.connect(self._offer)
        self.atoms_menu = QMenu(self)
        self.atoms_menu.aboutToShow.connect(self._list_atoms)
        tip = "Take atoms from the state that the scene shows."
        self.from_scene = text_button("From the scene…", self._show_atoms, tip)
        self.accept = text_button("OK", self._accept)
        buttons = (self.from_scene, self.accept, text_button("Cancel", self.hide))
        self.setLayout(column(self.text, row(self.name, *buttons, grow=self.name), self.fault))
        for field in (self.name, self.text):
            field.returnPressed.connect(self._accept)
            field.escaped.connect(self.hide)
        session.document.opened.connect(self.hide)
        self.hide()

    def begin(self, model: Goal | None, replaces: bool = False, at_name: bool = False) -> None:
        """Start from a goal, or from nothing. What was typed and not yet accepted stays."""
        if self.isHidden() or (self.name.text(), self.text.text()) == self._first_texts:
            self._replaced = model if replaces else None
            self._first_texts = (model.name or "" if model and replaces else "", str(model or ""))
            self.name.setText(self._first_texts[0])
            self.text.setText(self._first_texts[1])
            say(self.fault, "")
        self.show()
        (self.name if at_name else self.text).setFocus()
        if at_name:
            self.name.selectAll()

    def _accept(self) -> None:
        popup, content = self.completer.popup(), self._session.document.content
        if content is None or (popup and popup.isVisible() and popup.currentIndex().isValid()):
            return
        goals = content.task.goals
        index = goals.index(self._replaced) if self._replaced in goals else len(goals)
        try:
            goal = self._read(goals[:index] + goals[index + 1 :], goals)
        except InputError as error:
            say(self.fault, error.cause[:1].upper() + error.cause[1:])
            return
        if popup:
            popup.hide()
        self.hide()
        self._session.document.put_goals(index, [goal], replaced=int(index < len(goals)))
        self._session.select(index)

    def _read(self, others: Sequence[Goal], goals: Sequence[Goal]) -> Goal:
        goal, answer = parse_goal(self.text.text()), self._session.answer
        # A goal that an edit of the domain broke can still be renamed.
        unchanged = self._replaced is not None and goal.key == self._replaced.key
        if answer and not unchanged:
            names = answer.world.vocabulary
            if fault := names.goal_fault(goal) or names.goal_misfit(goal):
                raise InputError(fault)
        if twin := next((other for other in others if other.key == goal.key), None):
            index = goals.index(twin)
            mark = answer.marks[index] if answer and self._session.shows_current_goals else index
            raise InputError(f"goal {letter(mark)} is the same. Change an atom.")
        return replace(goal, line=None, name=" ".join(self.name.text().split()) or goal.name)

    def _fragment(self) -> tuple[int, int]:
        """Where the atom under the cursor starts and ends."""
        text, cursor = self.text.text(), self.text.cursorPosition()
        start = cursor - len(re.split(r"[),]\s*|(?=\()", text[:cursor])[-1])
        rest = re.match(r"[^(),]*\)", text[cursor:]) if text[start:cursor].startswith("(") else None
        return start, cursor + (rest.end() if rest else 0)

    def _offer(self) -> None:
        say(self.fault, "")
        answer, typed = self._session.answer, self.text.text()[: self.text.cursorPosition()]
        words = typed[self._fragment()[0] :].lower().lstrip("(").split()
        atoms = map(str, _atoms(answer.world)) if answer else ()
        self.completer.seek(atoms, words, "(" + " ".join(words))

    def _complete(self, atom: str) -> None:
        start, end = self._fragment()
        self.text.setSelection(start, end - start)
        self.text.insert(atom)

    def _show_atoms(self) -> None:
        self.atoms_menu.popup(self.from_scene.mapToGlobal(self.from_scene.rect().bottomLeft()))

    def _list_atoms(self) -> None:
        menu, answer, state = self.atoms_menu, self._session.answer, self._state_on_screen()
        menu.clear()
        if answer is None or state is None or len(state) != len(answer.world.initial):
            menu.addAction("The scene shows no state").setEnabled(False)
            return
        at_first = set(_atoms(answer.world, answer.world.initial))
        true = sorted(_atoms(answer.world, state), key=lambda atom: atom in at_first)
        if changed := [atom for atom in true if atom not in at_first]:
            self._entry(menu, "All that has changed since the start", changed)
            menu.addSeparator()
        self._list_some(menu, true)

    def _list_some(self, menu: QMenu, atoms: list[Atom]) -> None:
        for atom in atoms[:_MOST_IN_MENU]:
            self._entry(menu, str(atom), [atom])
        if rest := atoms[_MOST_IN_MENU:]:
            more = menu.addMenu("More")
            more.aboutToShow.connect(lambda: self._list_some(more, rest * more.isEmpty()))

    def _entry(self, menu: QMenu, text: str, atoms: Sequence[Atom]) -> None:
        menu.addAction(text.replace("&", "&&"), functools.partial(self._append, atoms))

    def _append(self, atoms: Sequence[Atom]) -> None:
        text = self.text.text().strip().rstrip(",")
        new = [str(atom) for atom in atoms if str(atom) not in text]
        self.text.setText(", ".join(filter(None, (text, *new))))
        self.text.setFocus(Qt.FocusReason.PopupFocusReason)


def _atoms(world: World, state: State | None = None) -> Iterator[Atom]:
    """Those that hold in the state, or else all that can change."""
    for variable, atoms in enumerate(world.variables):
        for atom in atoms if state is None else atoms[state[variable] : state[variable] + 1]:
            if atom.name in world.vocabulary.predicates:
                yield atom
