import io
from dataclasses import replace

import pytest
from PIL import Image
from PySide6.QtCore import QRectF, QSize
from PySide6.QtSvg import QSvgRenderer

from lpgr_gui.look import pictures
from lpgr_gui.scenes import sheets, steps
from lpgr_gui.scenes.map.contents import Mood
from lpgr_gui.scenes.storyboard import key_times, sheet
from lpgr_gui.scenes.timeline.scene import TimelineScene
from solver_core import load_task
from solver_core.support.cancel import Cancel
from tests.data import ROOT
from tests.lpgr_gui.scenes.stories import (
    AREA,
    at,
    image,
    labels,
    overlaps,
    planned,
    scene_labels,
    wandered,
)
from tests.lpgr_gui.scenes.test_replay import check_map

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture(scope="module")
def ferry(qapp):
    return planned(load_task("island-ferry"), observed=4)


def texts(found):
    return [text for text, *_ in found]


def test_ghosts_fill_as_the_goal_is_reached(ferry):
    def with_mood(time, mood):
        sprites = ferry.scene.staging(ferry.frame).sprites(time).values()
        return sorted(sprite.item.text for sprite in sprites if sprite.item.mood is mood)

    wanted, end = ["bulb", "post", "working"], ferry.frame.length
    assert (with_mood(0, Mood.GHOST), with_mood(0, Mood.MET)) == (wanted, [])
    assert (with_mood(end, Mood.GHOST), with_mood(end, Mood.MET)) == ([], wanted)
    for time in range(end + 1):
        check_map(at(ferry, time))


def test_a_load_glides_with_its_carrier(ferry):
    (step,) = [i for i, step in enumerate(ferry.frame.plan.steps) if step.action.name == "sail"]

    def spots(time):
        found = {text: box.center() for text, box, _ in scene_labels(at(ferry, time), AREA)}
        return found["ferry"], found["van"] - found["ferry"]

    (start, offset), (middle, then), (end, _) = (spots(step + share) for share in (0, 0.5, 1))
    assert (offset - then).manhattanLength() < 0.01
    assert min((middle - start).manhattanLength(), (middle - end).manhattanLength()) > 20


def test_what_a_step_leaves_alone_stays_where_it_is(ferry):
    staging = ferry.scene.staging(ferry.frame)
    for name in ("wool", "valve", "cheese", "pump"):
        assert len({staging.sprites(t)[name].box for t in range(ferry.frame.length + 1)}) == 1
    ghost, real = staging.sprites(0)["post", "goal"], staging.sprites(ferry.frame.length)["post"]
    assert ghost.box[:2] == real.box[:2]


def test_the_map_is_the_same_on_every_run_and_in_a_comparison(ferry):
    again = planned(load_task("island-ferry"), observed=4)
    assert image(at(again, 0, plan=ferry.frame.plan)) == image(ferry)
    direct = planned(load_task("island-ferry"), observed=0)
    left, right = at(ferry, 0, beside=direct.frame), at(direct, 0, beside=ferry.frame)
    assert left.scene.staging(left.frame).ground == right.scene.staging(right.frame).ground


@pytest.mark.parametrize(
    ("example", "text", "names"),
    [
        ("island-ferry", "van", ["van"]),
        ("island-ferry", "harbour", ["harbour"]),
        ("island-ferry", "battery full", ["van"]),
        ("word-towers", "E", ["e"]),
        ("box-pushing", "c", ["crate"]),
    ],
)
def test_objects_at_a_point(example, text, names):
    story = wandered(load_task(example), 0, acting=True)
    # The same text may also mark where the goal wants it.
    points = [box.center() for words, box, _ in scene_labels(story, AREA) if words == text]
    assert names in [story.scene.objects_at(story.frame, AREA, point) for point in points]
    assert story.scene.objects_at(story.frame, AREA, AREA.topLeft()) == []


def test_the_timeline_speaks_in_atoms(ferry):
    timeline = replace(ferry, scene=TimelineScene())
    found = scene_labels(at(timeline, 3))
    rows = {text for text in texts(found) if " " in text}
    assert {"at van farm", "in bulb van", "battery van half", "working lamp"} <= rows
    assert not any("wool" in row or "none" in row for row in rows)
    assert not overlaps(found) and image(at(timeline, 3)) != image(at(timeline, 4))


def test_dropped_observations_keep_their_place_in_the_list(ferry):
    fates = [row.fate(ferry.frame) for row in steps.rows_of(ferry.frame)]
    assert [fate for fate in fates if fate != "inferred"] == [
        *(f"seen {n}" for n in (1, 2, 3, 4)),
        "dropped 5",
    ]
    assert fates.index("dropped 5") == fates.index("seen 4") + 1


@pytest.mark.parametrize("width", [200, 330, 800])
def test_the_key_is_never_cut_off(ferry, width):
    whole = QRectF(0, 0, width, 420)
    found = {text: (box, cut) for text, box, cut in labels(lambda p: ferry.paint(p, whole))}
    for entry in ferry.key:
        box, cut = found[entry.words]
        assert whole.contains(box) and not cut


def test_exports_hold_the_label_and_the_steps_and_no_hint(ferry):
    size, paint = sheets.side_by_side([ferry])
    words = texts(labels(paint))
    assert {"A", "Light the lighthouse", "repair", "dropped 5"} <= set(words)
    assert not any("play" in text.lower() or "click" in text.lower() for text in words)
    svg = pictures.svg_bytes(size, paint)
    assert QSvgRenderer(svg).isValid() and b"lighthouse" in svg
    short = wandered(load_task("island-ferry"), 2)
    gif = Image.open(io.BytesIO(pictures.gif_bytes(sheets.frames([short], 1, Cancel()))))
    assert gif.n_frames > 6


def test_the_storyboard_tells_every_step(ferry):
    size, paint = sheet(ferry)
    found = labels(paint, QSize(1, 1))
    told = [text for text in texts(found) if text in ferry.frame.world.vocabulary.actions]
    assert told[2:] == [row.what.name for row in steps.rows_of(ferry.frame)]
    assert not overlaps(found)
    assert all(QRectF(0, 0, size.width(), size.height()).contains(box) for _, box, _ in found)
    assert key_times(0) == [0] and len(key_times(500)) <= 20 and key_times(500)[-1] == 500


@pytest.mark.parametrize(
    "case", sorted((ROOT / "tests/cases/language").iterdir()), ids=lambda p: p.name
)
def test_formulas_axioms_and_conditional_effects_are_drawn(case):
    story = wandered(load_task(case), 4)
    for scene in (story.scene, TimelineScene()):
        for goal in range(len(story.frame.world.goals)):
            start, end = (
                at(replace(story, scene=scene), t, goal=goal) for t in (0, story.frame.length)
            )
            assert image(start) != image(end) or not story.frame.length
