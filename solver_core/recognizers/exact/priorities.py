"""Which bounds are worth search: those that can change the verdict."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from solver_core.recognizers.exact.prover import Candidate
from solver_core.recognizers.proof import Proof, ratio
from solver_core.search.portfolio.scheduler import Demand

# Shares of search time, where 1 is that of a bound which the likely answer needs for its proof.
# This is for a bound that is needed only if the likely answer is wrong.
_IN_CASE = 0.05
# This is for a goal whose ratio is above the middle of the leaders' bounds on theirs: tightening
# those bounds will probably rule it out with no search of its own.
_NEARLY_OUT = 0.15
_GOALS_AT_ONCE = 24


def demands(candidates: Sequence[Candidate], proof: Proof) -> Iterator[Demand]:
    """Goals that seem to be in the answer need a low ratio shown, and the others a high one.

    Once the answer is proved, its goals get their exact costs.
    """
    if not proof.undecided:
        for candidate in _first_few(candidates[index] for index in sorted(proof.proved_in)):
            yield from candidate.demands(lower=1, higher=1)
        return
    unsettled = [candidates[i] for i in sorted({*proof.undecided, *proof.possible_leaders})]
    unsettled.sort(key=lambda candidate: candidate.likely_detour)
    detour = min(candidates[index].likely_detour for index in proof.possible_leaders)
    leaders = {c for c in unsettled if c.likely_detour == detour}
    ceiling = max(map(_likely_ratio, leaders))
    inside = {c for c in unsettled if _likely_ratio(c) <= ceiling}
    halfway = max(float(c.bounds.least_ratio + c.bounds.most_ratio) / 2 for c in leaders)
    # What is shown of a leader counts against each of the others.
    share = 1 + len(proof.undecided) / (2 * len(leaders))
    for candidate in _first_few(unsettled):
        if candidate in leaders:
            yield from candidate.demands(share, share / 2 if len(inside) > 1 else _IN_CASE)
        elif candidate in inside:
            yield from candidate.demands(lower=1, higher=1)
        else:
            higher = _NEARLY_OUT if candidate.bounds.least_ratio > halfway else 1
            yield from candidate.demands(_IN_CASE * higher, higher)


def _first_few(candidates: Iterable[Candidate]) -> Iterator[Candidate]:
    searchable = (c for c in candidates if any(portfolio.runs for portfolio in c.portfolios))
    return itertools.islice(searchable, _GOALS_AT_ONCE)


def _likely_ratio(candidate: Candidate) -> float:
    """A guess at h*_Ω / h*. It takes the LP's h until h* is known, which treats goals alike."""
    cost = candidate.plain.lower if candidate.plain.tight else candidate.estimate.cost
    return float(ratio(cost + candidate.likely_detour, cost)) if cost < math.inf else math.inf
