"""Logs that give each step a status: a step counts once, and one that failed not at all."""

import enum
import functools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from solver_core.tasks.syntax.logs.entries import LogEntry, field_name, find_field, listed, truth


class _Phase(enum.Enum):
    """The first whose words a status holds."""

    PLANNED = r"plan|queue|pend|schedul|wait|not_(?:yet_)?(?:execut|start)"
    FAILED = (
        r"fail|err|abort|cancel|preempt|reject|time_?d?_?out|skip|block|den(?:y|ied)|refus|lost"
        r"|interrupt|halt|crash|unsucc|incompl|invalid|illegal|not?_|nok\b|false"
    )
    DONE = (
        r"achiev|succe|done|complet|finish|end(?:ed)?\b|ok(?:ay)?\b|executed|pass|applied|true"
        r"|observed|seen"
    )
    BEGUN = r"dispatch|start|beg[aiu]n|sent|send|request|issued|attempt"
    RUNNING = r"run|execut|enabl|activ|progress|accept|feedback|ongoing|resum|paus"


_STATUS = re.compile(r"(?:\w+_)?(?:status|outcome)|lifecycle(?:_transition)?")
# These may hold anything, so they are statuses only if their values say so.
_MAYBE_STATUS = re.compile(r"(?:\w+_)?(?:state|result|event|phase|type|feedback|transition)")
_COUNTS = re.compile(r"(?:is_|was_|action_)?(?:success(?:ful)?|succeeded|ok|executed|valid|legal)")
_FAILED = re.compile(r"(?:is_|has_)?(?:failed|failure|error|aborted|cancell?ed)")
_SEEN = re.compile(r"(?:is_|was_)?(?:observed|seen|visible|enabled)")
STEP_ID = re.compile(r"(?:action_|step_|goal_)?(?:id|uuid)")


@dataclass
class _Step:
    entry: LogEntry
    id: str
    statuses: set[str] = field(default_factory=set)
    phase: _Phase | None = None

    @property
    def is_over(self) -> bool:
        return self.phase in (_Phase.DONE, _Phase.FAILED)


def is_status(value: str) -> bool:
    return _phase(value) is not None


@functools.lru_cache(maxsize=256)
def _phase(status: str) -> _Phase | None:
    if re.search(r"[()\[{]", status.partition(":")[0].partition(" (")[0]):
        return None  # A state, or an action.
    words = re.sub(r"(?:no|without)_(?:err|fail)\w*", "ok", field_name(status))
    spaced = words.replace("_", " ")
    for phase in _Phase:
        if any(re.search(rf"(?:^|[_ ])(?:{phase.value})", text) for text in (words, spaced)):
            return phase
    return None


def status_fields(entries: Sequence[LogEntry], names: Sequence[str]) -> list[str]:
    """The field with each entry's status, if there is one, and those that flag an entry."""

    def holds_statuses(name: str) -> bool:
        values = [value for entry in entries if (value := entry.fields.get(name))]
        return 2 * sum(map(is_status, values)) > len(values)

    flags = [n for n in names if any(p.fullmatch(n) for p in (_COUNTS, _FAILED, _SEEN))]
    maybe = (name for name in names if _MAYBE_STATUS.fullmatch(name) and holds_statuses(name))
    status = find_field(names, _STATUS) or next(maybe, "")
    return [status, *flags] if status else flags


def counted_steps(
    entries: Sequence[LogEntry], fields: Sequence[str], notes: list[str]
) -> list[LogEntry]:
    """One entry for each step that was taken, in the order in which the steps began."""
    for name in fields:
        if _STATUS.fullmatch(name) or _MAYBE_STATUS.fullmatch(name):
            entries = _by_status(entries, name, notes)
        else:
            kept = [entry for entry in entries if not entry.text or _passes(entry, name)]
            if left := len(entries) - len(kept):
                why = "as unseen" if _SEEN.fullmatch(name) else "as failed"
                notes.append(f"The status in '{name}' leaves out {left} of the steps {why}.")
            entries = kept
    return list(entries)


def _passes(entry: LogEntry, flag: str) -> bool:
    value = entry.fields.get(flag, "")
    if _FAILED.fullmatch(flag):
        # A measurement's `error` is a number, and no failure.
        is_message = re.search(r"[^\W\d]{2}", value) and not re.match(
            r"(?i)(?:none|null|ok)$", value
        )
        return not (truth(value) or (is_message and truth(value) is None))
    return truth(value) is not False and _phase(value) is not _Phase.FAILED


def _by_status(entries: Sequence[LogEntry], name: str, notes: list[str]) -> list[LogEntry]:
    statuses = {entry.fields.get(name, "") for entry in entries if entry.text}
    steps: list[_Step] = []
    by_action: dict[str, _Step] = {}
    by_id: dict[str, _Step] = {}
    for entry in entries:
        status, action = entry.fields.get(name, ""), field_name(entry.text.lower())
        key = entry.fields.get(find_field(list(entry.fields), STEP_ID), "")
        # Feedback may name its step by the id alone.
        step = by_id.get(key) if key and status and not action else by_action.get(action)
        if step is None or (action and _is_another(step, steps[-1], status, key, len(statuses))):
            step = _Step(entry, key)
            steps.append(step)
        elif step.phase is _Phase.PLANNED and _phase(status) is not _Phase.PLANNED:
            steps.remove(step)  # Its place is where it began, and not where it was planned.
            steps.append(step)
        step.statuses.add(status)
        if not step.is_over or _phase(status) is _Phase.FAILED:
            step.phase = _phase(status) or step.phase
        if action:
            by_action[action] = by_id[key] = step
    tally = Counter(step.phase for step in steps if step.entry.text)
    kept = [
        step.entry
        for step in steps
        if not step.entry.text or step.phase not in (_Phase.FAILED, _Phase.PLANNED)
    ]
    if len(kept) < len(entries):
        left = {"failed": tally[_Phase.FAILED], "never began": tally[_Phase.PLANNED]}
        taken = sum(bool(entry.text) for entry in kept)
        notes.append(
            f"Going by the status in '{name}', {len(entries)} rows tell of {taken} steps taken."
            + "".join(f" Left out: {count} that {why}." for why, count in left.items() if count)
        )
    if unknown := sorted(status for status in statuses if status and not is_status(status)):
        notes.append(f"The status {listed(unknown)} is not known, so it counts as a step taken.")
    return kept


def _is_another(step: _Step, latest: _Step, status: str, key: str, statuses: int) -> bool:
    """Whether an entry with this step's action is about a further step."""
    phase, same_id = _phase(status), bool(key) and key == step.id
    if step.is_over:
        # Only an id shows that a further report of an end is about the same step.
        is_end = phase is step.phase or phase is _Phase.FAILED
        return not (same_id and is_end)
    if same_id or status not in step.statuses:
        return False
    return statuses == 1 or phase is None or (phase is not _Phase.RUNNING and step is not latest)
