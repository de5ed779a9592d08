"""Finding the steps in JSON or YAML, as planning services, robots and scripts write them."""

import functools
import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.groups import marked_text
from solver_core.tasks.model import Atom, Reading
from solver_core.tasks.syntax.logs.documents import Value
from solver_core.tasks.syntax.logs.entries import NO_ACTION, Listing, LogEntry, field_name, listed
from solver_core.tasks.syntax.logs.episodes import EPISODE
from solver_core.tasks.syntax.logs.plans import plans, step_entry
from solver_core.tasks.syntax.logs.readings import Literals, fits, reading
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.measurements import is_measurement

# What was seen comes before what was done, and that before what was planned.
_LIST_KEYS = (
    *("observations", "observed", "observed_actions", "obs"),
    *(
        "trace",
        "trajectory",
        "states",
        "executed",
        "executed_actions",
        "history",
        "steps",
        "actions",
    ),
    *("plan", "sas_plan", "items", "nodes", "data"),
)
_PLURAL_KEYS = ("episodes", "runs", "traces", "trajectories", "plans")
_STEP_KEYS = ("observed_action", "action", "action_name", "operator")
_NAME_KEYS = ("observed", "observation", *_STEP_KEYS, "name")
_ARGUMENT_KEYS = ("args", "arguments", "params", "parameters", "objects")
# What a list under each of these keys says: whether it is a whole state, and whether it is true.
_FACT_KEYS = {"state": (True, "1"), "false": (False, "0")} | dict.fromkeys(
    ("fact", "facts", "fluents", "true"), (False, "1")
)
_GROUP_KEYS = {"unordered": "{{{}}}", "ordered": "[{}]", "one_of": "|{}|"}
_HOW = 'Write "(move a b)", or {"action": "move", "args": ["a", "b"]}.'


class _StepList(NamedTuple):
    """`key` is the field that holds it, and `name` that of its episode, if it has one."""

    steps: list[Any] | str
    line: int
    key: str = ""
    name: str = ""
    kind: str = "plan"


def structured_listings(
    text: str, values: list[Value], signatures: Signatures, notes: list[str]
) -> list[Listing]:
    return _Reader(text, signatures).listings(values, notes)


