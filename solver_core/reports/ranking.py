"""The ranking as a table to export, and as a page for the terminal."""

from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.recognizers.settings import Settings
from solver_core.reports import wording
from solver_core.reports.records import method_columns, settings_record
from solver_core.reports.table import Cell, Table, as_text
from solver_core.tasks.model import Task


def standing(result: Recognition, goal: GoalEstimate) -> tuple[bool, float]:
    """Sorts the answer first, then the other goals from likely to unlikely."""
    return goal.index not in result.selected, goal.delta if goal.score is None else -goal.score


def ranked(result: Recognition) -> list[GoalEstimate]:
    return sorted(result.goals, key=lambda goal: standing(result, goal))


def provenance(task: Task, settings: Settings) -> dict[str, Cell]:
    """The columns that say what produced an exported table."""
    return {"task": task.name} | settings_record(settings)


def ranking_table(task: Task, settings: Settings, result: Recognition) -> Table:
    """Goals are in file order, and columns are named as in the JSON."""
    table = Table.of_records(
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
            **method_columns(goal),
        }
        for goal in result.goals
    )
    overall = {"delta_min": result.delta_min, "mu": result.mu, "budget": result.budget}
    return table.with_constants(overall | provenance(task, settings))


def ranking_page(task: Task, result: Recognition) -> str:
    lines = [wording.answer(result)]
    if result.goals[0].exact:
        lines.append(wording.proof(result))
    if result.least_delta:
        lines.append(
            f"δ_min = {result.delta_min}, μ = {result.mu:.2f}: {wording.uncertainty(result)}."
        )
    seen = f"{len(result.visible)} of {wording.count(len(task.observations), 'observation')} seen"
    lines += [f"{seen}; {result.budget} may be dropped.", ""]
    lines.append(as_text(Table.of_records(_line(result, goal) for goal in ranked(result))))
    drops: list[list[Cell]] = [
        [
            wording.letter(index),
            wording.drop_word(d),
            d.position + 1,
            str(task.observations[d.position]),
        ]
        for index in result.selected
        for d in result.goals[index].drops
    ]
    if drops:
        lines += ["", as_text(Table(["for", "noise", "step", "observation"], drops))]
    if result.warnings:
        lines += ["", *(f"Note: {warning}" for warning in result.warnings)]
    return "\n".join(lines)


def _line(result: Recognition, goal: GoalEstimate) -> dict[str, Cell]:
    line: dict[str, Cell] = {"": wording.letter(goal.index)}
    if goal.score is None:
        line |= {"h": goal.cost, "h_Ω": goal.observed_cost, "δ": goal.delta}
        line |= {
            "Γ^LP": goal.index in result.least_delta,
            "Γ^μ": goal.index in result.within_uncertainty,
        }
    else:
        line |= {"score": goal.score, "selected": goal.index in result.selected}
    if goal.exact:
        line |= {"h*_Ω/h*": wording.exact_ratio(goal), "proved": wording.membership(result, goal)}
    return line | {"goal": ", ".join(goal.atoms)}
