"""A tree of tasks that reads a folder only when it is opened."""

import contextlib
import itertools
import os
import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QTreeWidget, QTreeWidgetItem

from lpgr_gui.look.rich import literal
from solver_core.tasks.files import archives
from solver_core.tasks.files.locations import Location, is_task_folder

_TARGET = Qt.ItemDataRole.UserRole
_UNREAD = Qt.ItemDataRole.UserRole + 1
_Policy = QTreeWidgetItem.ChildIndicatorPolicy


def task_item(text: str, location: Location, tip: str = "") -> QTreeWidgetItem:
    item = QTreeWidgetItem([text])
    item.setData(0, _TARGET, "\0".join(map(str, location.paths)))
    item.setToolTip(0, literal(tip or str(location.paths[-1])))
    return item


def folder_item(path: Path) -> QTreeWidgetItem:
    item = QTreeWidgetItem([path.name or str(path)])
    item.setData(0, _UNREAD, str(path))
    item.setToolTip(0, literal(str(path)))
    item.setChildIndicatorPolicy(_Policy.ShowIndicator)
    return item


def location_of(item: QTreeWidgetItem | None) -> Location | None:
    target = item.data(0, _TARGET) if item else None
    return Location(tuple(map(Path, target.split("\0")))) if target else None


def children(item: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    """Reads the folder, if that is yet to be done."""
    if folder := item.data(0, _UNREAD):
        item.setData(0, _UNREAD, None)
        entries = list(_entries(Path(folder)))
        drop_common_start([entry for entry in entries if location_of(entry)])
        item.addChildren(entries)
        item.setChildIndicatorPolicy(_Policy.DontShowIndicatorWhenChildless)
    return [child for index in range(item.childCount()) if (child := item.child(index))]


def drop_common_start(items: list[QTreeWidgetItem]) -> None:
    """Tasks of a data set start alike, and it is their ends that tell them apart."""
    names = [item.text(0).split("_") for item in items]
    columns = zip(*(name[:-1] for name in names), strict=False)
    shared = len(list(itertools.takewhile(lambda words: len(set(words)) == 1, columns)))
    if len(items) > 2:
        for item, name in zip(items, names, strict=True):
            item.setText(0, "_".join(name[shared:]))


def _entries(folder: Path) -> Iterator[QTreeWidgetItem]:
    with contextlib.suppress(OSError):
        for entry in sorted(os.scandir(folder), key=lambda entry: _natural(entry.name)):
            path = Path(entry.path)
            if entry.name.startswith((".", "__MACOSX")):
                continue
            if is_task_folder(path) if entry.is_dir() else archives.is_archive(path):
                yield task_item(archives.stem(path), Location((path,)))
            elif entry.is_dir():
                yield folder_item(path)


def _natural(name: str) -> list[str]:
    """30 sorts before 100."""
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name.lower())]


class TaskTree(QTreeWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHeaderHidden(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setIndentation(11)
        self.setUniformRowHeights(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setStyleSheet("QTreeView::item { padding: 2px 0; }")
        self.itemExpanded.connect(children)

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

    def item_of(
        self, location: Location, top: QTreeWidgetItem, folder: Path
    ) -> QTreeWidgetItem | None:
        """The item of a task somewhere below the item of its data set's folder."""
        item: QTreeWidgetItem | None = top
        for name in location.paths[0].relative_to(folder).parts[:-1]:
            item = (
                next((c for c in children(item) if c.text(0) == name and not location_of(c)), None)
                if item
                else None
            )
        return (
            next((child for child in children(item) if location_of(child) == location), None)
            if item
            else None
        )


def _first_task(items: list[QTreeWidgetItem], step: int) -> QTreeWidgetItem | None:
    for item in items:
        if found := item if location_of(item) else _first_task(children(item)[::step], step):
            return found
    return None
