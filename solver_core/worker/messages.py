"""What goes to the solver process, and what comes back.

A job holds all that it needs, so a new process can take over from a dead one. Jobs are values:
equal jobs have equal results, which lets the client cache by job.
"""

from dataclasses import dataclass

from solver_core.recognizers.question import Question
from solver_core.recognizers.settings import Settings
from solver_core.tasks.model import Atom, Task


@dataclass(frozen=True)
class Describe:
    """Gives a `World`."""

    task: Task


@dataclass(frozen=True)
class Solve:
    """Gives a `Recognition`. A `quick` one doesn't say which drops are certain."""

    task: Task
    question: Question
    quick: bool = True

    def put_to(self, settings: Settings) -> "Solve":
        """The same observations, for another method."""
        question = Question.of(self.question.actions, settings)
        return Solve(self.task, question, quick=settings.method != "exact")


@dataclass(frozen=True)
class Explain:
    """Gives an `Explanation`."""

    task: Task
    question: Question
    goal: int


@dataclass(frozen=True)
class WriteProgram:
    """Gives the text of an LP file."""

    task: Task
    question: Question
    goal: int


@dataclass(frozen=True)
class FindPlan:
    """Gives a `Plan` or `NoPlan`, perhaps after a draft."""

    task: Task
    goal: int
    actions: tuple[Atom, ...]
    seconds: float


Job = Describe | Solve | Explain | WriteProgram | FindPlan


@dataclass(frozen=True)
class Request:
    """Cancels every earlier request. With no job it does only that."""

    number: int
    job: Job | None


@dataclass(frozen=True)
class Failure:
    """The result of a job that went wrong."""

    message: str


@dataclass(frozen=True)
class Reply:
    """Each value replaces the one before. A request that isn't cancelled ends with one of None."""

    number: int
    value: object
