"""The actions that apply where the agent stands, to choose the next from."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QStringListModel, Qt
from PySide6.QtWidgets import QCheckBox, QFrame, QListView, QWidget

from lpgr_gui.look.field import Field
from lpgr_gui.look.widgets import Caption, column, named, plain_label, row, say, text_button
from lpgr_gui.state.acting import Acting
from solver_core.authoring.acting import Walk
from solver_core.reports.wording import count
from solver_core.tasks.model import Atom

_MOST_WRAPPED, _MOST_READINGS = 200, 8
_STYLE = """
QListView::item { padding: 2px 0; border-bottom: 1px solid palette(alternate-base); }
QListView::item:hover { background: palette(highlight); }
"""
_GAPS = (
    "The trace skips steps before {step}, so where the agent stands is unknown. Fill the gaps with "
    "unseen steps, or start from the initial state."
)


class ActionChooser(QWidget):
    """`listed` has the action of each row."""

    def __init__(self, acting: Acting) -> None:
        super().__init__()
        self.listed: list[Atom] = []
        self._acting = acting
        self._objects: Sequence[str] = ()
        self._walk: Walk | None = None
        self._texts: list[str] = []
        self._rows = QStringListModel(self)
        self.filter = named(
            Field(placeholderText="Type an action, or filter…", clearButtonEnabled=True),
            "Filter actions",
        )
        self.filter.textChanged.connect(self._list)
        self.filter.returnPressed.connect(lambda: self._take(self._rows.index(0)))
        self.filter.escaped.connect(self._widen)
        self.view = named(QListView(), "Actions that apply")
        self.view.setFrameShape(QFrame.Shape.NoFrame)
        self.view.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.view.setStyleSheet(_STYLE)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.setModel(self._rows)
        self.view.clicked.connect(self._take)
        self.view.addAction(
            "", "Return", lambda: self._take(self.view.currentIndex())
        ).setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        tip = "The agent takes the next step, but the recognizer doesn't see it."
        self.unseen = named(QCheckBox("Take it unseen"), "Take it unseen", tip)
        self.caption = Caption()
        self.readings = plain_label(wrap=True)
        self.message = plain_label(wrap=True)
        self.refusal = plain_label(wrap=True)
        self.refusal.setObjectName("fault")
        self.refusal.hide()
        self.fill = text_button("Fill the gaps", lambda: acting.fill_gaps())
        self.start_over = text_button("Start over", acting.start_over, "Clear the trace.")
        self.show_all = text_button("All", self._widen, "List every action that applies.")
        self.setLayout(
            column(
                plain_label("Choose the next step", bold=True),
                self.readings,
                self.filter,
                row(self.caption, self.show_all, grow=self.caption),
                self.message,
                self.refusal,
                self.fill,
                self.view,
                row(self.unseen, None, self.start_over),
                grow=self.view,
            )
        )
        acting.changed.connect(self._refresh)
        acting.can_explain.connect(self._list)
        self._refresh()

    def narrow(self, objects: Sequence[str]) -> None:
        """List only the actions that name one of these objects, or all if there are none."""
        self._objects = objects if self._acting.active else ()
        self._list()

    def _widen(self) -> None:
        self._objects = ()
        self.filter.clear()
        self._list()

    def _take(self, index: QModelIndex) -> None:
        if index.isValid() and self._acting.walk is self._walk:
            action, seen = self.listed[index.row()], not self.unseen.isChecked()
            self.unseen.setChecked(False)
            self._objects = ()
            self._acting.take(action, seen)
            self.filter.clear()

    def _refresh(self) -> None:
        walk = self._acting.walk
        if not self._acting.active:
            self._walk, self._texts = None, []
            self.unseen.setChecked(False)
            self._widen()
        if walk and walk is not self._walk:
            self._walk, self._texts = walk, [action.words for action in walk.options]
            self._list()
        readings = [counter.words(value) for counter, value in self._acting.counters]
        readings[_MOST_READINGS:] = ["…"] * (len(readings) > _MOST_READINGS)
        # A line may break only between two counters.
        say(self.readings, ", ".join(each.replace(" ", "\N{NO-BREAK SPACE}") for each in readings))
        stuck = self._acting.stuck_step
        dead_end = walk and not walk.options and stuck is None
        say(
            self.message,
            _GAPS.format(step=f"observation {stuck}")
            if stuck
            else "No action applies here." * bool(dead_end),
        )
        self.fill.setVisible(stuck is not None)

    def _list(self) -> None:
        options = self._walk.options if self._walk else ()
        words = re.findall(r"[^\s(),]+", self.filter.text().lower())
        typed = Atom(words[0], tuple(words[1:])) if words else None
        objects = set(self._objects)
        rows = [
            row
            for row, (action, text) in enumerate(zip(options, self._texts, strict=True))
            if all(word in text for word in words)
            and not (objects and objects.isdisjoint(action.args))
        ]
        world = self._acting.world
        if typed and world and not world.vocabulary.percept_fault(typed):
            # Return mustn't take another action that has the same words in another order.
            if typed in options:
                rows.sort(key=lambda row: options[row] != typed)
            else:
                rows = []
        refused = typed and not rows and not (objects and typed in options)
        say(self.refusal, self._acting.why_not(typed) if typed and refused else "")
        self.listed = [options[row] for row in rows]
        # Wrapping measures every row, so a long list is elided until it is narrowed.
        self.view.setWordWrap(len(rows) <= _MOST_WRAPPED)
        self.view.setUniformItemSizes(len(rows) > _MOST_WRAPPED)
        self._rows.setStringList([self._texts[row] for row in rows])
        self.show_all.setVisible(bool(objects))
        if objects:
            self.caption.set_text(f"{len(rows):,} with {', '.join(self._objects)}")
        elif words:
            self.caption.set_text(f"{len(rows):,} of {count(len(options), 'action')}")
        else:
            hint = f"{len(options):,} apply. Click an object to narrow."
            self.caption.set_text(hint if options else "")
