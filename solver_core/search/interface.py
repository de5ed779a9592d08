"""The interface of a search that can be paused."""

import abc
import enum
import math

from solver_core.support.cancel import Cancel


class SearchStatus(enum.Enum):
    OPEN = enum.auto()
    SOLVED = enum.auto()
    UNSOLVABLE = enum.auto()
    GAVE_UP = enum.auto()


class Search(abc.ABC):
    """A search that runs only inside `advance`, and is paused between calls. Close it.

    `lower` bounds the optimal cost from below at all times. `plan` is the best so far, in
    operators of the original task. `status` changes only inside `advance` and `close`.
    """

    def __init__(self) -> None:
        self.status = SearchStatus.OPEN
        self.lower: float = 0
        self.plan: tuple[int, ...] | None = None

    @abc.abstractmethod
    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        """Run until it ends, `lower` passes `beyond`, or `time.monotonic` reaches the deadline."""

    @abc.abstractmethod
    def memory(self) -> int:
        """The bytes that it holds."""

    def close(self) -> None:
        """Give up, if it hasn't ended. `lower` stays valid."""
        if self.status is SearchStatus.OPEN:
            self.status = SearchStatus.GAVE_UP


class Refuted(Search):
    """A search that at once reports no plan, for a goal that is known to have none."""

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        self.lower, self.status = math.inf, SearchStatus.UNSOLVABLE

    def memory(self) -> int:
        return 0
