import csv

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from solver_core import load_task
from solver_core.tasks.groups import trace_lines
from tests.data import corridor
from tests.lpgr_gui.driver import LEFT, wait

GOALS = "(at c0)\n(at c6)\n(at c4)\n"


def lines(app):
    return trace_lines([step.percept for step in app.bench.document.content.steps])


def select(app, *rows):
    chips = app.drawn().window.observations.chips
    chips.clearSelection()
    for row in rows:
        point = chips.visualRect(chips.model().index(row, 0)).center()
        QTest.mouseClick(chips.viewport(), LEFT, Qt.KeyboardModifier.ControlModifier, point)


def test_each_kind_is_typed_grouped_exported_and_saved(launch, tmp_path, save_to):
    app = launch(corridor(tmp_path / "task", obs_dat="", hyps_dat=GOALS)).settle()
    entry, summary = app.window.observations.entry, app.window.observations.summary
    for typed, offered in {
        "not a": "not at c0",
        "move ? c": "move ? c0",
        "move c3": "move c3 ?",
        "{at c5, move c5 c6": "{at c5, move c5 c6",
    }.items():
        entry.clear()
        app.command("add")
        app.type(typed)
        wait(lambda text=offered: text in entry.completer().model().stringList(), 10)
        entry.completer().popup().hide()
    for typed, cause in {
        "att c5": "Did you mean 'at'?",
        "not move c3 c4": "(move c3 c4) is an action",
        "{at c5, at c4": "closed",
    }.items():
        entry.setText(typed)
        QTest.keyClick(entry, Qt.Key.Key_Return)
        wait(lambda words=cause: words in app.notices, 10)
        assert (entry.text(), lines(app)) == (typed, [])

    assert "Put ? for an argument" in summary.text
    assert "two or more" in app.window.commands.actions["group"].text()
    for typed in ("not at c3", "at c5", "move ? c5", "|at c0, move c5 c6|"):
        app.add_step(typed)
    assert [chip.shape for chip in app.window.observations.chips.chips] == list("◇◆●⇉")
    assert app.by_goal("detour")[1] == "2"
    app.click_goal(1)
    unknown, either = app.settle().window.observations.chips.chips[2:]
    assert unknown.text in ("move ?=c4 c5", "move ?=c6 c5") and "?" not in unknown.finding
    assert either.text == either.action and "plan it is move c5 c6" in either.tip(4)
    select(app, 2)
    wait(lambda: summary.text.startswith(f"No. 3: {unknown.finding}"), 10)
    select(app, 1, 2)
    app.command("group")
    assert (app.settle().answer, app.by_goal("detour")[1]) == ("B", "0")
    select(app, 1)
    app.add_step("at c4")
    grouped = ["{~(at c5)~", "~(at c4)~", "(move ? c5)}"]
    assert lines(app)[1:4] == grouped
    select(app, 2)
    app.command("ungroup")
    assert "{" not in "".join(lines(app))
    app.command("undo")
    app.settle()

    table, archive, workspace = map(tmp_path.joinpath, ("o.csv", "t.tar.bz2", "w.lpgr"))
    for command, path in (("export-observations", table), ("export-task", archive)):
        save_to(path.name)
        app.command(command)
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert [row["kind"] for row in rows] == ["false_fact", "fact", "fact", "action", "one_of"]
    assert [row["trace_line"] for row in rows] == trace_lines(load_task(archive).percepts)
    before = lines(app)
    save_to(workspace.name)
    app.command("save-as")
    app.open("two-rooms").open(str(workspace))
    assert lines(app) == before and before[1:4] == grouped


def test_a_complete_trace_is_acted_out_broken_mended_and_saved(launch, tmp_path, save_to):
    app = launch(corridor(tmp_path / "task", obs_dat="", hyps_dat=GOALS))
    chips = app.window.observations.chips
    assert chips.placeholder.startswith("Loading")
    app.settle()
    assert chips.placeholder.startswith("No observations yet") and not app.stage.placeholder
    switch = app.window.controls.complete
    assert not switch.isChecked()
    app.command("act")
    app.add_step("move c3 c4")
    assert switch.isChecked() and app.session.answer.result.complete
    app.command("act")

    app.add_step("move c5 c6")
    assert "observation 2 (move c5 c6) needs (at c5)" in app.notices
    assert (app.fates, app.answer) == (["kept", "after a gap"], "B")
    app.press("Add guessed steps as observations")
    wait(lambda: len(lines(app)) == 3)
    assert app.settle().fates == ["kept"] * 3 and not app.bench.notices.errors()
    assert app.notices.startswith("Added 1 guessed step")
    assert app.session.answer.result.complete

    workspace = save_to("w.lpgr")
    app.command("save-as")
    app.command("undo")
    app.press("Switch Complete off")
    assert (app.settle().notices, switch.isChecked(), len(lines(app))) == ("", False, 2)
    app.command("redo")
    app.open("two-rooms").open(str(workspace))
    assert switch.isChecked()
    assert not app.open("two-rooms").session.settings.complete
