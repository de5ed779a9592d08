"""The question on screen and its latest answer."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from lpgr_gui.state.document import Document
from lpgr_gui.state.lane import Lane
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.second_opinion import SecondOpinion, merged
from lpgr_gui.state.shown import Shown
from lpgr_gui.state.stops import Stops
from solver_core.recognizers.lp.explanation import Explanation
from solver_core.recognizers.question import interpret, pose
from solver_core.recognizers.result import Recognition, renumbered
from solver_core.recognizers.settings import Settings
from solver_core.reports.ranking import provenance, ranking_table
from solver_core.reports.table import Cell, Table
from solver_core.tasks.content import Trace
from solver_core.worker.messages import Describe, Explain, Failure, Job, Solve
from solver_core.worlds.world import World

_NEIGHBOURS_FIRST = 6


class Session(QObject):
    """`shown` is the last answer that arrived. While `stale`, it answers an earlier question.

    `injected` is the percentage of sensor noise added to the trace. `picked` is the goal that the
    user chose; until then the selection follows the leader.
    """

    changed = Signal()

    def __init__(
        self,
        document: Document,
        lane: Lane,
        second: SecondOpinion,
        notices: Notices,
        settings: Settings,
    ) -> None:
        super().__init__()
        self.document = document
        self.lane = lane
        self.second = second
        self._sources: tuple[object, ...] = ()
        self.settings = settings
        self.injected = 0
        self.picked: int | None = None
        self.trace: Trace | None = None
        self.stops: Stops | None = None
        self.shown: Shown | None = None
        self.stale = True
        self._notices = notices
        self._job: Solve | Describe | None = None
        self._answer: Recognition | None = None
        self._trace_key: tuple[object, ...] = ()
        lane.urgent.insert(0, lambda: [self._job] if self._job else [])
        lane.idle.append(self._nearest_work)
        lane.answered.connect(self._on_answer)
        second.search_lane.answered.connect(self._on_answer)
        document.changed.connect(self._on_input)

    @property
    def goal(self) -> int:
        """The selected goal."""
        if self.shown is None:
            return 0
        if self.picked is None or self.picked >= len(self.shown.result.goals):
            return self.shown.leader
        return self.picked

    @property
    def explanation(self) -> Explanation | None:
        """That of the selected goal, once a view has wished for `explanation_jobs`."""
        return self.lane.result(next(iter(self.explanation_jobs()), None), Explanation)

    def explanation_jobs(self) -> list[Job]:
        if self.shown is None or self.stale:
            return []
        return [Explain(self.shown.task, self.shown.question, self.goal)]

    def provenance(self) -> dict[str, Cell]:
        """The columns that say what produced an exported table."""
        assert self.shown
        edits: dict[str, Cell] = {"injected_noise": self.injected, "edited": self.document.edited}
        return provenance(self.shown.task, self.shown.settings) | edits

    def ranking(self) -> Table | None:
        if self.shown is None or self.stale:
            return None
        table = ranking_table(self.shown.task, self.shown.settings, self.shown.result)
        if proof := self.shown.proof:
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
        self.second.refine = refine
        self._on_input()

    def retry(self) -> None:
        self.lane.forget_failures()
        self.second.search_lane.forget_failures()
        self._on_input()

    def remaining_stops(self) -> Iterator[Job]:
        return self.stops.outward(self.settings) if self.stops else iter(())

    def _nearest_work(self) -> Iterator[Job]:
        yield from itertools.islice(self.remaining_stops(), _NEIGHBOURS_FIRST)
        yield from self._confirmation()

    def _confirmation(self) -> list[Job]:
        """Finding which drops are certain takes more solves, so it follows the ranking."""
        if (
            isinstance(self._job, Solve)
            and self._answer
            and any(g.drops for g in self._answer.goals)
        ):
            return [replace(self._job, quick=False)]
        return []

    def _on_input(self) -> None:
        self._update()
        self.changed.emit()
        self.lane.resume()

    def _on_answer(self) -> None:
        before = self.shown, self.trace
        self._update()
        if before != (self.shown, self.trace):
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
            self.stops = Stops(self.trace) if world else None
        self.stale = True
        if world:
            self._look_up(self.trace, world)
        else:
            self.second.follow(None, settings)
        failure = self.lane.result(self._job, Failure) or self.lane.result(
            self.second.rival_job, Failure
        )
        if failure := failure or self.second.search_lane.result(self.second.exact_job, Failure):
            self._notices.error("solve", failure.message, ("Try again", self.retry))
        else:
            self._notices.clear("solve")

    def _look_up(self, trace: Trace, world: World) -> None:
        settings, second = self.settings, self.second
        lp_settings = replace(settings, method="lp")
        question, positions = pose(trace.task, lp_settings)
        self._job = job = Solve(trace.content.task, question)
        confirmed = self.lane.result(replace(job, quick=False), Recognition)
        self._answer = answer = confirmed or self.lane.result(job, Recognition)
        second.follow(job if answer else None, settings)
        if answer is None or (second.rival_job and not second.rival):
            return
        self.stale = False
        exact, refines = second.exact, second.exact_job is not None
        sources = (trace, settings, answer, second.rival, exact, refines, second.refining)
        if sources != self._sources:
            self._sources = sources
            whole = merged(answer, second.rival or exact, is_rival=second.rival is not None)
            result = interpret(whole, positions, settings if second.rival else lp_settings)
            proof = exact and renumbered(exact, positions)
            self.shown = Shown(
                trace, world, settings, question, result, refines, proof, not second.refining
            )
