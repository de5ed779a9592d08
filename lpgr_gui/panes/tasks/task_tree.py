"""A tree of tasks that reads a folder only when it is opened."""

import contextlib
import itertools
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from lpgr_gui.look.data_table import Index
from lpgr_gui.look.rich import literal
from lpgr_gui.state.answer import Answer
from solver_core.reports.wording import letter
from solver_core.tasks.files import archives
from solver_core.tasks.files.locations import Location, is_task_folder
from solver_core.worlds.maps.orders import natural

_TARGET = Qt.ItemDataRole.UserRole
_UNREAD = Qt.ItemDataRole.UserRole + 1
_NAME = Qt.ItemDataRole.UserRole + 2
_Policy = QTreeWidgetItem.ChildIndicatorPolicy
_RESULT_TIP = "The answer, once the task has been opened. ✓: it holds the true goal. ✕: it doesn't."


def task_item(text: str, location: Location, tip: str = "") -> QTreeWidgetItem:
    item = QTreeWidgetItem([text])
    item.setData(0, _TARGET, "\0".join(map(str, location.paths)))
    item.setToolTip(0, literal(tip or str(location.paths[-1])))
    return item


def folder_item(path: Path) -> QTreeWidgetItem:
    item = QTreeWidgetItem([level_title(path)])
    item.setData(0, _UNREAD, str(path))
    item.setData(0, _NAME, path.name)
    item.setToolTip(0, literal(str(path)))
    item.setChildIndicatorPolicy(_Policy.ShowIndicator)
    return item


def location_of(item: QTreeWidgetItem | None) -> Location | None:
    target = item.data(0, _TARGET) if item else None
    return Location(tuple(map(Path, target.split("\0")))) if target else None


def children(item: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    """An item's children. A folder is read from disk the first time that they are asked for."""
    if folder := item.data(0, _UNREAD):
        item.setData(0, _UNREAD, None)
        entries = list(_entries(Path(folder)))
        drop_shared_words([entry for entry in entries if location_of(entry)])
        item.addChildren(entries)
        item.setChildIndicatorPolicy(_Policy.DontShowIndicatorWhenChildless)
    return [child for index in range(item.childCount()) if (child := item.child(index))]


def drop_shared_words(items: list[QTreeWidgetItem]) -> None:
    """Cut from the tasks' names the words that all share, which their folders say already."""
    if len(items) < 2:
        return
    names = [item.text(0).split("_") for item in items]
    shared = [len(set(words)) == 1 for words in zip(*names, strict=False)]
    for item, name in zip(items, names, strict=True):
        own = [w for w, same in itertools.zip_longest(name, shared) if w and not same]
        item.setText(0, " ".join(own) or name[-1])


def level_title(folder: Path, whole: bool = False) -> str:
    """A folder that is named by a number is a level of observability. `whole` adds its data set."""
    if not folder.name.isdecimal() or int(folder.name) > 100:
        return folder.name or str(folder)
    return f"{folder.parent.name}, " * whole + f"{folder.name}% seen"


def _entries(folder: Path) -> Iterator[QTreeWidgetItem]:
    with contextlib.suppress(OSError):
        for entry in sorted(os.scandir(folder), key=lambda entry: natural(entry.name.lower())):
            path = Path(entry.path)
            if entry.name.startswith((".", "__MACOSX")):
                continue
            if is_task_folder(path) if entry.is_dir() else archives.is_archive(path):
                yield task_item(archives.stem(path), Location((path,)))
            elif entry.is_dir():
                yield folder_item(path)


def result_text(answer: Answer) -> str:
    """The answer by letters, marked by whether it holds the true goal, if that is known."""
    chosen, truth = answer.result.selected, answer.trace.content.labels.true_goal
    mark = "" if truth is None else "✓ " if truth in chosen else "✕ "
    more = f"+{len(chosen) - 1}" * bool(chosen[1:])
    return mark + (letter(answer.marks[answer.leader]) + more if chosen else "none")


class _ResultPainter(QStyledItemDelegate):
    def __init__(self, tree: QTreeWidget, results: Mapping[Location, str]) -> None:
        super().__init__(tree)
        self._tree, self._results = tree, results

    def text_of(self, item: QTreeWidgetItem | None) -> str:
        location = location_of(item)
        return self._results.get(location, "") if location else ""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.text = self.text_of(self._tree.itemFromIndex(index))


class TaskTree(QTreeWidget):
    """Its second column has the `results` of the tasks that have been opened."""

    def __init__(self, name: str, results: Mapping[Location, str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHeaderLabels(["task", "answer"])
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(1, self.fontMetrics().horizontalAdvance("answer") + 10)
        self.headerItem().setToolTip(1, _RESULT_TIP)
        self.results = _ResultPainter(self, results)
        self.setItemDelegateForColumn(1, self.results)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setIndentation(11)
        self.setUniformRowHeights(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setStyleSheet("QTreeView::item { padding: 2px 0; }")
        self.itemExpanded.connect(children)

    def rowsInserted(self, parent: Index, start: int, end: int) -> None:
        """A folder has no result, so its name may take the whole line."""
        super().rowsInserted(parent, start, end)
        for row in range(start, end + 1):
            if not self.model().index(row, 0, parent).data(_TARGET):
                self.setFirstColumnSpanned(row, parent, True)

    def neighbour(self, step: int) -> QTreeWidgetItem | None:
        """The task after the current item, or before it, in whichever folder."""
        item, root = self.currentItem(), self.invisibleRootItem()
        if item is None or (step > 0 and not location_of(item)):
            return _first_task([item or root], step)
        while item is not root:
            parent = item.parent() or root
            siblings = children(parent)[::step]
            if found := _first_task(siblings[siblings.index(item) + 1 :], step):
                return found
            item = parent
        return None


def child_at(item: QTreeWidgetItem, location: Location | None) -> QTreeWidgetItem | None:
    return next((child for child in children(item) if location_of(child) == location), None)


def item_of(location: Location, top: QTreeWidgetItem, folder: Path) -> QTreeWidgetItem | None:
    """The item of a task somewhere below the item of its data set's folder."""
    for name in location.paths[0].relative_to(folder).parts[:-1]:
        if not (below := [child for child in children(top) if child.data(0, _NAME) == name]):
            return None
        top = below[0]
    return child_at(top, location)


def _first_task(items: list[QTreeWidgetItem], step: int) -> QTreeWidgetItem | None:
    for item in items:
        if found := item if location_of(item) else _first_task(children(item)[::step], step):
            return found
    return None
