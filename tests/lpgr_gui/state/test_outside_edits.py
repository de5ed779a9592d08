"""The user's work outlasts their own editor, and whatever is saved opens again."""

import json
import shutil

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from solver_core import load_task
from solver_core.cli import main
from solver_core.support import limits
from solver_core.tasks.files import workspace
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.goals import parse_goal
from tests.data import PLAIN, corridor, plain
from tests.lpgr_gui.driver import LEFT, answer_with, wait

DOMAIN = plain("domain.pddl")
NEW_DOMAIN = DOMAIN.rstrip()[:-1] + "\n (:action rest :parameters () :effect (and)))\n"
PROBLEM = plain("template.pddl").replace("<HYPOTHESIS>", "(at c6)")
WALK = ["move c3 c4", "move c4 c5", "move c5 c6"]


@pytest.fixture
def own(launch, tmp_path):
    """A domain and a problem, with a rival and three steps of the user's."""
    (folder := tmp_path / "task").mkdir()
    (folder / "domain.pddl").write_text(DOMAIN)
    (folder / "problem.pddl").write_text(PROBLEM)
    app = launch(folder)
    app.session.set_refine(False)
    app.settle().add_goal("West: (at c0)")
    for words in WALK:
        app.add_step(words)
    return app.settle(), folder


def work(app):
    content = app.bench.document.content
    return [str(goal) for goal in content.task.goals], [s.percept.words for s in content.steps]


def domain_of(app):
    return app.bench.document.content.task.domain.text


@pytest.mark.parametrize("follow", [True, False])
def test_a_reload_replaces_only_the_file_that_changed_and_can_be_undone(own, follow):
    app, folder = own
    before, app.bench.follower.enabled = work(app), follow
    (folder / "domain.pddl").write_text(NEW_DOMAIN)
    if not follow:
        app.keys(Qt.Key.Key_F5)
    wait(lambda: domain_of(app) == NEW_DOMAIN)
    assert (work(app.settle()), app.notices) == (before, "")
    app.command("undo")
    assert (domain_of(app.looked()), work(app)) == (DOMAIN, before)
    app.command("undo")
    assert work(app)[1] == WALK[:2]


def test_an_edit_in_both_places_is_offered_and_neither_is_lost(own, monkeypatch, save_to):
    app, folder = own
    app.bench.document.set_pddl("domain", DOMAIN + "; mine")
    (folder / "domain.pddl").write_text(NEW_DOMAIN)
    wait(lambda: "domain.pddl changed on disk" in app.notices)
    app.press("Reload")
    wait(lambda: domain_of(app) == NEW_DOMAIN)
    assert app.notices == ""
    app.command("undo")
    asked, path = answer_with(monkeypatch, "No"), save_to("w.lpgr")
    app.command("save")
    assert "has changed on disk" in asked[0]
    assert (folder / "domain.pddl").read_text() == NEW_DOMAIN
    assert workspace.load(path).content.task.domain.text == DOMAIN + "; mine"


def test_a_changed_goals_file_keeps_the_users_rivals_and_priors(app, tmp_path):
    document = app.open(corridor(tmp_path)).bench.document
    app.add_goal("(at c2)")
    document.set_prior(1, 3)
    (tmp_path / "hyps.dat").write_text("(at c6)\n(at c1)\n")
    wait(lambda: work(app)[0] == ["(at c6)", "(at c1)", "(at c2)"])
    assert document.content.priors == (3, 1, 1)


def test_a_growing_trace_is_one_step_to_undo(app, tmp_path):
    app.open(corridor(tmp_path, obs_dat="")).add_goal("(at c2)")
    for count, words in enumerate(WALK, 1):
        with (tmp_path / "obs.dat").open("a") as stream:
            stream.write(json.dumps({"action": words}) + '\n{"action": "mo\n')
        wait(lambda count=count: work(app)[1] == WALK[:count])
    assert "line 6: this JSON is cut short" in app.notices
    assert app.bench.document.history.count() == 2


