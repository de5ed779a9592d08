"""What every format of trace is read into, before its fields are interpreted."""

import functools
import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from solver_core.tasks.model import Reading

NO_ACTION = ","
"""A text that observes nothing."""


class LogEntry(NamedTuple):
    """A line of a plan, a row of a table or a JSON object.

    `text` is its action, and `fields` holds the rest by `field_name`. An entry with no text has a
    `fault`, which stands unless its fields give it a meaning. `reading` has the facts that a row
    tells of. If it tells of nothing else, its text is `NO_ACTION`.
    """

    line: int
    text: str
    fields: Mapping[str, str] = MappingProxyType({})
    fault: str = ""
    reading: Reading | None = None


class Listing(NamedTuple):
    """Entries that a file sets apart from its others, as a "plan" or an "episode"."""

    entries: Sequence[LogEntry]
    name: str = ""
    kind: str = "plan"


@functools.lru_cache(maxsize=256)
def field_name(written: str) -> str:
    """`Start time (s)`, `startTime_s` and ROS's `field.start_time_s` are all `start_time_s`."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", written.removeprefix("field."))
    return "_".join(re.findall(r"[^\W_]+", words.lower())) or written


def field_names(entries: Sequence[LogEntry]) -> list[str]:
    """Those that have a value somewhere."""
    return list(dict.fromkeys(k for entry in entries for k, value in entry.fields.items() if value))


def find_field(names: Sequence[str], *patterns: re.Pattern[str]) -> str:
    """The first name that fits the earliest pattern, or an empty one."""
    return next((name for pattern in patterns for name in names if pattern.fullmatch(name)), "")


def truth(value: str) -> bool | None:
    if (word := value.lower()) in ("1", "1.0", "true", "yes", "y"):
        return True
    return False if word in ("0", "0.0", "false", "no", "n") else None


def listed(names: Sequence[str], most: int = 4) -> str:
    """For a note: 'a', 'b' and so on, cut short."""
    return ", ".join(f"'{name[:40]}'" for name in names[:most]) + ", …" * (len(names) > most)
