"""Stalls of the event loop on large tasks, with CBC: python -m tests.benchmarks.liveness

Each task is opened, played, slid through, seen in every tab, acted on and closed. With --where, a
stall also prints what the window was doing.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from tests.benchmarks import large_tasks
from tests.benchmarks.baseline import verdict
from tests.benchmarks.stalls import FRAME, Stalls, open_window
from tests.lpgr_gui.driver import pause, wait

TASKS = {
    "200 goals": lambda: large_tasks.wander(15, 200, 50),
    "1,000 goals": lambda: large_tasks.wander(40, 1000, 30),
    "500 observations": lambda: large_tasks.wander(15, 20, 500),
    "3,000 observations": lambda: large_tasks.wander(40, 10, 3000),
    "100×100 cells": lambda: large_tasks.grid(100, walls=0.2),
    "200×200 cells": lambda: large_tasks.grid(200, walls=0.2),
    "50×50 cells, keys and locks": lambda: large_tasks.vaults(50),
    "logistics, 12 cities": lambda: large_tasks.logistics(12, 24, 6),
    "40 blocks": lambda: large_tasks.blocks(40, 15),
}


def use(app, path):
    """Seconds to the first answer."""
    started = time.perf_counter()
    app.bench.library.open(path)
    wait(lambda: not app.bench.opener.busy and not app.session.stale)
    seconds = time.perf_counter() - started
    wait(lambda: not app.bench.plans.searching)
    app.bench.playback.toggle()
    pause(700)
    controls = app.window.controls
    for slider, value in (
        (controls.epsilon, 10),
        (controls.epsilon, 0),
        (controls.observability, 80),
    ):
        slider.setValue(value)
        wait(lambda: not app.session.stale)
        pause(200)
    app.session.select(1)
    pause(200)
    tabs = app.window.insights.tabs
    for index in (*range(1, tabs.count()), 0):
        tabs.setCurrentIndex(index)
        pause(400)
    for command in ("counts", "compare", "compare", "counts"):
        app.command(command)
        pause(400)
    for _ in range(2):
        app.window.commands.actions["timeline"].trigger()
        app.bench.playback.seek(app.bench.playback.length / 2)
        pause(400)
    app.command("add-goal")
    pause(200)
    for field in (app.window.candidates.form.text, app.window.observations.entry):
        QTest.keyClicks(field, "1")
        pause(400)
        field.clear()
        if popup := QApplication.activePopupWidget():
            popup.hide()
    app.window.candidates.form.hide()
    pause(200)
    app.command("pddl")
    pause(200)
    for index in (1, 0):
        app.window.editor.tabs.setCurrentIndex(index)
        pause(400)
    app.command("scene")
    pause(200)
    app.bench.acting.set_active(True)
    wait(lambda: app.bench.acting.walk)
    pause(500)
    app.open("two-rooms")
    return seconds


def main():
    os.environ["LPGR_HOME"] = folder = tempfile.mkdtemp()
    _application = QApplication([])
    paths = {name: Path(folder, f"{number}.tar.bz2") for number, name in enumerate(TASKS)}
    for name, path in paths.items():
        path.write_bytes(task_archive(TASKS[name](), Labels()))
    app, stalls = open_window(), Stalls(explain="--where" in sys.argv)
    app.bench.plans.seconds = 4
    for name, path in paths.items():
        app.rest()
        stalls.reset()
        seconds, frames = use(app, path), stalls.longest / FRAME
        print(
            f"{name:28} first answer {seconds:4.1f} s, stall {1000 * stalls.longest:3.0f} ms"
            f" ({1000 * stalls.busiest:.0f} ms of it working)"
            f" = {frames:.1f} frames, {verdict(frames <= 3)}",
            flush=True,
        )
    app.close()


if __name__ == "__main__":
    main()
