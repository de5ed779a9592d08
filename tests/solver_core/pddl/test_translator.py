import math

import pytest

from solver_core import InputError, load_task, recognize
from solver_core.support import limits
from tests.data import costs
from tests.hard_tasks import explosion
from tests.solver_core.pddl.corridors import EFFECT, PRECONDITION, solve


@pytest.mark.parametrize(
    "changes",
    [
        {"domain": [(":strips :typing", ":adl :fluents :durative-actions")]},
        {"domain": [("(define", '(in-package "PDDL")\n(define')]},
        {"domain": [("(:types cell)", "(:types cell - place)")]},
        {
            "domain": [
                ("(:types cell)", "(:types cell - place place)"),
                ("(at ?c - cell)", "(at ?c - (either cell place))"),
            ]
        },
        {"domain": [("?from ?to - cell", "?from ?to -cell")]},
        {
            "domain": [
                (
                    "(:action move",
                    "(:action wait :parameters () :precondition () :effect ())\n(:action move",
                )
            ]
        },
        {"domain": [(PRECONDITION, "(and (at ?from) (or (next ?from ?to) (next ?to ?from)))")]},
        {
            "domain": [
                (
                    PRECONDITION,
                    "(and (at ?from) (exists (?c - cell) (and (= ?c ?to) (next ?from ?c))))",
                )
            ]
        },
        {
            "domain": [
                (
                    PRECONDITION,
                    "(and (at ?from) (not (forall (?c - cell) "
                    "(imply (= ?c ?to) (not (next ?from ?c))))))",
                )
            ]
        },
        {"domain": [("(:types cell)", "(:types cell) (:constants c0 - cell)")]},
        {"problem": [("(:goal (and <HYPOTHESIS>))", "")]},
        {"problem": [("(:goal (and <HYPOTHESIS>))", "(:goal (at island))")]},
        {"problem": [("(:domain corridor)", "(:domain hall)")]},
        {"problem": [("(at c3)", "(at c3) (at c3) (not (at c0))")]},
    ],
)
def test_quirks_of_published_pddl(tmp_path, changes):
    assert costs(solve(tmp_path, **changes)) == ([3, 3, 1], [7, 3, 3])


@pytest.mark.parametrize(
    "condition",
    [
        "(forall (?c - cell) (imply (lamp ?c) (lit ?c)))",
        "(not (exists (?c - cell) (and (lamp ?c) (not (lit ?c)))))",
    ],
)
def test_universal_conditions_count(tmp_path, condition):
    actions = f"""(:action light :parameters (?c - cell) :precondition (lamp ?c) :effect (lit ?c))
      (:action finish :precondition {condition} :effect (done)) (:action move"""
    domain = [
        ("(:predicates", "(:predicates (lamp ?c) (lit ?c) (done)"),
        ("(:action move", actions),
    ]
    result = solve(
        tmp_path,
        domain,
        [("(at c3)", "(at c3) (lamp c0) (lamp c1)")],
        hyps_dat="(done)",
        obs_dat="",
    )
    assert result.goals[0].cost == 3


def test_atoms_beside_the_placeholder_belong_to_every_goal(tmp_path):
    assert costs(solve(tmp_path, problem=[("<HYPOTHESIS>", "(at c6) <HYPOTHESIS>")]))[0] == [
        math.inf,
        3,
        math.inf,
    ]


def test_costs_may_depend_on_the_objects_and_need_a_metric(tmp_path):
    domain = [
        ("(:action", "(:functions (total-cost) (toll ?c - cell)) (:action"),
        (EFFECT, "(and (at ?to) (not (at ?from)) (increase (total-cost) (toll ?to)))"),
    ]
    tolls = ("(at c3)", "(at c3) " + " ".join(f"(= (toll c{i}) {i}.0)" for i in range(7)))
    metric = ("<HYPOTHESIS>))", "<HYPOTHESIS>)) (:metric minimize (total-cost))")
    assert costs(solve(tmp_path, domain, [tolls, metric]))[0] == [3, 15, 4]
    assert "every action costs 1" in solve(tmp_path, domain, [tolls]).warnings[0]
    # In PDDL, an action whose cost has no value can't apply.
    assert (
        costs(solve(tmp_path, domain, [tolls, metric, ("(= (toll c6) 6.0)", "")]))[0][1] == math.inf
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"domain": [("(:action", "(:derived (at ?c) (next ?c ?c))\n(:action")]},
            "domain.pddl, line 9: 'at' is derived, so no effect may change it",
        ),
        (
            {"domain": [(EFFECT, "(and (at ?to) (decrease (fuel) 1))")]},
            "domain.pddl, line 8: unknown function 'fuel'",
        ),
        (
            {"domain": [(PRECONDITION, "(> (fuel) 0)")]},
            "domain.pddl, line 7: unknown function 'fuel'",
        ),
        (
            {"domain": [(PRECONDITION, "(and (at ?form))")]},
            "domain.pddl, line 7: undefined variable: '?form'",
        ),
        (
            {"domain": [(EFFECT, "(at ?to ?from)")]},
            "domain.pddl, line 8: the predicate 'at' takes 1 argument, not 2",
        ),
        (
            {"domain": [("?from ?to - cell", "?from ?to - cel")]},
            "domain.pddl, line 6: unknown type 'cel'. Did you mean 'cell'?",
        ),
        (
            {"problem": [("(next c2 c3)", "(next c2 c33)")]},
            "template.pddl, line 7: unknown object 'c33'. Did you mean 'c3'?",
        ),
        (
            {"domain": [("(:action", "(:functions (f) - cell)\n(:action")]},
            "line 5: object fluents ('f') are not supported",
        ),
        ({"problem": [("(at c3)", "(at c3))")]}, "template.pddl, line 11: "),
        (
            {"problem": [("(at c3)", "(at c3) (at 5 (at c1))")]},
            "template.pddl, line 4: timed initial literals",
        ),
    ],
)
def test_what_cannot_be_modelled_is_refused_by_name_and_line(tmp_path, changes, message):
    with pytest.raises(InputError) as caught:
        solve(tmp_path, **changes)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [
        ("GROUNDING_SECONDS", 0.2, "longer than"),
        ("GROUNDING_BYTES", 20 * 2**20, "more memory than"),
    ],
)
def test_grounding_has_limits_and_the_next_task_is_unharmed(
    tmp_path, monkeypatch, limit, value, words
):
    with (
        monkeypatch.context() as patch,
        pytest.raises(InputError, match=f"template.pddl: grounding .* {words} the limit"),
    ):
        patch.setattr(limits, limit, value)
        recognize(load_task(explosion(tmp_path / "big")))
    assert solve(tmp_path / "small", problem=[("hall", "after")]).selected == (1,)
