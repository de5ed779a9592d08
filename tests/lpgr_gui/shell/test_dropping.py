from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

from lpgr_gui.shell.files_dialog import FilesDialog
from tests.data import PLAIN, plain
from tests.lpgr_gui.driver import LEFT, wait


def confirm(app):
    dialog = app.window.findChild(FilesDialog)
    QTest.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Open), LEFT)
    return app.settle()


def test_four_dropped_files_open_as_a_task(app):
    app.drop(*(path for path in PLAIN.iterdir() if path.suffix != ".json"))
    assert confirm(app).actions == ["move c3 c4", "move c4 c5"]


def test_a_domain_and_a_problem_are_enough_however_they_come(app, tmp_path):
    (domain := tmp_path / "rules.pddl").write_text(plain("domain.pddl"))
    for goal in ("c1", "c2", "c6"):
        text = plain("template.pddl").replace("<HYPOTHESIS>", f"(at {goal})")
        (tmp_path / f"{goal}.pddl").write_text(text)
    assert app.drop(domain, tmp_path / "c1.pddl").settle().by_goal("goal") == ["at c1"]
    assert app.drop(tmp_path / "c2.pddl", domain).settle().session.answer.result.goals[0].cost == 1
    app.command("start")
    start = app.window.arrangement.start
    wait(start.isVisible)
    QTest.mouseClick(start.ways["open-files"], LEFT)
    fields = app.window.findChild(FilesDialog).fields
    QTest.keyClicks(fields["domain"].edit, str(domain))
    QTest.keyClicks(fields["problem"].edit, str(tmp_path / "c6.pddl"))
    assert confirm(app).by_goal("goal") == ["at c6"]
    assert app.stage.isVisible() and not start.isVisible()
