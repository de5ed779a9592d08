"""From a slider move to the repaint of its answer, with CBC: python -m tests.benchmarks.sliders"""

import math
import os
import tempfile
import time

from PySide6.QtWidgets import QApplication

from lpgr_gui.look.redraw import redraws_waiting
from solver_core import load_task
from tests.benchmarks.baseline import baseline_seconds, verdict
from tests.benchmarks.stalls import Stalls, open_window
from tests.data import published
from tests.lpgr_gui.driver import pause, wait

TASKS = [
    (domain, level, index)
    for domain in ("blocks-world", "easy-ipc-grid", "sokoban")
    for level, index in ((50, 0), (100, -1))
]
DRAG_MS = 16


def drag(app, move, values):
    """Seconds until the ranking is repainted, and until every pane is.

    Only moves that ask a new question are timed. The others would flatter the figure.
    """
    times = []
    for value in values:
        before, started = app.session.answer.question, time.perf_counter()
        move(value)
        wait(lambda: not app.session.stale)
        QApplication.processEvents()
        ranked = time.perf_counter() - started
        while redraws_waiting():
            QApplication.processEvents()
        QApplication.processEvents()
        if app.session.answer.question != before:
            times.append((ranked, time.perf_counter() - started))
        pause(DRAG_MS)
    return times


def percentile_95(times):
    return [sorted(own)[math.ceil(0.95 * len(own)) - 1] for own in zip(*times, strict=True)]


def measure(app, stalls, path):
    controls = app.window.controls
    sweeps = ((controls.epsilon, range(3, 100, 3)), (controls.observability, range(97, 0, -3)))
    cold, warm = [], []
    stalls.reset()
    for slider, values in sweeps:
        app.open("two-rooms").session.adjust(epsilon=0, observability=100)
        app.bench.library.open(path)
        wait(lambda: not app.bench.opener.busy and not app.session.stale)
        cold += drag(app, slider.setValue, values)
        app.session.adjust(epsilon=0, observability=100)
        app.rest()
        # There and back twice: of one sweep's few moves, the 95th percentile is nearly the slowest.
        warm += drag(app, slider.setValue, [*values, *reversed(values)] * 2)
    app.session.adjust(observability=100)
    app.settle().command("play")
    pause(2_000)
    app.bench.playback.seek(0)
    return percentile_95(cold), percentile_95(warm), stalls.longest


def against(baseline, times, aim):
    ranking, all_panes = (f"{1000 * t:3.0f} ms = 1/{baseline / t:<4.1f}" for t in times)
    return f"{ranking} {verdict(times[0] <= baseline / aim)} ({all_panes})"


def main():
    os.environ["LPGR_HOME"] = tempfile.mkdtemp()
    _application = QApplication([])
    app, stalls = open_window(), Stalls()
    print("95th percentiles for the ranking, and in brackets for every pane")
    print("task, baseline | before idle solving | after it | the longest stall")
    for domain, level, index in TASKS:
        path = published(domain, level, index=index)
        app.rest()
        baseline = baseline_seconds(load_task(path))
        cold, warm, stall = measure(app, stalls, path)
        print(
            f"{path.name:52} {baseline:5.2f} s"
            f" | {against(baseline, cold, 4)} | {against(baseline, warm, 30)}"
            f" | {1000 * stall:3.0f} ms {verdict(stall <= 0.05)}"
        )
    app.close()


if __name__ == "__main__":
    main()
