"""The answer on screen, as tables to export."""

from lpgr_gui.state.session import Session
from solver_core.recognizers.verdict import settled
from solver_core.reports import ranking
from solver_core.reports.table import Datum, Table


def provenance(session: Session) -> dict[str, Datum]:
    """The columns that say what produced an exported table."""
    assert session.answer
    return ranking.provenance(session.answer.task, session.answer.settings) | _edits(session)


def ranking_table(session: Session) -> Table | None:
    if (answer := session.answer) is None or session.stale:
        return None
    result, own = answer.result, {}
    if result.goals[0].exact:
        by_search = settled(result).selected
        own["exact_selected"] = [goal.index in by_search for goal in result.goals]
    edits = {name: [cell] * len(result.goals) for name, cell in _edits(session).items()}
    numbers = [row + 1 for row in answer.trace.rows]
    labels = answer.trace.labels
    return ranking.ranking_table(answer.task, answer.settings, result, labels, numbers, own | edits)


def observations_table(session: Session) -> Table:
    answer, goal = session.answer, session.goal
    assert answer
    fates = zip(answer.trace.entries, answer.fates(goal), strict=True)
    rows: list[list[Datum]] = [
        [number, str(entry.step.percept), fate, entry.step.noise]
        for number, (entry, fate) in enumerate(fates, 1)
    ]
    chosen = answer.task.goals[goal]
    constants = {"goal": str(chosen), **provenance(session), "goal_name": chosen.name}
    return Table(["step", "action", "status", "known_noise"], rows).with_constants(constants)


def _edits(session: Session) -> dict[str, Datum]:
    return {"injected_noise": session.injected, "edited": session.document.edited}
