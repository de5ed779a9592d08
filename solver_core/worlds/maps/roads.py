"""How the places hang together: roads, regions, and where each action happens."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from solver_core.tasks.model import Atom
from solver_core.worlds.maps.model import Network, Road
from solver_core.worlds.maps.orders import natural
from solver_core.worlds.maps.positions import PositionFinder
from solver_core.worlds.maps.structure import Change, Structure

# More places than this that all reach each other are said to, and not drawn so.
_LARGEST_DRAWN_CLIQUE = 3


def find_regions(structure: Structure, holding: PositionFinder) -> dict[str, tuple[str, ...]]:
    """A static relation that puts most places each in one group."""
    options, located = [], holding.located
    for atoms in structure.statics.values():
        for side in (0, 1):
            pairs = [(a.args[side], a.args[1 - side]) for a in atoms if len(a.args) == 2]
            pairs = [
                (p, group) for p, group in pairs if p in holding.places and group not in located
            ]
            groups = {group for _, group in pairs}
            covers = len(pairs) == len(dict(pairs)) > 2 * len(holding.places) / 3
            if covers and 1 < len(groups) < len(pairs):
                options.append(sorted(pairs, key=lambda pair: (natural(pair[1]), natural(pair[0]))))
    regions = defaultdict(list)
    for place, region in max(options, key=lambda o: (len(o), len({g for _, g in o})), default=[]):
        regions[region].append(place)
    return {region: tuple(places) for region, places in regions.items()}


def find_networks(
    structure: Structure,
    holding: PositionFinder,
    regions: Mapping[str, Collection[str]],
    gated: Collection[Road],
) -> tuple[Network, ...]:
    """Actions that join the same places, in whichever direction, make one network.

    The roads between places that all reach each other are listed only if one is `gated`.
    """
    by_action = defaultdict(set)
    for change in structure.changes:
        for road in trips(change, holding):
            by_action[change.action.name].add(road)
    # Ground tasks have an action for each road, which would each be a network.
    if len(by_action) > 2 * len(set(map(frozenset, by_action.values()))) + 4 or len(by_action) > 8:
        by_action = defaultdict(set, {"": set().union(*by_action.values())})
    merged: dict[frozenset[frozenset[str]], tuple[list[str], set[Road]]] = {}
    for action, roads in sorted(by_action.items(), key=lambda item: (-len(item[1]), item[0])):
        links = frozenset(map(frozenset, roads))
        wider = next((known for known in merged if links <= known), links)
        if wider != links and not merged[wider][1] >= roads:
            wider = links
        actions, known_roads = merged.setdefault(wider, ([], set()))
        actions.append(action)
        known_roads |= roads
    whole = {frozenset(holding.places), *map(frozenset, regions.values())}
    return tuple(
        _network(actions, roads, whole)
        if roads.isdisjoint(gated)
        else Network(tuple(sorted(filter(None, actions))), frozenset(roads))
        for actions, roads in merged.values()
    )


def _network(actions: list[str], roads: set[Road], whole: set[frozenset[str]]) -> Network:
    reach: defaultdict[str, set[str]] = defaultdict(set)
    for origin, target in roads:
        reach[origin] |= {origin, target}
    cliques = {
        frozenset(group)
        for group in reach.values()
        if (len(group) > _LARGEST_DRAWN_CLIQUE or (len(group) > 2 and frozenset(group) in whole))
        and all(reach.get(place) == group for place in group)
    }
    inside = set().union(*cliques)
    drawn = frozenset(road for road in roads if road[0] not in inside)
    return Network(tuple(sorted(filter(None, actions))), drawn, tuple(sorted(cliques, key=min)))


def find_sites(structure: Structure, holding: PositionFinder) -> dict[Atom, Road]:
    sites = {}
    for change in structure.changes:
        stays = ((position.holder, position.holder) for position in holding.stands(change))
        if site := next(trips(change, holding), None) or next(stays, None):
            sites[change.action] = site
    return sites


def find_kinds(
    structure: Structure, holding: PositionFinder, carriers: Collection[str]
) -> dict[str, int]:
    """Carriers that the same actions move have one number."""
    verbs: dict[str, set[str]] = {name: set() for name in carriers}
    for change in structure.changes:
        for name, _ in _journeys(change, holding):
            verbs.get(name, set()).add(change.action.name)
    kinds = sorted({tuple(sorted(own)) for own in verbs.values()})
    return {name: kinds.index(tuple(sorted(own))) for name, own in verbs.items()}


def trips(change: Change, holding: PositionFinder) -> Iterator[Road]:
    return (road for _, road in _journeys(change, holding))


def _journeys(change: Change, holding: PositionFinder) -> Iterator[tuple[str, Road]]:
    left, reached = (
        [p for atom in atoms if (p := holding.positions.get(atom)) and p.holder in holding.places]
        for atoms in (change.deleted, change.added)
    )
    for old in left:
        for new in reached:
            if old.subject == new.subject and old.holder != new.holder:
                yield old.subject, (old.holder, new.holder)
