"""Writing `forall` conditions out over the objects. The translator would make axioms of them."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from solver_core.pddl.lisp import Block
from solver_core.support import limits


def expand_universals(domain: Block, problem: Block) -> None:
    """Rewrite, in place, each precondition and effect condition that has a quantifier."""
    expander = None
    for action in domain.children(":action"):
        places = (
            [(action, action.index(":precondition") + 1)] if ":precondition" in action[:-1] else []
        )
        places += [
            (block, 1) for block in action.walk() if block.head == "when" and len(block) == 3
        ]
        for owner, at in places:
            condition = owner[at]
            if isinstance(condition, Block) and any(
                b.head in ("forall", "exists") for b in condition.walk()
            ):
                expander = expander or _Expander(domain, problem)
                owner[at] = expander.rewrite(condition, {}, positive=True)


def typed_names(words: list[Any]) -> Iterator[tuple[str, str]]:
    """`a b - t c` gives (a, t), (b, t) and (c, object)."""
    names: list[str] = []
    items = iter(words)
    for item in items:
        if item == "-":
            kind = str(next(items, "object"))
            yield from ((name, kind) for name in names)
            names = []
        else:
            names.append(str(item))
    yield from ((name, "object") for name in names)


class _Expander:
    def __init__(self, domain: Block, problem: Block) -> None:
        parents = defaultdict(set)
        for section in domain.children(":types"):
            for kind, parent in typed_names(section[1:]):
                parents[kind].add(parent)
        self._types = {"object", *parents, *itertools.chain(*parents.values())}
        self._objects = defaultdict(list)
        for section in (*domain.children(":constants"), *problem.children(":objects")):
            for name, kind in typed_names(section[1:]):
                kinds = {kind, "object"}
                while more := {parent for known in kinds for parent in parents[known]} - kinds:
                    kinds |= more
                for each in kinds:
                    self._objects[each].append(name)

    def rewrite(self, item: Any, values: Mapping[str, str], positive: bool) -> Any:
        """Under a `not`, it is `exists` that is universal."""
        if not isinstance(item, Block):
            return values.get(item, item)
        head, parts = item.head, item[1:]
        if head in ("forall", "exists") and len(parts) == 2 and isinstance(parts[0], Block):
            variables = dict(typed_names(parts[0]))
            values = {name: value for name, value in values.items() if name not in variables}
            if (head == "forall") != positive:
                return Block(
                    item.file, item.line, [head, parts[0], self.rewrite(parts[1], values, positive)]
                )
            head = "and" if head == "forall" else "or"
            cases = self._cases(item, variables)
            rewritten = [self.rewrite(parts[1], {**values, **case}, positive) for case in cases]
        else:
            flips = [head == "not" or (head == "imply" and i == 0) for i in range(len(parts))]
            rewritten = [
                self.rewrite(p, values, positive != f) for p, f in zip(parts, flips, strict=True)
            ]
        return Block(item.file, item.line, [head or item[0], *rewritten] if item else [])

    def _cases(self, block: Block, variables: dict[str, str]) -> list[dict[str, str]]:
        if unknown := sorted(set(variables.values()) - self._types):
            raise block.error(f"unknown type '{unknown[0]}'.")
        choices = itertools.product(*(self._objects[kind] for kind in variables.values()))
        cases = list(itertools.islice(choices, limits.EFFECT_CASES + 1))
        if len(cases) > limits.EFFECT_CASES:
            raise block.error(
                f"this quantifier has more cases than the limit of {limits.EFFECT_CASES:,}."
            )
        return [dict(zip(variables, case, strict=True)) for case in cases]
