"""Nothing of one task reaches the next, and nothing that the user did is lost."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.data import INPUTS, PLAIN, corridor, plain
from tests.lpgr_gui.driver import LEFT, wait

Key = Qt.Key


def test_a_new_task_starts_whole_and_what_carries_over_is_in_view(app):
    controls = app.window.controls
    for slider in (controls.epsilon, controls.observability):
        app.drag(slider, 40)
    app.add_stray_steps(40)
    app.choose_method("HiGHS")
    app.bench.notices.file_error("About the last task.")
    assert (app.open(PLAIN).fates, app.notices) == (["kept", "kept"], "")
    assert [s.value() for s in (controls.epsilon, controls.observability, controls.noise)] == [
        0,
        100,
        0,
    ]
    wait(lambda: "HiGHS" in app.window.status.method.text())


def test_a_mended_file_opens_by_itself_or_by_f5(app, tmp_path):
    for name, follow in (("a", True), ("b", False)):
        app.bench.follower.enabled = follow
        folder = corridor(tmp_path / name, domain_pddl=plain("domain.pddl") + ")")
        assert "domain.pddl, line 9" in app.open(folder).notices
        corridor(folder)
        if not follow:
            app.keys(Key.Key_F5)
        wait(lambda name=name: app.bench.document.content.task.name == name)
        assert app.settle().notices == ""


def test_broken_pddl_can_be_mended_in_the_window(app):
    app.open(INPUTS / "refused-unclosed-bracket").press("Mend it here")
    wait(lambda: app.window.editor.view.error_line)
    app.shortcut("Ctrl+End")
    app.type(")")
    wait(lambda: not app.session.stale)
    assert (app.settle().answer, app.actions) == ("B", ["move c3 c4", "move c4 c5"])


def test_a_followed_file_never_reloads_over_saved_edits(app, tmp_path, save_to):
    app.open(folder := corridor(tmp_path / "task")).command("clear-trace")
    save_to("w.lpgr")
    app.command("save")
    (folder / "obs.dat").write_text("(move c3 c2)\n")
    wait(lambda: "changed on disk" in app.notices)
    assert app.actions == []


def test_a_followed_trace_waits_for_half_a_line_and_goes_on_past_a_bad_one(app, tmp_path):
    app.open(corridor(tmp_path, obs_dat="(move c3 c4)\n"))
    trace = tmp_path / "obs.dat"
    trace.write_text("(move c3 c4)\n(move c4")
    wait(lambda: "has no end yet" in app.notices)
    assert app.actions == ["move c3 c4"]
    trace.write_text("(move c3 c4)\n(move c4 c5))\n(fly)\n(move c4 c5)\n")
    wait(lambda: "obs.dat, line 2" in app.notices)
    assert (app.settle().fates, app.answer) == (["kept", "invalid", "kept"], "B")
    trace.write_text("")
    wait(lambda: app.actions == [])
    assert app.notices == ""


def test_undo_takes_back_an_action_that_was_just_typed(app):
    app.keys(Key.Key_A)
    app.type("move c7_0 c8_0")
    app.keys(Key.Key_Return)
    wait(lambda: len(app.actions) == 6)
    app.shortcut("Ctrl+Z")
    assert (len(app.actions), app.window.observations.entry.text()) == (5, "")


def test_n_goes_to_the_next_task_after_filtering(app):
    browser = app.window.browser
    QTest.mouseClick(browser.filter, LEFT)
    app.type("wo")
    wait(lambda: not app.bench.library.finder.busy and browser.matches.isVisible())
    app.keys(Key.Key_Return)
    assert app.settle().bench.document.content.task.name == "two-rooms"
    app.keys(Key.Key_N)
    assert (app.settle().bench.document.content.task.name, browser.filter.text()) == (
        "word-towers",
        "wo",
    )


def test_acting_starts_with_no_object_or_filter_from_before(app):
    app.window.pane.objects_clicked.emit(["c7_0"])
    app.command("act")
    app.type("c9")
    app.open(PLAIN).command("act")
    wait(lambda: app.bench.acting.walk)
    assert [action.words for action in app.window.chooser.listed] == ["move c5 c4", "move c5 c6"]


def test_an_experiments_tasks_leave_the_list_with_the_next_folder(app, tmp_path):
    browser, first = app.window.browser, corridor(tmp_path / "set" / "a")
    for opened in (tmp_path / "set", PLAIN):
        browser.show_tasks("some results", [first])
        assert app.settle().window.browser.matches.isVisible()
        app.open(opened)
        assert (browser.matches.isVisible(), browser.filter.text()) == (False, "")


def test_the_chart_of_probabilities_ends_where_the_ranking_is(app):
    app.drag(app.window.controls.observability, 40)
    for seed in range(3):
        app.session.adjust(seed=seed)
        chart = app.settle().tab("Chance")
        answers = [answer for _, answer in app.rest().drawn() and chart.answers()]
        assert [len(answer.visible) for answer in answers] == [0, 1, 2]
        assert answers[-1] is app.session.answer.result
