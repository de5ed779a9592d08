"""Where on the table each tower stands, and how much room the towers need."""

from PySide6.QtCore import QPointF, QSizeF

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.steps import rows_of
from solver_core.worlds.blocks import Blocks

SIDE, PITCH = 40, 50
RAIL = 36
_WIDE = 2.1
_SPARE_SLOTS = 2


class Tabletop:
    """The table of one plan. A tower keeps its slot, so that none shifts when another is built.

    For each time, `towers` has the towers, and `held` the blocks in the hand. `wanted` has the
    goal's towers, and `seen` the observations, kept or dropped. `ground` is the table's surface.
    """

    def __init__(self, blocks: Blocks, frame: Frame) -> None:
        # A long log comes back to the same states.
        built = {s: blocks.towers(enumerate(s)) for own in frame.pair for s in set(own.states)}
        plans = [[built[state] for state in own.states] for own in frame.pair]
        self.towers, self.held = zip(*plans[0], strict=True)
        self.wanted = [tower for tower in blocks.towers(frame.goal_facts)[0] if len(tower) > 1]
        self.seen = [row for row in rows_of(frame) if row.observation]
        self.tallest_seen = max((len(t) for r in self.seen for t in self.towers[r.time]), default=1)
        self.tags = {name: name.upper() for name in blocks.names}
        if any(len(name) > 3 for name in blocks.names):
            self.tags = draw.short_names(list(blocks.names))
        moments = [towers for plan in plans for towers, _ in plan]
        self.slots = max(min(len(blocks.names), len(moments[0]) + _SPARE_SLOTS), *map(len, moments))
        self._feet: list[dict[str, int]] = []
        slots: dict[str, int] = {}
        for towers in self.towers:
            slots = {tower[0]: slots[tower[0]] for tower in towers if tower[0] in slots}
            for foot in (tower[0] for tower in towers if tower[0] not in slots):
                slots[foot] = next(slot for slot in range(self.slots) if slot not in slots.values())
            self._feet.append(slots)
        height = max((len(t) for towers in (*moments, self.wanted) for t in towers), default=1)
        # Few towers stand further apart, so that the table is as wide as a slide.
        self._pitch = max(PITCH, min(2 * PITCH, _WIDE * (height + 1) * SIDE / self.slots))
        self.width, self.ground = self.slots * self._pitch, (height + 1.6) * SIDE
        self.size = QSizeF(self.width + 24 + max(len(self.wanted) * PITCH, 70), self.ground + 8)

    def standing(self, time: int, corner: QPointF, pitch: float, side: float) -> dict[str, QPointF]:
        """The centre of each block in a tower, on a table with this bottom left corner."""
        return {
            name: corner + QPointF((self._feet[time][tower[0]] + 0.5) * pitch, -(i + 0.5) * side)
            for tower in self.towers[time]
            for i, name in enumerate(tower)
        }

    def places(self, time: int) -> dict[str, QPointF]:
        """The centre of every block. One in the hand hangs over where it was taken from."""
        held, corner = self.held[time], QPointF(0, self.ground)
        places = {name: QPointF(self.width / 2 + i * PITCH, RAIL) for i, name in enumerate(held)}
        before = self.standing(time - 1, corner, self._pitch, SIDE) if time else {}
        if len(held) == 1 and held[0] in before:
            places[held[0]].setX(before[held[0]].x())
        return places | self.standing(time, corner, self._pitch, SIDE)
