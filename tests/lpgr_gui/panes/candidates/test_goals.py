import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDoubleSpinBox

from solver_core import load_task
from tests.data import corridor, plain
from tests.lpgr_gui.driver import LEFT, wait

Key = Qt.Key


@pytest.fixture
def hall(launch, tmp_path):
    return launch(corridor(tmp_path / "hall", real_hyp_dat="(at c6)")).settle()


def goals(app):
    return [str(goal) for goal in app.bench.document.content.task.goals]


def test_a_goal_is_completed_checked_in_place_and_taken_from_the_scene(hall):
    form = hall.window.candidates.form
    hall.command("add-goal")
    hall.type("(at c99)")
    hall.keys(Key.Key_Return)
    assert form.fault.text().startswith("Unknown object 'c99'") and form.isVisible()
    form.text.selectAll()
    hall.type("c6")
    popup = form.completer.popup()
    QTest.keyClick(popup, Key.Key_Down)
    QTest.keyClick(popup, Key.Key_Return)
    assert form.text.text() == "(at c6)"
    QTest.mouseClick(form.accept, LEFT)
    assert "Goal B is the same" in form.fault.text()
    form.text.clear()
    hall.bench.playback.seek(2)
    QTest.mouseClick(form.from_scene, LEFT)
    first = form.atoms_menu.actions()[0]
    QTest.mouseClick(form.atoms_menu, LEFT, pos=form.atoms_menu.actionGeometry(first).center())
    QTest.mouseClick(form.accept, LEFT)
    assert (goals(hall.settle())[3], hall.answer) == ("(at c5)", "B or D")


def test_the_true_goal_and_the_priors_follow_their_goals(hall, save_to):
    hall.click_goal(2)
    before = hall.by_goal("chance")
    hall.keys(Key.Key_I)
    hall.window.candidates.table.findChild(QDoubleSpinBox).selectAll()
    hall.type("9000")
    hall.keys(Key.Key_Return)
    wait(lambda: hall.session.settings.priors)
    assert hall.settle().by_goal("prior") == ["1", "1", "9000"] and hall.by_goal("chance") != before
    assert "With the priors, C “at c4” is likelier" in hall.window.candidates.reason.text()
    hall.click_goal(0)
    hall.command("remove-goal")
    assert (hall.settle().by_goal("prior"), hall.by_goal("true")) == (["1", "9000"], ["★", ""])
    hall.click_goal(0)
    hall.command("copy-goal")
    hall.keys(Key.Key_End, Key.Key_Backspace, Key.Key_Backspace)
    hall.type("1)")
    hall.keys(Key.Key_Tab)
    hall.type("@home, für ε_min")
    hall.keys(Key.Key_Return)
    assert goals(hall.settle()) == ["(at c6)", "(at c4)", "(at c1)"]
    table = save_to("r.csv")
    hall.command("export-ranking")
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert [row["name"] for row in rows] == ["", "", "'@home, für ε_min"]
    archive = save_to("t.tar.bz2")
    hall.command("export-task")
    assert load_task(archive).goals == hall.bench.document.content.task.goals


def test_rivals_are_suggested_in_one_undoable_step(hall):
    before = goals(hall)
    hall.command("suggest")
    added = goals(hall.settle())[3:]
    assert sorted(added) == ["(at c1)", "(at c5)"]
    hall.command("undo")
    assert goals(hall) == before


def test_an_ill_typed_goal_or_an_unknown_function_is_refused_in_place(launch, tmp_path):
    files = {
        "domain_pddl": plain("domain.pddl").replace("(:types cell)", "(:types cell box)"),
        "template_pddl": plain("template.pddl").replace("- cell", "- cell b1 - box"),
    }
    app = launch(corridor(tmp_path / "hall", **files)).settle()
    form, before = app.window.candidates.form, goals(app)
    app.command("add-goal")
    for text, cause in (("(at b1)", "must be of type cell"), ("(> (fuel) 1)", "Unknown function")):
        form.text.setText(text)
        QTest.mouseClick(form.accept, LEFT)
        assert cause in form.fault.text() and form.isVisible()
    assert goals(app) == before
