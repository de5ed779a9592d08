"""The trace, and editing it."""

import functools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.field import Field
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.rich import literal
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Caption, column, named
from lpgr_gui.panes.trace.chip import GAP, Chip
from lpgr_gui.panes.trace.chips import Chips
from lpgr_gui.panes.trace.completions import Completions
from lpgr_gui.panes.trace.effect import Effect
from lpgr_gui.panes.trace.episode_chooser import EpisodeChooser
from lpgr_gui.panes.trace.resolved import resolved
from lpgr_gui.scenes.steps import StepRow
from lpgr_gui.state.answer import IMPOSSIBLE, KEPT, OFF
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.session import Session
from solver_core.authoring.grouping import common_groups, groups_at, is_unordered
from solver_core.reports.wording import called
from solver_core.search.plans import Plan
from solver_core.support.errors import InputError
from solver_core.tasks.content import Step, Trace
from solver_core.tasks.groups import brackets, groups_of, ungrouped
from solver_core.tasks.model import Percept, Reading
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.traces import parse_percepts

_EMPTY = "No observations yet. Act them out, simulate an agent, type one, or right-click the scene."
_HINT = "Type an action or a fact. Put ? for an argument that you don't know, as in: move ? b"
_SYNTAX = """It goes after the selected observation, or last.
move a b: an action.  move ? b: one with an unknown argument.
at b, or not at b: a fact.  at b & lit: facts at one moment.
|x, y|: at least one of these.  {x, y}: in any order.  [x, y]: in this order."""


