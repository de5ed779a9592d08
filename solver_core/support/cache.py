"""A bounded cache, so that long-running processes keep their memory flat."""

from collections.abc import Callable
from typing import Generic, TypeVar

K = TypeVar("K")
V = TypeVar("V")
T = TypeVar("T")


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


def remember_last(function: Callable[[K, T], V]) -> Callable[[K, T], V]:
    """For arguments that can't be hashed, and that never change once they have been passed."""
    last: tuple[K, T, V] | None = None

    def remembering(first: K, second: T) -> V:
        nonlocal last
        if (known := last) is None or known[:2] != (first, second):
            known = last = first, second, function(first, second)
        return known[2]

    return remembering
