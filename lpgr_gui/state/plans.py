"""The plans for the selected goal, searched apart from the LP work."""

from PySide6.QtCore import QObject, Signal

from lpgr_gui.state.session import Session
from lpgr_gui.state.work.lane import Lane
from lpgr_gui.state.work.priority import Priority
from solver_core.search.plans import NoPlan, Plan
from solver_core.worker.messages import Failure, FindPlan

SEARCH_SECONDS = 15


class Plans(QObject):
    """`complying` makes the kept observations. `direct` ignores them, and is found on request."""

    changed = Signal()

    def __init__(self, session: Session, lane: Lane) -> None:
        super().__init__()
        self.lane = lane
        self.compare = False
        self.seconds: float = SEARCH_SECONDS
        self.jobs: list[FindPlan] = []
        self._session = session
        lane.wish(Priority.PLAN, lambda: self.jobs)
        lane.answered.connect(self.changed)
        session.changed.connect(self._update)

    @property
    def complying(self) -> Plan | NoPlan | None:
        return self._outcome(0)

    @property
    def direct(self) -> Plan | NoPlan | None:
        return self._outcome(1)

    @property
    def searching(self) -> bool:
        """Whether a plan that is wanted has yet to appear."""
        return any(self._outcome(index) is None for index in range(len(self.jobs)))

    def set_compare(self, compare: bool) -> None:
        self.compare = compare
        self._update()

    def _outcome(self, index: int) -> Plan | NoPlan | None:
        job = self.jobs[index] if index < len(self.jobs) else None
        if failure := self.lane.result(job, Failure):
            return NoPlan(f"No plan can be shown: {failure.message}")
        outcome = self.lane.result(job, Plan) or self.lane.result(job, NoPlan)
        return outcome or (
            NoPlan("The search for a plan was cancelled.") if self.lane.paused else None
        )

    def _update(self) -> None:
        answer, goal = self._session.answer, self._session.goal
        jobs = []
        if answer:
            kept = tuple(sighting.action for sighting in answer.sightings(goal)[0])
            traces = [kept, ()] if self.compare else [kept]
            jobs = [FindPlan(answer.task, goal, actions, self.seconds) for actions in traces]
        if jobs != self.jobs:
            if jobs and self.jobs and jobs[0].task != self.jobs[0].task:
                self.lane.keep_only(jobs[0].task)
            self.jobs = jobs
            self.lane.resume()
        self.changed.emit()
