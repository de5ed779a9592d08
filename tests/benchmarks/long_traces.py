"""Whether `exact` keeps its limits on long traces: python -m tests.benchmarks.long_traces"""

from solver_core.support import limits
from tests.benchmarks.baseline import verdict
from tests.benchmarks.large_tasks import wander
from tests.benchmarks.scale import cold, compile_modules

# A grid's side, goals and observations, and then ε and the time limit.
RUNS = (
    (15, 10, 1_200, 0.3, 1),
    (15, 10, 1_200, 0.3, 5),
    (41, 10, 5_000, 0.3, 5),
    (15, 5, 20_000, 0, 5),
    (15, 5, 20_000, 0.3, 15),
)


def main():
    compile_modules()
    for side, goals, observations, epsilon, limit in RUNS:
        options = ("--method", "exact", "--epsilon", str(epsilon), "--time-limit", str(limit))
        seconds, megabytes = cold(wander(side, goals, observations), *options)
        print(
            f"{side}×{side}, {observations:,} observations, ε = {epsilon}, limit {limit} s:",
            f"{seconds:.1f} s, {megabytes:.0f} MB",
            verdict(seconds <= limit + 2 and megabytes * limits.MEGABYTE <= limits.SEARCH_BYTES),
        )


if __name__ == "__main__":
    main()
