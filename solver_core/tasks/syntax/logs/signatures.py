"""The domain's actions and their parameters, which settle how a log's arguments are meant."""

import functools
import itertools
import re
from collections.abc import Iterator, Sequence

from solver_core.support.errors import excerpt
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.logs.entries import listed
from solver_core.tasks.syntax.text import uncommented_pddl

_NUMBERED = re.compile(r"(?:arg|argument|param|parameter|object)s?[ _-]?(\d{0,9})")
_ORIGIN, _DESTINATION = "from|source|src|origin", "to|target|dest|dst|destination"
_is_end_column = re.compile(f"{_ORIGIN}|{_DESTINATION}").fullmatch
# Parameters and keys of arguments say so in more ways than columns, where `start` is a time.
_ENDS = (
    re.compile(rf"(?:\w+[_-])?(?:{_ORIGIN}|start|here|curr?(?:ent)?|old)(?:[_-]\w+)?"),
    re.compile(rf"(?:\w+[_-])?(?:{_DESTINATION}|end|there|next(?:pos)?|new)(?:[_-]\w+)?"),
)
_ACTION = re.compile(r"\(\s*:action\s+([^\s()]+)(?:\s+:parameters\s*\(((?:[^()]|\([^()]*\))*)\))?")
_OBJECTS = re.compile(r"\(\s*:(?:objects|constants)\s((?:[^()]|\([^()]*\))*)\)")
_TYPE = re.compile(r"(?<!\S)-\s*(?:\([^()]*\)|\S+)")
_PAIR = re.compile(r"([^\s:=]+)(\s*[:=]\s*|\s-\s)([^\s:=]+)")


