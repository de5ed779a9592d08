from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lpgr_gui.panes.acting.simulate_dialog import SimulateDialog
from tests.data import corridor
from tests.lpgr_gui.driver import LEFT, wait
from tests.lpgr_gui.scenes.houses import house

Key = Qt.Key


def options(app):
    wait(lambda: app.bench.acting.walk)
    return [action.words for action in app.window.chooser.listed]


def test_gaps_are_filled_and_a_step_can_go_unseen(launch, tmp_path):
    app = launch(corridor(tmp_path, obs_dat="(move c4 c5)")).settle()
    chooser = app.window.chooser
    app.command("act")
    assert options(app) == [] and "before observation 1" in chooser.message.text()
    QTest.mouseClick(chooser.fill, LEFT)
    assert (app.settle().actions, app.fates) == (["move c3 c4", "move c4 c5"], ["off", "kept"])
    assert options(app) == ["move c5 c4", "move c5 c6"]
    app.window.pane.objects_clicked.emit(["c6"])
    assert options(app) == ["move c5 c6"]
    chooser.unseen.click()
    QTest.keyClick(chooser.filter, Key.Key_Return)
    assert (options(app), app.settle().fates) == (["move c6 c5"], ["off", "kept", "off"])
    app.command("undo")
    assert options(app) == ["move c5 c4", "move c5 c6"]


def test_a_simulated_trace_is_labelled_and_the_sliders_work_on_it(launch):
    app = launch("two-rooms").settle()
    app.command("simulate")
    dialog = app.window.findChild(SimulateDialog)
    dialog.goal.setCurrentIndex(0)
    QTest.mouseClick(dialog.start, LEFT)
    assert (len(app.settle().actions), app.answer) == (9, "A")
    assert app.by_goal("true") == ["★", ""]
    app.add_stray_steps(20)
    app.drag(app.window.controls.observability, 50)
    chips = app.settle().window.observations.chips.chips
    assert (sum(bool(chip.noise) for chip in chips), app.fates.count("hidden")) == (2, 5)

    app.command("simulate")
    dialog = app.window.findChildren(SimulateDialog)[-1]
    dialog.goal.setCurrentIndex(1)
    QTest.keyClicks(dialog.observe, "F")
    QTest.mouseClick(dialog.start, LEFT)
    assert app.settle().by_goal("true") == ["", "★"]
    steps = [entry.step for entry in app.session.trace.entries]
    assert sum(step.noise for step in steps) == 2
    assert {literal.name for step in steps for literal in step.percept.literals} == {"at"}


def test_a_typed_action_that_doesnt_apply_is_explained_and_not_taken(launch, tmp_path):
    house(tmp_path / "house", "door", trace=["(light)", "(undo d0 hall study)"])
    app = launch(tmp_path / "house").settle()
    chooser = app.window.chooser
    app.command("act")
    assert "go hall study d0" in options(app)
    for typed, reason in {
        "(go study hall d0)": "It needs (in study), which doesn't hold now.",
        "go hall cellar d1": "It needs (ajar d1), which doesn't hold now.",
        "go hall attic d0": "It needs (joins d0 hall attic), which never holds.",
        "go attic": "It needs (in attic), which doesn't hold now.",
        "light": "It needs (not (lamp)), which doesn't hold now.",
        "go hall stuby d0": "Unknown object 'stuby'. Did you mean 'study'?",
        "go d0 hall study": "In (go ?a ?b ?d), ?a must be of type room, and d0 is not.",
        "fly hall": "Unknown action 'fly'.",
    }.items():
        chooser.filter.setText(typed)
        wait(chooser.refusal.text)
        assert (chooser.refusal.text().splitlines()[-1], chooser.listed) == (reason, [])
    chooser.filter.setText("(go hall study d0)")
    assert (chooser.refusal.text(), options(app)) == ("", ["go hall study d0"])


def test_a_changing_agents_errands_show_on_the_trace_and_the_chart(launch, tmp_path):
    app = launch(corridor(tmp_path, hyps_dat="(at c0)\n(at c6)")).settle()
    app.command("simulate")
    dialog = app.window.findChild(SimulateDialog)
    dialog.goal.setCurrentIndex(1)
    QTest.keyClicks(dialog.agent, "C")
    dialog.seed.setValue(2)
    QTest.mouseClick(dialog.start, LEFT)
    wait(lambda: "The agent headed for A from step 1" in app.notices)
    app.press("Assume a changing agent")
    assert app.settle().answer == "B" and app.window.controls.agent.text() == "Changing agent ▾"
    assert app.window.candidates.headline.standing.word == "likeliest"
    words = [chip.word for chip in app.window.observations.chips.chips if chip.word]
    assert "turned to B" in words and words[-1] == "finished B"
    chart = app.tab("Chance")
    wait(lambda: len(chart.events.data) == len(app.session.answer.result.events))
    assert chart.events.data["x"][-1] == len(app.actions) and "▶ turn" in chart.legend()
    assert app.session.workspace().settings["agent"] == "changing"
    app.command("agent-steady")
    assert app.settle().session.answer.result.proved
    assert not any(chip.word for chip in app.window.observations.chips.chips)
