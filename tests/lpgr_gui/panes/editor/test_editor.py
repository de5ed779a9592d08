import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from lpgr_gui.panes.editor.highlighter import bracket_pairs
from tests.data import corridor, plain
from tests.lpgr_gui.driver import answer_with, wait

Key = Qt.Key
DOMAIN = f"; Café\n{plain('domain.pddl')}".replace("\n", "\r\n")


@pytest.fixture
def hall(launch, tmp_path):
    app = launch(corridor(tmp_path / "hall", domain_pddl=DOMAIN.encode("utf-16"))).settle()
    app.command("pddl")
    return app


def replace_next(app, old, new):
    app.shortcut("Ctrl+F")
    app.type(old)
    app.keys(Key.Key_Escape)
    app.type(new)


def rest(app):
    wait(lambda: not app.window.editor.typing)
    return app.settle()


def test_brackets_pair_up_outside_comments_as_qt_counts():
    assert bracket_pairs("(a ; 🙂)\n(b)) )") == {0: 12, 12: 0, 9: 11, 11: 9, 14: None}


def test_what_an_edit_makes_invalid_is_marked_and_kept(hall, launch, save_to):
    replace_next(hall, "move", "walk")
    assert (rest(hall).actions, hall.fates) == (["move c3 c4", "move c4 c5"], ["invalid"] * 2)
    hall.shortcut("Ctrl+Z")
    assert hall.settle().fates == ["kept"] * 2
    editor = hall.window.editor
    editor.tabs.setCurrentIndex(1)
    editor.view.selectAll()
    editor.view.insertPlainText(plain("template.pddl").replace("c0", "porch"))
    assert rest(hall).by_goal("goal") == ["⚠ at c0", "at c6", "at c4"]
    assert "unknown object 'c0'" in hall.window.candidates.note.text()
    path = save_to("w.lpgr")
    hall.command("save-as")
    assert launch(path).settle().by_goal("goal")[0] == "⚠ at c0"


def test_saving_keeps_the_encoding_and_asks_before_overwriting_a_change(
    hall, tmp_path, monkeypatch
):
    file = tmp_path / "hall" / "domain.pddl"
    replace_next(hall, "Café", "Bistro à deux")
    assert rest(hall).window.isWindowModified() and file.read_bytes() == DOMAIN.encode("utf-16")
    asked = answer_with(monkeypatch, "Cancel")
    hall.shortcut("Ctrl+S")
    assert file.read_bytes() == DOMAIN.replace("Café", "Bistro à deux").encode("utf-16")
    assert (asked, hall.window.isWindowModified()) == ([], False)
    replace_next(hall, "deux", "trois")
    file.write_text(theirs := f"; theirs\n{plain('domain.pddl')}")
    hall.shortcut("Ctrl+S")
    assert "has changed on disk" in asked[0] and file.read_text() == theirs
    answer_with(monkeypatch, "Yes")
    hall.shortcut("Ctrl+S")
    assert "à trois\r\n" in file.read_bytes().decode("utf-16")


def test_broken_unsaved_pddl_outlasts_a_crash_and_opens_at_its_error(hall, launch, home):
    replace_next(hall, "(at ?to)", "(at ?ot)")
    wait(lambda: hall.window.editor.view.error_line and list(home.glob("state/recovery/*.lpgr")))
    hall.close()
    after = launch().settle()
    after.press("Restore them")
    after.press("Show it")
    view = after.window.editor.view
    assert view.textCursor().blockNumber() + 1 == view.error_line == 9
    assert "(at ?ot)" in view.textCursor().block().text()
    wait(lambda: after.answer == "The PDDL has an error")


def test_a_change_of_theme_is_no_edit(hall):
    hall.command("scene")
    content = hall.open("two-rooms").bench.document.content
    hall.command("theme-dark")
    assert rest(hall).bench.document.content is content


def test_cancelling_a_save_writes_nothing(hall, tmp_path, monkeypatch):
    replace_next(hall, "Café", "Bar")
    rest(hall).command("clear-trace")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: ("", ""))
    hall.command("save")
    assert (tmp_path / "hall" / "domain.pddl").read_bytes() == DOMAIN.encode("utf-16")


def test_the_problems_own_goal_follows_its_text_through_a_broken_one(launch, tmp_path):
    folder = corridor(
        tmp_path, template_pddl=plain("template.pddl").replace("<HYPOTHESIS>", "(at c4)")
    )
    (folder / "hyps.dat").unlink()
    app = launch(folder).settle().add_goal("(at c0)")
    app.command("pddl")
    app.window.editor.tabs.setCurrentIndex(1)
    app.window.editor.view.setFocus()
    replace_next(app, "(at c4)", "(at c5")
    wait(lambda: app.session.pddl_error)
    app.type(")")
    assert rest(app).by_goal("goal") == ["at c5", "at c0"]
