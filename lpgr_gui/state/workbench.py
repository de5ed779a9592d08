"""All the state of one window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from lpgr_gui.state.background import Background
from lpgr_gui.state.document import Document
from lpgr_gui.state.follower import Follower
from lpgr_gui.state.lane import Lane
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.opener import Opener
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.playback import Playback
from lpgr_gui.state.preferences import Preferences
from lpgr_gui.state.recovery import Recovery
from lpgr_gui.state.second_opinion import SecondOpinion
from lpgr_gui.state.session import Session
from lpgr_gui.theme import Themes
from solver_core.recognizers.stored import stored
from solver_core.support.errors import InputError
from solver_core.support.storage import write_atomically
from solver_core.tasks.files import workspace
from solver_core.tasks.files.examples import FIRST_EXAMPLE
from solver_core.tasks.files.locations import Location, find_tasks, is_task_folder
from solver_core.tasks.files.workspace import Workspace
from solver_core.worker.process import SolverProcess

# How long the controls must rest before a lane turns to its idle work.
_LP_REST_MS = 25
_SEARCH_REST_MS = 120
_KEPT_FOLDERS = 10


class Workbench(QObject):
    """`confirm_discard` is asked before edits are lost. `folders` are the data sets on show."""

    folders_changed = Signal()

    def __init__(self, process: SolverProcess, remember: bool = True) -> None:
        super().__init__()
        self.confirm_discard: Callable[[], bool] = lambda: True
        self.abandoned = False
        self._remember = remember
        self.notices = Notices()
        self.preferences = Preferences(remember)
        self.themes = Themes(self.preferences.get("theme", "system"))
        self.document = Document()
        self.lane = Lane(process, self.notices, _LP_REST_MS)
        self.search_lane = Lane(None, self.notices, _SEARCH_REST_MS)
        second = SecondOpinion(self.lane, self.search_lane, self.preferences.get("refine", True))
        self.session = Session(
            self.document, self.lane, second, self.notices, self.preferences.settings
        )
        self.plans = Plans(self.session, self.search_lane)
        self.playback = Playback()
        self.opener = Opener(self.session, self.notices, self.may_discard)
        follow = self.preferences.get("follow", True)
        self.follower = Follower(self.session, self.opener, self.notices, follow)
        self.recovery = Recovery(self._unsaved, self.notices)
        self.exporter = Background()
        self.helpers = [self.opener.reader, self.exporter]
        self.folders = [Path(str(folder)) for folder in self.preferences.get("folders", [])]
        self.lane.idle.append(self.session.remaining_stops)
        self.session.changed.connect(self.recovery.schedule)
        self.opener.opened.connect(self._on_opened)
        self.opener.failed.connect(self._never_empty)
        self._fell_back = False

    def start(self, task: str | None) -> None:
        recent = [r for r in self.preferences.recent[:1] if all(p.exists() for p in r.paths)]
        if task:
            self.open(task)
        else:
            self.opener.open(recent[0] if recent else Location.of(FIRST_EXAMPLE))
        if self._remember:
            self._offer_recovery()

    def open(self, name: str | Path) -> None:
        """Whatever the user names or drops: a task, a workspace, or a folder of tasks."""
        try:
            location = Location.of(name)
        except InputError as error:
            self.notices.error("open", str(error))
            self._never_empty()
            return
        path = location.paths[0]
        if not path.is_dir() or is_task_folder(path):
            self.opener.open(location)
            return

        def show(first: Path | None) -> None:
            if first:
                self.add_folder(path)
            # With no task below it, opening the folder itself says which files it lacks.
            self.opener.open(Location(((first or path).absolute(),)))

        self.opener.reader.start(lambda _: [next(find_tasks(path), None)], show, self.fail)

    def add_folder(self, path: Path) -> None:
        others = [folder for folder in self.folders if folder != path.absolute()]
        self.set_folders([*others[1 - _KEPT_FOLDERS :], path.absolute()])

    @property
    def complete(self) -> bool:
        """Whether all that belongs to the answer on screen has arrived."""
        session = self.session
        return session.settled and not (
            self.opener.busy or self.plans.searching or session.second.refining
        )

    def set_folders(self, folders: list[Path]) -> None:
        self.folders = folders
        self.preferences.set("folders", [str(folder) for folder in folders])
        self.folders_changed.emit()

    def fail(self, message: str) -> None:
        self.notices.error("file", message)

    def may_discard(self) -> bool:
        return not self.document.edited or self.confirm_discard()

    def workspace(self) -> Workspace | None:
        session, content = self.session, self.document.content
        if content is None:
            return None
        picked = session.picked if (session.picked or 0) < len(content.task.goals) else None
        return Workspace(content, stored(session.settings), session.injected, picked)

    def save(self, path: Path) -> bool:
        if (current := self.workspace()) is None:
            return False
        try:
            write_atomically(path, workspace.encode(current))
        except InputError as error:
            self.fail(str(error))
            return False
        self.notices.clear("file")
        self.notices.remarked.emit(f"Saved {path}")
        self.document.mark_saved(path)
        self.preferences.add_recent(Location((path,)))
        return True

    def cancel(self) -> None:
        self.opener.cancel()
        self.exporter.cancel()
        self.lane.pause()
        self.search_lane.pause()
        self.plans.changed.emit()

    def resume(self) -> None:
        self.session.retry()
        self.search_lane.resume()
        self.plans.changed.emit()

    def close(self) -> None:
        self.follower.timer.stop()
        self.playback.seek(0)
        self.preferences.keep_settings(self.session.settings)
        self.preferences.set("refine", self.session.second.refine)
        self.recovery.close(self.abandoned)
        for helper in self.helpers:
            helper.close()
        self.lane.close()
        self.search_lane.close()

    def _unsaved(self) -> Workspace | None:
        return self.workspace() if self.document.edited else None

    def _on_opened(self, location: Location | None) -> None:
        if location:
            self.preferences.add_recent(location)

    def _never_empty(self) -> None:
        if self.document.content is None and not self._fell_back:
            self._fell_back = True
            # Opening clears the notice about the task that failed, which must stay in view.
            if failure := self.notices.current.get("open"):
                self.notices.clear("open")
                self.notices.error("file", failure.text, *failure.offers)
            self.opener.open(Location.of(FIRST_EXAMPLE))

    def _offer_recovery(self) -> None:
        if (path := self.recovery.orphan()) is None:
            return

        def done() -> None:
            if self.recovery.write():
                self.recovery.discard(path)
            self._offer_recovery()

        try:
            found = workspace.load(path)
        except InputError as error:
            self.notices.error(
                "recovery", f"Unsaved edits can't be restored. {error}", ("Discard", done)
            )
            return
        text = f"LPGR closed with unsaved edits to {found.content.task.name}."
        restore = ("Restore them", lambda: self.opener.restore(found, done))
        self.notices.inform("recovery", text, restore, ("Discard them", done))
