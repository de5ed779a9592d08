"""Ten times the benchmark's size, in each direction in turn: python -m tests.benchmarks.scale"""

import contextlib
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import psutil
from PySide6.QtWidgets import QApplication

from solver_core.tasks.boards import Board, move
from solver_core.tasks.files.sandbox import board_task
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Observation
from tests.benchmarks.baseline import baseline_seconds, verdict
from tests.benchmarks.stalls import Stalls, open_window
from tests.lpgr_gui.driver import pause, wait

# A grid's side, goals and observations. Side 15 gives 840 operators, and side 41 gives 6,560.
SIZES = (
    (15, 20, 50),
    (41, 20, 50),
    (15, 100, 50),
    (15, 200, 50),
    (15, 20, 250),
    (15, 20, 500),
    (50, 10, 50),
)


def grid_task(side, goals, observations):
    """A random walk, seen whole."""
    rng = random.Random(0)
    cells = [(x, y) for x in range(side) for y in range(side)]
    board = Board(side, side, start=(side // 2, side // 2), goals=tuple(rng.sample(cells, goals)))
    here, trace = board.start, []
    while len(trace) < observations:
        dx, dy = rng.choice(((1, 0), (0, 1), (-1, 0), (0, -1)))
        if board.contains(there := (here[0] + dx, here[1] + dy)):
            trace.append(Observation(move(here, there)))
            here = there
    return replace(board_task(board), observations=tuple(trace))


def command_line(path, *options):
    """Seconds from a cold start to the answer, and the peak MB of the process and its solver."""
    command = [sys.executable, "-m", "solver_core.cli", "recognize", path, *options]
    started, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children())))
            time.sleep(0.02)
    assert process.returncode == 0
    return f"{time.perf_counter() - started:5.1f} s {peak / 2**20:4.0f} MB"


def in_window(app, stalls, path):
    """Seconds to the first answer, and the longest stall while it is played and a slider moves."""
    app.open("two-rooms").session.adjust(epsilon=0)
    stalls.reset()
    started = time.perf_counter()
    app.bench.library.open(path)
    wait(lambda: not app.bench.opener.busy and not app.session.stale)
    seconds = time.perf_counter() - started
    wait(lambda: not app.bench.plans.searching)
    app.bench.playback.toggle()
    pause(500)
    app.window.controls.epsilon.setValue(10)
    wait(lambda: not app.session.stale)
    pause(100)
    return seconds, stalls.longest


def main():
    os.environ["LPGR_HOME"] = folder = tempfile.mkdtemp()
    _application = QApplication([])
    app, stalls = open_window(), Stalls()
    print(
        "grid, goals, observations | CBC | HiGHS | CBC at ε = 0.2 | window: answer, longest stall"
    )
    for side, goals, observations in SIZES:
        task, path = (
            grid_task(side, goals, observations),
            Path(folder, f"{side}-{goals}-{observations}.tar.bz2"),
        )
        path.write_bytes(task_archive(task, Labels()))
        app.open("two-rooms").rest()
        runs = [
            command_line(path, *options)
            for options in ((), ("--solver", "highs"), ("--epsilon", "0.2"))
        ]
        first, stall = in_window(app, stalls, path)
        print(
            f"{side:2}×{side} {goals:3} {observations:3} |",
            " | ".join(runs),
            f"| {first:4.1f} s {1000 * stall:4.0f} ms",
            flush=True,
        )
    app.close()
    baseline = baseline_seconds(task)
    print(f"The baseline translates the last in {baseline:.1f} s: {verdict(first < baseline)}")


if __name__ == "__main__":
    main()
