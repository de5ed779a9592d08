"""Each fault ends in a clear message or a quiet recovery, and leaves nothing behind."""

import contextlib
import json
import os
import subprocess
import sys
import threading
import time

import psutil
import pytest

from lpgr_gui.state.files.preferences import Preferences
from solver_core import Settings, SolverError, load_task
from solver_core.cli import main
from solver_core.recognizers.engine import Engine
from solver_core.search import installed
from solver_core.search.downward import process as downward
from solver_core.search.planner import find_plans
from solver_core.support.cancel import Cancel, Cancelled
from solver_core.tasks.files.locations import Location
from tests.data import PLAIN, ROOT, corridor, costs
from tests.hard_tasks import explosion, puzzle

posix_only = pytest.mark.skipif(os.name == "nt", reason="uses POSIX limits or scripts")


def lpgr_under(limit, *arguments, **environment):
    """The command line in a process with one resource limit."""
    script = f"import resource as r; r.setrlimit(r.{limit})\n"
    script += "from solver_core.cli import main; raise SystemExit(main())"
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(
        command, capture_output=True, text=True, env=os.environ | environment, timeout=200
    )


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


def test_a_missing_cbc_falls_back_to_highs_with_a_notice(monkeypatch, tmp_path):
    monkeypatch.setenv("LPGR_CBC", str(tmp_path / "absent"))
    result = Engine().recognize(load_task(PLAIN), Settings())
    assert costs(result) == ([3, 3, 1], [7, 3, 3])
    assert "CBC can't start" in result.warnings[0]


@posix_only
def test_a_killed_cbc_is_an_error_and_never_an_answer(monkeypatch, tmp_path):
    monkeypatch.setenv("LPGR_CBC", script(tmp_path / "cbc", "kill -9 $$"))
    with pytest.raises(SolverError, match="CBC ended abnormally"):
        Engine().recognize(load_task(PLAIN), Settings())


@posix_only
def test_cancelling_stops_cbc(monkeypatch, tmp_path):
    monkeypatch.setenv("LPGR_CBC", script(tmp_path / "cbc", "exec sleep 600"))
    cancel = Cancel()
    threading.Timer(0.5, cancel.request).start()
    with pytest.raises(Cancelled):
        Engine().recognize(load_task(PLAIN), Settings(), cancel)
    assert "sleep" not in [child.name() for child in psutil.Process().children()]


def test_a_killed_planner_gives_a_sentence(tmp_path):
    task, done = load_task(puzzle(tmp_path)), threading.Event()
    context = Engine().context(task, Cancel())

    def kill_planners():
        while not done.wait(0.05):
            for child in psutil.Process().children():
                with contextlib.suppress(psutil.Error):
                    if "downward" in child.name():
                        child.kill()

    threading.Thread(target=kill_planners).start()
    try:
        (outcome,) = find_plans(context.problem, context.facts(task.goals)[1], (), 600, Cancel())
    finally:
        done.set()
    assert "stopped from outside" in outcome.reason


