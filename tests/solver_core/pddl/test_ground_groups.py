"""Domains whose actions have no parameters."""

from solver_core.pddl import stages
from solver_core.pddl.encoding import invariants
from solver_core.tasks.model import TextFile


def workshop(workers, stages, tools):
    """Each worker goes through its stages in a ring, and each stage takes three of the tools."""
    atoms, actions = [f"(free{t})" for t in range(tools)], []
    start = " ".join([*atoms, *(f"(ready{w}-0)" for w in range(workers))])
    for w in range(workers):
        atoms += [f"(has{w}-{t})" for t in range(tools)]
        for s in range(stages):
            atoms += [f"(ready{w}-{s})", f"(busy{w}-{s})"]
            used = [(w + s + i) % tools for i in range(3)]
            free, busy = [f"(free{t})" for t in used], [f"(has{w}-{t})" for t in used]
            busy.append(f"(busy{w}-{s})")
            for name, old, new in (
                ("take", [f"(ready{w}-{s})", *free], busy),
                ("finish", busy, [f"(ready{w}-{(s + 1) % stages})", *free]),
            ):
                effects = " ".join([*new, *(f"(not {atom})" for atom in old)])
                actions.append(
                    f"(:action {name}{w}-{s} :parameters () :precondition (and {' '.join(old)})"
                    f" :effect (and {effects}))"
                )
    domain = f"(define (domain flat) (:predicates {' '.join(atoms)}) {' '.join(actions)})"
    problem = f"(define (problem one) (:domain flat) (:init {start}) (:goal (and <HYPOTHESIS>)))"
    return TextFile("domain", domain), TextFile("problem", problem)


def test_a_grounded_domain_gets_its_variables_without_the_lifted_synthesis(monkeypatch):
    monkeypatch.delattr(invariants.invariant_finder.invariants.Invariant, "check_balance")
    sas = stages.translate(*workshop(4, 5, 6), set(), set()).sas
    assert len(sas.variables) < len(sas.facts) / 3
    assert all(sas.groups_of.get(fact) or sas.sizes[fact[0]] > 2 for fact in sas.facts.values())
