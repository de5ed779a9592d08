"""Finding the moments at which a plan makes its observations.

Moment 2i is the plan's state i, and moment 2i + 1 its step i. A set of moments is an integer with
a bit for each. A step makes one observation at most, and a state any number.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import or_
from typing import Any, NamedTuple

from solver_core.planning.observations import SasObservation
from solver_core.planning.ordering import Block, bits_of
from solver_core.planning.sas import Fact, State

# With inner orders, matching members that compete for steps is NP-hard.
# Beyond this, some ways go untried.
_MOST_WAYS = 2_000


class _Match(NamedTuple):
    """A way to match the observations so far: the next one can be made from `moment` on.

    `trail` has the last observations that were matched, their moments, and the trail before them.
    """

    moment: int
    skipped: int
    trail: tuple[Iterable[int], Iterable[int], Any] | None = None


def moments_of(plan: Sequence[int], states: Sequence[State]) -> Callable[[SasObservation], int]:
    """A function that gives all the moments at which the plan makes an observation."""
    steps: dict[int, int] = defaultdict(int)
    for index, operator in enumerate(plan):
        steps[operator] |= 2 << 2 * index
    every_state = (4 ** len(states) - 1) // 3

    @functools.cache
    def values_of(variable: int) -> dict[int, int]:
        found: dict[int, int] = defaultdict(int)
        start = 0
        for value, run in itertools.groupby(state[variable] for state in states):
            end = start + 2 * len(list(run))
            found[value] |= (1 << end) - (1 << start)
            start = end
        return found

    def holding(fact: Fact) -> int:
        return values_of(fact[0])[fact[1]]

    @functools.cache
    def moments(observation: SasObservation) -> int:
        found = functools.reduce(or_, (steps.get(o, 0) for o in observation.candidates), 0)
        for test in observation.tests:
            passing = every_state
            for fact in test.facts:
                passing &= holding(fact)
            found |= passing & ~functools.reduce(or_, map(holding, test.barred), 0)
        return found

    return moments


def best_match(
    blocks: Iterable[Block], moments: Sequence[int], most_skipped: int, complete: bool
) -> dict[int, int] | None:
    """The moment of each observation that is made, if at most this many need be left out.

    `moments` has those at which each could be made. In a `complete` trace, each step before the
    last of them must make one.
    """
    ways = [_Match(0, 0)]
    for block in blocks:
        if block.earlier and block.flat and not complete:
            onward = _through_flat_group(ways, block.indices, moments, most_skipped)
        elif block.earlier:
            onward = _through_group(ways, block, moments, most_skipped, complete)
        else:
            onward = _through_one(ways, block.indices, moments[block.indices[0]], complete)
        ways = _best([way for way in onward if way.skipped <= most_skipped], complete)
        if not ways:
            return None
    found, trail = dict[int, int](), min(ways, key=lambda way: way.skipped).trail
    while trail:
        indices, made_at, trail = trail
        found.update(zip(indices, made_at, strict=False))
    return dict(sorted(found.items()))


def _best(ways: list[_Match], complete: bool) -> list[_Match]:
    """A way that is further along must skip fewer, unless each step has to be matched."""
    best: list[_Match] = []
    for way in sorted(ways, key=lambda way: (way.moment, way.skipped)):
        if (
            not best
            or way.skipped < best[-1].skipped
            or (complete and way.moment > best[-1].moment)
        ):
            best.append(way)
    return best


def _through_one(
    ways: list[_Match], indices: range, moments: int, complete: bool
) -> Iterator[_Match]:
    for start, skipped, trail in ways:
        later = moments >> start
        # In a complete trace it is this state, or the step from it.
        for bit in (later & 1, later & 2) if complete else (later & -later,):
            if bit:
                moment = start + bit.bit_length() - 1
                yield _Match(
                    moment + moment % 2, skipped, (indices, itertools.repeat(moment), trail)
                )
        yield _Match(start, skipped + len(indices), trail)


def _members_at(members: Sequence[int]) -> dict[int, int]:
    """For each moment in turn, a bit for each member of a group that can be made then."""
    alike: dict[int, int] = defaultdict(int)
    for member, moments in enumerate(members):
        alike[moments] |= 1 << member
    able: dict[int, int] = defaultdict(int)
    for moments, some in alike.items():
        for moment in bits_of(moments):
            able[moment] |= some
    return dict(sorted(able.items()))


def _through_flat_group(
    ways: list[_Match], indices: range, moments: Sequence[int], most_skipped: int
) -> Iterator[_Match]:
    """With no order among the members, it is a bipartite matching that grows moment by moment."""
    able, size = _members_at(moments[indices.start : indices.stop]), len(indices)
    for start, skipped, trail in ways:
        yield _Match(start, skipped + size, trail)
        matching = _GrowingMatching(able)
        for moment in (moment for moment in able if moment >= start):
            before = len(matching.made_at)
            (matching.add_step if moment % 2 else matching.add_state)(moment)
            left_out = skipped + size - len(made_at := matching.made_at)
            if len(made_at) > before and left_out <= most_skipped:
                made = [indices[member] for member in made_at], list(made_at.values()), trail
                yield _Match(moment + moment % 2, left_out, made)
            if left_out == skipped:
                break


class _GrowingMatching:
    """A maximum matching of a group's members to the moments so far, by augmenting paths."""

    def __init__(self, able: dict[int, int]) -> None:
        self.made_at: dict[int, int] = {}
        self._able, self._waiting, self._need_a_step = able, -1, -1

    def add_state(self, moment: int) -> None:
        """It takes any number of members, and each frees the step that it had."""
        members = self._able[moment] & self._need_a_step
        self._need_a_step &= ~members
        self._waiting &= ~members
        freed = [self.made_at[member] for member in bits_of(members) if member in self.made_at]
        self.made_at.update(dict.fromkeys(bits_of(members), moment))
        for step in freed:
            self.add_step(step)

    def add_step(self, moment: int) -> None:
        # For each step that may be freed: the member that leaves it, and the step that it moves to.
        leaving: dict[int, tuple[int, int]] = {}
        steps, unseen = [moment], self._need_a_step
        for step in steps:
            if waiting := self._able[step] & self._waiting:
                member = next(bits_of(waiting))
                self._waiting &= ~(1 << member)
                self.made_at[member] = step
                while step != moment:
                    member, step = leaving[step]
                    self.made_at[member] = step
                return
            for member in bits_of(self._able[step] & unseen):
                leaving[self.made_at[member]] = member, step
                steps.append(self.made_at[member])
            unseen &= ~self._able[step]


