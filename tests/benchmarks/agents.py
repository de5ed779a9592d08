"""The probabilities for noisy sensors and real agents: python -m tests.benchmarks.agents [PART…]

The parts are the functions in `PARTS`. All use HiGHS, in one process.
"""

import csv
import random
import re
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace
from statistics import correlation, fmean, median

from solver_core import OnlineRecognizer, Settings, SolverError, load_task
from solver_core.authoring.random_goals import extra_goals
from solver_core.authoring.simulating import simulate
from solver_core.experiments import online
from solver_core.recognizers.engine import Engine
from solver_core.search.planner import plan_for
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from solver_core.tasks.model import Observation
from tests.data import BENCHMARK, DOMAINS, SHARED, published
from tests.walled_grids import errands, renamed, walled_grid

ENGINE = Engine()
# No constant was chosen with any of these in view.
UNSEEN = (
    *("larger/campus", "larger/intrusion-detection", "larger/kitchen", "competition/gripper"),
    *("competition/elevators-opt08-strips", "competition/hiking-opt14-strips"),
    *("competition/nomystery-opt11-strips", "competition/pipesworld-notankage"),
    *("competition/scanalyzer-08-strips", "competition/transport-opt08-strips"),
    *("competition/trucks-strips", "competition/woodworking-opt08-strips"),
)


def answer(task, **settings):
    return ENGINE.recognize(task, Settings(solver="highs", **settings))


def shares(result):
    return [goal.probability or 0 for goal in result.goals]


def tasks(pattern, every=1):
    """Each one's domain, task and labels. The tasks of one problem come together."""
    paths = sorted(BENCHMARK.glob(f"{pattern}/*.tar.bz2"))[::every]
    domains = {path: next(d for d in DOMAINS if path.parts[-3].startswith(d)) for path in paths}
    for path in sorted(paths, key=lambda path: (domains[path], re.findall(r"p\d+", path.name))):
        yield domains[path], *load_labelled(Location((path,)))


class Tally:
    """Precision is a mean over the domains. The other scores pool all answers."""

    def __init__(self):
        self.domains, self.guesses, self.errors = defaultdict(list), [], []

    def add(self, domain, result, goal):
        first, found = online.likeliest(result), shares(result)
        self.domains[domain].append(hit := online.precision(first, goal))
        self.guesses += [online.Guess(found[index], hit) for index in first[:1]]
        self.errors.append(sum((p - (index == goal)) ** 2 for index, p in enumerate(found)))

    def __str__(self):
        precision = fmean(map(fmean, self.domains.values()))
        return (
            f"{len(self.errors)} answers, precision {precision:.3f}, "
            f"calibration error {online.calibration_error(self.guesses):.3f}, "
            f"Brier score {fmean(self.errors):.3f}"
        )


def show(tallies):
    for name, tally in tallies.items():
        print(f"  {name}: {tally}", flush=True)


def noise():
    """Every fifth noisy task, by ε. The price of a drop was chosen on another fifth."""
    tallies = defaultdict(Tally)
    for domain, task, labels in tasks("*noisy/*", 5):
        for epsilon in (0.2, 0.4, 0.6):
            tallies[epsilon].add(domain, answer(task, epsilon=epsilon), labels.true_goal)
    show(tallies)


def steady():
    """The prefixes of the benchmark's complete traces."""
    tallies = defaultdict(Tally)
    for name in ("optimal", "suboptimal"):
        for domain, task, labels in tasks(f"*-{name}/100"):
            for percent in online.PREFIXES:
                result = answer(task, observability=percent, prefix=True)
                tallies[name].add(domain, result, labels.true_goal)
    show(tallies)


def people():
    """The correlation with people's judgements."""
    for agent, method in (("steady", "lp"), ("fallible", "lp"), ("fallible", "exact")):
        ours, theirs = [], []
        for folder in sorted((SHARED / "people").iterdir()):
            task = load_task(folder)
            _, *rows = csv.reader((folder / "judgements.csv").read_text().splitlines())
            for seen, *beliefs in rows:
                prefix = replace(task, observations=task.observations[: int(seen)])
                ours += shares(answer(prefix, agent=agent, method=method, time_limit=0.3))
                theirs += map(float, beliefs)
        print(f"  {agent}, {method}: {correlation(ours, theirs):.3f}", flush=True)


