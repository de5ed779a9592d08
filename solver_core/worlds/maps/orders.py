"""Values that come in an order, as floors and fuel levels do."""

import graphlib
import itertools
import re
from collections.abc import Collection, Iterable

from solver_core.support.grouping import grouped
from solver_core.worlds.maps.structure import Structure


def natural(name: str) -> tuple[str | int, ...]:
    """Sorts `f9` before `f10`."""
    return tuple(int(part) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", name)))


def chain_of(structure: Structure, values: Collection[str]) -> list[str]:
    """The values in the order that some static relation puts them in, or nothing."""
    for _, atoms in sorted(structure.statics.items()):
        pairs = {(a.args[0], a.args[1]) for a in atoms if len(set(a.args)) == len(a.args) == 2}
        if {name for pair in pairs for name in pair}.issuperset(values):
            order = ranked(pairs)
            if order and pairs.issuperset(itertools.pairwise(order)):
                return upright([name for name in order if name in values])
    return []


def ranked(pairs: Iterable[tuple[str, str]]) -> list[str]:
    """An order in which each pair's first comes before its second, or nothing if they loop."""
    before = grouped((second, first) for first, second in sorted(pairs))
    try:
        return list(graphlib.TopologicalSorter(before).static_order())
    except graphlib.CycleError:
        return []


def upright(order: list[str]) -> list[str]:
    """Structure can't say which end of a chain is the top. Numbers in the names can."""
    numbered = all(re.search(r"\d", name) for name in order)
    return order[::-1] if numbered and natural(order[0]) > natural(order[-1]) else order
