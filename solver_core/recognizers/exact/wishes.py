"""Which bounds are worth search: those that can change the verdict."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from solver_core.recognizers.exact.prover import Candidate
from solver_core.recognizers.standing import Standing, ratio
from solver_core.search.portfolio.scheduler import Wish

# The worth of a bound that is only wanted if the guess at the answer is wrong.
_IN_CASE = 0.05
# That of a goal which half of the progress that is open to the leaders would rule out.
_NEARLY_OUT = 0.15
_GOALS_AT_ONCE = 24


def wishes(candidates: Sequence[Candidate], standing: Standing) -> Iterator[Wish]:
    """Goals that seem to be in the answer need a low ratio shown, and the others a high one.

    Once the answer is proved, its goals get their exact costs.
    """
    if not standing.undecided:
        for candidate in _first_few(candidates[index] for index in sorted(standing.proved_in)):
            yield from candidate.wishes(lower=1, higher=1)
        return
    unsettled = [candidates[i] for i in sorted({*standing.undecided, *standing.possible_leaders})]
    unsettled.sort(key=lambda candidate: candidate.likely_detour)
    detour = min(candidates[index].likely_detour for index in standing.possible_leaders)
    leaders = {c for c in unsettled if c.likely_detour == detour}
    ceiling = max(map(_likely_ratio, leaders))
    inside = {c for c in unsettled if _likely_ratio(c) <= ceiling}
    halfway = max(float(c.range.least_ratio + c.range.most_ratio) / 2 for c in leaders)
    # What is shown of a leader counts against each of the others.
    share = 1 + len(standing.undecided) / (2 * len(leaders))
    for candidate in _first_few(unsettled):
        if candidate in leaders:
            yield from candidate.wishes(share, share / 2 if len(inside) > 1 else _IN_CASE)
        elif candidate in inside:
            yield from candidate.wishes(lower=1, higher=1)
        else:
            higher = _NEARLY_OUT if candidate.range.least_ratio > halfway else 1
            yield from candidate.wishes(_IN_CASE * higher, higher)


def _first_few(candidates: Iterable[Candidate]) -> Iterator[Candidate]:
    searchable = (c for c in candidates if any(narrower.efforts for narrower in c.narrowers))
    return itertools.islice(searchable, _GOALS_AT_ONCE)


def _likely_ratio(candidate: Candidate) -> float:
    """Lower bounds rise at the whim of the search, so only the LP's or a tight one is a guide."""
    cost = candidate.plain.lower if candidate.plain.tight else candidate.estimate.cost
    return float(ratio(cost + candidate.likely_detour, cost)) if cost < math.inf else math.inf
