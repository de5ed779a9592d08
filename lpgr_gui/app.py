"""The way into the window. It imports no Qt, so that the solver process can start first."""

import os
import sys
from pathlib import Path

from solver_core.errors import SolverError
from solver_core.worker.process import SolverProcess


def main() -> int:
    from solver_core import cli

    return cli.main(["gui", *sys.argv[1:]])


def launch(task: str | None, screenshot: Path | None) -> int:
    if not _has_display():
        if not screenshot:
            raise SolverError(
                "there is no display to open the window on. This works without one: "
                f"{os.environ.get('LPGR_COMMAND', 'lpgr')} recognize noisy-sensor"
            )
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    process = SolverProcess()
    try:
        try:
            from lpgr_gui.startup import run
        except ImportError as error:
            raise SolverError(f"Qt can't load ({error}). See docs/install.md.") from error
        return run(process, task, screenshot)
    finally:
        process.stop()


def _has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
