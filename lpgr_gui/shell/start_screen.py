"""The ways into a task, on one page."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCommandLinkButton

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.icons import icon
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Card, column, named, plain_label, row, widget_of

_WAYS = {
    "open-files": (
        "Open your domain and problem",
        "Or drop the two PDDL files on this window. The problem's goal is the first candidate.",
    ),
    "open": (
        "Open a task or a workspace",
        "An archive with goals and a trace, or work that you saved.",
    ),
    "open-folder": ("Open a folder", "One task, or a whole data set to click through."),
    "sandbox": ("Draw a grid", "Place walls and goals, and walk with the arrow keys."),
}
_THEN = (
    "Then give it rivals with + Goal or Suggest rivals, and a trace with Act it out or Simulate. "
    "The ranking follows each step. PDDL shows the two files, to read or edit."
)


class StartScreen(Card):
    closed = Signal()

    def __init__(self, commands: Commands, themes: Themes) -> None:
        super().__init__("Start")
        title = plain_label("Which goal is the agent after?", bold=True)
        font = title.font()
        font.setPointSizeF(font.pointSizeF() * 2)
        title.setFont(font)
        self.ways = {name: _way(*words) for name, words in _WAYS.items()}
        for name, button in self.ways.items():
            button.clicked.connect(lambda _=False, name=name: commands.actions[name].trigger())
        self.back = _way("Back to the open task", "The examples are in its task list.")
        self.back.clicked.connect(self.closed)
        self._themes = themes
        themes.changed.connect(self._tint)
        self._tint()
        layout = column(title, *self.ways.values(), self.back, plain_label(_THEN, wrap=True))
        layout.setSpacing(12)
        page = widget_of(layout)
        page.setFixedWidth(620)
        self.arrange(column(None, row(None, page, None), None))
        self.setFocusProxy(self.ways["open-files"])

    def _tint(self) -> None:
        symbols = ("edit", "list", "open", "sandbox", "back")
        for button, symbol in zip((*self.ways.values(), self.back), symbols, strict=True):
            button.setIcon(icon(symbol, self._themes.current.accent))


def _way(title: str, about: str) -> QCommandLinkButton:
    button = named(QCommandLinkButton(title, about), title)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    return button
