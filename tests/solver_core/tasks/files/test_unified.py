import math
from fractions import Fraction

import pytest
from unified_planning import shortcuts as up
from unified_planning.model import UPState
from unified_planning.plans import ActionInstance, SequentialPlan

from solver_core import InputError, Settings, recognize, task_from_problem
from tests.data import costs


@pytest.fixture
def hall():
    """With names that PDDL can't spell, and a cost."""
    room = up.UserType("Room")
    at, door = up.Fluent("At", room=room), up.Fluent("door", a=room, b=room)
    go = up.InstantaneousAction("go to", a=room, b=room)
    go.add_precondition(up.And(at(go.a), door(go.a, go.b)))
    go.add_effect(at(go.a), False)
    go.add_effect(at(go.b), True)
    problem = up.Problem("hall")
    rooms = [up.Object(f"{number}. Room", room) for number in range(4)]
    problem.add_objects(rooms)
    problem.add_action(go)
    for fluent in (at, door):
        problem.add_fluent(fluent, default_initial_value=False)
    for a, b in ((0, 1), (1, 2), (2, 3), (3, 2), (2, 1), (1, 0)):
        problem.set_initial_value(door(rooms[a], rooms[b]), True)
    problem.set_initial_value(at(rooms[1]), True)
    problem.add_quality_metric(up.MinimizeActionCosts({go: 2}))
    return problem, [at(r) for r in rooms], ActionInstance(go, (rooms[1], rooms[2]))


def test_a_problem_with_its_goals_and_action_instances(hall):
    problem, at, step = hall
    for observations in ([step], SequentialPlan([step])):
        result = recognize(
            task_from_problem(problem, [at[0], [at[3], up.Not(at[0])]], observations)
        )
        assert (costs(result), result.selected) == (([2, 4], [6, 4]), (1,))


def test_facts_and_states_may_be_observed(hall):
    problem, at, step = hall
    state = UPState(problem.initial_values, problem).make_child(
        {at[1]: up.FALSE(), at[2]: up.TRUE()}
    )
    for trace, observed_costs in (
        ([at[2]], [6, 4]),
        ([state, at[1]], [6, 8]),
        ([step, up.And(up.Not(at[2]), up.Not(at[1]))], [6, 4]),
        ([[up.Not(at[0]), up.Not(at[1])]], [6, 4]),
        ([up.Or(at[0], at[2])], [2, 4]),
    ):
        task = task_from_problem(problem, [at[0], at[3]], trace)
        found = [goal.exact for goal in recognize(task, Settings(method="exact")).goals]
        assert [goal.observed_lower for goal in found] == observed_costs, trace
    assert str(task_from_problem(problem, at, [state]).observations[0]) == "(:state (at o_2__room))"
    for wrong, words in (
        ([at[0], up.Not(at[0])], "line 2: .* both true and false"),
        (up.Implies(at[0], at[1]), "line 2: .* no fluent or comparison"),
        ([], "line 2: this list holds no fact"),
    ):
        with pytest.raises(InputError, match=words):
            task_from_problem(problem, at, [step, wrong])


def test_a_goal_may_be_any_formula(hall):
    problem, at, step = hall
    room = up.Variable("a room", problem.user_type("Room"))
    door, here, end = problem.fluent("door"), problem.fluent("At"), at[3].arg(0)
    goals = [
        up.Or(at[0], at[3]),
        up.Exists(up.And(here(room), door(room, end)), room),
        up.Forall(up.Implies(here(room), up.Equals(room, end)), room),
        [up.Iff(at[1], at[2]), up.Not(at[0])],
    ]
    task = task_from_problem(problem, goals, [step])
    assert str(task.goals[0]) == "(or (at o_0__room) (at o_3__room))"
    found = [goal.exact for goal in recognize(task, Settings(method="exact")).goals]
    assert [(goal.lower, goal.observed_lower) for goal in found] == [(2, 4), (2, 2), (4, 4), (4, 4)]