def test_a_log_with_a_bad_line_can_still_be_opened(app, tmp_path):
    app.open(corridor(tmp_path, obs_dat="(move c3 c4)\n(move c4\n(move c4 c5)\n"))
    assert "obs.dat, line 2" in app.notices
    app.press("Leave bad lines out")
    wait(lambda: work(app)[1] == WALK[:2])


def test_a_workspace_finds_its_files_after_a_move_and_opens_without_them(own, save_to, capsys):
    app, folder = own
    before = work(app)
    save_to("task/w.lpgr")
    app.command("save")
    moved = shutil.move(folder, folder.with_name("elsewhere"))
    assert app.open(moved / "w.lpgr").looked().notices == ""
    (moved / "domain.pddl").write_text(NEW_DOMAIN)
    wait(lambda: domain_of(app) == NEW_DOMAIN)
    app.command("undo")
    app.open(PLAIN).open(moved / "w.lpgr")
    wait(lambda: "differs from domain.pddl" in app.notices)
    app.press("Keep this version")
    assert (domain_of(app.looked()), app.notices) == (DOMAIN, "")
    app.open(moved / "w.lpgr").press("Reload")
    wait(lambda: domain_of(app) == NEW_DOMAIN)
    assert work(app) == before
    assert main(["recognize", str(moved / "w.lpgr")]) == 0
    assert "domain.pddl differs" in "".join(capsys.readouterr())
    app.command("undo")
    alone = shutil.move(moved / "w.lpgr", moved.parent)
    assert (work(app.open(alone).looked()), domain_of(app), app.notices) == (before, DOMAIN, "")


def test_a_workspace_can_name_no_other_file_to_be_written(own, save_to, tmp_path):
    app, _ = own
    path = save_to("w.lpgr")
    app.command("save")
    (tmp_path / "notes").write_text("mine")
    path.write_text(path.read_text().replace("task/domain.pddl", "notes"))
    assert workspace.load(path).sources.keys() == {"problem"}


@pytest.mark.parametrize("cause", ["has changed on disk", "is read-only"])
def test_a_workspace_is_not_overwritten_unasked(own, save_to, monkeypatch, cause):
    app, _ = own
    path = save_to("w.lpgr")
    app.command("save")
    if cause == "is read-only":
        path.chmod(0o444)
    else:
        path.write_text(path.read_text() + "\n")
    before = path.read_text()
    app.add_step("move c6 c5")
    asked = answer_with(monkeypatch, "Cancel")
    app.command("save")
    assert cause in asked[0] and path.read_text() == before
    answer_with(monkeypatch, "Yes")
    app.command("save")
    assert len(workspace.load(path).content.steps) == 4


def test_read_only_pddl_and_exports_are_not_overwritten_unasked(
    app, tmp_path, save_to, monkeypatch
):
    app.open(corridor(tmp_path)).bench.document.set_pddl("domain", NEW_DOMAIN)
    (tmp_path / "domain.pddl").chmod(0o444)
    asked, path = answer_with(monkeypatch, "No"), save_to("w.lpgr")
    app.command("save")
    assert "domain.pddl is read-only" in asked[0] and path.exists()
    save_to("domain.pddl")
    app.command("export-domain")
    assert "read-only" in app.notices and (tmp_path / "domain.pddl").read_text() == DOMAIN


@pytest.mark.parametrize("has_goals_file", [True, False])
def test_an_edit_of_the_problems_goal_is_saved_as_it_is_shown(app, tmp_path, has_goals_file):
    corridor(tmp_path, template_pddl=PROBLEM)
    if not has_goals_file:
        (tmp_path / "hyps.dat").unlink()
    document = app.open(tmp_path).bench.document
    document.set_pddl("problem", PROBLEM.replace("(at c6)", "(at c5)"))
    app.command("save")
    assert not document.edited and load_task(tmp_path).goals == document.content.task.goals
    assert (parse_goal("(at c5)") in document.content.task.goals) != has_goals_file


