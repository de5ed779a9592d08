"""Edits that take a search: rival goals, and a simulated agent's trace."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

from lpgr_gui.state.notices import Notices
from lpgr_gui.state.session import Session
from solver_core.authoring.simulation import Observe, Simulation
from solver_core.reports.wording import count, letter, listed
from solver_core.tasks.model import Goal
from solver_core.worker.messages import Simulate, SuggestRivals

_RIVALS = 3
_SECONDS = 15


class Authoring:
    def __init__(self, session: Session, notices: Notices) -> None:
        self._session = session
        self._notices = notices

    @property
    def ready(self) -> bool:
        return not self._session.stale and not self._session.proving.lane.has_requests

    def suggest_rivals(self) -> None:
        """They are modelled on the selected goal."""

        def add(rivals: tuple[Goal, ...]) -> None:
            if rivals:
                session.document.put_goals(len(job.task.goals), rivals)
                self._notices.remarked.emit(f"Added {count(len(rivals), 'rival goal')}.")
            else:
                text = "No other reachable goal of about the same cost was found."
                self._notices.inform("request", text)

        session = self._session
        if session.answer:
            self._request(
                job := SuggestRivals(session.answer.task, session.goal, _RIVALS, _SECONDS), add
            )

    def simulate(self, goal: int, agent: str, seed: int, observe: Observe) -> None:
        def use(simulation: Simulation) -> None:
            session.document.set_simulated(goal, simulation.percepts)
            if simulation.note:
                self._notices.inform("request", simulation.note)
            elif agent != "steady":
                offer = f"Assume a {agent} agent", lambda: session.adjust(agent=agent)
                offers = [offer] * (session.settings.agent != agent)
                self._notices.inform("request", _what_it_did(simulation, job.task.marks), *offers)

        session = self._session
        if session.answer:
            job = Simulate(session.answer.task, goal, agent, seed, _SECONDS, observe)
            self._request(job, use)

    def _request(self, job: Simulate | SuggestRivals, then: Callable[[Any], None]) -> None:
        def check(result: object) -> None:
            if (trace := self._session.trace) and trace.content.task == job.task:
                then(result)
            else:
                self._notices.inform("request", "The task was edited meanwhile, so ask again.")

        self._session.proving.lane.request(job, check)


def _what_it_did(simulation: Simulation, marks: Sequence[int]) -> str:
    if slips := [str(position + 1) for position in sorted(simulation.slips)]:
        return f"The agent slipped at step{'s' * (len(slips) > 1)} {listed(slips, 'and')}."
    runs = itertools.groupby(enumerate(simulation.pursued, 1), lambda pair: pair[1])
    errands = (f"{letter(marks[g] if marks else g)} from step {next(run)[0]}" for g, run in runs)
    return f"The agent headed for {listed(errands, 'and')}."
