"""Each goal's one short label, from the candidates alone. Light enough for the window."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver_core.tasks.model import Atom, Goal


class _Phrase(NamedTuple):
    """Phrases with the same `head` say it once: `served p1, p2`."""

    head: str
    rest: str


def goal_labels(goals: Sequence[Goal]) -> tuple[str, ...]:
    """A goal's name, or else what sets it apart, rarest first. What all share is only counted.

    Goals that differ get labels that differ, unless they were given the same name.
    """
    for stacking in (_stacking_predicate(goals), None):
        labels = _labels(goals, stacking)
        if len(set(labels)) >= len({goal.key for goal in goals}):
            break
    return tuple(goal.name or label for goal, label in zip(goals, labels, strict=True))


def _labels(goals: Sequence[Goal], stacking: str | None) -> list[str]:
    implied = _said_of_every_tower(goals, stacking)
    stem = _shared_stem({atom.name for goal in goals for atom in goal.atoms})
    towers = [tower for goal in goals for tower in _towers(goal, stacking) if len(tower) > 2]
    upwards = len({tuple(t[-2:]) for t in towers}) > len({tuple(t[:2]) for t in towers})
    phrases = [_phrases(goal, stacking, implied, stem, upwards) for goal in goals]
    holders = Counter(phrase for own in phrases for phrase in own)
    labels = []
    for goal, own in zip(goals, phrases, strict=True):
        apart = sorted((p for p in own if holders[p] < len(goals)), key=holders.__getitem__)
        shared = len(own) - len(apart)
        folded = f" (+{shared} shared)" if apart and shared else ""
        labels.append(_joined(apart or own) + folded or goal.words)
    return labels


def _phrases(
    goal: Goal, stacking: str | None, implied: set[tuple[str, int]], stem: str, upwards: bool
) -> list[_Phrase]:
    if goal.formula:
        return [_Phrase("", goal.words)]
    towers = _towers(goal, stacking)
    said = {Atom(name, (tower[end],)) for tower in towers for name, end in implied}
    phrases = [_Phrase("", _tower_words(tower, stacking, upwards)) for tower in towers]
    for atom in dict.fromkeys(goal.atoms):
        if atom not in said and not (towers and _stacks(atom, stacking)):
            head = "not " * atom.negated + atom.name.removeprefix(stem)
            phrases.append(_Phrase(head, " ".join(atom.args)) if atom.args else _Phrase("", head))
    return phrases


def _tower_words(tower: list[str], stacking: str | None, upwards: bool) -> str:
    """Letters make a word. Other towers are read `upwards` if it is their feet that differ."""
    if max(map(len, tower)) == 1:
        return " ".join(tower).upper()
    if upwards and len(tower) > 2:
        return f"{stacking} {tower[-1]}: {' then '.join(tower[-2::-1])}"
    return f" {stacking} ".join(tower)


def _joined(phrases: Iterable[_Phrase]) -> str:
    runs = defaultdict(list)
    for head, rest in phrases:
        runs[head].append(rest)
    joint = "; " if any(len(rests) > 1 for rests in runs.values()) else ", "
    return joint.join(f"{head} {', '.join(rests)}".strip() for head, rests in runs.items())


def _shared_stem(names: set[str]) -> str:
    """The first word of several predicates' names, if they all start with it."""
    stems = {match[1] if (match := re.match(r"([^_-]{4,}[_-])\w", name)) else "" for name in names}
    return stems.pop() if len(stems) == 1 < len(names) else ""


def _stacks(atom: Atom, predicate: str | None) -> bool:
    return atom.name == predicate and len(atom.args) == 2 and not atom.negated


def _stacking_predicate(goals: Sequence[Goal]) -> str | None:
    """A relation that forms a tower of three or more in some goal."""
    names = sorted({atom.name for goal in goals for atom in goal.atoms})
    tall = (n for n in names for goal in goals if any(len(t) > 2 for t in _towers(goal, n)))
    return next(tall, None)


def _towers(goal: Goal, predicate: str | None) -> list[list[str]]:
    """Each from the top down. If any of the pairs fork or loop, there are none."""
    pairs = [atom.args for atom in dict.fromkeys(goal.atoms) if _stacks(atom, predicate)]
    below = {pair[0]: pair[1] for pair in pairs}
    if not len(pairs) == len(below) == len(set(below.values())):
        return []
    towers = [[top] for top in below if top not in below.values()]
    for tower in towers:
        while tower[-1] in below:
            tower.append(below[tower[-1]])
    return towers if sum(len(tower) - 1 for tower in towers) == len(pairs) else []


def _said_of_every_tower(goals: Sequence[Goal], stacking: str | None) -> set[tuple[str, int]]:
    """Predicates that hold of each tower's top (0) or foot (-1), and so tell no goal apart."""
    said = [
        {(a.name, end) for a in goal.atoms for end in (0, -1) if a == Atom(a.name, (tower[end],))}
        for goal in goals
        for tower in _towers(goal, stacking)
    ]
    return set.intersection(*said) if said else set()
