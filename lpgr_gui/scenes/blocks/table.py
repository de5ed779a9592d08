"""Where on the table each tower stands, and how much room the towers need."""

import itertools
from typing import NamedTuple

from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.steps import StepRow, rows_of
from solver_core.worlds.blocks import Blocks

_SPARE_SLOTS = 2


class Tabletop(NamedTuple):
    """`feet` has, for each time, the slot of each tower's lowest block. Heights are in blocks.

    `seen` has the observations, kept or dropped.
    """

    feet: list[dict[str, int]]
    slots: int
    height: int
    seen: list[StepRow]
    seen_height: int


def set_table(blocks: Blocks, frame: Frame) -> Tabletop:
    """A tower keeps its slot, so that none shifts when another is built."""
    wanted = blocks.towers(frame.goal_facts)[0]
    plans = [[blocks.towers(enumerate(state))[0] for state in own.states] for own in frame.pair]
    moments = list(itertools.chain(*plans))
    usual = min(len(blocks.names), len(moments[0]) + _SPARE_SLOTS)
    slots = max(usual, *map(len, moments))
    feet: list[dict[str, int]] = []
    for towers in plans[0]:
        now = {t[0]: feet[-1][t[0]] for t in towers if feet and t[0] in feet[-1]}
        free = (slot for slot in range(slots) if slot not in now.values())
        for foot in sorted({tower[0] for tower in towers} - now.keys(), key=blocks.names.index):
            now[foot] = next(free)
        feet.append(now)
    height = max((len(tower) for towers in (*moments, wanted) for tower in towers), default=1)
    seen = [row for row in rows_of(frame) if row.observation]
    seen_height = max((len(tower) for row in seen for tower in plans[0][row.time]), default=1)
    return Tabletop(feet, slots, height, seen, seen_height)
