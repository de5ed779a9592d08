"""Reading a domain and a problem, and refusing what the method can't model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from solver_core.pddl.lifted import TOTAL_COST, LiftedTask, Objects, Update
from solver_core.pddl.reading import lisp
from solver_core.pddl.reading.declarations import Declarations
from solver_core.pddl.reading.lisp import Form, conjuncts
from solver_core.pddl.reading.metric import read_metric
from solver_core.pddl.reading.schemas import ActionReader, action_parts, layers, read_definition
from solver_core.pddl.reading.slips import TypedLists, refuse_stray_marks
from solver_core.support.errors import excerpt, suggestion
from solver_core.tasks.model import Atom, TextFile
from solver_core.tasks.syntax.conditions import (
    Condition,
    ConditionReader,
    Fault,
    number,
    typed_list,
    written,
)
from solver_core.tasks.syntax.definitions import check_kinds
from solver_core.tasks.syntax.expressions import Rational, evaluate
from solver_core.tasks.syntax.text import unwrapped
from solver_core.tasks.vocabulary import Arities, Vocabulary

_PLACEHOLDER = "<hypothesis>"
_HOW_TO_GIVE = "a value is given as (= (FUNCTION OBJECT…) NUMBER)."
_REFUSED_SECTIONS = {
    ":durative-action": "durative actions are not supported.",
    ":axiom": "':axiom' is not supported. Write it as (:derived (PREDICATE …) CONDITION).",
    ":process": "processes are not supported.",
    ":event": "events are not supported.",
    ":constraints": "trajectory constraints are not supported.",
}
# What is used decides, not what is required: domains often require more than they need.
_SECTIONS = {
    "domain": (":requirements", ":types", ":constants", ":predicates", ":functions", ":derived"),
    "problem": (":requirements", ":domain", ":objects", ":init", ":goal", ":metric", ":length"),
}


def read_task(domain_file: TextFile, problem_file: TextFile) -> LiftedTask:
    """Raises `InputError`."""
    check_kinds(domain_file, problem_file)
    files = unwrapped(domain_file), unwrapped(problem_file)
    domain, problem = _definition(files[0], "domain"), _definition(files[1], "problem")
    lists = TypedLists(domain, problem, files)
    notes = lists.detach_dashes()
    lists.refuse_odd_names()
    try:
        declared = Declarations(domain, problem, [file.text for file in files])
        declared.notes += notes
        return _task(domain, problem, declared)
    except Fault as fault:
        place = fault.place if isinstance(fault.place, Form) else domain
        raise place.error(fault.cause) from None


def _definition(file: TextFile, kind: str) -> Form:
    refuse_stray_marks(file)
    block = lisp.parse(file)
    if not block.children(kind):
        raise block.error(f"this is not a PDDL {kind}: it has no ({kind} NAME).")
    if stray := [word for word in block[1:] if isinstance(word, str)]:
        last = block[max(1, block.index(stray[0], 1) - 1)]
        culprit = last if isinstance(last, Form) else block
        raise culprit.error(f"'{stray[0]}' follows the end of this block. Is there a ')' too many?")
    known = (kind, *_SECTIONS[kind], *[":action"] * (kind == "domain"))
    for section in block.children():
        if section.head in _REFUSED_SECTIONS:
            raise section.error(_REFUSED_SECTIONS[section.head])
        if section.head not in known:
            hint = suggestion(section.head or "", known) or " Check the brackets."
            raise section.error(f"{excerpt(section.head or '(')} is no section of a {kind}.{hint}")
    return block


def _task(domain: Form, problem: Form, declared: Declarations) -> LiftedTask:
    notes = declared.notes
    facts = [fact for section in problem.children(":init") for fact in _facts(section)]
    assignments = [fact for fact in facts if fact[0] == "="]
    names = _vocabulary(domain, declared, _functions(domain, declared, assignments))
    definitions = tuple(read_definition(block, names) for block in domain.children(":derived"))
    fixed = dict.fromkeys(names.types - names.predicates.keys(), "a type") | {"=": "equality"}
    fixed |= {definition.name: "derived" for definition in definitions}
    updates: dict[str, Update] = {}
    actions = tuple(
        ActionReader(names, fixed, updates).read(block) for block in domain.children(":action")
    )
    initial = _initial(facts, names, fixed)
    arguments = {
        at: place
        for at, place in declared.arguments(initial, actions).items()
        if at[0] not in fixed
    }
    wanted = (kind for action in actions for _, kinds in action.parameters for kind in kinds)
    declared.note_misfits(initial, wanted)
    values, updated = _values(assignments, names), {each.target.name for each in updates.values()}
    metric = read_metric(problem, names, values, updated, notes)
    if any(s[1:] != domain.children("domain")[0][1:] for s in problem.children(":domain")):
        notes.append("The problem names another domain than the one that it is used with.")
    return LiftedTask(
        domain_file=domain.file,
        vocabulary=replace(names, arguments=arguments, members=declared.members),
        members=declared.members,
        actions=actions,
        definitions=definitions,
        layers=layers(definitions, domain.file),
        initial=initial | {name: set() for name in updates},
        values=values,
        updates=updates,
        metric=metric,
        common_goal=tuple(_common_goal(problem, names)),
        notes=tuple(dict.fromkeys(notes)),
    )


def _vocabulary(domain: Form, declared: Declarations, functions: Arities) -> Vocabulary:
    actions = defaultdict(set)
    for block in domain.children(":action"):
        name, parts = action_parts(block)
        parameters = parts.get(":parameters", [])
        actions[name].add(len(list(typed_list(parameters, parameters))))
    return Vocabulary(
        predicates={name: frozenset({len(kinds)}) for name, kinds in declared.predicates.items()},
        actions={name: frozenset(arities) for name, arities in actions.items()},
        objects=declared.members["object"],
        types=frozenset(declared.members),
        functions=functions,
    )


def _functions(domain: Form, declared: Declarations, assignments: list[Form]) -> Arities:
    """One that isn't declared counts if the domain uses it and the problem gives it values."""
    arities = {name: len(kinds) for name, kinds in declared.functions.items()} | {
        TOTAL_COST.name: 0
    }
    terms = (term for fact in assignments for term in fact.children())
    if given := {term[0]: len(term) - 1 for term in terms if term.head not in (None, *arities)}:
        used = {block.head for block in domain.walk()}
        arities |= {name: arity for name, arity in given.items() if name in used}
    return {name: frozenset({arity}) for name, arity in arities.items()}


