"""The key frames of a plan on one sheet, each with the steps that led to it."""

import itertools
import math
import re
import textwrap
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.pictures import Paint
from lpgr_gui.scenes import marks, steps
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.gauges import gauges_height, paint_gauges
from lpgr_gui.scenes.picture import TITLE, Picture, paint_title

_PANEL = QSizeF(440, 310)
_WIDEST_CAPTION = 640
_MOST_PANELS = 20
_GAP = 12
_HEADING = 1.5
_WORDING_LINE, _MOST_WORDING_LINES = 14, 3


def sheet(picture: Picture) -> tuple[QSize, Paint]:
    picture = picture.with_frame(since=0)
    scene, frame = picture.scene, picture.frame
    times, rows = key_times(frame.length), steps.rows_of(frame)
    spans = list(itertools.pairwise([-1, *times]))
    told = [[row for row in rows if first < row.time <= last] for first, last in spans]
    widest = max((steps.line_width(row, frame) for row in rows), default=0)
    caption = QSizeF(min(widest, _WIDEST_CAPTION), 0)
    room = scene.best_size(frame, _PANEL.expandedTo(caption)).expandedTo(caption)
    room += QSizeF(0, gauges_height(scene, frame))
    fitting = (4, 3) if len(times) > 12 else (3, 2) if len(times) > 4 else (min(2, len(times)),)
    columns = fitting[-1] if room.width() > 700 else fitting[0]
    captions = [
        max(1, *map(len, told[first : first + columns])) * steps.LINE + 10
        for first in range(0, len(times), columns)
    ]
    width = columns * (room.width() + _GAP) + _GAP
    inner = (width - 2 * _GAP) / _HEADING
    key = len(marks.key_lines(picture.key, inner)) * marks.KEY_LINE
    wording = _wording(frame, inner)
    title = TITLE + len(wording) * _WORDING_LINE + 3
    header = (title + key + 10) * _HEADING
    tops = list(itertools.accumulate((c + room.height() + _GAP for c in captions), initial=header))

    def paint(painter: QPainter) -> None:
        theme = frame.theme
        painter.fillRect(QRectF(0, 0, width + 1, tops[-1] + 1), QColor(theme.card))
        with draw.saved(painter):
            painter.translate(_GAP, 4)
            painter.scale(_HEADING, _HEADING)
            paint_title(painter, QRectF(0, 0, inner, TITLE), frame)
            for number, words in enumerate(wording):
                box = QRectF(2, TITLE + number * _WORDING_LINE, inner, _WORDING_LINE)
                draw.label(painter, box, words, theme.muted, 11, draw.LEFT)
            marks.paint_key(painter, picture.key, QRectF(0, title, inner, key), theme.muted)
        for index, (first, last) in enumerate(spans):
            line, column = divmod(index, columns)
            corner = QPointF(_GAP + column * (room.width() + _GAP), tops[line])
            panel = QRectF(corner, room + QSizeF(0, captions[line]))
            still = picture.with_frame(time=last, since=max(0, first))
            _paint_panel(painter, panel, captions[line], still, told[index])

    return QSizeF(width, tops[-1]).toSize(), paint


def key_times(length: int) -> list[int]:
    """Every state of a short plan, and of a long one the first, the last and some between."""
    stride = max(1, math.ceil(length / (_MOST_PANELS - 1)))
    return [*range(0, length, stride), length]


def _wording(frame: Frame, width: float) -> list[str]:
    """The goal in full, unless its label says all of it."""
    words = frame.world.goals[frame.goal].words
    fits = draw.text_width(f"AA {frame.label} {frame.title}", 15, True) < width
    if fits and set(re.split("[ ,;:]+", words)) <= set(re.split("[ ,;:]+", frame.label)):
        return []
    letters = max(1, int(len(words) * width * 0.9 / draw.text_width(words, 11)))
    return textwrap.wrap(words, max(20, letters), max_lines=_MOST_WORDING_LINES, placeholder=" …")


def _paint_panel(
    painter: QPainter, panel: QRectF, caption: float, still: Picture, rows: Sequence[steps.StepRow]
) -> None:
    frame, theme = still.frame, still.frame.theme
    draw.box(painter, panel, None, draw.pen(theme.line, 1), 8)
    head = QRectF(panel.left() + 1, panel.top() + 1, panel.width() - 2, caption - 2)
    draw.box(painter, head, theme.window, radius=7)
    line = QRectF(panel.left() + 4, panel.top() + 5, panel.width() - 8, steps.LINE)
    for slot, row in enumerate(rows):
        steps.paint_row(painter, line.translated(0, slot * steps.LINE), row, frame, current=False)
    if not rows:
        draw.label(painter, line.adjusted(8, 0, 0, 0), "The start", theme.ink, 12, draw.LEFT, True)
    area = panel.adjusted(0, caption, 0, 0)
    if gauges := gauges_height(still.scene, frame):
        paint_gauges(painter, frame, area)
        area.adjust(0, gauges, 0, 0)
    with draw.saved(painter):
        painter.setClipRect(area)
        still.scene.paint(painter, frame, area, area)
