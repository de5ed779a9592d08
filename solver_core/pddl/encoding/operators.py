"""From ground actions to operators."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver_core.pddl.encoding.mutexes import Holders
from solver_core.pddl.encoding.variables import SasVariables, Values
from solver_core.pddl.ground import GroundAction, most_cases
from solver_core.planning.sas import FALSE, TRUE, ConditionalEffect, Fact, Facts, Operator


def operators(
    actions: Sequence[GroundAction], variables: SasVariables, scale: int
) -> list[Operator]:
    """Sorted, so that nothing downstream depends on the hash seed. Costs are multiplied."""
    found: list[Operator] = []
    for action in actions:
        if plain := _swapping(action, variables, scale):
            found.append(plain)
        else:
            found += _operators(action, variables, scale)
    if conditional := [operator for operator in found if operator.conditional]:
        found = [operator for operator in found if not operator.conditional]
        counts = [math.prod(map(variables.size, _read(each))) for each in conditional]
        most = most_cases(counts)
        for operator, count in zip(conditional, counts, strict=True):
            found += _split(operator, variables) if count <= most else [operator]
    return [operator for operator, _ in itertools.groupby(sorted(found))]


def _swapping(action: GroundAction, variables: SasVariables, scale: int) -> Operator | None:
    """A quick way for the usual action, which deletes only atoms that it needs."""
    name, preconditions, literals, conditional, cost = action
    if conditional or (preconditions and min(preconditions) < 0):
        return None
    if (held := variables.mutexes.holders(preconditions)) is None:
        return None
    facts, atoms = variables.facts, variables.atoms
    needs = {facts[atom] for atom in preconditions}
    effects: dict[int, Fact] = {}
    for literal in literals:
        if literal >= 0:
            variable, _ = effects[facts[literal][0]] = facts[literal]
            if len(atoms[variable]) == 1 and variables.mutexes.excludes(held, literal):
                needs.add((variable, FALSE))
        elif ~literal not in preconditions:
            return None
        elif (variable := facts[~literal][0]) not in effects:
            effects[variable] = variable, len(atoms[variable])
    changes = [fact for fact in effects.values() if fact not in needs]
    return Operator(name, tuple(sorted(needs)), tuple(sorted(changes)), int(cost * scale))


def _operators(action: GroundAction, variables: SasVariables, scale: int) -> Iterator[Operator]:
    if (held := variables.mutexes.holders(action.preconditions)) is None:
        return
    for needs in variables.cases(action.preconditions):
        if len(needs) > sum(literal >= 0 for literal in action.preconditions):
            # Another value that stands for a negation is an atom that holds.
            held = variables.mutexes.holders(variables.true_atoms(needs.items()))
        if held is not None:
            effects, conditional = _effects(action, variables, needs, held)
            cost = int(action.cost * scale)
            yield Operator(action.action, _facts(needs), _facts(effects), cost, conditional)


def _effects(
    action: GroundAction, variables: SasVariables, needs: Values, held: Holders
) -> tuple[Values, tuple[ConditionalEffect, ...]]:
    """The sure effects and the others. What they imply of the state before joins the `needs`."""
    facts = variables.facts
    for atom in itertools.chain(action.effects, (each for _, each in action.conditional)):
        # Knowing that an atom was false tells the state equation that it is surely produced.
        alone = atom >= 0 and variables.size(facts[atom][0]) == 2
        if alone and variables.mutexes.excludes(held, atom):
            needs.setdefault(facts[atom][0], FALSE)
    cases: list[tuple[Values, int]] = [({}, literal) for literal in action.effects]
    for conditions, literal in action.conditional:
        if variables.mutexes.holders(conditions, held) is not None:
            cases += ((when, literal) for when in variables.cases(conditions, needs))
    sure = dict(facts[literal] for when, literal in cases if literal >= 0 and not when)
    adds: dict[int, list[tuple[Values, int]]] = defaultdict(list)
    deletes: dict[int, list[tuple[Values, int]]] = defaultdict(list)
    for when, literal in cases:
        variable, value = facts[max(literal, ~literal)]
        if variable not in sure:
            if literal >= 0:
                adds[variable].append((when, value))
            elif needs.get(variable, when.get(variable, value)) == value:
                deletes[variable].append((when, value))
    conditional = []
    for variable in sorted(adds.keys() | deletes.keys()):
        changes = _changes(variable, variables.size(variable), adds, deletes, needs)
        if len({value for _, value in changes}) == 1 and not all(when for when, _ in changes):
            sure[variable] = changes[0][1]
        else:
            conditional += [ConditionalEffect(_facts(w), (variable, x)) for w, x in changes]
    effects = {variable: value for variable, value in sure.items() if needs.get(variable) != value}
    return effects, tuple(dict.fromkeys(conditional))


def _changes(
    variable: int,
    size: int,
    adds: dict[int, list[tuple[Values, int]]],
    deletes: dict[int, list[tuple[Values, int]]],
    needs: Values,
) -> list[tuple[Values, int]]:
    """What may happen to one variable: first the deletes, so that an add wins over them."""
    if size == 2 and (variable not in adds or variable not in deletes):
        # With one kind of effect, it makes no difference what the atom was before.
        value = TRUE if variable in adds else FALSE
        changes = [(when, value) for when, _ in adds.get(variable) or deletes[variable]]
        changes = [(w, x) for w, x in changes if needs.get(variable, w.get(variable)) != x]
        return [({v: x for v, x in when.items() if v != variable}, value) for when, _ in changes]
    # To delete an atom changes the variable only if that atom is its value.
    changes = [
        (when if variable in needs else when | {variable: value}, size - 1)
        for when, value in deletes.get(variable, ())
    ]
    added = adds.get(variable, [])
    if not changes:
        return [(w, x) for w, x in added if needs.get(variable, w.get(variable)) != x]
    # A delete is idle if it never fires without an add.
    ways = {frozenset(when.items()) for when, _ in added}
    return [change for change in changes if frozenset(change[0].items()) not in ways] + added


def _facts(values: Values) -> Facts:
    return tuple(sorted(values.items()))


def _read(operator: Operator) -> list[int]:
    return sorted({variable for when, _ in operator.conditional for variable, _ in when})


def _split(operator: Operator, variables: SasVariables) -> Iterator[Operator]:
    """One operator for each assignment to the variables that the effects' conditions read.

    Exactly one of them applies wherever the operator does, even where it then changes nothing.
    """
    choices = ([(v, x) for x in range(variables.size(v))] for v in _read(operator))
    for choice in itertools.product(*choices):
        known = {*operator.preconditions, *choice}
        if variables.mutexes.holders(variables.true_atoms(known)) is not None:
            fired = dict(fact for when, fact in operator.conditional if known.issuperset(when))
            effects = tuple(sorted({*operator.effects, *fired.items()} - known))
            yield Operator(operator.action, tuple(sorted(known)), effects, operator.cost)
