"""The tabs of charts and explanations."""

import functools
from collections.abc import Callable, Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from lpgr_gui.look.chart import Chart
from lpgr_gui.look.commands import Commands
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Card, Veil, column, named
from lpgr_gui.panes.charts.delta_chart import DeltaChart
from lpgr_gui.panes.charts.epsilon_chart import EpsilonChart
from lpgr_gui.panes.charts.methods import Methods
from lpgr_gui.panes.charts.time_chart import DeltaTimeChart, ProbabilityChart
from lpgr_gui.panes.charts.why import Why
from lpgr_gui.state.session import Session


class Insights(Card):
    """A tab's content is built when it is first opened, which spares the start."""

    program_requested = Signal()

    def __init__(self, session: Session, themes: Themes, commands: Commands, saver: Saver) -> None:
        super().__init__("Charts")
        self._session = session
        self._commands = commands
        self._makers: dict[str, Callable[[], QWidget]] = {
            "Probability": lambda: ProbabilityChart(session, themes),
            "δ by goal": lambda: DeltaChart(session, themes),
            "δ over time": lambda: DeltaTimeChart(session, themes),
            "Over ε": lambda: EpsilonChart(session, themes),
            "Why": lambda: Why(session, saver, self.program_requested.emit),
            "Methods": lambda: Methods(session, saver),
        }
        self._pages: dict[int, QWidget] = {}
        self.tabs = named(QTabWidget(), "Charts and explanations")
        for index, title in enumerate(self._makers):
            self.tabs.addTab(QWidget(), title)
            show = functools.partial(self.tabs.setCurrentIndex, index)
            commands.add(f"tab-{index + 1}", title, show, f"Ctrl+{index + 1}")
        self._redraw = Redraw(self, self._refresh)
        self.tabs.currentChanged.connect(self._redraw.request)
        self._veil = Veil(self.tabs)
        session.changed.connect(self._redraw.request)
        self.arrange(column(self.tabs))
        self._redraw.request()

    @property
    def page(self) -> QWidget | None:
        """That of the current tab, once it is built."""
        return self._pages.get(self.tabs.currentIndex())

    @property
    def chart(self) -> Chart | None:
        return self.page if isinstance(self.page, Chart) else None

    def _refresh(self) -> Iterator[None]:
        """Making a chart and showing it take a frame or more each."""
        if (index := self.tabs.currentIndex()) not in self._pages:
            self._pages[index] = list(self._makers.values())[index]()
            yield
        if (holder := self.tabs.widget(index)) and not holder.layout():
            holder.setLayout(column(self._pages[index]))
        self._veil.setVisible(self._session.stale)
        self._pages[index].setVisible(self._session.answer is not None)
        self._commands.refresh()
