"""The whole optimal set against the baseline, from cold: python -m tests.benchmarks.speed"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

from solver_core import load_task
from tests.benchmarks.baseline import baseline_seconds, compiled_once, verdict
from tests.data import BENCHMARK

FOLDERS = sorted(BENCHMARK.glob("*-optimal"))
TARGETS = {"highs": 150, "cbc": 20}
ROUNDS = 3


def run(*options, jobs=1):
    """Seconds for the whole command, on as many cores as jobs; and its values."""
    cores = sorted(os.sched_getaffinity(0))[:jobs]
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "results.jsonl")
        command = [sys.executable, "-m", "solver_core.cli", "benchmark", *FOLDERS, *options]
        started = time.perf_counter()
        subprocess.run(
            [*command, "--jobs", str(jobs), "--jsonl", out],
            env=compiled_once(),
            capture_output=True,
            check=True,
            preexec_fn=lambda: os.sched_setaffinity(0, cores),
        )
        seconds = time.perf_counter() - started
        records = map(json.loads, out.read_text().splitlines())
        return seconds, {r["task"]: [(g["h"], g["h_obs"]) for g in r["goals"]] for r in records}


def total_baseline():
    """It doesn't depend on the trace, so each problem is timed once."""
    tasks = (load_task(path) for folder in FOLDERS for path in folder.glob("*/*.tar.bz2"))
    problems = Counter(replace(task, name="", observations=(), notes=()) for task in tasks)
    return sum(baseline_seconds(task) * count for task, count in problems.items())


def main():
    values = []
    for solver in TARGETS:
        run("--solver", solver, "--every", "1000")  # Only to compile the modules.
    # A machine's speed drifts, so each run is held against a baseline timed just before it.
    rounds = [
        (total_baseline(), {solver: run("--paper", "--solver", solver) for solver in TARGETS})
        for _ in range(ROUNDS)
    ]
    for solver, target in TARGETS.items():
        timed = sorted((baseline / runs[solver][0], baseline) for baseline, runs in rounds)
        ratio, baseline = timed[ROUNDS // 2]
        paper = baseline / ratio
        values += (runs[solver][1] for _, runs in rounds)
        tasks = len(values[-1])
        print(f"{solver}: {1000 * paper / tasks:.1f} ms a task, baseline {baseline / tasks:.2f} s")
        every = ", ".join(f"{each:.0f}" for each, _ in timed)
        print(
            f"  {ratio:.0f} times the baseline (the median of {every}), {verdict(ratio >= target)}"
        )
        default, _ = run("--solver", solver)
        print(
            f"  default: {default / paper:.2f} times the paper's, {verdict(default <= 2 * paper)}"
        )
        if len(os.sched_getaffinity(0)) > 1:
            two, again = run("--paper", "--solver", solver, jobs=2)
            values.append(again)
            print(f"  two jobs give {paper / two:.2f} times one, {verdict(paper / two >= 1.7)}")
    print(f"equal values in all runs: {verdict(all(found == values[0] for found in values))}")


if __name__ == "__main__":
    main()
