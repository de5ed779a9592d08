"""Writing a task in the standard layout."""

import re
from collections.abc import Iterable

from solver_core.tasks.files.archives import pack
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task

_PLACEHOLDER_GOAL = "(:goal (and\n<HYPOTHESIS>\n))"


def task_archive(task: Task, labels: Labels) -> bytes:
    files = {
        "domain.pddl": task.domain.text,
        "template.pddl": template(task.problem.text),
        "hyps.dat": lines(task.goals),
        "obs.dat": lines(task.observations),
    }
    if labels.true_goal is not None:
        files["real_hyp.dat"] = lines([task.goals[labels.true_goal]])
    if labels.noise is not None:
        files["obs_noisy.dat"] = lines(task.observations[i] for i in sorted(labels.noise))
    return pack(files)


def solution_file(task: Task, reference: Iterable[int]) -> bytes:
    return lines(task.goals[index] for index in sorted(reference)).encode()


def lines(items: Iterable[object]) -> str:
    return "".join(f"{item}\n" for item in items)


def template(problem: str) -> str:
    """The problem with `<HYPOTHESIS>` in place of a goal of its own."""
    code = re.sub(r";[^\n]*", lambda comment: " " * len(comment[0]), problem)
    if placeholder := re.search("<hypothesis>", code, re.IGNORECASE):
        return f"{problem[: placeholder.start()]}<HYPOTHESIS>{problem[placeholder.end() :]}"
    if goal := re.search(r"\(\s*:goal\b", code, re.IGNORECASE):
        start = end = goal.start()
        depth = 0
        while end < len(code) and (depth := depth + {"(": 1, ")": -1}.get(code[end], 0)):
            end += 1
        return problem[:start] + _PLACEHOLDER_GOAL + problem[end + 1 :]
    metric = re.search(r"\(\s*:metric\b", code, re.IGNORECASE)
    end = metric.start() if metric else code.rfind(")")
    return f"{problem[:end]}\n{_PLACEHOLDER_GOAL}\n{problem[end:]}"
