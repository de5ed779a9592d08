"""Finding the plans in JSON, as planning services and scripts write it."""

import json
import re
from collections.abc import Iterator
from typing import Any

from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.arguments import ArgumentOrder
from solver_core.tasks.syntax.planner_logs import Lines, plans

_PLAN_KEYS = ("plan", "sas_plan", "steps", "actions", "observations", "trace")
_NAME_KEYS = ("action", "action_name", "operator", "observation", "name")
_ARGUMENT_KEYS = ("args", "arguments", "params", "parameters", "objects")
_IS_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*["{\[\]])')


def json_plans(file: TextFile, order: ArgumentOrder) -> list[Lines] | None:
    """The line and text of each plan's steps, or None if the file is no JSON."""
    text = re.sub(r"(?m)^[ \t]*(?://|#).*", "", file.text)
    if not _IS_JSON.match(text):
        return None
    try:
        values = list(_values(text))
        found = [plan for value in values for plan in _plans(value)]
    except json.JSONDecodeError as error:
        cause = f"this JSON is broken at column {error.colno}."
        raise InputError(cause, file.name, error.lineno) from None
    except (RecursionError, ValueError):
        raise InputError("this JSON is too deep or too large.", file.name, 1) from None
    if not found:
        # A list of steps, or a step a line.
        found = [values[0] if len(values) == 1 and isinstance(values[0], list) else values]
    steps = _Steps(file, order)
    return [lines for plan in found for lines in steps.of(plan)]


def _values(text: str) -> Iterator[Any]:
    decoder, at = json.JSONDecoder(), 0
    while start := re.compile(r"\S").search(text, at):
        value, at = decoder.raw_decode(text, start.start())
        yield value


def _plans(value: Any) -> Iterator[list[Any] | str]:
    if isinstance(value, dict):
        fields = {key.lower(): item for key, item in value.items()}
        for key in _PLAN_KEYS:
            if isinstance(fields.get(key), list | str):
                yield fields[key]
                return
        if isinstance(fields.get("plans"), list):
            yield from (plan for plan in fields["plans"] if isinstance(plan, list | str))
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        yield from _plans(item)


class _Steps:
    """JSON's values have no lines, so each step's is found by looking for its name."""

    def __init__(self, file: TextFile, order: ArgumentOrder) -> None:
        self._file, self._order = file, order
        self._at, self._line = 0, 1

    def of(self, plan: list[Any] | str) -> list[Lines]:
        if isinstance(plan, str):
            found = plans(TextFile(self._file.name, plan))
            return [[self._step(text) for _, text in lines] for lines in found]
        return [[self._step(item) for item in plan]]

    def _step(self, item: Any) -> tuple[int, str]:
        words = _words(item, self._order)
        if not words or not all(isinstance(word, str | int) for word in words):
            cause = f'{excerpt(json.dumps(item))} is no action. Write "(move a b)", or '
            cause += '{"action": "move", "args": ["a", "b"]}.'
            raise InputError(cause, self._file.name, self._line)
        if (at := self._file.text.find(str(words[0]), self._at)) >= 0:
            self._line += self._file.text.count("\n", self._at, at)
            self._at = at + 1
        return self._line, " ".join(map(str, words))


def _words(item: Any, order: ArgumentOrder) -> list[Any]:
    if isinstance(item, list):
        return [word for part in item for word in (part if isinstance(part, list) else [part])]
    if not isinstance(item, dict):
        return [item.strip()] if isinstance(item, str) and item.strip() else []
    fields = {key.lower(): value for key, value in item.items()}
    # planning.domains gives the step under "name", and its whole definition under "action".
    names = [fields[k] for k in _NAME_KEYS if k in fields and "(:action" not in str(fields[k])]
    words = _words(names[0], order) if names else []
    if len(words) != 1 or not re.fullmatch(r"[^\s()]+", str(words[0])):
        return words
    arguments = next((fields[key] for key in _ARGUMENT_KEYS if key in fields), fields) or []
    if isinstance(arguments, dict):
        values, places = list(arguments.values()), order.places(str(words[0]), list(arguments))
        arguments = [values[at] for at in places] if places or arguments is fields else values
    return [*words, *(arguments if isinstance(arguments, list) else [arguments])]
