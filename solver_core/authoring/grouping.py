"""Edits of a trace that keep each group in one piece, and apart from its neighbours."""

from collections import Counter
from collections.abc import Collection, Sequence

from solver_core.tasks.content import Step
from solver_core.tasks.groups import Groups, appended, groups_of, in_groups, shared_groups
from solver_core.tasks.model import Percept


def groups_at(steps: Sequence[Step], position: int) -> Groups:
    """The groups that go on across this position."""
    return shared_groups(_groups(steps, position - 1), _groups(steps, position))


def is_unordered(groups: Groups) -> bool:
    """Whether the members of the innermost group may come in any order."""
    return len(groups) % 2 == 1


def with_inserted(
    steps: Sequence[Step], position: int, percepts: Sequence[Percept], seen: bool
) -> list[Step]:
    """They join any group that they land in, and their own groups nest inside it."""
    around = groups_at(steps, position)
    added = (Step(each, seen) for each in appended(percepts, [step.percept for step in steps]))
    return [*steps[:position], *(_nested(step, 0, around) for step in added), *steps[position:]]


def with_moved(
    steps: Sequence[Step], indices: Collection[int], first: int, joins: bool
) -> tuple[list[Step], range]:
    """The chosen steps gathered at `first`, and where they are then.

    They stay in their group while they touch it, and pass over any other. If they are loose, and
    the move `joins`, they become members of the one that they land in.
    """
    chosen = set(indices)
    moved = [steps[i] for i in sorted(chosen)]
    rest = [step for i, step in enumerate(steps) if i not in chosen]
    staying = {number for step in rest for number in groups_of(step.percept)}
    homes = [tuple(n for n in groups_of(step.percept) if n in staying) for step in moved]
    home = shared_groups(min(homes, default=()), max(homes, default=()))
    joins &= all(groups_of(step.percept) == own for step, own in zip(moved, homes, strict=True))
    first = max(0, min(first, len(rest)))
    onward = 1 if first > min(chosen, default=0) else -1
    while not joins and (around := groups_at(rest, first)) != home[: len(around)]:
        first += onward
    touched = (shared_groups(home, _groups(rest, i)) for i in (first - 1, first))
    around = max(groups_at(rest, first), *touched, key=len)
    placed = (_nested(step, len(own), around) for step, own in zip(moved, homes, strict=True))
    return tidied([*rest[:first], *placed, *rest[first:]]), range(first, first + len(moved))


def common_groups(steps: Sequence[Step], indices: Collection[int]) -> Groups:
    return shared_groups(_groups(steps, min(indices)), _groups(steps, max(indices)))


def with_group(steps: Sequence[Step], indices: Collection[int]) -> list[Step]:
    """A new group from the first to the last of these, and over all of any group that they cut.

    It is unordered, or ordered if it lies in an unordered one.
    """
    around, start, end = common_groups(steps, indices), min(indices), max(indices) + 1
    while len(groups_at(steps, start)) > len(around):
        start -= 1
    while len(groups_at(steps, end)) > len(around):
        end += 1
    number = 1 + max((n for step in steps for n in groups_of(step.percept)), default=0)
    members = (_nested(step, len(around), (*around, number)) for step in steps[start:end])
    return tidied([*steps[:start], *members, *steps[end:]])


def without_group(steps: Sequence[Step], indices: Collection[int]) -> list[Step]:
    """Without the innermost group that holds all of these, or else each one's outermost."""
    depth = max(0, len(common_groups(steps, indices)) - 1)
    gone = {_groups(steps, i)[: depth + 1] for i in indices} - {()}
    return [
        _nested(step, depth + 1, groups[:depth])
        if (groups := groups_of(step.percept))[: depth + 1] in gone
        else step
        for step in steps
    ]


def tidied(steps: Sequence[Step]) -> list[Step]:
    """Without the groups that have one member, which say nothing."""
    sizes = Counter(number for step in steps for number in groups_of(step.percept))

    def tidy(step: Step) -> Step:
        kept: list[int] = []
        for number in groups_of(step.percept):
            if kept and sizes[kept[-1]] == sizes[number]:
                kept.pop()
            elif sizes[number] > 1:
                kept.append(number)
        return _in(step, tuple(kept))

    return list(map(tidy, steps) if sizes else steps)


def cuts_a_group(steps: Sequence[Step]) -> bool:
    opened = [n for i in range(len(steps)) for n in _groups(steps, i)[len(groups_at(steps, i)) :]]
    return len(opened) != len(set(opened))


def _groups(steps: Sequence[Step], index: int) -> Groups:
    return groups_of(steps[index].percept) if 0 <= index < len(steps) else ()


def _nested(step: Step, depth: int, around: Groups) -> Step:
    """With `around` for its outer `depth` groups. A group adds nothing in one of its own kind."""
    return _in(step, around + groups_of(step.percept)[depth + (depth - len(around)) % 2 :])


def _in(step: Step, groups: Groups) -> Step:
    return step._replace(percept=in_groups(step.percept, groups))
