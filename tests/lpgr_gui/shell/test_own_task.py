"""From a domain and a problem to a saved task, by mouse and keys alone."""

import json
import shutil

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from solver_core.cli import main
from solver_core.reports.wording import percent
from tests.data import SHARED, sampled
from tests.lpgr_gui.driver import LEFT, wait

Key = Qt.Key
# Two rivals, and five steps toward the first of them.
TASKS = {
    "gripper": (
        [
            "(at ball1 roomb), (carry ball3 left), (at-robby rooma)",
            "(at ball4 roomb) (at ball2 rooma) (at-robby rooma)",
        ],
        [
            "pick ball1 left",
            "move rooma roomb",
            "drop ball1",
            "move roomb rooma",
            "pick ball3 left",
        ],
    ),
    "transport-opt08-strips": (
        ["(at package-1 city-loc-1) (in package-2 truck-1)", "(at truck-2 city-loc-2)"],
        [
            *("pick-up truck-1 package-1", "pick-up package-2 truck-1", "drive truck-1 city-loc-1"),
            *("drop package-1", "drive truck-2"),
        ],
    ),
}
NAMES = ["=Café <b>east</b>", "West wing"]


def take(app, words):
    chooser = app.window.chooser
    wait(lambda: app.bench.acting.walk)
    QTest.mouseClick(chooser.filter, LEFT)
    app.type(words)
    listed = [action.words for action in chooser.listed]
    row = listed.index(words) if words in listed else 0
    index = chooser.view.model().index(row)
    QTest.mouseClick(chooser.view.viewport(), LEFT, pos=chooser.view.visualRect(index).center())


@pytest.mark.skipif(not (SHARED / "competition").is_dir(), reason="../shared is absent")
@pytest.mark.parametrize("domain", sampled(TASKS, 2))
def test_making_a_task(launch, tmp_path, save_to, capsys, domain):
    rivals, steps = TASKS[domain]
    files = [
        shutil.copyfile(SHARED / "competition" / domain / n, tmp_path / n)
        for n in ("problem.pddl", "domain.pddl")
    ]
    app = launch().settle().drop(*files).settle()
    document = app.bench.document
    first = document.content
    assert (len(first.task.goals), app.actions) == (1, [])

    for text in rivals:
        app.command("add-goal")
        app.type(text)
        app.keys(Key.Key_Return)
        app.settle()
    for goal, name in enumerate(NAMES, 1):
        app.click_goal(goal)
        app.keys(Key.Key_F2)
        app.type(name)
        app.keys(Key.Key_Return)
        app.settle()
    assert (app.by_goal("goal")[1:], app.answer) == (NAMES, "Nothing has been observed")

    app.command("act")
    for words in steps:
        take(app, words)
    app.command("complete")
    result = app.settle().session.answer.result
    assert len(app.actions) == 5 and len(result.selected) == 2 and not result.complete
    assert "B" in app.answer
    app.command("complete")
    answer = app.settle().answer
    selected = list(app.session.answer.result.selected)
    assert app.session.answer.result.complete and "B" in answer
    wait(lambda: app.stage.picture.frame.time == 5)

    app.command("pddl")
    view = app.window.editor.view
    app.shortcut("Ctrl+End")
    app.type(")")
    wait(lambda: view.error_line)
    assert (view.error_line, app.answer) == (view.blockCount(), f"{answer}  (out of date)")
    app.keys(Key.Key_Backspace)
    app.type("; mended")
    wait(lambda: not app.window.editor.typing)
    assert (app.settle().answer, view.error_line) == (answer, None)
    last = document.content

    while document.history.canUndo():
        app.shortcut("Ctrl+Z")
    assert (app.settle().actions, document.content, view.toPlainText()) == (
        [],
        first,
        first.task.domain.text,
    )
    assert not app.window.isWindowModified()
    while document.history.canRedo():
        app.shortcut("Ctrl+Shift+Z")
    assert (app.settle().answer, document.content) == (answer, last)

    path = save_to("mine.lpgr")
    app.shortcut("Ctrl+S")
    assert (tmp_path / "domain.pddl").read_text().endswith("; mended")
    assert not app.window.isWindowModified()
    again = launch(path).settle()
    assert (again.answer, again.actions, again.by_goal("chance")) == (
        answer,
        app.actions,
        app.by_goal("chance"),
    )
    assert main(["recognize", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["selected"], [goal["name"] for goal in result["goals"]]) == (
        selected,
        [None, *NAMES],
    )
    assert [percent(goal["probability"]) for goal in result["goals"]] == app.by_goal("chance")
