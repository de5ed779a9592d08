import itertools

import pytest

from lpgr_gui.scenes.picture import Picture
from lpgr_gui.scenes.timeline.scene import TimelineScene
from solver_core import load_task
from solver_core.tasks.model import Atom
from tests.lpgr_gui.driver import wait
from tests.lpgr_gui.scenes.stories import AREA, at, labels, overlaps, planned, scene_labels
from tests.solver_core.pddl.numeric_domains import action, case

pytestmark = pytest.mark.usefixtures("qapp")


def words(found):
    return [text for text, *_ in found]


def test_a_truck_carries_its_gauges_and_the_timeline_has_their_lines():
    story = planned(load_task("fuel-and-load"), observed=4)
    assert story.scene.name == "Map"
    for time, gauges in ((0, {"fuel 100", "load 0"}), (4, {"fuel 70", "load 10"})):
        found = scene_labels(at(story, time), AREA)
        assert gauges <= set(words(found)) and not overlaps(found)
    assert {"blue", "fuel 100", "load 0"} <= set(words(found))  # The idle truck's.
    found = scene_labels(at(Picture(TimelineScene(), story.frame), 2))
    assert {"fuel red = 87", "load red = 7", "100", "70", "66", "23"} <= set(words(found))
    assert not overlaps(found) and "fuel blue = 100" not in words(found)


def test_a_grid_has_its_gauges_above_it():
    cells = {(x, y): f"c{x}_{y}" for x in range(7) for y in range(7)}
    pairs = itertools.permutations(cells, 2)
    ways = [(a, b) for a, b in pairs if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    walk = "(not (at ?a)) (at ?b) (decrease (battery) 0.5) (increase (steps) 1)"
    floor = case(
        "(:predicates (at ?a) (next ?a ?b)) (:functions (battery) (steps))"
        + action("move", "?a ?b", "(at ?a) (next ?a ?b) (> (battery) 0)", walk),
        " ".join(cells.values()),
        "(at c0_0) (= (battery) 3) (= (steps) 0)"
        + "".join(f"(next {cells[a]} {cells[b]})" for a, b in ways),
        "(and (at c2_2) (> (steps) 1))",
    )
    story = at(planned(floor.task), 3)
    found = labels(lambda painter: story.paint(painter, AREA))
    assert story.scene.name == "Grid" and {"battery = 1.5", "steps > 1"} <= set(words(found))


def test_a_grid_shows_the_goals_of_a_robot_that_has_a_name():
    cells = {(x, y): f"c{x}_{y}" for x in range(7) for y in range(7)}
    pairs = itertools.permutations(cells, 2)
    ways = [(a, b) for a, b in pairs if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    floor = case(
        "(:predicates (at ?r ?a) (next ?a ?b) (clean ?a))"
        + action("move", "?r ?a ?b", "(at ?r ?a) (next ?a ?b)", "(not (at ?r ?a)) (at ?r ?b)")
        + action("suck", "?r ?a", "(at ?r ?a)", "(clean ?a)"),
        " ".join(["bot", *cells.values()]),
        "(at bot c0_0)" + "".join(f"(next {cells[a]} {cells[b]})" for a, b in ways),
        "(clean c1_1)",
    )
    grid = planned(floor.task).scene.grid
    assert grid.agent.name == "bot" and grid.named["c1_1"] in grid.marks.values()


def test_acting_and_the_why_view_give_the_numbers(launch):
    app = launch("fuel-and-load").settle()
    app.tab("Why")
    wait(lambda: app.session.explanation)
    assert any("(fuel red = " in row.reason for row in app.session.explanation.binding)
    chooser, acting = app.window.chooser, app.bench.acting
    app.command("clear-trace")
    app.command("act")
    wait(lambda: acting.walk)
    acting.take(Atom("pick-up", ("stove", "red", "depot")), seen=True)
    wait(lambda: "load red = 7" in " ".join(chooser.readings.text().split()))
    chooser.filter.setText("pick-up books red depot")
    wait(chooser.refusal.text)
    assert chooser.refusal.text().splitlines()[-1] == (
        "It needs load red + weight books ≤ capacity red, "
        "but load red = 7, weight books = 4 and capacity red = 10."
    )
