"""Explain each reference set unlike the published: python -m tests.benchmarks.references FOLDER

FOLDER is the output of `lpgr reference`. For each difference, this looks for another sample of the
same plan, of the same size, whose reference set is the published one.
"""

import itertools
import sys
from dataclasses import replace
from pathlib import Path

from solver_core import Settings
from solver_core.experiments.jobs import collect_tasks
from solver_core.experiments.reference import reference_set
from solver_core.experiments.scores import agreement
from solver_core.experiments.solutions import find_solutions
from solver_core.experiments.solve import shared_engine
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import BENCHMARK


def other_sample(path, size, published):
    """Samples are tried in order of how well the LP's answer for them fits the published set."""
    full = path.parent.parent / "100" / f"{path.name.rsplit('_', 2)[0]}_full.tar.bz2"
    whole, labels = load_labelled(Location((full,)))
    samples = [
        replace(whole, observations=o)
        for o in dict.fromkeys(itertools.combinations(whole.observations, size))
    ]

    def misfit(task):
        goals = shared_engine().recognize(task, Settings(solver="highs")).goals
        return -agreement(
            [g.index for g in goals if g.delta <= goals[labels.true_goal].delta], published
        )

    tries = sorted(samples, key=misfit)
    return next((t for t in tries if reference_set(t, labels, 60, Cancel()) == published), None)


def main(folder):
    tasks = collect_tasks(sorted(BENCHMARK.glob("*optimal")))
    for file, ours in zip(tasks, find_solutions(tasks, Path(folder)), strict=True):
        if ours:
            path = file.path
            task, labels = load_labelled(Location((path,)))
            if load_labelled(Location((path,)), ours)[1].reference != labels.reference:
                other = other_sample(path, len(task.observations), labels.reference)
                found = " ".join(map(str, other.observations)) if other else "UNEXPLAINED"
                print(f"{path.relative_to(BENCHMARK)}: {found}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
