"""The ranking as a table to export, and as a page for the terminal."""

from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.recognizers.settings import Settings
from solver_core.reports import wording
from solver_core.reports.records import settings_record
from solver_core.reports.table import Cell, Table, as_text
from solver_core.tasks.model import Task


def ranked(result: Recognition) -> list[GoalEstimate]:
    """The answer first, then the other goals from likely to unlikely."""
    selected = set(result.selected)
    return sorted(result.goals, key=lambda goal: (goal.index not in selected, goal.delta))


def provenance(task: Task, settings: Settings) -> dict[str, Cell]:
    """The columns that say what produced an exported table."""
    return {"task": task.name} | settings_record(settings)


def ranking_table(task: Task, settings: Settings, result: Recognition) -> Table:
    """Goals are in file order, and columns are named as in the JSON."""
    columns: list[dict[str, Cell]] = [
        {
            "index": goal.index,
            "label": wording.letter(goal.index),
            "goal": ", ".join(goal.atoms),
            "h": goal.cost,
            "h_obs": goal.observed_cost,
            "delta": goal.delta,
            "selected": goal.index in result.selected,
            "gamma_lp": goal.index in result.least_delta,
            "gamma_mu": goal.index in result.within_uncertainty,
            "dropped": " ".join(map(str, goal.dropped)),
        }
        for goal in result.goals
    ]
    table = Table(list(columns[0]), [list(row.values()) for row in columns])
    overall = {"delta_min": result.delta_min, "mu": result.mu, "budget": result.budget}
    return table.with_constants(overall | provenance(task, settings))


def ranking_page(task: Task, result: Recognition) -> str:
    rows: list[dict[str, Cell]] = [
        {
            "": wording.letter(goal.index),
            "h": goal.cost,
            "h_Ω": goal.observed_cost,
            "δ": goal.delta,
            "Γ^LP": goal.index in result.least_delta,
            "Γ^μ": goal.index in result.within_uncertainty,
            "goal": ", ".join(goal.atoms),
        }
        for goal in ranked(result)
    ]
    lines = [wording.answer(result)]
    if result.least_delta:
        meaning = wording.uncertainty(result)
        lines.append(f"δ_min = {result.delta_min}, μ = {result.mu:.2f}: {meaning}.")
    seen = f"{len(result.visible)} of {wording.count(len(task.observations), 'observation')} seen"
    lines += [f"{seen}; {result.budget} may be dropped.", ""]
    lines.append(as_text(Table(list(rows[0]), [list(row.values()) for row in rows])))
    drops: list[list[Cell]] = [
        [wording.letter(index), wording.drop_word(d), d.position + 1, str(task.actions[d.position])]
        for index in result.selected
        for d in result.goals[index].drops
    ]
    if drops:
        lines += ["", as_text(Table(["for", "noise", "step", "observation"], drops))]
    if result.warnings:
        lines += ["", *(f"Note: {warning}" for warning in result.warnings)]
    return "\n".join(lines)
