"""The exact method, which proves or overrules the LP's answer once the controls rest."""

from lpgr_gui.state.work.lane import Lane
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.verdict import tightened
from solver_core.search.installed import search_available
from solver_core.search.plans import Plan
from solver_core.worker.messages import Solve


class Proving:
    """The user has it `enabled` or not, and the planner may not be `available` on this machine."""

    def __init__(self, lane: Lane, enabled: bool) -> None:
        self.lane = lane
        self.enabled = enabled
        self.available = search_available()
        self.job: Solve | None = None
        self._plans: list[tuple[int, Plan]] = []
        self._found: Recognition | None = None
        self._result: Recognition | None = None
        lane.wish(Priority.PROOF, lambda: [self.job] if self.job else [])

    @property
    def runs(self) -> bool:
        return self.enabled and self.available

    def ask(self, job: Solve | None) -> None:
        if (job := job if self.runs else None) != self.job:
            self.job, self._plans, self._found = job, [], None
            self.lane.resume()

    def learn(self, goal: int, plan: Plan) -> bool:
        """A plan on screen is a bound too. Say whether it is new."""
        if not self.job or any(known is plan for _, known in self._plans):
            return False
        self._plans.append((goal, plan))
        self._found = None
        return True

    @property
    def result(self) -> Recognition | None:
        """A draft, while it is `under_way`."""
        found = self.lane.result(self.job, Recognition)
        if found is None or found is not self._found:
            self._found = self._result = found
            for goal, plan in self._plans:
                self._result = self._result and tightened(self._result, goal, plan)
        return self._result

    @property
    def under_way(self) -> bool:
        return self.job is not None and not self.lane.finished(self.job) and not self.lane.paused
