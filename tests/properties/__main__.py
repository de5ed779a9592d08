"""Check random tasks against brute force for as long as you like, and shrink what fails."""

import argparse
import itertools
import sys
import time
from collections import Counter
from contextlib import nullcontext
from pathlib import Path

from tests.properties.brute_force import TooLarge
from tests.properties.checks import CHECKS, SECONDS
from tests.properties.drawing import KINDS, draw
from tests.properties.thresholds import as_if_large

SLOW = "it takes far too long"


def fault(check, case):
    """What went wrong and the details, or None. A crash or a refusal is a fault too."""
    started = time.monotonic()
    try:
        check(case)
    except AssertionError as error:
        return str(error).partition(":")[::2]
    except Exception as error:
        return f"{type(error).__name__} {getattr(error, 'cause', error)}"[:40], f" {error}"
    seconds = time.monotonic() - started
    return (SLOW, f" {seconds:.0f} s") if seconds > SECONDS / 2 else None


def shrink(check, case, what):
    while True:
        for smaller in case.smaller():
            try:
                if smaller.semantics and (fault(check, smaller) or [None])[0] == what:
                    case = smaller
                    break
            except TooLarge:
                continue
        else:
            return case


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.properties", description=__doc__)
    add = parser.add_argument
    add("--seconds", type=float, default=60)
    add("--seed", type=int, default=1000, help="the first; the tests use those below 1000")
    add("--cases", type=int, help="stop after this many seeds")
    add("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    add("--checks", nargs="+", choices=CHECKS, default=list(CHECKS))
    add("--out", type=Path, help="shrink the first case of each fault, and save it here")
    add("--as-if-large", action="store_true", help="take the paths meant for large tasks")
    options = parser.parse_args()
    deadline = time.monotonic() + options.seconds
    tried, faults = Counter(), Counter()
    for seed in itertools.islice(itertools.count(options.seed), options.cases):
        if time.monotonic() > deadline:
            break
        for kind in options.kinds:
            tried[kind] += 1
            with (as_if_large if options.as_if_large else nullcontext)(draw(kind, seed)) as case:
                for name in options.checks:
                    if found := fault(CHECKS[name], case):
                        faults[name, found[0]] += 1
                        if faults[name, found[0]] == 1:
                            report(name, kind, case, found, options)
    print(f"{tried.total():,} cases: {dict(tried)}. {faults.total():,} faults.")
    for (name, what), count in faults.items():
        print(f"{count:6,}  {name}: {what}")
    return bool(faults)


def report(name, kind, case, found, options):
    where = f"--checks {name} --kinds {kind} --seed {case.seed} --cases 1"
    where += " --as-if-large" * options.as_if_large
    if (out := options.out) and found[0] != SLOW:
        case = shrink(CHECKS[name], case, found[0])
        found = fault(CHECKS[name], case) or found
        where += f", shrunk in {case.save(out / f'{name}-{kind}-{case.seed}')}"
    print(f"{where}\n    {':'.join(found)}", flush=True)


if __name__ == "__main__":
    sys.exit(main())
