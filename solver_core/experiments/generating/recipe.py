"""What a generated data set is made from."""

import re
from dataclasses import dataclass
from pathlib import Path

from solver_core.authoring.simulation import Observe
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Task

LEVELS = (10, 30, 50, 70, 100)
NOISE_RATE = 0.2


@dataclass(frozen=True)
class Recipe:
    """Each of the task's goals is in turn the true one. `seconds` limits each search."""

    task: Task
    name: str
    out: Path
    seed: int = 0
    extra_goals: int = 5
    samples: int = 3
    seconds: float = 60
    observe: Observe = "actions"
    agent: str = "steady"

    def __post_init__(self) -> None:
        if not re.fullmatch(r"\w[\w.-]*", self.name):
            raise InputError(
                f"the name {excerpt(self.name)} must be letters, digits, '-', '_' and '.'."
            )
        if not 0 <= self.extra_goals <= 1_000:
            raise InputError(f"there can be 0 to 1,000 extra goals, not {self.extra_goals}.")


def default_name(task: Task) -> str:
    """The domain's name."""
    code = re.sub(r";.*", "", task.domain.text.lower())
    return next(iter(re.findall(r"\(\s*domain\s+(\w[\w.-]*)", code)), "domain")
