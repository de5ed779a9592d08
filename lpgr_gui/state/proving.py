"""The exact method, which proves or overrules the LP's answer once the controls rest."""

from lpgr_gui.state.work.lane import Lane
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.result import Recognition
from solver_core.worker.messages import Solve


class Proving:
    def __init__(self, lane: Lane, enabled: bool) -> None:
        self.lane = lane
        self.enabled = enabled
        self.job: Solve | None = None
        lane.wish(Priority.PROOF, lambda: [self.job] if self.job else [])

    def ask(self, job: Solve | None) -> None:
        if (job := job if self.enabled else None) != self.job:
            self.job = job
            self.lane.resume()

    @property
    def result(self) -> Recognition | None:
        """A draft, while it is `under_way`."""
        return self.lane.result(self.job, Recognition)

    @property
    def under_way(self) -> bool:
        return self.job is not None and not self.lane.finished(self.job) and not self.lane.paused
