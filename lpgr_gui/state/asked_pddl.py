"""The PDDL that jobs name, which a comment doesn't change. So results outlast one."""

import functools
from dataclasses import replace

from solver_core.tasks.content import Content
from solver_core.tasks.model import Task, TextFile
from solver_core.tasks.syntax.text import pddl_code


class AskedPddl:
    """Only PDDL that could be read stands in for other, since an error names its line."""

    def __init__(self) -> None:
        self._good: Task | None = None
        self._last: tuple[Content, Content] | None = None

    def accept(self, task: Task) -> None:
        self._good = task

    def of(self, content: Content) -> Content:
        """The content, with the last good PDDL if its own says the same."""
        if self._last is None or self._last[0] is not content:
            task, good = content.task, self._good
            if good and _same(task.domain, good.domain) and _same(task.problem, good.problem):
                task = replace(task, domain=good.domain, problem=good.problem)
            self._last = content, content if task == content.task else replace(content, task=task)
        return self._last[1]


@functools.lru_cache(maxsize=2)
def _same_code(one: TextFile, other: TextFile) -> bool:
    return pddl_code(one) == pddl_code(other)


def _same(one: TextFile, other: TextFile) -> bool:
    return one.name == other.name and (one == other or _same_code(one, other))
