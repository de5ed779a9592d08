"""Recording the window while ε rises, as a GIF for a talk."""

import functools
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QProgressDialog, QWidget

from lpgr_gui.look import pictures
from lpgr_gui.look.commands import Commands
from lpgr_gui.look.saving import Saver
from lpgr_gui.state.activity import Activity
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.playback import Playback
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import EPSILON_STEPS

_USUAL_EPSILON = 0.2
_SLIDER_FRAMES = 10
_PLAN_FRAMES = 36
_WIDEST = 1_280


class Sweep(QObject):
    """ε runs from 0 to where the slider stands, and then the plan plays."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        playback: Playback,
        activity: Activity,
        notices: Notices,
        commands: Commands,
        saver: Saver,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
        self._playback = playback
        self._activity = activity
        self._notices = notices
        self._saver = saver
        text = "&Window while ε rises, as GIF…"
        commands.add("export-sweep", text, self._start, enabled=lambda: not session.stale)

    def _start(self) -> None:
        session = self._session
        path = (
            self._saver.ask(f"{session.answer.task.name}-epsilon", ".gif")
            if session.answer
            else None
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
                or self._notices.current.get("solve")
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
        frames: list[tuple[QImage, int]] = []

        def shoot(milliseconds: int) -> Iterator[bool]:
            yield True
            while not self._activity.complete:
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

        self._playback.seek(0)
        for index in range(_SLIDER_FRAMES + 1):
            self._session.adjust(
                epsilon=round(last * EPSILON_STEPS * index / _SLIDER_FRAMES) / EPSILON_STEPS
            )
            yield from shoot(2_200 if index in (0, _SLIDER_FRAMES) else 130)
        for index in range(1, _PLAN_FRAMES + 1):
            self._playback.seek(self._playback.length * index / _PLAN_FRAMES)
            yield from shoot(1_600 if index == _PLAN_FRAMES else 80)
        write = functools.partial(self._saver.write, path)
        self._activity.exporter.start(
            lambda _: [pictures.gif_bytes(frames)], write, self._notices.file_error
        )
