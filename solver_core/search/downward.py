"""Fast Downward's search, fed SAS+ directly. The only module that knows the planner."""

import contextlib
import enum
import math
import os
import re
import subprocess
import threading
import time
from collections.abc import Iterator

import psutil

from solver_core.planning.sas import holds
from solver_core.search.compliance import SearchTask
from solver_core.search.installed import planner_path
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError, os_cause

OPTIMAL = "astar(lmcut())"
WEIGHTED = "eager_wastar([lmcut()],w=2)"
QUICK = "let(h,eval_modify_costs(ff(),cost_type=plusone),lazy_greedy([h],preferred=[h]))"

# From the planner's driver/returncodes.py.
_FOUND, _UNSOLVABLE, _FIRST_ERROR = 0, 11, 30
_LAYER = re.compile(r"\] f = (\d+),")
_STEP = re.compile(r"o(\d+) \(\d+\)")
_POLL_SECONDS = 0.05


class Status(enum.Enum):
    OPEN = enum.auto()
    SOLVED = enum.auto()
    UNSOLVABLE = enum.auto()
    GAVE_UP = enum.auto()


class Search:
    """A search that runs only inside `advance`, and is paused between calls. Close it.

    With an optimal `configuration`, `lower` bounds the cost from below at all times. Once solved,
    `plan` holds operators of the original task. `status` changes only inside `advance` and
    `close`, even if the planner ends just as it is being paused.
    """

    def __init__(self, task: SearchTask, configuration: str = OPTIMAL) -> None:
        self.status = Status.OPEN
        self.lower: float = 0
        self.plan: tuple[int, ...] = ()
        self.cost = 0
        self._task = task
        self._configuration = configuration
        self._process: psutil.Popen | None = None
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._news = threading.Event()
        self._end: tuple[int | None, list[int], str] | None = None
        if holds(task.goal, task.initial):
            self.status = Status.SOLVED

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        """Run until it ends, `lower` passes `beyond`, or `time.monotonic` reaches the deadline."""
        if self.status is not Status.OPEN:
            return
        process = self._process or self._start()
        with contextlib.suppress(psutil.NoSuchProcess), cancel.stopping(self._news.set):
            process.resume()
            while self._end is None and self.lower <= beyond and not cancel.requested:
                if (left := deadline - time.monotonic()) <= 0:
                    break
                if self._news.wait(min(left, _POLL_SECONDS)):
                    self._news.clear()
                elif self.memory() > limits.SEARCH_BYTES:
                    self.close()
            process.suspend()
        if self._end:
            self._finish(*self._end)

    def memory(self) -> int:
        with contextlib.suppress(psutil.Error):
            return self._process.memory_info().rss if self._process else 0
        return 0

    def close(self) -> None:
        """Give up, if it hasn't ended. `lower` stays valid."""
        if self._process:
            with contextlib.suppress(psutil.NoSuchProcess):
                self._process.kill()
            self._reader.join()
        if self.status is Status.OPEN:
            self.status = Status.GAVE_UP

    def _start(self) -> psutil.Popen:
        arguments = ["--search", self._configuration, "--internal-plan-file", os.devnull]
        try:
            self._process = psutil.Popen(
                [str(planner_path()), *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="latin-1",
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise SolverError(f"the planner can't start: {os_cause(error)}.") from error
        self._reader.start()
        return self._process

    def _read(self) -> None:
        process = self._process
        assert process and process.stdin and process.stdout
        with contextlib.suppress(OSError), process.stdin:
            process.stdin.write("\n".join(map(str, _sas_lines(self._task))) + "\n")
        steps, last = [], ""
        with process.stdout:
            for line in process.stdout:
                if layer := _LAYER.search(line):
                    self.lower = max(self.lower, int(layer[1]))
                    self._news.set()
                elif step := _STEP.match(line):
                    steps.append(int(step[1]))
                if not line.startswith(("[t=", "Peak memory")):
                    last = f"{last} {line.strip()}"[-300:]
        self._end = process.wait(), steps, last
        self._news.set()

    def _finish(self, code: int | None, steps: list[int], last_line: str) -> None:
        if code == _FOUND and steps:
            origins = (self._task.origins[step] for step in steps)
            self.plan = tuple(origin for origin in origins if origin is not None)
            self.lower = self.cost = sum(self._task.operators[step].cost for step in steps)
            self.status = Status.SOLVED
        elif code == _UNSOLVABLE:
            self.lower = math.inf
            self.status = Status.UNSOLVABLE
        else:
            self.status = Status.GAVE_UP
            # Hitting a limit, or being killed, leaves the bound. The rest are defects.
            if code is not None and code >= _FIRST_ERROR:
                raise SolverError(f"the planner failed with status {code}: {last_line}")


def _sas_lines(task: SearchTask) -> Iterator[object]:
    yield from ("begin_version", 3, "end_version", "begin_metric", 1, "end_metric", len(task.sizes))
    for variable, size in enumerate(task.sizes):
        yield from ("begin_variable", f"v{variable}", -1, size, *range(size), "end_variable")
    yield from (0, "begin_state", *task.initial, "end_state", "begin_goal", len(task.goal))
    yield from (f"{variable} {value}" for variable, value in task.goal)
    yield from ("end_goal", len(task.operators))
    for index, operator in enumerate(task.operators):
        before = dict(operator.preconditions)
        effects = [f"0 {v} {before.pop(v, -1)} {value}" for v, value in operator.effects]
        yield from ("begin_operator", f"o{index}", len(before))
        yield from (f"{variable} {value}" for variable, value in before.items())
        yield from (len(effects), *effects, operator.cost, "end_operator")
    yield 0
