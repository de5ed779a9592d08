"""Pictures for files: side by side, or as the frames of an animation."""

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPainter

from lpgr_gui.look import pictures
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.state.playback import STEPS_A_SECOND
from solver_core.support.cancel import Cancel

_SLIDE = QSizeF(800, 540)
_FRAMES_A_STEP = 6
_MOST_FRAMES = 360


def side_by_side(shots: list[Picture]) -> tuple[QSize, pictures.Paint]:
    sizes = [shot.full_size(_SLIDE) for shot in shots]
    height = max(size.height() for size in sizes)

    def paint(painter: QPainter) -> None:
        left = 0.0
        for shot, size in zip(shots, sizes, strict=True):
            shot.paint(painter, QRectF(left, 0, size.width(), height))
            left += size.width()

    return QSizeF(sum(size.width() for size in sizes), height).toSize(), paint


def frames(shots: list[Picture], speed: float, cancel: Cancel) -> Iterator[tuple[QImage, int]]:
    length = max(shot.frame.length for shot in shots)
    a_step = max(1, min(_FRAMES_A_STEP, _MOST_FRAMES // max(1, length)))
    for index in range(length * a_step + 1):
        cancel.check()
        times = [min(index / a_step, shot.frame.length) for shot in shots]
        moment = [
            replace(s, frame=replace(s.frame, time=t)) for s, t in zip(shots, times, strict=True)
        ]
        size, paint = side_by_side(moment)
        duration = max(20, round(1000 / (STEPS_A_SECOND * speed * a_step)))
        image = pictures.render(size, paint, min(1, 1_600 / max(size.width(), size.height())))
        yield image, 1_200 if index in (0, length * a_step) else duration
