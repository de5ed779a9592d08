import itertools

import pytest
from PySide6.QtCore import QRectF

from tests.lpgr_gui.scenes.houses import MANNERS, house
from tests.lpgr_gui.scenes.stories import AREA, at, overlaps, planned, scene_labels

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.mark.parametrize("manner", MANNERS)
def test_a_gate_is_on_its_way_and_opens_before_it_is_passed(tmp_path, manner):
    story = planned(house(tmp_path, manner))
    staging, frame = story.scene.staging(story.frame), story.frame
    # A lock on the study is on both of the ways into it.
    gates = 3 + (manner == "lock")
    assert len(staging.doorways) == gates
    for doorway in staging.doorways:
        road = staging.router.route(*doorway.gate.road).path()
        assert road.intersects(doorway.box.adjusted(11, 11, -11, -11))
        assert not any(QRectF(*c).intersects(doorway.label) for c in staging.ground.cards.values())
        assert bool(doorway.gate.name) == (manner in ("door", "negated"))
    for trip in staging.trips:
        passed = [d.gate for d in staging.doorways if {*d.gate.road} == {*trip[1:]}]
        assert passed and all(gate.is_open(frame.states[trip.step]) for gate in passed)
    shut = {"negated": "barred", "lock": "locked"}.get(manner, "shut")
    for time, counts in ((0, (gates, 0)), (frame.length, (1, gates - 1))):
        found = scene_labels(at(story, time), AREA)
        words = [text for text, *_ in found]
        assert (words.count(shut), words.count("open")) == counts and not overlaps(found)
    assert "lamp" in words


def test_doors_are_drawn_between_rooms_that_all_adjoin_or_lie_on_a_lattice(tmp_path):
    rooms = [f"r{x}_{y}" for x in range(3) for y in range(3)]
    lattice = [(a, b) for a, b in itertools.combinations(rooms, 2) if _adjoin(a, b)]
    triangle = list(itertools.combinations(rooms[:3], 2))
    for name, links, own in (("lattice", lattice, rooms), ("triangle", triangle, rooms[:3])):
        story = planned(house(tmp_path / name, "door", links, own))
        staging = story.scene.staging(story.frame)
        assert len(staging.doorways) == len(staging.roads[0]) == len(links)


def _adjoin(a, b):
    return abs(int(a[1]) - int(b[1])) + abs(int(a[3]) - int(b[3])) == 1
