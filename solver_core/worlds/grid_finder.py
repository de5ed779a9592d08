"""Finding a grid in a task. No predicate, action or domain is known by name."""

from collections import defaultdict
from collections.abc import Mapping

from solver_core.planning.problem import Problem
from solver_core.planning.sas import Fact, SasTask
from solver_core.tasks.boards import Cell
from solver_core.tasks.model import Atom
from solver_core.worlds import coordinates
from solver_core.worlds.coordinates import Edge, Place
from solver_core.worlds.grid import Grid, Lock, Piece
from solver_core.worlds.movers import Mover, find_movers

# A layout that is mostly empty comes from numbers that are no coordinates.
_CELLS_A_PLACE = 50


def find_grid(problem: Problem) -> Grid | None:
    sas = problem.sas
    movers = find_movers(sas)
    # The agent has the most moves: whatever it pushes moves only when it does.
    walkers = [mover for mover in movers if mover.moves]
    most = max((len(mover.moves) for mover in walkers), default=0)
    busiest = (mover for mover in walkers if len(mover.moves) == most)
    agent = max(busiest, key=lambda mover: _facts_about(sas, mover), default=None)
    if agent is None or len(agent.places) < 3 or not (cells := _cells(problem, agent, walkers)):
        return None
    left, top = (min(cell[axis] for cell in cells.values()) for axis in (0, 1))
    cells = {place: (x - left, y - top) for place, (x, y) in cells.items()}
    width, height = (max(cell[axis] for cell in cells.values()) + 1 for axis in (0, 1))
    if width * height > _CELLS_A_PLACE * len(cells):
        return None
    others = [
        m for m in movers if m.name and m is not agent and set(m.places.values()) <= cells.keys()
    ]
    others = [m for m in others if any(sas.initial[v] == value for v, value in m.places)]
    pieces = tuple(_piece(mover, cells) for mover in others)
    about_a_cell = {
        fact: cells[atom.args] for atom, fact in sas.facts.items() if atom.args in cells
    }
    floor = frozenset([*about_a_cell.values(), *map(cells.__getitem__, agent.places.values())])
    locks = _locks(sas, agent, others, cells)
    locked = {lock.cell for lock in locks}
    read = {fact[0] for index in agent.moves for fact in sas.operators[index].preconditions}
    return Grid(
        width=width,
        height=height,
        floor=floor,
        # A frozenset would be unpickled in one piece, which holds up the window.
        links={(cells[a], cells[b]) for a, b in _links(problem, agent, cells)},
        agent=_piece(agent, cells),
        pieces=pieces,
        locks=locks,
        marks={
            fact: cell
            for fact, cell in about_a_cell.items()
            if fact[0] not in read and cell not in locked
        },
        moves=_moves(sas, agent, cells),
        named={place[0]: cell for place, cell in cells.items() if len(place) == 1},
    )


def _facts_about(sas: SasTask, mover: Mover) -> int:
    """In `(at robot c1)`, other facts tell that the place is `c1`, and not `robot c1`."""
    places = set(mover.places.values())
    return sum(atom.args in places and fact not in mover.places for atom, fact in sas.facts.items())


def _plain_steps(sas: SasTask, agent: Mover) -> int:
    """How many moves change only facts about places. Few of a counter's do, so it is no walker."""
    places = {name for place in agent.places.values() for name in place}
    local = {v for v, atoms in enumerate(sas.variables) if any(places & {*a.args} for a in atoms)}
    return sum(all(v in local for v, _ in sas.operators[index].effects) for index in agent.moves)


