"""Large maps with things on them: python -m tests.benchmarks.maps [cold] [proofs] [updates]

`cold` and `updates` take the 100×100 floors of ../shared/buildings. `proofs` takes all of those,
and then generated floors and road networks. `updates` opens a window.
"""

import itertools
import json
import os
import sys
import tempfile
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from PySide6.QtWidgets import QApplication

from solver_core import Settings, load_task
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.question import pose
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from tests.benchmarks.baseline import baseline_seconds, verdict
from tests.benchmarks.buildings import roads, rooms, site
from tests.benchmarks.scale import cold, compile_modules
from tests.benchmarks.sliders import drag
from tests.benchmarks.stalls import open_window
from tests.data import SHARED, SOLVERS
from tests.lpgr_gui.driver import wait

BUILDINGS = SHARED / "buildings"
ERRANDS = ("sights", "parcels", "locks")
SEEDS = range(3)
GENERATED = {
    "rooms, 80×80": partial(site, rooms, 80),
    "roads, 60×60": partial(site, roads, 60),
    "two agents, 60×60": partial(site, rooms, 60, agents=2),
    "two agents that block each other, 60×60": partial(site, rooms, 60, agents=2, blocking=True),
}


def building(name):
    return load_task(BUILDINGS / f"{name}.tar.bz2")


def cold_runs():
    tasks = {errand: building(f"{errand}-100") for errand in ERRANDS}
    for name, task in (tasks | {"roads, 60×60": site(roads, 60, "parcels")}).items():
        translator = baseline_seconds(replace(task, goals=task.goals[:1]))
        print(f"{name}: the translator takes {translator:.1f} s")
        for solver, epsilon in itertools.product(SOLVERS, ("0", "0.2")):
            seconds, peak = cold(task, "--solver", solver, "--epsilon", epsilon)
            ratio = seconds / translator
            met = verdict(ratio <= 1 and peak < 500)
            print(
                f"  {solver:5} ε = {epsilon:3} {ratio:.2f} times, {peak:.0f} MB: {met}", flush=True
            )


def proofs():
    for name, right in json.loads((BUILDINGS / "selected.json").read_text()).items():
        result = Engine().recognize(building(name), Settings(method="exact"))
        print(f"{name}: {verdict(result.proved and list(result.selected) == right)}", flush=True)
    for title, make in GENERATED.items():
        found = {
            e: sum(_proved(make(errand=e, seed=s)) for s in SEEDS) for e in (*ERRANDS, "anywhere")
        }
        print(f"{title}, proved of {len(SEEDS)}: {found}", flush=True)


def _proved(task):
    question, _ = pose(task, Settings(method="exact"))
    with closing(Engine().answers(task, question, Cancel())) as drafts:
        return any(draft.proved for draft in drafts)


def updates():
    """In the window: from a change to the repaint of its ranking, over the time of a cold run.

    The changes follow the first answer at once, so idle solving has had little time.
    """
    os.environ["LPGR_HOME"] = tempfile.mkdtemp()
    _application = QApplication([])
    app = open_window()
    controls, document = app.window.controls, app.bench.document
    print("the median and the slowest of each kind of change")
    for errand, solver in itertools.product(ERRANDS, SOLVERS):
        task = building(f"{errand}-100")
        app.open("two-rooms").rest().session.adjust(epsilon=0, observability=100, solver=solver)
        whole, _ = cold(task, "--solver", solver)
        path = Path(os.environ["LPGR_HOME"], f"{errand}-{solver}.tar.bz2")
        path.write_bytes(task_archive(replace(task, observations=task.observations[:-5]), Labels()))
        app.bench.library.open(path)
        wait(lambda: not app.bench.opener.busy and not app.session.stale)

        def observe(action):
            document.insert(len(document.content.steps), [action])

        changes = {
            "an observation": drag(app, observe, task.percepts[-5:]),
            "ε": drag(app, controls.epsilon.setValue, range(10, 60, 10)),
            "observability": drag(app, controls.observability.setValue, range(85, 10, -15)),
        }
        shares = {name: [ranked / whole for ranked, _ in times] for name, times in changes.items()}
        cells = (f"{name} {median(own):.2f}, {max(own):.2f}" for name, own in shares.items())
        met = verdict(max(map(max, shares.values())) <= 1 / 5)
        print(f"{errand}, {solver}, cold {whole:.1f} s: {'; '.join(cells)}: {met}", flush=True)
        document.history.setIndex(0)  # Or the next task would wait for a dialog about saving.
    app.close()


def main():
    compile_modules()
    parts = {"cold": cold_runs, "proofs": proofs, "updates": updates}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
