"""What the window puts off or does in slices must end as if it had been done at once."""

import dataclasses
import gc
import itertools
import sys
import threading
import weakref

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lpgr_gui.look import redraw
from lpgr_gui.scenes import layer
from lpgr_gui.shell import garbage
from lpgr_gui.state.work.disposal import dispose_gradually
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from tests.benchmarks import large_tasks
from tests.lpgr_gui.driver import cell, column, wait

TASK = large_tasks.wander(24, 60, 230)


@pytest.fixture
def large(launch, tmp_path):
    (tmp_path / "large.tar.bz2").write_bytes(task_archive(TASK, Labels()))
    app = launch(tmp_path / "large.tar.bz2")
    app.session.set_refine(False)
    app.session.adjust(solver="highs")
    return app.settle()


@pytest.fixture
def collector(qapp):
    interval, made = sys.getswitchinterval(), garbage.Collector(qapp)
    yield made
    made.timer.stop()
    sys.setswitchinterval(interval)
    gc.unfreeze()
    gc.enable()


def test_a_scene_painted_in_slices_ends_as_the_one_painted_at_once(large, monkeypatch):
    def picture(seconds):
        monkeypatch.setattr(layer, "_SLICE_SECONDS", seconds)
        large.command("theme-dark")
        large.drawn().stage.viewport().repaint()
        large.drawn().command("theme-light")
        large.window.pane.pictures()
        large.stage.viewport().repaint()
        unfinished = large.stage.picture.scene.unfinished
        wait(lambda: not large.stage.picture.scene.unfinished)
        return unfinished, large.stage.grab().toImage()

    large.bench.playback.seek(215.5)
    _, whole = picture(100)
    assert picture(1e-9) == (True, whole)


def test_rows_out_of_view_are_those_of_the_latest_answer(large):
    table = large.all_numbers()
    large.drag(large.window.controls.observability, 20)
    answer = large.settle().session.answer
    assert column(table, "h_Ω") == [str(goal.observed_cost) for goal in answer.ranking]
    large.click_goal(last := answer.ranking[-1].index)
    assert large.settle().session.goal == last
    assert cell(large.window.observations.chips, 229).startswith("230. move ")


def test_long_pddl_arrives_whole_and_no_part_of_it_counts_as_an_edit(large, monkeypatch):
    editor, document = large.window.editor, large.bench.document
    text = document.content.task.problem.text
    monkeypatch.setattr(redraw, "_SLICE_SECONDS", -1)
    large.command("pddl")
    editor.tabs.setCurrentIndex(1)
    wait(lambda: editor.view.toPlainText())
    document.gathering.emit()
    assert editor.view.loading and not document.edited
    QTest.keyClick(editor.view, Qt.Key.Key_Space)
    wait(lambda: not editor.typing)
    assert document.content.task.problem.text == editor.view.toPlainText() == f" {text}"
    large.bench.opener.confirm_discard = lambda: True
    large.open("two-rooms").command("pddl")
    wait(lambda: not editor.view.loading)
    document.gathering.emit()
    assert editor.view.toPlainText() == document.content.task.problem.text and not document.edited


def test_completions_that_take_several_turns_still_pop_up(large, monkeypatch):
    monkeypatch.setattr(redraw, "_SLICE_SECONDS", 1e-4)
    entry = large.window.observations.entry
    QTest.keyClicks(entry, "c9_9 c9_8")
    wait(lambda: entry.completer().popup().isVisible() and not redraw.redraws_waiting())
    assert entry.completer().currentCompletion() == "move c9_9 c9_8"
    entry.completer().popup().hide()


@pytest.mark.parametrize("name", ["keys-and-doors", "island-ferry", "word-towers"])
def test_a_closed_task_is_freed_with_no_collection(app, collector, monkeypatch, name):
    """Large replies are frozen, so a cycle that held one would keep it."""
    collector.timer.stop()
    app.open(name)
    for command in ("compare", "counts", "act"):
        app.command(command)
        app.settle()
    for title in ("Detour", "Why", "Noise", "Chance"):
        app.tab(title)
    held = (app.session.answer, app.session.answer.world, app.bench.plans.world)
    watched = list(map(weakref.ref, held))
    del held
    monkeypatch.setattr(layer, "_SLICE_SECONDS", 1e-9)
    app.stage.zoom_by(2)
    app.stage.viewport().repaint()
    app.open("two-rooms").rest()
    wait(lambda: not any(ref() for ref in watched), seconds=10)


def test_a_frozen_cycle_is_collected_once_the_user_turns_away(qapp, collector):
    class Ring:
        pass

    ring = Ring()
    ring.itself, watched = ring, weakref.ref(ring)
    reply = [[] for _ in range(100_000)]
    del ring
    collector.timer.timeout.emit()
    assert watched() and gc.get_freeze_count() > len(reply)
    qapp.applicationStateChanged.emit(Qt.ApplicationState.ApplicationInactive)
    assert not watched()


def test_a_reply_that_is_dropped_is_freed_whole_on_another_thread(qapp):
    threads = set()

    class Leaf:
        def __del__(self):
            threads.add(threading.get_ident())

    @dataclasses.dataclass
    class Reply:
        parts: object

    reply = Reply(Reply((tuple(Leaf() for _ in range(3_000)), {Leaf(): Leaf()})))
    last = weakref.ref(reply.parts.parts[0][0])
    dispose_gradually(reply)
    del reply
    wait(lambda: not last())
    assert threads and threading.get_ident() not in threads


def test_the_sort_order_outlasts_a_change_of_columns_but_not_the_task(app):
    table = app.all_numbers()
    point = QPoint(table.header.sectionPosition(table.labels.index("h")) + 12, 20)
    QTest.mouseClick(table.header.viewport(), Qt.MouseButton.LeftButton, pos=point)
    app.session.set_refine(False)
    assert "h*" not in app.settle().window.candidates.table.labels
    assert column(table, "h") == ["9", "11", "11"]
    app.open("two-rooms")
    assert table.order == [goal.index for goal in app.session.answer.ranking]


def test_a_chart_draws_no_line_across_what_is_unsolved(large):
    large.session.adjust(constraints=("seq", "order"))
    large.session.changed.connect(lambda: large.session.stale or large.bench.lane.pause())
    wait(lambda: not large.session.stale)
    chart = large.window.insights.chart
    chart.refresh()
    solved = [answer is not None for _, answer in chart.answers()]
    assert solved[-1] and not all(solved)
    pairs = sum(a and b for a, b in itertools.pairwise(solved))
    assert chart.curves[0].opts["connect"].sum() == pairs


def test_a_comparison_starts_at_the_zoom_of_the_plan_and_a_task_at_the_top(large):
    chips = large.window.observations.chips
    large.stage.zoom_by(2)
    large.command("compare")
    assert [stage.zoom for stage in large.settle().window.pane.stages] == [2, 2]
    chips.scrollToBottom()
    large.open("word-towers")
    assert not chips.verticalScrollBar().value()
    assert [stage.zoom for stage in large.window.pane.stages] == [1, 1]
