"""Recording the window while ε rises, as a GIF for a talk."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from lpgr_gui.look.pictures import Shot
from lpgr_gui.shell.workbench import Workbench
from lpgr_gui.state.slider_positions import EPSILON_STEPS

_USUAL_EPSILON = 0.2
_SLIDER_FRAMES = 10
_PLAN_FRAMES = 36
_WIDEST = 1_280


def record_sweep(window: QWidget, bench: Workbench, done: Callable[[list[Shot]], object]) -> None:
    """ε runs from 0 to where the slider stands, and then the plan plays."""
    before, total = bench.session.settings.epsilon, _SLIDER_FRAMES + _PLAN_FRAMES + 2
    dialog = QProgressDialog("Recording the window…", "Cancel", 0, total, window)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)

    def record() -> Iterator[bool]:
        """Yields whenever the window needs a moment."""
        shots: list[Shot] = []
        for milliseconds in _poses(bench, before or _USUAL_EPSILON):
            yield True
            while not bench.activity.complete:
                yield True
            image, smooth = window.grab().toImage(), Qt.TransformationMode.SmoothTransformation
            shots.append((image.scaledToWidth(min(image.width(), _WIDEST), smooth), milliseconds))
            dialog.setValue(len(shots))
        done(shots)

    def advance() -> None:
        if dialog.wasCanceled() or "solve" in bench.notices.current or not next(script, False):
            timer.stop()
            dialog.deleteLater()
            bench.session.adjust(epsilon=before)

    script, timer = record(), QTimer(dialog, interval=10)
    timer.timeout.connect(advance)
    timer.start()
    dialog.show()


def _poses(bench: Workbench, epsilon: float) -> Iterator[int]:
    """Sets the window up for each frame in turn, and yields how long that frame shows."""
    bench.playback.seek(0)
    for index in range(_SLIDER_FRAMES + 1):
        steps = round(epsilon * EPSILON_STEPS * index / _SLIDER_FRAMES)
        bench.session.adjust(epsilon=steps / EPSILON_STEPS)
        yield 2_200 if index in (0, _SLIDER_FRAMES) else 130
    for index in range(1, _PLAN_FRAMES + 1):
        bench.playback.seek(bench.playback.length * index / _PLAN_FRAMES)
        yield 1_600 if index == _PLAN_FRAMES else 80
