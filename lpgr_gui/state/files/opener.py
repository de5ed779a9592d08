"""Opening a task. The open one is replaced only once the new one is known to be good."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from lpgr_gui.look.notices import Notices
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.background import Background
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers import stored
from solver_core.support.errors import UnknownObservationError
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.workspace import Workspace
from solver_core.tasks.model import Task
from solver_core.worker.messages import Describe, Failure
from solver_core.worlds.world import World


@dataclass(frozen=True)
class _Candidate:
    """`task` has the observations with their lines. `restored` has the settings of a workspace."""

    task: Task
    content: Content
    location: Location | None = None
    restored: Workspace | None = None
    path: Path | None = None
    stamp: str = ""


class Opener(QObject):
    """`confirm_discard` is asked before edits are lost."""

    opened = Signal(object)
    failed = Signal()

    def __init__(self, session: Session, notices: Notices) -> None:
        super().__init__()
        self.reader = Background()
        self.stamp = ""
        self._session = session
        self._notices = notices
        self.confirm_discard: Callable[[], bool] = lambda: True
        self._candidate: _Candidate | None = None
        self._agreed: Content | None = None
        self._is_reload = False
        self._skip_unknown = False
        self._then: Callable[[], object] | None = None
        session.lane.wish(
            Priority.OPENING,
            lambda: [Describe(self._candidate.content.task)] if self._candidate else [],
        )
        session.lane.answered.connect(self._check)

    @property
    def busy(self) -> bool:
        return self.reader.busy or self._candidate is not None

    def may_discard(self) -> bool:
        return not self._session.document.edited or self.confirm_discard()

    def open(self, location: Location, is_reload: bool = False, skip_unknown: bool = False) -> None:
        """A task or a workspace. A reload keeps the selected goal."""
        if self._begin(is_reload, skip_unknown):
            self.reader.start(lambda _: [_read(location)], self._propose, self._fail)

    def adopt(self, content: Content) -> None:
        if self._begin():
            self._propose(_Candidate(content.task, content))

    def restore(self, recovered: Workspace, then: Callable[[], object]) -> None:
        """Open edits that were never saved, and call `then` once they are on screen."""
        if self._begin():
            self._then = then
            self._propose(_Candidate(recovered.content.task, recovered.content, restored=recovered))

    def cancel(self) -> None:
        self.reader.cancel()
        self._candidate = self._then = None

    def _begin(self, is_reload: bool = False, skip_unknown: bool = False) -> bool:
        if not self.may_discard():
            self.failed.emit()
            return False
        self.cancel()
        self._agreed = self._session.document.content
        self._is_reload, self._skip_unknown = is_reload, skip_unknown
        return True

    def _propose(self, candidate: _Candidate) -> None:
        self._candidate = candidate
        self._session.lane.forget_failures()
        self._check()
        self._session.lane.resume()

    def _check(self) -> None:
        if (candidate := self._candidate) is None:
            return
        lane, job = self._session.lane, Describe(candidate.content.task)
        if failure := lane.result(job, Failure):
            self._fail(failure.message)
        elif world := lane.result(job, World):
            self._candidate = None
            try:
                world.vocabulary.check(candidate.task, self._skip_unknown)
            except UnknownObservationError as error:
                self._fail(str(error), candidate.location)
                return
            # The user may have gone on editing while the new task was being translated.
            if self._session.document.content is self._agreed or self.may_discard():
                self._commit(candidate)

    def _commit(self, candidate: _Candidate) -> None:
        session, restored = self._session, candidate.restored
        self._notices.clear("open")
        self.stamp = candidate.stamp
        session.lane.keep_only(candidate.content.task)
        if restored:
            session.settings, session.injected = (
                stored.restored(restored.settings, Path()),
                restored.injected,
            )
            session.picked = restored.picked
        else:
            session.settings = replace(session.settings, skip_unknown=self._skip_unknown)
            if not self._is_reload:
                session.picked, session.injected = None, 0
        saved = restored is None or candidate.path is not None
        session.document.reset(candidate.content, candidate.location, candidate.path, saved)
        if not self._is_reload:
            session.document.opened.emit()
            self.opened.emit(Location((candidate.path,)) if candidate.path else candidate.location)
        if self._then:
            self._then()

    def _fail(self, message: str, skippable: Location | None = None) -> None:
        self._candidate = None
        if skippable:
            is_reload = self._is_reload
            offer = (
                "Skip unknown actions",
                lambda: self.open(skippable, is_reload, skip_unknown=True),
            )
            self._notices.error("open", message, offer)
        else:
            self._notices.error("open", message)
        self.failed.emit()


def _read(location: Location) -> _Candidate:
    path = location.paths[0]
    if path.suffix.lower() == workspace.SUFFIX:
        restored = workspace.load(path)
        stored.restored(restored.settings, path)
        return _Candidate(restored.content.task, restored.content, restored=restored, path=path)
    # Taken first, so that a change during the reading counts as one still to be loaded.
    stamp = location.stamp()
    task, labels = load_labelled(location)
    return _Candidate(task, Content.of(task, labels), location, stamp=stamp)
