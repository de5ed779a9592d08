"""Curves from one place to another that keep clear of the rest."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.map.ground import Ground

_BENDS = (0, 0.16, -0.16, 0.3, -0.3, 0.45, -0.45, 0.7, -0.7)
_SAMPLES = 14
_CLEARANCE = 4


class Route(NamedTuple):
    """A quadratic curve."""

    start: QPointF
    control: QPointF
    end: QPointF

    def at(self, share: float) -> QPointF:
        rest = 1 - share
        return self.start * rest**2 + self.control * (2 * share * rest) + self.end * share**2

    def part(self, first: float, last: float) -> "Route":
        control = _mix(
            _mix(self.start, self.control, first), _mix(self.control, self.end, first), last
        )
        return Route(self.at(first), control, self.at(last))

    def path(self) -> QPainterPath:
        path = QPainterPath(self.start)
        path.quadTo(self.control, self.end)
        return path

    def heading(self) -> QPointF:
        """The direction at the end, of length 1."""
        return draw.direction(QLineF(self.control, self.end))


class Router:
    def __init__(self, ground: Ground) -> None:
        self._cards = {place: QRectF(*card) for place, card in ground.cards.items()}
        self._is_shaft = ground.lane is not None
        self._bounds = QRectF(0, 0, ground.width, ground.height).adjusted(-10, -10, 10, 10)
        self._controls: dict[tuple[str, str], QPointF] = {}

    def route(self, origin: str, target: str, lane: float = 0) -> Route:
        """From edge to edge. A `lane` keeps to the right of the road's middle."""
        first, last = self._cards[origin], self._cards[target]
        if self._is_shaft:
            return _arc(first, last, lane)
        line = QLineF(first.center(), last.center())
        shift = draw.right_of(draw.direction(line)) * lane
        whole = Route(line.p1() + shift, self._control(origin, target) + shift, line.p2() + shift)
        back = Route(*whole[::-1])
        return whole.part(_exit(whole, first), 1 - _exit(back, last))

    def swerve(self, origin: str, target: str) -> QPointF:
        """How far the route's middle is from the straight line's."""
        if self._is_shaft:
            return QPointF()
        middle = (self._cards[origin].center() + self._cards[target].center()) / 2
        return (self._control(origin, target) - middle) / 2

    def _control(self, *ends: str) -> QPointF:
        origin, target = sorted(ends)
        if (origin, target) not in self._controls:
            line = QLineF(self._cards[origin].center(), self._cards[target].center())
            others = [
                card.adjusted(-_CLEARANCE, -_CLEARANCE, _CLEARANCE, _CLEARANCE)
                for place, card in self._cards.items()
                if place not in ends
            ]
            options = []
            for bend in _BENDS:
                control = line.center() + QPointF(-line.dy(), line.dx()) * bend
                route = Route(line.p1(), control, line.p2())
                span = route.path().boundingRect().adjusted(-1, -1, 1, 1)
                near = [card for card in others if card.intersects(span)]
                points = [route.at(i / _SAMPLES) for i in range(1, _SAMPLES)]
                hits = sum(card.contains(point) for card in near for point in points)
                hits += 3 * sum(not self._bounds.contains(point) for point in points)
                options.append((hits + 3 * abs(bend), control))
                if not hits:
                    break
            self._controls[origin, target] = min(options, key=lambda option: option[0])[1]
        return self._controls[origin, target]


def _arc(first: QRectF, last: QRectF, lane: float) -> Route:
    """Beside the shaft, and the wider the further it goes. Its ends stay on their own floors."""
    shift = min(lane, first.height() / 5) * (1 if last.top() < first.top() else -1)
    start = QPointF(first.left(), first.center().y() - shift)
    end = QPointF(last.left(), last.center().y() + shift)
    bulge = min(84, 22 + abs(end.y() - start.y()) / 4)
    return Route(start, (start + end) / 2 - QPointF(bulge, 0), end)


def _exit(route: Route, card: QRectF) -> float:
    """How far along the route leaves the card that it starts in."""
    inside, outside = 0.0, 1.0
    for _ in range(10):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if card.contains(route.at(middle)) else (inside, middle)
    return outside


def _mix(first: QPointF, second: QPointF, share: float) -> QPointF:
    return first * (1 - share) + second * share
