"""Comparisons as people write them, such as `fuel(t1) >= 3` or `fuel t1 = 3`, put into PDDL."""

import re

from solver_core.support import limits
from solver_core.tasks.syntax.expressions import is_number

_SIGN = r"[<>=!]=|[<>=≤≥≠]"
_PDDL_SIGNS = {"==": "=", "≠": "!=", "≤": "<=", "≥": ">="}
# `fuel(t) > 5`, `fuel t>5`, `fuel>5`, `a(x) > a(y)` or `a > b`. Any other sign is part of a name.
_INFIX = re.compile(
    rf"\)\s*(?:{_SIGN})|[^\s(<>=!]\s+(?:{_SIGN})(?:\s|[-+]?\.?\d)|\w(?:{_SIGN})\s*[-+]?\.?\d"
)
# A name that touches its bracket is a call.
_TOKEN = re.compile(rf"{_SIGN}|&&|\|\||[(),&∧¬!|∨*/]|(?:->|[^\s(),&∧¬!|∨*/<>=≤≥≠])+\(?")
_BETWEEN = {",", "&", "&&", "∧", "|", "||", "∨", "¬", "!", "and", "or", "not", "imply", ":goal"}
_LEVELS = (("+", "-"), ("*", "/"))


def in_prefix(text: str) -> str:
    """Text without such a comparison stays as it is. Raises `ValueError`."""
    if not _INFIX.search(text):
        return text
    tokens = _TOKEN.findall(re.sub(r"(?<=[\w)])\+(?=[\w(])", " + ", text.lower()))
    at = 0
    while at < len(tokens):
        if re.fullmatch(_SIGN, tokens[at]) and (at == 0 or not tokens[at - 1].endswith("(")):
            start, end = _edge(tokens, at, -1) + 1, _edge(tokens, at, 1)
            sign = _PDDL_SIGNS.get(tokens[at], tokens[at])
            sides = f"{_operand(tokens[start:at], 0)} {_operand(tokens[at + 1 : end], 0)}"
            tokens[start:end] = [f"(not (= {sides}))" if sign == "!=" else f"({sign} {sides})"]
            at = start
        at += 1
    return " ".join(tokens)


def _nesting(token: str) -> int:
    return token.endswith("(") - (token == ")")


def _edge(tokens: list[str], at: int, step: int) -> int:
    """The first token that is no part of the operand, on one side of a sign."""
    depth = 0
    while 0 <= (at := at + step) < len(tokens):
        depth += _nesting(tokens[at]) * step
        if depth < 0 or (depth == 0 and tokens[at] in _BETWEEN):
            break
        if re.fullmatch(_SIGN, tokens[at]):
            raise ValueError("a comparison has two sides, so a ',' or an '&' is missing")
    return at


def _operand(tokens: list[str], depth: int) -> str:
    if not tokens or depth > limits.NESTING:
        raise ValueError("a number or a function is missing")
    outermost, level = [], 0
    for at, token in enumerate(tokens):
        level += _nesting(token)
        outermost += [at] * (level == 0)
    for operators in _LEVELS:
        if splits := [at for at in outermost if at and tokens[at] in operators]:
            at = splits[-1]
            left, right = _operand(tokens[:at], depth + 1), _operand(tokens[at + 1 :], depth + 1)
            return f"({tokens[at]} {left} {right})"
    if len(tokens) == 1 and is_number(tokens[0]):
        return tokens[0]
    if tokens[0] == "(" and outermost == [len(tokens) - 1]:
        in_pddl = any(tokens[1] in operators for operators in _LEVELS)
        return " ".join(tokens) if in_pddl else _operand(tokens[1:-1], depth + 1)
    words = (token.rstrip("(") for token in tokens if token not in ("(", ")", ","))
    return f"({' '.join(words)})"
