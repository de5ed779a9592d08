"""What a scene owes."""

import abc
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.marks import KeyEntry
from solver_core.tasks.content import Spot
from solver_core.tasks.model import Atom


class Scene(abc.ABC):
    """Unless it `shows_every_change`, a step's changes are also written out beneath it."""

    name: str
    draws_counts = False
    draws_counters = False
    shows_every_change = False
    shows_whole_plan = False

    @abc.abstractmethod
    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        """Fill `area`, of which only `visible` is on screen."""

    @abc.abstractmethod
    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        """The names of the task's objects that are drawn at a point."""

    def facts_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[Atom]:
        """The facts that a click at a point may observe. Beside all objects, those about none."""
        names = set(self.objects_at(frame, area, point))
        return [a for a in frame.world.facts if names.intersection(a.args) or not (names or a.args)]

    def preparation(self, frame: Frame) -> Iterator[None]:
        """Slow work that painting would otherwise do at once, in pieces. Empty once it is done."""
        return iter(())

    @property
    def unfinished(self) -> bool:
        """Whether the last `paint` on screen left some of its work for the next."""
        return False

    def goals_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[int]:
        """The goals that a click at a point may select."""
        return []

    def goals_shown(self, frame: Frame) -> list[int]:
        """The goals whose letters it draws, which a file has to name."""
        return []

    def place_centres(self, frame: Frame, area: QRectF) -> dict[str, QPointF]:
        """Where each place of a map is drawn."""
        return {}

    def place_at(self, frame: Frame, area: QRectF, point: QPointF) -> str | None:
        """The place that a drag from this point would move."""
        return None

    def spot_at(self, frame: Frame, area: QRectF, place: str, point: QPointF) -> Spot:
        """The spot of a place that is dragged to this point."""
        return 0, 0

    def least_size(self, frame: Frame) -> QSizeF:
        """In less room than this the picture scrolls."""
        return QSizeF(0, 0)

    def best_size(self, frame: Frame, at_least: QSizeF) -> QSizeF:
        """The room in which all of it can be read, for a file."""
        return self.least_size(frame).expandedTo(at_least)

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        """The point to keep in view while the plan plays. A coordinate of NaN is free."""
        return None

    def key(self, frame: Frame) -> list[KeyEntry]:
        """The scene's own marks."""
        return []
