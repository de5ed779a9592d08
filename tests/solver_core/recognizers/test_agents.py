"""The probabilities under noise, under other names, and for agents that slip or change goals."""

import json
import math
from dataclasses import replace

import networkx
import pytest

from solver_core import Event, InputError, OnlineRecognizer, Settings, load_task, recognize
from solver_core.cli import main
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.question import interpret
from solver_core.recognizers.stored import restored, stored
from solver_core.recognizers.verdict import settled
from solver_core.reports.headline import headline
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom, Goal, TextFile
from tests.data import PLAIN, corridor, needs_published_data, published
from tests.walled_grids import errands, grid_task, renamed, walled_grid

QUICK = Settings(solver="highs")
GEMS = """(define (domain gems) (:predicates (at ?x) (link ?x ?y) (door ?x ?y) (open ?y) (key))
  (:action move :parameters (?x ?y) :precondition (and (at ?x) (link ?x ?y) (open ?y))
    :effect (and (not (at ?x)) (at ?y)))
  (:action unlock :parameters (?x ?y) :precondition (and (at ?x) (door ?x ?y) (key))
    :effect (and (not (key)) (open ?y))))"""


def answer(task, **settings):
    return recognize(task, replace(QUICK, **settings))


def shares(task, **settings):
    return [goal.probability for goal in answer(task, **settings).goals]


def hall(cells, goals=(0, 12), start=6):
    """A corridor from c0 to c12."""
    grid = networkx.relabel_nodes(networkx.path_graph(13), "c{}".format)
    return grid_task(grid, f"c{start}", [f"c{g}" for g in goals], [f"c{c}" for c in cells])


@pytest.mark.parametrize("solver", ["highs", "cbc"])
@pytest.mark.parametrize("epsilon", [0.2, 0.4, 0.6])
def test_the_goal_that_drops_least_leads_however_high_epsilon_is(epsilon, solver):
    first, *others = shares(load_task("noisy-sensor"), epsilon=epsilon, solver=solver)
    assert first > 2 * max(others)


def test_a_dropped_step_does_not_move_the_agent(tmp_path):
    """Both goals drop the step in the west, after which neither would be any nearer."""
    goals, east = "(at c5)\n(at c6)", "(move c3 c4)\n(move c4 c5)\n"
    clean = corridor(tmp_path / "a", hyps_dat=goals, obs_dat=east)
    noisy = corridor(tmp_path / "b", hyps_dat=goals, obs_dat=east + "(move c1 c0)")
    before, after = answer(load_task(clean)), answer(load_task(noisy), epsilon=0.4)
    assert [goal.dropped for goal in after.goals] == [(2,), (2,)]
    assert [goal.surprise for goal in after.goals] == [goal.surprise for goal in before.goals]


@pytest.mark.parametrize("agent", ["steady", "fallible", "changing"])
def test_mirror_images_are_equally_likely(agent):
    grid = networkx.relabel_nodes(networkx.grid_2d_graph(5, 5), lambda c: "c{}_{}".format(*c))
    task = grid_task(grid, "c2_0", (), ["c2_1", "c2_2"])
    text = task.domain.text.replace("(at ?x) (link", "(at ?x) (seen ?x) (link", 1)
    domain = TextFile("domain", text.replace("(at ?y))", "(at ?y) (seen ?y))"))
    sights = (("c3_4", "c4_1"), ("c1_4", "c0_1"))
    goals = tuple(Goal(tuple(Atom("seen", (cell,)) for cell in cells)) for cells in sights)
    result = answer(replace(task, domain=domain, goals=goals), agent=agent)
    assert [goal.probability for goal in result.goals] == [0.5, 0.5] and result.selected == (0, 1)


@needs_published_data
@pytest.mark.parametrize("domain", ["depots", "driverlog", "zeno-travel"])
def test_renaming_the_objects_changes_nothing(domain):
    task = load_task(published(domain, 30))
    other = renamed(task, Engine().context(task, Cancel()).problem.vocabulary.objects)
    old, new = answer(task), answer(other)
    assert task.goals != other.goals
    assert [goal.delta for goal in old.goals] == [goal.delta for goal in new.goals]
    assert [g.probability for g in old.goals] == pytest.approx([g.probability for g in new.goals])


def test_further_search_leaves_a_proved_answers_probabilities_alone():
    settings = replace(QUICK, method="exact", time_limit=60)
    result = replace(recognize(load_task(PLAIN), settings), exhaustive=False)

    def with_bounds(lower, upper):
        exact = replace(result.goals[2].exact, observed_lower=lower, observed_upper=upper)
        goals = (*result.goals[:2], replace(result.goals[2], exact=exact))
        found = interpret(settled(replace(result, goals=goals)), (), settings)
        assert found.proved
        return [goal.probability for goal in found.goals]

    assert with_bounds(3, math.inf) == with_bounds(3, 30) == with_bounds(30, 30)
    assert with_bounds(math.inf, math.inf)[2] == 0


def test_the_filters_formula():
    """One step east: the way west grows from 6 to 7, and that east shrinks to 5."""
    west, east = 0.15 + 2 * math.log(8 / 7), 2 * math.log(6 / 7)
    weights = [3 * math.exp(-0.5 * west), math.exp(-0.5 * east)]
    found = shares(hall([7]), agent="fallible", priors=(3, 1), beta=0.5)
    assert found == pytest.approx([weight / sum(weights) for weight in weights])