def test_actions_that_do_nothing_or_never_apply_may_be_observed(hall):
    problem, at, step = hall
    wait, fly = up.InstantaneousAction("wait"), up.InstantaneousAction("fly")
    fly.add_precondition(up.FALSE())
    fly.add_effect(at[3], True)
    problem.add_actions([wait, fly])
    problem.add_goal(up.FALSE())
    problem.clear_quality_metrics()
    problem.add_quality_metric(up.MinimizeActionCosts({wait: 7}, default=2))
    before = str(problem)
    trace = [ActionInstance(wait), ActionInstance(fly), step]
    result = recognize(task_from_problem(problem, [at[3]], trace))
    assert (costs(result), result.impossible, str(problem)) == (([4], [11]), (1,), before)


def test_a_bounded_integer_keeps_to_its_bounds(hall):
    problem, at, step = hall
    charge, wear = up.Fluent("Charge", up.IntType(0, 2)), up.Fluent("wear", up.IntType(0, 4))
    problem.add_fluent(charge, default_initial_value=1)
    problem.add_fluent(wear, default_initial_value=0)
    go, rest = problem.action("go to"), up.InstantaneousAction("rest")
    go.add_decrease_effect(charge, 1)
    go.add_increase_effect(wear, 1)
    go.add_increase_effect(wear, 2, at[2])
    rest.add_increase_effect(charge, 1)
    problem.add_action(rest)
    problem.clear_quality_metrics()
    goals = [at[3], [at[2], up.Equals(charge, 2)], up.GT(charge, 2), up.GE(wear - charge, 5)]
    goals.append([at[0], up.GE(wear / 2, Fraction(4, 3))])
    task = task_from_problem(problem, goals, [step])
    found = [goal.exact for goal in recognize(task, Settings(method="exact")).goals]
    assert [goal.observed_lower for goal in found] == [3, 3, math.inf, math.inf, math.inf]
    rested = UPState({**problem.initial_values, charge(): up.Int(2)}, problem)
    for seen in (up.GT(charge, 1), up.Not(up.LE(charge, 1)), rested):
        result = recognize(task_from_problem(problem, [at[0]], [seen]), Settings(method="exact"))
        assert result.goals[0].exact.observed_lower == 2


@pytest.mark.parametrize(("sip", "full"), [(Fraction(1, 3), 1), (0.1, 0.3)])
def test_fractions_are_exact_and_floats_are_their_decimals(sip, full):
    problem, level = up.Problem("cup"), up.Fluent("level", up.RealType(0, 1))
    problem.add_fluent(level, default_initial_value=sip)
    pour = up.InstantaneousAction("pour")
    pour.add_increase_effect(level, sip)
    problem.add_action(pour)
    task = task_from_problem(problem, [up.Equals(level, full)], [])
    assert costs(recognize(task, Settings(solver="highs"))) == ([2], [2])


def test_simulated_effects_are_refused(hall):
    problem, at, _ = hall
    jump = up.InstantaneousAction("jump")
    jump.set_simulated_effect(up.SimulatedEffect([at[3]], lambda *_: [up.TRUE()]))
    problem.add_action(jump)
    with pytest.raises(InputError, match="simulated effects, as in the action 'jump'"):
        task_from_problem(problem, [at[3]], [])


@pytest.mark.parametrize(
    ("goal", "step", "words"),
    [
        ("(at a)", None, "goals, line 1: '(at a)' is no Boolean expression"),
        (up.Fluent("lit"), None, "goals, line 1: 'lit' is not part of the problem"),
        (
            up.LT(up.Fluent("fuel", up.IntType()), 3),
            None,
            "goals, line 1: 'fuel' is not part of the problem",
        ),
        (None, "go", "observations, line 1: 'go' is no ActionInstance"),
        (None, ActionInstance(up.InstantaneousAction("hop")), "'hop' is not part of the problem"),
    ],
)
def test_what_is_no_goal_or_step_is_refused(hall, goal, step, words):
    problem, at, _ = hall
    with pytest.raises(InputError) as caught:
        task_from_problem(problem, [at[0] if goal is None else goal], [step] if step else [])
    assert words in str(caught.value)
