"""Things keep their place, and goals their letters."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtTest import QTest

from lpgr_gui.panes.plan.stage import Stage
from lpgr_gui.scenes import sheets
from lpgr_gui.scenes.map.contents import Kind
from solver_core import load_task
from tests.benchmarks.scenes import largest
from tests.data import needs_published_data, published
from tests.lpgr_gui.scenes.stories import AREA, at, image, labels, planned, scene_labels, wandered

pytestmark = pytest.mark.usefixtures("qapp")


def shape(picture, area=AREA):
    """The places' centres, apart from one shift and one scale."""
    centres = picture.scene.place_centres(picture.frame, area)
    points = [complex(centres[name].x(), centres[name].y()) for name in sorted(centres)]
    return [(point - points[0]) / abs(points[1] - points[0]) for point in points]


@pytest.mark.parametrize(
    "name", ["", *(pytest.param(d, marks=needs_published_data) for d in ("rovers", "miconic"))]
)
def test_no_goal_plan_mode_or_size_moves_a_place(name):
    task = load_task(published(name) if name else "island-ferry")
    story, direct = planned(task), planned(task, goal=1, observed=0)
    fewer = planned(replace(task, goals=task.goals[2:]), observed=0)
    others = [direct, fewer, wandered(task, 30, acting=True), at(story, 0, plan=None)]
    others += [at(story, 2, beside=direct.frame), at(story, 3, since=1)]
    for picture in (story, *others):
        for area in (AREA, QRectF(0, 28, 560, 900), QRectF(0, 28, 1250, 800)):
            assert shape(picture, area) == pytest.approx(shape(story))


def test_a_dragged_place_follows_the_pointer_and_moves_no_other(qtbot):
    stage, story, moves = Stage("Plan"), wandered(load_task("island-ferry"), 3), []
    qtbot.addWidget(stage)
    stage.resize(800, 540)
    stage.show()
    stage.show_picture(story)
    stage.place_moved.connect(lambda *move: moves.append(move))
    assert stage.area().width() * stage.area().height() >= 370_000
    before = stage.place_centres()
    start, left = before["town"].toPoint(), Qt.MouseButton.LeftButton
    QTest.mouseClick(stage.viewport(), left, pos=start)
    assert not moves
    QTest.mousePress(stage.viewport(), left, pos=start)
    QTest.mouseMove(stage.viewport(), start + QPoint(40, -30))
    QTest.mouseRelease(stage.viewport(), left, pos=start + QPoint(40, -30))
    stage.show_picture(at(wandered(load_task("island-ferry"), 5), 0, spots=tuple(moves)))
    after = stage.place_centres()
    assert (after.pop("town") - before.pop("town")).toPoint() == QPoint(40, -30)
    assert after == before


def test_a_goal_is_drawn_by_its_mark_and_named_in_a_file():
    story = at(planned(load_task("keys-and-doors")), 0, marks=(4, 7, 9))
    letters = {text for text, *_ in scene_labels(story) if text.isupper()}
    assert letters == {"E", "H", "J"}
    words = [text for text, *_ in labels(sheets.side_by_side([story])[1])]
    legend = zip("EHJ", story.frame.world.goal_labels, strict=True)
    assert words[-6:] == [text for entry in legend for text in entry]
    ferry = planned(load_task("island-ferry"))
    assert image(at(ferry, 0, marks=(1, 0, 2, 3))) != image(ferry)


def test_kinds_of_carrier_differ_in_shape():
    story = wandered(load_task("island-ferry"), 0)
    items = [sprite.item for sprite in story.scene.staging(story.frame).sprites(0).values()]
    assert len({item.shape for item in items if item.kind is Kind.CARRIER}) == 2


@needs_published_data
def test_what_is_dealt_with_from_afar_is_drawn_and_the_arrow_is_in_the_key():
    story = planned(load_task(published("rovers")))
    assert "objective0" in story.scene.staging(story.frame).sprites(0)
    assert "acts on" in [entry.words for entry in story.key]


@needs_published_data
def test_what_cant_be_taken_from_a_pile_lies_on_its_base():
    story = wandered(largest("dwr"), 0, acting=True)
    sprites = story.scene.staging(story.frame).sprites(0)
    assert sprites["cg"].box.y + sprites["cg"].box.height <= sprites["p1"].box.y
