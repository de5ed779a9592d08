"""Atoms and formulas as people write them: `(on a b)`, `on(a, b)` or `on a b`, joined in PDDL's
way or with `,`, `&`, `|` and `!`."""

import functools
import re
from typing import Any

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom, Tree
from solver_core.tasks.syntax.conditions import COMPARISONS
from solver_core.tasks.syntax.expressions import OPERATORS, is_number
from solver_core.tasks.syntax.infix import in_prefix

# A name that touches its bracket is a call.
_TOKEN = re.compile(r"[^\s(),&∧¬!|∨]+\(?|&&|\|\||[(),&∧¬!|∨]")
_AND = {"&", "&&", "∧", "and"}
_OR = {"|", "||", "∨", "or"}
_NOT = {"not", "¬", "!"}
_QUANTIFIERS = {"forall", "exists"}
_CONNECTIVES = {"and", "or", "not", "imply", *_QUANTIFIERS}
_SIGNS = {*COMPARISONS, *OPERATORS}
_KEYWORDS = {",", ":goal", *_AND, *_OR, *_NOT, *_CONNECTIVES}


def parse_conjuncts(
    text: str, file: str, line: int | None, infix: bool = False
) -> tuple[Tree, ...]:
    """The parts of the outermost conjunction as PDDL, in the order written.

    With `infix`, a comparison's sign may stand between its sides.
    """
    try:
        return _conjuncts(in_prefix(text) if infix else text)
    except ValueError as error:
        raise InputError(f"{error} in {excerpt(text)}.", file, line) from None


def as_atom(tree: Any) -> Atom | None:
    """The atom or negated atom that a tree is, if it is no more than that."""
    negated = tree[0] == "not"
    words = tree[1] if negated else tree
    if words[0] in _CONNECTIVES or is_comparison(words):
        return None
    return Atom(words[0], words[1:], negated)


def is_comparison(tree: Any) -> bool:
    """Of numbers. A flat `(< a b)` or `(= a b)` is an atom."""
    amounts = (not isinstance(part, str) or is_number(part) for part in tree[1:])
    return tree[0] in COMPARISONS and any(amounts)


# The tasks of a data set repeat the same goals and actions.
@functools.lru_cache(maxsize=4_096)
def _conjuncts(text: str) -> tuple[Tree, ...]:
    tokens: list[str] = []
    for token in _TOKEN.findall(text.lower().replace("?", " ?")):
        apart = token.endswith("(") and (token[:-1] in _KEYWORDS or token[:-1] in _SIGNS)
        tokens += [token[:-1], "("] if apart else [token]
    return tuple(_parts(_AtomReader(tokens).formula(depth=0)))


def _parts(tree: Any) -> list[Tree]:
    return list(tree[1:]) if tree[0] == "and" else [tree]


def _all(trees: list[Tree]) -> Tree:
    parts = [part for tree in trees for part in _parts(tree)]
    return parts[0] if len(parts) == 1 else ("and", *parts)


