from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, QRectF

from lpgr_gui.scenes.grid.floor import CELL
from lpgr_gui.scenes.grid.things import key_rows
from lpgr_gui.scenes.grid.trail import lane
from lpgr_gui.scenes.timeline.scene import TimelineScene
from lpgr_gui.state.answer import Sighting
from solver_core import load_task
from solver_core.search.plans import PlanStep
from tests.benchmarks.buildings import rooms, site
from tests.lpgr_gui.scenes.stories import AREA, at, image, labels, overlaps, scene_labels, wandered

pytestmark = pytest.mark.usefixtures("qapp")


def all_seen(example, length=300):
    story = wandered(load_task(example), length)
    plan = story.frame.plan
    steps = tuple(PlanStep(step.action, step.cost, i) for i, step in enumerate(plan.steps))
    kept = [Sighting(number, step.action) for number, step in enumerate(steps, 1)]
    return at(story, len(steps), plan=replace(plan, steps=steps), kept=kept)


@pytest.mark.parametrize("example", ["two-rooms", "keys-and-doors"])
def test_a_grid_numbers_some_of_hundreds_of_observations(example):
    found = scene_labels(all_seen(example), AREA)
    assert 5 < sum(text.isdigit() for text, *_ in found) < 60
    assert not overlaps(found) and all(AREA.contains(box) for _, box, _ in found)


def test_a_long_trail_fades_with_age():
    story = all_seen("two-rooms")
    grid, placement, picture = story.scene.grid, story.scene.placement(AREA), image(story)
    moves = [move for s in story.frame.kept if (move := grid.where(s.percept))]
    old = [move for move in moves[:100] if move not in moves[100:]]

    def darkest(some):
        points = (placement.map(lane(move).pointAt(0.2)).toPoint() for move in some)
        return min(picture.pixelColor(point).lightness() for point in points)

    assert darkest(moves[-8:]) + 80 < sorted(darkest([move]) for move in old)[len(old) // 2]


def test_a_timeline_numbers_only_the_columns_that_have_room():
    story, scene = all_seen("two-rooms"), TimelineScene()
    area = QRectF(QPointF(), scene.least_size(story.frame))
    found = labels(lambda painter: scene.paint(painter, story.frame, area, area))
    numbers = [entry for entry in found if entry[0].isdigit()]
    assert len(numbers) > 100 and not overlaps(numbers)


def test_the_keys_of_one_cell_are_all_named_or_else_counted(qapp):
    def texts(tags, rows):
        return [text for _, text in key_rows(QPointF(), list(tags), rows)]

    assert texts("12345", 3) == ["1,2", "3,4", "5"]
    assert texts("12", 1) == ["1,2"]
    assert texts("1234567", 1) == ["×7"]


def test_on_a_large_floor_each_goal_is_legible_and_a_click_near_it_counts():
    story = wandered(site(rooms, 70, "sights", goals=3, observations=2), 5)
    scene, frame = story.scene, story.frame
    letters = {text: box for text, box, _ in scene_labels(story, AREA) if text in ("A", "B", "C")}
    cell = CELL * scene.placement(AREA).m11()
    assert len(letters) == 3 and all(box.height() > max(8, cell) for box in letters.values())
    assert 1 in scene.goals_at(frame, AREA, letters["B"].center() + QPointF(0, cell))