def _facts(section: Form) -> Iterator[Form]:
    for fact in section[1:]:
        if not isinstance(fact, Form):
            raise section.error(f"{excerpt(fact)} stands where a fact in brackets belongs.")
        if not fact or fact[0] == "and":
            yield from _facts(fact)
        else:
            yield fact


def _initial(
    facts: list[Form], names: Vocabulary, fixed: Mapping[str, str]
) -> dict[str, set[Objects]]:
    initial: dict[str, set[Objects]] = {name: set() for name in names.predicates}
    lengths = {name: min(n) for name, n in names.predicates.items() if name not in fixed}
    denied = []
    for fact in facts:
        row = tuple(fact[1:])
        try:
            usual = lengths.get(fact[0]) == len(row) and names.objects.issuperset(row)
        except TypeError:  # It holds a list.
            usual = False
        if usual:
            initial[fact[0]].add(row)
        elif fact[0] != "=":
            denied.append((_denial(fact, names, fixed), fact))
    for atom, fact in denied:
        if atom.args in initial.get(atom.name, ()):
            raise fact.error(f"{atom.positive} is given as both true and false.")
    return initial


def _denial(fact: Form, names: Vocabulary, fixed: Mapping[str, str]) -> Atom:
    """The one thing that may stand beside plain facts is a negated one."""
    if fact.head == "at" and fact.children() and written(fact[1])[0].isdigit():
        raise fact.error("timed initial literals are not supported.")
    if fact.head and fact.head.startswith(":"):
        raise fact.error(f"{excerpt(fact.head)} stands inside (:init …). Is a ')' missing?")
    if fact.head in names.functions and fact.head not in names.predicates:
        raise fact.error(f"'{fact.head}' is a function: write (= ({fact.head} …) NUMBER).")
    if fact.head == "assign" and fact.children():
        raise fact.error(_HOW_TO_GIVE)
    atom = ConditionReader(names).condition(fact, {}, fact)
    if isinstance(atom, Atom) and atom.negated:
        return atom
    if fact.head in fixed:
        raise fact.error(f"'{fact.head}' is {fixed[fact[0]]}, so (:init …) can't set it.")
    raise fact.error(f"the initial state holds plain facts, not {excerpt(written(fact))}.")


def _values(assignments: list[Form], names: Vocabulary) -> dict[str, dict[Objects, Rational]]:
    values: dict[str, dict[Objects, Rational]] = {name: {} for name in names.functions}
    for fact in assignments:
        words = [fact[1]] if len(fact) == 3 and isinstance(fact[1], str) else fact[1:2] and fact[1]
        if len(fact) != 3 or not words or not all(isinstance(word, str) for word in words):
            raise fact.error(_HOW_TO_GIVE)
        term = Atom(words[0], tuple(words[1:]))
        if fault := names.term_fault(term) or names.objects_fault(term, True):
            raise fact.error(fault)
        # Arithmetic on numbers alone may give it, as in (/ 1 3) or (- 5).
        is_word = isinstance(fact[2], str)
        value = (
            None if is_word else evaluate(ConditionReader(names).expression(fact[2], {}, fact), {})
        )
        value = number(fact[2], fact) if value is None else value
        if values[term.name].setdefault(term.args, value) != value:
            raise fact.error(f"{term} is given two different values.")
    values[TOTAL_COST.name].setdefault((), 0)
    return values


def _common_goal(problem: Form, names: Vocabulary) -> Iterator[Condition]:
    """What a template asks for beside `<HYPOTHESIS>`."""
    for goal in problem.children(":goal"):
        if any(_PLACEHOLDER in block for block in goal.walk()):
            parts: list[Any] = [part for item in goal[1:] for part in conjuncts(item)]
            for part in (p for p in parts if p not in (_PLACEHOLDER, [_PLACEHOLDER])):
                if _PLACEHOLDER in written(part):
                    raise goal.error("<HYPOTHESIS> must stand in the goal's outermost 'and'.")
                yield ConditionReader(names).condition(part, {}, goal)
