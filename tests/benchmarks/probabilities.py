"""Fit and score the probabilities: python -m tests.benchmarks.probabilities LARGER [UNSEEN…]

The weight and β are fitted by Brier score, on the benchmark's complete traces and on LARGER, a
folder from `complete_traces`. "Left out" scores each domain with constants fitted on the other
domains. The UNSEEN folders and the traces with gaps take no part in any fit.
"""

import itertools
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from solver_core import Recognition, Settings, recognize
from solver_core.experiments import online
from solver_core.recognizers.probability import SURPRISE_WEIGHT, posterior, scores
from solver_core.recognizers.settings import DEFAULT_BETA
from solver_core.recognizers.verdict import verdict
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import BENCHMARK

WEIGHTS = [twentieths / 20 for twentieths in range(17, 30)]
BETAS = [twentieths / 20 for twentieths in range(39, 52)]


class Prefix(NamedTuple):
    domain: str
    true_goal: int
    result: Recognition

    def probabilities(self, weight, betas):
        values = scores(self.result, verdict(self.result, Settings()), weight)
        return [posterior(values, [1] * len(values), beta) for beta in betas]


def prefixes(folder, name):
    found = []
    for path in sorted(folder.glob(f"*-{name}/100/*.tar.bz2")):
        task, labels = load_labelled(Location((path,)))
        domain = path.parts[-3].removesuffix(f"-{name}")
        for percent in online.PREFIXES:
            result = recognize(task, Settings(solver="highs", observability=percent, prefix=True))
            found.append(Prefix(domain, labels.true_goal, result))
    return found


def with_gaps():
    """Every third task of the optimal set below 100% observability, with its whole trace."""
    paths = sorted(BENCHMARK.glob("*-optimal/[1357]0/*.tar.bz2"), key=lambda path: path.name)
    for path in paths[::3]:
        task, labels = load_labelled(Location((path,)))
        result = recognize(task, Settings(solver="highs"))
        yield Prefix(path.parts[-3].removesuffix("-optimal"), labels.true_goal, result)


def brier_scores(rows):
    """For each weight and β, the sum in each domain."""
    sums = defaultdict(lambda: defaultdict(float))
    for row, weight in itertools.product(rows, WEIGHTS):
        for beta, shares in zip(BETAS, row.probabilities(weight, BETAS), strict=True):
            errors = ((p or 0) - (goal == row.true_goal) for goal, p in enumerate(shares))
            sums[weight, beta][row.domain] += sum(e**2 for e in errors)
    return sums


def fitted(sums, without=None):
    return min(sums, key=lambda c: sum(s for domain, s in sums[c].items() if domain != without))


def mean_precision(rows, leaders):
    by_domain = defaultdict(list)
    for row, first in zip(rows, leaders, strict=True):
        by_domain[row.domain].append(online.precision(first, row.true_goal))
    return fmean(map(fmean, by_domain.values()))


def figures(rows, constants):
    """`constants` gives each domain's weight and β."""
    leaders, guesses = [], []
    for row in rows:
        weight, beta = constants(row.domain)
        (shares,) = row.probabilities(weight, [beta])
        leaders.append(first := online.leaders(shares))
        if first:
            guesses.append(online.Guess(shares[first[0]], online.precision(first, row.true_goal)))
    error = online.calibration_error(guesses)
    return f"precision {mean_precision(rows, leaders):.3f}, calibration error {error:.3f}"


def main(larger, *unseen):
    tuning = {name: prefixes(BENCHMARK, name) for name in ("optimal", "suboptimal")}
    tuning[larger.name] = prefixes(larger, larger.name)
    sums = brier_scores(itertools.chain(*tuning.values()))
    print(f"weight and β: fitted {fitted(sums)}, in use {SURPRISE_WEIGHT, DEFAULT_BETA}")
    left_out = {domain: fitted(sums, domain) for domain in next(iter(sums.values()))}
    print(f"fitted with one domain left out: {sorted(set(left_out.values()))}")
    others = {path.name: prefixes(path, path.name) for path in unseen} | {"gaps": list(with_gaps())}
    for name, rows in (tuning | others).items():
        plain = mean_precision(rows, [row.result.least_delta for row in rows])
        print(f"{name}, {len(rows)} answers: δ alone {plain:.3f}")
        print(f"  left out: {figures(rows, lambda domain: left_out.get(domain) or fitted(sums))}")
        print(f"  in use:   {figures(rows, lambda _: (SURPRISE_WEIGHT, DEFAULT_BETA))}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