def _cells(problem: Problem, agent: Mover, walkers: list[Mover]) -> dict[Place, Cell] | None:
    places, edges = set(agent.places.values()), set(agent.moves.values())
    if len(edges) > 8 * len(places):
        return None
    has_loops = len({frozenset(edge) for edge in edges}) > len(places) >= 6
    # A grid has one agent, so it is only worth it for several if it is a real lattice.
    rivals = (w for w in walkers if places >= {*w.places.values()} and w is not agent)
    if not has_loops and any(agent.moves.keys().isdisjoint(rival.moves) for rival in rivals):
        return None
    ways = _directions(problem, agent, edges)
    objects = [(name,) for name in problem.vocabulary.objects]
    if cells := coordinates.from_names(places, objects, edges, ways):
        # Every place next to every other is a road map, whatever the names.
        return cells if len(edges) < len(places) * (len(places) - 1) else None
    if cells := coordinates.from_directions(places, ways):
        return cells
    # Any small road map fits a grid, so without hints it must have loops, or be the whole story.
    sas = problem.sas
    alone = len(walkers) == 1 and _plain_steps(sas, agent) >= 0.8 * len(sas.operators)
    return coordinates.from_shape(places, edges) if has_loops or alone else None


def _directions(problem: Problem, agent: Mover, edges: set[Edge]) -> dict[Edge, Cell]:
    """From a word such as `left` in a move, or in a static atom about its two ends."""
    hints = [(edge, problem.sas.operators[index].action) for index, edge in agent.moves.items()]
    hints += [(edge, atom) for atom in sorted(problem.static) if (edge := _ends(atom, edges))]
    ways: dict[Edge, Cell] = {}
    for edge, atom in hints:
        words = (name for name in (*atom.args, atom.name) if (name,) not in edge)
        if way := coordinates.direction(words):
            ways.setdefault(edge, way)
    return ways


def _ends(atom: Atom, edges: set[Edge]) -> Edge | None:
    pairs = (((a,), (b,)) for a, b in zip(atom.args, atom.args[1:], strict=False))
    return next((edge for edge in pairs if edge in edges), None)


def _links(problem: Problem, agent: Mover, cells: Mapping[Place, Cell]) -> set[Edge]:
    """The static relation behind the moves, if there is one, also joins cells that stay locked."""
    edges = set(agent.moves.values())
    relations = defaultdict(set)
    for atom in problem.static:
        if len(ends := [(name,) for name in atom.args if (name,) in cells]) == 2:
            relations[atom.name].add((ends[0], ends[1]))
    reached = set(agent.places.values())
    behind = min((r for r in relations.values() if edges <= r), key=len, default=edges)
    return edges | {(a, b) for a, b in behind if a not in reached or b not in reached}


def _piece(mover: Mover, cells: Mapping[Place, Cell]) -> Piece:
    located = {fact: cells[place] for fact, place in mover.places.items()}
    return Piece(mover.name, located, slides=bool(mover.moves))


def _moves(
    sas: SasTask, agent: Mover, cells: Mapping[Place, Cell]
) -> dict[Atom, tuple[Cell, Cell]]:
    moves = {}
    for index, operator in enumerate(sas.operators):
        for fact in operator.preconditions:
            if place := agent.places.get(fact):
                _, target = agent.moves.get(index, (place, place))
                moves[operator.action] = cells[place], cells[target]
    return moves


def _locks(
    sas: SasTask, agent: Mover, others: list[Mover], cells: Mapping[Place, Cell]
) -> tuple[Lock, ...]:
    """A lock for each cell whose every entry needs a fact that starts false and no move changes."""
    needs: dict[Place, set[Fact]] = {}
    for index, (_, place) in agent.moves.items():
        before = set(sas.operators[index].preconditions)
        needs[place] = needs.get(place, before) & before
    moving = {index for mover in (agent, *others) for index in mover.moves}
    locks = []
    for place, facts in needs.items():
        shut = sorted(
            f for f in facts if sas.initial[f[0]] != f[1] and moving.isdisjoint(sas.changers[f[0]])
        )
        if shut:
            openers = [sas.operators[i] for variable, _ in shut for i in sas.changers[variable]]
            names = {name for opener in openers for name in opener.action.args}
            keys = tuple(mover.name for mover in others if mover.name in names)
            locks.append(Lock(cells[place], tuple(shut), keys))
    return tuple(locks)