class Observations(QWidget):
    """The window finds a place for the `entry`, the `episodes` and the `summary`."""

    def __init__(
        self, session: Session, plans: Plans, notices: Notices, themes: Themes, commands: Commands
    ) -> None:
        super().__init__()
        self._session = session
        self._plans = plans
        self._plan: object = None
        self._notices = notices
        self._commands = commands
        document = session.document
        self.summary = Caption()
        self._gap: int | None = None
        self._has_typed = False
        self._redraw = Redraw(self, self._refresh)
        self._effect = Effect(session, Redraw(self, self._summarize).request)
        self.episodes = EpisodeChooser(document)
        self.chips = Chips(themes)
        self.chips.dragged.connect(self._drop)
        self.chips.selected.connect(commands.refresh)
        self.chips.selected.connect(self._on_selection)
        self.chips.doubleClicked.connect(self._switch)
        self.entry = named(Field(placeholderText="+ action or fact"), "Add an observation", _SYNTAX)
        self.entry.focus_changed.connect(self._summarize)
        self.entry.escaped.connect(self.chips.setFocus)
        self.entry.setMaximumWidth(190)
        self._offers = Completions(self)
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
        commands.add("group", "&Group in any order", self._group, "B", enabled=self._can_group)
        commands.add(
            "ungroup",
            "&Ungroup",
            lambda: document.ungroup(self._selected()),
            "Shift+B",
            enabled=lambda: any(groups_of(self._steps[i].percept) for i in self._selected()),
        )
        commands.add(
            "clear-trace", "&Clear the trace", self._clear, enabled=lambda: self.chips.chips
        )
        edits = ("switch", "remove", "earlier", "later", "group", "ungroup", "clear-trace")
        self.chips.addActions([commands.actions[name] for name in edits])
        self.setLayout(column(self.chips))
        session.changed.connect(self._redraw.request)
        plans.changed.connect(self._on_plans)
        document.opened.connect(self.chips.clearSelection)
        document.opened.connect(self.chips.scrollToTop)
        document.opened.connect(self.entry.clear)
        self._on_plans()

    def add(self, percepts: Sequence[Percept]) -> None:
        """After the selected observation, or last."""
        self._session.document.insert(self._next_position, percepts)

    @property
    def _steps(self) -> tuple[Step, ...]:
        content = self._session.document.content
        return content.steps if content else ()

    @property
    def _next_position(self) -> int:
        return max(self._selected(), default=len(self._steps) - 1) + 1

    def _can_group(self) -> bool:
        """Two or more that aren't just the members of one group. It also words the command."""
        steps, chosen = self._steps, self._selected()
        around = common_groups(steps, chosen) if chosen[1:] else ()
        text = "&Group in this order" if is_unordered(around) else "&Group in any order"
        hint = "" if chosen[1:] else " (Shift-click two or more)"
        self._commands.actions["group"].setText(text + hint)
        if not around:
            return len(chosen) > 1
        ends = groups_at(steps, chosen[0]), groups_at(steps, chosen[-1] + 1)
        return any(end[: len(around)] == around for end in ends)

    def _group(self) -> None:
        chosen = self._selected()
        if chosen[-1] - chosen[0] >= len(chosen):
            self._notices.error(
                "entry", "Only neighbours can be grouped. Drag them together first."
            )
        else:
            self._notices.clear("entry")
            self._session.document.group(chosen)

    def _begin_entry(self) -> None:
        if not self.entry.isVisible():
            self._commands.actions["show-trace"].trigger()
        self.entry.setFocus()

    def _on_plans(self) -> None:
        session = self._session
        self.chips.set_placeholder(
            _EMPTY if session.trace else "Loading the observations…" * session.loading
        )
        before, self._plan = self._plan, self._plans.complying
        if self._plan is not before:
            self._redraw.request()

    def _refresh(self) -> Iterator[None]:
        session, plan, found = self._session, self._plans.complying, {}
        if (trace := session.trace) is None:
            return
        events: dict[int, str] = {}
        if session.answer and session.answer.trace is trace:
            fates, events = session.answer.fates(session.goal), session.answer.events
            if isinstance(plan, Plan):
                found = resolved(session.answer, session.goal, plan, self.chips.themes.current)
        else:
            fates = [KEPT if entry.step.enabled else OFF for entry in trace.entries]
        gap = trace.rows[session.gap.position] if session.gap and not session.out_of_date else None
        if gap is not None:
            fates[gap] = GAP
        chips = []
        for number, chip in enumerate(_chips(trace, fates, found)):
            chips.append(chip._replace(event=events[number]) if number in events else chip)
            yield
        self.chips.show_chips(chips, session.stale)
        if gap is not None and gap != self._gap:
            self.chips.scrollTo(self.chips.model().index(gap, 0))
        self._gap = gap
        self._commands.refresh()
        self._summarize()

    def _on_selection(self) -> None:
        rows = self.chips.selected_rows()
        self._effect.select(rows[0] if len(rows) == 1 else None)
        self._summarize()

    def _summarize(self) -> None:
        session, chips, effect = self._session, self.chips.chips, self._effect.describe()
        row = self._effect.row
        finding = chips[row].finding if row is not None and row < len(chips) else ""
        self.summary.muted = not (effect or finding)
        if self.entry.hasFocus() and not self._has_typed:
            self.summary.set_text(_HINT)
            return
        if row is not None and (effect or finding):
            sentence, goals = effect or ("", "")
            text = " ".join(filter(None, (f"No. {row + 1}:", finding, sentence)))
            self.summary.set_text(text)
            self.summary.setToolTip(literal(f"{text}\n{goals}".strip()))
            return
        fates = Counter(KEPT if chip.fate == KEPT else chip.word for chip in chips)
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

    def _selected(self) -> list[int]:
        # The commands may be refreshed before the session has heard of an edit.
        steps = len(self._steps)
        return [source for source in self._sources(self.chips.selected_rows()) if source < steps]

    def _switch(self) -> None:
        self._session.document.toggle(self._selected())

    def _clear(self) -> None:
        self._session.document.remove(range(len(self._steps)))

    def _drop(self, before: int) -> None:
        self._move(len(set(self._sources(range(before))) - set(self._selected())), joins=True)

    def _move(self, first: int, joins: bool = False) -> None:
        moved = self._session.document.move(self._selected(), first, joins)
        self.chips.clearSelection()
        self._redraw.finish()
        for line in range(len(self.chips.chips)):
            if any(source in moved for source in self._sources([line])):
                self.chips.selectionModel().setCurrentIndex(
                    self.chips.model().index(line, 0), QItemSelectionModel.SelectionFlag.Select
                )

    def _offer_completions(self) -> None:
        if answer := self._session.answer:
            self._offers.offer(answer.world, self.entry.text())

    def _add(self) -> None:
        answer, notices, text = self._session.answer, self._notices, self.entry.text().strip()
        if answer is None or not text:
            return
        try:
            signatures = Signatures(answer.task.domain.text, answer.task.problem.text)
            percepts = parse_percepts(text, signatures)
            if not percepts:
                raise InputError("it names no action or fact.")
            # On its own, an ordered group says nothing, and so isn't read as one.
            if text.startswith("[") and is_unordered(groups_at(self._steps, self._next_position)):
                percepts = parse_percepts(f"{{{text}}}", signatures)
            for percept in percepts:
                if fault := answer.world.vocabulary.percept_fault(percept):
                    raise InputError(fault)
        except InputError as error:
            notices.error("entry", f"Can't add that: {error.cause}")
            return
        notices.clear("entry")
        self._has_typed = True  # From now on, the summary is of more use than the hint.
        self.add(percepts)
        self.entry.clear()


def _chips(trace: Trace, fates: Sequence[str], found: Mapping[int, StepRow]) -> Iterator[Chip]:
    marks, last_state = brackets([entry.step.percept for entry in trace.entries]), None
    rows = zip(trace.entries, fates, marks, strict=True)
    for number, ((step, source), fate, own) in enumerate(rows, 1):
        noise = "injected noise" if source is None else "labelled as noise" * step.noise
        yield Chip(step.percept, fate, noise, own, last_state, found.get(number))
        if isinstance(member := ungrouped(step.percept), Reading) and member.whole:
            last_state = member
