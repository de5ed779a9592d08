"""The way into the window. It imports no Qt, so that the solver process can start first."""

import argparse
import os
import sys

from solver_core.support.errors import SolverError
from solver_core.worker.process import SolverProcess


def launch(options: argparse.Namespace) -> int:
    """What `lpgr gui` runs, with the options that it parsed."""
    if not _has_display():
        if not (options.screenshot or options.storyboard):
            raise SolverError(
                "there is no display to open the window on. This works without one: "
                f"{os.environ.get('LPGR_COMMAND', 'lpgr')} recognize noisy-sensor"
            )
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    process = SolverProcess()
    try:
        try:
            from lpgr_gui.shell.startup import run
        except ImportError as error:
            raise SolverError(f"Qt can't load ({error}). See docs/install.md.") from error
        return run(process, options.task, options.screenshot, options.storyboard)
    finally:
        process.stop()


def _has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
