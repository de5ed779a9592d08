"""Finding a map in a task."""

from collections.abc import Mapping, Sequence

from solver_core.planning.problem import Problem
from solver_core.tasks.boards import Cell
from solver_core.worlds.maps.gates import find_gates
from solver_core.worlds.maps.markings import badge, find_implied, find_levels
from solver_core.worlds.maps.model import Map, Network, Role
from solver_core.worlds.maps.orders import chain_of, natural
from solver_core.worlds.maps.places import PlaceSet, find_grounds
from solver_core.worlds.maps.placing import arrange
from solver_core.worlds.maps.positions import PositionFinder
from solver_core.worlds.maps.roads import find_kinds, find_networks, find_regions, find_sites
from solver_core.worlds.maps.structure import Structure, is_rare

# More would hide the roads, and are shown as badges.
_MOST_GATES_A_PLACE = 4


def find_map(problem: Problem) -> Map | None:
    """Of the sets of objects that could be the places, the one that explains most is taken."""
    structure = Structure(problem)
    readings = list(structure.readings())
    grounds = find_grounds(structure, readings)
    options = []
    for ground in grounds:
        # What something else travels between is no load.
        rivals = (g for g in grounds if g != ground and g.stops)
        routes = {
            p for g in rivals if any(r.subject is not None for r in g.readings) for p in g.places
        }
        loads = [r for r in readings if routes.isdisjoint(s for s, _ in structure.pairs(r))]
        finder = PositionFinder(structure, loads, ground)
        options.append((_merit(ground, finder), finder))
    options.sort(key=lambda option: option[0], reverse=True)
    maps = (_map(problem, finder) for _, finder in options)
    return next(filter(None, maps), None)


def _merit(ground: PlaceSet, finder: PositionFinder) -> tuple[int, ...]:
    statics = (atom for atoms in finder.structure.statics.values() for atom in atoms)
    links = sum(len(finder.places.intersection(atom.args)) > 1 for atom in statics)
    return ground.stops > 0, len(finder.predicates), links, len(finder.positions)


def _map(problem: Problem, finder: PositionFinder) -> Map | None:
    roles = dict(sorted(finder.roles().items(), key=lambda item: natural(item[0])))
    places = [name for name, role in roles.items() if role is Role.PLACE]
    regions = find_regions(finder)
    structure, facts = finder.structure, finder.structure.facts
    positions = {facts[atom]: position for atom, position in finder.positions.items()}
    gauged = find_levels(finder, roles)
    gates = find_gates(problem.sas, finder, {*positions, *gauged})
    if len(gates) > _MOST_GATES_A_PLACE * len(places):
        gates = ()
    networks = find_networks(finder, regions, {gate.road for gate in gates})
    chain = [] if regions or gates else chain_of(structure, finder.places)
    if not _is_worth_drawing(finder, roles, networks, chain):
        return None
    doors = {name for gate in gates for name in gate.name.split()}
    roles |= dict.fromkeys(_remote(structure, finder.places, {*roles, *doors}), Role.FIXTURE)
    carriers = [name for name, role in roles.items() if role is Role.CARRIER]
    return Map(
        roles=roles,
        positions=positions,
        homes=finder.homes,
        bases=_bases(finder),
        levels=gauged,
        badges={fact: badge(a.name, a.args, roles, finder.homes) for a, fact in facts.items()},
        implied=find_implied(finder),
        regions=regions,
        networks=networks,
        chain=tuple(chain),
        cells={} if chain else _cells(places, regions, networks),
        sites=find_sites(finder),
        gates=gates,
        kinds=find_kinds(finder, carriers),
    )


def _remote(structure: Structure, places: set[str], drawn: set[str]) -> list[str]:
    """Objects dealt with from afar: static facts tie them to places, but none puts them there."""
    pairs = (a.args for atoms in structure.statics.values() for a in atoms if len(a.args) == 2)
    related = {name for pair in pairs if not places.isdisjoint(pair) for name in pair}
    fluents = (atom for atoms in structure.fluents.values() for atom in atoms)
    named = {name for atom in fluents if drawn.isdisjoint(atom.args) for name in atom.args}
    return sorted(related & named, key=natural)


def _is_worth_drawing(
    finder: PositionFinder,
    roles: Mapping[str, Role],
    networks: Sequence[Network],
    chain: Sequence[str],
) -> bool:
    """A counter, or one token with no roads and nothing to meet, is just a row of the timeline.

    Nor is it a map if much is in two places at once, or there is only one way to go.
    """
    structure, at_first = finder.structure, finder.among(finder.structure.initial)
    placed = {position[:2] for position in at_first if position.holder in finder.places}
    trips = sum(len(network.roads) + 2 * len(network.everywhere) for network in networks)
    if not is_rare(len(placed) - len(dict(placed)), len(placed)) or trips == 1:
        return False
    if Role.THING in roles.values():
        return bool(placed or finder.movers)
    named = any(not mover.startswith("(") for mover in finder.movers)
    single_file = len(finder.places) - 1 == trips
    has_roads = any(network.roads for network in networks)
    if not named and (chain or single_file or not (placed or has_roads)):
        return False
    others = (atoms for name, atoms in structure.fluents.items() if name not in finder.predicates)
    marked = any(name in roles for atoms in others for atom in atoms for name in atom.args)
    return named or marked or has_roads


def _bases(finder: PositionFinder) -> frozenset[str]:
    """What a thing is put on by the same change that can put it on another thing."""
    bases = set()
    for name in finder.piling():
        for change, piled in finder.structure.adding[name]:
            bases |= {p.holder for p in finder.among(change.added) if p.subject in piled.args}
    return frozenset(bases - finder.places)


def _cells(
    places: Sequence[str], regions: Mapping[str, Sequence[str]], networks: Sequence[Network]
) -> dict[str, Cell]:
    roads = {road for network in networks for road in network.roads}
    outer = {place: place for place in places}
    cells: dict[str, Cell] = {}
    for region, members in regions.items():
        outer |= dict.fromkeys(members, region)
        cells |= arrange(members, {road for road in roads if set(road) <= set(members)})
    links = {(outer[a], outer[b]) for a, b in roads if outer[a] != outer[b]}
    return cells | arrange(list(dict.fromkeys(outer.values())), links)
