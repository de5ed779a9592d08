import json
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from solver_core import InputError, load_task, recognize
from solver_core.recognizers.stored import restored
from solver_core.tasks.files import workspace
from tests.data import PLAIN, RELEASED, corridor
from tests.lpgr_gui.driver import LEFT, answer_with, wait

VERSION_1 = RELEASED / "sandbox-1.lpgr"
Key = Qt.Key


def choose(app, row):
    chips = app.window.observations.chips
    app.click_cell(chips, row)


def add(app, text):
    entry = app.window.observations.entry
    QTest.keyClicks(entry, text)
    QTest.keyClick(entry, Key.Key_Return)
    wait(lambda: not entry.text() or app.notices)


def test_each_edit_changes_the_trace_and_can_be_undone(app):
    original = app.actions
    choose(app, 4)
    app.command("switch")
    assert (app.settle().fates[4], app.answer) == ("off", "A")
    app.command("earlier")
    assert app.actions[3] == original[4]
    app.command("remove")
    assert app.actions == original[:4]
    add(app, "move c1_3 c1_2")
    assert app.actions == [*original[:4], "move c1_3 c1_2"]
    for _ in range(4):
        app.command("undo")
    assert (app.settle().actions, app.answer) == (original, "B")
    assert not app.window.isWindowModified()
    app.command("redo")
    assert app.settle().fates[4] == "off"


def test_dragging_reorders(app):
    original = app.actions
    choose(app, 0)
    app.window.observations.chips.dragged.emit(3)
    assert app.actions == [original[i] for i in (1, 2, 0, 3, 4)]


def test_adding_completes_names_and_refuses_unknown_ones(app):
    entry = app.window.observations.entry
    QTest.keyClicks(entry, "c6_0 c7")
    assert entry.completer().currentCompletion() == "move c6_0 c7_0"
    entry.clear()
    add(app, "mvoe c5_6 c5_5")
    assert "Did you mean 'move'?" in app.notices
    assert len(app.actions) == 5


def test_injected_noise_is_marked_and_caught(app):
    app.open("two-rooms")
    app.add_stray_steps(30)
    app.drag(app.window.controls.epsilon, 25)
    chips = app.settle().window.observations.chips.chips
    assert [chip.fate[:7] for chip in chips if chip.noise] == ["dropped"]
    assert app.window.controls.captions[2].text == "30% (1 stray seen, 1 caught)"
    assert not app.window.isWindowModified()


def test_the_sandbox_from_drawing_to_recognition(app, save_to):
    app.command("sandbox")
    tools = app.settle().window.pane.sandbox.tools
    app.stroke((0, 3), (8, 3))
    QTest.mouseClick(tools["Goals"], LEFT)
    app.stroke((0, 6))
    QTest.mouseClick(tools["Start"], LEFT)
    app.stroke((5, 4))
    app.keys(Key.Key_Up, Key.Key_Left, Key.Key_Left)
    assert (app.settle().actions, app.answer) == (
        ["move c5_4 c4_4", "move c4_4 c3_4"],
        "C",
    )
    app.command("undo")
    app.command("undo")
    app.keys(Key.Key_Right)
    assert app.settle().answer == "A or B"
    path = save_to("mine.tar.bz2")
    app.command("export-task")
    assert [goal.cost for goal in recognize(load_task(path)).goals] == [17, 9, 7]
    for _ in range(4):
        app.command("undo")
    assert app.bench.document.content.board.walls == frozenset()


def test_a_growing_trace_is_followed_but_edits_are_not_overwritten(app, tmp_path):
    app.open(corridor(tmp_path, obs_dat="(move c3 c4)\n"))
    assert app.answer == "B or C"
    with (tmp_path / "obs.dat").open("a") as stream:
        stream.write("(move c4 c5)\n")
    wait(lambda: app.answer == "B")
    choose(app, 0)
    app.command("remove")
    (tmp_path / "obs.dat").write_text("(move c3 c2)\n")
    wait(lambda: "changed on disk" in app.notices)
    assert app.actions == ["move c4 c5"]


def test_a_workspace_round_trip(app, launch, tmp_path, save_to):
    folder = corridor(tmp_path / "task", real_hyp_dat="(at c6)")
    choose(app.open(folder), 1)
    app.command("switch")
    add(app, "move c5 c6")
    app.drag(app.window.controls.epsilon, 50)
    app.add_stray_steps(20)
    app.settle().session.select(2)
    path = save_to("work.lpgr")
    app.command("save")
    assert not app.window.isWindowModified()
    for file in folder.iterdir():
        file.unlink()
    again = launch(path).settle()
    assert again.session.workspace() == replace(app.session.workspace(), sources={})
    assert (again.fates, again.answer) == (app.fates, app.answer)


def test_the_version_1_workspace_opens_whole(launch):
    app = launch(VERSION_1).settle()
    content, settings = app.bench.document.content, app.session.settings
    assert (content.board.width, content.board.walls, content.board.start) == (4, {(1, 1)}, (0, 2))
    assert [(s.enabled, s.noise) for s in content.steps] == [
        (True, False),
        (False, False),
        (True, True),
    ]
    assert (content.labels.true_goal, content.labels.reference) == (1, {1})
    assert (settings.epsilon, settings.constraints, settings.solver) == (
        0.25,
        ("seq", "lmc"),
        "highs",
    )
    assert (app.session.injected, app.session.goal) == (10, 0)
    assert [goal.cost for goal in app.session.answer.result.goals] == [2, 5]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 99}, "newer LPGR"),
        ({"goals": []}, "damaged"),
        ({"selected_goal": 7}, "damaged"),
        ({"settings": {"epsilon": "high"}}, "damaged"),
        ({"trace": [{}]}, "'action' is missing"),
    ],
)
def test_a_damaged_workspace_is_refused(tmp_path, change, words):
    (path := tmp_path / "w.lpgr").write_text(json.dumps(json.loads(VERSION_1.read_text()) | change))
    with pytest.raises(InputError, match=words):
        restored(workspace.load(path).settings, path)


def test_edits_are_discarded_only_after_asking(app, monkeypatch):
    app.command("clear-trace")
    answer_with(monkeypatch, "Cancel")
    assert app.open(PLAIN).actions == []
    assert not app.window.close()
    answer_with(monkeypatch, "Discard")
    assert len(app.open(PLAIN).actions) == 2


def test_edits_are_offered_back_after_a_crash_but_not_from_a_live_window(app, launch, home):
    choose(app, 0)
    app.command("remove")
    wait(lambda: list(home.glob("state/recovery/*.lpgr")))
    assert launch().settle().notices == ""
    app.close()  # Without the question that closing the window asks.
    after = launch().settle()
    after.press("Restore them")
    assert len(after.settle().actions) == 4
    assert after.window.isWindowModified()
    assert len(list(home.glob("state/recovery/*.lpgr"))) == 1