def test_a_trace_past_the_limit_of_files_is_saved_and_opens(app, save_to, monkeypatch):
    monkeypatch.setattr(limits, "OBSERVATIONS", 3)
    monkeypatch.setattr(limits, "GOALS", 2)
    app.bench.document.insert(0, [Atom("not", ("&", "#"))])
    path = save_to("w.lpgr")
    app.settle().command("save")
    assert workspace.load(path).content == app.bench.document.content
    archive = save_to("t.tar.bz2")
    app.command("export-task")
    assert "at most 3 observations" in app.notices and not archive.exists()


def test_a_comment_keeps_the_proof_and_an_error_still_names_its_line(app):
    document, result = app.open(PLAIN).bench.document, app.session.answer.result
    assert result.proved
    document.set_pddl("domain", "; a remark\n\n" + DOMAIN.replace("\n", " ; more\n"))
    assert (app.session.stale, app.session.answer.result) == (False, result)
    for lines in (1, 2):
        document.set_pddl("domain", ";\n" * lines + ")" + DOMAIN)
        wait(lambda: app.session.pddl_error)
        assert app.session.pddl_error.line == lines + 1


def test_each_episode_keeps_its_edits(app, tmp_path, save_to, capsys):
    log = "run,action\nwest,move c3 c2\neast,move c3 c4\neast,move c4 c5\n"
    chooser = app.open(corridor(tmp_path / "log", obs_dat=log)).window.observations.episodes
    assert (chooser.currentText(), app.actions) == ("Episode east", WALK[:2])
    QTest.keyClick(chooser, Qt.Key.Key_Up)
    assert (app.settle().session.answer.result.selected, app.actions) == ((0,), ["move c3 c2"])
    assert not app.window.isWindowModified()
    app.add_step("move c2 c1")
    QTest.keyClick(chooser, Qt.Key.Key_Down)
    path = save_to("w.lpgr")
    app.command("save")
    assert main(["recognize", str(path), "--episode", "west", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["visible"] == [0, 1]
    assert not app.open(PLAIN).window.observations.episodes.isVisible()


def test_a_growing_log_goes_on_to_its_latest_episode_until_one_is_chosen(app, tmp_path):
    app.open(corridor(tmp_path, obs_dat="run,action\na,move c3 c2\n"))

    def shown_after(row):
        with (tmp_path / "obs.dat").open("a") as stream:
            stream.write(row + "\n")
        return app.looked().bench.document.content.episode

    assert shown_after("b,move c3 c4") == "b"
    QTest.keyClick(app.window.observations.episodes, Qt.Key.Key_Up)
    assert (shown_after("a,move c2 c1"), shown_after("b,move c4 c5")) == ("a", "a")
    assert work(app)[1] == ["move c3 c2", "move c2 c1"]


def test_a_folder_offers_its_workspace_and_a_reloaded_file_is_blamed_by_name(own, save_to):
    app, folder = own
    before, _ = work(app), save_to("task/w.lpgr")
    app.command("save")
    app.open(folder).press("Open it")
    assert work(app.settle()) == before
    (folder / "domain.pddl").write_text(DOMAIN + ")")
    wait(lambda: "domain.pddl, line" in app.notices)


def test_unsaved_results_hold_up_quitting(app, tmp_path, monkeypatch, save_to):
    app.command("experiments")
    experiments = app.window.experiments
    experiments.folder.edit.setText(str(corridor(tmp_path / "task")))
    QTest.mouseClick(experiments.run, LEFT)
    wait(lambda: not experiments.experiment.runner.busy)
    asked = answer_with(monkeypatch, "Cancel")
    assert not app.window.close() and "results" in asked[0]
    answer_with(monkeypatch, "Save")
    path = save_to("results.csv")
    assert app.window.close() and "agreement" in path.read_text()
