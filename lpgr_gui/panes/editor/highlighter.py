"""PDDL's colours, and its brackets."""

import re
from collections.abc import Iterator

from PySide6.QtGui import QColor, QFont, QSyntaxHighlighter, QTextCharFormat, QTextDocument

from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.theme import DARK, Theme

_WORDS = "define|domain|problem|and|or|not|imply|forall|exists|when|increase|either|minimize"
_TOKEN = re.compile(
    r"(?P<comment>;.*)|(?P<section>(?<![^\s(]):[\w-]+|<hypothesis>)|(?P<variable>\?[\w-]+)"
    rf"|(?P<word>(?<=\()(?:{_WORDS})(?![\w-]))|(?P<type>(?<=\s)-\s+[\w-]+)"
    r"|(?P<number>(?<![^\s(])\d+(?:\.\d+)?(?![^\s)]))",
    re.IGNORECASE,
)
_CODE = re.compile(r";.*|[()]")
# On a light page, and on a dark one.
_COLOURS = {
    "word": ("#8a3ab9", "#d2a8ff"),
    "variable": ("#a34e00", "#ffb86b"),
    "type": ("#08755a", "#6fd3b3"),
    "number": ("#08755a", "#6fd3b3"),
}


class Highlighter(QSyntaxHighlighter):
    def __init__(self, document: QTextDocument) -> None:
        super().__init__(document)
        self._formats: dict[str, QTextCharFormat] = {}
        self._recolouring = Redraw(self, self._recolour)

    def set_theme(self, theme: Theme) -> None:
        colours = {kind: pair[theme is DARK] for kind, pair in _COLOURS.items()}
        for kind, colour in (colours | {"comment": theme.muted, "section": theme.accent}).items():
            look = self._formats[kind] = QTextCharFormat()
            look.setForeground(QColor(colour))
            look.setFontItalic(kind == "comment")
            look.setFontWeight(QFont.Weight.Bold if kind == "section" else QFont.Weight.Normal)
        self._recolouring.request()

    def _recolour(self) -> Iterator[None]:
        number, document = 0, self.document()
        while document and (block := document.findBlockByNumber(number)).isValid():
            self.rehighlightBlock(block)
            number += 1
            yield

    def highlightBlock(self, text: str) -> None:
        for token in _TOKEN.finditer(as_qt_counts(text)) if self._formats else ():
            self.setFormat(token.start(), len(token[0]), self._formats[token.lastgroup or ""])


def as_qt_counts(text: str) -> str:
    """Text whose positions are Qt's, in which a character such as an emoji counts twice."""
    return text if text.isascii() else re.sub("[\U00010000-\U0010ffff]", "__", text)


def bracket_pairs(text: str) -> dict[int, int | None]:
    """The position of each bracket's partner, or None if it has none. Comments don't count."""
    pairs: dict[int, int | None] = {}
    opened: list[int] = []
    for token in _CODE.finditer(as_qt_counts(text)):
        if token[0] in "()":
            pairs[at := token.start()] = None
            if token[0] == "(":
                opened.append(at)
            elif opened:
                pairs[at] = partner = opened.pop()
                pairs[partner] = at
    return pairs
