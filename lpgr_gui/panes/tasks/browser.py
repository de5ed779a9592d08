"""The tasks to choose from: examples, recent ones, and whole data sets."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QTreeWidgetItem

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.field import Field
from lpgr_gui.look.widgets import Card, column, hint_label, named, plain_label, row
from lpgr_gui.panes.tasks.task_tree import (
    TaskTree,
    child_at,
    drop_shared_words,
    folder_item,
    item_of,
    level_title,
    location_of,
    result_text,
    task_item,
)
from lpgr_gui.state.files.library import Library
from lpgr_gui.state.files.opener import Opener
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.session import Session
from solver_core.reports.wording import count
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.examples import example_about, example_folder, example_names
from solver_core.tasks.files.locations import Location, find_tasks

_MOST_LISTED = 500


class Browser(Card):
    """While there is a filter, or a list from elsewhere, `matches` replaces the `tree`."""

    offered = Signal(bool, bool)
    """Whether the list is of use for the open task, and whether the user has asked for it."""

    def __init__(
        self,
        session: Session,
        library: Library,
        opener: Opener,
        notices: Notices,
        commands: Commands,
    ) -> None:
        super().__init__("Tasks")
        self._session = session
        self._library = library
        self._opened: Location | None = None
        self._results: dict[Location, str] = {}
        self._opener = opener
        self._notices = notices
        self._finder = library.finder
        self._examples = {Location((example_folder(n),)): example_about(n) for n in example_names()}
        self._folders: dict[Path, QTreeWidgetItem] = {}
        self.filter = named(
            Field(placeholderText="Filter…", clearButtonEnabled=True), "Filter tasks"
        )
        self.filter.textChanged.connect(self._search)
        self.filter.returnPressed.connect(lambda: self._step(1))
        self.filter.escaped.connect(lambda: self._list.setFocus())
        self.tree = TaskTree("Tasks", self._results)
        self.matches = TaskTree("Matching tasks", self._results)
        self.matches.hide()
        self._example_group = QTreeWidgetItem(["Examples"])
        self._recent_group = QTreeWidgetItem(["Recent"])
        self._example_group.addChildren(
            [task_item(t, where, about) for where, (t, about) in self._examples.items()]
        )
        self.tree.addTopLevelItems([self._example_group, self._recent_group])
        self._example_group.setExpanded(True)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tree.customContextMenuRequested.connect(self._offer_closing)
        self._recent_group.setChildIndicatorPolicy(
            QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator
        )
        self.tree.itemExpanded.connect(self._list_recent)
        for tree in (self.tree, self.matches):
            tree.currentItemChanged.connect(self._open)
        self.about = hint_label()
        commands.add("next-task", "Ne&xt task", lambda: self._step(1), "N Ctrl+PgDown")
        commands.add("previous-task", "Pre&vious task", lambda: self._step(-1), "P Ctrl+PgUp")
        commands.add("filter", "F&ilter tasks", self._begin_filter, QKeySequence.StandardKey.Find)
        self.tools = row(plain_label("Tasks", bold=True), None)
        lists = column(self.tree, self.matches)
        self.arrange(column(self.tools, self.filter, lists, self.about, grow=lists))
        library.folders_changed.connect(self._list_folders)
        opener.opened.connect(self._on_opened)
        session.changed.connect(self._note_result)
        self._list_folders()

    def show_tasks(self, title: str, paths: Sequence[Path]) -> None:
        """List these tasks, and open the first. Clearing the filter brings the tree back."""
        self.offered.emit(True, True)
        self._finder.cancel()
        with QSignalBlocker(self.filter):
            self.filter.setText(title)
        self._list_matches([Location((path,)) for path in paths])
        self._step(1)

    def _list_folders(self) -> None:
        self.filter.clear()
        for folder in self._folders.keys() - set(self._library.folders):
            self.tree.invisibleRootItem().removeChild(self._folders.pop(folder))
        for folder in self._library.folders:
            if folder not in self._folders:
                self._folders[folder] = folder_item(folder)
                self.tree.addTopLevelItem(self._folders[folder])

    def _list_recent(self, item: QTreeWidgetItem) -> None:
        if item is self._recent_group:
            with QSignalBlocker(self.tree):
                item.takeChildren()
                item.addChildren([task_item(where.name, where) for where in self._library.recent])

    def _offer_closing(self, point: QPoint) -> None:
        item = self.tree.itemAt(point) or self.tree.currentItem()
        if folder := next((folder for folder, top in self._folders.items() if top is item), None):
            others = [other for other in self._library.folders if other != folder]
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("&Close this data set", lambda: self._library.set_folders(others))
            menu.popup(self.tree.viewport().mapToGlobal(point))

    def _open(self, item: QTreeWidgetItem | None) -> None:
        if location := location_of(item):
            self._opener.open(location)

    def _step(self, step: int) -> None:
        if item := self._list.neighbour(step):
            self._list.setCurrentItem(item)
            self._leave_filter()

    @property
    def _list(self) -> TaskTree:
        return self.tree if self.matches.isHidden() else self.matches

    def _begin_filter(self) -> None:
        self.offered.emit(True, True)
        self.filter.selectAll()
        self.filter.setFocus()

    def _leave_filter(self) -> None:
        """Move the focus to the list, so that the shortcut N isn't typed into the filter."""
        if self.window().focusWidget() is self.filter:
            self._list.setFocus()

    def _on_opened(self, location: Location | None) -> None:
        self._opened = location
        self.about.setText(self._examples[location][1] if location in self._examples else "")
        self.about.setVisible(bool(self.about.text()))
        self._leave_filter()
        if location and location_of(self._list.currentItem()) == location:
            return
        self.filter.clear()  # The task is none of those that are listed.
        item = child_at(self._example_group, location)
        for folder, top in self._folders.items():
            if location and location.paths[0].is_relative_to(folder):
                item = item or item_of(location, top, folder)
        # A task that came from elsewhere needs the room more than the list does.
        self.offered.emit(item is not None, False)
        if item is None and self._recent_group.isExpanded():
            self._list_recent(self._recent_group)
        with QSignalBlocker(self.tree):
            self.tree.setCurrentItem(item)  # type: ignore[arg-type]

    def _note_result(self) -> None:
        """List the answer beside the task, if the task is unedited and its whole trace is seen."""
        session, answer = self._session, self._session.answer
        if not (self._opened and answer) or session.stale or session.document.edited:
            return
        is_whole = 0 < len(answer.result.visible) == len(answer.trace.content.steps)
        if is_whole and self._results.get(self._opened) != (result := result_text(answer)):
            self._results[self._opened] = result
            self._list.viewport().update()

    def _search(self, text: str) -> None:
        words, folders = text.lower().split(), list(self._library.folders)
        known = {where: title for where, (title, _) in self._examples.items()}
        known = {where: where.name for where in self._library.recent} | known

        def matching(cancel: Cancel) -> Iterator[Location]:
            for where, title in known.items():
                if all(word in f"{title} {where.name}".lower() for word in words):
                    yield where
            for folder in folders:
                for path in find_tasks(folder):
                    cancel.check()
                    name = str(path)[len(str(folder.parent)) :].lower()
                    if all(word in name for word in words):
                        yield Location((path,))

        def first(cancel: Cancel) -> Iterator[list[Location]]:
            yield list(dict.fromkeys(itertools.islice(matching(cancel), _MOST_LISTED + 20)))

        if words:
            self._finder.start(first, self._list_matches, self._notices.file_error)
        else:
            self._finder.cancel()
            self.matches.hide()
            self.tree.show()

    def _list_matches(self, locations: list[Location]) -> None:
        is_cut, total = len(locations) > _MOST_LISTED, count(len(locations), "task")
        group = QTreeWidgetItem([f"The first {_MOST_LISTED}" if is_cut else total])
        by_folder: dict[Path | None, list[QTreeWidgetItem]] = defaultdict(list)
        for where in locations[:_MOST_LISTED]:
            title = self._examples[where][0] if where in self._examples else where.name
            folder = where.paths[0].parent if where.paths[0].parent.name.isdecimal() else None
            by_folder[folder].append(task_item(title, where))
        for folder, items in by_folder.items():
            drop_shared_words(items)
            parent = QTreeWidgetItem(group, [level_title(folder, whole=True)]) if folder else group
            parent.addChildren(items)
        self.matches.clear()
        self.matches.addTopLevelItem(group)
        self.matches.expandAll()
        self.matches.show()
        if self.tree.hasFocus():
            self.matches.setFocus()
        self.tree.hide()
