"""The partial order of a trace's observations, as a sequence of blocks."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver_core.planning.observations import SasObservation
from solver_core.tasks.groups import Groups

_MOST_CHAINS = 4


class Block(NamedTuple):
    """The observations at `indices`, which come after all of the blocks before.

    It is one observation, a run of equal readings, or an unordered group. For each member of a
    group, `earlier` has a bit for each member that comes before it. A `flat` group holds no
    other, so only its equal members are ordered.
    """

    indices: range
    earlier: tuple[int, ...] = ()
    flat: bool = False


def bits_of(bits: int) -> Iterator[int]:
    """The positions of the bits that are set, from the lowest."""
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def blocks(observations: Sequence[SasObservation], groups: Sequence[Groups]) -> Iterator[Block]:
    def same_block(index: int) -> object:
        if groups and groups[index]:
            return groups[index][:1]
        return index if observations[index].candidates else observations[index]

    for key, members in itertools.groupby(range(len(observations)), same_block):
        first, *others = members
        indices = range(first, first + 1 + len(others))
        if isinstance(key, tuple) and others:
            earlier = dict.fromkeys(indices, 0)
            _order(indices, 1, 0, observations, groups, earlier)
            is_flat = len(_parts(indices, 1, groups)) == len(indices)
            yield Block(indices, tuple(bits >> first for bits in earlier.values()), is_flat)
        else:
            yield Block(indices)


def _parts(indices: range, depth: int, groups: Sequence[Groups]) -> list[range]:
    """The members and the inner groups of a group at this depth."""
    runs = itertools.groupby(indices, lambda i: groups[i][depth : depth + 1] or i)
    return [range(part[0], part[-1] + 1) for part in (list(run) for _, run in runs)]


def _order(
    indices: range,
    depth: int,
    before: int,
    observations: Sequence[SasObservation],
    groups: Sequence[Groups],
    earlier: dict[int, int],
) -> None:
    """Fill `earlier` in for one group, whose members all come after those in `before`."""
    twins: dict[SasObservation, int] = {}
    for part in _parts(indices, depth, groups):
        if len(part) > 1:
            _order(part, depth + 1, before, observations, groups, earlier)
        else:
            # Equal members of an unordered group can swap, so any one order of them will do.
            earlier[part[0]] = before | twins.get(observations[part[0]], 0)
            twins[observations[part[0]]] = earlier[part[0]] | 1 << part[0]
        if depth % 2 == 0:
            before |= (1 << part.stop) - (1 << part.start)


def chains(groups: Sequence[Groups]) -> list[list[int]]:
    """A few sequences of observations that are each in a total order.

    The first takes the longest part of every unordered group, the second the next, and so on.
    """

    def chain(indices: range, depth: int, choice: int) -> list[int]:
        if len(indices) == 1:
            return [indices[0]]
        parts = _parts(indices, depth, groups)
        if depth % 2:
            parts = [sorted(parts, key=len, reverse=True)[choice % len(parts)]]
        return [index for part in parts for index in chain(part, depth + 1, choice)]

    found = (tuple(chain(range(len(groups)), 0, choice)) for choice in range(_MOST_CHAINS))
    return list(map(list, dict.fromkeys(found)))


def likely_order(block: Block, observations: Sequence[SasObservation]) -> Iterator[int]:
    """A group's members, each after those that make what it needs, where their order allows."""
    waiting, done = dict(zip(block.indices, block.earlier, strict=True)), 0
    to_come = Counter(fact for index in waiting for fact in observations[index].effects)
    while waiting:
        ready = [index for index, earlier in waiting.items() if earlier & ~done == 0]
        # A state that is already there comes before the step that leaves it.
        ready.sort(key=lambda index: bool(observations[index].candidates))
        unblocked = (i for i in ready if not any(to_come[fact] for fact in observations[i].before))
        yield (index := next(unblocked, ready[0]))
        del waiting[index]
        done |= 1 << (index - block.indices.start)
        to_come.subtract(observations[index].effects)
