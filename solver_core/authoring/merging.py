"""Taking changed files into the content, and leaving the rest of the user's work as it is."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from solver_core.tasks.content import Content
from solver_core.tasks.model import Goal


def part_of(content: Content, part: str) -> tuple[object, ...]:
    """What the goals file or the trace gave, to tell later whether it was edited."""
    return content.task.goals if part == "goals" else content.runs


def merged(
    mine: Content,
    theirs: Content,
    parts: Collection[str],
    listed_before: Collection[object] | None,
    has_goals_file: bool,
) -> Content:
    """`mine`, with these parts as they are in `theirs`.

    `listed_before` has the goals that the goals file gave, if known. The user's others then stay.
    """
    for part in ("domain", "problem"):
        if part in parts:
            files: dict[str, Any] = {part: getattr(theirs.task, part)}
            mine = mine.with_pddl(part, files[part].text, has_goals_file)
            # From now on messages name the file, and not a workspace's copy of it.
            mine = replace(mine, task=replace(mine.task, **files))
    if "goals" in parts:
        mine = _with_goals_of(mine, theirs, listed_before)
    if "observations" in parts:
        episode = mine.episode if mine.episode_is_chosen else theirs.episode
        mine = mine.with_runs(theirs.runs, episode)
    # The labels on disk fit only the task on disk.
    is_theirs = (mine.task, mine.steps) == (theirs.task, theirs.steps)
    return replace(mine, labels=theirs.labels) if is_theirs else mine


def _with_goals_of(mine: Content, theirs: Content, before: Collection[object] | None) -> Content:
    """A goal that stays keeps its prior, and any name that the user gave it."""
    old = {goal.key: goal for goal in before or () if isinstance(goal, Goal)}
    have = {goal.key: goal for goal in mine.task.goals}
    priors = dict(zip(have, mine.weights, strict=False))
    goals = {goal.key: goal for goal in theirs.task.goals}
    for key, goal in have.items():
        if key in goals and goal.name != (old[key].name if key in old else None):
            goals[key] = replace(goals[key], name=goal.name)
        elif key not in goals and key not in old and before is not None:
            goals[key] = goal
    found = mine.with_goals(list(goals.values()), [priors.get(key, 1.0) for key in goals])
    return replace(found, task=replace(found.task, notes=theirs.task.notes))
