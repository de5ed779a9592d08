"""Putting one window's models together. Only the shell gets them all: a pane gets its own."""

from lpgr_gui.look.theme import Themes
from lpgr_gui.state.acting import Acting
from lpgr_gui.state.activity import Activity
from lpgr_gui.state.authoring import Authoring
from lpgr_gui.state.completeness import Completeness
from lpgr_gui.state.document import Document
from lpgr_gui.state.files.follower import Follower
from lpgr_gui.state.files.library import Library
from lpgr_gui.state.files.opener import Opener
from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.files.recovery import Recovery
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.playback import Playback
from lpgr_gui.state.proving import Proving
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.lane import Lane
from solver_core.worker.process import SolverProcess

# How long the controls must rest before a lane turns to its idle work.
_LP_REST_MS = 25
_SEARCH_REST_MS = 120


class Workbench:
    """Unless it is to `remember`, it reads and writes no preferences, and offers no backup."""

    def __init__(self, process: SolverProcess, remember: bool = True) -> None:
        self.abandoned = False
        self._remember = remember
        self.notices = notices = Notices()
        self.preferences = preferences = Preferences(remember)
        self.themes = Themes(preferences.get("theme", "system"))
        self.document = Document()
        self.lane = Lane(process, notices, _LP_REST_MS)
        self.search_lane = Lane(None, notices, _SEARCH_REST_MS)
        proving = Proving(self.search_lane, preferences.get("refine", True))
        self.session = Session(self.document, self.lane, proving, notices, preferences.settings)
        self.acting = Acting(self.session, notices)
        self.completeness = Completeness(self.session, self.acting, notices)
        self.authoring = Authoring(self.session, notices)
        self.plans = Plans(self.session, self.acting, self.search_lane)
        self.playback = Playback()
        self.opener = Opener(self.session, notices)
        self.library = Library(self.document, self.opener, preferences, notices)
        self.follower = Follower(
            self.document, self.opener, notices, preferences.get("follow", True)
        )
        self.recovery = Recovery(self.session, self.opener, notices)
        self.activity = Activity(self.session, self.plans, self.opener)
        self.activity.end_with_window(self.library.finder)
        self.activity.end_with_window(self.follower.reader)

    def start(self, task: str | None) -> None:
        self.library.open_first(task)
        if self._remember:
            self.recovery.offer()

    def close(self) -> None:
        self.follower.timer.stop()
        self.playback.seek(0)
        self.preferences.keep_settings(self.session.settings)
        self.preferences.set("refine", self.session.proving.enabled)
        self.recovery.close(self.abandoned)
        self.activity.close()
        self.preferences.flush()
