"""The corridor, with changes. Its goals are c0, c6 and c4, and the agent walks from c3 to c5."""

from solver_core import Settings, load_task, recognize
from solver_core.pddl.translator import translate_task
from solver_core.support.cancel import Cancel
from tests.data import corridor, plain

PRECONDITION = "(and (at ?from) (next ?from ?to))"
EFFECT = "(and (at ?to) (not (at ?from)))"
METRIC = ("<HYPOTHESIS>))", "<HYPOTHESIS>)) (:metric minimize (total-cost))")


def changed(folder, domain=(), problem=(), **files):
    """`domain` and `problem` list replacements in the corridor's files."""
    for name, changes in (("domain.pddl", domain), ("template.pddl", problem)):
        text = plain(name)
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        files[name.replace(".", "_")] = text
    return load_task(corridor(folder, **files))


def solve(folder, domain=(), problem=(), method="lp", **files):
    settings = Settings(solver="highs", method=method, time_limit=100)
    return recognize(changed(folder, domain, problem, **files), settings)


def translated(folder, domain=(), problem=(), **files):
    task = changed(folder, domain, problem, **files)
    return task, translate_task(task, Cancel())


def predicates(text):
    return "(:predicates", f"(:predicates {text}"


def before_move(text):
    return "(:action move", f"{text} (:action move"


def also(effect):
    return EFFECT, f"(and (at ?to) (not (at ?from)) {effect})"


def initially(text):
    return "(at c3)", f"(at c3) {text}"
