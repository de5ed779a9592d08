"""The Complete switch: when it turns itself on or off, and the ways out of a gap."""

from lpgr_gui.state.acting import Acting
from lpgr_gui.state.notices import Notices, Offer
from lpgr_gui.state.percepts import is_action, short_words
from lpgr_gui.state.session import Session
from solver_core.tasks.content import Trace
from solver_core.tasks.sampling import least_epsilon, noise_budget

_TURNED_OFF = "Complete is now off, since a step went unseen."


class Completeness:
    def __init__(self, session: Session, acting: Acting, notices: Notices) -> None:
        self._session = session
        self._acting = acting
        self._notices = notices
        self._unseen = 0
        self._is_new = False
        self._before_acting = False
        session.document.changed.connect(self._on_edit)
        session.changed.connect(self._report)
        acting.changed.connect(self._follow_acting)

    def _turn(self, on: bool) -> None:
        self._session.adjust(complete=on)

    def _on_edit(self) -> None:
        document = self._session.document
        steps = document.content.steps if document.content else ()
        before = self._unseen
        self._unseen = sum(not (s.enabled or s.noise) and is_action(s.percept) for s in steps)
        if not document.history.count():  # It was just opened, with its own settings.
            self._is_new = False
            return
        if self._unseen > before and self._session.settings.complete:
            self._turn(False)
            self._notices.inform("complete", _TURNED_OFF, ("Keep it on", lambda: self._turn(True)))
        elif self._unseen < before:
            self._notices.clear("complete")
        self._follow_acting()

    def _follow_acting(self) -> None:
        """Whoever acts a trace out from the start sees every step of it."""
        content = self._session.document.content
        is_empty = content is not None and not content.steps
        was_new, self._is_new = self._is_new, self._acting.active and is_empty
        if self._is_new and not was_new:
            self._before_acting = self._session.settings.complete
            self._turn(True)
        elif was_new and is_empty and not self._is_new:
            self._turn(self._before_acting)

    def _report(self) -> None:
        session, trace = self._session, self._session.trace
        if session.settings.complete:
            self._notices.clear("complete")
        if not (session.gap and trace):
            self._notices.clear("gap")
        elif not session.out_of_date:
            row = trace.rows[session.gap.position]
            step = trace.entries[row].step
            budget = session.answer.question.budget if session.answer else 0
            despite = f", even with {budget} dropped" * bool(budget)
            text = (
                f"The trace is not complete{despite}: {'stray ' * step.noise}observation {row + 1} "
                f"({short_words(step.percept)}) needs {session.gap.needs}, which the steps before "
                "it don't bring about. For now, the answer allows for unseen steps."
            )
            self._notices.error("gap", text, *self._ways_out(trace))

    def _ways_out(self, trace: Trace) -> list[Offer]:
        offers: list[Offer] = [("Switch Complete off", self._switch_off)]
        strays, seen = len(trace.labels.noise or ()), len(trace.rows)
        if noise_budget(seen, self._session.settings.epsilon) < strays < seen:
            return [("Raise ε", self._allow_for_noise), *offers]
        return [("Add guessed steps as observations", self._fill), *offers]

    def _switch_off(self) -> None:
        self._turn(False)

    def _fill(self) -> None:
        self._acting.fill_gaps(seen=True)

    def _allow_for_noise(self) -> None:
        if trace := self._session.trace:
            strays = len(trace.labels.noise or ())
            self._session.adjust(epsilon=least_epsilon(len(trace.rows), strays))
