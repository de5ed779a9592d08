"""The lines on a map: its roads, and the trail of the plan along them."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map.atlas import is_shaft
from lpgr_gui.scenes.map.routes import Route
from lpgr_gui.scenes.map.staging import Staging
from lpgr_gui.scenes.marks import KeyEntry, blend, line_symbol, stroke_of
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.worlds.maps.model import Map, Network, Role

_DASHES: tuple[list[float], ...] = ([], [2.5, 1.6], [1, 1.2], [5, 1.4, 1, 1.4])
_MOST_KINDS_NAMED = 4
# A trail of more ways than this fades with age to nothing, except for a few observed ways.
_MOST_WAYS = 10
_MOST_OBSERVED_WAYS = 20
_LIFE_IN_TRIPS, _FAINTEST = 14, 0.35


def road_pen(theme: Theme, kind: int, strength: float = 0.5) -> QPen:
    pen = QPen(
        blend(theme.card, theme.muted, strength * 0.8), 3 if kind else 5, c=Qt.PenCapStyle.FlatCap
    )
    if dashes := _DASHES[kind % len(_DASHES)]:
        pen.setDashPattern(dashes)
    return pen


def road_key(layout: Map, theme: Theme) -> Iterator[KeyEntry]:
    """Which actions use which roads, and which need none. In a shaft that goes without saying."""
    kind = 0
    for network in () if is_shaft(layout) else layout.networks[:_MOST_KINDS_NAMED]:
        name = ", ".join(network.actions[:2]) + "…" * bool(network.actions[2:]) or "moves"
        if network.roads:
            yield KeyEntry(name, line_symbol(road_pen(theme, kind)))
            kind += 1
        elif network.everywhere:
            yield KeyEntry(f"{name}: {_reach(layout, network)}")


def _reach(layout: Map, network: Network) -> str:
    groups = network.everywhere
    if len(groups[0]) == len(layout.having(Role.PLACE)):
        return "between any two places"
    if set(groups) <= set(map(frozenset, layout.regions.values())):
        regions = list(layout.regions)
        return "anywhere within " + " or ".join(regions[:2]) + "…" * bool(regions[2:])
    names = [place for place in layout.roles if place in groups[0]]
    return "between " + ", ".join(names[:3]) + "…" * bool(names[3:] or groups[1:])


def paint_roads(painter: QPainter, staging: Staging, theme: Theme) -> None:
    for kind, roads in enumerate(staging.roads):
        pens = road_pen(theme, kind, 0.3), road_pen(theme, kind)
        for route, one_way, matters in roads:
            painter.strokePath(route.path(), pens[matters])
            if one_way:
                painter.setPen(draw.pen(theme.wall, 2))
                half = route.part(0, 0.55)
                draw.chevron(painter, half.end, half.heading(), 6)


def paint_trail(painter: QPainter, layout: Map, staging: Staging, frame: Frame) -> None:
    """Each way is drawn once, and the ways of the latest steps are drawn last and boldest."""
    theme, colour = frame.theme, stroke_of(frame.colour, frame.theme)
    trips = [t for t in staging.trips if t.step in frame.latest] if frame.still else staging.trips
    done = sum(trip.step < frame.step for trip in trips)
    fades = not frame.still and len({trip[1:] for trip in trips}) > _MOST_WAYS
    ways: dict[tuple[str, str], tuple[bool, float, bool]] = {}
    observed = {trip[1:] for trip in trips if frame.number_of(trip.step)}
    faintest = _FAINTEST * (len(observed) <= _MOST_OBSERVED_WAYS)
    for index, (step, origin, target) in enumerate(trips):
        seen, strength = frame.number_of(step) is not None, 0.85
        if fades:
            life = 1 - (done - 1 - index) / _LIFE_IN_TRIPS if index < done else 0
            strength = max(faintest * seen, strength * life)
        if strength > 0.1:
            look = step in frame.latest, round(strength, 1), seen
            ways[origin, target] = max(ways.get((origin, target), look), look)
    with draw.saved(painter, 0.35 if frame.stale else 1):
        for way, (latest, strength, seen) in sorted(ways.items(), key=lambda way: way[1]):
            ink = QColor(theme.ink) if seen else colour
            stroke = ink if latest else blend(theme.card, ink, strength)
            _arrow(painter, staging.lane(*way), stroke, 3.2 if latest else 2, not seen)
    dropped = (mark.atom for mark in sightings_shown(frame)[1] if not mark.is_fact)
    for site in dict.fromkeys(map(layout.where, dropped)):
        if site and site[0] != site[1]:
            route = staging.router.route(*site, lane=17)
            _arrow(painter, route, QColor(theme.alarm), 1.8, False)
            draw.cross(painter, route.at(0.45), 9, draw.pen(theme.card, 6))
            draw.cross(painter, route.at(0.45), 9, draw.pen(theme.alarm, 2.6))


def _arrow(painter: QPainter, route: Route, colour: QColor, width: float, dotted: bool) -> None:
    heading, size = route.heading(), 4 + 2 * width
    tip = route.end - heading
    side = draw.right_of(heading) * size * 0.55
    shaft = route._replace(end=tip - heading * size * 0.8)
    painter.strokePath(shaft.path(), draw.pen(colour, width, dotted))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([tip, tip - heading * size + side, tip - heading * size - side])
