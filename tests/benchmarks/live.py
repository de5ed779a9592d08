"""What probabilities and further observations cost, with HiGHS: python -m tests.benchmarks.live"""

import contextlib
import random
import subprocess
import sys
import time
from dataclasses import replace
from statistics import fmean
from unittest import mock

from solver_core import OnlineRecognizer, Settings, load_task
from solver_core.recognizers.engine import Engine
from solver_core.support.cancel import Cancel
from tests.data import BENCHMARK, DOMAINS, published

SETTINGS = Settings(solver="highs")
COMMAND = [sys.executable, "-m", "solver_core.cli", "recognize"]


def seconds(function, *arguments):
    started = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - started


@contextlib.contextmanager
def without_probabilities():
    with (
        mock.patch("solver_core.recognizers.lp.recognizer.with_outlook", lambda found, *_: found),
        mock.patch("solver_core.recognizers.question.with_probabilities", lambda found, *_: found),
    ):
        yield


def overhead(tasks, cold):
    """Time with probabilities over time without. Each task has the best of three rounds."""
    times = {True: [], False: []}
    for _ in range(3):
        engines = {wanted: Engine() for wanted in times}
        for task in tasks:
            for wanted, found in times.items():
                with contextlib.nullcontext() if wanted else without_probabilities():
                    engine = Engine() if cold else engines[wanted]
                    found.append(seconds(engine.recognize, task, SETTINGS))
    best = {k: sum(min(v[i :: len(tasks)]) for i in range(len(tasks))) for k, v in times.items()}
    return best[True] / best[False]


def best_of_three(timings):
    return list(map(min, *(timings() for _ in range(3))))


def further_costs(path):
    """Seconds for a further observation, a new engine and a new command, along a complete trace.

    The new engine has the libraries loaded, and a translator that has met the domain before.
    """
    task = load_task(path)
    prefixes = [
        replace(task, observations=task.observations[: n + 1]) for n in range(len(task.percepts))
    ]

    def further():
        live = OnlineRecognizer(task, SETTINGS)
        return [seconds(live.observe, observation) for observation in task.observations]

    def new_engine():
        return [seconds(Engine().recognize, prefix, SETTINGS) for prefix in prefixes]

    def new_command():
        arguments = [*COMMAND, path, "--solver", "highs", "--observability", "50", "--prefix"]
        return [seconds(lambda: subprocess.run(arguments, check=True, capture_output=True))]

    return [fmean(best_of_three(timings)) for timings in (further, new_engine, new_command)]


def late_over_early(task):
    """Observations 491 to 510 of a random walk, against 41 to 60. It shuns dead ends."""
    sas, generator = Engine().context(task, Cancel()).sas, random.Random(0)
    state, walk = sas.initial, []
    while len(walk) < 510:
        options = [sas.operators[index] for index in sas.applicable(state)]
        generator.shuffle(options)
        operator = next((o for o in options if is_safe(sas, state, o)), options[0])
        state = sas.successor(state, operator)
        walk.append(str(operator.action))

    def timings():
        live = OnlineRecognizer(task, SETTINGS)
        times = [seconds(live.observe, action) for action in walk]
        assert live.result.selected, "the walk has ruled out every goal, which makes it too cheap"
        return times

    times = best_of_three(timings)
    return fmean(times[490:]) / fmean(times[40:60])


def is_safe(sas, state, operator):
    """Whether it takes away nothing that it needs, or one step undoes it."""
    after = sas.successor(state, operator)
    back = (sas.successor(after, sas.operators[index]) for index in sas.applicable(after))
    return operator.applies(after) or state in back


def main():
    paths = sorted(BENCHMARK.glob("*-optimal/*/*.tar.bz2"), key=lambda path: path.name)
    tasks = list(map(load_task, paths))
    print(f"with probabilities, from cold: {overhead(tasks[::40], cold=True):.3f} times without")
    print(f"  with the problem translated: {overhead(tasks[::8], cold=False):.3f} times without")
    print("a further observation: ms; over a new engine; over a new command; 500th over 50th")
    costs = []
    for domain in DOMAINS:
        path = published(domain, 100, index=-1)
        costs.append(found := further_costs(path))
        print(f"{domain:14} {ratios(*found)}  {late_over_early(load_task(path)):.1f}", flush=True)
    print(f"{'mean':14} {ratios(*map(fmean, zip(*costs, strict=True)))}")


def ratios(further, engine, command):
    return f"{1000 * further:4.1f}  {further / engine:.2f}  {further / command:.3f}"


if __name__ == "__main__":
    main()
