"""Writing a task in the standard layout."""

import re
from collections.abc import Iterable

from solver_core.support import limits
from solver_core.support.errors import InputError
from solver_core.tasks.files.archives import pack
from solver_core.tasks.groups import marked_text, trace_lines
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task
from solver_core.tasks.syntax.goals import goal_line, goal_section
from solver_core.tasks.syntax.text import uncommented_pddl, unwrapped

_PLACEHOLDER_GOAL = "(:goal (and\n<HYPOTHESIS>\n))"


def task_archive(task: Task, labels: Labels) -> bytes:
    """Raises `InputError` for a task that couldn't be opened again."""
    for what, count, limit in (
        ("observations", len(task.observations), limits.OBSERVATIONS),
        ("goals", len(task.goals), limits.GOALS),
    ):
        if count > limit:
            raise InputError(f"an archive holds at most {limit:,} {what}. Save a workspace.")
    files = {
        "domain.pddl": unwrapped(task.domain).text,
        "template.pddl": template(unwrapped(task.problem).text),
        "hyps.dat": lines(map(goal_line, task.goals)),
        "obs.dat": lines(trace_lines(task.percepts)),
    }
    if labels.true_goal is not None:
        files["real_hyp.dat"] = lines([task.goals[labels.true_goal]])
    if labels.noise is not None:
        files["obs_noisy.dat"] = lines(marked_text(task.percepts[i]) for i in sorted(labels.noise))
    if labels.pursued is not None:
        slips, goals = labels.slips or (), enumerate(labels.pursued)
        files["real_agent.dat"] = lines(f"{goal + 1}{' slip' * (i in slips)}" for i, goal in goals)
    return pack(files)


def solution_file(task: Task, reference: Iterable[int]) -> bytes:
    return lines(task.goals[index] for index in sorted(reference)).encode()


def lines(items: Iterable[object]) -> str:
    return "".join(f"{item}\n" for item in items)


def template(problem: str) -> str:
    """The problem with `<HYPOTHESIS>` in place of a goal of its own."""
    code = uncommented_pddl(problem)
    if placeholder := re.search("<hypothesis>", code, re.IGNORECASE):
        return f"{problem[: placeholder.start()]}<HYPOTHESIS>{problem[placeholder.end() :]}"
    if goal := goal_section(code):
        return problem[: goal.start] + _PLACEHOLDER_GOAL + problem[goal.stop :]
    metric = re.search(r"\(\s*:metric\b", code, re.IGNORECASE)
    end = metric.start() if metric else code.rfind(")")
    return f"{problem[:end]}\n{_PLACEHOLDER_GOAL}\n{problem[end:]}"
