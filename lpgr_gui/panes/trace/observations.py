"""The trace, and editing it."""

import functools
from collections import Counter
from collections.abc import Iterable

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.field import Field
from lpgr_gui.look.offers import Offers
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.rich import literal
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Caption, column, named
from lpgr_gui.panes.trace.chips import Chip, Chips
from lpgr_gui.panes.trace.effect import Effect
from lpgr_gui.panes.trace.episode_chooser import EpisodeChooser
from lpgr_gui.state.answer import IMPOSSIBLE, KEPT, OFF
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.session import Session
from solver_core.reports.wording import called
from solver_core.support.errors import InputError
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.traces import parse_percepts


class Observations(QWidget):
    """The window finds a place for the `entry`, the `episodes` and the `summary`."""

    def __init__(
        self, session: Session, notices: Notices, themes: Themes, commands: Commands
    ) -> None:
        super().__init__()
        self._session = session
        self._notices = notices
        self._commands = commands
        document = session.document
        self.summary = Caption()
        self._redraw = Redraw(self, self._refresh)
        self._effect = Effect(session, Redraw(self, self._summarize).request)
        self.episodes = EpisodeChooser(document)
        self.chips = Chips(themes)
        self.chips.dragged.connect(self._drop)
        self.chips.selected.connect(commands.refresh)
        self.chips.selected.connect(self._on_selection)
        self.chips.doubleClicked.connect(self._switch)
        self.entry = named(
            Field(placeholderText="Add an action…"),
            "Add an action",
            "It goes after the selected one, or last.",
        )
        self.entry.escaped.connect(self.chips.setFocus)
        self.entry.setMaximumWidth(190)
        self._offers = Offers(self)
        self._offers.setFilterMode(Qt.MatchFlag.MatchContains)
        self._offers.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.entry.setCompleter(self._offers)
        self.entry.textEdited.connect(self._offer_completions)
        # Queued, or the completer would put its text back after the field is cleared.
        self.entry.returnPressed.connect(self._add, Qt.ConnectionType.QueuedConnection)
        history = document.history
        key = QKeySequence.StandardKey
        commands.add(
            "undo", "&Undo", document.undo, key.Undo, symbol="undo", enabled=history.canUndo
        )
        commands.add(
            "redo", "&Redo", document.redo, key.Redo, symbol="redo", enabled=history.canRedo
        )
        commands.add("add", "&Add an observation", self._begin_entry, "A")
        add = functools.partial(commands.add, enabled=self._selected)
        add("switch", "&Switch observation on or off", self._switch, "X")
        add(
            "remove",
            "Re&move observation",
            lambda: document.remove(self._selected()),
            "Del",
        )
        add(
            "earlier",
            "Move observation &earlier",
            lambda: self._move(self._selected()[0] - 1),
            "Alt+Left",
        )
        add(
            "later",
            "Move observation &later",
            lambda: self._move(self._selected()[0] + 1),
            "Alt+Right",
        )
        commands.add(
            "clear-trace", "&Clear the trace", self._clear, enabled=lambda: self.chips.chips
        )
        edits = ("switch", "remove", "earlier", "later", "clear-trace")
        self.chips.addActions([commands.actions[name] for name in edits])
        self.setLayout(column(self.chips))
        session.changed.connect(self._redraw.request)
        document.opened.connect(self.chips.clearSelection)
        document.opened.connect(self.chips.scrollToTop)
        document.opened.connect(self.entry.clear)

    def _begin_entry(self) -> None:
        if not self.entry.isVisible():
            self._commands.actions["show-trace"].trigger()
        self.entry.setFocus()

    def _refresh(self) -> None:
        session = self._session
        if (trace := session.trace) is None:
            return
        if session.answer and session.answer.trace is trace:
            fates = session.answer.fates(session.goal)
        else:
            fates = [KEPT if entry.step.enabled else OFF for entry in trace.entries]
        chips = [
            Chip(
                step.percept.words,
                fate,
                "injected noise" if source is None else "labelled as noise" * step.noise,
            )
            for (step, source), fate in zip(trace.entries, fates, strict=True)
        ]
        self.chips.show_chips(chips, session.stale)
        self._commands.refresh()
        self._summarize()

    def _on_selection(self) -> None:
        rows = self.chips.selected_rows()
        self._effect.select(rows[0] if len(rows) == 1 else None)
        self._summarize()

    def _summarize(self) -> None:
        session, chips, effect = self._session, self.chips.chips, self._effect.describe()
        self.summary.muted = effect is None
        if effect:
            self.summary.set_text(effect[0])
            self.summary.setToolTip(literal("\n".join(effect)))
            return
        fates = Counter(chip.word or chip.fate for chip in chips)
        impossible = fates.pop(IMPOSSIBLE, 0)
        fates.update(dropped=impossible)
        tally = ", ".join(
            f"{n:,} {fate}"
            + f" ({impossible} as impossible)" * (fate == "dropped" and impossible > 0)
            for fate, n in (+fates).most_common()
        )
        answer = session.answer
        goal = called(answer.result, [session.goal]) if answer else "any goal"
        legend = ". ⚡ marks true noise, which the recognizer isn't told of" * any(
            chip.noise for chip in chips
        )
        self.summary.set_text(
            f"For {goal}: {tally}{legend}. Click one to see its effect." if chips else ""
        )

    def _sources(self, rows: Iterable[int]) -> list[int]:
        """Injected noise is no part of the document, and can't be edited."""
        entries = self._session.trace.entries if self._session.trace else ()
        return [s for r in rows if r < len(entries) and (s := entries[r].source) is not None]

    def _all_sources(self) -> list[int]:
        content = self._session.document.content
        return list(range(len(content.steps) if content else 0))

    def _selected(self) -> list[int]:
        return self._sources(self.chips.selected_rows())

    def _switch(self) -> None:
        self._session.document.toggle(self._selected())

    def _clear(self) -> None:
        self._session.document.remove(self._all_sources())

    def _drop(self, before: int) -> None:
        self._move(len(set(self._sources(range(before))) - set(self._selected())))

    def _move(self, first: int) -> None:
        moved = self._session.document.move(self._selected(), first)
        self.chips.clearSelection()
        self._redraw.finish()
        for line in range(len(self.chips.chips)):
            if any(source in moved for source in self._sources([line])):
                self.chips.selectionModel().setCurrentIndex(
                    self.chips.model().index(line, 0), QItemSelectionModel.SelectionFlag.Select
                )

    def _offer_completions(self) -> None:
        answer, typed = self._session.answer, self.entry.text().lower()
        actions = (action.words for action in answer.world.actions) if answer else ()
        self._offers.seek(actions, [typed] if typed else [], typed)

    def _add(self) -> None:
        answer, notices = self._session.answer, self._notices
        if answer is None or not self.entry.text().strip():
            return
        try:
            signatures = Signatures(answer.task.domain.text, answer.task.problem.text)
            actions = parse_percepts(self.entry.text(), signatures)
            for action in actions:
                if fault := answer.world.vocabulary.percept_fault(action):
                    raise InputError(fault)
        except InputError as error:
            notices.error("entry", f"Can't add that: {error.cause}")
            return
        notices.clear("entry")
        before = self._selected() or self._all_sources()
        self._session.document.insert(before[-1] + 1 if before else 0, actions)
        self.entry.clear()
