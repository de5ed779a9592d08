"""PDDL's brackets as nested lists that remember where they stood."""

import itertools
import re
from collections.abc import Iterator
from typing import Any

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import TextFile

# Most of a large problem is lists of plain words on one line. Each of those is one token.
_TOKEN = re.compile(r"\([^()\n]*\)|[()\n]|[^\s()]+")
_DASH_ON_A_TYPE = re.compile(r"-(?<=[\s()]-)(?=[^\W\d])")


class Form(list[Any]):
    """A bracketed list of lower-case words and blocks."""

    __slots__ = ("file", "line")
    file: str
    line: int

    @property
    def head(self) -> str | None:
        return self[0] if self and isinstance(self[0], str) else None

    def children(self, head: str | None = None) -> list["Form"]:
        return [b for b in self if isinstance(b, Form) and (head is None or b.head == head)]

    def walk(self) -> Iterator["Form"]:
        yield self
        for child in self.children():
            yield from child.walk()

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)


def parse(file: TextFile) -> Form:
    """The file's one `(define …)` block."""
    text = re.sub(r";[^\n]*", "", file.text).lower().replace("?", " ?")
    top, name, number = Form(), file.name, 1
    top.file, top.line = name, number
    stack = [top]
    for token in _TOKEN.findall(_DASH_ON_A_TYPE.sub("- ", text)):
        if token[0] == "(":
            block = Form(token[1:-1].split())
            block.file, block.line = name, number
            stack[-1].append(block)
            if token == "(":
                stack.append(block)
                if len(stack) > limits.NESTING:
                    raise block.error(f"brackets nest deeper than the limit of {limits.NESTING}.")
        elif token == "\n":
            number += 1
        elif len(stack) == 1:
            cause = f"{excerpt(token)} stands outside the (define …) block."
            raise InputError(cause + (" Is there a ')' too many?" if top else ""), name, number)
        elif token == ")":
            stack.pop()
        else:
            stack[-1].append(token)
    if len(stack) > 1:
        raise _unclosed(top, stack[-1])
    blocks = [block for block in top.children() if block.head != "in-package"]
    if not blocks or blocks[0].head != "define":
        raise (blocks or [top])[0].error("PDDL must start with (define …).")
    if len(blocks) > 1:
        raise blocks[1].error("this follows the end of (define …). Is there a ')' too many?")
    return blocks[0]


def _unclosed(top: Form, last: Form) -> InputError:
    """The bracket that is still open at the end is seldom the one at fault.

    The fault shows where a section, or a part of an action, starts inside another.
    """
    for section in (section for define in top.children() for section in define.children()):
        for block in section.walk():
            inner = (b.head for b in block.children() if b.head and b.head.startswith(":"))
            words = (w for w in block[1:] if block is not section and isinstance(w, str))
            if late := next(inner, None) or next((w for w in words if w.startswith(":")), None):
                return block.error(f"a ')' is missing from this block, before its '{late}'.")
    return last.error("the bracket opened here is never closed: a ')' is missing.")


def types_in(section: Form) -> Iterator[str]:
    """The words that stand as a type, after a '-' or in an `either`."""
    for block in section.walk():
        for word, following in itertools.pairwise(block):
            if isinstance(following, str) and (word == "-" or block.head == "either"):
                yield following


def conjuncts(item: Any) -> list[Any]:
    if isinstance(item, Form) and (not item or item.head == "and"):
        return [part for child in item[1:] for part in conjuncts(child)]
    return [item]
