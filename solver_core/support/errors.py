"""The failures that users are told about in one message."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A file or a setting that can't be used. `line` counts from 1."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        if self.file is None:
            return self.cause
        place = f"{self.file}, line {self.line}" if self.line else self.file
        return f"{place}: {self.cause}"


class UnknownObservationError(InputError):
    """An observation that `skip_unknown` would set aside."""


class SolverError(RuntimeError):
    """An LP solver or the planner failed on valid input."""


def suggestion(word: str, valid: Iterable[str]) -> str:
    """A sentence to append to a message, if `word` looks like a slip for a valid name."""
    word, names = word[:100], sorted(valid)
    related = [name for name in names if _is_slip(word, name)]
    nearest = difflib.get_close_matches(word, related or names, n=1, cutoff=0 if related else 0.75)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""


def _is_slip(word: str, name: str) -> bool:
    """One wrong letter, or two neighbours swapped. Short words hide these from difflib."""
    if len(word) != len(name):
        return False
    wrong = [i for i, (ours, theirs) in enumerate(zip(word, name, strict=True)) if ours != theirs]
    if len(wrong) == 2:
        return wrong[1] == wrong[0] + 1 and sorted(word) == sorted(name)
    return len(wrong) == 1 and len(word) > 2


def excerpt(text: str, length: int = 60) -> str:
    """Users' text in quotes, short and free of control characters."""
    shown = "".join(c if c.isprintable() else " " for c in text.strip()[:length])
    return f"'{shown}{'…' if len(text.strip()) > length else ''}'"


def os_cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
