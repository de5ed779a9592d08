"""Exporting what is on screen."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPainter

from lpgr_gui import pictures
from lpgr_gui.commands.registry import Commands
from lpgr_gui.commands.saving import Saver
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.state.playback import STEPS_A_SECOND
from lpgr_gui.state.shown import Shown
from lpgr_gui.state.workbench import Workbench
from lpgr_gui.views.data_table import copy_table
from lpgr_gui.views.insights import Insights
from lpgr_gui.views.plan_pane import PlanPane
from solver_core.reports.table import Cell, Table, as_csv
from solver_core.reports.wording import letter
from solver_core.search.plans import Plan
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.writer import task_archive
from solver_core.worker.messages import Failure, WriteProgram

_SLIDE = QSizeF(800, 540)
_MOST_PIXELS = 8_000
_FRAMES_A_STEP = 6
_MOST_FRAMES = 360


class ExportCommands:
    """Results can be exported only while they are current."""

    def __init__(
        self, bench: Workbench, commands: Commands, saver: Saver, pane: PlanPane, insights: Insights
    ) -> None:
        self._bench = bench
        self._saver = saver
        self._pane = pane
        self._insights = insights
        self._program: tuple[WriteProgram, Path] | None = None
        add = functools.partial(commands.add, enabled=lambda: not bench.session.stale)
        add("export-ranking", "&Ranking as CSV…", self._ranking, "Ctrl+E", symbol="export")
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
            "C&hart as PNG or SVG…",
            self._chart,
            enabled=lambda: not bench.session.stale and insights.chart,
        )
        add("export-animation", "Plan &animation as GIF…", self._animation, enabled=self._plan)
        add("export-plan", "&Plan as text…", self._plan_text, enabled=self._plan)
        add("export-program", "&Linear program as LP file…", self._ask_program)
        add("export-task", "&Task as archive…", self._task)
        bench.lane.urgent.append(lambda: [self._program[0]] if self._program else [])
        bench.lane.answered.connect(self._write_program)

    @property
    def _shown(self) -> Shown:
        assert self._bench.session.shown
        return self._bench.session.shown

    def _name(self, what: str) -> str:
        return f"{self._shown.task.name}-{what}"

    def _ranking_table(self) -> Table:
        table = self._bench.session.ranking()
        assert table
        return table

    def _ranking(self) -> None:
        self._saver.offer(
            self._name("ranking"), {".csv": functools.partial(as_csv, self._ranking_table())}
        )

    def _observations(self) -> None:
        shown, goal = self._shown, self._bench.session.goal
        rows: list[list[Cell]] = [
            [number, str(entry.step.action), fate, entry.step.noise]
            for number, (entry, fate) in enumerate(
                zip(shown.trace.entries, shown.fates(goal), strict=True), 1
            )
        ]
        table = Table(["step", "action", "status", "known_noise"], rows)
        table = table.with_constants(
            {"goal": str(shown.task.goals[goal])} | self._bench.session.provenance()
        )
        self._saver.offer(self._name("observations"), {".csv": lambda: as_csv(table)})

    def _scene(self) -> None:
        size, paint = _side_by_side(self._pane.pictures())
        self._saver.offer(self._name("scene"), picture_makers(size, paint))

    def _chart(self) -> None:
        if chart := self._insights.chart:
            self._saver.offer(self._name("chart"), picture_makers(chart.size(), chart.paint_on))

    def _plan(self) -> Plan | None:
        plan = self._bench.plans.complying
        return plan if isinstance(plan, Plan) and not self._bench.session.stale else None

    def _plan_text(self) -> None:
        name = self._name(letter(self._bench.session.goal))
        self._saver.offer(name, {".plan": str(self._plan()).encode})

    def _animation(self) -> None:
        # Scenes cache as they paint, so the other thread gets its own.
        shots, speed = self._pane.pictures(private=True), self._bench.playback.speed
        if path := self._saver.ask(self._name("plan"), ".gif"):
            self._bench.exporter.start(
                lambda cancel: [pictures.gif_bytes(_frames(shots, speed, cancel))],
                functools.partial(self._saver.write, path),
                self._bench.fail,
            )

    def _ask_program(self) -> None:
        shown, goal = self._shown, self._bench.session.goal
        if path := self._saver.ask(self._name(letter(goal)), ".lp"):
            self._program = WriteProgram(shown.task, shown.question, goal), path
            self._write_program()
            self._bench.lane.resume()

    def _write_program(self) -> None:
        lane = self._bench.lane
        if self._program and lane.finished(self._program[0]):
            (job, path), self._program = self._program, None
            if failure := lane.result(job, Failure):
                self._bench.fail(failure.message)
            elif text := lane.result(job, str):
                self._saver.write(path, text.encode())

    def _task(self) -> None:
        trace = self._shown.trace
        self._saver.offer(
            trace.task.name, {".tar.bz2": lambda: task_archive(trace.task, trace.labels)}
        )


def picture_makers(size: QSize, paint: pictures.Paint) -> dict[str, Callable[[], bytes]]:
    scale = min(2, _MOST_PIXELS / max(size.width(), size.height()))
    return {
        ".png": lambda: pictures.png_bytes(pictures.render(size, paint, scale)),
        ".svg": lambda: pictures.svg_bytes(size, paint),
    }


def _side_by_side(shots: list[Picture]) -> tuple[QSize, pictures.Paint]:
    sizes = [shot.full_size(_SLIDE) for shot in shots]
    height = max(size.height() for size in sizes)

    def paint(painter: QPainter) -> None:
        left = 0.0
        for shot, size in zip(shots, sizes, strict=True):
            shot.paint(painter, QRectF(left, 0, size.width(), height))
            left += size.width()

    return QSizeF(sum(size.width() for size in sizes), height).toSize(), paint


def _frames(shots: list[Picture], speed: float, cancel: Cancel) -> Iterator[tuple[QImage, int]]:
    length = max(shot.frame.length for shot in shots)
    a_step = max(1, min(_FRAMES_A_STEP, _MOST_FRAMES // max(1, length)))
    for index in range(length * a_step + 1):
        cancel.check()
        times = [min(index / a_step, shot.frame.length) for shot in shots]
        moment = [
            replace(s, frame=replace(s.frame, time=t)) for s, t in zip(shots, times, strict=True)
        ]
        size, paint = _side_by_side(moment)
        duration = max(20, round(1000 / (STEPS_A_SECOND * speed * a_step)))
        image = pictures.render(size, paint, min(1, 1_600 / max(size.width(), size.height())))
        yield image, 1_200 if index in (0, length * a_step) else duration
