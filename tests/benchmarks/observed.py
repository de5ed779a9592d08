"""Traces with more than actions: python -m tests.benchmarks.observed [published] [logs]

`published` scores shared/observations. `logs` times random walks of 500 and 5,000 states.
"""

import csv
import random
import statistics
import sys
import time
from collections import defaultdict
from dataclasses import replace

from solver_core import Settings, load_task
from solver_core.planning.replay import random_walk
from solver_core.recognizers.engine import Engine
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Goal, TextFile
from solver_core.tasks.syntax.traces import with_trace
from tests.data import SHARED


def timed(task, **settings):
    """With a new engine, so translation counts."""
    started = time.perf_counter()
    result = Engine().recognize(task, Settings(**settings))
    return result, time.perf_counter() - started


def published():
    folder, domains = SHARED / "observations", defaultdict(list)
    for row in csv.DictReader((folder / "answers.csv").read_text().splitlines()):
        task, listed = load_task(folder / row["task"]), set(map(int, row["goals"].split()))
        (lp, lp_seconds), (exact, seconds) = timed(task), timed(task, method="exact")
        agreement = len(listed & set(lp.selected)) / len(listed | set(lp.selected))
        wrong = exact.proved and set(exact.selected) != listed
        theirs = float(row["published_seconds"] or "nan")
        for name in (row["task"].partition("/")[0], "~all"):
            domains[name].append((agreement, exact.proved, wrong, lp_seconds, seconds, theirs))
    print("domain, tasks | agreement | proved, wrong | median seconds: lp, exact, published")
    for name, rows in sorted(domains.items()):
        agreement, proved, wrong, *seconds = zip(*rows, strict=True)
        medians = (statistics.median([s for s in each if s == s] or [0]) for each in seconds)
        print(
            f"{name:21} {len(rows):3} | {statistics.mean(agreement):.3f} | {sum(proved):3}, "
            f"{sum(wrong)} | {', '.join(f'{median:.2f}' for median in medians)}"
        )


def walk(task, steps):
    """The task with goals that a random walk meets, and that walk's actions and states."""
    sas, generator = Engine().context(task, Cancel()).sas, random.Random(0)
    actions, states = [], [sas.initial]
    while len(states) < steps:
        (operator,), state = random_walk(sas, states[-1], 1, generator)
        actions.append(operator.action)
        states.append(state)
    atoms = [{a for a, (v, value) in sas.facts.items() if state[v] == value} for state in states]
    goals = {Goal(tuple(sorted(atoms[i] - atoms[0])[:4])) for i in range(100, 500, 80)}
    return replace(task, goals=tuple(sorted(goals, key=str))), actions, atoms


def forms(actions, states):
    lines = [f"(:state {' '.join(map(str, sorted(state)))})" for state in states]
    steps = (f"{line}\n(:action {action})" for line, action in zip(lines, actions, strict=False))
    yield "states and actions", "\n".join(["(:trajectory", *steps, lines[-1], ")"])
    yield "states", "\n".join(lines)
    # Sensors see some of the facts, and report ten times a step.
    facts = sorted(set().union(*states[:50]))[::3]
    rows = (",".join(str(int(f in states[i // 10])) for f in facts) for i in range(len(states)))
    yield "sensors", "\n".join([",".join(fact.words for fact in facts), *rows])


def logs():
    print("domain, log, settings | seconds for 500 and 5,000 rows, read and answered | ratio")
    for name in ("depots", "transport"):
        task, actions, states = walk(load_task(SHARED / "trajectories" / name), 5_000)
        pairs = zip(forms(actions[:499], states[:500]), forms(actions, states), strict=True)
        for (form, short), (_, long) in pairs:
            for settings in ({}, {"epsilon": 0.1}, {"method": "exact"}):
                seconds = []
                for text in (short, long):
                    started = time.perf_counter()
                    result, _ = timed(with_trace(task, TextFile("log", text)), **settings)
                    seconds.append(time.perf_counter() - started)
                proved = ", proved" * result.proved
                print(
                    f"{name}, {form}, {settings} | {seconds[0]:.1f}, {seconds[1]:.1f} | "
                    f"{seconds[1] / seconds[0]:.1f}{proved}",
                    flush=True,
                )


if __name__ == "__main__":
    for part in sys.argv[1:] or ("published", "logs"):
        {"published": published, "logs": logs}[part]()
