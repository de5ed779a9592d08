"""The question on screen and its latest answer."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from lpgr_gui.state.answer import Answer
from lpgr_gui.state.asked_pddl import AskedPddl
from lpgr_gui.state.document import Document
from lpgr_gui.state.gaps import answerable
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.proving import Proving
from lpgr_gui.state.slider_positions import SliderPositions
from lpgr_gui.state.work.lane import Lane
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.lp.explanation import Explanation
from solver_core.recognizers.question import interpret, pose
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.stored import stored
from solver_core.search.plans import Plan
from solver_core.tasks.content import Trace
from solver_core.tasks.files.workspace import Workspace
from solver_core.tasks.noise import strays_for
from solver_core.worker.messages import Describe, Explain, Failure, Incomplete, Job, Solve
from solver_core.worlds.world import World

_NEIGHBOURS_FIRST = 6
# Most tasks are answered within this, and then the last one's answer gives way with no flicker.
_LINGER_MS = 250
_PATIENCE = 6


class Session(QObject):
    """`answer` is the last that arrived. While `stale`, it answers an earlier question.

    It is also `stale` while it is `filling`, with some goals still to be solved.

    `injected` is the percentage of sensor noise added to the trace. `picked` is the goal that the
    user chose; until then the selection follows the leader. `pddl_error` says why the PDDL as it
    stands has no answer. While `scrubbed`, the trace is cut at a moment chosen in a chart.
    While a complete trace has a `gap`, the answer is the one that allows for unseen steps.
    """

    changed = Signal()

    def __init__(
        self, document: Document, lane: Lane, proving: Proving, notices: Notices, settings: Settings
    ) -> None:
        super().__init__()
        self.document = document
        self.lane = lane
        self.proving = proving
        self.settings = settings
        self.injected = 0
        self.picked: int | None = None
        self.scrubbed = False
        self.trace: Trace | None = None
        self.slider_positions: SliderPositions | None = None
        self.answer: Answer | None = None
        self.stale = True
        self.filling = False
        self.pddl_error: Failure | None = None
        self.gap: Incomplete | None = None
        self._notices = notices
        self._asked = AskedPddl()
        self._job: Solve | Describe | None = None
        self._rival_job: Solve | None = None
        self._longer: tuple[Solve | None, float] = (None, 0)
        self._lp_result: Recognition | None = None
        self._sources: tuple[object, ...] = ()
        self._trace_key: tuple[object, ...] = ()
        self._linger = QTimer(self, singleShot=True, interval=_LINGER_MS)
        self._linger.timeout.connect(self._forget_answer)
        lane.wish(Priority.ANSWER, lambda: [self._job] if self._job else [])
        lane.wish(Priority.RIVAL, lambda: [self._rival_job] if self._rival_job else [])
        lane.wish(Priority.NEAR_SLIDER_POSITIONS, lambda: self._slider_jobs(_NEIGHBOURS_FIRST))
        lane.wish(Priority.CERTAIN_DROPS, self._confirmation)
        lane.wish(Priority.OTHER_SLIDER_POSITIONS, self._slider_jobs)
        lane.answered.connect(self._on_answer)
        proving.lane.answered.connect(self._on_answer)
        document.changed.connect(self._on_input)
        document.opened.connect(self._on_opened)

    @property
    def goal(self) -> int:
        """The selected goal."""
        if self.answer is None:
            return 0
        if self.picked is None or self.picked >= len(self.answer.result.goals):
            return self.answer.leader
        return self.picked

    @property
    def explanation(self) -> Explanation | None:
        """That of the selected goal, once a pane has wished for `explanation_jobs`."""
        return self.lane.result(next(iter(self.explanation_jobs()), None), Explanation)

    def explanation_jobs(self) -> list[Job]:
        if self.answer is None or self.stale:
            return []
        return [Explain(self.answer.task, self.answer.question, self.goal)]

    @property
    def by_another_method(self) -> bool:
        """Whether the chosen recognizer is neither the LP nor the search that proves its answer."""
        return self.settings.method not in ("lp", "exact")

    @property
    def loading(self) -> bool:
        """Whether the task's first answer is on its way."""
        return not (self.answer or self.lane.result(self._job, Failure) or self.lane.paused)

    @property
    def _refines(self) -> bool:
        """Whether search checks the answer. It proves nothing about an agent that isn't steady."""
        return self.proving.runs and not self.by_another_method and self.settings.agent == "steady"

    @property
    def out_of_date(self) -> bool:
        return self.stale and not self.filling

    @property
    def settled(self) -> bool:
        """Whether the answer on screen is current and complete."""
        return not self.stale and all(map(self.lane.finished, self._confirmation()))

    @property
    def shows_current_goals(self) -> bool:
        """Whether a row of the ranking is the document's goal of that index."""
        content = self.document.content
        return bool(content and self.answer and self.answer.task.goals == content.task.goals)

    def select(self, goal: int | None) -> None:
        if goal != self.picked:
            self.picked = goal
            self.changed.emit()
            self.lane.refresh()

    def adjust(self, **changes: Any) -> None:
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.settings = settings
            self.scrubbed &= not {"observability", "prefix"} & changes.keys()
            self._on_input()

    def scrub(self, percent: float) -> None:
        """Show the moment at which this much of the trace had been seen."""
        self.settings = replace(self.settings, prefix=True, observability=percent)
        self.scrubbed = True
        self._on_input()

    def inject(self, percent: int) -> None:
        if percent != self.injected:
            self.injected = percent
            self._on_input()

    def set_refine(self, refine: bool) -> None:
        self.proving.enabled = refine
        self._on_input()

    def learn(self, goal: int, plan: Plan) -> None:
        """Take in a plan that was found for the current answer."""
        if not self.stale and self.proving.learn(goal, plan):
            self._on_answer()

    def retry(self) -> None:
        self.lane.forget_failures()
        self.proving.lane.forget_failures()
        self._on_input()

    def workspace(self) -> Workspace | None:
        if (content := self.document.content) is None:
            return None
        picked = self.picked if (self.picked or 0) < len(content.task.goals) else None
        settings = stored(replace(self.settings, episode=""))  # The content has it.
        sources = dict(self.document.sources)
        return Workspace(content, settings, self.injected, picked, self.proving.runs, sources)

    def beside(self, lp_job: Solve) -> Solve | None:
        """The job whose result is added to the LP's: the chosen rival's, or else the proof's."""
        if self.by_another_method:
            return lp_job.put_to(self.settings)
        exact = replace(self.settings, method="exact", time_limit=self._time_limit(lp_job))
        return lp_job.put_to(exact) if self._refines else None

    def keep_proving(self) -> None:
        """Give search more time, for the question on screen alone."""
        if isinstance(self._job, Solve):
            self._longer = self._job, self._time_limit(self._job) * _PATIENCE
            self._on_input()

    def _time_limit(self, lp_job: Solve) -> float:
        job, seconds = self._longer
        return max(seconds if job == lp_job else 0, self.settings.time_limit)

    def _slider_jobs(self, most: int | None = None) -> Iterator[Job]:
        positions = self.slider_positions
        return itertools.islice(positions.outward(self.settings) if positions else (), most)

    def _confirmation(self) -> list[Job]:
        """Finding which drops are certain takes more solves, so it follows the ranking."""
        result = self._lp_result
        if isinstance(self._job, Solve) and result and any(goal.drops for goal in result.goals):
            return [replace(self._job, quick=False)]
        return []

    def _on_opened(self) -> None:
        self._longer = None, 0
        if self.out_of_date:
            self._linger.start()

    def _forget_answer(self) -> None:
        self.answer, self._sources = None, ()
        self.changed.emit()

    def _on_input(self) -> None:
        self._update()
        self.changed.emit()
        self.lane.resume()

    def _on_answer(self) -> None:
        before = self.answer, self.trace, self.stale, self.pddl_error, self.gap
        goal = self.goal
        self._update()
        if before != (self.answer, self.trace, self.stale, self.pddl_error, self.gap):
            self.changed.emit()
        if goal != self.goal:  # A proof can move the selection, and with it what panes wish for.
            self.lane.refresh()

    def _update(self) -> None:
        if (content := self.document.content) is None:
            return
        episode = content.episode if content.shelf else ""
        if (self.settings.priors, self.settings.episode) != (content.priors, episode):
            self.settings = replace(self.settings, priors=content.priors, episode=episode)
        settings, content = self.settings, self._asked.of(content)
        self._job = Describe(content.task)
        world = self.lane.result(self._job, World)
        key = (content, world, self.injected, settings.seed)
        if self.trace is None or key != self._trace_key:
            self._trace_key = key
            real = (step.percept for step in content.steps)
            noisy = world if self.injected else None
            strays = strays_for(real, noisy.actions, noisy.variables) if noisy else ()
            self.trace = Trace.of(content, self.injected / 100, strays, settings.seed)
            self.slider_positions = SliderPositions(self.trace) if world else None
        self.stale, self.filling = True, False
        if world:
            self._asked.accept(content.task)
            self._look_up(self.trace, world)
        else:
            self._ask_beside(None)
        self._report(
            self.lane.result(self._job, Failure)
            or self.lane.result(self._rival_job, Failure)
            or self.proving.lane.result(self.proving.job, Failure)
        )

    def _report(self, failure: Failure | None) -> None:
        in_pddl = failure and failure.file and isinstance(self._job, Describe)
        self.pddl_error = failure if in_pddl else None
        if failure and not in_pddl:
            self._notices.error("solve", failure.message, ("Try again", self.retry))
        else:
            self._notices.clear("solve")

    def _look_up(self, trace: Trace, world: World) -> None:
        settings, proving = self.settings, self.proving
        question, positions = pose(trace.task, replace(settings, method="lp"))
        posed = Solve(trace.content.task, question)
        self._job = job = answerable(posed, self.lane)
        # The last gap stands until this is answered, or its notice would flicker.
        if not question.settings.complete or self.lane.finished(posed):
            self.gap = self.lane.result(posed, Incomplete)
        if job is not posed:
            question, settings = job.question, replace(settings, complete=False)
        confirmed = self.lane.result(replace(job, quick=False), Recognition)
        lp = (
            confirmed if confirmed and not confirmed.pending else self.lane.result(job, Recognition)
        )
        self._lp_result = lp if lp and not lp.pending else None
        self._ask_beside(job if self._lp_result else None)
        rival = self.lane.result(self._rival_job, Recognition)
        if lp is None or (self.by_another_method and not rival):
            return
        self.stale = self.filling = bool(lp.pending)
        self.gap = self.lane.result(posed, Incomplete)
        self._linger.stop()
        other = rival or proving.result
        # While the ranking fills, search has no job yet, but its columns are in place.
        refines = self._refines
        sources = (trace, settings, lp, other, refines, proving.under_way)
        if sources != self._sources:
            self._sources = sources
            result = interpret(merged(lp, other), positions, settings)
            notes = (*trace.content.trace_notes, *result.warnings)
            result = replace(result, warnings=notes, marks=trace.content.task.marks)
            settings = replace(settings, time_limit=self._time_limit(job))
            self.answer = Answer(
                trace, world, settings, question, result, refines, proving.under_way
            )

    def _ask_beside(self, lp_job: Solve | None) -> None:
        """A rival is quick, and shares the LP's lane. A proof waits its turn on the other."""
        job, is_rival = lp_job and self.beside(lp_job), self.by_another_method
        self._rival_job = job if is_rival else None
        self.proving.ask(None if is_rival else job)


def merged(lp: Recognition, other: Recognition | None) -> Recognition:
    """The LP's values with a rival's scores. The exact method's result has them already."""
    if other is None or other.goals[0].score is None:
        return other if other and not other.pending else lp
    goals = (replace(a, score=b.score) for a, b in zip(lp.goals, other.goals, strict=True))
    return replace(lp, goals=tuple(goals), selected=other.selected, course=None)
