"""Telling a log's episodes apart, and making the steps of each from its entries."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from solver_core.tasks.syntax.logs.entries import (
    Listing,
    LogEntry,
    field_names,
    find_field,
    listed,
    truth,
)
from solver_core.tasks.syntax.logs.statuses import STEP_ID, counted_steps, status_fields
from solver_core.tasks.syntax.logs.times import in_time_order, is_time, moment, order_fields

EPISODE = re.compile(
    r"(?:episode|ep|run|trial|session|trace|trajectory|traj|rollout|case|game|mission|experiment)"
    r"(?:_?(?:id|no|nr|num|number|index|idx|name|concept_name))?"
)
_LAST_STEP = re.compile(r"(?:is_)?(?:done|terminal|terminated|truncated|last)|episode_(?:end|done)")
_AGENT = re.compile(r"(?:agent|robot|player|user|actor)(?:_?(?:id|name))?")
# What a log says of a step that can't change which steps were taken.
_HARMLESS = re.compile(
    r"(?:\w+_)?(?:notes?|comments?|remarks?|description|cost|duration|reward|noise|noisy)(?:_\w+)?"
    r"|plan_id|node_id|edges_\w+|name|unnamed_\d+"
)


class Steps(NamedTuple):
    """One episode: an entry for each step in time order, and those with faults."""

    name: str
    kind: str
    entries: list[LogEntry]
    notes: list[str]


def episodes_of(listing: Listing) -> list[Steps]:
    """The latest comes last."""
    names = field_names(listing.entries)
    if not names:
        return [Steps(listing.name, listing.kind, list(listing.entries), [])]
    order, statuses = order_fields(names), status_fields(listing.entries, names)
    order = order or _falling_ids(listing.entries, names)
    ids = [name for name in names if EPISODE.fullmatch(name)]
    groups = _by_id(listing.entries, ids) if ids else _by_restarts(listing.entries, order, statuses)
    found, newest_first = [], False
    for name, entries in groups.items():
        notes = _unused_fields(entries, statuses)
        entries, is_reversed = in_time_order(entries, order, notes)
        entries = counted_steps(entries, statuses, notes)
        is_named = ids or len(groups) > 1
        name = "/".join(filter(None, (listing.name, name if is_named else "")))
        found.append(Steps(name, "episode" if is_named else listing.kind, entries, notes))
        newest_first |= is_reversed
    # A log that runs backwards within its episodes may do so between them too.
    if newest_first and _starts_later(found[0], found[-1], order):
        found.reverse()
    return found


def _falling_ids(entries: Sequence[LogEntry], names: list[str]) -> list[str]:
    """Ids promise no order. But if each is below the one before, the newest comes first."""
    name = find_field(names, STEP_ID)
    ids = [int(text) for entry in entries if (text := entry.fields.get(name, "")[:30]).isdecimal()]
    falls = len(ids) == len(entries) > 1 and all(a > b for a, b in itertools.pairwise(ids))
    return [name] * falls


def _by_id(entries: Sequence[LogEntry], ids: list[str]) -> dict[str, list[LogEntry]]:
    """An entry with no id belongs with the one before it."""
    varying = [n for n in ids if len({e.fields.get(n) or "" for e in entries} - {""}) > 1] or ids[
        :1
    ]
    groups: dict[str, list[LogEntry]] = {}
    current = {n: next(filter(None, (e.fields.get(n) for e in entries))) for n in varying}
    for entry in entries:
        given = {name: value for name in varying if (value := entry.fields.get(name))}
        current |= given
        # Taken out and put back, so that the episode that was last written to comes last.
        name = "/".join(current.values())
        is_marker = name not in groups and not entry.text and _says_only_where(entry)
        groups[name] = groups.pop(name, [])
        if not (given and is_marker):
            groups[name].append(entry)
    return groups


def _says_only_where(entry: LogEntry) -> bool:
    """As `{"episode": 2, "event": "reset"}` does."""
    return all(EPISODE.fullmatch(n) or is_time(n) or n in ("event", "seed") for n in entry.fields)


def _by_restarts(
    entries: Sequence[LogEntry], order: list[str], statuses: list[str]
) -> dict[str, list[LogEntry]]:
    """An episode ends where a flag says so, or where the count goes back to its start, 0 or 1."""
    names = field_names(entries)
    flags = [name for name in names if _LAST_STEP.fullmatch(name)]
    if all(any(truth(entry.fields.get(flag, "")) for flag in flags) for entry in entries):
        flags = []  # It says that each step is done, and not each episode.
    counter = order[-1] if order and order[-1] != "start" else ""
    # Another agent has a count of its own, and a step's end may follow the next one's start.
    alike = [*statuses[:1], *filter(_AGENT.fullmatch, names)]
    groups: list[list[LogEntry]] = [[]]
    first = latest = None
    for entry in entries:
        now = moment(entry.fields.get(counter, "")) if entry.text else None
        if now is not None and first is not None and latest is not None:
            is_alike = all(entry.fields.get(n) == groups[-1][0].fields.get(n) for n in alike)
            if now == first <= 1 and now < latest and is_alike:
                groups.append([])
        groups[-1].append(entry)
        first, latest = now if first is None else first, latest if now is None else now
        if any(truth(entry.fields.get(flag, "")) for flag in flags):
            groups.append([])
            first = None
    return {str(number): group for number, group in enumerate(filter(None, groups), 1)}


def _starts_later(one: Steps, other: Steps, order: list[str]) -> bool:
    """By their first times, or else by their names."""

    def start(steps: Steps) -> list[float]:
        first = steps.entries[0].fields if steps.entries else {}
        return [
            moment(text) or 0 for text in (*(first.get(name, "") for name in order), steps.name)
        ]

    return start(one) > start(other)


def _unused_fields(entries: Sequence[LogEntry], statuses: list[str]) -> list[str]:
    known = (EPISODE, STEP_ID, _LAST_STEP, _HARMLESS)
    steps = [entry for entry in entries if entry.text]
    unused = [
        name
        for name in field_names(steps)
        if not (name in statuses or is_time(name) or any(p.fullmatch(name) for p in known))
        and len({entry.fields[name] for entry in steps if name in entry.fields}) > 1
    ]
    if not unused:
        return []
    return [f"The steps differ in {listed(unused)}, which is not read: all count as one trace."]
