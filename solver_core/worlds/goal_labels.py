"""Each goal's one short label, from the candidates alone. Light enough for the window."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solver_core.tasks.model import Atom, Goal

# About as much of a label as a line of the ranking shows.
_LINE = 35
# A last word this short is taken for a preposition.
_ENDING = re.compile("[-_]([a-z]{2})$")


class _Phrase(NamedTuple):
    """Neighbours with the same words around their `subject` say those once: `a, b at x`."""

    before: str
    subject: str
    after: str = ""


def goal_labels(goals: Sequence[Goal]) -> tuple[str, ...]:
    """A goal's name, or else its atoms in words, with what sets it apart on the first line.

    A label that fits the line doesn't depend on which atoms the other goals have. Goals that
    differ get labels that differ, unless they were given the same name.
    """
    for stacking in (_stacking_predicate(goals), None):
        labels = _labels(goals, stacking)
        if len(set(labels)) >= len({goal.key for goal in goals}):
            break
    return tuple(goal.name or label for goal, label in zip(goals, labels, strict=True))


def _labels(goals: Sequence[Goal], stacking: str | None) -> list[str]:
    implied = _said_of_every_tower(goals, stacking)
    names = _short_names({(atom.name, len(atom.args)) for goal in goals for atom in goal.atoms})
    towers = [tower for goal in goals for tower in _towers(goal, stacking) if len(tower) > 2]
    upwards = len({tuple(t[-2:]) for t in towers}) > len({tuple(t[:2]) for t in towers})
    phrases = [_phrases(goal, stacking, implied, names, upwards) for goal in goals]
    holders: defaultdict[_Phrase, set[int]] = defaultdict(set)
    for number, own in enumerate(phrases):
        for phrase in own:
            holders[phrase].add(number)
    labels = (_label(own, holders, len(goals)) for own in phrases)
    return [label or goal.words for goal, label in zip(goals, labels, strict=True)]


def _label(own: list[_Phrase], holders: Mapping[_Phrase, set[int]], goals: int) -> str:
    """In the goal's own order, unless another goal has all that the first line would say."""
    if len(whole := _joined(own)) <= _LINE:
        return whole
    apart = [phrase for phrase in own if len(holders[phrase]) < goals] or own
    shown = next((n for n in range(1, len(apart)) if len(_joined(apart[: n + 1])) > _LINE), None)
    if shown and len(set.intersection(*(holders[phrase] for phrase in apart[:shown]))) > 1:
        first: list[_Phrase] = []
        rivals = set(range(goals))
        while len(rivals) > 1 and apart and len(_joined(first)) < _LINE:
            first.append(min(apart, key=lambda phrase: len(holders[phrase] & rivals)))
            apart = [phrase for phrase in apart if phrase != first[-1]]
            rivals &= holders[first[-1]]
        apart = first + apart
    shared = len(own) - len(apart)
    return _joined(apart) + f", and {shared} more" * bool(shared)


def _phrases(
    goal: Goal,
    stacking: str | None,
    implied: set[tuple[str, int]],
    names: Mapping[str, str],
    upwards: bool,
) -> list[_Phrase]:
    if goal.formula:
        return [_Phrase("", goal.words)]
    towers = _towers(goal, stacking)
    said = {Atom(name, (tower[end],)) for tower in towers for name, end in implied}
    phrases = [_Phrase("", _tower_words(tower, stacking, upwards)) for tower in towers]
    for atom in dict.fromkeys(goal.atoms):
        if atom not in said and not (towers and _stacks(atom, stacking)):
            phrases.append(_phrase(atom, names.get(atom.name, atom.name)))
    return phrases


def _phrase(atom: Atom, name: str) -> _Phrase:
    """A relation goes between its objects, unless its name ends in a noun, as `has_photo` does."""
    head = "not " * atom.negated + name
    if len(atom.args) == 2 and (not re.search("[-_]", name) or _ENDING.search(name)):
        return _Phrase("", atom.args[0], f"{head} {atom.args[1]}")
    return _Phrase(head, " ".join(atom.args)) if atom.args else _Phrase("", head)


def _tower_words(tower: list[str], stacking: str | None, upwards: bool) -> str:
    """Letters make a word. A tall tower is read `upwards` if it is the feet that differ."""
    if max(map(len, tower)) == 1:
        return " ".join(tower).upper()
    downwards = f" {stacking} ".join(tower)
    if upwards and len(tower) > 2 and len(downwards) > _LINE:
        return f"{stacking} {tower[-1]}: {' then '.join(tower[-2::-1])}"
    return downwards


def _joined(phrases: Iterable[_Phrase]) -> str:
    runs = [
        (before, [phrase.subject for phrase in run], after)
        for (before, after), run in itertools.groupby(phrases, lambda p: (p.before, p.after))
    ]
    joint = "; " if any(len(subjects) > 1 for _, subjects, _ in runs) else ", "
    return joint.join(f"{a} {', '.join(subjects)} {b}".strip() for a, subjects, b in runs)


def _short_names(predicates: set[tuple[str, int]]) -> dict[str, str]:
    """Without a stem that all share. The relation `item-in` is `in`, if no other would be."""
    stem = _shared_stem({name for name, _ in predicates})
    names = {name: name.removeprefix(stem) for name, _ in predicates}
    ends = {n: end[1] for n, arity in predicates if arity == 2 and (end := _ENDING.search(n))}
    taken = Counter([*names.values(), *ends.values()])
    return names | {name: end for name, end in ends.items() if taken[end] == 1}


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
