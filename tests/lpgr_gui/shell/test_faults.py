import errno
import os
from pathlib import Path

import psutil
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QLabel

from solver_core.support import limits
from tests.data import corridor, plain
from tests.hard_tasks import puzzle
from tests.lpgr_gui.driver import column, tooltip, wait


def refuse_writes(monkeypatch, code):
    """The tests may run as root, whom no real folder refuses."""
    real = Path.open

    def refusing(path, mode="r", *arguments, **options):
        if mode[0] != "r":
            raise OSError(code, os.strerror(code), str(path))
        return real(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", refusing)


@pytest.mark.parametrize(
    ("code", "words"), [(errno.ENOSPC, "no space"), (errno.EROFS, "read-only")]
)
def test_a_failed_save_keeps_the_edits_and_the_earlier_file(app, save_to, monkeypatch, code, words):
    path = save_to("work.lpgr")
    app.command("save")
    earlier = path.read_bytes()
    refuse_writes(monkeypatch, code)
    app.command("clear-trace")
    app.command("save")
    assert f"work.lpgr: can't write the file: {words}" in app.notices
    assert (app.actions, app.window.isWindowModified()) == ([], True)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (earlier, [path])
    wait(lambda: "wouldn't survive a crash" in app.notices)


def test_the_window_works_where_it_can_keep_no_files(launch, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LPGR_HOME", str(tmp_path / "file" / "home"))
    app = launch().settle()
    assert (app.answer, app.notices) == ("B", "")


def test_corrupt_settings_and_a_corrupt_backup_do_not_stop_the_start(launch, home):
    for name in ("config/preferences.json", "state/recovery/old.lpgr"):
        (home / name).parent.mkdir(parents=True)
        (home / name).write_text('{"format": ')
    app = launch().settle()
    assert app.answer == "B" and "old.lpgr, line 1" in app.notices
    assert (home / "config" / "preferences.damaged").exists()


def test_a_killed_search_process_takes_its_planner_with_it(app, tmp_path):
    app.bench.library.open(puzzle(tmp_path))
    searcher = psutil.Process(app.bench.search_lane.process.pid)
    wait(
        lambda: (
            "downward" in [child.name() for child in searcher.children()] and len(app.actions) == 0
        )
    )
    planners = searcher.children()
    searcher.kill()
    wait(lambda: "restarted" in app.notices)
    wait(lambda: not any(p.is_running() and p.status() != psutil.STATUS_ZOMBIE for p in planners))
    wait(lambda: len(column(app.window.candidates.table, "goal")) == 2)


def test_a_limit_is_refused_in_place(app, tmp_path):
    app.open(corridor(tmp_path, hyps_dat="(at c0)\n" * (limits.GOALS + 1)))
    assert "more goals than the limit" in app.notices and app.answer == "B"


def test_markup_in_names_shows_literally(app, tmp_path):
    name = "<b>x</b>"
    files = {
        n.replace(".", "_"): plain(n).replace("c4", name)
        for n in ("template.pddl", "hyps.dat", "obs.dat")
    }
    app.open(corridor(tmp_path / "<i>task", **files))
    table, chips = app.window.candidates.table, app.window.observations.chips
    for tip in (
        tooltip(table, column(table, "goal").index(f"at {name}")),
        tooltip(chips, 0),
    ):
        rendered = QTextDocument()
        rendered.setHtml(tip)
        assert name in rendered.toPlainText()
    app.open(corridor(tmp_path / "bad", obs_dat="(<h1>big c3 c4)"))
    (label,) = [x for x in app.window.banner.findChildren(QLabel) if "<h1>big" in x.text()]
    assert label.textFormat() == Qt.TextFormat.PlainText
