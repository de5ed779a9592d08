"""What opens or shuts a way: a changing fact that the moves along it need, and others don't."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from solver_core.planning.sas import Fact, SasTask
from solver_core.tasks.model import Atom
from solver_core.worlds.maps.model import Gate, Road
from solver_core.worlds.maps.positions import PositionFinder
from solver_core.worlds.maps.roads import trips

_MOST_ON_A_WAY = 2
_Needs = dict[int, set[int]]


def find_gates(
    sas: SasTask, finder: PositionFinder, accounted: Collection[Fact]
) -> tuple[Gate, ...]:
    """`accounted` facts are drawn in some other way, as positions or gauges."""
    moves = {c.action: road for c in finder.structure.changes for road in trips(c, finder)}
    conditions = list(_conditions(sas, moves, finder, {variable for variable, _ in accounted}))
    guarded = defaultdict(set)
    for road, _, atom in conditions:
        guarded[atom].add(frozenset(road))
    ways = len(set(map(frozenset, moves.values())))
    found: defaultdict[tuple[Road, str, str | None], _Needs] = defaultdict(dict)
    for road, (variable, value), atom in conditions:
        ends = [name for name in atom.args if name in road]
        # A door that is always open is still one, but a place that is never locked has none.
        fixed = not sas.changers[variable] and variable not in sas.derived
        if fixed and (ends or len(guarded[atom]) > 1):
            continue
        # What most moves need, such as daylight, is about no one way.
        if ends or 2 * len(guarded[atom]) <= ways + bool(atom.args):
            name = " ".join(name for name in atom.args if name not in road)
            near = ends[0] if len(ends) == 1 else None
            found[road, name, near].setdefault(variable, set()).add(value)

    def switches(needs: _Needs) -> set[frozenset[int]]:
        return {frozenset(sas.changers[variable]) for variable in needs}

    gates = []
    for ((a, b), name, near), needs in sorted(found.items(), key=lambda item: str(item[0])):
        back = found.get(((b, a), name, near))
        if back and switches(back) == switches(needs):
            if b < a:
                continue
            needs = back | needs
        elif back:
            near = a  # Each direction has a gate of its own, at its start.
        values = tuple((variable, frozenset(its)) for variable, its in sorted(needs.items()))
        gates.append(Gate((a, b), name, near, values))
    return _uncrowded(gates, sas)


def _uncrowded(gates: list[Gate], sas: SasTask) -> tuple[Gate, ...]:
    """Predicates that put many conditions on one way stand for resources, and not for doors."""

    def predicates(gate: Gate) -> set[str]:
        return {sas.variables[variable][0].name for variable, _ in gate.needs}

    counts = Counter(frozenset(gate.road) for gate in gates)
    crowded = (gate for gate in gates if counts[frozenset(gate.road)] > _MOST_ON_A_WAY)
    resources = set().union(*map(predicates, crowded))
    return tuple(gate for gate in gates if resources.isdisjoint(predicates(gate)))


def _conditions(
    sas: SasTask, moves: dict[Atom, Road], finder: PositionFinder, accounted: Collection[int]
) -> Iterator[tuple[Road, Fact, Atom]]:
    """Each fact that a move needs, unless it is about something that travels."""
    travellers = finder.subjects
    travellers |= {part for part, host in finder.homes.items() if host in travellers}
    changing = {a.name for a, (v, _) in sas.facts.items() if sas.changers[v] or v in sas.derived}
    operators = [operator for operator in sas.operators if operator.action in moves]
    left = {fact for operator in operators for fact in operator.effects}
    stirred = {variable for variable, _ in left}
    for operator in operators:
        for variable, value in operator.preconditions:
            atoms = sas.variables[variable]
            if variable in accounted or not atoms or atoms[0].name not in changing:
                continue
            atom = atoms[value if value < len(atoms) else 0]
            # A bridge may fall behind one. But what moves leave, as on a visited place, is no gate.
            of_a_place = len(finder.places.intersection(atom.args)) == 1
            is_trace = (variable, value) in left or (variable in stirred and of_a_place)
            if travellers.isdisjoint(atom.args) and not is_trace:
                yield moves[operator.action], (variable, value), atom
