"""What goes to the solver process, and what comes back.

A job holds all that it needs, so a new process can take over from a dead one. Jobs are values:
equal jobs have equal results, which lets the client cache by job.
"""

from dataclasses import dataclass, replace

from solver_core.authoring.simulation import Observe
from solver_core.recognizers.question import Question
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import digest
from solver_core.tasks.content import Step
from solver_core.tasks.model import Percept, Task


@dataclass(frozen=True)
class Describe:
    """Gives a `World`, with no layout yet."""

    task: Task


@dataclass(frozen=True)
class LayOut:
    """Gives a `World` with its layout."""

    task: Task


@dataclass(frozen=True)
class Solve:
    """Gives a `Recognition`. A `quick` one doesn't say which drops are certain."""

    task: Task
    question: Question
    quick: bool = True

    def put_to(self, settings: Settings) -> "Solve":
        """The same observations and budget, for another method."""
        question = Question.of(
            self.question.percepts, replace(settings, complete=self.question.settings.complete)
        )
        question = replace(question, budget=self.question.budget)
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
    """Gives a `Plan` or `NoPlan`, perhaps after a draft. With no goal, any end will do."""

    task: Task
    goal: int | None
    percepts: tuple[Percept, ...]
    seconds: float
    complete: bool = False

    def __hash__(self) -> int:
        return hash((self.task, self.goal, digest(self.percepts)))


@dataclass(frozen=True)
class Act:
    """Gives a `Walk`."""

    task: Task
    steps: tuple[Step, ...]

    def __hash__(self) -> int:
        return hash((self.task, digest(self.steps)))


@dataclass(frozen=True)
class Simulate:
    """Gives a `Simulation`."""

    task: Task
    goal: int
    agent: str
    seed: int
    seconds: float
    observe: Observe = "actions"


@dataclass(frozen=True)
class SuggestRivals:
    """Gives a tuple of goals."""

    task: Task
    goal: int
    count: int
    seconds: float


Job = Describe | LayOut | Solve | Explain | WriteProgram | FindPlan | Act | Simulate | SuggestRivals


@dataclass(frozen=True)
class Request:
    """Cancels every earlier request. With no job it does only that."""

    number: int
    job: Job | None


@dataclass(frozen=True)
class Failure:
    """The result of a job that went wrong. `file` and `line` say where the input is at fault."""

    message: str
    file: str | None = None
    line: int | None = None


@dataclass(frozen=True)
class Incomplete(Failure):
    """In a trace that is said to be complete, the observation at `position` `needs` more."""

    position: int = 0
    needs: str = ""


@dataclass(frozen=True)
class Reply:
    """Each value replaces the one before. A request that isn't cancelled ends with one of None."""

    number: int
    value: object
