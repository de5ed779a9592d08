"""What each observation turned out to be in a plan, and so where a scene marks it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lpgr_gui.scenes.facts import changed_variables, holds_in
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.state.percepts import PerceptKind
from solver_core.planning.sas import State
from solver_core.tasks.groups import ungrouped
from solver_core.tasks.model import Atom, OneOf, Percept, Reading
from solver_core.worlds.world import World

# Of a reading with more facts than this, only those that are news are marked.
_MOST_MARKED = 3


class Mark(NamedTuple):
    """An observed action, or one fact of an observation, with its `time` in the plan."""

    number: int
    atom: Atom
    is_fact: bool = False
    time: int = 0

    @property
    def sign(self) -> str:
        return (
            PerceptKind.FALSE_FACT if self.atom.negated else PerceptKind.FACT
        ).sign * self.is_fact


def marks_of(
    frame: Frame, number: int, percept: Percept, time: int, since: int = 0
) -> Iterator[Mark]:
    """`since` is the time of the reading before."""
    match member := ungrouped(percept):
        case OneOf():
            for each in member.alternatives:
                yield from marks_of(frame, number, each, time, since)
        case Reading():
            facts = _news(frame, member, time, since)
            yield from (Mark(number, fact, True, time) for fact in facts)
        case _:
            yield Mark(number, member, False, time)


def _news(frame: Frame, reading: Reading, time: int, since: int) -> Sequence[Atom]:
    if len(reading.literals) <= _MOST_MARKED and not reading.whole:
        return [each for each in reading.literals if not each.negated] or reading.literals
    if time == since:
        return ()
    now, variables = frame.states[time], frame.world.variables
    changed = changed_variables((frame.states[since], now))
    gained = (variables[v][now[v]] for v in changed if now[v] < len(variables[v]))
    return [atom for atom in gained if atom in reading.literals]


def as_held(world: World, percept: Percept, state: State) -> Percept:
    """The alternative that holds in the state, with any unknown argument filled in.

    What the state doesn't tell, such as a fact that never changes, stays as it was observed.
    """
    member = ungrouped(percept)
    if isinstance(member, OneOf):
        options = (as_held(world, m, state) for m in member.alternatives)
        held = [
            each
            for each in options
            if isinstance(each, Reading) and all(holds_in(world, a, state) for a in each.literals)
        ]
        return max(held, key=lambda each: len(each.literals), default=member)
    if isinstance(member, Atom) or member.whole or len(member.literals) > _MOST_MARKED:
        return member
    return Reading(tuple(_filled(world, literal, state) for literal in member.literals))


def _filled(world: World, literal: Atom, state: State) -> Atom:
    if literal.is_ground:
        return literal
    true = (atoms[i] for atoms, i in zip(world.variables, state, strict=True) if i < len(atoms))
    return next((atom for atom in true if fits(literal, atom)), literal)


def fits(pattern: Atom, atom: Atom) -> bool:
    """A named unknown stands for one object throughout."""
    if (pattern.name, len(pattern.args), atom.negated) != (atom.name, len(atom.args), False):
        return False
    bound: dict[str, str] = {}
    return all(
        term == "?" or name == (bound.setdefault(term, name) if term[0] == "?" else term)
        for term, name in zip(pattern.args, atom.args, strict=True)
    )
