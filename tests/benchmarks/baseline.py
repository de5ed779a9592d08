"""The speed baseline: one translator process for each goal, as the authors' recognizer starts.

It runs in an environment that holds only the translator, where Python starts sooner.
"""

import atexit
import functools
import os
import shutil
import subprocess
import sysconfig
import tempfile
import time
import venv
from pathlib import Path

import fast_downward.translate

from solver_core.tasks.files.writer import template


@functools.cache
def _scratch():
    folder = Path(tempfile.mkdtemp(prefix="lpgr-baseline-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def compiled_once():
    """Environment variables under which modules are compiled once, as an installation's are."""
    kept = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    return kept | {"PYTHONPYCACHEPREFIX": str(_scratch() / "bytecode")}


@functools.cache
def _translator():
    """The command, and its environment variables."""
    root = _scratch() / "environment"
    venv.create(root, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": root, "platbase": root})
    package = Path(fast_downward.translate.__file__).parent
    shutil.copytree(package, Path(paths["purelib"], "fast_downward", "translate"))
    command = [str(Path(paths["scripts"], "python")), "-m", "fast_downward.translate"]
    variables = {k: v for k, v in compiled_once().items() if k != "PYTHONPATH"}
    subprocess.run([*command, "--help"], env=variables, cwd=root, capture_output=True, check=True)
    return command, variables


def baseline_seconds(task):
    command, variables = _translator()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "domain.pddl").write_text(task.domain.text)
        total = 0
        for goal in task.goals:
            text = template(task.problem.text).replace("<HYPOTHESIS>", " ".join(goal.parts))
            Path(folder, "problem.pddl").write_text(text)
            started = time.perf_counter()
            subprocess.run(
                [*command, "domain.pddl", "problem.pddl"],
                cwd=folder,
                env=variables,
                stdout=subprocess.DEVNULL,
                check=True,
            )
            total += time.perf_counter() - started
        return total


def verdict(met):
    return "met" if met else "MISSED"
