import os
import subprocess
import sys
import time

import psutil
import pytest
from PIL import Image

from tests.data import INPUTS
from tests.hard_tasks import puzzle

GUI = [sys.executable, "-m", "solver_core.cli", "gui"]


def until(condition):
    deadline = time.monotonic() + 90
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_screenshot(tmp_path):
    done = subprocess.run([*GUI, "word-towers", "--screenshot", tmp_path / "s.png"], timeout=120)
    assert done.returncode == 0
    with Image.open(tmp_path / "s.png") as image:
        assert image.size == (1280, 720)


def test_a_screenshot_of_bad_input_is_an_error(tmp_path):
    command = [*GUI, INPUTS / "refused-unknown-object", "--screenshot", tmp_path / "s.png"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "hyps.dat, line 2" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_names_a_command_that_works():
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    done = subprocess.run(GUI, env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 1
    assert "no display" in done.stderr and "recognize noisy-sensor" in done.stderr


@pytest.mark.parametrize("end", ["kill", "terminate"])
def test_ending_the_window_mid_search_leaves_no_process_and_no_file(tmp_path, end):
    (scratch := tmp_path / "scratch").mkdir()
    window = psutil.Popen(
        [*GUI, puzzle(tmp_path / "task")], env=os.environ | {"TMPDIR": str(scratch)}
    )
    try:
        until(
            lambda: any(
                alive(p) and "downward" in p.name() for p in window.children(recursive=True)
            )
        )
        family = window.children(recursive=True)
    finally:
        getattr(window, end)()
    window.wait(60)
    until(lambda: not any(map(alive, family)))
    assert len(family) >= 3
    assert list(scratch.iterdir()) == []


def test_a_storyboard_needs_no_display(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [*GUI, "word-towers", "--storyboard", tmp_path / "s.png"]
    assert subprocess.run(command, env=environment, timeout=120).returncode == 0
    with Image.open(tmp_path / "s.png") as image:
        assert image.width > 1000 and len(image.getcolors(1 << 20)) > 50
