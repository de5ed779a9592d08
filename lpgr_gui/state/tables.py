"""The answer on screen, as tables to export."""

from lpgr_gui.state.percepts import kind_of
from lpgr_gui.state.session import Session
from solver_core.recognizers.verdict import settled
from solver_core.reports import ranking
from solver_core.reports.table import Datum, Table
from solver_core.tasks.groups import groups_of, trace_lines
from solver_core.tasks.model import Percept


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
    table = Table(["step", "action", "status", "known_noise"], rows).with_constants(constants)
    # These come last, since programs may read the earlier columns by position.
    percepts = [entry.step.percept for entry in answer.trace.entries]
    own = zip(table.rows, percepts, trace_lines(percepts), strict=True)
    rows = [[*row, kind_of(p).name.lower(), _group_path(p), line] for row, p, line in own]
    return Table([*table.header, "kind", "groups", "trace_line"], rows)


def _group_path(percept: Percept) -> str:
    """Such as `{1}[2]`: in the ordered group 2, which is in the unordered group 1."""
    return "".join(f"[{n}]" if d % 2 else f"{{{n}}}" for d, n in enumerate(groups_of(percept)))


def _edits(session: Session) -> dict[str, Datum]:
    return {"injected_noise": session.injected, "edited": session.document.edited}
