"""Atoms as people write them: `(on a b)`, `on(a, b)` or `on a b`, alone or in a conjunction."""

import functools
import re

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom

# A name that touches its bracket is a call.
_TOKEN = re.compile(r"[^\s(),&∧¬!]+\(?|&&|[(),&∧¬!]")
_AND = {",", "&", "&&", "∧", "and"}
_NOT = {"not", "¬", "!"}
_UNSUPPORTED = {"or", "imply", "forall", "exists", "|", "||", "∨"}
_KEYWORDS = {"and", "not", ":goal", *_UNSUPPORTED}


def parse_atoms(text: str, file: str, line: int | None) -> list[Atom]:
    """The atoms of a conjunction, in the order written."""
    try:
        return list(_atoms(text))
    except ValueError as error:
        raise InputError(f"{error} in {excerpt(text)}.", file, line) from None


# The tasks of a data set repeat the same goals and actions.
@functools.lru_cache(maxsize=4_096)
def _atoms(text: str) -> tuple[Atom, ...]:
    tokens: list[str] = []
    for token in _TOKEN.findall(text.lower()):
        tokens += [token[:-1], "("] if token.endswith("(") and token[:-1] in _KEYWORDS else [token]
    return tuple(_Reader(tokens).conjunction(depth=0))


class _Reader:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens = tokens[::-1]

    def conjunction(self, depth: int) -> list[Atom]:
        """Read to the bracket that closes this level, or to the end at depth 0."""
        atoms: list[Atom] = []
        while self._tokens:
            if self._next == ")":
                if depth == 0:
                    raise ValueError("there is a ')' too many")
                self._tokens.pop()
                return atoms
            if self._next in _AND or self._next == ":goal":
                self._tokens.pop()
            else:
                atoms += self._term(depth)
        if depth:
            raise ValueError("a ')' is missing")
        return atoms

    @property
    def _next(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _term(self, depth: int) -> list[Atom]:
        if depth > limits.NESTING:
            raise ValueError(f"brackets nest deeper than the limit of {limits.NESTING}")
        if self._next in ("", ")") or self._next in _AND:
            raise ValueError("an atom is missing")
        token = self._tokens.pop()
        if token in _UNSUPPORTED:
            raise ValueError(f"only conjunctions of atoms are supported, but there is '{token}'")
        if token in _NOT:
            inner = self._term(depth + 1)
            if len(inner) != 1:
                raise ValueError("'not' must apply to one atom")
            return [inner[0]._replace(negated=not inner[0].negated)]
        if token == "(":
            if self._is_word(self._next):
                return [Atom(self._tokens.pop(), self._arguments())]
            return self.conjunction(depth + 1)
        if token.endswith("("):
            return [Atom(token[:-1], self._arguments())]
        if self._next == "(":
            self._tokens.pop()
            return [Atom(token, self._arguments())]
        words = []
        while self._is_word(self._next):
            words.append(self._tokens.pop())
        return [Atom(token, tuple(words))]

    def _arguments(self) -> tuple[str, ...]:
        words = []
        while self._next != ")":
            if not self._next or self._next.endswith("("):
                raise ValueError("a ')' is missing")
            if (word := self._tokens.pop()) != ",":
                words.append(word)
        self._tokens.pop()
        return tuple(words)

    @staticmethod
    def _is_word(token: str) -> bool:
        special = token in _AND or token in _NOT or token in _KEYWORDS
        return bool(token) and not special and token[-1] not in "()"
