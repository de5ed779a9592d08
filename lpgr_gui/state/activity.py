"""All the work that is under way: saying what it is, and stopping it."""

from PySide6.QtCore import QObject, Signal

from lpgr_gui.state.files.opener import Opener
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.background import Background
from solver_core.worker.messages import Describe, LayOut, Simulate, Solve, SuggestRivals

_SEARCHES = {
    Solve: "Proving the answer…",
    LayOut: "Drawing the scene…",
    Simulate: "Simulating the agent…",
    SuggestRivals: "Looking for rival goals…",
}


class Activity(QObject):
    """`exporter` makes files that take a while."""

    changed = Signal()

    def __init__(self, session: Session, plans: Plans, opener: Opener) -> None:
        super().__init__()
        self.exporter = Background()
        self._session = session
        self._plans = plans
        self._opener = opener
        self._threads = [opener.reader, self.exporter]
        for lane in (session.lane, plans.lane):
            lane.activity.connect(self.changed)
        for thread in self._threads:
            thread.changed.connect(self.changed)

    @property
    def complete(self) -> bool:
        """Whether all that belongs to the answer on screen has arrived."""
        session = self._session
        return session.settled and not (
            self._opener.busy
            or self._plans.searching
            or self._plans.lane.has_requests
            or session.proving.under_way
        )

    @property
    def paused(self) -> bool:
        return self._session.lane.paused or self._plans.lane.paused

    @property
    def description(self) -> str:
        """Empty when nothing runs."""
        lane, searching = self._session.lane, self._plans.lane.running
        if self._opener.reader.busy or isinstance(lane.running, Describe):
            return "Translating the task…"
        if lane.running_is_urgent:
            return "Solving…"
        if self.exporter.busy:
            return "Making the animation…"
        if isinstance(searching, Solve) and searching != self._session.proving.job:
            return "Working on the chart…"
        if searching:
            return _SEARCHES.get(type(searching), "Searching for a plan…")
        # Between two such jobs none is running.
        return "" if lane.quiet or lane.paused else "Solving ahead, for the sliders and charts…"

    def end_with_window(self, thread: Background) -> None:
        self._threads.append(thread)

    def cancel(self) -> None:
        self._opener.cancel()
        self.exporter.cancel()
        self._session.lane.pause()
        self._plans.lane.pause()
        self._plans.changed.emit()

    def resume(self) -> None:
        self._session.retry()
        self._plans.lane.resume()
        self._plans.changed.emit()

    def close(self) -> None:
        for thread in self._threads:
            thread.close()
        self._session.lane.close()
        self._plans.lane.close()
