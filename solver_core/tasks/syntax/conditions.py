"""PDDL's conditions, checked against the declared names, with negation on atoms only."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from solver_core.support.errors import excerpt, suggestion
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import (
    OPERATORS,
    Arithmetic,
    Comparison,
    Expression,
    is_number,
    parse_number,
    terms_in,
)

Types = tuple[str, ...]
"""One type, or those of an `either`."""
Variables = tuple[tuple[str, Types], ...]
Scope = Mapping[str, str]
"""Each variable as written, and the name that sets it apart from others written alike."""


class Junction(NamedTuple):
    conjunctive: bool
    parts: tuple["Condition", ...]


class Quantified(NamedTuple):
    universal: bool
    variables: Variables
    body: "Condition"


Condition = Atom | Comparison | Junction | Quantified
ALWAYS = Junction(True, ())

COMPARISONS = {"<", ">", "<=", ">=", "="}
UPDATES = ("increase", "decrease", "assign", "scale-up", "scale-down")
_KEYWORDS = ("and", "not", "imply", "forall", "exists", "when", *UPDATES)
_SLIPS = {
    "=>": " Did you mean '>='?",
    "=<": " Did you mean '<='?",
    "==": " Did you mean '='?",
    "!=": " Write (not (= …)).",
}
_REFUSED = {
    "preference": "preferences",
    "oneof": "nondeterministic effects",
    "probabilistic": "probabilistic effects",
}


class Names(Protocol):
    @property
    def predicates(self) -> Mapping[str, object]: ...
    @property
    def functions(self) -> Mapping[str, object]: ...
    @property
    def objects(self) -> frozenset[str]: ...
    def atom_fault(self, atom: Atom) -> str | None: ...
    def term_fault(self, term: Atom) -> str | None: ...
    def type_fault(self, name: str) -> str | None: ...


class Fault(Exception):
    """What is wrong, and the bracketed list where it is."""

    def __init__(self, cause: str, place: Any) -> None:
        super().__init__(cause)
        self.cause = cause
        self.place = place


def number(word: Any, place: Any) -> int | Fraction:
    if (value := parse_number(word)) is None:
        hint = " Write decimals with a point." if "," in word else ""
        raise Fault(f"{excerpt(written(word))} is not a number.{hint}", place)
    return value


def written(item: Any) -> str:
    return item if isinstance(item, str) else f"({' '.join(map(written, item))})"


def parts_of(condition: Condition) -> tuple[Condition, ...]:
    if isinstance(condition, Quantified):
        return (condition.body,)
    return condition.parts if isinstance(condition, Junction) else ()


def atoms_in(condition: Condition) -> Iterator[Atom]:
    """With the terms that it compares."""
    if isinstance(condition, Atom):
        yield condition
    elif isinstance(condition, Comparison):
        yield from terms_in(condition.difference)
    for part in parts_of(condition):
        yield from atoms_in(part)


def comparisons_in(condition: Condition) -> Iterator[Comparison]:
    if isinstance(condition, Comparison):
        yield condition
    for part in parts_of(condition):
        yield from comparisons_in(part)


def typed_list(words: Sequence[Any], place: Any) -> Iterator[tuple[Any, Types]]:
    """`a b - t c` gives a and b the type t, and c none."""
    names: list[Any] = []
    items = iter(words)
    for item in items:
        if item != "-":
            names.append(item)
            continue
        kind = next(items, "-")
        kinds = (kind,) if isinstance(kind, str) else tuple(kind[1:])
        listed = isinstance(kind, str) or (kinds and kind[0] == "either")
        if not listed or not all(isinstance(k, str) and k[0] not in "?-" for k in kinds):
            raise Fault("a type, or (either …), must follow the '-'.", place)
        yield from ((name, kinds) for name in names)
        names = []
    yield from ((name, ()) for name in names)


class ConditionReader:
    """Each method raises `Fault`."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._taken: set[str] = set()

    def condition(self, item: Any, scope: Scope, place: Any, negated: bool = False) -> Condition:
        """`place` is the list that holds the item."""
        if isinstance(item, str):
            raise Fault(f"{excerpt(item)} stands where a condition in brackets belongs.", place)
        head, *parts = item or ["and"]
        if head in ("and", "or"):
            read = tuple(self.condition(part, scope, item, negated) for part in parts)
            return Junction((head == "and") != negated, read)
        if head == "not":
            self.expect(item, 1, "one condition")
            return self.condition(parts[0], scope, item, not negated)
        if head == "imply":
            self.expect(item, 2, "two conditions")
            premise = self.condition(parts[0], scope, item, not negated)
            return Junction(negated, (premise, self.condition(parts[1], scope, item, negated)))
        if head in ("forall", "exists"):
            self.expect(item, 2, "its variables and one condition")
            variables, scope = self.variables(parts[0], scope, item)
            body = self.condition(parts[1], scope, item, negated)
            return Quantified((head == "forall") != negated, variables, body)
        if self._compares(item):
            self.expect(item, 2, "two amounts")
            comparison = Comparison(head, *(self.expression(part, scope, item) for part in parts))
            return comparison.opposite if negated else comparison
        return self.atom(item, scope)._replace(negated=negated)

    def expression(self, item: Any, scope: Scope, place: Any) -> Expression:
        if isinstance(item, str):
            is_term = item in self._names.functions or item[0].isalpha()
            return self.term(item, scope, place) if is_term else number(item, place)
        if item and isinstance(item[0], str) and item[0] in OPERATORS:
            parts = tuple(self.expression(part, scope, item) for part in item[1:])
            if len(parts) < 1 + (item[0] != "-"):
                raise Fault(f"'{item[0]}' takes at least two amounts.", item)
            return Arithmetic(item[0], parts if parts[1:] else (0, *parts))
        if len(item) == 1 and (value := parse_number(item[0])) is not None:
            return value
        if not item or not all(isinstance(word, str) for word in item):
            cause = "an amount is a number, a function, or arithmetic such as (+ 1 2)"
            raise Fault(f"{cause}, not {excerpt(written(item))}.", item)
        return self.term(item, scope, place)

    def term(self, item: Any, scope: Scope, place: Any) -> Atom:
        """A function without arguments may stand without brackets."""
        words, place = ([item], place) if isinstance(item, str) else (item, item)
        if not words or not all(isinstance(word, str) for word in words):
            raise Fault(f"{excerpt(written(item))} stands where a function belongs.", place)
        term = Atom(words[0], self.terms(words[1:], scope, place))
        if fault := self._names.term_fault(term):
            raise Fault(fault, place)
        return term

    def _compares(self, item: Any) -> bool:
        """`(= a b)` is about objects, and a domain may have a predicate `<` of its own."""
        name, *args = item
        if not isinstance(name, str) or name not in COMPARISONS:
            return False
        names = self._names
        return name not in names.predicates or any(
            not isinstance(arg, str)
            or (arg not in names.objects and (arg in names.functions or is_number(arg)))
            for arg in args
        )

    def atom(self, item: Any, scope: Scope) -> Atom:
        name, *args = item
        signs = [word for word in args[:-1] if isinstance(word, str) and word in COMPARISONS]
        if signs and signs[0] not in self._names.objects:
            raise Fault(f"in PDDL the sign comes first, as in ({signs[0]} (fuel truck1) 3).", item)
        if not isinstance(name, str):
            raise Fault("a name must follow this bracket. Is an 'and' missing?", item)
        nested = not all(isinstance(arg, str) for arg in args)
        if name in UPDATES and name not in self._names.predicates:
            raise Fault(f"'{name}' is an effect, and no condition.", item)
        if nested and name in _REFUSED:
            raise Fault(f"{_REFUSED[name]} are not supported.", item)
        if nested:
            hint = _SLIPS.get(name) or suggestion(name, _KEYWORDS)
            raise Fault(f"{excerpt(name)} can't hold brackets here.{hint}", item)
        atom = Atom(name, self.terms(args, scope, item))
        if fault := self._names.atom_fault(atom):
            raise Fault(fault, item)
        return atom

    @staticmethod
    def terms(words: Sequence[str], scope: Scope, place: Any) -> tuple[str, ...]:
        for word in words:
            if word.startswith("?") and word not in scope:
                raise Fault(f"undefined variable: {excerpt(word)}.{suggestion(word, scope)}", place)
        return tuple(scope.get(word, word) for word in words)

    def variables(self, item: Any, scope: Scope, place: Any) -> tuple[Variables, Scope]:
        """The variables that a list declares, and the scope with them in it."""
        if isinstance(item, str):
            raise Fault(f"{excerpt(item)} stands where variables in brackets belong.", place)
        found, new = [], {}
        for name, kinds in typed_list(item, item):
            if not isinstance(name, str) or not name.startswith("?"):
                cause = f"{excerpt(written(name))} is no variable. Is a '?' or a ' - ' missing?"
                raise Fault(cause, item)
            if name in new:
                raise Fault(f"the variable {excerpt(name)} is declared twice.", item)
            if fault := next(filter(None, map(self._names.type_fault, kinds)), None):
                raise Fault(fault, item)
            new[name] = f"{name} {len(self._taken)}" if name in self._taken else name
            self._taken.add(new[name])
            found.append((new[name], kinds or ("object",)))
        return tuple(found), {**scope, **new}

    @staticmethod
    def expect(item: Any, count: int, what: str) -> None:
        if len(item) != count + 1:
            raise Fault(f"'{item[0]}' takes {what}. Check the brackets.", item)
