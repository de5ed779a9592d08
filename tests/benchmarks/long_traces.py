"""Whether `exact` keeps its limits on long traces: python -m tests.benchmarks.long_traces"""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from solver_core.support import limits
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from tests.benchmarks.baseline import verdict
from tests.benchmarks.large_tasks import wander

# A grid's side, goals and observations, and then ε and the time limit.
RUNS = (
    (15, 10, 1_200, 0.3, 1),
    (15, 10, 1_200, 0.3, 5),
    (41, 10, 5_000, 0.3, 5),
    (15, 5, 20_000, 0, 5),
)


def cold_run(path, *options):
    """Seconds from the start to the answer, and the peak bytes of all its processes."""
    command = [sys.executable, "-m", "solver_core.cli", "recognize", path, *map(str, options)]
    started, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = (process, *process.children(recursive=True))
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.05)
    assert process.returncode == 0
    return time.perf_counter() - started, peak


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "task.tar.bz2")
        for side, goals, observations, epsilon, limit in RUNS:
            path.write_bytes(task_archive(wander(side, goals, observations), Labels()))
            options = ("--method", "exact", "--epsilon", epsilon, "--time-limit", limit)
            seconds, peak = cold_run(path, *options)
            print(
                f"{side}×{side}, {observations:,} observations, ε = {epsilon}, limit {limit} s:",
                f"{seconds:.1f} s, {peak / limits.MEGABYTE:.0f} MB",
                verdict(seconds <= limit + 2 and peak <= limits.SEARCH_BYTES),
            )


if __name__ == "__main__":
    main()
