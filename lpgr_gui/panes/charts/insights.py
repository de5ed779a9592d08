"""The tabs of charts and explanations."""

import functools
from collections.abc import Callable, Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedLayout, QTabBar, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Card, Veil, column, hint_label, named, row, widget_of
from lpgr_gui.panes.charts.detour_chart import DetourChart
from lpgr_gui.panes.charts.epsilon_chart import EpsilonChart
from lpgr_gui.panes.charts.goal_chart import GoalChart
from lpgr_gui.panes.charts.methods import Methods
from lpgr_gui.panes.charts.series_chart import SeriesChart
from lpgr_gui.panes.charts.time_chart import ChanceChart, DeltaTimeChart
from lpgr_gui.panes.charts.why import Why
from lpgr_gui.state.session import Session

_TABS = ("Chance", "Detour", "Noise", "Why", "Methods")
_OVER_TIME = "Detour over time"
_NOTHING_SEEN = "This chart follows the observations. To get some:"


class Insights(Card):
    """A page is built when it is first opened, which spares the start."""

    program_requested = Signal()
    wanted = Signal()

    def __init__(self, session: Session, themes: Themes, commands: Commands, saver: Saver) -> None:
        super().__init__("Charts")
        self._session = session
        self._commands = commands
        self._makers: dict[str, Callable[[], QWidget]] = {
            "Chance": lambda: ChanceChart(session, themes),
            "Detour": lambda: DetourChart(session, themes),
            _OVER_TIME: lambda: DeltaTimeChart(session, themes),
            "Noise": lambda: EpsilonChart(session, themes),
            "Why": lambda: Why(session, saver, self.program_requested.emit),
            "Methods": lambda: Methods(session, saver),
        }
        self._pages: dict[str, QWidget] = {}
        self._over_time = False
        self._redraw = Redraw(self, self._refresh)
        self.tabs = named(QTabBar(drawBase=False, expanding=False), "Charts and explanations")
        for index, title in enumerate(_TABS):
            self.tabs.addTab(title)
            show = functools.partial(self._show, index)
            commands.add(f"tab-{index + 1}", title, show, f"Ctrl+{index + 1}")
        checked = lambda: self._over_time  # noqa: E731
        commands.add("over-time", _OVER_TIME, self._toggle_time, "Ctrl+6", checked=checked)
        self._time_button = commands.button("over-time", "Over time")
        hint = hint_label(_NOTHING_SEEN)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._offers = column(None, hint, None)
        self._empty = widget_of(self._offers)
        body = QWidget(minimumHeight=115)
        self._stack = QStackedLayout(body)
        self._stack.addWidget(self._empty)
        self._veil = Veil(body)
        self.tools = row(self.tabs, None, self._time_button)
        self.arrange(column(self.tools, body, grow=body), margins=(8, 3))
        self.tabs.currentChanged.connect(self._redraw.request)
        session.changed.connect(self._redraw.request)
        self._redraw.request()

    @property
    def page(self) -> QWidget | None:
        """The current tab's page, once it is built."""
        return self._pages.get(self._title)

    @property
    def chart(self) -> GoalChart | None:
        page = self.page
        return page if isinstance(page, GoalChart) and page.isVisible() else None

    def add_offer(self, button: QWidget) -> None:
        """Add a button to the page that stands in for a chart until there are observations."""
        button.setMinimumWidth(220)
        self._offers.insertWidget(self._offers.count() - 1, button, 0, Qt.AlignmentFlag.AlignCenter)

    @property
    def _title(self) -> str:
        title = _TABS[self.tabs.currentIndex()]
        return _OVER_TIME if title == "Detour" and self._over_time else title

    def _show(self, index: int) -> None:
        self.tabs.setCurrentIndex(index)
        self.wanted.emit()

    def _toggle_time(self) -> None:
        self._over_time = self._title != _OVER_TIME
        self._show(_TABS.index("Detour"))
        self._redraw.request()

    def _refresh(self) -> Iterator[None]:
        """Making a chart and showing it take a frame or more each."""
        if (title := self._title) not in self._pages:
            self._pages[title] = self._makers[title]()
            yield
        page, answer = self._pages[title], self._session.answer
        if self._stack.indexOf(page) < 0:
            self._stack.addWidget(page)
        is_empty = answer and isinstance(page, SeriesChart) and not answer.trace.rows
        self._stack.setCurrentWidget(self._empty if is_empty else page)
        page.setVisible(answer is not None and not is_empty)
        self._time_button.setVisible(title.startswith("Detour"))
        self._veil.setVisible(self._session.stale)
        self._veil.raise_()
        self._commands.refresh()
