"""The ranking: its order, and the table that the window and the command line export."""

from collections.abc import Mapping, Sequence

from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import verdict
from solver_core.reports import wording
from solver_core.reports.records import method_columns, rank_numbers, settings_record
from solver_core.reports.table import Datum, Table
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task

_PROBABILITY_SETTINGS = ("priors", "beta")


def ranked(result: Recognition, settings: Settings) -> list[GoalEstimate]:
    """In the verdict's order. Of goals that share a rank, the likelier comes first."""
    keys = verdict(result, settings).keys
    return sorted(result.goals, key=lambda goal: (keys[goal.index], -(goal.probability or 0)))


def provenance(task: Task, settings: Settings) -> dict[str, Datum]:
    """The columns that say what produced an exported table of costs."""
    record = settings_record(settings)
    return {"task": task.name} | {k: v for k, v in record.items() if k not in _PROBABILITY_SETTINGS}


def ranking_table(
    task: Task,
    settings: Settings,
    result: Recognition,
    labels: Labels | None = None,
    numbers: Sequence[int] | None = None,
    own_columns: Mapping[str, Sequence[Datum]] | None = None,
) -> Table:
    """Goals are in file order, and columns are named as in the JSON. New columns go last.

    `numbers` has the number that the screen gives each observation, if that isn't its position
    from 1. `own_columns` are the caller's released ones, with a cell for each goal.
    """
    found, labels = verdict(result, settings), labels or Labels()
    overall: dict[str, Datum] = {"delta_min": result.delta_min, "mu": result.mu}
    overall |= {"budget": result.budget, **provenance(task, settings)}
    record, ranks = settings_record(settings), rank_numbers(found)
    return Table.of_records(
        {
            "index": goal.index,
            "label": wording.letter_of(result, goal.index),
            "goal": ", ".join(goal.atoms),
            "h": goal.cost,
            "h_obs": goal.observed_cost,
            "delta": goal.delta,
            "selected": goal.index in found.selected,
            "gamma_lp": goal.index in result.least_delta,
            "gamma_mu": goal.index in result.within_uncertainty,
            "dropped": " ".join(map(str, goal.dropped)),
            **method_columns(goal),
            **overall,
            **{name: cells[goal.index] for name, cells in (own_columns or {}).items()},
            "rank": ranks[goal.index],
            "true_goal": None if labels.true_goal is None else goal.index == labels.true_goal,
            "in_reference": None if labels.reference is None else goal.index in labels.reference,
            "dropped_steps": " ".join(str(step_number(p, numbers)) for p in goal.dropped),
            "name": goal.name,
            "probability": goal.probability,
            "rule": found.rule.value,
            **{name: record[name] for name in _PROBABILITY_SETTINGS},
        }
        for goal in result.goals
    )


def step_number(position: int, numbers: Sequence[int] | None) -> int:
    return numbers[position] if numbers else position + 1
