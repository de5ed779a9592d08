"""Opening a task. The open one is replaced only once the new one is known to be good."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal

from lpgr_gui.state.files.reading import TaskReading, read
from lpgr_gui.state.notices import Notices, Offer
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.background import Background
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.settings import Settings
from solver_core.support.errors import InputError, UnknownObservationError
from solver_core.tasks.content import Content
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.workspace import Workspace
from solver_core.worker.messages import Describe, Failure
from solver_core.worlds.world import World

# What the sliders do to one trace says nothing about the next.
_WHOLE = {
    name: getattr(Settings, name)
    for name in ("epsilon", "observability", "seed", "prefix", "agent")
}


@dataclass(frozen=True)
class Attempt:
    """One try at opening. `stamp` is that of the location's files just before they were read.

    One that is `resuming` the last run's task keeps the sliders. A `stand_in` for a task that
    failed leaves that failure in view. A `lenient` one leaves out the lines that it can't read.
    """

    location: Location | None = None
    skip_unknown: bool = False
    resuming: bool = False
    stand_in: bool = False
    lenient: bool = False
    stamp: str = ""


class Opener(QObject):
    """`confirm_discard` is asked before edits are lost. `stamp` is that of the open task."""

    opened = Signal(object)
    failed = Signal()
    editing_offered = Signal()
    """The user asked to mend broken PDDL here, and it is now open."""

    def __init__(self, session: Session, notices: Notices) -> None:
        super().__init__()
        self.reader = Background()
        self.stamp = ""
        self.confirm_discard: Callable[[], bool] = lambda: True
        self._session = session
        self._notices = notices
        self._attempt = Attempt()
        self._failure: Attempt | None = None
        self._candidate: TaskReading | None = None
        self._agreed: Content | None = None
        self._then: Callable[[], object] | None = None
        session.lane.wish(
            Priority.OPENING,
            lambda: [Describe(self._candidate.content.task)] if self._candidate else [],
        )
        session.lane.answered.connect(self._check)

    @property
    def busy(self) -> bool:
        return self.reader.busy or self._candidate is not None

    @property
    def failure(self) -> Attempt | None:
        """The attempt whose error is on screen."""
        return self._failure if "open" in self._notices.current else None

    def may_discard(self) -> bool:
        self._session.document.gathering.emit()
        return not self._session.document.edited or self.confirm_discard()

    def open(self, location: Location) -> None:
        """A task or a workspace."""
        self.attempt(Attempt(location))

    def attempt(self, attempt: Attempt) -> None:
        if (location := attempt.location) and self._begin(replace(attempt, stamp=location.stamp())):
            self.reader.start(lambda _: [read(location)], self._propose, self._fail)

    def adopt(self, content: Content) -> None:
        if self._begin(Attempt()):
            self._propose(TaskReading(content.task, content))

    def restore(self, recovered: Workspace, settings: Settings, then: Callable[[], object]) -> None:
        """Open edits that were never saved, and call `then` once they are on screen."""
        if self._begin(Attempt()):
            self._then = then
            self._propose(TaskReading.of(recovered, settings))

    def refuse(self, message: str) -> None:
        """Report something that can't even be read."""
        self._attempt = Attempt()
        self._fail(message)

    def cancel(self) -> None:
        self.reader.cancel()
        self._candidate = self._then = None

    def _begin(self, attempt: Attempt) -> bool:
        if not self.may_discard():
            self.failed.emit()
            return False
        self.cancel()
        self._agreed, self._attempt = self._session.document.content, attempt
        return True

    def _propose(self, candidate: TaskReading) -> None:
        if candidate.faults and not self._attempt.lenient:
            lenient = replace(self._attempt, lenient=True)
            go_on = ("Leave bad lines out", lambda: self.attempt(lenient))
            self._fail(str(candidate.faults[0]), *[go_on] * bool(candidate.task.observations))
            return
        self._candidate = candidate
        self._session.lane.forget_failures()
        self._check()
        self._session.lane.resume()

    def _check(self) -> None:
        if (candidate := self._candidate) is None:
            return
        lane, job, attempt = self._session.lane, Describe(candidate.content.task), self._attempt
        failure, world = lane.result(job, Failure), lane.result(job, World)
        if failure and not (failure.file and candidate.saved):
            mend = ("Mend it here", lambda: self._open_broken(candidate, attempt))
            self._fail(failure.message, *[mend] * bool(failure.file))
        elif failure or world:
            # A workspace opens as it was saved, with its faults marked.
            if world and not candidate.saved and not self._names_are_known(candidate, world):
                return
            self._candidate = None
            self._session.document.gathering.emit()
            # The user may have gone on editing while the new task was being translated.
            if self._session.document.content is self._agreed or self.may_discard():
                self._commit(candidate)

    def _names_are_known(self, candidate: TaskReading, world: World) -> bool:
        try:
            attempt = self._attempt
            world.vocabulary.check(candidate.task, attempt.skip_unknown or attempt.lenient)
        except InputError as error:
            lenient = replace(self._attempt, skip_unknown=True)
            skip = ("Skip unknown actions", lambda: self.attempt(lenient))
            self._fail(str(error), *[skip] * isinstance(error, UnknownObservationError))
            return False
        return True

    def _open_broken(self, candidate: TaskReading, attempt: Attempt) -> None:
        if self._begin(attempt):
            self._commit(candidate)
            self.editing_offered.emit()

    def _commit(self, candidate: TaskReading) -> None:
        session, attempt = self._session, self._attempt
        self.stamp = attempt.stamp
        self._notices.clear_all("recovery", "backup", *["open"] * attempt.stand_in)
        if candidate.remark:
            self._notices.inform("trace", candidate.remark)
        session.lane.keep_only(candidate.content.task)
        self._take_settings(candidate, attempt)
        is_saved = candidate.saved is None or candidate.file is not None
        document = session.document
        document.reset(
            candidate.content, candidate.location, candidate.file, candidate.sources, is_saved
        )
        document.opened.emit()
        self.opened.emit(attempt.location)
        if self._then:
            self._then()

    def _take_settings(self, candidate: TaskReading, attempt: Attempt) -> None:
        session = self._session
        if candidate.saved:
            saved, session.settings = candidate.saved
            session.injected, session.picked, session.scrubbed = saved.injected, saved.picked, False
            if saved.proving is not None:
                session.proving.enabled = saved.proving
            return
        session.settings = replace(
            session.settings, skip_unknown=attempt.skip_unknown, complete=False
        )
        session.picked, session.injected, session.scrubbed = None, 0, False
        if not attempt.resuming:
            session.settings = replace(session.settings, **_WHOLE)

    def _fail(self, message: str, *offers: Offer) -> None:
        self._candidate, self._failure = None, self._attempt
        self._notices.error("open", message, *offers)
        self.failed.emit()
