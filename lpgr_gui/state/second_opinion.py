"""The recognizer that runs beside the LP: a rival that the user chose, or the exact refinement."""

from dataclasses import replace

from lpgr_gui.state.lane import Lane
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.worker.messages import Solve


def asked_of(lp_job: Solve, settings: Settings, method: str) -> Solve:
    """The LP's question, put to another method."""
    question = Question.of(lp_job.question.actions, replace(settings, method=method))
    return Solve(lp_job.task, question, quick=method != "exact")


class SecondOpinion:
    """A rival is quick, and shares the LP's lane. Refinement waits its turn on the search lane."""

    def __init__(self, lane: Lane, search_lane: Lane, refine: bool) -> None:
        self.refine = refine
        self.rival_job: Solve | None = None
        self.exact_job: Solve | None = None
        self.search_lane = search_lane
        self._lane = lane
        lane.urgent.append(lambda: [self.rival_job] if self.rival_job else [])
        search_lane.idle.append(lambda: [self.exact_job] if self.exact_job else [])

    def follow(self, lp_job: Solve | None, settings: Settings) -> None:
        is_rival = settings.method not in ("lp", "exact")
        self.rival_job = (
            asked_of(lp_job, settings, settings.method) if lp_job and is_rival else None
        )
        exact_job = (
            asked_of(lp_job, settings, "exact") if lp_job and self.refine and not is_rival else None
        )
        if exact_job != self.exact_job:
            self.exact_job = exact_job
            self.search_lane.resume()

    @property
    def rival(self) -> Recognition | None:
        return self._lane.result(self.rival_job, Recognition)

    @property
    def exact(self) -> Recognition | None:
        """A draft, while `refining`."""
        return self.search_lane.result(self.exact_job, Recognition)

    @property
    def refining(self) -> bool:
        lane = self.search_lane
        return self.exact_job is not None and not lane.finished(self.exact_job) and not lane.paused


def merged(lp: Recognition, other: Recognition | None, is_rival: bool) -> Recognition:
    """The paper's values, with what the other method adds. Only a rival replaces `selected`."""
    if other is None:
        return lp
    if is_rival:
        goals = (replace(a, score=b.score) for a, b in zip(lp.goals, other.goals, strict=True))
        return replace(lp, goals=tuple(goals), selected=other.selected)
    return replace(
        lp, goals=other.goals, warnings=tuple(dict.fromkeys(other.warnings + lp.warnings))
    )
