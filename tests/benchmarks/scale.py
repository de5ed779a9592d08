"""Large tasks from a cold start: python -m tests.benchmarks.scale [NAME…]

Each is held against one run of the translator on it. "goals" holds two hundred goals against the
first release, which is taken from git.
"""

import contextlib
import io
import subprocess
import sys
import tarfile
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import psutil

from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from tests.benchmarks import large_tasks
from tests.benchmarks.baseline import baseline_seconds, compiled_once, verdict
from tests.benchmarks.buildings import roads, rooms, site
from tests.data import ROOT

RELEASE = "074e1b2"
TARGETS = {"highs": 4, "cbc": 6}
# Each task, with the one of a quarter of its cells. Logistics and blocks have ten times the
# benchmark's objects.
TASKS = {
    "open-100": (lambda: large_tasks.grid(100), None),
    "walls-100": (lambda: large_tasks.grid(100, walls=0.2), None),
    "open-200": (lambda: large_tasks.grid(200), "open-100"),
    "walls-200": (lambda: large_tasks.grid(200, walls=0.2), "walls-100"),
    "logistics": (lambda: large_tasks.logistics(20, 60, 20), None),
    "blocks": (lambda: large_tasks.blocks(80, 30), None),
    "pair-100": (lambda: large_tasks.pair(100), None),
    "locks-100": (lambda: large_tasks.vaults(100), None),
    "parcels-100": (lambda: site(rooms, 100, "parcels"), None),
    "parcels-200": (lambda: site(rooms, 200, "parcels"), "parcels-100"),
    "anywhere-100": (lambda: site(rooms, 100, "anywhere"), None),
    "roads-100": (lambda: site(roads, 100, "sights"), None),
}


def cold(task, *options, source=ROOT):
    """Seconds from a cold start to the answer, and the peak MB of the process and its children."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "task.tar.bz2")
        path.write_bytes(task_archive(task, Labels()))
        command = [sys.executable, "-m", "solver_core.cli", "recognize", path, *options]
        started, peak = time.perf_counter(), 0
        with psutil.Popen(
            command, cwd=source, env=compiled_once(), stdout=subprocess.DEVNULL
        ) as run:
            while run.poll() is None:
                with contextlib.suppress(psutil.Error):
                    family = (run, *run.children(recursive=True))
                    peak = max(peak, sum(process.memory_info().rss for process in family))
                with contextlib.suppress(psutil.TimeoutExpired):
                    run.wait(0.1)
        seconds = time.perf_counter() - started
    assert not run.returncode
    return seconds, peak / 2**20


def compile_modules(source=ROOT):
    for solver in TARGETS:
        cold(large_tasks.wander(4, 3, 5), "--solver", solver, source=source)


def against_the_translator(name, ratios):
    make, smaller = TASKS[name]
    task = make()
    translator = baseline_seconds(replace(task, goals=task.goals[:1]))
    print(f"{name}: the translator takes {translator:.1f} s")
    for solver, target in TARGETS.items():
        seconds, peak = cold(task, "--solver", solver)
        ratios[name, solver] = ratio = seconds / translator
        limit = 2 * ratios.get((smaller, solver), target) if smaller else target
        print(
            f"  {solver:5} {seconds:5.1f} s, {peak:4.0f} MB: {ratio:.2f} times, at most "
            f"{limit:.2g}: {verdict(ratio <= limit and peak < 1024)}",
            flush=True,
        )


def against_the_release():
    export = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if export.returncode:
        print(f"200 goals: skipped, since git can't export {RELEASE}")
        return
    with tempfile.TemporaryDirectory() as release:
        with tarfile.open(fileobj=io.BytesIO(export.stdout)) as archive:
            archive.extractall(release, filter="data")
        compile_modules(release)
        tasks = {"grid": large_tasks.wander(15, 200, 50), "blocks": large_tasks.blocks(16, 8, 200)}
        for name, task in tasks.items():
            old, new = (cold(task, "--epsilon", "0.2", source=s)[0] for s in (release, ROOT))
            print(
                f"200 goals, {name}, ε = 0.2, cbc: {new:.1f} s against {old:.1f} s for {RELEASE}: "
                f"{new / old:.2f} times, {verdict(new <= old / 4)}"
            )


def main():
    compile_modules()
    ratios = {}
    for name in sys.argv[1:] or [*TASKS, "goals"]:
        if name == "goals":
            against_the_release()
        else:
            against_the_translator(name, ratios)


if __name__ == "__main__":
    main()
