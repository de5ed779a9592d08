"""From PDDL to SAS+. The only module that knows Fast Downward's translator.

Its `pddl_to_sas` wants a goal, and gives a dummy task if that goal is trivial or unreachable.
So the stages are called one by one here, leaving out those that look at the goal.
"""

import contextlib
import io
import re
import threading
import traceback
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from fast_downward.translate import fact_groups, instantiate, normalize, options, pddl
from fast_downward.translate import main as stages
from fast_downward.translate.pddl_parser import ParseError, parsing_functions

from solver_core.pddl.conditional import TooManyCases, split_cases
from solver_core.pddl.lisp import Block
from solver_core.pddl.prepare import Prepared, prepare
from solver_core.pddl.watchdog import OverLimit, run_watched
from solver_core.planning.problem import Problem, Vocabulary
from solver_core.planning.sas import Operator, SasTask
from solver_core.support.cancel import Cancel, Cancelled
from solver_core.support.errors import InputError, suggestion
from solver_core.tasks.model import Atom, Task, TextFile

# An action that changes nothing can still be observed, hence --keep-no-ops.
_OPTIONS = [
    *("domain", "problem", "--add-implied-preconditions", "--keep-unimportant-variables"),
    *("--keep-unreachable-facts", "--keep-no-ops"),
]
# The translator keeps its options in a global, and prints.
_one_at_a_time = threading.Lock()


def translation_key(task: Task) -> tuple[TextFile, TextFile, frozenset[Atom]]:
    """Equal for tasks that can share one translation."""
    negated = frozenset(atom for goal in task.goals for atom in goal.atoms if atom.negated)
    return task.domain, task.problem, negated


def translate_task(task: Task, cancel: Cancel) -> Problem:
    return translate(*translation_key(task), cancel)


def translate(
    domain: TextFile, problem: TextFile, negated: Iterable[Atom], cancel: Cancel
) -> Problem:
    """`negated` lists the atoms that goals negate. Each gets a variable of its own."""
    prepared = prepare(domain, problem)
    common_goal = tuple(atom for atom, _ in prepared.common_goal)
    binary = {pddl.Atom(a.name, a.args) for a in (*negated, *common_goal) if a.negated}

    def work() -> tuple[Any, Vocabulary, SasTask]:
        task = parsing_functions.parse_task(prepared.domain, prepared.problem)
        vocabulary = _vocabulary(task)
        _check_types(task, prepared)
        # The parser makes a constant of the empty goal, which normalizing would turn into an axiom.
        task.goal = pddl.Conjunction([])
        normalize.normalize(task)
        if task.axioms:
            raise _block_with("forall", prepared).error(
                "this needs axioms, which are not supported."
            )
        return task, vocabulary, _ground(task, binary)

    with _one_at_a_time, _contained(prepared):
        task, vocabulary, sas = run_watched(work, cancel)
    for atom, block in prepared.common_goal:
        if fault := vocabulary.atom_fault(atom):
            raise block.error(fault)
    initial = {_atom(fact) for fact in task.init if isinstance(fact, pddl.Atom)}
    static = frozenset(initial - sas.facts.keys())
    return Problem(sas, vocabulary, static, common_goal, prepared.notes)


def _ground(task: Any, binary: set[Any]) -> SasTask:
    _, atoms, actions, _, _, parameters = instantiate.explore(task)
    groups, mutexes, _ = fact_groups.compute_groups(task, atoms, parameters, binary)
    sizes, facts = stages.strips_to_sas_dictionary(groups, assert_partial=True)
    mutex_sizes, mutex_facts = stages.strips_to_sas_dictionary(mutexes, assert_partial=False)
    implied = stages.build_implied_facts(facts, groups, mutexes)
    translated = stages.translate_strips_operators(
        actions, facts, sizes, mutex_facts, mutex_sizes, implied
    )
    initial = [size - 1 for size in sizes]
    for atom in task.init:
        for variable, value in facts.get(atom, ()):
            initial[variable] = value
    return SasTask(
        variables=tuple(tuple(map(_atom, group)) for group in groups),
        initial=tuple(initial),
        # Sorted, so that nothing downstream depends on the hash seed.
        operators=tuple(sorted({o for raw in translated for o in _operators(raw, sizes)})),
        mutex_groups=tuple(tuple(g) for g in stages.build_mutex_key(facts, mutexes) if len(g) > 1),
    )


