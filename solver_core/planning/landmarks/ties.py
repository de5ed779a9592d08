"""Which of equally dear facts LM-cut takes: by the task's structure, and not by its names."""

import functools
import math
from collections.abc import Sequence
from typing import Any

from solver_core.planning.relaxation import Relaxation

_ROUNDS = 3


def as_targets(graph: Relaxation, facts: Sequence[int]) -> list[int]:
    """Those that the most rules need come first. Facts that look alike go by number."""
    return sorted(facts, key=lambda fact: (_colours(graph)[fact], fact), reverse=True)


@functools.lru_cache(maxsize=2)
def needs_as_supporters(graph: Relaxation) -> list[Sequence[int]]:
    """Each rule's needs. Those that the most rules add come first."""
    keys = _ranks([-len(rules) for rules in graph.added_by], _colours(graph))
    return [sorted(needs, key=keys.__getitem__) for needs in graph.needs]


@functools.lru_cache(maxsize=2)
def _colours(graph: Relaxation) -> list[int]:
    """A number for each fact, by colour refinement.

    It starts from how many rules need the fact, how many add it, and how many steps away it is.
    Each round splits the facts of one colour by the colours of those rules.
    """

    def steps(rule: int, values: list[float]) -> float:
        return 1 + sum(map(values.__getitem__, graph.needs[rule]))

    depths, _, _ = graph.explore(graph.start, 0, math.inf, steps)
    facts = _ranks(list(map(len, graph.needed_by)), list(map(len, graph.added_by)), depths)
    for _ in range(_ROUNDS):
        rules = _ranks(graph.costs, _bags(facts, graph.needs), _bags(facts, graph.adds))
        finer = _ranks(facts, _bags(rules, graph.added_by), _bags(rules, graph.needed_by))
        if finer == facts:
            break
        facts = finer
    return facts


def _bags(colours: list[int], groups: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
    colour = colours.__getitem__
    return [tuple(sorted(map(colour, group))) for group in groups]


def _ranks(*columns: Sequence[Any]) -> list[int]:
    """The place of each row among the distinct rows, in sorted order."""
    rows = list(zip(*columns, strict=True))
    ranks = {row: rank for rank, row in enumerate(sorted(set(rows)))}
    return list(map(ranks.__getitem__, rows))
