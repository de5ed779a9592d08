"""Fast Downward's search, fed SAS+ directly. The only module that runs the planner."""

import contextlib
import math
import os
import re
import signal
import subprocess
import sys
import threading
import time

import psutil

from solver_core.planning.sas import holds
from solver_core.search.costs import TRUSTED, PlannerCosts
from solver_core.search.downward.configurations import Configuration
from solver_core.search.downward.sas_file import sas_file
from solver_core.search.installed import missing_library, planner_environment, planner_path
from solver_core.search.interface import Search, SearchStatus
from solver_core.search.task import SearchTask
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.support.endings import NO_LIBRARY, unless_ending
from solver_core.support.errors import SolverError, os_cause
from solver_core.support.tether import tethered

# From the planner's driver/returncodes.py.
_FOUND, _UNSOLVABLE, _FIRST_ERROR = 0, 11, 30
_LAYER = re.compile(r"\] f = (\d+),")
_STEP = re.compile(r"o(\d+) \(\d+\)")
_POLL_SECONDS = 0.05
# What this process holds of the task.
_OPERATOR_BYTES = 700


class Downward(Search):
    """The planner's process is suspended between calls of `advance`."""

    def __init__(self, task: SearchTask, configuration: Configuration, costs: PlannerCosts) -> None:
        super().__init__()
        self._task = task
        self._configuration = configuration
        self._costs = costs
        self._started = False
        self._process: psutil.Process | None = None
        self._running = contextlib.ExitStack()
        self._news = threading.Event()
        self._end: tuple[int, list[int], str] | None = None
        self._trusted = True
        if holds(task.goal, task.initial):
            self.plan, self.status = task.original(()), SearchStatus.SOLVED

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        if self.status is not SearchStatus.OPEN:
            return
        with cancel.stopping(self._news.set):
            if not self._started:
                self._start(cancel)
            self._pause(False)
            while self._end is None and self.lower <= beyond and not cancel.requested:
                if not self._trusted or (left := deadline - time.monotonic()) <= 0:
                    break
                if self._news.wait(min(left, _POLL_SECONDS)):
                    self._news.clear()
                if self.memory() > limits.SEARCH_BYTES:
                    self.close()
            self._pause(True)
        if self._end or not self._trusted:
            self.close()
        if self._end:
            self._finish(*self._end)

    def memory(self) -> int:
        with unless_ending():
            ours = len(self._task.operators) * _OPERATOR_BYTES
            return ours + self._process.memory_info().rss if self._process else 0
        return 0

    def close(self) -> None:
        self._running.close()
        self._process = None
        super().close()

    def _pause(self, paused: bool) -> None:
        if process := self._process:
            with unless_ending():
                (process.suspend if paused else process.resume)()

    def _start(self, cancel: Cancel) -> None:
        text = sas_file(self._task, self._costs, cancel)
        search = self._configuration.search(self._task)
        command = [str(planner_path()), "--search", search, "--internal-plan-file", os.devnull]
        # The reader ends once the planner is killed, so it is joined after that.
        joining = self._running.enter_context(contextlib.ExitStack())
        try:
            started = self._running.enter_context(
                tethered(
                    command,
                    env=planner_environment(),
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                )
            )
        except OSError as error:
            raise SolverError(f"the planner can't start: {os_cause(error)}.") from error
        self._started = True
        with unless_ending():
            self._process = psutil.Process(started.pid)
        reader = threading.Thread(target=self._read, args=(started, text), daemon=True)
        reader.start()
        joining.callback(reader.join)

    def _read(self, process: "subprocess.Popen[bytes]", text: bytes) -> None:
        assert process.stdin and process.stdout
        with contextlib.suppress(OSError), process.stdin:
            process.stdin.write(text)
        steps, last = [], ""
        with process.stdout:
            for raw in process.stdout:
                line = raw.decode("latin-1")
                if self._configuration.optimal and (layer := _LAYER.search(line)):
                    self._reach(int(layer[1]))
                elif step := _STEP.match(line):
                    steps.append(int(step[1]))
                elif not line.startswith(("[t=", "Peak memory")):
                    last = f"{last} {line.strip()}"[-300:]
        self._end = process.wait(), steps, last
        self._news.set()

    def _reach(self, layer: int) -> None:
        if self._trusted:
            self.lower = max(self.lower, self._costs.least_cost(layer))
            self._trusted = layer < TRUSTED
            self._news.set()

    def _finish(self, code: int, steps: list[int], last_line: str) -> None:
        if code == _FOUND and steps:
            # The goal's own f was the last layer, so `lower` is as high as it can be.
            self.plan = self._task.original(steps)
            self.status = SearchStatus.SOLVED
        elif code == _UNSOLVABLE and self._configuration.complete(self._task):
            self.lower = math.inf
            self.status = SearchStatus.UNSOLVABLE
        elif code in NO_LIBRARY:
            raise missing_library(last_line)
        elif code >= _FIRST_ERROR or (sys.platform == "darwin" and code == -signal.SIGABRT):
            # Hitting a limit, or being killed, leaves the bound. The rest are defects.
            # macOS aborts a program that it can't load.
            raise SolverError(f"the planner failed with status {code}: {last_line}")
