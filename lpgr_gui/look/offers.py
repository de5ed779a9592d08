"""Completions for a field, from however many candidates."""

from collections.abc import Iterable, Iterator, Sequence

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QCompleter, QWidget

from lpgr_gui.look.redraw import Redraw

_MOST_OFFERED = 200


class Offers(QCompleter):
    """A long search goes on between frames, and the list pops up when it ends."""

    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner)
        self._found = QStringListModel(self)
        self._search = Redraw(self, self._find)
        self._query: tuple[Iterable[str], Sequence[str], str] = ((), (), "")
        self.setModel(self._found)

    def seek(self, candidates: Iterable[str], words: Sequence[str], lead: str) -> None:
        """Offer those that hold all the words, and first those that start with `lead`."""
        self._query = candidates if words else (), words, lead
        self._search.request()
        self._search.take_turn()

    def _find(self) -> Iterator[None]:
        candidates, words, lead = self._query
        field, first, others = self.widget(), list[str](), list[str]()
        typed = field.property("text")
        for text in candidates:
            if all(word in text for word in words):
                (first if text.startswith(lead) else others).append(text)
            if len(first) == _MOST_OFFERED:
                break
            yield
        self._found.setStringList((first + others[:_MOST_OFFERED])[:_MOST_OFFERED])
        if (first or others) and field.isVisible() and field.property("text") == typed:
            self.complete()
        elif popup := self.popup():
            popup.hide()
