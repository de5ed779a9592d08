import csv
import os
import signal

import psutil
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QComboBox,
    QLineEdit,
)

from solver_core import Settings, load_task, recognize
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from solver_core.worker.messages import Solve
from tests.data import INPUTS, PLAIN, corridor, costs
from tests.hard_tasks import explosion
from tests.lpgr_gui.driver import LEFT, column, wait


def test_first_start_shows_a_solved_example_whose_answer_epsilon_changes(app):
    assert app.answer == "B"
    assert app.window.candidates.reason.text().startswith("None of these goals fits well")
    app.drag(app.window.controls.epsilon, 20)
    app.settle()
    assert (app.answer, app.fates) == ("A", ["kept"] * 4 + ["dropped"])
    assert [s.percept.words for s in app.stage.picture.frame.crossed] == ["move c6_0 c7_0"]
    assert app.window.controls.captions[0].text == "0.20 · may drop 1"
    assert "1 of 5 dropped: #5 move c6_0 c7_0" in app.window.candidates.figures.text


def test_open_an_archive_move_both_sliders_and_export(app, tmp_path, save_to):
    task = load_task(INPUTS / "noise-dropped")
    (archive := tmp_path / "hall.tar.bz2").write_bytes(task_archive(task, Labels()))
    app.open(archive)
    app.drag(app.window.controls.epsilon, 40)
    app.drag(app.window.controls.observability, 75)
    app.settle()
    path = save_to("ranking.csv")
    app.command("export-ranking")
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    # Step 0 is hidden, which leaves c4-c5, the stray c1-c0, and c5-c6. One may be dropped.
    assert app.fates == ["hidden", "kept", "dropped", "kept"]
    assert [(r["h"], r["selected"]) for r in rows] == [("3", "0"), ("3", "1"), ("1", "0")]
    expected = recognize(task, Settings(epsilon=0.4, observability=75))
    assert [int(r["h_obs"]) for r in rows] == [goal.observed_cost for goal in expected.goals]
    assert (rows[1]["h_obs"], rows[1]["dropped"]) == ("3", "2")
    assert {(r["task"], r["epsilon"], r["observability"]) for r in rows} == {("hall", "0.4", "75")}


@pytest.mark.skipif(os.name == "nt", reason="needs SIGSTOP")
def test_the_window_recovers_when_the_solver_dies_mid_solve(app):
    app.rest()
    victim = psutil.Process(app.bench.lane.process.pid)
    victim.send_signal(signal.SIGSTOP)
    app.choose_method("integer")
    app.drag(app.window.controls.epsilon, 20)
    assert isinstance(app.bench.lane.running, Solve)
    assert app.answer == "B  (out of date)"
    assert not app.window.commands.actions["export-ranking"].isEnabled()
    assert app.window.candidates.veil.isVisible()
    victim.kill()
    assert not app.settle().window.candidates.veil.isVisible()
    assert app.answer == "A"
    assert "restarted" in app.notices
    assert app.bench.lane.process.pid != victim.pid


def test_an_answer_is_current_only_for_the_question_that_it_answers(app):
    seen = []
    session = app.session
    session.changed.connect(
        lambda: seen.append(session.stale or session.answer.settings == session.settings)
    )
    for value in (90, 10, 50, 30):
        app.drag(app.window.controls.observability, value)
    app.settle()
    assert seen and all(seen)
    expected = recognize(load_task("noisy-sensor"), Settings(observability=30))
    assert (costs(session.answer.result), session.answer.result.visible) == (
        costs(expected),
        expected.visible,
    )


def test_once_idle_solving_is_done_sliders_need_no_solver(app):
    app.rest()
    for value in (20, 45, 80, 0):
        app.drag(app.window.controls.epsilon, value)
        assert not app.session.stale
    app.drag(app.window.controls.observability, 40)
    assert not app.session.stale


