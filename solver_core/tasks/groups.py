"""The unordered groups of a trace: its text with their brackets, and edits that keep them whole."""

import itertools
from collections.abc import Iterator, Sequence

from solver_core.tasks.model import Atom, Grouped, OneOf, Percept, Reading

Groups = tuple[int, ...]


def groups_of(percept: Percept) -> Groups:
    return percept.groups if isinstance(percept, Grouped) else ()


def ungrouped(percept: Percept) -> Atom | Reading | OneOf:
    return percept.member if isinstance(percept, Grouped) else percept


def in_groups(percept: Percept, groups: Groups) -> Percept:
    return Grouped(ungrouped(percept), groups) if groups else ungrouped(percept)


def shared_groups(one: Groups, other: Groups) -> Groups:
    pairs = itertools.takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))
    return tuple(number for number, _ in pairs)


def inserted(percept: Percept, trace: Sequence[Percept], position: int) -> Percept:
    """The percept as a member of the groups that it would otherwise cut in two at this position."""
    if not 0 < position < len(trace):
        return ungrouped(percept)
    return in_groups(percept, shared_groups(*map(groups_of, trace[position - 1 : position + 1])))


def appended(percepts: Sequence[Percept], trace: Sequence[Percept]) -> list[Percept]:
    """The percepts, with their groups numbered apart from those of the trace."""
    if not any(map(groups_of, percepts)):
        return list(percepts)
    first = 1 + max((number for each in trace for number in groups_of(each)), default=0)
    return [in_groups(each, tuple(first + n for n in groups_of(each))) for each in percepts]


def brackets(trace: Sequence[Percept]) -> Iterator[tuple[str, str]]:
    """The brackets that open before each observation, and those that close after it."""
    groups = [(), *map(groups_of, trace), ()]
    for before, own, after in zip(groups, groups[1:], groups[2:], strict=False):
        opened = range(len(shared_groups(before, own)), len(own))
        closed = reversed(range(len(shared_groups(own, after)), len(own)))
        yield "".join("{["[d % 2] for d in opened), "".join("}]"[d % 2] for d in closed)


def marked_text(percept: Percept) -> str:
    """Its text, with `~` around facts, which could otherwise be taken for actions."""
    match member := ungrouped(percept):
        case OneOf():
            return f"|{', '.join(map(marked_text, member.alternatives))}|"
        case Reading(whole=False):
            return f"~{' ^ '.join(map(str, member.literals))}~"
    return str(member)


def trace_lines(trace: Sequence[Percept]) -> list[str]:
    """One line an observation, which read back as the same trace."""
    pairs = zip(trace, brackets(trace), strict=True)
    return [opening + marked_text(percept) + closing for percept, (opening, closing) in pairs]
