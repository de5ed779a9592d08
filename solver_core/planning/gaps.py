"""Checking that a trace which is said to be complete can be replayed with no step between."""

from collections.abc import Iterator

from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.ordering import Block
from solver_core.planning.sas import SasTask, State
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError

# Where the agent could be in more states than this, the check is left to search.
_MOST_STATES = 2_000


class Gap(InputError):
    """The observation at `position` in the trace `needs` what those before it don't bring about."""

    position = 0
    needs = ""


class _TooMany(Exception):
    pass


def first_gap(sas: SasTask, evidence: Evidence, cancel: Cancel) -> Gap | None:
    """A gap that even the observations that may be dropped can't account for."""
    try:
        gap = _gap_with(sas, evidence, 0, cancel)
        return _gap_with(sas, evidence, evidence.slack, cancel) if gap and evidence.slack else gap
    except _TooMany:
        return None


def _gap_with(sas: SasTask, evidence: Evidence, slack: int, cancel: Cancel) -> Gap | None:
    """Follow every state that the agent can be in, each with the fewest drops that lead to it."""
    states = {sas.initial: 0}
    for block in evidence.blocks:
        cancel.check()
        reached = _through(sas, evidence, block, states, slack)
        everything = (1 << len(block.earlier or [0])) - 1
        states = {state: drops for (done, state), drops in reached.items() if done == everything}
        if not states:
            done, state = max(reached, key=lambda n: (n[0].bit_count() - reached[n], -reached[n]))
            member = next(
                m for m, e in enumerate(block.earlier or [0]) if ~done >> m & 1 and not e & ~done
            )
            return _gap(sas, evidence, block.indices[member], state)
    return None


def _through(
    sas: SasTask, evidence: Evidence, block: Block, states: dict[State, int], slack: int
) -> dict[tuple[int, State], int]:
    """The fewest drops for each set of the block's members that are done, and the state then."""
    rows = 1 if block.earlier else len(block.indices)
    reached = {(0, state): drops for state, drops in states.items()}
    waiting = list(reached)
    while waiting:
        if len(reached) > _MOST_STATES:
            raise _TooMany
        done, state = node = waiting.pop()
        for member, earlier in enumerate(block.earlier or [0]):
            if done >> member & 1 or earlier & ~done:
                continue
            observation = evidence.observations[block.indices[member]]
            for after, lost in ((state, rows), *((s, 0) for s in _after(sas, observation, state))):
                onward, drops = (done | 1 << member, after), reached[node] + lost
                if drops < reached.get(onward, slack + 1):
                    reached[onward] = drops
                    waiting.append(onward)
    return reached


def _after(sas: SasTask, observation: SasObservation, state: State) -> Iterator[State]:
    if any(test.passes(state) for test in observation.tests):
        yield state
    for operator in map(sas.operators.__getitem__, observation.candidates):
        if operator.applies(state):
            yield sas.successor(state, operator)


def _gap(sas: SasTask, evidence: Evidence, index: int, state: State) -> Gap:
    observation, position = evidence.observations[index], evidence.positions[index]
    needs = [(sas.operators[i].preconditions, ()) for i in observation.candidates]
    lacks = (
        [sas.describe(fact) for fact in facts if state[fact[0]] != fact[1]]
        + [f"(not {sas.describe(fact)})" for fact in barred if state[fact[0]] == fact[1]]
        for facts, barred in (*needs, *observation.tests)
    )
    lacking = " and ".join(min(lacks, key=len)[:3])
    dropping = f", even with {evidence.budget} of the observations dropped" * bool(evidence.slack)
    gap = Gap(
        f"the trace is not complete{dropping}: observation {position + 1}, {observation.text}, "
        f"needs {lacking}, which the steps before it don't bring about."
    )
    gap.position, gap.needs = position, lacking
    return gap
