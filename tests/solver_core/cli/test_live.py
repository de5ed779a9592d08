"""Real processes, fed through pipes and growing files."""

import contextlib
import json
import queue
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from solver_core import InputError, OnlineRecognizer, Settings, load_task, recognize
from solver_core.recognizers.engine import Engine
from solver_core.reports.records import answer_record
from solver_core.tasks.syntax.growing import finished_part
from tests.data import PLAIN, ROOT, corridor

QUICK = Settings(solver="highs")
COMMAND = [sys.executable, "-m", "solver_core.cli", "recognize", "--json", "--solver", "highs"]
PIPES = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)


class Running:
    def __init__(self, process):
        self.process, self._lines = process, queue.Queue()
        self.reader = threading.Thread(target=lambda: list(map(self._lines.put, process.stdout)))
        self.reader.start()

    def send(self, text):
        self.process.stdin.write(text.encode())
        self.process.stdin.flush()

    def answer(self):
        return json.loads(self._lines.get(timeout=120))

    def end(self):
        """The exit status, how many answers are unread, and what went to stderr."""
        self.process.stdin.close()
        status = self.process.wait(120)
        self.reader.join()
        return status, self._lines.qsize(), self.process.stderr.read().decode()


@contextlib.contextmanager
def running(*arguments):
    with subprocess.Popen([*COMMAND, *map(str, arguments)], cwd=ROOT, **PIPES) as process:
        command = Running(process)
        try:
            yield command
        finally:
            process.kill()
            command.reader.join()


def fresh(task, count, settings=QUICK):
    result = Engine().recognize(replace(task, observations=task.observations[:count]), settings)
    return json.loads(json.dumps(answer_record(result, settings)))


@pytest.mark.parametrize(
    ("name", "epsilon", "flags"), [("word-towers", 0, ["--follow"]), ("noisy-sensor", 0.3, [])]
)
def test_each_answer_on_a_pipe_equals_a_fresh_run(name, epsilon, flags):
    task = load_task(name)
    with running(name, "--observations", "-", "--epsilon", epsilon, *flags) as command:
        for count, observation in enumerate(task.observations, 1):
            command.send(f"{observation}\n")
            assert command.answer() == fresh(task, count, replace(QUICK, epsilon=epsilon))
        assert command.end() == (0, 0, "")


def test_a_pipe_waits_for_half_a_line_and_outlives_bad_ones():
    task = load_task(PLAIN)
    with running(PLAIN, "--observations", "-", "--follow") as command:
        command.send("time,action\n1,(move c3\n2,(fly c3)\n3,move c3 c4\n4,move c4 c")
        assert command.answer() == fresh(task, 1)
        command.send("5\n5,move c5 c6")
        assert command.answer() == fresh(task, 2)
        status, unread, errors = command.end()
    assert (status, unread) == (0, 1)
    assert [line.split(":")[1] for line in errors.splitlines()] == [
        " standard input, line 2",
        " standard input, line 3",
    ]


def test_a_whole_trace_on_a_pipe_gets_one_answer():
    arguments = [*COMMAND, PLAIN, "--observations", "-"]
    done = subprocess.run(arguments, input=b"move c3 c4\nmove c4 c5", capture_output=True, cwd=ROOT)
    assert (done.returncode, json.loads(done.stdout)) == (0, fresh(load_task(PLAIN), 2))


def test_a_reader_that_leaves_ends_it_quietly():
    with subprocess.Popen([*COMMAND, PLAIN, "--follow"], cwd=ROOT, **PIPES) as process:
        process.stdout.close()
        assert (process.wait(120), process.stderr.read()) == (0, b"")


def test_a_followed_file_grows_and_starts_again(tmp_path):
    task, trace = load_task(PLAIN), corridor(tmp_path, obs_dat="(move c3 c4)\n(move c4") / "obs.dat"
    with running(tmp_path, "--follow") as command:
        assert command.answer() == fresh(task, 1)
        with trace.open("a") as stream:
            stream.write(" c5)\n")
        assert command.answer() == fresh(task, 2)
        (tmp_path / "new").write_text("(move c3 c2)\n")
        (tmp_path / "new").replace(trace)
        assert command.answer()["selected"] == [0]
        trace.write_text("")
        assert command.answer() == fresh(task, 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-8-sig"])
@pytest.mark.parametrize("line", ["(move café b)", "move(café, b)", "move b café"])
def test_no_cut_of_a_file_shows_half_a_line(line, encoding):
    data = f"(move é a)\r\n{line}\r\n".encode(encoding)
    start = len("(move é a)\r\n".encode(encoding))
    texts = {finished_part(data[:end], "f").text.strip() for end in range(start, len(data) + 1)}
    assert texts == {"(move é a)", f"(move é a)\n{line}"}


def test_the_python_object_takes_one_observation_at_a_time():
    task = load_task("word-towers")
    live = OnlineRecognizer(task, QUICK)
    start = live.result
    assert start.visible == ()
    for count, observation in enumerate(task.observations, 1):
        for bad in ("(fly a)", "(stack a", "", f"{observation} {observation}"):
            with pytest.raises(InputError):
                live.observe(bad)
        prefix = replace(task, observations=task.observations[:count])
        assert live.observe(observation) == recognize(prefix, QUICK) == live.result
    assert live.reset() == start


def test_json_lines_go_on_past_bad_ones_and_those_are_blamed():
    task = load_task(PLAIN)
    with running(PLAIN, "--observations", "-", "--follow") as command:
        command.send('{"action": "move", "args": ["c3", "c4"]}\n')
        assert command.answer() == fresh(task, 1)
        command.send('{"action": "move", "args": [\n{"battery": 80}\n')
        command.send('{"action": "move", "args": ["c4", "c5"]}\n')
        assert command.answer() == fresh(task, 2)
        status, unread, errors = command.end()
    assert (status, unread) == (0, 0)
    assert [line.split(":")[1][-6:] for line in errors.splitlines()] == ["line 2", "line 3"]


def test_a_followed_log_goes_on_to_its_next_episode_unless_one_is_named():
    log = "episode,action\n1,move c3 c2\n2,move c3 c4\n2,move c4 c5\n1,move c2 c1\n"
    for flags, lengths in (([], [1, 1, 2, 2]), (["--episode", "2"], [1, 2])):
        arguments = [*COMMAND, PLAIN, "--observations", "-", "--follow", *flags]
        done = subprocess.run(arguments, input=log.encode(), capture_output=True, cwd=ROOT)
        assert [len(json.loads(line)["visible"]) for line in done.stdout.splitlines()] == lengths
