"""The task in which only the places that matter are left, joined by their shortest ways.

A place matters if the start, a goal, an observation or an operator other than a plain move
mentions it. Between two visits to such places a plan can only make plain moves, which no other
step can notice. So the shortest way may take their place, and each optimal cost stays the same.
"""

import enum
import functools
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from solver_core.planning.contraction.structure import MapStructure, merged, structure_of
from solver_core.planning.contraction.things import bystanders, can_stay_in_hand
from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation, StateTest
from solver_core.planning.sas import Axiom, ConditionalEffect, Fact, Facts, Operator, SasTask
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

if TYPE_CHECKING:
    from solver_core.planning.contraction.roads import Roads

# The distances between the places that matter take the square of this in time and memory.
_MOST_PLACES = 2_000
# An observation such as (move ? ?) mentions every place. With more candidates, it is vague.
_MOST_CANDIDATES = 500


class Purpose(enum.Enum):
    """It matters where an optimal plan may need any place: to leave a thing, or to step aside."""

    EXACT = enum.auto()
    """Keep all those places."""
    BOUNDS = enum.auto()
    """Merge unmentioned spots, let agents pass, ignore vague observations. No cost rises."""
    PLANS = enum.auto()
    """The same, but leave those spots out."""


class _Way(NamedTuple):
    roads: "Roads"
    origin: int
    target: int


@dataclass(frozen=True, eq=False)
class Contraction:
    """`sas` stands in for the `whole` task, for the goals and observations that it was made for.

    Unless it is `exact`, its optimal costs may differ, and its plans may fail on the whole task.
    Any state makes one of the `ignored` observations.
    """

    whole: SasTask
    sas: SasTask
    exact: bool
    ignored: Set[SasObservation]
    _facts: Mapping[Fact, Fact]
    _origins: Sequence[int | _Way]
    _observations: dict[SasObservation, SasObservation] = field(default_factory=dict)

    def goal(self, goal: Facts) -> Facts:
        return tuple(map(self._facts.__getitem__, goal))

    def evidence(self, evidence: Evidence) -> Evidence:
        known, evidence = self._observations, _ignoring(self.ignored, evidence)
        for old in evidence.occurrences.keys() - known.keys():
            candidates = map(self._numbers.__getitem__, old.candidates)
            tests = (test.renumbered(self._facts) for test in old.tests)
            known[old] = SasObservation.of(self.sas, old.text, candidates, tests)
        return replace(evidence, observations=tuple(map(known.__getitem__, evidence.observations)))

    @functools.cached_property
    def _numbers(self) -> dict[int | _Way, int]:
        """Where each operator of the whole task first stands in `sas`."""
        return {origin: i for i, origin in reversed(list(enumerate(self._origins)))}

    def expanded(self, operators: Iterable[int]) -> tuple[int, ...]:
        """The operators of the whole task that these stand for."""
        steps: list[int] = []
        for way in map(self._origins.__getitem__, operators):
            steps += way.roads.path(way.origin, way.target) if isinstance(way, _Way) else [way]
        return tuple(steps)


def contract(
    sas: SasTask, goals: Iterable[Facts], evidence: Evidence, cancel: Cancel, purpose: Purpose
) -> Contraction | None:
    """None where no map gets smaller. The observed operators stay as they are."""
    structure = structure_of(sas)
    if structure is None or (structure.shared_cells and purpose is Purpose.EXACT):
        return None
    ignored = set() if purpose is Purpose.EXACT else set(filter(_is_vague, evidence.occurrences))
    evidence = _ignoring(ignored, evidence)
    observed, barred = evidence.candidates, {f for test in evidence.tests for f in test.barred}
    # A state is asked about as a goal is.
    asked = barred.union(*goals, *(test.facts for test in evidence.tests))
    variables = structure.read.union(variable for variable, _ in asked)
    # A move that leaves a trail isn't plain where a goal asks about the trail.
    marking = frozenset(i for variable, _ in asked for i in structure.trails.get(variable, ()))
    start = {variable: sas.initial[variable] for variable in variables}.items()
    mentioned = asked.union(start, structure.sensed, _facts(sas, observed))
    kept, anywhere = _needed(structure, asked, barred, mentioned, marking | observed)
    exact = purpose is Purpose.EXACT or not (anywhere or structure.shared_cells or ignored)
    if purpose is Purpose.EXACT:
        kept.update(*(users for (thing, _), users in structure.spots.items() if thing in anywhere))
    if purpose is not Purpose.BOUNDS:
        anywhere = {}
    mentioned |= _facts(sas, kept)

    values = {variable: set(range(sas.sizes[variable])) for variable in variables}
    for variable, value in structure.spots.keys() - mentioned:
        values.get(variable, set()).discard(value)
    ways: list[tuple[int | _Way, Operator]] = []
    smaller = False
    for variable, moves in structure.moves.items():
        places = {value for v, value in mentioned if v == variable}
        if avoided := {value for v, value in barred if v == variable}:
            # The agent was seen not to be at such a place, so the step off it must stay.
            places.update(target for origin, target, _, _ in moves if origin in avoided)
        found = _ways(structure, variable, sorted(places), marking, cancel)
        if found is None:
            kept.update(index for _, _, _, index in moves)
            continue
        smaller, values[variable] = True, places
        kept.update(way for way, _ in found if isinstance(way, int))
        ways += (pair for pair in found if isinstance(pair[0], _Way))
    if not smaller:
        return None
    pairs = [*((index, sas.operators[index]) for index in sorted(kept)), *ways]
    pairs += (pair for handling in anywhere.values() for pair in handling.items())
    task, facts = _restricted(structure, values, anywhere.keys(), [o for _, o in pairs])
    return Contraction(sas, task, exact, ignored, facts, [origin for origin, _ in pairs])


