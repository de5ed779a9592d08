"""What the selected goal's plan makes of observations that leave something open."""

from lpgr_gui.look.theme import Theme
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.steps import StepRow, rows_of
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.percepts import is_open
from solver_core.search.plans import Plan


def resolved(answer: Answer, goal: int, plan: Plan, theme: Theme) -> dict[int, StepRow]:
    """By the number of the observation."""
    kept = answer.sightings(goal)[0]
    if not any(is_open(sighting.percept) for sighting in kept):
        return {}
    return {
        number: row
        for row in rows_of(Frame(answer.world, theme, goal, plan=plan, kept=kept))
        if row.observation and row.seen_as
        for number in range(row.observation, (row.until or row.observation) + 1)
    }
