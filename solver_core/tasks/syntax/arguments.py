"""Putting an action's arguments in order, where a table's columns or JSON's keys name them."""

import functools
import re
from collections.abc import Sequence

from solver_core.tasks.syntax.text import uncommented_pddl

_ARGUMENT = re.compile(r"(?:arg|argument|param|parameter|object)s?[ _-]?(\d{0,9})")
_ENDS = (re.compile(r"from|source|src|origin"), re.compile(r"to|target|dest|dst|destination"))
_ACTION = re.compile(r"\(\s*:action\s+(\S+)\s+:parameters\s*\(((?:[^()]|\([^()]*\))*)\)")


class ArgumentOrder:
    def __init__(self, domain: str) -> None:
        self._domain = domain

    def places(self, action: str, names: Sequence[str]) -> list[int]:
        """Which of the names are the action's arguments. Those of its parameters come first."""
        plain = tuple(name.lower().lstrip("?") for name in names)
        wanted = self._parameters.get(action.lower())
        return list(map(plain.index, wanted)) if wanted and {*wanted} <= {*plain} else _usual(plain)

    @functools.cached_property
    def _parameters(self) -> dict[str, list[str]]:
        actions = _ACTION.findall(uncommented_pddl(self._domain).lower())
        return {name: re.findall(r"\?([^\s?()]+)", words) for name, words in actions}


@functools.lru_cache(maxsize=16)
def _usual(names: tuple[str, ...]) -> list[int]:
    """In the order given, but that numbered ones go by number, and `from` goes before `to`."""
    found = {i: match[1] for i, name in enumerate(names) if (match := _ARGUMENT.fullmatch(name))}
    numbers = {i: int(digits) for i, digits in found.items() if digits}
    ends = {
        i: n for n, end in enumerate(_ENDS) for i, name in enumerate(names) if end.fullmatch(name)
    }
    # Alone, `source` is more likely the sensor than an argument.
    if len(set(ends.values())) == 1 or len(ends) > 2:
        ends = {i: rank for i, rank in ends.items() if names[i] in ("from", "to")}
    places = {i: i for i in found}
    for ranks in (numbers, ends):
        places.update(zip(sorted(ranks), sorted(ranks, key=ranks.__getitem__), strict=True))
    return [places[place] for place in sorted(places)]
