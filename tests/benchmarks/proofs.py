"""How much `exact` proves in a given time, and whether unfinished search beats the LP alone.

Usage: python -m tests.benchmarks.proofs [FOLDER…] [--limits 1 5] [--every N] [--shared]

Each task has one core. One run with the longest limit answers for the shorter ones too, from the
last draft that came within them. A task's run stops once its answer is proved.
"""

import argparse
import math
import time
from contextlib import closing
from pathlib import Path
from statistics import mean

from solver_core import Settings
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.question import pose
from solver_core.support.cancel import Cancel
from solver_core.support.cores import keep_to_one_core
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import SHARED


def drafts(engine, task, settings):
    """Each result with the seconds at which it came. As in the limit, translating doesn't count."""
    engine.context(task, Cancel())
    started, found = time.monotonic(), []
    with closing(engine.answers(task, pose(task, settings)[0], Cancel())) as results:
        for result in results:
            found.append((min(time.monotonic() - started, settings.time_limit), result))
            if result.proved:
                break
    return found


def summary(runs, limit):
    rows = []
    for true_goal, found in runs:
        lp = found[0][1].least_delta
        *_, result = [None, *(result for seconds, result in found if seconds <= limit)]
        rows.append(
            (bool(result and result.proved), true_goal, lp, result.selected if result else lp)
        )
    unproved = [row for row in rows if not row[0]]
    share = 1 - len(unproved) / len(rows)
    print(f"In {limit:g} s: {len(rows) - len(unproved)} of {len(rows)} proved ({share:.1%}).")
    for title, part in (("unproved", unproved), ("all", rows)):
        for method, column in (("lp", 2), ("exact", 3)):
            hits = sum(row[1] in row[column] for row in part)
            spread = mean(len(row[column]) for row in part) if part else math.nan
            print(f"  {title:8} {method:5}  found {hits} of {len(part)}, spread {spread:.3f}")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folders", nargs="*", type=Path, default=[SHARED / "larger"])
    parser.add_argument("--limits", nargs="+", type=float, default=[1, 5])
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument(
        "--shared", action="store_true", help="keep a problem's bounds for its tasks"
    )
    options = parser.parse_args()
    keep_to_one_core()
    settings = Settings(method="exact", time_limit=max(options.limits))
    engine, runs = Engine(problems=200), []
    paths = sorted(path for folder in options.folders for path in folder.rglob("*.tar.bz2"))
    for path in paths[:: options.every]:
        task, labels = load_labelled(Location.of(path))
        found = drafts(engine if options.shared else Engine(), task, settings)
        runs.append((labels.true_goal, found))
        seconds, last = found[-1]
        print(path.name, f"{seconds:.2f} s", "proved" * last.proved, last.selected, flush=True)
    for limit in options.limits:
        summary(runs, limit)


if __name__ == "__main__":
    main()
