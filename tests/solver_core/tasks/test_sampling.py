import itertools

from solver_core.tasks.model import Atom, Reading
from solver_core.tasks.noise import draw_noise, strays_for
from solver_core.tasks.sampling import least_epsilon, noise_budget, visible_positions


def test_the_budget_is_exact():
    assert (noise_budget(100, 0.29), noise_budget(9, 0.2), noise_budget(10, 0.3)) == (29, 1, 3)


def test_least_epsilon_gives_its_budget():
    for length in (3, 7, 100, 333):
        assert [noise_budget(length, least_epsilon(length, k)) for k in range(length)] == list(
            range(length)
        )


def test_raising_observability_only_adds_observations():
    samples = [set(visible_positions(11, percent, 4, False)) for percent in range(101)]
    assert all(a <= b for a, b in itertools.pairwise(samples))
    assert [len(samples[percent]) for percent in (0, 70, 100)] == [0, 8, 11]
    assert visible_positions(11, 30, 4, True) == (0, 1, 2, 3)
    assert visible_positions(11, 30, 4, False) != visible_positions(11, 30, 5, False)


def test_noise_comes_from_outside_the_plan_and_only_grows():
    actions = [Atom(f"a{i}") for i in range(30)]
    little, much = (draw_noise(11, rate, actions, actions[:11], 0) for rate in (0.2, 0.5))
    assert (len(little), len(much)) == (3, 6)
    assert set(little) <= set(much)
    assert not {action for _, action in much} & set(actions[:11])


def test_a_trace_of_facts_alone_gets_stray_facts_of_the_predicates_that_it_reads():
    here, there, lit, go = Atom("at", ("a",)), Atom("at", ("b",)), Atom("lit"), Atom("go")

    def strays(*trace):
        return list(strays_for(trace, [go], [(here, there), (lit,)]))

    assert strays(Reading((here,))) == [Reading((there,))]
    assert strays(Reading((lit,), whole=True)) == [Reading((lit,))]
    assert strays(Reading((here,)), go) == strays() == [go]
