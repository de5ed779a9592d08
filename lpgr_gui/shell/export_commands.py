"""Exporting what is on screen."""

import functools
from dataclasses import replace

from lpgr_gui.look import pictures
from lpgr_gui.look.commands import Commands
from lpgr_gui.look.data_table import copy_table
from lpgr_gui.look.pictures import picture_makers
from lpgr_gui.look.saving import Saver
from lpgr_gui.panes.charts.insights import Insights
from lpgr_gui.panes.plan.plan_pane import PlanPane
from lpgr_gui.scenes import sheets
from lpgr_gui.state import tables
from lpgr_gui.state.activity import Activity
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.playback import Playback
from lpgr_gui.state.session import Session
from solver_core.reports.table import Table, as_csv
from solver_core.reports.wording import letter
from solver_core.search.plans import Plan
from solver_core.tasks.files.writer import task_archive
from solver_core.worker.messages import WriteProgram


class ExportCommands:
    """Results can be exported only while they are current."""

    def __init__(
        self,
        session: Session,
        plans: Plans,
        playback: Playback,
        activity: Activity,
        notices: Notices,
        commands: Commands,
        saver: Saver,
        pane: PlanPane,
        insights: Insights,
    ) -> None:
        self._session = session
        self._plans = plans
        self._playback = playback
        self._activity = activity
        self._notices = notices
        self._saver = saver
        self._pane = pane
        self._insights = insights
        add = functools.partial(commands.add, enabled=lambda: not session.stale)
        add("export-ranking", "&Ranking as CSV…", self._ranking, "Ctrl+E")
        add(
            "copy-ranking",
            "&Copy ranking",
            lambda: copy_table(self._ranking_table()),
            "Ctrl+Shift+C",
        )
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

    @property
    def _answer(self) -> Answer:
        assert self._session.answer
        return self._session.answer

    @property
    def _goal_name(self) -> str:
        return self._saver.name_for(letter(self._answer.marks[self._session.goal]))

    def _ranking_table(self) -> Table:
        table = tables.ranking_table(self._session)
        assert table
        return table

    def _ranking(self) -> None:
        self._saver.offer(
            self._saver.name_for("ranking"),
            {".csv": functools.partial(as_csv, self._ranking_table())},
        )

    def _observations(self) -> None:
        table = tables.observations_table(self._session)
        self._saver.offer(self._saver.name_for("observations"), {".csv": lambda: as_csv(table)})

    def _scene(self) -> None:
        size, paint = sheets.side_by_side(self._pane.pictures())
        self._saver.offer(self._saver.name_for("scene"), picture_makers(size, paint))

    def _chart(self) -> None:
        if chart := self._insights.chart:
            name = self._saver.name_for(chart.accessibleName().lower())
            self._saver.offer(name, chart.makers())

    def _plan(self) -> Plan | None:
        plan = self._plans.complying
        return plan if isinstance(plan, Plan) and not self._session.stale else None

    def _plan_text(self) -> None:
        name = self._goal_name
        self._saver.offer(name, {".plan": str(self._plan()).encode})

    def _storyboard(self) -> None:
        picture = self._pane.pictures()[0]
        makers = {".png": lambda: pictures.png_bytes(sheets.storyboard(picture))}
        self._saver.offer(self._saver.name_for("storyboard"), makers)

    def _animation(self) -> None:
        # Scenes cache as they paint, so the other thread gets its own.
        shots, speed = self._pane.pictures(private=True), self._playback.speed
        if path := self._saver.ask(self._saver.name_for("plan"), ".gif"):
            self._activity.exporter.start(
                lambda cancel: [pictures.gif_bytes(sheets.frames(shots, speed, cancel))],
                functools.partial(self._saver.write, path),
                self._notices.file_error,
            )

    def _ask_program(self) -> None:
        answer, goal = self._answer, self._session.goal
        if path := self._saver.ask(self._goal_name, ".lp"):
            job = WriteProgram(answer.task, answer.question, goal)
            self._session.lane.request(job, lambda text: self._saver.write(path, text.encode()))

    def _task(self) -> None:
        trace, content = self._answer.trace, self._session.document.content
        assert content
        # The answer may be for the PDDL as it was before its latest comments.
        task = replace(content.task, observations=trace.task.observations)
        self._saver.offer(task.name, {".tar.bz2": lambda: task_archive(task, trace.labels)})
