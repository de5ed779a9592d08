"""The domain's actions and predicates, which settle how a log's names and arguments are meant."""

import contextlib
import functools
import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solver_core.support.errors import InputError, excerpt, suggestion
from solver_core.tasks.model import Atom, Reading, Tree
from solver_core.tasks.syntax.atoms import parse_conjuncts
from solver_core.tasks.syntax.expressions import Rational, parse_number
from solver_core.tasks.syntax.logs.entries import field_name, listed
from solver_core.tasks.syntax.logs.times import is_time
from solver_core.tasks.syntax.measurements import is_measurement, measurement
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
_PREDICATES = re.compile(r"\(\s*:predicates\b((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)")
_FUNCTIONS = re.compile(_PREDICATES.pattern.replace(":predicates", ":functions"))
_DECLARATION = re.compile(r"\(\s*([^\s()?]+)((?:[^()]|\([^()]*\))*)\)")
_VALUE = re.compile(r"\(\s*=\s*\(\s*([^\s()]++)([^()]*)\)\s*([^\s()]*)")
_PARAMETER = re.compile(r"\?([^\s?()]*[^\s?()-])")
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
            found.setdefault(name, []).append(_PARAMETER.findall(words))
        return found

    @functools.cached_property
    def predicates(self) -> dict[str, list[list[str]]]:
        """The same for the predicates."""
        section = " ".join(_PREDICATES.findall(uncommented_pddl(self._domain).lower()))
        return {name: [_PARAMETER.findall(words)] for name, words in _DECLARATION.findall(section)}

    @functools.cached_property
    def functions(self) -> dict[str, list[list[str]]]:
        section = " ".join(_FUNCTIONS.findall(uncommented_pddl(self._domain).lower()))
        return {name: [_PARAMETER.findall(words)] for name, words in _DECLARATION.findall(section)}

    @functools.cached_property
    def initial_values(self) -> dict[Atom, Rational | None]:
        given = _VALUE.findall(uncommented_pddl(self._problem).lower())
        return {Atom(name, tuple(args.split())): parse_number(value) for name, args, value in given}

    def names_function(self, text: str) -> bool:
        words = re.findall(r"[\w-]+", text.lower())
        return not self.functions.keys().isdisjoint(words) and not self.starts_with_action(text)

    def compared(self, tree: str | Tree) -> Atom | None:
        """The literal of a comparison of numbers. A domain may have a predicate `<` of its own."""
        if (literal := measurement(tree)) and not is_measurement(literal):
            return literal if literal.name in self.predicates else None
        return literal

    def starts_with_action(self, text: str) -> bool:
        word = re.match(r"[\s(\[{|]*(?:[\d.]+:\s*\(?)?([\w-]*)", text.lower())
        name, actions = word[1] if word else "", self.parameters
        return name in actions or any(self._splits(name, actions))

    def starts_known(self, text: str) -> bool:
        """Whether it starts with an action, a fact or a state."""
        word = re.match(r"(?:[\s(\[{|~!¬]|(?:not|and)\b)*(:?[\w-]*)", text.lower())
        is_fact = word and (word[1] in self.predicates or word[1] == ":state")
        is_fact = is_fact or (re.search("[<>=≤≥≠]", text) and self.names_function(text))
        return bool(is_fact) or self.starts_with_action(text)

    def heads_fact(self, header: str) -> Atom | None:
        """The fact that a column or a key names: `(at c2)`, `at c2`, `at(c2)` or `at_c2`.

        It may be misspelt, so that a later check names the fault. Without arguments it must at
        least resemble a predicate. A function's term gives `(= TERM)`, which its cell completes.
        """
        if found := self._heads_number(header):
            return found
        words = re.findall(r"[^\s(),]+", header.lower())
        negated = words[:1] == ["not"] and len(words) > 1
        if not words or words[0] in self.parameters.keys() - self.predicates.keys():
            return None
        with contextlib.suppress(InputError):
            fact = self.fact(Atom(words[negated], tuple(words[negated + 1 :]), negated))
            lists = self.predicates.get(fact.name, ())
            if not fact.args:
                is_slip = not lists and suggestion(fact.name, self._propositions)
                return fact if [] in lists or is_slip else None
            if lists or self._objects.issuperset(fact.args):
                return fact
        return None

    def _heads_number(self, header: str) -> Atom | None:
        words = re.findall(r"[^\s(),]+", header.lower())
        if not self.functions or not words or words[0] in (*self.predicates, *self.parameters):
            return None
        with contextlib.suppress(InputError):
            if re.search("[<>=≤≥≠]", header):
                trees = parse_conjuncts(header, "", None, infix=True)
                is_one = len(trees) == 1 and self.names_function(header)
                return measurement(trees[0]) if is_one else None
            term = self._plain(Atom(words[0], tuple(words[1:])), self.functions)
            # A log's own clock or cost need not be the domain's, unless it is in brackets.
            is_field = is_time(field_name(header)) or term.name in ("cost", "total-cost")
            if term.name in self.functions and (term.args or "(" in header or not is_field):
                return Atom("=", (str(term if term.args else self._only_term(term)),))
        return None

    def _only_term(self, term: Atom) -> Atom:
        """`battery` is `(battery robot1)` where the problem gives no other battery a value."""
        given = [each for each in self.initial_values if each.name == term.name]
        return given[0] if len(given) == 1 else term

    def tabulates_function(self, key: str, value: object) -> bool:
        """As in `"fuel": {"truck1": 3}`."""
        if not isinstance(value, dict) or key.lower() not in self.functions:
            return False
        return self._objects.issuperset(" ".join(map(str, value)).lower().split())

    def lacks_arguments(self, fact: Atom | None) -> bool:
        """Beside actions, such a column is only named like a function, as `distance` may be."""
        name = fact.args[0][1:-1] if fact and fact.name == "=" and len(fact.args) == 1 else ""
        return [] not in self.functions.get(name, [[]])

    def knows_any(self, facts: Iterable[Atom | None]) -> bool:
        known = self.predicates
        return any(fact and (fact.name in known or is_measurement(fact)) for fact in facts)

    def percept(self, atom: Atom) -> Atom | Reading:
        """A name that is both an action and a predicate is the action."""
        if not atom.negated:
            action = self._plain(atom, self.parameters)
            if action.name in self.parameters or self.fact(atom).name not in self.predicates:
                return action
        return Reading((self.fact(atom),))

    def fact(self, atom: Atom) -> Atom:
        return self._plain(atom.positive, self.predicates)._replace(negated=atom.negated)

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

    def _plain(self, action: Atom, known: Mapping[str, list[list[str]]]) -> Atom:
        """`move(a:cell, b:cell)`, `move(to=b, from=a)` and `MOVE_A_B` as `(move a b)`.

        So is macq's `move cell a cell b`. A joined name that splits in several ways is refused.
        """
        if not action.args:
            is_joined = re.search("[_-]", action.name) and action.name not in known
            ways = list(itertools.islice(self._splits(action.name, known), 2)) if is_joined else []
            if len(ways) > 1:
                name = excerpt(action.name)
                raise InputError(f"{name} could be {ways[0]} or {ways[1]}. Write it with spaces.")
            return ways[0] if ways else action
        arities = [len(parameters) for parameters in known.get(action.name, ())]
        kinds, names = action.args[::2], action.args[1::2]
        is_doubled = len(kinds) == len(names) in arities and len(action.args) not in arities
        if is_doubled and self._objects.issuperset(names) and self._types.issuperset(kinds):
            return Atom(action.name, names)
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
    def _types(self) -> frozenset[str]:
        code = uncommented_pddl(f"{self._domain}\n{self._problem}").lower()
        return frozenset(("object", *re.findall(r"\s-\s*([^\s()]+)", code)))

    @functools.cached_property
    def _propositions(self) -> list[str]:
        return [name for name, lists in self.predicates.items() if lists == [[]]]

    @functools.cached_property
    def _objects_by_words(self) -> dict[tuple[str, ...], list[str]]:
        found: dict[tuple[str, ...], list[str]] = {}
        for name in sorted(self._objects):
            found.setdefault(_words(name), []).append(name)
        return found

    def _splits(self, joined: str, known: Mapping[str, list[list[str]]]) -> Iterator[Atom]:
        """Each way to read the name as a known one followed by its arguments."""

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
        for name, lists in known.items():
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
