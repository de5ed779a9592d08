"""Works a window with mouse and keys, and reads what it shows."""

import time

from PySide6.QtCore import (
    SIGNAL,
    SLOT,
    QEvent,
    QEventLoop,
    QMimeData,
    QObject,
    QPoint,
    QPointF,
    Qt,
    QTimer,
    QUrl,
)
from PySide6.QtGui import QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QMessageBox, QStyle

from lpgr_gui.look.redraw import redraws_waiting
from lpgr_gui.scenes.grid.floor import centre
from lpgr_gui.shell.window import Window
from lpgr_gui.shell.workbench import Workbench
from solver_core.reports.wording import count, letter
from solver_core.worker.process import SolverProcess

LEFT = Qt.MouseButton.LeftButton


def pause(milliseconds):
    # PySide leaks a little with each connection to Python, which would pass for the window's.
    loop, timer = QEventLoop(), QTimer(singleShot=True, timerType=Qt.TimerType.PreciseTimer)
    QObject.connect(timer, SIGNAL("timeout()"), loop, SLOT("quit()"))
    timer.start(milliseconds)
    loop.exec()


def wait(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the window never got there"
        pause(4)


class Driver:
    def __init__(self, task=None):
        self.bench = Workbench(SolverProcess())
        self.bench.start(task and str(task))
        self.window = Window(self.bench)
        self.window.show()
        self.window.activateWindow()
        self.session = self.bench.session
        self.closed = False

    def close(self):
        if not self.closed:
            self.closed = True
            self.window.hide()
            self.bench.close()
            self.window.deleteLater()

    def settle(self):
        wait(lambda: self.bench.activity.complete and not redraws_waiting())
        return self

    def drawn(self):
        wait(lambda: not redraws_waiting())
        return self

    def rest(self):
        wait(
            lambda: (
                not self.bench.opener.busy
                and self.bench.lane.quiet
                and self.bench.search_lane.quiet
                and not redraws_waiting()
            )
        )
        return self

    def open(self, task):
        self.bench.library.open(task)
        return self.settle()

    def looked(self):
        """Has the window look at its files now, as it does several times a second."""
        follower = self.bench.follower
        for _ in range(2):
            wait(lambda: not follower.reader.busy)
            follower.timer.timeout.emit()
        wait(lambda: not follower.reader.busy)
        return self

    def add_goal(self, text):
        self.command("add-goal")
        self.type(text)
        self.keys(Qt.Key.Key_Return)
        return self.settle()

    def add_step(self, text):
        before = len(self.bench.document.content.steps)
        self.command("add")
        self.window.observations.entry.setText(text)
        self.keys(Qt.Key.Key_Return)
        wait(lambda: len(self.bench.document.content.steps) > before)
        return self.settle()

    def command(self, name):
        """Clicks the command's button, or else takes its menu entry."""
        action = self.window.commands.actions[name]
        assert action.isEnabled(), f"{name} is disabled"
        button = self.window.findChild(QAbstractButton, name)
        if button and button.isVisible():
            QTest.mouseClick(button, LEFT)
        else:
            action.trigger()

    def keys(self, *keys):
        self.window.activateWindow()
        wait(self.window.isActiveWindow)
        for key in keys:
            QTest.keyClick(self.window.focusWidget() or self.window, key)

    def shortcut(self, keys):
        self.keys()
        QTest.keySequence(self.window.focusWidget() or self.window, QKeySequence(keys))

    def type(self, text):
        """Into whatever has the focus, in place of any selection."""
        self.keys()
        for character in text:
            # QTest knows no key for a letter beyond ASCII.
            event = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, character)
            QApplication.sendEvent(self.window.focusWidget(), event)

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        how = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        self.window.dropEvent(QDropEvent(QPointF(), *how))
        return self

    def click_goal(self, goal):
        table = self.window.candidates.table
        self.click_cell(table, table.order.index(goal))

    def all_numbers(self):
        if not self.window.candidates.table.is_full:
            self.command("all-numbers")
        return self.drawn().window.candidates.table

    def choose_method(self, name):
        """Clicks a preset, a box under Advanced or a solver."""
        self.command("method")
        panel = self.window.method.panel
        if name not in panel.choices and not panel.solver.isVisible():
            QTest.mouseClick(panel.more, LEFT)
        if button := (panel.choices | panel.switches).get(name):
            QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))
        else:
            QTest.keyClicks(panel.solver, name)
        QTest.keyClick(panel, Qt.Key.Key_Escape)
        return self

    def add_stray_steps(self, percent):
        menu = self.window.controls.sensor.menu()
        menu.popup(QPoint())
        self.drag(self.window.controls.noise, percent)
        menu.hide()

    def by_goal(self, label):
        """A column of the ranking, in the goals' own order."""
        table = self.window.candidates.table
        return [text for _, text in sorted(zip(table.order, column(table, label), strict=True))]

    def press(self, text):
        """Clicks the button of a notice."""

        def found():
            return [
                b
                for b in self.window.banner.findChildren(QAbstractButton)
                if b.text() == text and b.isVisible()
            ]

        wait(found)
        QTest.mouseClick(found()[0], LEFT)

    def drag(self, slider, value):
        def at(value):
            x = QStyle.sliderPositionFromValue(0, slider.maximum(), value, slider.width() - 16)
            return QPoint(x + 8, slider.height() // 2)

        start = slider.value()
        QTest.mousePress(slider, LEFT, pos=at(start))
        for step in range(1, 6):
            QTest.mouseMove(slider, at(start + (value - start) * step // 5))
        QTest.mouseRelease(slider, LEFT, pos=at(value))
        assert slider.value() == value

    def tab(self, title):
        bar = self.window.insights.tabs
        (index,) = [i for i in range(bar.count()) if bar.tabText(i) == title]
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        return self.drawn().window.insights.page

    def click_item(self, view, item):
        view.scrollToItem(item)
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualItemRect(item).center())

    def click_cell(self, view, row, column=0):
        index = view.model().index(row, column)
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(index).center())

    def click_chart(self, chart, x, y):
        QTest.mouseClick(chart.viewport(), LEFT, pos=chart.point(x, y).toPoint())

    @property
    def stage(self):
        return self.window.pane.stages[0]

    def cell(self, cell):
        transform = self.stage.picture.scene.placement(self.stage.area())
        return (transform.map(centre(cell)) * self.stage.zoom).toPoint()

    def stroke(self, first, last=None):
        viewport = self.stage.viewport()
        QTest.mousePress(viewport, LEFT, pos=self.cell(first))
        QTest.mouseMove(viewport, self.cell(last or first))
        QTest.mouseRelease(viewport, LEFT, pos=self.cell(last or first))

    @property
    def answer(self):
        """The letters of the goals that the ranking ticks, which the headline must agree with.

        Where the headline names no goal, its words.
        """
        title, table = self.window.candidates.headline, self.window.candidates.table
        late = "  (out of date)" * (title.standing.word == "out of date")
        if table.answer is None or table.answer.headline.goal is None:
            return title.text + late
        ticked = [goal for goal, text in enumerate(self.by_goal("answer")) if "✓" in text]
        others = f", or {count(len(ticked) - 1, 'other')}" * bool(ticked[1:])
        assert title.text in [table.answer.labels[goal] + others for goal in ticked]
        return " or ".join(letter(table.answer.marks[goal]) for goal in ticked) + late

    @property
    def fates(self):
        return [chip.fate for chip in self.drawn().window.observations.chips.chips]

    @property
    def actions(self):
        return [chip.action for chip in self.drawn().window.observations.chips.chips]

    @property
    def notices(self):
        return " ".join(notice.text for notice in self.bench.notices.current.values())


def column(table, label):
    x = table.labels.index(label)
    return [cell(table, y, x) for y in range(table.model().rowCount())]


def cell(view, row, column=0, role=Qt.ItemDataRole.DisplayRole):
    return view.model().index(row, column).data(role)


def tooltip(view, row, column=0):
    return cell(view, row, column, Qt.ItemDataRole.ToolTipRole)


def answer_with(monkeypatch, button):
    """Answers every question so, and returns the list that the questions go to."""
    asked = []

    def question(_parent, _title, text, *_):
        asked.append(text)
        return getattr(QMessageBox.StandardButton, button)

    monkeypatch.setattr(QMessageBox, "question", question)
    return asked
