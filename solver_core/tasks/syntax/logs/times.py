"""Putting a log's entries in the order of their times or step numbers."""

import contextlib
import itertools
import re
from collections.abc import Sequence
from datetime import UTC, datetime

from solver_core.tasks.syntax.logs.entries import LogEntry, find_field, listed

_WHOSE = "start|begin|dispatch|event|log|sim|simulation|wall|game|ros|unix|epoch|utc|local|time"
_UNIT = r"(?:_(?:s|secs?|seconds|ms|us|ns|min|h|utc|iso|start))?"
_TIME = re.compile(
    rf"(?:(?:{_WHOSE})_?)?(?:time_?stamp|date_?time|time|stamp|ts|t|clock){_UNIT}"
    rf"|(?:start|started|begin|created|logged|recorded|observed)(?:_at)?{_UNIT}|when|seconds|header"
)
_END_TIME = re.compile(rf"(?:end|ended|finish|finished)(?:_?time|_at)?{_UNIT}")
_DATE = re.compile(r"date|day")
_STEP = re.compile(
    r"(?:time_?)?step(?:_?(?:no|nr|num|number|index|idx|id))?"
    r"|seq|sequence|index|idx|no|nr|n|#|order|tick|frame|turn"
)

_DAY = 86_400
_UNITS = {"": 1, "s": 1, "sec": 1, "ms": 1e-3, "min": 60, "h": 3_600}
_NUMBER = re.compile(r"([-+]?\d+(?:[.,]\d*)?(?:e[-+]?\d+)?)\s*(s|sec|ms|min|h|):?")
_CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?([.,]\d+)?\s*(?:([ap])\.?m\b\.?)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def order_fields(names: Sequence[str]) -> list[str]:
    """The fields that give the order, the weightiest first: the date, the time and the step."""
    found = (
        find_field(names, _DATE),
        find_field(names, _TIME, _END_TIME),
        find_field(names, _STEP),
    )
    return [name for name in found if name]


def is_time(name: str) -> bool:
    return any(pattern.fullmatch(name) for pattern in (_DATE, _TIME, _END_TIME, _STEP))


def moment(text: str, day_first: bool = True) -> float | None:
    """A number, a time of day or a date, in seconds. None if it is none of those."""
    text = text.strip().lower()
    if number := _NUMBER.fullmatch(text):
        return float(number[1].replace(",", ".")) * _UNITS[number[2]]
    with contextlib.suppress(ValueError, OverflowError):
        when = datetime.fromisoformat(text.upper())
        return when.replace(tzinfo=when.tzinfo or UTC).timestamp()
    clock = _CLOCK.search(text)
    date = text[: clock.start()] + text[clock.end() :] if clock else text
    midnight = _midnight(date, day_first) if date.strip(" :") or not clock else 0
    if midnight is None or clock is None:
        return midnight
    hours = int(clock[1]) % 12 + 12 * (clock[5] == "p") if clock[5] else int(clock[1])
    fraction = float((clock[4] or "0").replace(",", "."))
    return midnight + 3_600 * hours + 60 * int(clock[2]) + int(clock[3] or 0) + fraction


def _midnight(date: str, day_first: bool) -> float | None:
    numbers = [int(number) for number in re.findall(r"\d{1,9}", date)]
    month = next((n for n, name in enumerate(_MONTHS, 1) if name in date), None)
    if month and len(numbers) in (1, 2):
        year, day = max(numbers) if numbers[1:] else 2000, min(numbers)
    elif len(numbers) == 3 and numbers[0] > 31:
        year, month, day = numbers
    elif len(numbers) == 3:
        day, month, year = numbers if day_first or "." in date else (numbers[i] for i in (1, 0, 2))
    else:
        return None
    try:
        return datetime(year if year > 99 else 2000 + year, month, day, tzinfo=UTC).timestamp()
    except (ValueError, OverflowError):
        return None


def in_time_order(
    entries: Sequence[LogEntry], fields: Sequence[str], notes: list[str]
) -> tuple[list[LogEntry], bool]:
    """The entries from first to last, and whether the log has the newest first."""
    columns = {name: [entry.fields.get(name, "") for entry in entries] for name in fields}
    readable = {name: found for name, texts in columns.items() if (found := _moments(texts))}
    if unread := [name for name in fields if name not in readable and len({*columns[name]}) > 1]:
        notes.append(f"The times in {listed(unread)} can't be read, so they don't order the steps.")
    keys = list(zip(*readable.values(), strict=True))
    if not (falls := _falls(keys)):
        return list(entries), False
    newest_first = falls > _falls(keys[::-1])
    positions = range(len(entries))
    order = sorted(reversed(positions) if newest_first else positions, key=keys.__getitem__)
    line = next(entries[i].line for i in positions[1:] if keys[i] < keys[i - 1])
    notes.append(
        f"The values of {listed(list(readable))} fall at line {line}, "
        "so the steps are read in time order, and not in the file's."
    )
    return [entries[i] for i in order], newest_first


def _falls(moments: Sequence[tuple[float, ...]] | Sequence[float]) -> int:
    return sum(later < earlier for earlier, later in itertools.pairwise(moments))  # type: ignore[operator]


def _moments(texts: list[str]) -> list[float] | None:
    """A number to sort each entry by. An entry with no time takes that of the one before it.

    None if most times can't be read, or if the order depends on whether days or months come first.
    """
    readings = [[moment(text) for text in texts]]
    if any(re.match(r"\d\d?[/-]\d\d?[/-]\d", text) for text in texts):
        readings.append([moment(text, day_first=False) for text in texts])
    most = max(len(found) - found.count(None) for found in readings)
    if not most or 2 * most < sum(map(bool, texts)):
        return None
    filled = [_filled(found) for found in readings if len(found) - found.count(None) == most]
    if all(_CLOCK.fullmatch(text.lower()) for text in texts if text) and _falls(filled[0]):
        filled += [_past_midnight(filled[0]), _past_midnight(filled[0][::-1])[::-1]]
    # Of 01/02 and 02/01, or of 23:59 and 00:01, the reading that leaves the log in order is meant.
    for found in (*filled, *(found[::-1] for found in filled)):
        if not _falls(found):
            return found if found in filled else found[::-1]
    orders = {tuple(sorted(range(len(texts)), key=found.__getitem__)) for found in filled[:2]}
    return filled[0] if len(orders) == 1 or len(readings) == 1 else None


def _filled(found: list[float | None]) -> list[float]:
    first = next(value for value in found if value is not None)
    return list(itertools.accumulate(found, lambda a, b: a if b is None else b, initial=first))[1:]


def _past_midnight(times: list[float]) -> list[float]:
    """A time of day that falls by over twelve hours is on the next day."""
    wraps = (later < earlier - _DAY / 2 for earlier, later in itertools.pairwise(times))
    days = itertools.accumulate(wraps, initial=0)
    return [time + day * _DAY for time, day in zip(times, days, strict=True)]