def _operators(raw: Any, sizes: list[int]) -> list[Operator]:
    name, *args = raw.name.strip("()").split()
    preconditions = dict(raw.prevail) | {v: pre for v, pre, _, _ in raw.pre_post if pre != -1}
    effects = [(when, (variable, post)) for variable, _, post, when in raw.pre_post]
    return split_cases(Atom(name, tuple(args)), preconditions, effects, raw.cost, sizes)


def _atom(atom: Any) -> Atom:
    return Atom(atom.predicate, tuple(atom.args))


def _vocabulary(task: Any) -> Vocabulary:
    actions = defaultdict(set)
    for action in task.actions:
        actions[action.name].add(len(action.parameters))
    return Vocabulary(
        predicates={p.name: frozenset({len(p.arguments)}) for p in task.predicates},
        actions={name: frozenset(arities) for name, arities in actions.items()},
        objects=frozenset(item.name for item in task.objects),
    )


def _check_types(task: Any, prepared: Prepared) -> None:
    """With a misspelt type the translator crashes, or silently grounds no action."""
    declared = {t.name for t in task.types} | {t.basetype_name for t in task.types} - {None}
    used = [*task.objects, *(parameter for a in task.actions for parameter in a.parameters)]
    for name in sorted({item.type_name for item in used} - declared):
        cause = f"unknown type '{name}'." + suggestion(name, declared)
        raise _block_with(name, prepared).error(cause)


def _block_with(word: str, prepared: Prepared) -> Block:
    blocks = (block for root in (prepared.domain, prepared.problem) for block in root.walk())
    return next((block for block in blocks if word in block), prepared.domain)


@contextlib.contextmanager
def _contained(prepared: Prepared) -> Iterator[None]:
    """Keep the translator quiet, and turn each way that it fails into one message."""
    chatter = io.StringIO()
    try:
        with contextlib.redirect_stdout(chatter), contextlib.redirect_stderr(chatter):
            options.set_options(_OPTIONS)
            yield
    except (InputError, Cancelled):
        raise
    except OverLimit as error:
        cause = f"grounding this problem takes {error}. Use fewer objects, or fewer parameters."
        raise InputError(cause, prepared.problem.file) from None
    except TooManyCases as error:
        raise _block_with(error.action.name, prepared).error(str(error)) from error
    except ParseError as error:
        raise _culprit(error, prepared).error(_parse_cause(str(error))) from error
    except (Exception, SystemExit) as error:
        detail = " ".join(str(error).split()) or type(error).__name__
        cause = f"the translator can't use this: {detail}."
        raise _culprit(error, prepared).error(cause) from error


def _culprit(error: BaseException, prepared: Prepared) -> Block:
    """The translator's errors carry no place, but its stack holds the block that it was reading."""
    for frame, _ in reversed(list(traceback.walk_tb(error.__traceback__))):
        names = ("item", "fact", "alist", "entry", "opt", "metric", "problem_pddl", "domain_pddl")
        for name in names:
            if isinstance(block := frame.f_locals.get(name), Block):
                return block
    return prepared.domain


def _parse_cause(message: str) -> str:
    lines = [line for line in message.split("\n") if line and not re.match(r"\t->|Parsing ", line)]
    cause = " ".join(line if line.endswith(".") else f"{line}." for line in lines)
    cause = re.sub(r"\. Got: (.{0,80}).*\.$", r": '\1'.", cause)
    return cause[:1].lower() + cause[1:]
