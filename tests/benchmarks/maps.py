"""Large maps with things on them: python -m tests.benchmarks.maps [cold] [proofs] [updates]

`cold` and `updates` take the 100×100 floors of ../shared/buildings. `proofs` takes all of those,
and then generated floors and road networks.
"""

import itertools
import json
import sys
import time
from dataclasses import replace

from solver_core import Settings, load_task
from solver_core.recognizers.engine import Engine
from solver_core.support.cancel import Cancel
from tests.benchmarks.baseline import baseline_seconds, verdict
from tests.benchmarks.buildings import roads, rooms, site
from tests.benchmarks.scale import cold, compile_modules
from tests.data import SHARED, SOLVERS

BUILDINGS = SHARED / "buildings"
ERRANDS = ("sights", "parcels", "locks")


def building(name):
    return load_task(BUILDINGS / f"{name}.tar.bz2")


def cold_runs():
    for errand in ERRANDS:
        task = building(f"{errand}-100")
        translator = baseline_seconds(replace(task, goals=task.goals[:1]))
        print(f"{errand}: the translator takes {translator:.1f} s")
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
    for layout, side, agents in ((rooms, 80, 1), (roads, 60, 1), (rooms, 60, 2)):
        tasks = (site(layout, side, errand, agents) for errand in ERRANDS)
        proved = [Engine().recognize(task, Settings(method="exact")).proved for task in tasks]
        found = dict(zip(ERRANDS, proved, strict=True))
        print(f"{layout.__name__}-{side}, agents: {agents}, proved: {found}", flush=True)


def updates():
    """What the window's solver process does after each change, over a cold run."""
    for errand, solver in itertools.product(ERRANDS, SOLVERS):
        task, engine = building(f"{errand}-100"), Engine()
        whole, _ = cold(task, "--solver", solver)
        settings = Settings(solver=solver)
        engine.context(task, Cancel())
        engine.recognize(replace(task, observations=task.observations[:-1]), settings)
        changes = {"an observation": {}, "ε": {"epsilon": 0.2}, "seen": {"observability": 70}}
        shares = []
        for name, change in changes.items():
            started = time.perf_counter()
            engine.recognize(task, replace(settings, **change))
            shares.append(f"{name} {(time.perf_counter() - started) / whole:.2f}")
        print(f"{errand}, {solver}, cold {whole:.1f} s: {', '.join(shares)}", flush=True)


def main():
    compile_modules()
    parts = {"cold": cold_runs, "proofs": proofs, "updates": updates}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
