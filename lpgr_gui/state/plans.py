"""What the scene shows: the plans for the selected goal, searched apart from the LP work."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from lpgr_gui.state.acting import Acted, Acting
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.lane import Lane
from lpgr_gui.state.work.priority import Priority
from solver_core.search.plans import NoPlan, Plan
from solver_core.worker.messages import Failure, FindPlan, LayOut
from solver_core.worlds.world import World

SEARCH_SECONDS = 15


class Plans(QObject):
    """`complying` makes the kept observations. `direct` ignores them, and is found on request.

    `world` is the answer's, with its layout once that is found.
    """

    changed = Signal()

    def __init__(self, session: Session, acting: Acting, lane: Lane) -> None:
        super().__init__()
        self.lane = lane
        self.compare = False
        self.seconds: float = SEARCH_SECONDS
        self.jobs: list[FindPlan] = []
        self.world: World | None = None
        self._session = session
        self._acting = acting
        self._layout_job: LayOut | None = None
        self._outline: World | None = None
        lane.wish(Priority.LAYOUT, lambda: [self._layout_job] if self._layout_job else [])
        lane.wish(Priority.PLAN, lambda: self.jobs)
        lane.answered.connect(self._update)
        session.changed.connect(self._update)
        acting.changed.connect(self.changed)
        session.document.opened.connect(self._on_opened)

    @property
    def complying(self) -> Plan | NoPlan | None:
        return self._outcome(0)

    @property
    def direct(self) -> Plan | NoPlan | None:
        return self._outcome(1)

    @property
    def acted(self) -> Acted | None:
        """What the user has acted out, which takes the place of the complying plan."""
        theirs, ours = self._acting.world, self.world
        return (
            self._acting.acted if theirs and ours and theirs.variables == ours.variables else None
        )

    @property
    def start(self) -> int:
        """The time at which to show the plan: its start, or the moment that was scrubbed to."""
        plan = self.complying
        steps = plan.steps if isinstance(plan, Plan) and self._session.scrubbed else ()
        return max(
            (i for i, step in enumerate(steps, 1) if step.observation is not None), default=0
        )

    @property
    def searching(self) -> bool:
        """Whether a plan that is wanted, or the scene for it, has yet to appear."""
        job = self._layout_job
        drawing = job is not None and not self.lane.finished(job) and not self.lane.paused
        return drawing or any(self._outcome(index) is None for index in range(len(self.jobs)))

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

    def _on_opened(self) -> None:
        if content := self._session.document.content:
            self.lane.keep_only(content.task)
        self.set_compare(False)

    def _update(self) -> None:
        answer, goal = self._session.answer, self._session.goal
        jobs = []
        if answer and not answer.result.pending:
            kept = tuple(sighting.percept for sighting in answer.sightings(goal)[0])
            traces = [kept, ()] if self.compare else [kept]
            jobs = [
                FindPlan(
                    answer.task, goal, each, self.seconds, answer.result.complete and bool(each)
                )
                for each in traces
            ]
        self._find_world()
        if jobs != self.jobs:
            self.jobs = jobs
            self.lane.resume()
        self.changed.emit()
        for job in jobs:
            if self._session.answer is answer and (plan := self.lane.result(job, Plan)):
                self._session.learn(goal, plan)

    def _find_world(self) -> None:
        answer, before, earlier_job = self._session.answer, self.world, self._layout_job
        self._layout_job = job = LayOut(answer.task) if answer else None
        if not (answer and job):
            self.world = self._outline = None
        elif laid_out := self.lane.result(job, World):
            self.world = laid_out
        elif answer.world is not self._outline:
            self.world = self._outline = answer.world
            # After a goal is edited the picture stays, since the places are the same.
            if before and earlier_job and before.variables == answer.world.variables:
                old, new = earlier_job.task, job.task
                if (old.domain, old.problem) == (new.domain, new.problem):
                    self.world = replace(self.world, layout=before.layout, laid_out=before.laid_out)
        if self.world and not self.world.laid_out and self.lane.result(job, Failure):
            self.world = replace(self.world, laid_out=True)  # The timeline needs no layout.
