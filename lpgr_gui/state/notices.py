"""Messages that appear in place, above the work."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

Offer = tuple[str, Callable[[], object]]


@dataclass(frozen=True)
class Notice:
    text: str
    is_error: bool
    offers: tuple[Offer, ...]
    dismissal: str = "Dismiss"


class Notices(QObject):
    """A topic has at most one notice, so a repeated fault doesn't pile up."""

    changed = Signal()
    remarked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.current: dict[str, Notice] = {}

    def error(self, topic: str, text: str, *offers: Offer) -> None:
        self._post(topic, Notice(text, True, offers))

    def file_error(self, text: str) -> None:
        self.error("file", text)

    def inform(self, topic: str, text: str, *offers: Offer, dismissal: str = "Dismiss") -> None:
        self._post(topic, Notice(text, False, offers, dismissal))

    def clear(self, topic: str) -> None:
        if self.current.pop(topic, None):
            self.changed.emit()

    def clear_all(self, *but: str) -> None:
        self.current = {topic: notice for topic, notice in self.current.items() if topic in but}
        self.changed.emit()

    def errors(self) -> list[str]:
        return [notice.text for notice in self.current.values() if notice.is_error]

    def _post(self, topic: str, notice: Notice) -> None:
        if self.current.get(topic) != notice:
            self.current[topic] = notice
            self.changed.emit()
