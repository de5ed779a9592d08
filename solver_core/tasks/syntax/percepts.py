"""Reading what a trace's lines observe: actions, facts, states, alternatives and groups."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.groups import Groups, in_groups
from solver_core.tasks.model import Atom, Observation, OneOf, Reading, Tree
from solver_core.tasks.syntax.atoms import as_atom, parse_conjuncts
from solver_core.tasks.syntax.logs.readings import reading
from solver_core.tasks.syntax.logs.signatures import Signatures

_ONE_ATOM = re.compile(r"\([\w ?-]+\)")
_STATE = re.compile(r"\(\s*:(?:state|init)\b(.*)\)", re.IGNORECASE)
# A flat atom, or a number as a state lists it.
_LISTED = re.compile(r"\([^()]*+\)|\(\s*=\s*\([^()]*+\)[^()]*+\)")
_FLAT_ATOMS = re.compile(rf"(?:\s*+(?:{_LISTED.pattern}))*+\s*")
_MARK = re.compile(r"~[^~]*~|[][{}|~,()]")
_CONNECTIVE = re.compile(r"[&∧^]|\band\b", re.IGNORECASE)
_GOES_ON = re.compile(r"\s*(?:[&∧^∨|)<>=≤≥≠]|!=|[-+*/]\s|(?:and|or)\b)", re.IGNORECASE)
_SIGN = re.compile("[<>=≤≥≠]")
_CLOSING = {"{": "}", "[": "]", "|": "|"}

_Member = Atom | Reading


class _Bracket(NamedTuple):
    """An open bracket, and the groups of what stands inside it."""

    mark: str
    line: int | None
    groups: Groups


class PerceptReader:
    """Takes a trace line by line, since a group or a list of alternatives may span several."""

    def __init__(self, file: str, signatures: Signatures) -> None:
        self._file, self._signatures = file, signatures
        self._open: list[_Bracket] = []
        self._alternatives: list[_Member] = []
        self._groups_so_far = 0
        self._line: int | None = None
        # A log repeats itself.
        self._members = functools.cache(self._parse)
        self._listed_fact = functools.cache(self._only_fact)

    @property
    def groups(self) -> Groups:
        return self._open[-1].groups if self._open else ()

    def read(self, text: str, line: int | None) -> list[Observation]:
        """The observations that the line completes. A line with a fault opens no group."""
        self._line = line
        if not self._open and _ONE_ATOM.fullmatch(text):
            return [Observation(member, line) for member in self._members(text)]
        if text.startswith("[") and text.endswith("]"):  # As Python prints a list.
            text = text.replace("'", "")
        found: list[Observation] = []
        faults, depth = [], len(self._open)
        for piece in self._pieces(text):
            try:
                found += self._take(piece)
            except InputError as fault:
                faults.append(InputError(fault.cause, self._file, line))
        # A line of JSON that was cut short must not take all that follows into a group.
        if (
            len(self._open) > depth
            and found
            and "(" not in text
            and not self._signatures.starts_known(text)
        ):
            faults.append(InputError(f"{excerpt(text)} is no observation.", self._file, line))
        if faults:
            del self._open[depth:]
            raise faults[0]
        return found

    def left_open(self) -> list[InputError]:
        return [
            InputError(f"the '{mark}' opened here is never closed.", self._file, line)
            for mark, line, _ in self._open
        ]

    @property
    def _in_alternatives(self) -> bool:
        return bool(self._open) and self._open[-1].mark == "|"

    def _pieces(self, text: str) -> Iterator[str]:
        """The brackets of groups and alternatives, and each phrase between them or commas."""
        if (state := _STATE.fullmatch(text)) and _FLAT_ATOMS.fullmatch(state[1]):
            yield text
            return
        start = depth = 0
        for found in _MARK.finditer(text):
            mark, phrase = found[0], text[start : found.start()].strip()
            depth += (mark == "(") - (mark == ")")
            if depth > 0 or (mark == "|" and phrase and not self._in_alternatives):
                continue  # Here `|` stands between two atoms, as in a goal.
            if mark == ")":
                if _GOES_ON.match(text, found.end()) and depth == 0:
                    continue
                mark, phrase, depth = "", text[start : found.end()].strip(), 0
            yield from (piece for piece in (phrase, mark) if piece not in ("", ","))
            start = found.end()
        if rest := text[start:].strip():
            yield rest

    def _take(self, piece: str) -> list[Observation]:
        if piece == "|" and self._in_alternatives:
            line, found, self._alternatives = self._open.pop().line, self._alternatives, []
            if not found:
                raise InputError("there is no alternative between '|' and '|'.")
            return [Observation(in_groups(_one_of(found), self.groups), line)]
        if piece in _CLOSING:
            self._enter(piece)
        elif piece in ("}", "]"):
            if not self._open or _CLOSING[self._open[-1].mark] != piece:
                due = f" A '{_CLOSING[self._open[-1].mark]}' is due." if self._open else ""
                raise InputError(f"this '{piece}' closes no group.{due}")
            self._open.pop()
        elif not self._in_alternatives:
            return [
                Observation(in_groups(m, self.groups), self._line) for m in self._members(piece)
            ]
        else:
            for member in self._members(piece):
                self._alternatives += member.alternatives if isinstance(member, OneOf) else [member]
        return []

    def _enter(self, mark: str) -> None:
        if self._in_alternatives:
            raise InputError("a group can't stand among alternatives.")
        if len(self._open) == limits.NESTING:
            raise InputError(f"groups nest deeper than the limit of {limits.NESTING}.")
        groups = self.groups
        # A group adds nothing inside one of its own kind, and the trace itself is ordered.
        if mark == "{["[len(groups) % 2]:
            self._groups_so_far += 1
            groups += (self._groups_so_far,)
        self._open.append(_Bracket(mark, self._line, groups))

    def _parse(self, phrase: str) -> list[_Member | OneOf]:
        if phrase == "~":
            raise InputError("a '~' is never closed. For a false fact, write (not …).")
        if phrase.startswith("~"):
            return [self._reading(_without_stray_brackets(phrase[1:-1]), whole=False)]
        if state := _STATE.fullmatch(phrase):
            return [self._reading(state[1], whole=True)]
        trees = self._conjuncts(phrase)
        if "(" in phrase and not trees:
            raise InputError(f"{excerpt(phrase)} is not an action or a fact.")
        found = [self._tree(tree, phrase) for tree in trees]
        is_joined = len(found) > 1 and _CONNECTIVE.search(phrase)
        if is_joined and not all(isinstance(each, Atom) for each in found):
            return [self._reading(phrase, whole=False)]
        return found

    def _tree(self, tree: Tree, phrase: str) -> _Member | OneOf:
        if tree[0] == "or":
            return _one_of([self._member(part, phrase) for part in tree[1:]])
        return self._member(tree, phrase)

    def _member(self, tree: str | Tree, phrase: str) -> _Member:
        if tree[0] == "and":
            return reading([self._fact(part, phrase) for part in tree[1:]])
        if compared := self._signatures.compared(tree):
            return Reading((compared,))
        return self._signatures.percept(_literal(tree, phrase))

    def _fact(self, tree: str | Tree, phrase: str) -> Atom:
        return self._signatures.compared(tree) or self._signatures.fact(_literal(tree, phrase))

    def _reading(self, text: str, whole: bool) -> Reading:
        if _FLAT_ATOMS.fullmatch(text):
            literals = [self._listed_fact(atom) for atom in _LISTED.findall(text)]
        else:
            literals = [self._fact(tree, text) for tree in self._conjuncts(text)]
        if not (literals or whole):
            raise InputError("there is no fact between '~' and '~'.")
        return reading(literals, whole)

    def _conjuncts(self, text: str) -> tuple[Tree, ...]:
        # Beside no function, a sign belongs to a keyword, as in `move(to=3)`.
        infix = bool(_SIGN.search(text)) and self._signatures.names_function(text)
        return parse_conjuncts(text.replace("^", "&"), "", None, infix)

    def _only_fact(self, text: str) -> Atom:
        return self._fact(next(iter(self._conjuncts(text)), ("and",)), text)


def _one_of(members: list[_Member]) -> _Member | OneOf:
    unique = tuple(dict.fromkeys(members))
    return unique[0] if len(unique) == 1 else OneOf(unique)


def _literal(tree: str | Tree, phrase: str) -> Atom:
    if (atom := as_atom(tree)) is None:
        raise InputError(f"'{tree[0]}' has no place in {excerpt(phrase)}.")
    return atom


def _without_stray_brackets(text: str) -> str:
    """Published traces have `~(at x))~`. Between two `~`, such a bracket changes no meaning."""
    kept, depth = [], 0
    for letter in text:
        if letter != ")" or depth:
            depth += (letter == "(") - (letter == ")")
            kept.append(letter)
    return "".join(kept)