class _Reader:
    """Values have no lines within them, so each step's is found by looking for its name."""

    def __init__(self, text: str, signatures: Signatures) -> None:
        self._lines, self._signatures = text.split("\n"), signatures
        self._line, self._column = 1, 0
        self._literals = Literals()
        self._heads_fact = functools.cache(signatures.heads_fact)

    def listings(self, values: list[Value], notes: list[str]) -> list[Listing]:
        found = [(value, list(self._lists(value.data, value.line))) for value in values]
        loose = [value for value, lists in found if not lists]
        lists = [steps for _, lists in found for steps in lists]
        if not lists:
            return self._unwrapped(loose)
        if any(self._has_actions([value.data or value.text]) for value in loose):
            keys = listed(list(dict.fromkeys(steps.key for steps in lists)))
            notes.append(f"The trace's own steps are read, and not the field {keys}.")
            return self._unwrapped(loose)
        best = min(lists, key=self._preference).key
        others = (s.key for s in lists if s.key != best and self._has_actions(s.steps))
        if left := list(dict.fromkeys(others)):
            notes.append(f"The trace is read from the field '{best}', and not from {listed(left)}.")
        *earlier, last = [
            listing for steps in lists if steps.key == best for listing in self._listings(steps)
        ] or [Listing([])]
        faults = [self._entry(value) for value in loose if value.fault]
        return [*earlier, last._replace(entries=[*last.entries, *faults])]

    def _preference(self, found: _StepList) -> tuple[bool, int]:
        """`observations` may also be an agent's own sensor readings, beside its `actions`."""
        is_other = bool(found.steps) and not self._has_actions(found.steps)
        return is_other, (*_LIST_KEYS, *_PLURAL_KEYS).index(found.key)

    def _unwrapped(self, values: list[Value]) -> list[Listing]:
        """A step a line, a list of steps, or several such lists."""
        whole = [value for value in values if not value.fault]
        faults = [self._entry(value) for value in values if value.fault]
        if len(whole) == 1 and isinstance(whole[0].data, list) and not self._is_call(whole[0].data):
            self._go_to(whole[0].line)
            whole = [Value(0, item) for item in whole[0].data]
        are_lists = all(isinstance(v.data, list) and all(map(_is_whole, v.data)) for v in whole)
        if are_lists and any(len(value.data) > 1 for value in whole):
            lists = [_StepList(value.data, value.line, kind="episode") for value in whole]
            *earlier, last = [listing for steps in lists for listing in self._listings(steps)]
            return [*earlier, last._replace(entries=[*last.entries, *faults])]
        entries = [self._entry(value) for value in whole if value.text or value.data is not None]
        return [Listing(sorted([*entries, *faults], key=lambda entry: entry.line))]

    def _lists(self, data: Any, line: int, name: str = "", depth: int = 0) -> Iterator[_StepList]:
        if depth > limits.NESTING or not isinstance(data, list | dict):
            return
        if isinstance(data, list):
            for item in data:
                yield from self._lists(item, line, depth=depth + 1)
            return
        fields = _fields(data)
        names = [fields[key] for key in _STEP_KEYS if key in fields]
        if self._has_actions(names) or (names and fields.keys() & _ARGUMENT_KEYS):
            return  # A step, which may carry the plan that it follows.
        ids = (v for k, v in fields.items() if EPISODE.fullmatch(k) or k in ("id", "name"))
        name = next((str(value) for value in ids if isinstance(value, str | int)), name)
        for key, item in fields.items():
            kind = "plan" if "plan" in key else "episode"
            is_field = key in _LIST_KEYS or key in _PLURAL_KEYS
            inner = list(self._lists(item, line, name if is_field else key, depth + 1))
            if inner and not (key in _LIST_KEYS and self._has_actions(item)):
                yield from inner
            elif key in _LIST_KEYS and isinstance(item, list | str):
                yield _StepList(item, line, key, name, kind)
            elif key in _PLURAL_KEYS and isinstance(item, list | dict):
                named = item.items() if isinstance(item, dict) else (("", steps) for steps in item)
                found = ((n, steps) for n, steps in named if isinstance(steps, list | str))
                yield from (_StepList(steps, line, key, n, kind) for n, steps in found)

    def _listings(self, found: _StepList) -> list[Listing]:
        self._go_to(found.line)
        if isinstance(found.steps, str):
            return [
                plan._replace(entries=[e._replace(line=self._find(e.text)) for e in plan.entries])
                for plan in plans(found.steps)
            ]
        # ROSPlan's Esterel plans have a node for each action's start, and others.
        steps = (s for s in found.steps if not isinstance(s, dict) or _is_start_node(s))
        return [Listing([self._entry(Value(0, step)) for step in steps], found.name, found.kind)]

    def _entry(self, value: Value) -> LogEntry:
        """A value with no line of its own lies within the last one."""
        if value.fault:
            return LogEntry(value.line, "", fault=value.fault)
        if value.text:
            return step_entry(value.line, value.text)
        try:
            data, reading = self._without_facts(value.data)
            words, fields = self._words(data)
        except InputError as fault:
            return LogEntry(value.line or self._find("{"), "", fault=fault.cause)
        if not words and data is not value.data:
            return LogEntry(value.line or self._find("{"), NO_ACTION, fields, reading=reading)
        words = ["?" if word is None and at else word for at, word in enumerate(words)]
        is_action = words and all(isinstance(word, str | int) for word in words)
        marker = words[0] if words else next(iter(fields), value.data)
        line = value.line or self._find(str(marker))
        if not is_action:
            return LogEntry(
                line, "", fields, f"{excerpt(json.dumps(value.data))} is no action. {_HOW}"
            )
        entry = step_entry(line, " ".join(map(str, words)))
        return entry._replace(fields={**entry.fields, **fields}, reading=reading)

    def _without_facts(self, item: Any) -> tuple[Any, Reading | None]:
        """An object's other keys and its facts, or the item itself if it tells of none."""
        if not isinstance(item, dict):
            return item, None
        rest, cells, whole = dict(item), [], False
        for key, value in item.items():
            if (meaning := _FACT_KEYS.get(field_name(key))) is None:
                continue
            names = value if isinstance(value, list) else [value]
            pairs = value.items() if isinstance(value, dict) else ((n, meaning[1]) for n in names)
            found = [(self._fact(name), _text(cell)) for name, cell in pairs]
            if not found or self._signatures.knows_any(fact for fact, _ in found):
                cells += found
                whole |= meaning[0] and isinstance(value, list)
                del rest[key]
        for key in [key for key in rest if self._signatures.tabulates_function(key, rest[key])]:
            cells += [(self._fact([key, k]), _text(v)) for k, v in rest.pop(key).items()]
        facts = {key: self._heads_fact(key) for key in rest}
        if not _fields(rest).keys().isdisjoint(_NAME_KEYS):
            facts = {k: f for k, f in facts.items() if not self._signatures.lacks_arguments(f)}
        flags = {key: fact for key, fact in facts.items() if fits(fact, _text(rest[key]))}
        if self._signatures.knows_any(flags.values()):
            flags |= {key: fact for key, fact in facts.items() if fact and is_measurement(fact)}
            cells += [(fact, _text(rest.pop(key))) for key, fact in flags.items() if fact]
        if len(rest) == len(item):
            return item, None
        literals = self._literals.of(cells)
        return rest, reading(list(literals), whole) if literals or whole else None

    def _fact(self, name: Any) -> Atom:
        """A name that is no fact is kept as one, so that a later check names the fault."""
        text = " ".join(map(str, name)) if isinstance(name, list) else str(name)
        return self._heads_fact(text) or Atom(text.lower().strip("()"))

    def _words(self, item: Any) -> tuple[list[Any], dict[str, str]]:
        """The action's name and arguments, and the step's other fields."""
        if isinstance(item, list):
            return [w for part in item for w in (part if isinstance(part, list) else [part])], {}
        if not isinstance(item, dict):
            return [item.strip()] if isinstance(item, str) and item.strip() else [], {}
        fields = _fields(item)
        for key, form in _GROUP_KEYS.items():
            if isinstance(members := fields.get(key), list):
                del fields[key]
                inside = ", ".join(self._member(member) for member in members)
                return [form.format(inside)], {k: _text(v) for k, v in fields.items()}
        # planning.domains gives the step under "name", and its whole definition under "action".
        if "(:action" in str(fields.get("action")):
            del fields["action"]
        keys = [key for key in _NAME_KEYS if key in fields]
        if len(keys) > 1:
            known = [key for key in keys if self._has_actions([fields[key]])]
            keys = known or [key for key in keys if key in _STEP_KEYS] or keys
        words, inner = self._words(fields.pop(keys[0])) if keys else ([], {})
        if len(words) == 1 and re.fullmatch(r"[^\s()]+", str(words[0])):
            words += self._take_arguments(str(words[0]), item, fields)
        return words, inner | {key: _text(value) for key, value in fields.items()}

    def _member(self, item: Any) -> str:
        """A member of a group, as a trace's line would have it."""
        entry = self._entry(Value(self._line, item))
        if not entry.text:
            raise InputError(entry.fault)
        return f"{marked_text(entry.reading)}, {entry.text}" if entry.reading else entry.text

    def _take_arguments(
        self, action: str, item: dict[str, Any], fields: dict[str, Any]
    ) -> list[Any]:
        """They are taken out of the `fields`."""
        if (key := next((key for key in _ARGUMENT_KEYS if key in fields), None)) is None:
            names = [name for name in item if field_name(name) in fields]
            columns = self._signatures.argument_columns(action, names)
            return [fields.pop(field_name(names[column]), None) for column in columns]
        given = fields.pop(key) or []
        if isinstance(given, list) and given and all(map(_is_pair, given)):
            given = {str(pair.get("key", pair.get("name"))): pair["value"] for pair in given}
        if not isinstance(given, dict):
            return given if isinstance(given, list) else [given]
        values = list(given.values())
        return [values[at] for at in self._signatures.argument_order(action, list(given))]

    def _has_actions(self, steps: Any) -> bool:
        """Whether one of the first few names an action or a fact of the domain."""
        if isinstance(steps, str):
            steps = [entry.text for plan in plans(steps) for entry in plan.entries]
        return isinstance(steps, list) and any(map(self._names_action, steps[:20]))

    def _names_action(self, item: Any, depth: int = 0) -> bool:
        if isinstance(item, str):
            return self._signatures.starts_known(item)
        if isinstance(item, dict):
            keys = (*_NAME_KEYS, *_FACT_KEYS, *_GROUP_KEYS)
            item = [v if field_name(k) in keys else k for k, v in item.items()]
        is_nested = isinstance(item, list) and depth < 3
        return is_nested and any(self._names_action(part, depth + 1) for part in item[:20])

    def _is_call(self, items: list[Any]) -> bool:
        """`["move", "a", "b"]` is one step."""
        lists = self._signatures.parameters.get(str(items[0]).lower(), ()) if items else ()
        return bool(items[1:]) and any(lists) and not self._names_action(items[1])

    def _go_to(self, line: int) -> None:
        if line > self._line:
            self._line, self._column = line, 0

    def _find(self, text: str) -> int:
        for number in range(self._line, min(self._line + 500, len(self._lines) + 1)):
            start = self._column if number == self._line else 0
            if (at := self._lines[number - 1].find(text, start, start + 5_000)) >= 0:
                self._line, self._column = number, at + 1
                break
        return self._line


def _fields(item: dict[str, Any]) -> dict[str, Any]:
    return {field_name(key): value for key, value in item.items()}


def _text(value: Any) -> str:
    if isinstance(value, dict) and isinstance(stamp := value.get("stamp", value), dict):
        # ROS's times come in two parts.
        whole, part = (
            stamp.get(k, stamp.get(j)) for k, j in (("sec", "secs"), ("nanosec", "nsecs"))
        )
        if whole is not None and part is not None:
            return f"{whole}.{part!s:0>9}"
    return "" if value is None else str(value).strip()


def _is_whole(item: Any) -> bool:
    """Whether the item is a step by itself, and not one word of a step."""
    return isinstance(item, dict) or (isinstance(item, str) and bool(re.search(r"\w[ (]|\)", item)))


def _is_pair(item: Any) -> bool:
    return isinstance(item, dict) and "value" in item


def _is_start_node(step: dict[str, Any]) -> bool:
    return str(step.get("node_type", 0)) == "0"
