"""What probabilities and further observations cost, with HiGHS: python -m tests.benchmarks.live"""

import contextlib
import random
import time
from statistics import median
from unittest import mock

from solver_core import OnlineRecognizer, Settings, load_task
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.progress import Outlook
from solver_core.support.cancel import Cancel
from tests.data import BENCHMARK, DOMAINS, published

SETTINGS = Settings(solver="highs")


def seconds(function, *arguments):
    started = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - started


@contextlib.contextmanager
def without_probabilities():
    class NoProgress:
        def __init__(self, context):
            pass

        def outlook(self, goals, actions):
            return Outlook((0,) * len(goals), 1)

    with (
        mock.patch("solver_core.recognizers.engine.Progress", NoProgress),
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


def further_over_cold(task):
    """Each further observation of a complete trace, against a cold run on the same prefix."""
    live = OnlineRecognizer(task, SETTINGS)
    warm = cold = 0
    for observation in task.observations:
        warm += seconds(live.observe, observation)
        cold += seconds(Engine().recognize, live.task, SETTINGS)
    return warm / cold


def late_over_early(task):
    """Observations 491 to 510 of a random walk, against 41 to 60. It shuns dead ends."""
    context, generator = Engine().context(task, Cancel()), random.Random(0)
    sas, live = context.sas, OnlineRecognizer(task, SETTINGS)
    state, times = sas.initial, []
    while len(times) < 510:
        options = [sas.operators[index] for index in sas.applicable(state)]
        generator.shuffle(options)
        operator = next((o for o in options if is_safe(sas, state, o)), options[0])
        state = sas.successor(state, operator)
        times.append(seconds(live.observe, str(operator.action)))
    assert live.result.selected, "the walk has ruled out every goal, which makes it too cheap"
    return median(times[490:]) / median(times[40:60])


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
    print("domain: a further observation over a cold run; the 500th over the 50th")
    for domain in DOMAINS:
        task = load_task(published(domain, 100, index=-1))
        print(f"{domain:14} {further_over_cold(task):.2f}  {late_over_early(task):.1f}", flush=True)


if __name__ == "__main__":
    main()
