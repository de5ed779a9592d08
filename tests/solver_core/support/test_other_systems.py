"""What Windows and macOS do differently, acted out by mocks on any system."""

import ctypes
import errno
import io
import math
import os
import runpy
import signal
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path
from unittest.mock import MagicMock

import highspy
import psutil
import pytest

from solver_core import Settings, SolverError, load_task
from solver_core.cli import examples, main, progress
from solver_core.lp.highs import Highs
from solver_core.lp.program import Column, Program, Row
from solver_core.pddl import child
from solver_core.recognizers.engine import Engine
from solver_core.search import installed
from solver_core.search.bounds import Query
from solver_core.search.compliance import compile_task
from solver_core.search.costs import fitted
from solver_core.search.downward import process
from solver_core.search.downward.configurations import OPTIMAL
from solver_core.search.interface import SearchStatus
from solver_core.search.potentials import shifted
from solver_core.support import endings, processes, tether
from solver_core.support.cancel import Cancel
from tests.data import PLAIN, ROOT, costs

DLL_NOT_FOUND = 0xC0000135
REFUSALS = [psutil.AccessDenied(), psutil.ZombieProcess(1), OSError(errno.EINVAL, "Invalid")]


def raising(error):
    return MagicMock(side_effect=error)


@pytest.fixture(scope="module")
def compiled():
    task = load_task("two-rooms")
    context = Engine().context(task, Cancel())
    return compile_task(Query(context.sas, context.facts(task.goals)[0]), Cancel())


def searched(compiled):
    with closing(process.Downward(compiled, OPTIMAL, fitted(compiled)[0])) as search:
        search.advance(0, Cancel())
        search.memory()
        search.advance(math.inf, Cancel())
        return search.status, search.lower


def ending_with(monkeypatch, status, output=b""):
    """Every tethered program ends at once. Returns the mock that starts them."""
    started = MagicMock()
    program = started.return_value.__enter__.return_value
    program.configure_mock(pid=0, stdout=io.BytesIO(output), **{"wait.return_value": status})
    started.return_value.__exit__.return_value = False
    monkeypatch.setattr(process, "tethered", started)
    monkeypatch.setattr("solver_core.lp.cbc.tethered", started)
    monkeypatch.setattr(psutil, "Process", raising(psutil.NoSuchProcess(0)))
    return started


@pytest.mark.parametrize("refusal", REFUSALS, ids=lambda error: type(error).__name__)
@pytest.mark.parametrize("calls", ["__init__", "suspend", "suspend resume", "memory_info"])
def test_a_planner_that_psutil_is_refused_still_gives_its_plan(
    compiled, monkeypatch, calls, refusal
):
    for call in calls.split():
        monkeypatch.setattr(psutil.Process, call, raising(refusal))
    assert searched(compiled) == (SearchStatus.SOLVED, 9)


def test_a_refusal_hides_no_other_descendant_and_no_memory_is_measured(monkeypatch):
    first, second = MagicMock(kill=raising(REFUSALS[-1])), MagicMock()
    monkeypatch.setattr(psutil.Process, "children", lambda *_, **__: [first, second])
    monkeypatch.setattr(psutil.Process, "memory_info", raising(REFUSALS[-1]))
    endings.kill_descendants(os.getpid())
    assert (second.kill.call_count, child._memory(os.getpid())) == (1, 0)


def test_children_that_are_ending_need_no_killing(compiled, monkeypatch, caplog):
    kill = subprocess.Popen.kill

    def refused(self):
        kill(self)
        if self.args[0] != "/bin/sh":  # Windows has no such guard.
            raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(subprocess.Popen, "kill", refused)
    monkeypatch.setattr(child, "_idle", [])
    result = Engine().recognize(load_task(PLAIN), Settings())
    child._stop_all()
    assert (costs(result), result.warnings, caplog.text) == (([3, 3, 1], [7, 3, 3]), (), "")
    assert searched(compiled) == (SearchStatus.SOLVED, 9)


