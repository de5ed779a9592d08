"""Check random tasks against brute force for as long as you like, and shrink what fails."""

import argparse
import itertools
import sys
import time
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from tests.properties import checks, drawing, thresholds
from tests.properties.brute_force import TooLarge
from tests.properties.checks import SECONDS
from tests.properties.drawing import KINDS
from tests.properties.observed import checks as observed_checks
from tests.properties.observed import thresholds as observed_thresholds
from tests.properties.observed import traces

PLAIN = drawing.draw, checks.CHECKS, thresholds.PROFILES
OBSERVED = traces.draw, observed_checks.CHECKS, observed_thresholds.PROFILES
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
    parser = argparse.ArgumentParser(
        prog="python -m tests.properties", description=__doc__, allow_abbrev=False
    )
    add = parser.add_argument
    add("--observed", action="store_true", help="draw facts, states, unknowns and groups too")
    draw, every_check, profiles = OBSERVED if "--observed" in sys.argv else PLAIN
    add("--seconds", type=float, default=60)
    add("--seed", type=int, default=1000, help="the first; the tests use those below 1000")
    add("--cases", type=int, help="stop after this many seeds")
    add("--kinds", nargs="+", choices=KINDS)
    add("--checks", nargs="+", choices=every_check)
    add("--out", type=Path, help="shrink the first case of each fault, and save it here")
    add("--as-if-large", action="store_true", help="take the paths meant for large tasks")
    add("--profile", choices=profiles, help="take one of those paths")
    options = parser.parse_args()
    profile = profiles.get(options.profile)
    deadline = time.monotonic() + options.seconds
    tried, faults, reached = Counter(), Counter(), Counter()
    seeds = itertools.islice(itertools.count(options.seed), options.cases)
    kinds = options.kinds or ([profile.kind] if profile else KINDS)
    for seed, kind in ((seed, kind) for seed in seeds for kind in kinds):
        if time.monotonic() > deadline:
            break
        tried[kind] += 1
        with on_its_path(draw(kind, seed), options, profiles) as case:
            for name in options.checks or (profile.checks if profile else every_check):
                if found := fault(every_check[name], case):
                    faults[name, found[0]] += 1
                    if faults[name, found[0]] == 1:
                        report(every_check[name], kind, case, found, options)
            reached.update(case.reached if options.observed else ())
    print(f"{tried.total():,} cases: {dict(tried)}. {faults.total():,} faults.")
    if options.observed:
        rarest = sorted(observed_checks.TO_REACH, key=lambda each: (reached[each], str(each)))[:5]
        print("Reached least often:", {each: reached[each] for each in rarest})
    for (name, what), count in faults.items():
        print(f"{count:6,}  {name}: {what}")
    return bool(faults)


@contextmanager
def on_its_path(case, options, profiles):
    if options.as_if_large:
        with thresholds.as_if_large(case, profiles) as loosened:
            yield loosened
    elif profile := profiles.get(options.profile):
        with thresholds.lowered(profile.thresholds):
            yield replace(case, as_if_large=profile.loosens)
    else:
        yield case


def report(check, kind, case, found, options):
    name = check.__name__
    where = f"--checks {name} --kinds {kind} --seed {case.seed} --cases 1"
    where += " --as-if-large" * options.as_if_large + " --observed" * options.observed
    where += f" --profile '{options.profile}'" * bool(options.profile)
    if (out := options.out) and found[0] != SLOW:
        case = shrink(check, case, found[0])
        found = fault(check, case) or found
        where += f", shrunk in {case.save(out / f'{name}-{kind}-{case.seed}')}"
    print(f"{where}\n    {':'.join(found)}", flush=True)


if __name__ == "__main__":
    sys.exit(main())
