"""The project's icons, in the theme's ink."""

import functools

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from solver_core.tasks.files.examples import resource_path


def application_icon() -> QIcon:
    return QIcon(str(resource_path("icons/lpgr.svg")))


@functools.cache
def icon(name: str, colour: str) -> QIcon:
    """`name` is a group's id in icons/symbols.svg."""
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        _symbols(colour).render(painter, name, QRectF(pixmap.rect()))
    return QIcon(pixmap)


@functools.cache
def _symbols(colour: str) -> QSvgRenderer:
    text = resource_path("icons/symbols.svg").read_text("utf-8")
    return QSvgRenderer(text.replace("currentColor", colour).encode())
