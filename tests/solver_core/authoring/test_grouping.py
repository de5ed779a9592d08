import random

import pytest

from solver_core.authoring import grouping
from solver_core.tasks.content import Step
from solver_core.tasks.groups import groups_of, shared_groups, trace_lines, ungrouped
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.traces import parse_percepts


def steps_of(text):
    return [Step(percept) for percept in parse_percepts(text)]


def text_of(steps):
    return ", ".join(trace_lines([step.percept for step in steps]))


def unordered_pairs(steps):
    percepts = [step.percept for step in steps]
    return {
        (ungrouped(a), ungrouped(b))
        for i, a in enumerate(percepts)
        for b in percepts[:i]
        if len(shared_groups(groups_of(a), groups_of(b))) % 2
    }


@pytest.mark.parametrize(
    ("edit", "after"),
    [
        (lambda s: grouping.with_inserted(s, 2, [Atom("x")], True), "a {b x c} d"),
        (lambda s: grouping.with_inserted(s, 3, [Atom("x")], True), "a {b c} x d"),
        (lambda s: grouping.with_moved(s, [0], 1, joins=False)[0], "{b c} a d"),
        (lambda s: grouping.with_moved(s, [0], 1, joins=True)[0], "{b a c} d"),
        (lambda s: grouping.with_moved(s, [1], 2, joins=False)[0], "a {c b} d"),
        (lambda s: grouping.with_moved(s, [1], 3, joins=False)[0], "a c d b"),
        (lambda s: grouping.with_group(s, [0, 1]), "{a b c} d"),
        (lambda s: grouping.without_group(s, [2]), "a b c d"),
    ],
)
def test_an_edit_beside_a_group(edit, after):
    text = text_of(edit(steps_of("(a), {(b), (c)}, (d)")))
    assert text.translate(dict.fromkeys(map(ord, "(),"))) == after


def test_no_edit_cuts_a_group_or_reads_back_in_another_order():
    for seed in range(25):
        chance, steps = random.Random(seed), steps_of("(a), {(b), [(c), (d)], (e)}, {(f), (g)}")
        for turn in range(12):
            first = chance.randrange(len(steps))
            chosen = range(first, min(len(steps), first + chance.randint(1, 3)))
            place = chance.randint(0, len(steps))
            added = parse_percepts(chance.choice(["(x{0})", "{{(x{0}), (y{0})}}"]).format(turn))
            steps = chance.choice(
                [
                    grouping.with_inserted(steps, place, added, True),
                    grouping.with_moved(steps, chosen, place, chance.random() < 0.5)[0],
                    grouping.with_group(steps, chosen),
                    grouping.without_group(steps, chosen),
                    grouping.tidied(steps[:first] + steps[first + 1 :]) or steps,
                ]
            )
            assert not grouping.cuts_a_group(steps)
            assert unordered_pairs(steps_of(text_of(steps))) == unordered_pairs(steps)
