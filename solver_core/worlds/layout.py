"""Choosing the kind of picture that shows most of a problem."""

import weakref

from solver_core.planning.problem import Problem
from solver_core.worlds.blocks import Blocks, find_blocks
from solver_core.worlds.gauges import with_gauges, without_numbers
from solver_core.worlds.grid import Grid
from solver_core.worlds.grid_finder import find_grid
from solver_core.worlds.maps.finder import find_map
from solver_core.worlds.maps.model import Map, Role

Layout = Grid | Blocks | Map

# A lattice of more places than this is too small to read as a map.
_LARGEST_LATTICE_MAP = 36

_found: weakref.WeakKeyDictionary[Problem, Layout | None] = weakref.WeakKeyDictionary()


def find_layout(problem: Problem) -> Layout | None:
    """Kept for as long as the problem is, since editing its goals changes nothing here."""
    if problem not in _found:
        counts = problem.sas.counters
        found = _best(without_numbers(problem) if counts else problem)
        gauged = counts and isinstance(found, Map) and with_gauges(found, problem.sas)
        _found[problem] = gauged or found
    return _found[problem]


def _best(problem: Problem) -> Layout | None:
    grid = find_grid(problem)
    if grid and _shows_everything(grid, problem):
        # A grid has locks on its cells, and no doors between them.
        small = find_map(problem) if len(grid.floor) <= _LARGEST_LATTICE_MAP else None
        locked = {variable for lock in grid.locks for variable, _ in lock.facts}
        return small if small and small.gated - locked else grid
    if not grid and (blocks := find_blocks(problem.sas)):
        return blocks
    found = find_map(problem)
    if grid and found and len(found.having(Role.PLACE)) > _LARGEST_LATTICE_MAP:
        return grid
    return found


def _shows_everything(grid: Grid, problem: Problem) -> bool:
    """A grid has room for where things stand, what the agent carries, and yes-or-no marks."""
    pieces = (grid.agent, *grid.pieces)
    drawn = {fact for piece in pieces for fact in piece.cells} | grid.marks.keys()
    drawn |= {fact for lock in grid.locks for fact in lock.facts}
    carried = [{grid.agent.name, piece.name} for piece in grid.pieces if not piece.slides]
    sas = problem.sas
    return all(
        fact in drawn or len(atom.args) < 2 or set(atom.args) in carried
        for atom, fact in sas.facts.items()
        if sas.changers[fact[0]]
    )
