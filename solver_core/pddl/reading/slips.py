"""Slips of the keyboard that would otherwise be read as names."""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from solver_core.pddl.reading.lisp import Form, types_in
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.text import uncommented_pddl

_DASH = "[\u2010-\u2015\u2212\ufe58\ufe63\uff0d]"
_COMMENT = "starts no comment in PDDL. Write ';' for that."
_NO_HYPHEN = "is not the hyphen that PDDL needs. Write '-'."
# `#t` is continuous time, and a name such as `#1` may be meant.
_STRAY = re.compile(
    rf"(?P<comment>(?<![^\s()])(?://|/\*|(?:#+|%+|--+)(?=[\s(]|$)))"
    rf"|(?<![^\s()]){_DASH}|{_DASH}(?![^\s()])"
)
_PLAIN_NAME = re.compile(r"\w(?:[\w+'-]|\.(?=\w))*")
_NAME_LISTS = (":types", ":constants", ":objects")


def refuse_stray_marks(file: TextFile) -> None:
    """Other languages' comments, and a word processor's dashes."""
    code = uncommented_pddl(file.text)
    if code.isascii() and not any(mark in code for mark in ("#", "%", "//", "/*", "--")):
        return
    if found := _STRAY.search(code):
        cause = f"'{found[0]}' {_COMMENT if found['comment'] else _NO_HYPHEN}"
        raise InputError(cause, file.name, code.count("\n", 0, found.start()) + 1)


class TypedLists:
    """The lists that declare types, objects and variables.

    An odd name is taken as meant if anything else in the two files uses it.
    """

    def __init__(self, domain: Form, problem: Form, files: Sequence[TextFile]) -> None:
        self._domain, self._problem = domain, problem
        self._lists = [
            (section, file)
            for define, file in zip((domain, problem), files, strict=True)
            for section in define.children()
            if section.head in _NAME_LISTS
        ]

    def detach_dashes(self) -> list[str]:
        """Turn `a- t` into `a - t`, in place. The first one gets a note."""
        goals = self._problem.children(":goal")
        lists = [found for block in (self._domain, *goals) for found in _variable_lists(block)]
        mended = []
        for block in (*(section for section, _ in self._lists), *lists):
            for at in reversed(range(len(block) - 1)):
                if self._touches(word := block[at], block[at + 1], block):
                    block[at : at + 1] = word[:-1], "-"
                    cause = f"{excerpt(word)} is read as {excerpt(word[:-1] + ' -')}"
                    mended.append(block.error(f"{cause}: a type's '-' needs a space before it."))
        more = f" The same goes for {len(mended) - 1:,} more." if mended[1:] else ""
        return [f"{first}{more}" for first in mended[:1]]

    def refuse_odd_names(self) -> None:
        for section, file in self._lists:
            for word in section[1:]:
                if isinstance(word, str) and _is_odd(word) and word not in self._used:
                    raise InputError(_why_no_name(word), file.name, _line(word, section, file))

    def _touches(self, word: Any, following: Any, place: Form) -> bool:
        """Whether the word's last '-' is that of a type. A name may end in one too."""
        if not isinstance(word, str) or not word.endswith("-") or word in ("-", "?-"):
            return False
        if not isinstance(following, str):
            return bool(following.head == "either")
        if following[0] in "?-":
            return False
        if word.startswith("?"):
            return True
        if word in self._used or word in self._types:
            return False
        if place.head == ":types" or word[:-1] in self._used:
            return True
        declared = (name for section in self._domain.children(":types") for name in section)
        return following == "object" or following in declared

    @cached_property
    def _types(self) -> set[str]:
        return {kind for section, _ in self._lists for kind in types_in(section)}

    @cached_property
    def _used(self) -> set[str]:
        """The words outside the lists of types and objects."""
        sections = (*self._domain.children(), *self._problem.children())
        blocks = (
            b for section in sections if section.head not in _NAME_LISTS for b in section.walk()
        )
        return {word for block in blocks for word in block if isinstance(word, str)}


def _variable_lists(outer: Form) -> Iterator[Form]:
    for block in outer.walk():
        if block.head in (":predicates", ":functions"):
            yield from block.children()
        elif block.head in ("forall", "exists", ":derived"):
            yield from block.children()[:1]
        elif block.head == ":action":
            for key, value in itertools.pairwise(block):
                if key in (":parameters", ":vars") and isinstance(value, Form):
                    yield value


def _is_odd(word: str) -> bool:
    """A variable or a keyword in the wrong place has a message of its own."""
    if word == "-" or (word[0] in "?:" and word[1:]) or _PLAIN_NAME.fullmatch(word):
        return False
    # Many scripts write their vowels as combining marks.
    letters = "".join(c for c in word if not unicodedata.category(c).startswith("M"))
    return not _PLAIN_NAME.fullmatch(letters)


def _why_no_name(word: str) -> str:
    cause = f"{excerpt(word)} is no name."
    if found := re.search(r"#|%|//|/\*|^--", word):
        return f"{cause} '{found[0]}' {_COMMENT}"
    if found := re.search(_DASH, word):
        return f"{cause} '{found[0]}' {_NO_HYPHEN}"
    return f"{cause} Names have letters, digits, '-' and '_', with only spaces between them."


def _line(word: str, section: Form, file: TextFile) -> int:
    lines = uncommented_pddl(file.text).lower().split("\n")
    numbers = range(section.line, len(lines) + 1)
    return next((n for n in numbers if word in re.split(r"[\s()]", lines[n - 1])), section.line)
