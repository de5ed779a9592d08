"""A bounded cache, so that long-running processes keep their memory flat."""

from collections.abc import Callable
from typing import Generic, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Recent(Generic[K, V]):
    """Holds the `size` entries that were used last."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._entries: dict[K, V] = {}

    def obtain(self, key: K, make: Callable[[], V]) -> V:
        # Keys can be slow to hash, so a hit hashes as seldom as it can.
        try:
            value = self._entries.pop(key)
        except KeyError:
            pass
        else:
            self._entries[key] = value
            return value
        value = self._entries[key] = make()
        self.trim(self._size)
        return value

    def trim(self, size: int) -> None:
        """Forget all but this many."""
        while len(self._entries) > size:
            del self._entries[next(iter(self._entries))]
