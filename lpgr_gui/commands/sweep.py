"""Recording the window while ε rises, as a GIF for a talk."""

import functools
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QProgressDialog, QWidget

from lpgr_gui import pictures
from lpgr_gui.commands.registry import Commands
from lpgr_gui.commands.saving import Saver
from lpgr_gui.state.stops import EPSILON_STEPS
from lpgr_gui.state.workbench import Workbench

_USUAL_EPSILON = 0.2
_SLIDER_FRAMES = 10
_PLAN_FRAMES = 36
_WIDEST = 1_280


class Sweep(QObject):
    """ε runs from 0 to where the slider stands, and then the plan plays."""

    def __init__(self, window: QWidget, bench: Workbench, commands: Commands, saver: Saver) -> None:
        super().__init__(window)
        self._window = window
        self._bench = bench
        self._saver = saver
        text = "&Window while ε rises, as GIF…"
        commands.add("export-sweep", text, self._start, enabled=lambda: not bench.session.stale)

    def _start(self) -> None:
        session = self._bench.session
        path = (
            self._saver.ask(f"{session.shown.task.name}-epsilon", ".gif") if session.shown else None
        )
        if path is None:
            return
        before = session.settings.epsilon
        total = _SLIDER_FRAMES + _PLAN_FRAMES + 2
        dialog = QProgressDialog("Recording the window…", "Cancel", 0, total, self._window)
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        script = self._record(before or _USUAL_EPSILON, path, dialog)
        timer = QTimer(dialog, interval=10)

        def advance() -> None:
            if (
                dialog.wasCanceled()
                or self._bench.notices.current.get("solve")
                or not next(script, False)
            ):
                timer.stop()
                dialog.deleteLater()
                session.adjust(epsilon=before)

        timer.timeout.connect(advance)
        timer.start()
        dialog.show()

    def _record(self, last: float, path: Path, dialog: QProgressDialog) -> Iterator[bool]:
        """Yields whenever the window needs a moment."""
        bench = self._bench
        frames: list[tuple[QImage, int]] = []

        def shoot(milliseconds: int) -> Iterator[bool]:
            yield True
            while not bench.complete:
                yield True
            image = self._window.grab().toImage()
            width = min(image.width(), _WIDEST)
            frames.append(
                (
                    image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation),
                    milliseconds,
                )
            )
            dialog.setValue(len(frames))

        bench.playback.seek(0)
        for index in range(_SLIDER_FRAMES + 1):
            bench.session.adjust(
                epsilon=round(last * EPSILON_STEPS * index / _SLIDER_FRAMES) / EPSILON_STEPS
            )
            yield from shoot(2_200 if index in (0, _SLIDER_FRAMES) else 130)
        for index in range(1, _PLAN_FRAMES + 1):
            bench.playback.seek(bench.playback.length * index / _PLAN_FRAMES)
            yield from shoot(1_600 if index == _PLAN_FRAMES else 80)
        write = functools.partial(self._saver.write, path)
        bench.exporter.start(lambda _: [pictures.gif_bytes(frames)], write, bench.fail)
