"""The client of one solver process."""

import queue
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lpgr_gui.state.notices import Notices
from lpgr_gui.state.work.disposal import dispose_gradually
from lpgr_gui.state.work.priority import Priority
from solver_core.support import logs
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Task
from solver_core.worker.messages import Failure, Job, Reply, Request
from solver_core.worker.process import SolverProcess
from solver_core.worlds.world import World

T = TypeVar("T")
Wishes = Callable[[], Iterable[Job]]

_TRIES = 3
_KEPT_RESULTS = 2_000


class Lane(QObject):
    """Works on the first wished-for job that has no result yet, and drops any other at once.

    Results are looked up by job, so an answer to an earlier question can't pass for the current
    one. Urgent wishes are read on each `refresh`, and the others once those have rested.
    """

    answered = Signal()
    activity = Signal()
    _woken = Signal()

    def __init__(self, process: SolverProcess | None, notices: Notices, rest_ms: int) -> None:
        """With no process, a background one is started when first needed."""
        super().__init__()
        self._requests: dict[Job, Callable[[Any], object]] = {}
        self._wishes: list[tuple[Priority, Wishes]] = [(Priority.REQUEST, self._requests.keys)]
        self.running: Job | None = None
        self.running_is_urgent = False
        self.paused = False
        self.process: SolverProcess | None = None
        self._background = process is None
        self._notices = notices
        self._results: dict[Job, tuple[object, bool]] = {}
        self._number = 0
        self._deaths = 0
        self._closed = False
        self._inbox: queue.SimpleQueue[tuple[SolverProcess, Reply | None]] = queue.SimpleQueue()
        self._rest_ms = rest_ms
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._start_idle)
        self._woken.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        if process:
            self._adopt(process)

    def wish(self, priority: Priority, jobs: Wishes) -> None:
        """`jobs` is asked, whenever the lane looks for work, what is wanted just now."""
        self._wishes = sorted([*self._wishes, (priority, jobs)], key=lambda wish: wish[0])

    def request(self, job: Job, then: Callable[[Any], object]) -> None:
        """Do a job once, for the user, and pass on its result. A failure becomes a notice."""
        self._notices.clear("request")
        self._results.pop(job, None)
        self._requests[job] = then
        self.resume()

    @property
    def has_requests(self) -> bool:
        return bool(self._requests)

    def result(self, job: Job | None, kind: type[T]) -> T | None:
        """The job's result or latest draft, if it is of this kind."""
        value = self._results.get(job, (None,))[0] if job else None
        return value if isinstance(value, kind) else None

    def finished(self, job: Job) -> bool:
        return self._results.get(job, (None, False))[1]

    @property
    def quiet(self) -> bool:
        return self.running is None and not self._rest.isActive()

    def refresh(self) -> None:
        """Call when the wishes may have changed."""
        self._choose(self._rest_ms)

    def pause(self) -> None:
        self.paused = True
        self._requests.clear()
        self._start(None)

    def resume(self) -> None:
        self.paused = False
        self.refresh()

    def keep_only(self, task: Task) -> None:
        """Forget the results of other tasks."""
        for job in [job for job in self._requests if job.task != task]:
            del self._requests[job]
        self._results = {j: r for j, r in self._results.items() if j.task == task}

    def forget_failures(self) -> None:
        self._results = {j: r for j, r in self._results.items() if not isinstance(r[0], Failure)}

    def close(self) -> None:
        self._closed = True
        self._rest.stop()
        process, self.process = self.process, None
        if process:
            process.stop()

    def _choose(self, rest_ms: int) -> None:
        if self.paused or self._closed:
            return
        if job := self._first(urgent=True):
            self._rest.stop()
            self._start(job, urgent=True)
            return
        if self.running_is_urgent:
            self._start(None)
        self._rest.start(rest_ms)

    def _start_idle(self) -> None:
        if not self.paused:
            urgent = self._first(urgent=True)
            self._start(urgent or self._first(urgent=False), urgent is not None)

    def _first(self, urgent: bool) -> Job | None:
        sources = (jobs for priority, jobs in self._wishes if priority.urgent == urgent)
        return next((job for wishes in sources for job in wishes() if not self.finished(job)), None)

    def _start(self, job: Job | None, urgent: bool = False) -> None:
        self.running_is_urgent = urgent
        if job != self.running:
            self.running = job
            self._number += 1
            try:
                (self.process or self._spawn()).send(Request(self._number, job))
            except (SolverError, OSError) as error:
                QTimer.singleShot(
                    0, self, lambda cause=str(error): self._store(Failure(cause), True)
                )
        self.activity.emit()

    def _spawn(self) -> SolverProcess:
        return self._adopt(SolverProcess(self._background))

    def _adopt(self, process: SolverProcess) -> SolverProcess:
        def post(reply: Reply | None = None) -> None:
            self._inbox.put((process, reply))
            self._woken.emit()

        self.process = process
        process.listen(post, post)
        return process

    def _receive(self) -> None:
        process, reply = self._inbox.get_nowait()
        if process is not self.process:
            return
        if reply is None:
            self._recover(process)
        elif reply.number == self._number:
            self._deaths = 0
            if isinstance(reply.value, World):
                dispose_gradually(reply.value)
            self._store(reply.value, final=reply.value is None)

    def _store(self, value: object, final: bool) -> None:
        if self.running is None:
            return
        value = self._results.get(self.running, (None,))[0] if value is None else value
        if value is not None:  # It may have been forgotten just before its last reply.
            self._results[self.running] = value, final
        if len(self._results) > _KEPT_RESULTS:
            del self._results[next(iter(self._results))]
        if final:
            then = None if value is None else self._requests.pop(self.running, None)
            self.running, self.running_is_urgent = None, False
            if then and isinstance(value, Failure):
                self._notices.error("request", value.message)
            elif then:
                then(value)
        self.answered.emit()
        if not self._rest.isActive():
            self._choose(0)
        self.activity.emit()

    def _recover(self, process: SolverProcess) -> None:
        self.process = None
        process.stop()
        self._deaths += 1
        logs.log(f"Solver process {process.pid} died during {type(self.running).__name__}.")
        if self._deaths >= _TRIES:
            self._store(
                Failure("The solver process keeps stopping, perhaps for lack of memory."), True
            )
            return
        self._notices.inform(
            "restart", "The solver process stopped, and was restarted. Nothing was lost."
        )
        job, urgent, self.running = self.running, self.running_is_urgent, None
        if job:
            self._start(job, urgent)
        else:
            self._spawn()
