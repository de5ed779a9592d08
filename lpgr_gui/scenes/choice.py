"""Which scenes fit a world. The first is the best."""

from lpgr_gui.scenes.blocks.scene import BlocksScene
from lpgr_gui.scenes.grid.scene import GridScene
from lpgr_gui.scenes.map.scene import MapScene
from lpgr_gui.scenes.scene import Scene
from lpgr_gui.scenes.timeline.scene import TimelineScene
from solver_core.tasks.boards import Board, cell_name, named_cell
from solver_core.worlds.blocks import Blocks
from solver_core.worlds.grid import Grid, Piece
from solver_core.worlds.maps.model import Map
from solver_core.worlds.world import World


def scenes_for(world: World, board: Board | None) -> list[Scene]:
    scenes: list[Scene] = []
    if board:
        scenes.append(_board_scene(world, board))
    elif isinstance(grid := world.layout, Grid):
        scenes.append(GridScene(grid, [grid.targets(goal or ()) for goal in world.goal_facts]))
    elif isinstance(world.layout, Blocks):
        scenes.append(BlocksScene(world.layout))
    elif isinstance(world.layout, Map):
        scenes.append(MapScene(world.layout))
    return [*scenes, TimelineScene()]


def _board_scene(world: World, board: Board) -> GridScene:
    """Drawn from the board itself, so that a wall appears before the task is translated again."""
    places = {
        (variable, value): cell
        for variable, atoms in enumerate(world.variables)
        for value, atom in enumerate(atoms)
        if atom.args and (cell := named_cell(atom.args[0]))
    }
    cells = {(x, y) for x in range(board.width) for y in range(board.height)}
    grid = Grid(
        width=board.width,
        height=board.height,
        floor=frozenset(cells - board.walls),
        links=frozenset(board.links()),
        agent=Piece("", places),
        pieces=(),
        locks=(),
        marks={},
        moves={},
        named={cell_name(cell): cell for cell in cells},
    )
    return GridScene(grid, [[(cell, None)] for cell in board.goals], board.start)
