"""A plan in each domain, step by step. Only these tests know what the predicates mean."""

import pytest
from PySide6.QtCore import QRectF

from lpgr_gui.scenes.map.contents import Kind, Mood
from lpgr_gui.scenes.map.links import links
from solver_core import load_task
from tests.data import DOMAINS, needs_published_data, published
from tests.lpgr_gui.scenes.stories import (
    AREA,
    at,
    image,
    overlaps,
    planned,
    scene_labels,
    true_atoms,
    wandered,
)

pytestmark = pytest.mark.usefixtures("qapp")

# For each predicate and its number of arguments, what is in what. A number is an argument.
INSIDE = {
    **dict.fromkeys([("at", 2), ("in", 2), ("driving", 2), ("pointing", 2), ("aboard", 2)], (0, 1)),
    **dict.fromkeys([("lifting", 2), ("holding", 2), ("loaded", 2)], (1, 0)),
    ("on", 1): (0, "(at-ferry)"),
    ("at-ferry", 1): ("(at-ferry)", 0),
    ("boarded", 1): (0, "(lift-at)"),
    ("lift-at", 1): ("(lift-at)", 0),
}


def check_map(picture):
    staging = picture.scene.staging(picture.frame)
    sprites = staging.sprites(picture.frame.step)
    boxes = {name: QRectF(*box) for name, box in staging.ground.cards.items()}
    boxes |= {key: QRectF(*sprite.box) for key, sprite in sprites.items()}
    checked = 0
    for atom in true_atoms(picture):
        roles = INSIDE.get((atom.name, len(atom.args)), (0, 1) if atom.name == "on" else ())
        names = [atom.args[role] if isinstance(role, int) else role for role in roles]
        if not names or not boxes.keys() >= set(names):
            assert not (names and staging.cast.touched.issuperset(names)) or "pallet" in names
            continue
        thing, holder = (boxes[name] for name in names)
        if atom.name == "on" and len(atom.args) == 2:
            assert abs(holder.top() - thing.bottom()) < 3, atom
            assert thing.left() < holder.right() and holder.left() < thing.right(), atom
        elif names[1] in sprites and sprites[names[1]].item.kind is Kind.BASE:
            assert (
                thing.bottom() < holder.top()
                and holder.left() < thing.center().x() < holder.right()
            )
        else:
            assert holder.contains(thing), atom
        checked += 1
    assert checked


def check_clicks(picture):
    """Whatever stands in a cell or a tower is found by a click there."""
    scene, frame = picture.scene, picture.frame
    for text, box, _ in scene_labels(picture, AREA):
        if scene.name == "Blocks" and (names := scene.objects_at(frame, AREA, box.center())):
            assert not text.isalpha() or names == [text.lower()]
    spots = {
        names[0]: box.center()
        for text, box, _ in scene_labels(picture, AREA)
        if text.isalpha() and (names := scene.objects_at(frame, AREA, box.center()))
    }
    for atom in true_atoms(picture):
        if scene.name == "Blocks" and atom.name == "on":
            top, base = (spots[name] for name in atom.args)
            assert top.x() == pytest.approx(base.x()) and top.y() < base.y()
        elif scene.name == "Grid" and atom.name in ("at", "at-robot"):
            pieces = (scene.grid.agent, *scene.grid.pieces)
            (piece,) = [piece for piece in pieces if piece.name == "".join(atom.args[:-1])]
            assert piece.cell(frame.motion()[1]) == scene.grid.named[atom.args[-1]]


@needs_published_data
@pytest.mark.parametrize("domain", DOMAINS)
def test_every_step_shows(domain):
    story, last = planned(load_task(published(domain))), None
    assert story.frame.length > 3
    for time in range(story.frame.length + 1):
        # With nothing pointed out, only the state can make the difference.
        now, states = image(at(story, time, since=time)), story.frame.states
        assert now != last or states[time] == states[time - 1]
        last = now
        found = scene_labels(at(story, time))
        assert not overlaps(found) and not any(cut for *_, cut in found), time
        (check_map if story.scene.name == "Map" else check_clicks)(at(story, time))


@needs_published_data
@pytest.mark.parametrize("domain", ["depots", "dwr", "miconic", "rovers", "zeno-travel"])
def test_steps_that_reach_no_goal_hide_nothing(domain):
    story = wandered(load_task(published(domain, index=-1)), 25, acting=True)
    layout, states = story.frame.world.layout, story.frame.states
    staging = story.scene.staging(story.frame)
    for time in range(1, len(states)):
        check_map(at(story, time))
        assert not overlaps(scene_labels(at(story, time)))
        items = [sprite.item for sprite in staging.sprites(time).values()]
        lit = {item.key for item in items if item.mood not in (Mood.GHOST, Mood.GONE)}
        for fact in set(enumerate(states[time])) & layout.badges.keys():
            if fact in layout.levels:
                assert any(item.text.endswith(layout.levels[fact].name) for item in items)
            elif fact not in layout.positions and fact not in layout.implied:
                assert fact in lit
        assert all(states[time][key[0]] == key[1] for key in lit & layout.badges.keys())


@needs_published_data
def test_an_arrow_leads_from_a_sender_to_the_receiver():
    story = planned(load_task(published("rovers")))
    staging, sent = story.scene.staging(story.frame), 0
    for time, step in enumerate(story.frame.plan.steps, 1):
        lines = links(staging, at(story, time).frame, [])
        if step.action.name == "navigate":
            assert lines == []
        elif step.action.name.startswith("communicate") and lines:
            sender, receiver = (
                QRectF(*staging.sprites(time)[name].box).adjusted(-4, -4, 4, 4)
                for name in step.action.args[:2]
            )
            assert sender.contains(lines[0].p1()) and receiver.contains(lines[0].p2())
            sent += 1
    assert sent >= 2
