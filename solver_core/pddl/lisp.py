"""PDDL's brackets as nested lists that remember where they stood."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import TextFile

_TOKEN = re.compile(r"[()]|\??[^\s()?]+|\?")


class Block(list[Any]):
    """A bracketed list of lower-case words and blocks."""

    def __init__(self, file: str, line: int, items: Iterable[Any] = ()) -> None:
        super().__init__(items)
        self.file = file
        self.line = line

    @property
    def head(self) -> str | None:
        return self[0] if self and isinstance(self[0], str) else None

    def children(self, head: str | None = None) -> list["Block"]:
        return [b for b in self if isinstance(b, Block) and head in (None, b.head)]

    def walk(self) -> Iterator["Block"]:
        yield self
        for child in self.children():
            yield from child.walk()

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)


def parse(file: TextFile) -> Block:
    """The file's one `(define …)` block."""
    top = Block(file.name, 1)
    stack = [top]
    for number, line in enumerate(file.text.lower().split("\n"), 1):
        for token in _TOKEN.findall(line.partition(";")[0]):
            if token == "(":
                stack.append(Block(file.name, number))
                stack[-2].append(stack[-1])
                if len(stack) > limits.NESTING + 1:
                    raise stack[-1].error(
                        f"brackets nest deeper than the limit of {limits.NESTING}."
                    )
            elif len(stack) == 1:
                cause = f"{excerpt(token)} stands outside the (define …) block."
                raise InputError(
                    cause + (" Is there a ')' too many?" if top else ""), top.file, number
                )
            elif token == ")":
                stack.pop()
            else:
                stack[-1] += _words(token) if token[0] in "-0123456789" else (token,)
    if len(stack) > 1:
        raise stack[-1].error("the bracket opened here is never closed: a ')' is missing.")
    blocks = [block for block in top.children() if block.head != "in-package"]
    if not blocks or blocks[0].head != "define":
        raise (blocks or [top])[0].error("PDDL must start with (define …).")
    if len(blocks) > 1:
        raise blocks[1].error("this follows the end of (define …). Is there a ')' too many?")
    return blocks[0]


def _words(token: str) -> list[str]:
    """`-cell` is a dash and a type, and `2.0` is the whole number that the translator needs."""
    if re.fullmatch(r"-[^\W\d].*", token):
        return ["-", token[1:]]
    return [re.sub(r"^(\d+)\.0*$", r"\1", token)]