def test_a_missing_planner_is_one_message(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(downward, "planner_path", lambda: tmp_path / "absent")
    task = corridor(tmp_path, hyps_dat="(at c1)\n(at c5)")
    assert main(["recognize", str(task), "--method", "exact"]) == 1
    assert capsys.readouterr().err.startswith("lpgr: the planner can't start")


def test_without_the_planner_search_is_unavailable_and_the_rest_works(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "up_fast_downward", None)
    assert not installed.search_available()
    assert main(["recognize", "two-rooms", "--method", "exact"]) == 1
    assert capsys.readouterr().err.startswith("lpgr: search is unavailable")
    assert main(["plan", "two-rooms"]) == 0
    assert "search is unavailable" in capsys.readouterr().out
    assert [main(["recognize", "two-rooms", "--method", m]) for m in ("lp", "rg", "pom")] == [0] * 3


def alive(processes):
    found = []
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            found += [process] * (process.status() != psutil.STATUS_ZOMBIE)
    return found


@pytest.mark.parametrize(
    ("command", "victim"),
    [
        (["recognize"], "lpgr"),
        (["benchmark", "--jobs", "1", "--timeout", "900"], "lpgr"),
        (["benchmark", "--jobs", "1", "--timeout", "900"], "worker"),
    ],
)
def test_a_hard_kill_leaves_no_planner_whether_paused_or_running(tmp_path, command, victim):
    arguments = [*command, puzzle(tmp_path / "task"), "--method", "exact", "--time-limit", "600"]
    lpgr = psutil.Popen([sys.executable, "-m", "solver_core.cli", *arguments], cwd=ROOT)
    try:
        planners = []
        while len(planners) < 4:
            assert lpgr.poll() is None
            time.sleep(0.1)
            with contextlib.suppress(psutil.NoSuchProcess):
                planners = [p for p in lpgr.children(recursive=True) if "downward" in p.name()]
        (lpgr if victim == "lpgr" else next(filter(None, map(parent_of, planners)))).kill()
        patience = time.monotonic() + 60
        while alive(planners) and time.monotonic() < patience:
            time.sleep(0.05)
        assert not alive(planners)
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            lpgr.kill()
        lpgr.wait()


def parent_of(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.parent()


@posix_only
@pytest.mark.parametrize(
    ("solver", "status", "words"),
    [("highs", 2, "r.csv: can't write"), ("cbc", 1, "temporary files")],
)
def test_a_full_disk_leaves_the_earlier_file_and_nothing_else(tmp_path, solver, status, words):
    (target := tmp_path / "r.csv").write_text("earlier")
    arguments = ("recognize", PLAIN, "--solver", solver, "--csv", target)
    done = lpgr_under(
        "RLIMIT_FSIZE, (100, 100)", *arguments, TMPDIR=str(tmp_path), PYTHONDONTWRITEBYTECODE="1"
    )
    assert (done.returncode, done.stderr.count("\n")) == (status, 1) and words in done.stderr
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "earlier")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_grounding_under_a_memory_cap_is_a_refusal(tmp_path):
    done = lpgr_under(
        "RLIMIT_AS, (2**28, 2**28)", "recognize", explosion(tmp_path), MALLOC_ARENA_MAX="1"
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "template.pddl: grounding this problem takes more memory" in done.stderr


def test_a_temporary_folder_with_spaces_and_accents_works(tmp_path):
    (folder := tmp_path / "Zoë's files; $(x)").mkdir()
    command = [sys.executable, "-m", "solver_core.cli", "recognize", PLAIN, "--json"]
    result = json.loads(subprocess.check_output(command, env=os.environ | {"TMPDIR": str(folder)}))
    assert (result["selected"], result["warnings"], list(folder.iterdir())) == ([1], [], [])


@pytest.mark.parametrize(
    "text", ["{broken", "[1]", "\0\0", '{"settings": {"solver": 3}, "recent": [7]}']
)
def test_corrupt_preferences_fall_back_to_the_defaults(home, text):
    (home / "config").mkdir()
    (home / "config" / "preferences.json").write_text(text)
    preferences = Preferences()
    assert (preferences.settings, preferences.recent) == (Settings(), [])
    preferences.keep_settings(Settings(epsilon=0.5))
    assert Preferences().settings.epsilon == 0.5


def test_two_windows_share_the_preferences_without_losing_any(tmp_path):
    first, second = Preferences(), Preferences()
    first.add_recent(Location((tmp_path / "a",)))
    first.set("theme", "dark")
    second.add_recent(Location((tmp_path / "b",)))
    assert [location.name for location in Preferences().recent] == ["b", "a"]
    assert Preferences().get("theme", "") == "dark"


def test_a_defect_is_one_line_and_its_traceback_goes_to_the_log(monkeypatch, home, capsys):
    monkeypatch.setattr(Engine, "recognize", lambda *_: 1 / 0)
    assert main(["recognize", "two-rooms"]) == 1
    assert capsys.readouterr().err.count("\n") == 1
    assert "Traceback" in (home / "log" / "lpgr.log").read_text()
