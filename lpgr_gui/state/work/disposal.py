"""Freeing a large reply takes several frames, so another thread does it, a piece at a time."""

import dataclasses
import functools
import gc
import queue
import threading
import time
import weakref
from collections.abc import Sized

_PIECE = 1_000
_FEW = 32


def dispose_gradually(record: object) -> None:
    """Once nothing holds this dataclass, its fields go to the thread. None may be Qt's."""
    weakref.finalize(record, _bin().put, list(vars(record).values())).atexit = False


@functools.cache
def _bin() -> queue.SimpleQueue[list[object]]:
    waiting: queue.SimpleQueue[list[object]] = queue.SimpleQueue()

    def work() -> None:
        while True:
            _take_apart(waiting.get())

    threading.Thread(target=work, daemon=True).start()
    return waiting


def _take_apart(parts: list[object], depth: int = 4) -> None:
    """A part's own parts are held while it goes, so that it takes none of them along."""
    while parts:
        if len(parts) > _FEW and not _is_large(parts[-1]):
            del parts[-min(_PIECE, len(parts) - _FEW) :]
            time.sleep(0.001)
        elif depth and _is_large(parts[-1]):
            _take_apart(_parts_of(parts.pop()), depth - 1)
        else:
            parts.pop()


def _is_large(part: object) -> bool:
    """A short tuple may hold long ones, as the variables hold their atoms."""
    if isinstance(part, tuple) and len(part) <= _FEW:
        return any(isinstance(own, Sized) and len(own) > _PIECE for own in part)
    return dataclasses.is_dataclass(part) or (isinstance(part, Sized) and len(part) > _PIECE)


def _parts_of(part: object) -> list[object]:
    return list(vars(part).values()) if dataclasses.is_dataclass(part) else gc.get_referents(part)
