"""The question on screen and its latest answer."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from lpgr_gui.look.notices import Notices
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.document import Document
from lpgr_gui.state.proving import Proving
from lpgr_gui.state.slider_positions import SliderPositions
from lpgr_gui.state.work.lane import Lane
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.lp.explanation import Explanation
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.question import interpret, pose
from solver_core.recognizers.result import Recognition, renumbered
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.stored import stored
from solver_core.reports.ranking import provenance, ranking_table
from solver_core.reports.table import Cell, Table
from solver_core.tasks.content import Trace
from solver_core.tasks.files.workspace import Workspace
from solver_core.worker.messages import Describe, Explain, Failure, Job, Solve
from solver_core.worlds.world import World

_NEIGHBOURS_FIRST = 6


class Session(QObject):
    """`answer` is the last answer that arrived. While `stale`, it answers an earlier question.

    `injected` is the percentage of sensor noise added to the trace. `picked` is the goal that the
    user chose; until then the selection follows the leader.
    """

    changed = Signal()

    def __init__(
        self,
        document: Document,
        lane: Lane,
        proving: Proving,
        notices: Notices,
        settings: Settings,
    ) -> None:
        super().__init__()
        self.document = document
        self.lane = lane
        self.proving = proving
        self._rival_job: Solve | None = None
        self._sources: tuple[object, ...] = ()
        self.settings = settings
        self.injected = 0
        self.picked: int | None = None
        self.trace: Trace | None = None
        self.slider_positions: SliderPositions | None = None
        self.answer: Answer | None = None
        self.stale = True
        self._notices = notices
        self._job: Solve | Describe | None = None
        self._lp_result: Recognition | None = None
        self._trace_key: tuple[object, ...] = ()
        lane.wish(Priority.ANSWER, lambda: [self._job] if self._job else [])
        lane.wish(Priority.RIVAL, lambda: [self._rival_job] if self._rival_job else [])
        lane.wish(Priority.NEAR_SLIDER_POSITIONS, lambda: self._slider_jobs(_NEIGHBOURS_FIRST))
        lane.wish(Priority.CERTAIN_DROPS, self._confirmation)
        lane.wish(Priority.OTHER_SLIDER_POSITIONS, self._slider_jobs)
        lane.answered.connect(self._on_answer)
        proving.lane.answered.connect(self._on_answer)
        document.changed.connect(self._on_input)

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
        """That of the selected goal, once a view has wished for `explanation_jobs`."""
        return self.lane.result(next(iter(self.explanation_jobs()), None), Explanation)

    def explanation_jobs(self) -> list[Job]:
        if self.answer is None or self.stale:
            return []
        return [Explain(self.answer.task, self.answer.question, self.goal)]

    def provenance(self) -> dict[str, Cell]:
        """The columns that say what produced an exported table."""
        assert self.answer
        edits: dict[str, Cell] = {"injected_noise": self.injected, "edited": self.document.edited}
        return provenance(self.answer.task, self.answer.settings) | edits

    def ranking(self) -> Table | None:
        if self.answer is None or self.stale:
            return None
        table = ranking_table(self.answer.task, self.answer.settings, self.answer.result)
        if proof := self.answer.proof:
            rows = [[*row, i in proof.selected] for i, row in enumerate(table.rows)]
            table = Table([*table.header, "exact_selected"], rows)
        return table.with_constants(self.provenance())

    @property
    def settled(self) -> bool:
        """Whether the answer on screen is current and complete."""
        return not self.stale and all(map(self.lane.finished, self._confirmation()))

    def select(self, goal: int | None) -> None:
        if goal != self.picked:
            self.picked = goal
            self.changed.emit()
            self.lane.refresh()

    def adjust(self, **changes: Any) -> None:
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.settings = settings
            self._on_input()

    def inject(self, percent: int) -> None:
        if percent != self.injected:
            self.injected = percent
            self._on_input()

    def set_refine(self, refine: bool) -> None:
        self.proving.enabled = refine
        self._on_input()

    def retry(self) -> None:
        self.lane.forget_failures()
        self.proving.lane.forget_failures()
        self._on_input()

    def workspace(self) -> Workspace | None:
        if (content := self.document.content) is None:
            return None
        picked = self.picked if (self.picked or 0) < len(content.task.goals) else None
        return Workspace(content, stored(self.settings), self.injected, picked)

    def _slider_jobs(self, most: int | None = None) -> Iterator[Job]:
        positions = self.slider_positions
        return itertools.islice(positions.outward(self.settings) if positions else (), most)

    def _confirmation(self) -> list[Job]:
        """Finding which drops are certain takes more solves, so it follows the ranking."""
        if (
            isinstance(self._job, Solve)
            and self._lp_result
            and any(g.drops for g in self._lp_result.goals)
        ):
            return [replace(self._job, quick=False)]
        return []

    def _on_input(self) -> None:
        self._update()
        self.changed.emit()
        self.lane.resume()

    def _on_answer(self) -> None:
        before = self.answer, self.trace
        self._update()
        if before != (self.answer, self.trace):
            self.changed.emit()

    def _update(self) -> None:
        if (content := self.document.content) is None:
            return
        settings = self.settings
        self._job = Describe(content.task)
        world = self.lane.result(self._job, World)
        key = (content, world, self.injected, settings.seed)
        if self.trace is None or key != self._trace_key:
            self._trace_key = key
            actions = world.actions if world else ()
            self.trace = Trace.of(content, self.injected / 100, actions, settings.seed)
            self.slider_positions = SliderPositions(self.trace) if world else None
        self.stale = True
        if world:
            self._look_up(self.trace, world)
        else:
            self._ask_beside(None)
        failure = self.lane.result(self._job, Failure) or self.lane.result(self._rival_job, Failure)
        if failure := failure or self.proving.lane.result(self.proving.job, Failure):
            self._notices.error("solve", failure.message, ("Try again", self.retry))
        else:
            self._notices.clear("solve")

    def _look_up(self, trace: Trace, world: World) -> None:
        settings, proving = self.settings, self.proving
        lp_settings = replace(settings, method="lp")
        question, positions = pose(trace.task, lp_settings)
        self._job = job = Solve(trace.content.task, question)
        confirmed = self.lane.result(replace(job, quick=False), Recognition)
        self._lp_result = answer = confirmed or self.lane.result(job, Recognition)
        self._ask_beside(job if answer else None)
        rival = self.lane.result(self._rival_job, Recognition)
        if answer is None or (self._rival_job and not rival):
            return
        self.stale = False
        exact, refines = proving.result, proving.job is not None
        sources = (trace, settings, answer, rival, exact, refines, proving.under_way)
        if sources != self._sources:
            self._sources = sources
            whole = _merged(answer, rival or exact, is_rival=rival is not None)
            result = interpret(whole, positions, settings if rival else lp_settings)
            proof = exact and renumbered(exact, positions)
            self.answer = Answer(
                trace, world, settings, question, result, refines, proof, not proving.under_way
            )

    def _ask_beside(self, lp_job: Solve | None) -> None:
        """A rival is quick, and shares the LP's lane. A proof waits its turn on the other."""
        settings, is_rival = self.settings, METHODS[self.settings.method].rival
        self._rival_job = lp_job.put_to(settings) if lp_job and is_rival else None
        exact = replace(settings, method="exact")
        self.proving.ask(lp_job.put_to(exact) if lp_job and not is_rival else None)


def _merged(lp: Recognition, other: Recognition | None, is_rival: bool) -> Recognition:
    """The paper's values, with what the other method adds. Only a rival replaces `selected`."""
    if other is None:
        return lp
    if is_rival:
        goals = (replace(a, score=b.score) for a, b in zip(lp.goals, other.goals, strict=True))
        return replace(lp, goals=tuple(goals), selected=other.selected)
    return replace(
        lp, goals=other.goals, warnings=tuple(dict.fromkeys(other.warnings + lp.warnings))
    )
