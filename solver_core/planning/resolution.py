"""From what a trace says to operators and facts. Only here is an observed name looked up."""

import functools
import itertools
import weakref
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver_core.planning.measured import Measured
from solver_core.planning.observations import SasObservation, StateTest
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Fact
from solver_core.support.cache import Incremental
from solver_core.support.errors import excerpt
from solver_core.tasks.groups import ungrouped
from solver_core.tasks.model import Atom, OneOf, Percept, Reading
from solver_core.tasks.syntax.measurements import is_measurement

# Beyond this many different observations, a long-running process forgets the earlier ones.
_MOST_KEPT = 100_000


class _Never(Exception):
    """Why no state fits a reading. It `contradicts` itself if two of its facts are mutex."""

    def __init__(self, cause: str, contradicts: bool = False) -> None:
        super().__init__(cause)
        self.contradicts = contradicts


class Resolver:
    """It gives the same objects for the same trace, so that evidence can be compared quickly."""

    def __init__(self, problem: Problem) -> None:
        # Its owner is weakly held by `resolver`, and so it takes only the parts.
        self._sas, self._static, self._names = problem.sas, problem.static, problem.vocabulary
        self._measured = Measured(problem)
        self._known: dict[Percept, SasObservation | None] = {}
        self._later_runs: dict[tuple[SasObservation, int], SasObservation] = {}
        self._faults: dict[Percept, str | None] = {}
        self._latest: Incremental[Percept, list[SasObservation | None]] = Incremental(list)

    def resolve(self, trace: Iterable[Percept]) -> list[SasObservation | None]:
        """Each observation in the task's terms, or None for one that can never be made."""
        if len(self._known) + len(self._later_runs) > _MOST_KEPT:
            self._known, self._later_runs, self._faults = {}, {}, {}
            self._latest = Incremental(list)

        def extend(found: list[SasObservation | None], added: Iterable[Percept]) -> None:
            found += [self._known.get(percept) or self._first_time(percept) for percept in added]

        found = list(self._latest.after(tuple(trace), extend))
        if all(each.candidates for each in set(found) if each):
            return found
        # Each run of a reading gets an object, so that the LP can drop one run and keep another.
        runs: Counter[SasObservation] = Counter()
        resolved: list[SasObservation | None] = []
        for each, run in itertools.groupby(found):
            if each and not each.candidates:
                runs[each] += 1
                each = self._later_runs.get((each, runs[each])) or self._run(each, runs[each])
            resolved += (each for _ in run)
        return resolved

    def fault(self, percept: Percept) -> str | None:
        """A name that the domain doesn't know, or a whole state that contradicts itself."""
        if percept not in self._faults:
            fault, member = self._names.percept_fault(percept), ungrouped(percept)
            if not fault and isinstance(member, Reading) and member.whole:
                is_made = self._known.get(percept) or self._first_time(percept)
                never = None if is_made else self._never(member)
                fault = (
                    f"this state contradicts itself: {never}"
                    if never and never.contradicts
                    else None
                )
            self._faults[percept] = fault
        return self._faults[percept]

    def why_impossible(self, percept: Percept) -> str:
        member = ungrouped(percept)
        if fault := self._names.percept_fault(member):
            return fault
        if isinstance(member, Reading):
            return str(self._never(member) or "it can never hold.")
        return "it can never apply." if isinstance(member, Atom) else "none of them can ever be so."

    def _run(self, first: SasObservation, number: int) -> SasObservation:
        return self._later_runs.setdefault(
            (first, number), first if number == 1 else replace(first)
        )

    def _first_time(self, percept: Percept) -> SasObservation | None:
        if percept in self._known:
            return None
        if (member := ungrouped(percept)) is not percept:
            found = self._known.get(member) or self._first_time(member)
        else:
            options = member.alternatives if isinstance(member, OneOf) else (member,)
            candidates = [i for o in options if isinstance(o, Atom) for i in self._operators(o)]
            tests = [test for o in options if isinstance(o, Reading) for test in self._tests(o)]
            text = excerpt(str(member), 100)[1:-1] if tests else str(member)
            found = (
                SasObservation.of(self._sas, text, candidates, tests)
                if candidates or tests
                else None
            )
        self._known[percept] = found
        return found

    def _operators(self, action: Atom) -> Iterable[int]:
        by_action = self._sas.by_action
        if action in by_action or action.is_ground:
            return by_action.get(action, ())
        return (index for ground in _instances(action, by_action) for index in by_action[ground])

    def _tests(self, reading: Reading) -> Iterator[StateTest]:
        """One for each way to fill its unknown arguments in that some state fits."""
        if self._names.percept_fault(reading):
            return
        ways: Iterable[Reading] = [reading]
        if unknown := next(
            (a for a in reading.literals if a not in self._sas.facts and not a.is_ground), None
        ):
            rest = tuple(literal for literal in reading.literals if literal != unknown)
            atoms = _instances(unknown, (*self._sas.facts, *self._static))
            ways = (Reading((atom, *rest)) for atom in sorted(atoms))
        for way in ways:
            try:
                yield self._test(way)
            except _Never:
                continue

    def _never(self, reading: Reading) -> _Never | None:
        try:
            self._test(reading)
        except _Never as never:
            return never
        return None

    def _test(self, reading: Reading) -> StateTest:
        """Raises `_Never` if no state passes it."""
        sas, values = self._sas, dict[int, int]()
        barred: dict[int, set[int]] = defaultdict(set)
        holders: dict[int, Atom] = {}
        allowed: dict[int, set[int]] = {}
        for literal in self._literals(reading, allowed):
            fact = sas.facts.get(literal.positive if literal.negated else literal)
            if fact is None:
                if (literal.positive in self._static) == literal.negated:
                    raise _Never(f"{literal} can never hold.")
            elif literal.negated:
                barred[fact[0]].add(fact[1])
            else:
                values[fact[0]] = fact[1]
                # A variable's values exclude each other too. That group has a negative number.
                for group in (-1 - fact[0], *sas.groups_of.get(fact, ())):
                    if (other := holders.setdefault(group, literal)) != literal:
                        raise _Never(f"{other} and {literal} never hold together.", True)
        if reading.whole:
            barred.update((v, set(range(sas.sizes[v] - 1))) for v in self._changing - values.keys())
        for variable, wrong in list(barred.items()):
            if values.get(variable) in wrong:
                raise _Never(
                    f"{sas.describe((variable, values[variable]))} is both true and false.", True
                )
            if variable in values or len(wrong) == sas.sizes[variable] - 1:
                values.setdefault(variable, sas.sizes[variable] - 1)  # None of its atoms.
                del barred[variable]
        measured, excluded = self._measured.facts(allowed)
        facts = tuple(sorted((dict(measured) | values).items()))
        if clash := next((fact for fact in measured if fact not in facts), None):
            raise _Never(f"{sas.describe(clash)} is both true and false.", True)
        if unreached := next((fact for fact in facts if not self._can_hold(fact)), None):
            raise _Never(f"{sas.describe(unreached)} can never hold.")
        wrong_facts = ((variable, value) for variable, wrong in barred.items() for value in wrong)
        return StateTest(facts, tuple(sorted((*wrong_facts, *excluded))))

    def _literals(self, reading: Reading, allowed: dict[int, set[int]]) -> Iterator[Atom]:
        """Its comparisons narrow the counters' `allowed` values, or give way to atoms."""
        for literal in reading.literals:
            if literal in self._sas.facts or not is_measurement(literal):
                yield literal
            elif (atoms := self._measured.restrict(literal, allowed)) is None:
                raise _Never(self._measured.why_not(literal))
            else:
                yield from atoms

    def _can_hold(self, fact: Fact) -> bool:
        sas = self._sas
        return sas.initial[fact[0]] == fact[1] or fact in sas.producers or fact[0] in sas.derived

    @functools.cached_property
    def _changing(self) -> set[int]:
        """The variables of atoms that can change. A number that isn't listed is only unknown."""
        sas = self._sas
        changing = {variable for variable, value in sas.producers if value != sas.initial[variable]}
        return changing.difference(sas.counters, sas.comparisons)


def _instances(pattern: Atom, atoms: Iterable[Atom]) -> Iterator[Atom]:
    """Each `?` stands for any object, and each `?x` for the same one throughout the pattern."""
    for atom in atoms:
        if atom.name == pattern.name and len(atom.args) == len(pattern.args):
            bound: dict[str, str] = {}
            if all(
                wanted == "?"
                or given == (bound.setdefault(wanted, given) if wanted[0] == "?" else wanted)
                for wanted, given in zip(pattern.args, atom.args, strict=True)
            ):
                yield atom


_resolvers: weakref.WeakKeyDictionary[Problem, Resolver] = weakref.WeakKeyDictionary()


def resolver(problem: Problem) -> Resolver:
    return _resolvers.get(problem) or _resolvers.setdefault(problem, Resolver(problem))
