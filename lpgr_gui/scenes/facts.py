"""Facts in the words of the PDDL."""

from collections.abc import Sequence

from solver_core.planning.sas import Fact, State
from solver_core.tasks.model import Atom
from solver_core.worlds.world import World


def is_named(world: World, fact: Fact) -> bool:
    """Whether it is the domain's atom or counter, and not "none of them" or a formula's part."""
    atoms, predicates = world.variables[fact[0]], world.vocabulary.predicates
    return fact[1] < len(atoms) and (atoms[fact[1]].name in predicates or fact[0] in world.counters)


def holds_in(world: World, literal: Atom, state: State) -> bool:
    """False for an atom that never changes, of which a state says nothing."""
    fact = world.facts.get(literal.positive)
    return fact is not None and (state[fact[0]] == fact[1]) != literal.negated


def fact_words(world: World, fact: Fact) -> str:
    atoms = world.variables[fact[0]]
    if fact[1] < len(atoms):
        return atoms[fact[1]].words
    return ", ".join(f"not {atom.words}" for atom in atoms)


def changed_variables(states: Sequence[State]) -> list[int]:
    return [v for v, values in enumerate(zip(*states, strict=True)) if len(set(values)) > 1]


def changes(world: World, before: State, after: State) -> str:
    """What became true, and then what became false with nothing taking its place."""
    variables = changed_variables((before, after))
    gained = [(v, after[v]) for v in variables if is_named(world, (v, after[v]))]
    emptied = [v for v in variables if (v, after[v]) not in gained]
    lost = [(v, before[v]) for v in emptied if is_named(world, (v, before[v]))]
    words = [fact_words(world, fact) for fact in gained]
    return ", ".join(words + [f"not {fact_words(world, fact)}" for fact in lost])
