"""The Qt application, from the first task to the exit."""

import math
import signal
import sys
import time
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from lpgr_gui.look.icons import application_icon
from lpgr_gui.look.pictures import png_bytes
from lpgr_gui.look.redraw import finish_redraws
from lpgr_gui.scenes import sheets
from lpgr_gui.shell.garbage import Collector
from lpgr_gui.shell.window import Window
from lpgr_gui.shell.workbench import Workbench
from solver_core.support import logs
from solver_core.support.errors import InputError
from solver_core.support.storage import write_atomically
from solver_core.worker.process import SolverProcess

_POLL_MS = 50
# How long a screenshot waits, after the ranking, for the plan and the proof.
_SEARCH_SECONDS = 4


def run(
    process: SolverProcess, task: str | None, screenshot: Path | None, storyboard: Path | None
) -> int:
    application = QApplication(["lpgr"])
    application.setApplicationDisplayName("LPGR")
    application.setDesktopFileName("lpgr")
    application.setWindowIcon(application_icon())
    bench = Workbench(process, remember=not (screenshot or storyboard))

    def report(_: object, error: BaseException, __: TracebackType | None) -> None:
        bench.notices.error("defect", logs.message_for(error))

    sys.excepthook = report
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: application.exit(1))
    try:
        bench.start(task)
        window = Window(bench)
        window.show()
        collector = Collector(application)
        if screenshot or storyboard:
            status = _wait_for_answer(bench, math.inf if storyboard else _SEARCH_SECONDS)
            if not status:
                _save_pictures(window, screenshot, storyboard)
        else:
            status = application.exec()
        collector.timer.stop()
        return status
    finally:
        bench.close()


def _wait_for_answer(bench: Workbench, patience: float) -> int:
    """After the ranking, it waits this long for the plan and the proof."""
    deadline = math.inf

    def check() -> None:
        nonlocal deadline
        if not bench.session.stale:
            deadline = min(deadline, time.monotonic() + patience)
        charted = bench.activity.complete and (bench.lane.quiet or patience == math.inf)
        if bench.notices.errors() or charted or time.monotonic() > deadline:
            QApplication.exit()

    timer = QTimer(interval=_POLL_MS)
    timer.timeout.connect(check)
    timer.start()
    if status := QApplication.exec():
        return status
    if errors := bench.notices.errors():
        raise InputError(errors[0])
    return 0


def _save_pictures(window: Window, screenshot: Path | None, storyboard: Path | None) -> None:
    finish_redraws()
    if chart := window.insights.chart:
        chart.refresh()
    if screenshot:
        write_atomically(screenshot, png_bytes(window.grab().toImage()))
    if storyboard:
        write_atomically(storyboard, png_bytes(sheets.storyboard(window.pane.pictures()[0])))