def unseen_task(name):
    """A competition's problem gets rivals from random walks, up to six goals in all."""
    if name.startswith("larger"):
        return load_task(min((SHARED / name).glob("*/*.tar.bz2")))
    task = load_task(SHARED / name)
    task = replace(task, goals=task.goals[:1], observations=())
    problem = ENGINE.context(task, Cancel()).problem
    plan = plan_for(problem.sas, problem.goal_facts(task.goals[0]), 60, Cancel(), optimal=False)
    ends = {task.goals[0]: plan.states[-1]}
    rivals = extra_goals(problem, ends, 5, len(plan.steps), random.Random(0))
    return replace(task, goals=(*task.goals, *rivals))


def runs(task, agent, count):
    """Simulated runs towards each goal in turn, each with the task that observes it."""
    context = ENGINE.context(task, Cancel())
    for seed in range(count):
        asked = context.facts(task.goals), seed % len(task.goals), agent, seed
        try:
            run = simulate(context.problem, *asked, 30, Cancel())
        except SolverError:
            continue
        yield replace(task, observations=tuple(map(Observation, run.percepts))), run


def fallible():
    """Simulated agents that slip, in domains that no tuning has seen."""
    tallies, slips = defaultdict(Tally), Counter()
    for name in UNSEEN:
        for task, run in runs(unseen_task(name), "fallible", 12):
            for agent in ("steady", "fallible"):
                for percent in online.PREFIXES:
                    result = answer(task, agent=agent, observability=percent, prefix=True)
                    tallies[agent].add(name, result, run.pursued[-1])
            found = {event.position for event in result.events if event.kind == "slip"}
            slips.update(made=len(run.slips), found=len(found), right=len(found & run.slips))
    show(tallies)
    print(f"  random steps and slips: {dict(slips)}")


def follow(tallies, domain, task, pursued):
    for agent in ("steady", "changing"):
        live = OnlineRecognizer(task, Settings(solver="highs", agent=agent))
        for observation, goal in zip(task.observations, pursued, strict=True):
            tallies[domain, agent].add(domain, live.observe(observation), goal)


def changing():
    """Four errands, a third of them given up. Each step is scored by the goal at that time."""
    tallies = defaultdict(Tally)
    for seed in range(100, 140):
        follow(tallies, "grid", *errands(walled_grid(seed), 4, seed))
    for domain in ("blocks-world", "logistics", "miconic"):
        task = load_task(published(domain))
        for seen, run in runs(replace(task, goals=task.goals[:5]), "changing", 10):
            follow(tallies, domain, seen, run.pursued)
    show(tallies)


def live():
    """The processor time of a changing agent's 5,000th observation on the grid, over its 50th."""
    for seed in range(2):
        task, _ = errands(walled_grid(seed), 1000, seed)
        recognizer, times = OnlineRecognizer(task, Settings(solver="highs", agent="changing")), []
        for observation in task.observations[:5010]:
            started = time.process_time()
            recognizer.observe(observation)
            times.append(1000 * (time.process_time() - started))
        early, late = median(times[40:60]), median(times[4990:5010])
        print(f"  {early:.1f} ms, {late:.1f} ms: {late / early:.1f} times", flush=True)


def names():
    """How many answers change when the objects are renamed, of every third task."""
    for pattern, epsilon in (("*optimal/*", 0), ("*noisy/*", 0.2)):
        found = Counter()
        for _, task, _ in tasks(pattern, 3):
            other = renamed(task, ENGINE.context(task, Cancel()).problem.vocabulary.objects)
            old, new = (answer(each, epsilon=epsilon) for each in (task, other))
            moved = max(abs(p - q) for p, q in zip(shares(old), shares(new), strict=True))
            found.update(
                tasks=1, selected=int(old.selected != new.selected), moved=int(moved > 0.1)
            )
        print(f"  {pattern} at ε = {epsilon}: {dict(found)}", flush=True)


def proofs():
    """How many proved answers' probabilities differ between a cold engine and a warm one."""
    found = Counter()
    for _, task, _ in tasks("*optimal/*", 41):
        settings = Settings(solver="highs", method="exact")
        cold, warm = Engine().recognize(task, settings), answer(task, method="exact")
        if cold.proved and warm.proved:
            found.update(proved=1, differ=int(shares(cold) != shares(warm)))
    print(f"  {dict(found)}")


def none():
    """How often "none of these" is said of the suboptimal set, and without its true goals."""
    found = defaultdict(list)
    for _, task, labels in tasks("*-suboptimal/*"):
        others = tuple(goal for index, goal in enumerate(task.goals) if index != labels.true_goal)
        found["with the true goal"].append(answer(task).none_of_these)
        found["without it"].append(answer(replace(task, goals=others)).none_of_these)
    for name, said in found.items():
        print(f"  {name}: {fmean(said):.1%} of {len(said)}")


PARTS = (noise, steady, people, fallible, changing, live, names, proofs, none)

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print(part.__doc__, flush=True)
            part()
