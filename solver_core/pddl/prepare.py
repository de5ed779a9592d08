"""Readying PDDL for the translator: refuse what the method can't model, and take the goal out."""

from dataclasses import dataclass
from typing import Any

from solver_core.pddl import lisp
from solver_core.pddl.lisp import Block
from solver_core.pddl.quantifiers import expand_universals, typed_names
from solver_core.tasks.model import Atom, TextFile

PLACEHOLDER = "<hypothesis>"

_REFUSED_SECTIONS = {
    ":durative-action": "durative actions",
    ":derived": "axioms (derived predicates)",
    ":axiom": "axioms (derived predicates)",
    ":process": "processes",
    ":event": "events",
    ":constraints": "trajectory constraints",
}
_NUMERIC = {"<", ">", "<=", ">=", "assign", "decrease", "increase", "scale-up", "scale-down"}
_SECTION_ORDER = (
    *("domain", "problem", ":domain", ":types", ":constants", ":predicates", ":functions"),
    *(":objects", ":init", ":goal", ":metric"),
)


@dataclass(frozen=True)
class Prepared:
    domain: Block
    problem: Block
    common_goal: tuple[tuple[Atom, Block], ...]
    notes: tuple[str, ...]


def prepare(domain_file: TextFile, problem_file: TextFile) -> Prepared:
    domain, problem = _definition(domain_file, "domain"), _definition(problem_file, "problem")
    notes = []
    predicates = {p.head for section in domain.children(":predicates") for p in section.children()}
    has_costs = [_prepare_action(action, predicates) for action in domain.children(":action")]
    if any(has_costs) and not problem.children(":metric"):
        notes.append("The problem has no (:metric minimize (total-cost)), so every action costs 1.")
    for section in problem.children(":init"):
        for fact in section.children("at"):
            if fact.children():
                raise fact.error("timed initial literals are not supported.")
    expand_universals(domain, problem)
    _objects_to_constants(domain, problem)
    for named in problem.children(":domain"):
        if named[1:] != (name := domain.children("domain")[0][1:]):
            notes.append("The problem names another domain than the one that it is used with.")
            named[1:] = name
    common = []
    for goal in problem.children(":goal"):
        if any(PLACEHOLDER in block for block in goal.walk()):
            common += _goal_atoms(goal[1:], goal)
        elif any(block.head not in (":goal", "and", None) for block in goal.walk()):
            notes.append("The candidate goals take the place of the problem's own goal.")
    problem[:] = [s for s in problem if not (isinstance(s, Block) and s.head == ":goal")]
    problem.append(Block(problem.file, problem.line, [":goal", ["and"]]))
    for definition in (domain, problem):
        definition[1:] = sorted(definition.children(), key=_rank)
    return Prepared(domain, problem, tuple(common), tuple(notes))


def _definition(file: TextFile, kind: str) -> Block:
    block = lisp.parse(file)
    if not block.children(kind):
        raise block.error(f"this is not a PDDL {kind}: it has no ({kind} NAME).")
    if stray := [word for word in block[1:] if isinstance(word, str)]:
        last = block[max(1, block.index(stray[0], 1) - 1)]
        culprit = last if isinstance(last, Block) else block
        raise culprit.error(f"'{stray[0]}' follows the end of this block. Is there a ')' too many?")
    for section in block.children():
        if section.head in _REFUSED_SECTIONS:
            raise section.error(f"{_REFUSED_SECTIONS[section.head]} are not supported.")
        if section.head not in (*_SECTION_ORDER, ":action", ":requirements", ":length"):
            raise section.error(f"'{section.head}' is no section of a {kind}. Check the brackets.")
    # What is used decides, not what is declared: domains often require more than they need.
    block[1:] = [s for s in block.children() if s.head not in (":requirements", ":length")]
    return block


def _objects_to_constants(domain: Block, problem: Block) -> None:
    """Actions may then name any object, and one that both files declare is no clash."""
    sections = [*domain.children(":constants"), *problem.children(":objects")]
    declared: dict[str, str] = {}
    for section in sections:
        if section.children():
            raise section.children()[0].error("an object must be a name, with one type.")
        for name, kind in typed_names(section[1:]):
            if declared.setdefault(name, kind) != kind:
                raise section.error(
                    f"the object '{name}' has two types: {declared[name]} and {kind}."
                )
    if sections:
        words = [word for name, kind in declared.items() for word in (name, "-", kind)]
        domain[1:] = [s for s in domain.children() if s.head != ":constants"]
        problem[1:] = [s for s in problem.children() if s.head != ":objects"]
        domain.append(Block(sections[-1].file, sections[-1].line, [":constants", *words]))


def _rank(section: Block) -> int:
    order = _SECTION_ORDER
    return order.index(section.head) if section.head in order else len(order)


def _prepare_action(action: Block, predicates: set[str | None]) -> bool:
    """Say whether the action has a cost. Its effect becomes the one flat `and` that is safe."""
    costs: list[Block] = []
    if ":effect" in action[:-1] and isinstance(action[at := action.index(":effect") + 1], Block):
        parts = _conjuncts(action[at])
        action[at] = Block(action.file, action[at].line, ["and", *parts])
        costs = [p for p in action[at].children("increase") if p[1:2] == [["total-cost"]]]
    if len(costs) > 1:
        raise costs[1].error("an action may increase (total-cost) only once.")
    for block in action.walk():
        numeric = block.head in _NUMERIC and block.head not in predicates
        if numeric and block[1:2] == [["total-cost"]] and block.head == "increase":
            if not any(block is cost for cost in costs):
                raise block.error("conditional action costs are not supported.")
        elif numeric or (block.head == "=" and block.children()):
            raise block.error(f"numeric state ('{block.head}') is not supported.")
    return bool(costs)


def _conjuncts(item: Any) -> list[Any]:
    if isinstance(item, Block) and (not item or item.head == "and"):
        return [part for child in item[1:] for part in _conjuncts(child)]
    return [item]


def _goal_atoms(items: list[Any], goal: Block) -> list[tuple[Atom, Block]]:
    atoms = []
    for part in (part for item in items for part in _conjuncts(item)):
        if part in (PLACEHOLDER, [PLACEHOLDER]):
            continue
        negated = isinstance(part, Block) and part.head == "not" and len(part) == 2
        atom = part[1] if negated else part
        if not isinstance(atom, Block) or not atom or atom.children() or PLACEHOLDER in atom:
            raise goal.error("the goal must be a conjunction of <HYPOTHESIS> and plain atoms.")
        atoms.append((Atom(atom[0], tuple(atom[1:]), negated), atom))
    return atoms
