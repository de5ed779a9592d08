import pytest
from unified_planning import shortcuts as up
from unified_planning.plans import ActionInstance, SequentialPlan

from solver_core import InputError, recognize, task_from_problem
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


def test_a_disjunction_is_refused(hall):
    problem, at, _ = hall
    with pytest.raises(InputError, match="not a conjunction"):
        task_from_problem(problem, [up.Or(at[0], at[3])], [])