def test_long_work_can_be_cancelled(app, tmp_path):
    app.bench.library.open(explosion(tmp_path))
    wait(
        lambda: (
            app.window.status.spinner.isVisible()
            and "Translating" in app.window.status.caption.text()
        )
    )
    app.command("cancel")
    assert app.answer == "B"
    assert app.open(PLAIN).actions == ["move c3 c4", "move c4 c5"]


def test_bad_input_leaves_the_task_open_and_can_be_skipped(app):
    app.open(INPUTS / "refused-unclosed-bracket")
    assert "domain.pddl, line 1" in app.notices
    app.open(INPUTS / "refused-misspelt-action")
    assert "obs.dat, line 2: unknown action 'mvoe'" in app.notices
    assert len(app.actions) == 5
    app.press("Skip unknown actions")
    assert (app.settle().fates, app.notices) == (["kept", "impossible"], "")


def test_a_bad_first_task_falls_back_to_the_example(launch):
    app = launch(INPUTS / "refused-unknown-object")
    wait(lambda: app.session.answer)
    assert "c9" in app.notices
    assert app.answer == "B"


def test_the_ranking_sorts_and_selects_everywhere(app):
    table = app.all_numbers()
    # The order of the goals that are out depends on how far their searches came.
    first, *others = column(table, "goal")
    assert (first, sorted(others)) == ("at c10_0", ["at c0_0", "at c0_6"])
    assert table.order == [goal.index for goal in app.session.answer.ranking]
    QTest.mouseClick(
        table.header.viewport(),
        LEFT,
        pos=QPoint(table.header.sectionPosition(table.labels.index("h")) + 12, 20),
    )
    assert column(table, "h") == ["9", "11", "11"]
    app.click_cell(table, 0, 1)
    assert app.settle().stage.picture.frame.goal == 2
    QTest.mouseClick(app.stage.viewport(), LEFT, pos=app.cell((0, 0)))
    assert column(table, "goal")[table.currentIndex().row()] == "at c0_0"
    assert column(table, "true")[table.currentIndex().row()] == "★"


def test_method_settings_reach_the_solver(app):
    app.open("sparse-trace")
    app.choose_method("uncertainty")
    app.choose_method("HiGHS")
    assert app.settle().answer == "A or B"
    assert app.session.answer.question.settings.solver == "highs"


def test_settings_and_recent_tasks_are_kept(app, launch):
    app.open(PLAIN).drag(app.window.controls.epsilon, 30)
    app.command("theme-dark")
    app.close()
    again = launch().settle()
    assert (again.window.controls.epsilon.value(), again.bench.themes.choice) == (30, "dark")
    assert [location.name for location in again.bench.preferences.recent] == [
        "plain",
        "noisy-sensor",
    ]


def test_a_data_set_is_browsed_by_key_and_by_filter(app, tmp_path):
    for name in ("a/10/first", "a/30/second", "b/third"):
        corridor(tmp_path / "set" / name)

    def name():
        return app.settle().bench.document.content.task.name

    assert app.open(tmp_path / "set") and name() == "first"
    for key, expected in (
        (Qt.Key.Key_N, "second"),
        (Qt.Key.Key_N, "third"),
        (Qt.Key.Key_P, "second"),
    ):
        app.keys(key)
        assert name() == expected
    browser = app.window.browser
    QTest.keyClicks(browser.filter, "thi b/")
    wait(lambda: not app.bench.library.finder.busy and browser.matches.isVisible())
    assert browser.matches.topLevelItem(0).text(0) == "1 task"
    app.click_item(browser.matches, browser.matches.topLevelItem(0).child(0))
    assert name() == "third"


def test_every_control_has_an_accessible_name_and_no_key_is_taken_twice(app):
    for index in range(app.window.insights.tabs.count()):
        app.tab(app.window.insights.tabs.tabText(index))
    for kind in (QAbstractSlider, QAbstractItemView, QComboBox, QLineEdit, QAbstractButton):
        for widget in app.window.findChildren(kind):
            if widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                assert widget.accessibleName(), widget
    keys = [key.toString() for action in app.window.actions() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
