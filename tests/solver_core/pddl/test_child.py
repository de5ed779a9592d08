"""Translating in a child process works wherever LPGR is called from, and leaves nothing behind."""

import contextlib
import os
import subprocess
import sys
import threading
import time

import psutil
import pytest

from solver_core import SolverError, load_task
from solver_core.pddl import child
from solver_core.pddl.translator import translate_task
from solver_core.support import limits
from solver_core.support.cancel import Cancel, Cancelled
from tests.data import PLAIN, ROOT
from tests.hard_tasks import explosion

SCRIPT = """
import multiprocessing, sys
from solver_core import Settings, load_task, recognize
def run(): print(recognize(load_task(sys.argv[1]), Settings(solver="highs")).selected, flush=True)
"""


def operators(task=PLAIN, cancel=None):
    return len(translate_task(load_task(task), cancel or Cancel()).sas.operators)


def translators(process=None):
    children = (process or psutil.Process()).children()
    living = (each for each in children if each.status() != psutil.STATUS_ZOMBIE)
    return [each for each in living if "pddl.server" in " ".join(each.cmdline())]


def start(folder, code, task=PLAIN):
    (folder / "script.py").write_text(SCRIPT + code)
    command = [sys.executable, folder / "script.py", task]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return psutil.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)


def when_busy(process=None):
    while not (busy := [t for t in translators(process) if t.memory_info().rss > 80 * 2**20]):
        time.sleep(0.01)
    return busy[0]


def test_the_child_is_kept_warm_and_replaced_if_it_dies():
    operators()
    (first,) = translators()
    assert (operators(), translators()) == (12, [first])
    first.kill()
    assert operators() == 12
    assert len(translators()) == 1 and first not in translators()


@pytest.mark.parametrize(("how", "error"), [("cancel", Cancelled), ("kill", SolverError)])
def test_work_can_be_stopped_and_other_threads_are_heard(tmp_path, capsys, monkeypatch, how, error):
    monkeypatch.setattr(limits, "GROUNDING_BYTES", 2**31)
    cancel = Cancel()

    def stop():
        busy = when_busy()
        print("heard")
        (cancel.request if how == "cancel" else busy.kill)()

    threading.Thread(target=stop, daemon=True).start()
    with pytest.raises(error):
        operators(explosion(tmp_path), cancel)
    assert (capsys.readouterr().out, translators(), operators()) == ("heard\n", [], 12)


def test_a_script_needs_no_main_guard(tmp_path):
    assert start(tmp_path, "run()").communicate()[0] == "(1,)\n"


@pytest.mark.parametrize("method", ["spawn", *["fork"] * (sys.platform == "linux")])
def test_a_daemonic_worker_can_translate(tmp_path, method):
    code = f"""if __name__ == "__main__":
    run()
    worker = multiprocessing.get_context("{method}").Process(target=run, daemon=True)
    worker.start(), worker.join(), run()"""
    assert start(tmp_path, code).communicate()[0] == "(1,)\n" * 3


def test_a_busy_child_ends_with_a_parent_that_is_killed(tmp_path):
    with start(tmp_path, "run()", explosion(tmp_path / "task")) as parent:
        busy = when_busy(parent)
        parent.kill()
    with contextlib.suppress(psutil.NoSuchProcess):
        while busy.status() != psutil.STATUS_ZOMBIE:
            assert busy.memory_info().rss < 2 * limits.GROUNDING_BYTES
            time.sleep(0.01)


def test_without_an_interpreter_to_start_it_translates_in_process(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(child, "_idle", [])
    before = translators()
    assert (operators(), translators()) == (12, before)