class Signatures:
    """Only a glance at the PDDL, which may be broken. `notes` tell of each guessed order."""

    def __init__(self, domain: str, problem: str = "") -> None:
        self.notes: dict[str, None] = {}
        self._domain, self._problem = domain, problem

    @functools.cached_property
    def parameters(self) -> dict[str, list[list[str]]]:
        """Actions may share a name, so each has a list of parameter lists."""
        found: dict[str, list[list[str]]] = {}
        for name, words in _ACTION.findall(uncommented_pddl(self._domain).lower()):
            found.setdefault(name, []).append(re.findall(r"\?([^\s?()]*[^\s?()-])", words))
        return found

    def starts_with_action(self, text: str) -> bool:
        word = re.match(r"[\s(\[]*(?:[\d.]+:\s*\(?)?([\w-]*)", text.lower())
        return bool(word and (word[1] in self.parameters or next(self._splits(word[1]), None)))

    def is_step(self, text: str) -> bool:
        """Whether the text is an action with objects, and so no title that starts like one."""
        name, *args = re.findall(r"[^\s(),]+", text.lower()) or [""]
        return name in self.parameters and bool(args) and self._objects.issuperset(args)

    def argument_columns(self, action: str, headers: Sequence[str]) -> list[int]:
        """Which of a row's columns are the action's arguments, in the action's order."""
        names = [header.lower().lstrip("?") for header in headers]
        wanted = {p for parameters in self.parameters.get(action.lower(), ()) for p in parameters}
        ends = [i for i, name in enumerate(names) if _is_end_column(name)]
        if len(ends) != 2:  # Alone, `source` is more likely the sensor than an argument.
            ends = [i for i in ends if names[i] in ("from", "to")]
        chosen = [
            i
            for i, name in enumerate(names)
            if name in wanted or i in ends or _NUMBERED.fullmatch(name)
        ]
        return [chosen[i] for i in self.argument_order(action, [names[i] for i in chosen])]

    def argument_order(self, action: str, keys: Sequence[str]) -> list[int]:
        """The positions of the keys, in the order of the action's parameters."""
        names = [key.lower().lstrip("?") for key in keys]
        lists = self.parameters.get(action.lower(), [[]])
        wanted = max(lists, key=lambda parameters: (set(parameters) <= set(names), len(parameters)))
        if wanted and set(wanted) <= set(names):
            if spare := [name for name in names if name not in wanted]:
                self._note(action, wanted, spare, "They are left out.")
            return list(map(names.index, wanted))
        places = _matched(names, wanted)
        rest = _by_number_and_end(names, [i for i in range(len(names)) if i not in places.values()])
        sure = {*wanted, *filter(_is_end_column, (names[i] for i in places.values()))}
        guessed = [name for name in names if name not in sure and not _NUMBERED.fullmatch(name)]
        order = rest
        for place in sorted(places):
            order.insert(place, places[place])
        if guessed and wanted and len(names) > 1:
            in_order = listed([names[i] for i in order], most=8)
            self._note(action, wanted, guessed, f"The arguments are read in the order {in_order}.")
        return order

    def plain(self, action: Atom) -> Atom:
        """`move(a:cell, b:cell)`, `move(to=b, from=a)` and `MOVE_A_B` as `(move a b)`.

        Raises `ValueError` for a joined name that can be split in several ways.
        """
        if not action.args:
            is_joined = re.search("[_-]", action.name) and action.name not in self.parameters
            readings = list(itertools.islice(self._splits(action.name), 2)) if is_joined else []
            if len(readings) > 1:
                raise ValueError(f"{excerpt(action.name)} could be {readings[0]} or {readings[1]}")
            return readings[0] if readings else action
        words = " ".join(action.args)
        if not (pairs := _PAIR.findall(words)) or self._objects.issuperset(action.args):
            return action
        keys, marks, values = zip(*pairs, strict=True)
        by_keyword = "=" in marks[0] or not self._objects.issuperset(keys)
        if by_keyword and self._objects.intersection(values):
            if _PAIR.sub("", words).strip():
                return action
            order = self.argument_order(action.name, keys)
            return Atom(action.name, tuple(values[i] for i in order))
        return Atom(action.name, tuple(_PAIR.sub(r"\1", words).split()))

    def _note(self, action: str, wanted: list[str], keys: list[str], outcome: str) -> None:
        signature = " ".join([action.lower(), *(f"?{name}" for name in wanted)])
        self.notes[f"The keys {listed(keys)} are no parameters of ({signature}). {outcome}"] = None

    @functools.cached_property
    def _objects(self) -> frozenset[str]:
        lists = _OBJECTS.findall(uncommented_pddl(f"{self._domain}\n{self._problem}").lower())
        return frozenset(_TYPE.sub(" ", " ".join(lists)).split())

    @functools.cached_property
    def _objects_by_words(self) -> dict[tuple[str, ...], list[str]]:
        found: dict[tuple[str, ...], list[str]] = {}
        for name in sorted(self._objects):
            found.setdefault(_words(name), []).append(name)
        return found

    def _splits(self, joined: str) -> Iterator[Atom]:
        """Each way to read the name as an action followed by its arguments."""

        @functools.cache
        def arguments(start: int, count: int) -> list[tuple[str, ...]]:
            """Two ways are enough to show that it is ambiguous."""
            if count == 0:
                return [()] if start == len(words) else []
            return [
                (name, *rest)
                for end in range(start + 1, len(words) + 1)
                for name in self._objects_by_words.get(words[start:end], ())
                for rest in arguments(end, count - 1)
            ][:2]

        words = _words(joined[:500])
        for name, lists in self.parameters.items():
            if words[: (length := len(_words(name)))] == _words(name):
                for count in sorted({len(parameters) for parameters in lists}):
                    yield from (Atom(name, found) for found in arguments(length, count))


def _words(name: str) -> tuple[str, ...]:
    return tuple(re.split("[_-]+", name))


def _matched(names: list[str], wanted: list[str]) -> dict[int, int]:
    """For some parameters, the key of that name, or else the one for the same end of a move."""
    places = {place: names.index(name) for place, name in enumerate(wanted) if name in names}
    for end in _ENDS:
        keys = [i for i, name in enumerate(names) if name not in wanted and end.fullmatch(name)]
        free = [i for i, name in enumerate(wanted) if i not in places and end.fullmatch(name)]
        if len(keys) == len(free) == 1 and keys[0] not in places.values():
            places[free[0]] = keys[0]
    return places


def _by_number_and_end(names: list[str], positions: list[int]) -> list[int]:
    """In the order given, but that numbered keys go by number, and `from` goes before `to`."""
    numbered = ((i, _NUMBERED.fullmatch(names[i])) for i in positions)
    numbers = {i: int(match[1]) for i, match in numbered if match and match[1]}
    ends = {i: n for n, end in enumerate(_ENDS) for i in positions if end.fullmatch(names[i])}
    places = {i: i for i in positions}
    for ranks in (numbers, ends):
        places.update(zip(sorted(ranks), sorted(ranks, key=ranks.__getitem__), strict=True))
    return list(places.values())