def test_temporary_files_that_are_held_open_cost_no_answer(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(os, "rmdir", raising(OSError(errno.ENOTEMPTY, "Not empty")))
    assert Engine().recognize(load_task(PLAIN), Settings()).selected == (1,)


@pytest.mark.parametrize(
    ("system", "file", "reported"),
    [("win32", None, False), ("win32", "a?.csv", True), ("linux", None, True)],
)
def test_an_invalid_argument_is_a_closed_pipe_on_windows(
    monkeypatch, tmp_path, capsys, system, file, reported
):
    monkeypatch.setattr(examples, "run", raising(OSError(errno.EINVAL, "Invalid argument", file)))
    with (tmp_path / "out").open("w") as out, monkeypatch.context() as there:
        there.setattr(sys, "stdout", out)
        there.setattr(sys, "platform", system)
        assert main(["examples"]) == 1
    assert ("invalid argument" in capsys.readouterr().err) == reported


def write_to_closed_pipe(connection):
    sys.platform = "win32"
    raise OSError(errno.EINVAL, "Invalid argument")


def test_a_child_whose_pipe_is_closed_leaves_quietly(capfd):
    started = processes.Child(f"{__name__}:write_to_closed_pipe")
    try:
        assert (started.process.wait(60), capfd.readouterr().err) == (0, "")
    finally:
        started.stop()


def test_on_windows_the_planner_finds_the_runtime_that_qt_ships(compiled, monkeypatch):
    import shiboken6

    started = ending_with(monkeypatch, 1)
    monkeypatch.setattr(sys, "platform", "win32")
    searched(compiled)
    folders = os.get_exec_path(started.call_args.kwargs["env"])
    assert folders == [str(Path(shiboken6.__file__).parent), *os.get_exec_path()]
    assert started.call_count == 1


def test_finding_the_runtime_imports_no_qt():
    code = f"""import sys, {installed.__name__} as installed
sys.platform = "win32"
print("shiboken6" in installed.planner_environment()["PATH"], "shiboken6" in sys.modules)"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "True False\n"


@pytest.mark.parametrize(
    ("system", "status", "output", "message"),
    [
        ("win32", DLL_NOT_FOUND, b"", r"can't start: MSVCP140\.dll .* Redistributable"),
        ("win32", 0xC0000139, b"", "can't start: MSVCP140"),
        ("linux", 127, b"no libstdc++.so.6\n", r"can't start: no libstdc\+\+\.so\.6\. Proofs"),
        ("darwin", -signal.SIGABRT, b"dyld: Symbol not found\n", "dyld: Symbol not found"),
    ],
)
def test_a_planner_that_cant_be_loaded_says_why(
    compiled, monkeypatch, system, status, output, message
):
    ending_with(monkeypatch, status, output)
    monkeypatch.setattr(sys, "platform", system)
    with pytest.raises(SolverError, match=message):
        searched(compiled)


def test_highs_stands_in_for_a_cbc_that_lacks_a_dll(monkeypatch):
    ending_with(monkeypatch, DLL_NOT_FOUND)
    result = Engine().recognize(load_task(PLAIN), Settings())
    assert result.selected == (1,) and "CBC can't start" in result.warnings[0]


def test_on_windows_a_missing_dll_opens_no_dialog(monkeypatch):
    windows = MagicMock(**{"CreateJobObjectW.return_value": 1, "GetErrorMode.return_value": 2})
    windows.Popen.return_value._handle = 1
    monkeypatch.setattr(ctypes, "WinDLL", lambda _: windows, raising=False)
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0, raising=False)
    monkeypatch.setattr(subprocess, "Popen", windows.Popen)
    monkeypatch.setattr(sys, "platform", "win32")
    with runpy.run_path(tether.__file__)["tethered"](["planner"]):
        calls = [call[0] for call in windows.method_calls]
    windows.SetErrorMode.assert_called_once_with(3)
    assert calls.index("SetErrorMode") < calls.index("Popen")


@pytest.mark.parametrize("work", ["kept model", "potentials"])
def test_on_windows_no_thread_ends_with_workers_of_highs(compiled, monkeypatch, work):
    last_call, results = {}, []

    def noting(name, function):
        def noted(self, *arguments):
            last_call[threading.get_ident()] = name
            return function(*arguments or [self])

        return noted

    for name in ("run", "resetThreadScheduler", "resetGlobalScheduler"):
        if function := getattr(highspy.Highs, name, None):
            monkeypatch.setattr(highspy.Highs, name, noting(name[:5], function))

    def solve():
        if work == "potentials":
            results.append(shifted(compiled, fitted(compiled)[0], 60) is not None)
            return
        solver, base = Highs(), Program(None, [Column("x", 2)], [Row.sum_of([0], 1, "")])
        more = base.extended()
        more.add_rows([Row.sum_of([0], 3, "")])
        found = [solution.objective for solution in solver.solve([base, more], Cancel())]
        results.append(found == pytest.approx([2, 6], abs=1e-3))

    monkeypatch.setattr(sys, "platform", "win32")
    thread = threading.Thread(target=solve)
    thread.start()
    thread.join()
    assert (results, set(last_call.values())) == ([True], {"reset"})


def test_the_progress_bar_is_erased_without_escape_codes(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "time", MagicMock(**{"monotonic.side_effect": [0, 1]}))
    bar = progress.ProgressBar(2)
    bar.advance()
    bar.say("done")
    drawn, erased, said = filter(None, capsys.readouterr().err.split("\r"))
    assert "1/2" in drawn and drawn.isprintable()
    assert (erased, said) == (" " * len(drawn), "done\n")


def test_on_windows_ctrl_c_leaves_the_launcher_waiting_for_its_command(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    hand_over = runpy.run_path(str(ROOT / "packaging" / "bootstrap.py"))["hand_over"]
    monkeypatch.setitem(hand_over.__globals__, "os", MagicMock())
    hand_over.__globals__["os"].name = "nt"
    handlers, before = [], signal.getsignal(signal.SIGINT)

    def command(_):
        handlers.append(signal.signal(signal.SIGINT, before))
        return MagicMock(returncode=1)

    monkeypatch.setattr(subprocess, "run", command)
    assert hand_over([]) == 1
    assert handlers != [before] and handlers[0](signal.SIGINT, None) is None
