"""Acting a trace out: where the agent stands, and what it can do next."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from lpgr_gui.state.answer import Sighting
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.priority import Priority
from solver_core.authoring.acting import Walk, with_gaps_filled
from solver_core.authoring.refusals import refusal
from solver_core.pddl.lifted import LiftedTask
from solver_core.pddl.reading.task import read_task
from solver_core.planning.counters import NumericVariable
from solver_core.reports.wording import count
from solver_core.search.plans import NoPlan, Plan
from solver_core.tasks.model import Atom
from solver_core.worker.messages import Act, Describe, FindPlan
from solver_core.worlds.world import World

_FILLING_SECONDS = 15
_POLL_MILLISECONDS = 30
_NOT_JOINED = "No steps were found that join these observations. Remove any that are stray."
_GUESSED = (
    "Added {}, the cheapest way to join the observations. The recognizer takes a guessed step as "
    "seen. Undo takes this back."
)
_INTERLEAVED = (
    "The steps that join these observations mix the members of two groups, which a trace can't "
    "list. Ungroup them first."
)


class Acted(NamedTuple):
    """The steps taken so far. They refer to the `kept` observations by position."""

    plan: Plan
    kept: list[Sighting]


class Acting(QObject):
    """`walk` is None while it is being worked out. `acted` then stays as it last was.

    The states of `acted` are those of `world`.
    """

    changed = Signal()
    can_explain = Signal()

    def __init__(self, session: Session, notices: Notices) -> None:
        super().__init__()
        self.active = False
        self.walk: Walk | None = None
        self.acted: Acted | None = None
        self.world: World | None = None
        self._session = session
        self._notices = notices
        self._job: Act | None = None
        self._reading: tuple[object, Future[LiftedTask]] | None = None
        session.lane.wish(Priority.ACTING, lambda: [self._job] if self._job else [])
        session.lane.answered.connect(self._update)
        session.changed.connect(self._update)
        session.document.changed.connect(lambda: notices.clear("guessed"))
        session.document.opened.connect(lambda: self.set_active(False))

    @property
    def stuck_step(self) -> int | None:
        """The number of the first observation that doesn't follow from the steps before it."""
        return (
            None if not self.walk or self.walk.stuck is None else self._numbers()[self.walk.stuck]
        )

    @property
    def counters(self) -> list[tuple[NumericVariable, int]]:
        """Each with its value where the agent stands."""
        if not (self.acted and self.world) or self.stuck_step:
            return []
        state = self.acted.plan.states[-1]
        return [(counter, state[variable]) for variable, counter in self.world.counters.items()]

    def set_active(self, active: bool) -> None:
        if active != self.active:
            self.active = active
            self._update()
            self.changed.emit()
            self._session.lane.resume()

    def take(self, action: Atom, seen: bool) -> None:
        if self.walk and self._job:
            self._session.document.insert(len(self._job.steps), [action], seen)

    def why_not(self, action: Atom) -> str:
        """Why it doesn't apply. That is empty until the PDDL is read, and `can_explain` comes."""
        if not (self._job and self.walk and self.world) or self.walk.stuck is not None:
            return ""
        files = self._job.task.domain, self._job.task.problem
        if self._reading is None or self._reading[0] != files:
            reader = ThreadPoolExecutor(1)
            self._reading = files, reader.submit(read_task, *files)
            reader.shutdown(wait=False)
        if not self._reading[1].done():
            QTimer.singleShot(_POLL_MILLISECONDS, self, self.can_explain.emit)
            return ""
        state = zip(self.world.variables, self.walk.plan.states[-1], strict=True)
        fluents = {atom: i == value for atoms, value in state for i, atom in enumerate(atoms)}
        return refusal(self._reading[1].result(), fluents, action, self.counters)

    def start_over(self) -> None:
        self._session.document.set_steps(())

    def fill_gaps(self, seen: bool = False) -> None:
        """Put the cheapest steps that join the observations between them."""
        session = self._session
        if (trace := session.trace) is None:
            return
        job = Act(trace.content.task, trace.content.steps)

        def fill(outcome: Plan | NoPlan) -> None:
            now = session.trace and session.trace.content
            if not now or job != Act(now.task, now.steps):
                return
            if not (isinstance(outcome, Plan) and outcome.made == len(actions)):
                self._notices.error("request", _NOT_JOINED)
            elif (filled := with_gaps_filled(job.steps, outcome, seen)) is None:
                self._notices.error("request", _INTERLEAVED)
            else:
                session.document.set_steps(filled)
                if seen and (added := len(filled) - len(job.steps)):
                    self._notices.inform("guessed", _GUESSED.format(count(added, "guessed step")))

        actions = tuple(step.percept for step in job.steps if step.enabled and not step.noise)
        self._session.proving.lane.request(
            FindPlan(job.task, None, actions, _FILLING_SECONDS), fill
        )

    def _numbers(self) -> dict[int | None, int]:
        entries = self._session.trace.entries if self._session.trace else ()
        return {entry.source: number for number, entry in enumerate(entries, 1)}

    def _update(self) -> None:
        session, trace = self._session, self._session.trace
        self._job = job = (
            Act(trace.content.task, trace.content.steps) if trace and self.active else None
        )
        world = session.lane.result(job and Describe(job.task), World)
        walk = session.lane.result(job, Walk) if world else None
        acted, self.world = (self.acted, self.world) if self.active else (None, None)
        if walk and trace:
            self.world = world
            numbers, steps = self._numbers(), trace.content.steps
            acted = Acted(
                walk.plan, [Sighting(numbers[i], steps[i].percept) for i in walk.observed]
            )
        if walk is not self.walk or acted != self.acted:
            self.walk, self.acted = walk, acted
            self.changed.emit()
