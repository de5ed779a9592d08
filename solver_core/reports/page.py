"""The answer, its reason and the ranking, as a page for the terminal."""

from collections.abc import Sequence

from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.recognizers.settings import Settings
from solver_core.reports import wording
from solver_core.reports.ranking import ranked, step_number
from solver_core.reports.reasons import prior_note, reason, reference_note
from solver_core.reports.table import Datum, Figure, Table, as_text
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task
from solver_core.worlds.goal_labels import goal_labels

_LABEL_LENGTH = 80
_MOST_EVENTS = 10


def ranking_page(
    task: Task,
    settings: Settings,
    result: Recognition,
    labels: Labels | None = None,
    numbers: Sequence[int] | None = None,
) -> str:
    """`numbers` is as for `ranking_table`."""
    whole_trace = len(result.visible) == len(task.observations) and not numbers
    seen = f"{len(result.visible)} of {wording.count(len(task.observations), 'observation')} seen"
    sentences = [
        wording.answer(result),
        reason(result, settings),
        prior_note(result),
        reference_note(result, labels or Labels(), whole_trace),
        f"{seen}; {result.budget} may be dropped.",
    ]
    short = goal_labels(task.goals)
    lines = (_line(result, goal, short[goal.index]) for goal in ranked(result, settings))
    ranking = as_text(Table.of_records(lines))
    if result.goals[0].exact:
        ranking += (
            "\nh, h_Ω and δ are the LP's. h*_Ω/h* has the costs, or the bounds, that are proved."
        )
    parts = [
        "\n".join(filter(None, sentences)),
        ranking,
        _events(task, result, numbers) if result.course else _drops(task, result, numbers),
        "\n".join(f"Note: {w}" for w in result.warnings if w not in sentences),
    ]
    return "\n\n".join(filter(None, parts))


def _line(result: Recognition, goal: GoalEstimate, label: str) -> dict[str, Datum]:
    line: dict[str, Datum] = {"": wording.letter_of(result, goal.index)}
    if goal.score is None:
        costs = {"h": goal.cost, "h_Ω": goal.observed_cost, "δ": goal.delta}
        line |= {"P": Figure(wording.percent(goal.probability))}
        for name, cost in costs.items():
            line[name] = Figure("…" if goal.index in result.pending else wording.amount(cost))
        line |= {
            "Γ^LP": goal.index in result.least_delta,
            "Γ^μ": goal.index in result.within_uncertainty,
        }
    else:
        line |= {"score": goal.score, "selected": goal.index in result.selected}
    if goal.exact:
        line["h*_Ω/h*"] = wording.exact_ratio(goal)
    if membership := wording.membership(result, goal):
        line["proved"] = membership
    return line | {"goal": wording.shortened(label, _LABEL_LENGTH)}


def _events(task: Task, result: Recognition, numbers: Sequence[int] | None) -> str:
    rows: list[list[Datum]] = [
        [
            step_number(event.position, numbers),
            str(task.observations[event.position]),
            wording.event_words(result, event),
        ]
        for event in result.events[-_MOST_EVENTS:]
    ]
    earlier = len(result.events) - len(rows)
    table = as_text(Table(["step", "observation", "what happened"], rows)) if rows else ""
    return table + f"\n--json has the {earlier:,} before these." * bool(earlier)


def _drops(task: Task, result: Recognition, numbers: Sequence[int] | None) -> str:
    rows: list[list[Datum]] = [
        [
            wording.letter_of(result, index),
            wording.drop_word(drop),
            step_number(drop.position, numbers),
            str(task.observations[drop.position]),
        ]
        for index in result.selected
        for drop in result.goals[index].drops
    ]
    return as_text(Table(["for", "noise", "step", "observation"], rows)) if rows else ""
