"""Reading observed actions: plain lines, planners' output, calls, tables and JSON."""

import re

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom, Observation, TextFile
from solver_core.tasks.syntax.arguments import ArgumentOrder
from solver_core.tasks.syntax.atoms import parse_atoms
from solver_core.tasks.syntax.planner_logs import Lines, plans
from solver_core.tasks.syntax.text import fence_notes, uncommented_pddl, unwrapped
from solver_core.tasks.syntax.trace_json import json_plans
from solver_core.tasks.syntax.trace_tables import table_actions

_STEP_NUMBER = re.compile(
    r"^(?:step\s*)?\d[\d.]*\s*(?::|[.)](?=\s)|(?=\s*\()|(?=\s+[^\W\d]))\s*|^[-*•]\s+", re.IGNORECASE
)
_DURATION = re.compile(r"\[(?:[\d.]+|D:[^\]]*)\]\)?$", re.IGNORECASE)
# Fast Downward prints `move a b (1)`. Without the space it is a call.
_COST = re.compile(r"\s\(\d+\)$")
_PLAIN = re.compile(r"(?:\([\w -]+\)\n*)+")
# FF ends a plan with this step of its own where the goal is a formula.
_GOAL_STEP = re.compile(r"reach[-_]?goal", re.IGNORECASE)


def read_trace(
    file: TextFile, domain: TextFile | None = None
) -> tuple[tuple[Observation, ...], tuple[str, ...]]:
    """The observations, and notes on what was left out. The `domain` settles doubtful forms."""
    pddl = domain.text if domain else ""
    found = _plans(unwrapped(file), ArgumentOrder(pddl))
    # An anytime planner prints its best plan last.
    observations = _observations(found[-1] if found else [], file.name)
    notes = fence_notes(file, "trace")
    if len(found) > 1 and observations:
        notes.append(
            f"The trace holds {len(found)} plans. "
            f"Only the last is used, from line {observations[0].line}."
        )
    last = observations[-1].action.words if observations else ""
    if _GOAL_STEP.fullmatch(last) and last not in re.split(
        r"[\s()]", uncommented_pddl(pddl).lower()
    ):
        observations.pop()
        notes.append(f"The last step, ({last}), is the planner's own, and is left out.")
    return tuple(observations), tuple(notes)


def parse_trace(file: TextFile) -> tuple[Observation, ...]:
    return read_trace(file)[0]


def parse_actions(text: str, file: str, line: int | None) -> list[Atom]:
    """The actions on one line, less any step number, duration and cost."""
    bare = _COST.sub("", _DURATION.sub("", _STEP_NUMBER.sub("", text.strip())).rstrip())
    if bare.startswith("[") and bare.endswith("]"):  # As Python prints a list.
        bare = bare[1:-1].replace("'", "")
    actions = parse_atoms(bare, file, line)
    if any(action.negated for action in actions) or ("(" in bare and not actions):
        raise InputError(f"{excerpt(text)} is not an action.", file, line)
    return actions


def _plans(file: TextFile, order: ArgumentOrder) -> list[Lines]:
    if _PLAIN.fullmatch(file.text):
        return [[(n, line) for n, line in enumerate(file.text.split("\n"), 1) if line]]
    if (found := json_plans(file, order)) is not None:
        return found
    rows = table_actions(file, order)
    return plans(file) if rows is None else [rows]


def _observations(lines: Lines, file: str) -> list[Observation]:
    observations = []
    for number, text in lines:
        observations += [Observation(a, number) for a in parse_actions(text, file, number)]
        if len(observations) > limits.OBSERVATIONS:
            cause = f"more observations than the limit of {limits.OBSERVATIONS:,}."
            raise InputError(cause, file, number)
    return observations
