"""Each command is declared once, and gives its menu entry, button, shortcut and enabled state."""

import functools
from collections.abc import Callable, Mapping
from typing import TypeVar

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QToolButton, QWidget

from lpgr_gui.look.icons import icon
from lpgr_gui.look.theme import Themes

Keys = str | QKeySequence.StandardKey
T = TypeVar("T")


class Commands:
    def __init__(self, window: QWidget, themes: Themes) -> None:
        self.actions: dict[str, QAction] = {}
        self._window = window
        self._themes = themes
        self._updates: list[Callable[[], object]] = []
        self._symbols: dict[str, str] = {}
        themes.changed.connect(self._tint)

    def add(
        self,
        name: str,
        text: str,
        run: Callable[[], object],
        keys: Keys = "",
        *,
        symbol: str = "",
        enabled: Callable[[], object] | None = None,
        checked: Callable[[], object] | None = None,
    ) -> QAction:
        """`keys` may list several shortcuts, with spaces between."""
        action = self.actions[name] = QAction(text, self._window)
        if isinstance(keys, str):
            action.setShortcuts([QKeySequence(key) for key in keys.split()])
        else:
            action.setShortcuts(keys)
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(action.iconText() + (f" ({shortcut})" if shortcut else ""))
        action.setCheckable(checked is not None)
        action.triggered.connect(lambda: self._run(run))
        if enabled:
            self._updates.append(lambda: action.setEnabled(bool(enabled())))
        if checked:
            self._updates.append(lambda: action.setChecked(bool(checked())))
        if symbol:
            self.set_symbol(name, symbol)
        self._window.addAction(action)
        return action

    def add_choices(
        self, name: str, texts: Mapping[T, str], now: Callable[[], T], choose: Callable[[T], object]
    ) -> None:
        """A command `name-value` for each value. The one whose value is in use `now` is ticked."""
        for value, text in texts.items():
            is_chosen = functools.partial(lambda own: own == now(), value)
            self.add(f"{name}-{value}", text, functools.partial(choose, value), checked=is_chosen)

    def set_symbol(self, name: str, symbol: str) -> None:
        if self._symbols.get(name) != symbol:
            self._symbols[name] = symbol
            self.actions[name].setIcon(icon(symbol, self._themes.current.ink))

    def button(self, name: str, text: str = "", framed: bool = False) -> QToolButton:
        """`text` is a shorter label than the menu's."""
        action = self.actions[name]
        button = QToolButton()
        button.setAccessibleName(action.iconText())
        if text:
            action.setIconText(text)
        button.setDefaultAction(action)
        button.setObjectName(name)
        button.setProperty("framed", framed)
        return button

    def refresh(self) -> None:
        for update in self._updates:
            update()

    def _run(self, run: Callable[[], object]) -> None:
        run()
        self.refresh()

    def _tint(self) -> None:
        for name, symbol in self._symbols.items():
            self.actions[name].setIcon(icon(symbol, self._themes.current.ink))
