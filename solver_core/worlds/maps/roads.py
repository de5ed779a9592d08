"""How the places hang together: roads, regions, and where each action happens."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from solver_core.support.grouping import grouped
from solver_core.tasks.model import Atom
from solver_core.worlds.maps.model import Network, Road
from solver_core.worlds.maps.orders import natural
from solver_core.worlds.maps.positions import PositionFinder
from solver_core.worlds.maps.structure import Change

# More places than this that all reach each other are said to, and not drawn so.
_LARGEST_DRAWN_CLIQUE = 3


def find_regions(finder: PositionFinder) -> dict[str, tuple[str, ...]]:
    """A static relation that puts most places each in one group."""
    options, located = [], finder.located
    for atoms in finder.structure.statics.values():
        for side in (0, 1):
            pairs = [(a.args[side], a.args[1 - side]) for a in atoms if len(a.args) == 2]
            pairs = [
                (p, group) for p, group in pairs if p in finder.places and group not in located
            ]
            groups = {group for _, group in pairs}
            covers = len(pairs) == len(dict(pairs)) > 2 * len(finder.places) / 3
            if covers and 1 < len(groups) < len(pairs):
                options.append(sorted(pairs, key=lambda pair: (natural(pair[1]), natural(pair[0]))))
    best = max(options, key=lambda o: (len(o), len({g for _, g in o})), default=[])
    regions = grouped((region, place) for place, region in best)
    return {region: tuple(places) for region, places in regions.items()}


def find_networks(
    finder: PositionFinder, regions: Mapping[str, Collection[str]], gated: Collection[Road]
) -> tuple[Network, ...]:
    """Actions that join the same places, in whichever direction, make one network.

    The roads between places that all reach each other are listed only if one is `gated`.
    """
    by_action = defaultdict(set)
    for change in finder.structure.changes:
        for road in trips(change, finder):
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
    whole = {frozenset(finder.places), *map(frozenset, regions.values())}
    return tuple(_network(actions, roads, whole, gated) for actions, roads in merged.values())


def _network(
    actions: list[str], roads: set[Road], whole: set[frozenset[str]], gated: Collection[Road]
) -> Network:
    reach: defaultdict[str, set[str]] = defaultdict(set)
    for origin, target in roads if roads.isdisjoint(gated) else ():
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


def find_sites(finder: PositionFinder) -> dict[Atom, Road]:
    sites = {}
    for change in finder.structure.changes:
        stays = ((position.holder, position.holder) for position in finder.stands(change))
        if site := next(trips(change, finder), None) or next(stays, None):
            sites[change.action] = site
    return sites


def find_kinds(finder: PositionFinder, carriers: Collection[str]) -> dict[str, int]:
    """Carriers that the same actions move have one number."""
    verbs: dict[str, set[str]] = {name: set() for name in carriers}
    for change in finder.structure.changes:
        for name, _ in _journeys(change, finder):
            verbs.get(name, set()).add(change.action.name)
    kinds = sorted({tuple(sorted(own)) for own in verbs.values()})
    return {name: kinds.index(tuple(sorted(own))) for name, own in verbs.items()}


def trips(change: Change, finder: PositionFinder) -> Iterator[Road]:
    return (road for _, road in _journeys(change, finder))


def _journeys(change: Change, finder: PositionFinder) -> Iterator[tuple[str, Road]]:
    for old, new in itertools.product(finder.among(change.deleted), finder.among(change.added)):
        road = old.holder, new.holder
        if old.subject == new.subject and road[0] != road[1] and finder.places.issuperset(road):
            yield old.subject, road
