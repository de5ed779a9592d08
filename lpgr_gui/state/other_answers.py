"""The answers to questions beside the current one, by the same rule as the answer on screen."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import attrgetter

from lpgr_gui.state.gaps import answerable
from lpgr_gui.state.session import Session, merged
from solver_core.recognizers.question import interpret
from solver_core.recognizers.result import Recognition
from solver_core.worker.messages import Solve

_MOST_KEPT = 1_000
_READ = attrgetter("method", "time_limit", "threshold", "uncertainty", "priors", "beta", "agent")
"""The settings that the job beside the LP's, or the verdict on both, depends on."""


class OtherAnswers:
    """Questions are given as the LP's jobs. What is worked out stays until the settings change."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._key: tuple[object, ...] = ()
        self._beside: dict[Solve, Solve | None] = {}
        self._known: dict[Solve, tuple[Recognition, Recognition | None, Recognition]] = {}

    def quick_jobs(self, jobs: Iterable[Solve]) -> Iterator[Solve]:
        """What the LP's lane must do for these."""
        for job in map(self._answerable, jobs):
            yield job
            if self._by_rival and (rival := self._job_beside(job)):
                yield rival

    def proofs(self, jobs: Iterable[Solve]) -> Iterator[Solve]:
        """What the search lane can add."""
        beside = map(self._job_beside, map(self._answerable, jobs))
        return iter(()) if self._by_rival else filter(None, beside)

    def result(self, job: Solve) -> Recognition | None:
        session, answer, job = self._session, self._session.answer, self._answerable(job)
        if answer and not session.stale and job.question == answer.question:
            return answer.result
        lane = session.lane if self._by_rival else session.proving.lane
        other = lane.result(self._job_beside(job), Recognition)
        lp = session.lane.result(job, Recognition) if session.lane.finished(job) else None
        if lp is None or (self._by_rival and other is None):
            return None
        known = self._known.get(job)
        if known is None or known[0] is not lp or known[1] is not other:
            result = interpret(merged(lp, other), (), session.settings)
            known = self._known[job] = lp, other, replace(result, marks=job.task.marks)
        return known[2]

    def _answerable(self, job: Solve) -> Solve:
        return answerable(job, self._session.lane)

    @property
    def _by_rival(self) -> bool:
        return self._session.by_another_method

    def _job_beside(self, job: Solve) -> Solve | None:
        session, settings = self._session, self._session.settings
        key = session.slider_positions, session.proving.enabled, _READ(settings)
        if key != self._key or len(self._beside) > _MOST_KEPT:
            self._key, self._beside, self._known = key, {}, {}
        if job not in self._beside:
            self._beside[job] = session.beside(job)
        return self._beside[job]
