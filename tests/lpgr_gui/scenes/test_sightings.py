from dataclasses import replace

from PySide6.QtCore import QPointF

from lpgr_gui.scenes import steps
from lpgr_gui.scenes.grid.trail import site
from lpgr_gui.scenes.map.pins import pins_of
from lpgr_gui.scenes.picture import caption
from solver_core import load_task
from solver_core.tasks.model import Observation
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.traces import parse_percepts
from tests.lpgr_gui.scenes.stories import AREA, at, planned, scene_labels


def observed(example, text, dropped=0):
    task = load_task(example)
    percepts = parse_percepts(text, Signatures(task.domain.text, task.problem.text))
    task = replace(task, observations=tuple(map(Observation, percepts)))
    return planned(task, observed=len(percepts) - dropped)


def seen_rows(frame):
    rows = (row for row in steps.rows_of(frame) if row.observation)
    return {row.fate(frame): " ".join(text for text, _ in row.pieces) for row in rows}


def test_a_map_pins_facts_where_they_held_and_the_list_fills_in_what_was_unknown(qapp):
    trace = """(battery van ?), (load ?x van farm), (in cheese van), (in cheese van),
        |(at van pier), (at cheese lighthouse)|, (not (at ferry harbour)), (at wool town)"""
    picture = observed("island-ferry", trace, dropped=1)
    assert seen_rows(picture.frame) == {
        "seen 1": "battery van ?=full",
        "seen 2": "load ?x=cheese van farm",
        "seen 3–4": "in cheese van",
        "seen 5": "at van pier (one of)",
        "seen 6": "not at ferry harbour",
        "dropped 7": "at wool town",
    }
    pins = pins_of(picture.frame.world.layout, picture.frame)
    assert {place: [pin.text for pin in own] for place, own in pins.items()} == {
        "farm": ["◆ #1,3,4", "seen #2"],
        "pier": ["◆ #5"],
        "harbour": ["◇ #6"],
        "town": ["✕ dropped #7"],
    }
    assert "(seen as load ?x van farm).  ◆ seen 3–4: in cheese van" in caption(at(picture, 1).frame)


def test_a_fact_about_a_door_is_pinned_on_the_door(qapp):
    boxes = {text: box for text, box, _ in scene_labels(observed("smart-home", "(open back-door)"))}
    pin = boxes.pop("◆ #1").center()
    nearest = min(boxes, key=lambda text: (boxes[text].center() - pin).manhattanLength())
    assert nearest in ("back-door", "shut")


def test_a_grid_marks_a_fact_in_its_cell_and_an_unknown_move_along_its_edge(qapp):
    picture = observed("keys-and-doors", "(move ? c6_5), (at c7_5), (not (shut c9_2))")
    frame, grid = picture.frame, picture.scene.grid
    sites = [site(grid, frame, mark) for mark in steps.sightings_shown(frame)[0]]
    assert sites == [((5, 5), (6, 5)), ((7, 5), (7, 5)), ((9, 2), (9, 2))]
    assert {"1", "◆2", "◇3"} <= {text for text, _, _ in scene_labels(picture)}


def test_a_timeline_gives_an_observed_fact_a_row_that_a_click_offers(qapp):
    picture = observed("morning-routine", "(kept oats pantry)")
    wide = AREA.adjusted(0, 0, 500, 0)
    boxes = {text: box for text, box, _ in scene_labels(picture, wide)}
    y = boxes["◆1"].center().y()
    assert boxes["kept oats pantry"].top() < y < boxes["kept oats pantry"].bottom()
    offered = picture.scene.facts_at(picture.frame, wide, QPointF(300, y))
    assert list(map(str, offered)) == ["(kept oats pantry)"]


def test_towers_mark_a_fact_only_while_it_is_seen(qapp):
    picture = observed("word-towers", "(lifted t)")
    ((_, time),) = picture.frame.plan.readings
    shown = ({text for text, _, _ in scene_labels(at(picture, t))} for t in (0, time))
    assert ["◆1" in texts for texts in shown] == [False, True]
