"""Light and dark looks, and the one colour that each goal has everywhere."""

from dataclasses import dataclass
from typing import cast

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

# Okabe and Ito's colours, then Paul Tol's: both sets stay apart for colour-blind users. Past
# twelve goals they repeat, and so a goal's letter always goes with its colour.
_GOAL_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"),
    *("#7a68d0", "#999933", "#44aa99", "#aa4499", "#c9b458", "#117733"),
)


@dataclass(frozen=True)
class Theme:
    window: str
    card: str
    line: str
    ink: str
    muted: str
    accent: str
    selection: str
    alarm: str
    good: str
    floor: str
    wall: str
    wood: str


LIGHT = Theme(
    window="#eef0f4",
    card="#ffffff",
    line="#d6dae2",
    ink="#1c2330",
    muted="#5d6878",
    accent="#2462d0",
    selection="#dde8fb",
    alarm="#c4271f",
    good="#0b7a52",
    floor="#f6f7fa",
    wall="#8792a3",
    wood="#dcb67f",
)
DARK = Theme(
    window="#15181d",
    card="#20242c",
    line="#3a414e",
    ink="#e7eaf0",
    muted="#9ca6b6",
    accent="#6ea4ff",
    selection="#2b3d5c",
    alarm="#ff7b72",
    good="#4fd1a1",
    floor="#191c23",
    wall="#59637a",
    wood="#c09a62",
)

_STYLE = """
QFrame#card {{ background: {card}; border: 1px solid {line}; border-radius: 8px; }}
QFrame#notice {{ background: {selection}; border: 1px solid {accent}; border-radius: 6px; }}
QFrame#error {{ background: {card}; border: 2px solid {alarm}; border-radius: 6px; }}
QSplitter::handle {{ background: transparent; }}
QTabWidget::pane {{ border: none; border-top: 1px solid {line}; }}
QTabBar::tab {{ padding: 3px 8px; color: {muted}; border-bottom: 2px solid transparent; }}
QTabBar::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {selection}; }}
QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px; }}
QToolButton[framed="true"] {{ border-color: {line}; padding: 3px 5px; }}
QToolButton[rail="true"] {{ padding: 3px 0; font-size: 10px; color: {muted}; }}
QToolButton[rail="true"]:checked {{ color: {ink}; }}
QToolButton::menu-indicator {{ image: none; }}
QFrame#panel {{ background: {card}; border: 1px solid {muted}; }}
QLabel#hint {{ color: {muted}; }}
QRadioButton::indicator:unchecked {{ border: 1px solid {muted}; border-radius: 6px; margin: 1px; }}
QHeaderView::section {{ background: {card}; color: {muted}; border: none; padding: 2px 4px; }}
QLabel#fault {{ color: {alarm}; }}
QToolButton:hover {{ border-color: {line}; background: {floor}; }}
QToolButton:checked {{ border-color: {line}; background: {selection}; }}
QToolButton:focus {{ border-color: {accent}; }}
QSlider {{ min-height: 20px; }}
QSlider::groove:horizontal {{ height: 4px; background: {line}; border-radius: 2px; }}
QSlider::sub-page:horizontal {{ background: {accent}; border-radius: 2px; }}
QSlider::handle:horizontal {{
    width: 12px; margin: -6px 0; border-radius: 8px; background: {card}; border: 2px solid {accent};
}}
QSlider::handle:horizontal:focus {{ background: {accent}; }}
QSlider::handle:horizontal:disabled {{ border-color: {line}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QListView::indicator:unchecked, QCheckBox::indicator:unchecked {{
    border: 1px solid {muted}; border-radius: 2px; margin: 1px;
}}
QScrollBar {{ background: transparent; border: none; width: 11px; height: 11px; }}
QScrollBar::handle {{ background: {line}; border-radius: 3px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 16px; }}
QScrollBar::handle:horizontal {{ min-width: 16px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QStatusBar::item {{ border: none; }}
"""


def goal_colour(index: int) -> QColor:
    return QColor(_GOAL_COLOURS[index % len(_GOAL_COLOURS)])


def faded(colour: QColor | str, alpha: float) -> QColor:
    paler = QColor(colour)
    paler.setAlphaF(alpha)
    return paler


def ink_on(colour: QColor) -> QColor:
    """Black or white, whichever is easier to read on the colour."""
    brightness = 0.299 * colour.redF() + 0.587 * colour.greenF() + 0.114 * colour.blueF()
    return QColor("#10141a" if brightness > 0.53 else "#ffffff")


class Themes(QObject):
    """`choice` is "light", "dark", or "system" to follow the desktop."""

    changed = Signal()

    def __init__(self, choice: str) -> None:
        super().__init__()
        self.choice = choice
        self.current = LIGHT
        self._application = cast(QApplication, QApplication.instance())
        if not self._application.styleSheet():
            QApplication.setStyle("Fusion")
        QApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def choose(self, choice: str) -> None:
        self.choice = choice
        self._apply()

    def _apply(self) -> None:
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self.choice == "dark" or (self.choice == "system" and system_is_dark)
        self.current = DARK if dark else LIGHT
        if (style := _STYLE.format_map(vars(self.current))) != self._application.styleSheet():
            self._application.setPalette(_palette(self.current))
            self._application.setStyleSheet(style)
        self.changed.emit()


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(QColor(theme.card), QColor(theme.window))
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)
    colours = dict.fromkeys(texts, theme.ink) | {
        role.Base: theme.card,
        role.ToolTipBase: theme.card,
        role.AlternateBase: theme.floor,
        role.Highlight: theme.selection,
        role.PlaceholderText: theme.muted,
        role.Mid: theme.line,
        role.Link: theme.accent,
        role.Accent: theme.accent,
    }
    for which, colour in colours.items():
        palette.setColor(which, QColor(colour))
    for which in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, which, faded(theme.muted, 0.7))
    return palette
