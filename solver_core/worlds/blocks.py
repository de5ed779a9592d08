"""Towers: objects that each stand on at most one other, and carry at most one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from solver_core.planning.sas import Fact, SasTask


@dataclass(frozen=True)
class Blocks:
    """`stacked` maps a fact to the block on top and the one beneath."""

    names: tuple[str, ...]
    stacked: Mapping[Fact, tuple[str, str]]
    held: Mapping[Fact, str]

    def towers(self, facts: Iterable[Fact]) -> tuple[list[list[str]], list[str]]:
        """The towers, each from the bottom up, and the blocks in the hand."""
        facts = list(facts)
        above = {self.stacked[f][1]: self.stacked[f][0] for f in facts if f in self.stacked}
        held = [self.held[fact] for fact in facts if fact in self.held]
        towers = [[name] for name in self.names if name not in (*above.values(), *held)]
        for tower in towers:
            while tower[-1] in above:
                tower.append(above.pop(tower[-1]))
        return towers, held


def find_blocks(sas: SasTask) -> Blocks | None:
    pairs: defaultdict[str, dict[Fact, tuple[str, str]]] = defaultdict(dict)
    for atom, fact in sas.facts.items():
        if len(atom.args) > 2:
            return None
        if len(set(atom.args)) == 2:
            pairs[atom.name][fact] = (atom.args[0], atom.args[1])
    # A second relation would be a part of the state that towers can't show.
    if len(pairs) != 1:
        return None
    (stacked,) = pairs.values()
    tops, bases = ({pair[side] for pair in stacked.values()} for side in (0, 1))
    if bases < tops:
        stacked = {fact: (base, top) for fact, (top, base) in stacked.items()}
        tops, bases = bases, tops
    if len(tops) < 2 or len(tops - bases) > 1:
        return None
    held: dict[Fact, str] = {}
    for name in tops:
        below, above = ([f for f, pair in stacked.items() if pair[side] == name] for side in (0, 1))
        if not _exclusive(sas, below):
            return None
        # In the hand, a block is on nothing and nothing is on it.
        apart = sas.excluded_by(below[:1]) & sas.excluded_by(above[:1])
        held |= {f: name for atom, f in sas.facts.items() if atom.args == (name,) and f in apart}
    return Blocks(tuple(sorted(tops | bases)), stacked, held)


def _exclusive(sas: SasTask, facts: list[Fact]) -> bool:
    return set(facts[1:]) <= sas.excluded_by(facts[:1])