@pytest.mark.parametrize("method", ["lp", "exact"])
def test_a_fallible_agent_may_spoil_its_goal(tmp_path, method):
    """It spends its key on a cupboard, and walks on to the locked door of c8."""
    links = " ".join(f"(link c{i} c{i + 1}) (link c{i + 1} c{i}) (open c{i})" for i in range(8))
    cells = " ".join(f"c{i}" for i in range(9))
    problem = f"""(define (problem p) (:domain gems) (:objects cupboard {cells})
      (:init (at c2) (key) {links} (door c4 cupboard) (door c7 c8)) (:goal (and <HYPOTHESIS>)))"""
    steps = [f"(move c{i} c{i + 1})" for i in range(2, 7)]
    steps.insert(2, "(unlock c4 cupboard)")
    files = {"domain_pddl": GEMS, "template_pddl": problem, "hyps_dat": "(at c8)\n(at c0)"}
    task = load_task(corridor(tmp_path, obs_dat="\n".join(steps), **files))
    result = answer(task, agent="fallible", method=method, time_limit=60)
    assert result.selected == (0,) and result.goals[0].probability > 0.9 and not result.proved
    assert result.events == (Event(2, "slip", 0),)
    assert method == "lp" or result.goals[0].exact.observed_lower == math.inf


def test_a_changing_agent_finishes_a_goal_and_gives_one_up():
    task = hall([5, 4, 3, 4, 5, 6, 7, 8, 9, 8, 7, 6, 5], goals=(3, 12))
    result = answer(task, agent="changing")
    assert result.events == (Event(2, "finish", 0), Event(3, "turn", 1), Event(9, "turn", 0))
    assert result.selected == (0,) and not result.none_of_these
    steady = answer(task)
    assert [g.delta for g in result.goals] == [g.delta for g in steady.goals]
    assert result.least_delta == steady.least_delta and steady.events == ()


def test_events_keep_their_positions_in_the_whole_trace(tmp_path):
    trace = "(move c3 c4)\n(move c0 c6)\n{(at c4), (move c4 c3)}\n(move c3 c4)\n(at c5)\n(at c6)"
    task = load_task(corridor(tmp_path, obs_dat=trace))
    result = answer(task, agent="fallible")
    assert result.impossible == (1,) and result.events == (
        Event(3, "slip", 1),
        Event(6, "finish", 1),
    )
    hidden = answer(task, agent="fallible", observability=50, seed=1)
    assert hidden.events and {event.position for event in hidden.events} <= set(hidden.visible)


@pytest.mark.parametrize("agent", ["fallible", "changing"])
def test_the_filter_sets_noise_aside(agent):
    task, stray = hall([7, 8, 9, 10]), hall([0], start=1).observations
    noisy = replace(task, observations=(*task.observations[:2], *stray, *task.observations[2:]))
    assert answer(noisy, agent=agent, epsilon=0.2).events == (Event(2, "noise", None),)
    assert shares(noisy, agent=agent, epsilon=0.2) == shares(task, agent=agent)
    assert answer(load_task("noisy-sensor"), agent=agent, epsilon=0.2).selected == (0,)


@pytest.mark.parametrize("epsilon", [0, 0.2])
def test_live_answers_equal_fresh_ones(epsilon):
    task, _ = errands(walled_grid(0, 6), 3, 0)
    settings = replace(QUICK, agent="changing", epsilon=epsilon, priors=(1, 2, 0, 1, 1))
    live = OnlineRecognizer(task, settings)
    for observation in task.observations[::2]:
        live.observe(observation)
    fresh = Engine().recognize(live.task, settings)
    assert live.result.course == fresh.course and fresh.goals[2].probability == 0
    assert math.fsum(goal.probability for goal in fresh.goals) == pytest.approx(1)


@pytest.mark.parametrize("agent", ["fallible", "changing"])
def test_extremes(tmp_path, agent):
    assert shares(hall([]), agent=agent, priors=(3, 1)) == pytest.approx([0.75, 0.25])
    assert shares(hall([7, 8]), agent=agent, priors=(1e308, 1e308), beta=1e308) == [0, 1]
    assert shares(hall([7, 6, 7], goals=(6,)), agent=agent) == [1]
    assert shares(load_task(corridor(tmp_path, hyps_dat="(at island)")), agent=agent) == [None]
    assert answer(hall([7]), agent=agent, method="rg") == answer(hall([7]), method="rg")


@pytest.mark.parametrize("agent", ["steady", "fallible", "changing"])
def test_none_of_these(agent):
    away, settings = hall([7, 8, 9, 10], goals=(0, 3)), replace(QUICK, agent=agent)
    said = headline(recognize(away, settings), settings, away.goals, "ab")
    assert said.reason.startswith("None of these goals fits well: try more ε")
    assert not answer(hall([7, 8, 9, 10]), agent=agent).none_of_these
    assert not answer(hall([7, 6, 5, 4], goals=(0, 3)), agent=agent).none_of_these


def test_the_command_line_and_stored_settings(tmp_path, capsys):
    west = "(move c3 c2)\n(move c2 c1)\n(move c1 c0)"
    folder = corridor(tmp_path, hyps_dat="(at c6)\n(at c4)", obs_dat=west)
    command = ["recognize", str(folder), "--solver", "highs", "--agent", "fallible"]
    assert main([*command, "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["rule"], record["selected"], record["gamma_lp"]) == ("likeliest", [0], [0, 1])
    assert record["none_of_these"] and record["events"][0] == vars(Event(0, "slip", 0))
    assert main(command) == 0
    assert capsys.readouterr().out.startswith("Heading for A.\nNone of these goals fits well")
    assert restored(stored(Settings(agent="changing")), folder).agent == "changing"
    with pytest.raises(InputError, match="unknown agent"):
        Settings(agent="sly")