class _AtomReader:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens = tokens[::-1]

    def formula(self, depth: int) -> Tree:
        """Read to the bracket that closes this level, or to the end at depth 0."""
        cases: list[list[Tree]] = [[]]
        listed = joined = False
        while self._more(depth):
            if self._next in _OR and cases[-1]:
                self._tokens.pop()
                cases.append([])
            elif self._next in (",", ":goal", *_AND):
                joined = self._tokens.pop() in _AND
            else:
                listed |= bool(cases[-1]) and not joined
                cases[-1].append(self._term(depth))
                joined = False
        if len(cases) == 1:
            return _all(cases[0])
        if not cases[-1]:
            raise ValueError("an atom is missing")
        if listed:
            raise ValueError("brackets must show what the 'or' joins")
        return ("or", *map(_all, cases))

    @property
    def _next(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _more(self, depth: int) -> bool:
        """Whether this level goes on. Its closing bracket is consumed."""
        if not self._tokens and depth:
            raise ValueError("a ')' is missing")
        if self._next == ")":
            if depth == 0:
                raise ValueError("there is a ')' too many")
            self._tokens.pop()
            return False
        return bool(self._tokens)

    def _term(self, depth: int) -> Tree:
        if depth > limits.NESTING:
            raise ValueError(f"brackets nest deeper than the limit of {limits.NESTING}")
        token = self._tokens.pop() if self._tokens else ""
        if token in _NOT:
            inner: Any = self._term(depth + 1)
            return inner[1] if inner[0] == "not" else ("not", inner)
        if token == "(":
            return self._bracket(depth + 1)
        if token in ("and", "or", "imply") and self._is_call():
            self._tokens.pop()
            return self._compound(token, depth + 1)
        if token in _CONNECTIVES:
            raise ValueError(f"'{token}' must follow an opening bracket")
        if token in ("", ")") or token in _KEYWORDS:
            raise ValueError("an atom is missing")
        if token.endswith("("):
            return (token[:-1], *self._arguments())
        if self._next == "(":
            self._tokens.pop()
            return (token, *self._arguments())
        words = [token]
        while self._is_word(self._next):
            words.append(self._tokens.pop())
        return tuple(words)

    def _is_call(self) -> bool:
        """`or(a(x), b(x))` is a call, but `or (a x) (b x)` has lost its brackets."""
        return self._next == "(" and not self._is_word("".join(self._tokens[-2:-1]))

    def _bracket(self, depth: int) -> Tree:
        if self._tokens[-2:] == ["=", "!"]:
            self._tokens.pop()
            return ("not", self._amounts(depth))
        if self._next in COMPARISONS:
            return self._amounts(depth)
        if self._is_word(self._next):
            return (self._tokens.pop(), *self._arguments())
        if self._next in ("and", "or", "imply", *_QUANTIFIERS):
            return self._compound(self._tokens.pop(), depth)
        if self._next == "not" and self._negates_several():
            raise ValueError("'not' must apply to one atom or formula")
        return self.formula(depth)

    def _amounts(self, depth: int) -> Tree:
        """What is left of a bracket that holds words and further such brackets."""
        if depth > limits.NESTING:
            raise ValueError(f"brackets nest deeper than the limit of {limits.NESTING}")
        parts: list[str | Tree] = []
        while self._more(depth):
            if (token := self._tokens.pop()).endswith("("):
                call = (token[:-1],) if token != "(" else ()
                parts.append((*call, *self._amounts(depth + 1)))
            elif token != ",":
                parts.append(token)
        return tuple(parts)

    def _negates_several(self) -> bool:
        """`(not (a) (b))` could mean three things."""
        depth = 0
        for at in range(len(self._tokens) - 2, 0, -1):
            depth += self._tokens[at].endswith("(") - (self._tokens[at] == ")")
            if depth <= 0:
                return self._tokens[at] == ")" and depth == 0 and self._tokens[at - 1] == "("
        return False

    def _compound(self, head: str, depth: int) -> Tree:
        variables = [self._variables(head)] if head in _QUANTIFIERS else []
        parts = []
        while self._more(depth):
            if self._next == "," or (head == "and" and self._next in _AND):
                self._tokens.pop()
            else:
                parts.append(self._term(depth))
        if head == "imply" and len(parts) != 2:
            raise ValueError("'imply' takes two formulas")
        if variables and len(parts) != 1:
            raise ValueError(f"'{head}' takes its variables and one formula")
        return _all(parts) if head == "and" else (head, *variables, *parts)

    def _variables(self, head: str) -> Tree:
        if self._next != "(":
            raise ValueError(f"'{head}' takes its variables in brackets")
        self._tokens.pop()
        words: list[str | Tree] = []
        while self._more(depth=1):
            word = self._tokens.pop()
            if word.startswith("-"):
                words.append("-")
                word = word[1:]
            elif word.endswith("-(") or (word.endswith("-") and self._next[:1] not in "?-),"):
                name, _, word = word.rpartition("-")
                words += (name, "-")
            if word == "(":
                words.append(self._arguments())
            elif word not in ("", ","):
                words.append(word)
        return tuple(words)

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
        return bool(token) and token not in _KEYWORDS and token[-1] not in "()"
