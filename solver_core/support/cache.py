"""Ways to reuse results. Each is bounded, so that a long-running process keeps its memory flat."""

from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar, TypeVarTuple

K = TypeVar("K")
V = TypeVar("V")
Ts = TypeVarTuple("Ts")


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
        return self.put(key, make())

    def get(self, key: K) -> V | None:
        return self.put(key, self._entries.pop(key)) if key in self._entries else None

    def put(self, key: K, value: V) -> V:
        self._entries[key] = value
        self.trim(self._size)
        return value

    def trim(self, size: int) -> None:
        """Forget all but this many."""
        while len(self._entries) > size:
            del self._entries[next(iter(self._entries))]


class Incremental(Generic[K, V]):
    """A value built up along a sequence. A sequence that has grown costs only its new items."""

    def __init__(self, empty: Callable[[], V]) -> None:
        self._empty = empty
        self._last: tuple[tuple[K, ...], V] | None = None

    def after(self, items: tuple[K, ...], extend: Callable[[V, Sequence[K]], None]) -> V:
        """`extend` changes a value in place, so the result is good only until the next call."""
        last, self._last = self._last, None  # If `extend` is cancelled, its value is half done.
        if last is None or (items is not last[0] and items[: len(last[0])] != last[0]):
            last = (), self._empty()
        done, value = last
        extend(value, items[len(done) :])
        self._last = items, value
        return value


class Last(Generic[V]):
    """Holds one value. Its key is only compared, so it may be slow or impossible to hash."""

    _entry: tuple[object, V] | None = None

    def obtain(self, key: object, make: Callable[[], V]) -> V:
        if (entry := self._entry) is None or entry[0] != key:
            entry = self._entry = key, make()
        return entry[1]


def remember_last(function: Callable[[*Ts], V]) -> Callable[[*Ts], V]:
    """For arguments that can't be hashed, and that never change once they have been passed."""
    last = Last[V]()
    return lambda *arguments: last.obtain(arguments, lambda: function(*arguments))


def digest(items: tuple[Hashable, ...]) -> int:
    """A hash that takes no longer for a long tuple, since it looks at a sample."""
    return hash((len(items), items[:: 1 + len(items) // 32]))
