"""The speed baseline: one translator process for each goal, as the authors' recognizer starts."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from solver_core.tasks.files.writer import template


def baseline_seconds(task):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "domain.pddl").write_text(task.domain.text)
        command = [sys.executable, "-m", "fast_downward.translate", "domain.pddl", "problem.pddl"]
        total = 0
        for goal in task.goals:
            text = template(task.problem.text).replace(
                "<HYPOTHESIS>", " ".join(map(str, goal.atoms))
            )
            Path(folder, "problem.pddl").write_text(text)
            started = time.perf_counter()
            subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
            total += time.perf_counter() - started
        return total


def verdict(met):
    return "met" if met else "MISSED"
