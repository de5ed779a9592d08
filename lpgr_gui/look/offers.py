"""Completions for a field, from however many candidates."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence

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
        self._in_full: Callable[[str], str] = str
        self.setModel(self._found)

    def seek(
        self,
        candidates: Iterable[str],
        words: Sequence[str],
        lead: str,
        in_full: Callable[[str], str] = str,
    ) -> None:
        """Offer those that hold all the words, first those that start with `lead` or hold it.

        `in_full` gives the field's whole text with a candidate in it.
        """
        self._in_full = in_full
        self._query = candidates if words else (), words, lead
        self._search.request()
        self._search.take_turn()

    def _find(self) -> Iterator[None]:
        candidates, words, lead = self._query
        field = self.widget()
        first, second, others = (dict[str, None]() for _ in range(3))
        typed = field.property("text")
        for text in candidates:
            if all(word in text for word in words):
                (first if text.startswith(lead) else second if lead in text else others)[text] = (
                    None
                )
            if len(first) == _MOST_OFFERED:
                break
            yield
        best = list(itertools.islice(itertools.chain(first, second, others), _MOST_OFFERED))
        self._found.setStringList(list(map(self._in_full, best)))
        if best and field.isVisible() and field.property("text") == typed:
            self.complete()
        elif popup := self.popup():
            popup.hide()