def _is_vague(observation: SasObservation) -> bool:
    ways = len(observation.candidates) + len(observation.tests)
    return ways > _MOST_CANDIDATES and not observation.plain


def _ignoring(ignored: Set[SasObservation], evidence: Evidence) -> Evidence:
    """Their steps count as unseen, so the trace is complete no more."""
    if not ignored:
        return evidence
    observations = tuple(_always(o) if o in ignored else o for o in evidence.observations)
    return replace(evidence, observations=observations, complete=False)


@functools.lru_cache(maxsize=1_000)
def _always(observation: SasObservation) -> SasObservation:
    return SasObservation(observation.text, (), 0, (), (), (), (StateTest(()),), plain=False)


def _needed(
    structure: MapStructure,
    asked: Set[Fact],
    barred: Set[Fact],
    mentioned: Set[Fact],
    required: Set[int],
) -> tuple[set[int], dict[int, dict[int, Operator]]]:
    """The operators that a plan may need, besides plain moves and those at unmentioned spots.

    The second part is `MapStructure.anywhere`, for the things that may need such spots too.
    """
    operators, in_goal = structure.sas.operators, {variable for variable, _ in asked}
    relevant = structure.read | in_goal
    at_spots = (index for fact in mentioned for index in structure.spots.get(fact, ()))
    kept = {
        index
        for index in (*structure.away_from_spots, *at_spots)
        if not relevant.isdisjoint(dict(operators[index].possible_effects))
    }
    anywhere = structure.anywhere
    for thing in bystanders(structure):
        if thing.variables.isdisjoint(in_goal) and thing.operators.isdisjoint(required):
            kept -= thing.operators
            anywhere = {
                v: each for v, each in anywhere.items() if not each.keys() <= thing.operators
            }
    kept |= required
    others = [operators[index] for index in kept]
    others += (operator for handling in anywhere.values() for operator in handling.values())
    watched = in_goal.union(variable for variable, _ in structure.sensed)
    return kept, {
        thing: handling
        for thing, handling in anywhere.items()
        if thing in dict(barred) or not can_stay_in_hand(thing, handling.values(), others, watched)
    }


def _facts(sas: SasTask, indices: Iterable[int]) -> set[Fact]:
    operators = map(sas.operators.__getitem__, indices)
    return {fact for o in operators for fact in (*o.preconditions, *o.possible_effects)}


def _ways(
    structure: MapStructure,
    variable: int,
    places: list[int],
    marking: frozenset[int],
    cancel: Cancel,
) -> list[tuple[int | _Way, Operator]] | None:
    """The operators that join these places of a map. None unless they are fewer than its moves."""
    sas = structure.sas
    if len(places) > min(_MOST_PLACES, len(sas.variables[variable]) - 1):
        return None
    if not (roads := _roads(structure, marking)[variable]).fit:
        return None
    found: list[tuple[int | _Way, Operator]] = []
    for origin, target, cost in roads.ways(places, cancel):
        if (move := roads.direct.get((origin, target))) and move[2] == cost:
            found.append((move[3], sas.operators[move[3]]))
        else:
            here, there = (variable, origin), (variable, target)
            name = Atom("from", (sas.describe(here), "to", sas.describe(there)))
            before = tuple(sorted((here, *structure.guards[variable])))
            found.append((_Way(roads, origin, target), Operator(name, before, (there,), cost)))
        if len(found) > len(structure.moves[variable]):
            return None
    return found


@functools.lru_cache(maxsize=4)
def _roads(structure: MapStructure, without: frozenset[int]) -> dict[int, "Roads"]:
    # Most tasks have no large map, and numpy is slow to import.
    from solver_core.planning.contraction.roads import Roads

    return {
        variable: Roads((m for m in moves if m[3] not in without), structure.sas.sizes[variable])
        for variable, moves in structure.moves.items()
    }


def _restricted(
    structure: MapStructure,
    values: Mapping[int, Set[int]],
    things: Set[int],
    operators: list[Operator],
) -> tuple[SasTask, dict[Fact, Fact]]:
    """The task over these variables and values, and what each of their facts has become.

    The last value of each of the `things` is its merged spot, and gets a name.
    """
    sas, axioms = structure.sas, structure.axioms
    facts: dict[Fact, Fact] = {}
    variables = []
    for number, variable in enumerate(sorted(values)):
        atoms = sas.variables[variable]
        left = sorted({*values[variable], len(atoms)})
        facts.update(((variable, old), (number, new)) for new, old in enumerate(left))
        variables.append(tuple(atoms[value] for value in left[:-1]))
        if variable in things:
            variables[-1] += (merged([atoms[x] for v, x in structure.spots if v == variable]),)

    def renumbered(some: Iterable[Fact]) -> Facts:
        return tuple([facts[fact] for fact in some if fact[0] in values])

    def operator(old: Operator) -> Operator:
        conditional = tuple(
            ConditionalEffect(renumbered(conditions), facts[fact])
            for conditions, fact in old.conditional
            if fact[0] in values
        )
        effects = renumbered(fact for fact in old.effects if fact not in old.preconditions)
        return Operator(old.action, renumbered(old.preconditions), effects, old.cost, conditional)

    groups = (tuple([facts[f] for f in group if f in facts]) for group in sas.mutex_groups)
    task = SasTask(
        variables=tuple(variables),
        initial=tuple(
            value for _, value in renumbered((v, sas.initial[v]) for v in sorted(values))
        ),
        operators=tuple(map(operator, operators)),
        mutex_groups=tuple(group for group in groups if len(group) > 1),
        axioms=tuple(Axiom(n, renumbered(body), facts[head]) for n, body, head in axioms),
    )
    return task, facts
