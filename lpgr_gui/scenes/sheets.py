"""Pictures for files: side by side, as the frames of an animation, or as a storyboard."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look import pictures
from lpgr_gui.scenes import marks, steps
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.scenes.storyboard import sheet
from lpgr_gui.state.playback import STEPS_A_SECOND
from solver_core.support.cancel import Cancel

_SLIDE = QSizeF(800, 540)
_LEGEND_SCALE = 1.25
_WIDEST_LIST = 280
_WIDEST_SHEET = 5_000
_FRAMES_A_STEP = 6
_MOST_FRAMES = 360


def side_by_side(shots: list[Picture]) -> tuple[QSize, pictures.Paint]:
    """Each with its list of steps, over a legend of the goals."""
    sizes = [shot.full_size(_SLIDE) for shot in shots]
    height = max(size.height() for size in sizes)
    rows = [[] if shot.sentence else steps.rows_of(shot.frame) for shot in shots]
    lists = [
        min(_WIDEST_LIST, max((steps.line_width(row, shot.frame) + 12 for row in own), default=0))
        for shot, own in zip(shots, rows, strict=True)
    ]
    whole = sum(size.width() for size in sizes) + sum(lists)
    legend, inner = _legend(shots[0]), whole / _LEGEND_SCALE - 16
    lines = len(marks.key_lines(legend, inner))
    below = (lines * marks.KEY_LINE + 10) * _LEGEND_SCALE * bool(lines)

    def paint(painter: QPainter) -> None:
        left = 0.0
        for shot, size, own, width in zip(shots, sizes, rows, lists, strict=True):
            shot.paint(painter, QRectF(left, 0, size.width(), height))
            side = QRectF(left + size.width(), 0, width, height)
            painter.fillRect(side.adjusted(-1, 0, 1, 0), QColor(shot.frame.theme.card))
            steps.paint_list(painter, side.adjusted(6, 6, -6, -6), own, shot.frame)
            left = side.right()
        if legend:
            theme = shots[0].frame.theme
            painter.fillRect(QRectF(0, height, whole + 1, below + 1), QColor(theme.floor))
            with draw.saved(painter):
                painter.translate(0, height)
                painter.scale(_LEGEND_SCALE, _LEGEND_SCALE)
                marks.paint_key(painter, legend, QRectF(8, 5, inner, below), theme.ink)

    return QSizeF(whole, height + below).toSize(), paint


def _legend(shot: Picture) -> list[marks.KeyEntry]:
    """The title names the selected goal, but may have had to cut its label."""
    frame = shot.frame
    goals = set() if shot.sentence else set(shot.scene.goals_shown(frame))
    if goals or draw.text_width(frame.label, 15, True) > _SLIDE.width() * 0.6:
        goals.add(frame.goal)
    labels = frame.world.goal_labels
    return [marks.goal_entry(frame.mark(g), labels[g]) for g in sorted(goals) if g < len(labels)]


def storyboard(picture: Picture) -> QImage:
    """A scene that shows the whole plan at once needs only its last frame."""
    if picture.sentence or picture.scene.shows_whole_plan:
        size, paint = side_by_side([picture.at(picture.frame.length)])
    else:
        size, paint = sheet(picture)
    return pictures.render(size, paint, min(2, _WIDEST_SHEET / max(size.width(), size.height())))


def frames(shots: list[Picture], speed: float, cancel: Cancel) -> Iterator[tuple[QImage, int]]:
    length = max(shot.frame.length for shot in shots)
    a_step = max(1, min(_FRAMES_A_STEP, _MOST_FRAMES // max(1, length)))
    for index in range(length * a_step + 1):
        cancel.check()
        size, paint = side_by_side([shot.at(index / a_step) for shot in shots])
        duration = max(20, round(1000 / (STEPS_A_SECOND * speed * a_step)))
        image = pictures.render(size, paint, min(1, 1_600 / max(size.width(), size.height())))
        yield image, 1_200 if index in (0, length * a_step) else duration