def _through_group(
    ways: list[_Match], block: Block, moments: Sequence[int], most_skipped: int, complete: bool
) -> Iterator[_Match]:
    """Go through the moments in turn, with the best way to each set of members that is done."""
    members, size = moments[block.indices.start : block.indices.stop], len(block.indices)
    yield from (way._replace(skipped=way.skipped + size) for way in ways)
    waiting, fewest = ways[::-1], min(way.skipped for way in ways)
    # To make a member as soon as it is due loses nothing, unless a later step may need it.
    steps = (4 ** max(members).bit_length() - 1) // 3 * 2
    reserved = {member for member in range(size) if complete and members[member] & steps}
    reached: dict[int, _Match] = {}
    for moment, able in _members_at(members).items():
        while waiting and waiting[-1].moment <= moment:
            reached[0] = waiting.pop()
        is_step = moment % 2
        sources = [
            (d, way) for d, way in reached.items() if not complete or way.moment >= moment - 1
        ]
        reached, tried = {}, set()
        for done, way in sources:
            # To pass over a member that this moment can make is no better than to make that one.
            left = able & ~done
            options = [
                (m, block.earlier[m] & ~done) for m in bits_of(left) if not block.earlier[m] & left
            ]
            due = [(m, passed) for m, passed in options if not passed and m not in reserved]
            if not due and not (complete and is_step):
                _keep_better(reached, done, way)
            for member, passed in due[:1] if due and not is_step else options:
                now, skipped = done | passed | 1 << member, way.skipped + passed.bit_count()
                if skipped <= most_skipped and (now, skipped) not in tried:
                    tried.add((now, skipped))
                    trail = [block.indices[member]], [moment], way.trail
                    onward = _Match(moment + is_step, skipped, trail)
                    yield onward._replace(skipped=skipped + size - now.bit_count())
                    if is_step:
                        _keep_better(reached, now, onward)
                    elif len(sources) < _MOST_WAYS + size:
                        sources.append((now, onward))
        whole = reached.get((1 << size) - 1)
        if whole and whole.skipped == fewest and not complete:
            return
        if len(reached) > _MOST_WAYS:
            by_made = sorted(reached, key=lambda done: reached[done].skipped - done.bit_count())
            reached = {done: reached[done] for done in by_made[:_MOST_WAYS]}


def _keep_better(reached: dict[int, _Match], done: int, way: _Match) -> None:
    if done not in reached or way.skipped < reached[done].skipped:
        reached[done] = way


def alignment(fits: Sequence[int], length: int) -> dict[int, int]:
    """A longest common subsequence of two sequences, as indices of the second by the first's.

    `fits[i]` has a bit for each of the second's `length` items that item i matches, with the last
    item's bit lowest. A row of the usual table is one integer, whose 0 bits mark where it rises.
    """
    every = (1 << length) - 1
    rows = [every]
    for bits in reversed(fits):
        row = rows[-1]
        hits = row & bits
        rows.append(((row + hits) | (row - hits)) & every)
    rows.reverse()

    def longest(i: int, j: int) -> int:
        return (~rows[i] & (every >> j)).bit_count()

    pairs = {}
    i = j = 0
    while left := longest(i, j):
        if fits[i] >> (length - 1 - j) & 1:
            pairs[i] = j
            i, j = i + 1, j + 1
        elif longest(i + 1, j) == left:
            i += 1
        else:
            j += 1
    return pairs
