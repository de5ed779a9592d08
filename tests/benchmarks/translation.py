"""Our translation against Fast Downward's: python -m tests.benchmarks.translation

Both start cold. Ours includes starting its child process, the checks, and sending the result back.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from solver_core.authoring.sandbox import board_task
from solver_core.tasks.boards import Board
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from tests.benchmarks.baseline import baseline_seconds, compiled_once

SIDES = (10, 100, 200)
TIMED = """import sys, time
from solver_core import load_task
from solver_core.pddl.translator import translate_task
from solver_core.support.cancel import Cancel
task, started = load_task(sys.argv[1]), time.perf_counter()
translate_task(task, Cancel())
print(time.perf_counter() - started)"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        for side in SIDES:
            task = board_task(Board(side, side, start=(0, 0), goals=((side - 1, side - 1),)))
            (path := Path(folder, "grid.tar.bz2")).write_bytes(task_archive(task, Labels()))
            command = [sys.executable, "-c", TIMED, path]
            if side == SIDES[0]:  # This compiles the modules.
                subprocess.check_output(command, env=compiled_once())
            ours = float(subprocess.check_output(command, env=compiled_once()))
            theirs = baseline_seconds(task)
            print(f"{side}×{side}: {ours:.2f} s against {theirs:.2f} s, {ours / theirs:.2f} times")


if __name__ == "__main__":
    main()
