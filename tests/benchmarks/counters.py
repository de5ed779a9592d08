"""What counters cost: the delivery example beside the same task without them, in one run."""

import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from solver_core import Settings, load_task
from solver_core.recognizers.engine import Engine
from solver_core.tasks.files.examples import example_folder
from solver_core.tasks.syntax.text import uncommented_pddl
from tests.properties.brute_force import parse
from tests.properties.cases import written

EXAMPLE = example_folder("fuel-and-load")
NUMERIC = (":functions", "=", "<", "<=", ">=", ">", "increase", "decrease")
ROUNDS = 7


def without_numbers(text):
    return written(_stripped(parse(uncommented_pddl(text))[0]))


def _stripped(item):
    if isinstance(item, str):
        return item
    if item[0] == "assign":
        return ("and",)
    return tuple(_stripped(p) for p in item if isinstance(p, str) or p[0] not in NUMERIC)


def in_process(folder, settings):
    """With a new engine, so that translation counts."""
    task, started = load_task(folder), time.perf_counter()
    result = Engine().recognize(task, settings)
    assert settings.method == "lp" or result.proved
    return time.perf_counter() - started


def command(folder, settings):
    options = ["--method", settings.method, "--solver", settings.solver]
    started = time.perf_counter()
    program = Path(sys.executable).with_name("lpgr")
    subprocess.run([program, "recognize", folder, *options], check=True, capture_output=True)
    return time.perf_counter() - started


def main(example):
    with tempfile.TemporaryDirectory() as plain:
        for path in Path(example).iterdir():
            text = path.read_text()
            if path.suffix == ".pddl":
                text = without_numbers(text)
            Path(plain, path.name).write_text(text)
        print("| Timed | Method | Solver | Without | With counters | Ratio |")
        for timed in (command, in_process):
            for method, solver in (("lp", "cbc"), ("lp", "highs"), ("exact", "cbc")):
                settings = replace(Settings(), method=method, solver=solver, time_limit=60)
                runs = [(timed(plain, settings), timed(example, settings)) for _ in range(ROUNDS)]
                few, many = map(statistics.median, zip(*runs, strict=True))
                cells = f"{few:.3f} s | {many:.3f} s | {many / few:.1f}"
                print(f"| {timed.__name__} | {method} | {solver} | {cells} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else EXAMPLE)
