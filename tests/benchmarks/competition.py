"""Every competition domain against the translator: python -m tests.benchmarks.competition

Each gets a cold `lpgr recognize`, whose first goal must have h ≤ h_Ω ≤ the cost of its known
plan, and one run of Fast Downward's translator on that goal.
"""

import argparse
import csv
import json
import math
import statistics
import subprocess
import sys
import time
from dataclasses import replace

from solver_core import load_task
from tests.benchmarks.baseline import baseline_seconds, compiled_once, verdict
from tests.data import SHARED, SOLVERS

COMPETITION = SHARED / "competition"


def plan_costs():
    with (COMPETITION / "plan-costs.csv").open() as rows:
        return {row["task"]: float(row["plan_cost"] or "inf") for row in csv.DictReader(rows)}


def first_goal(name, solver):
    """Its h and h_Ω, and the seconds that the whole command took."""
    command = [sys.executable, "-m", "solver_core.cli", "recognize", COMPETITION / name]
    started = time.perf_counter()
    answer = subprocess.check_output([*command, "--json", "--solver", solver], env=compiled_once())
    goal = json.loads(answer)["goals"][0]
    costs = (math.inf if goal[key] is None else goal[key] for key in ("h", "h_obs"))
    return *costs, time.perf_counter() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these domains")
    parser.add_argument("--solver", choices=SOLVERS, default=SOLVERS[0])
    arguments, costs = parser.parse_args(), plan_costs()
    first_goal("gripper", arguments.solver)  # This compiles the modules.
    rows, wrong = [], []
    print(f"{'domain':37} {'h':>7} {'h_Ω':>7} {'plan':>7}    LPGR translator ratio")
    for name in arguments.names or costs:
        cost, observed, seconds = first_goal(name, arguments.solver)
        task = load_task(COMPETITION / name)
        theirs = baseline_seconds(replace(task, goals=task.goals[:1]))
        rows.append((seconds, seconds / theirs, name))
        wrong += [] if cost <= observed <= costs[name] else [name]
        values = f"{cost:7g} {observed:7g} {costs[name]:7g}"
        print(
            f"{name:37} {values} {seconds:6.2f}s {theirs:9.2f}s {seconds / theirs:5.1f}", flush=True
        )
    print(
        f"h ≤ h_Ω ≤ the plan's cost in {len(rows) - len(wrong)} of {len(rows)}:", verdict(not wrong)
    )
    for title, row in (("slowest", max(rows)), ("highest ratio", max(rows, key=lambda r: r[1]))):
        print("The {}: {:.1f} s, {:.1f} times the translator, on {}".format(title, *row))
    print(f"The median ratio: {statistics.median(ratio for _, ratio, _ in rows):.1f}")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
