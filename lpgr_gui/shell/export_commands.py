"""Exporting what is on screen."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from lpgr_gui.look import pictures
from lpgr_gui.look.commands import Commands
from lpgr_gui.look.data_table import copy_table
from lpgr_gui.look.pictures import picture_makers
from lpgr_gui.look.saving import Saver
from lpgr_gui.panes.charts.insights import Insights
from lpgr_gui.panes.plan.plan_pane import PlanPane
from lpgr_gui.scenes import sheets
from lpgr_gui.shell.sweep import record_sweep
from lpgr_gui.shell.workbench import Workbench
from lpgr_gui.state import tables
from lpgr_gui.state.answer import Answer
from solver_core.reports.table import Table, as_csv
from solver_core.reports.wording import letter
from solver_core.search.plans import Plan
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.writer import task_archive
from solver_core.worker.messages import WriteProgram


class ExportCommands:
    """Results can be exported only while they are current."""

    def __init__(
        self, bench: Workbench, commands: Commands, saver: Saver, pane: PlanPane, insights: Insights
    ) -> None:
        self._bench = bench
        self._session = session = bench.session
        self._saver = saver
        self._pane = pane
        self._insights = insights
        add = functools.partial(commands.add, enabled=lambda: not session.stale)
        add("export-ranking", "&Ranking as CSV…", self._ranking, "Ctrl+E")
        add("copy-ranking", "&Copy ranking", lambda: copy_table(self._table()), "Ctrl+Shift+C")
        add("export-observations", "&Observations as CSV…", self._observations)
        add("export-scene", "&Scene as PNG or SVG…", self._scene)
        add(
            "export-chart",
            "C&hart as PNG, SVG or CSV…",
            self._chart,
            symbol="export",
            enabled=lambda: not session.stale and insights.chart,
        )
        add("export-animation", "Plan &animation as GIF…", self._animation, enabled=self._plan)
        add("export-storyboard", "Plan as a story&board…", self._storyboard, enabled=self._plan)
        add("export-plan", "&Plan as text…", self._plan_text, enabled=self._plan)
        add("export-program", "&Linear program as LP file…", self._ask_program)
        add("export-task", "&Task as archive…", self._task)
        add("export-sweep", "&Window while ε rises, as GIF…", self._sweep)

    @property
    def _answer(self) -> Answer:
        assert self._session.answer
        return self._session.answer

    @property
    def _letter(self) -> str:
        return letter(self._answer.marks[self._session.goal])

    def _table(self) -> Table:
        table = tables.ranking_table(self._session)
        assert table
        return table

    def _ranking(self) -> None:
        self._saver.offer("ranking", {".csv": functools.partial(as_csv, self._table())})

    def _observations(self) -> None:
        table = tables.observations_table(self._session)
        self._saver.offer("observations", {".csv": lambda: as_csv(table)})

    def _scene(self) -> None:
        self._saver.offer("scene", picture_makers(*sheets.side_by_side(self._pane.pictures())))

    def _chart(self) -> None:
        if chart := self._insights.chart:
            self._saver.offer(chart.name.lower(), chart.makers())

    def _plan(self) -> Plan | None:
        plan = self._bench.plans.complying
        return plan if isinstance(plan, Plan) and not self._session.stale else None

    def _plan_text(self) -> None:
        self._saver.offer(self._letter, {".plan": str(self._plan()).encode})

    def _storyboard(self) -> None:
        picture = self._pane.pictures()[0]
        makers = {".png": lambda: pictures.png_bytes(sheets.storyboard(picture))}
        self._saver.offer("storyboard", makers)

    def _animation(self) -> None:
        # Scenes cache as they paint, so the other thread gets its own.
        shots, speed = self._pane.pictures(private=True), self._bench.playback.speed
        if path := self._saver.ask("plan", ".gif"):
            self._write_gif(path, lambda cancel: sheets.frames(shots, speed, cancel))

    def _sweep(self) -> None:
        if path := self._saver.ask("epsilon", ".gif"):
            window = self._pane.window()
            record_sweep(window, self._bench, lambda shots: self._write_gif(path, lambda _: shots))

    def _write_gif(self, path: Path, frames: Callable[[Cancel], Iterable[pictures.Shot]]) -> None:
        self._bench.activity.exporter.start(
            lambda cancel: [pictures.gif_bytes(frames(cancel))],
            functools.partial(self._saver.write, path),
            self._bench.notices.file_error,
        )

    def _ask_program(self) -> None:
        answer, goal = self._answer, self._session.goal
        if path := self._saver.ask(self._letter, ".lp"):
            job = WriteProgram(answer.task, answer.question, goal)
            self._session.lane.request(job, lambda text: self._saver.write(path, text.encode()))

    def _task(self) -> None:
        trace, content = self._answer.trace, self._session.document.content
        assert content
        # The answer may be for the PDDL as it was before its latest comments.
        task = replace(content.task, observations=trace.task.observations)
        self._saver.offer("", {".tar.bz2": lambda: task_archive(task, trace.labels)})
