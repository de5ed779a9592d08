"""Small domains whose ways open and shut, each in another manner."""

from solver_core import load_task

ROOMS = ("hall", "study", "cellar", "attic")
_LINKS = (("hall", "study"), ("hall", "cellar"), ("study", "attic"))

# The predicate, what a move needs, what opening does, and what holds at first.
MANNERS = {
    "door": ("(ajar ?d)", "(ajar ?d)", "(ajar ?d)", ""),
    "negated": ("(barred ?d)", "(not (barred ?d))", "(not (barred ?d))", "(barred {door})"),
    "pair": ("(free ?a ?b)", "(free ?a ?b)", "(free ?a ?b) (free ?b ?a)", ""),
    "lock": ("(locked ?b)", "(not (locked ?b))", "(not (locked ?b))", "(locked {to})"),
}


def house(folder, manner, links=_LINKS, rooms=ROOMS, trace=()):
    """Every move also needs the lamp, which shuts no way in particular."""
    predicate, needs, opens, at_first = MANNERS[manner]
    folder.mkdir(exist_ok=True)
    (folder / "domain.pddl").write_text(f"""
        (define (domain rooms) (:requirements :typing :negative-preconditions) (:types room door)
          (:predicates (in ?r - room) (joins ?d - door ?a ?b - room) (lamp) {predicate})
          (:action light :parameters () :precondition (not (lamp)) :effect (lamp))
          (:action undo :parameters (?d - door ?a ?b - room)
            :precondition (and (in ?a) (joins ?d ?a ?b)) :effect (and {opens}))
          (:action go :parameters (?a ?b - room ?d - door)
            :precondition (and (in ?a) (joins ?d ?a ?b) (lamp) {needs})
            :effect (and (not (in ?a)) (in ?b))))""")
    facts = (
        f"(joins d{n} {a} {b}) (joins d{n} {b} {a}) {at_first.format(door=f'd{n}', to=b)}"
        for n, (a, b) in enumerate(links)
    )
    doors = " ".join(f"d{n}" for n in range(len(links)))
    (folder / "problem.pddl").write_text(f"""
        (define (problem p) (:domain rooms) (:objects {" ".join(rooms)} - room {doors} - door)
          (:init (in {rooms[0]}) {" ".join(facts)}) (:goal (in {rooms[-1]})))""")
    if trace:
        (folder / "obs.dat").write_text("\n".join(trace))
    return load_task(folder)
