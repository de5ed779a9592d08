"""Pictures of a task without a window, and what is wrong with one."""

import itertools
import random
from collections import deque
from dataclasses import replace
from unittest import mock

from PySide6.QtCore import QPointF, QRectF, QSize, Qt

from lpgr_gui.look import drawing, pictures
from lpgr_gui.look.theme import LIGHT
from lpgr_gui.scenes.choice import scenes_for
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.layer import Layers
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.state.answer import Sighting
from solver_core.pddl.translator import translate_task
from solver_core.search.planner import find_plans
from solver_core.search.plans import Plan, PlanStep
from solver_core.support.cancel import Cancel
from solver_core.worlds.goal_labels import goal_labels
from solver_core.worlds.world import describe

# The scene's room in a window of 1280×720.
AREA = QRectF(0, 0, 520, 380)


def planned(task, goal=0, observed=3, seconds=60):
    """The first plan found that makes the first few observations. The next one is dropped."""
    problem = translate_task(task, Cancel())
    facts, actions = problem.goal_facts(task.goals[goal]), task.percepts[:observed]
    plans = find_plans(problem, facts, actions, seconds, Cancel())
    plan = next(plans)
    plans.close()
    sightings = [Sighting(number, action) for number, action in enumerate(task.percepts, 1)]
    kept, crossed = sightings[:observed], sightings[observed : observed + 1]
    plan = plan if isinstance(plan, Plan) else None
    return picture_of(task, problem, goal, plan=plan, kept=kept, crossed=crossed)


def wandered(task, length, problem=None, **frame):
    """Random steps that reach no goal."""
    problem = problem or translate_task(task, Cancel())
    sas, chance = problem.sas, random.Random(0)
    steps, states = deque(), [sas.initial]
    while len(steps) < length and (options := sas.applicable(states[-1])):
        # Each kind of action is as likely, or the commonest would be all that happens.
        name = chance.choice(sorted({sas.operators[i].action.name for i in options}))
        operator = chance.choice(
            [o for i in options if (o := sas.operators[i]).action.name == name]
        )
        steps.append(PlanStep(operator.action, operator.cost, None))
        states.append(sas.successor(states[-1], operator))
    return picture_of(task, problem, 0, plan=Plan(tuple(steps), tuple(states), False), **frame)


def picture_of(task, problem, goal, **frame):
    world = describe(problem, task.goals)
    label = goal_labels(task.goals)[goal]
    return Picture(scenes_for(world, None)[0], Frame(world, LIGHT, goal, label, **frame))


def at(picture, time, **changes):
    return replace(picture, frame=replace(picture.frame, time=time, **changes))


def true_atoms(picture):
    variables, state = picture.frame.world.variables, picture.frame.motion()[1]
    return [variables[v][value] for v, value in enumerate(state) if value < len(variables[v])]


def image(picture, area=AREA):
    """Of the scene alone, without the caption that names the step."""
    with _afresh():
        size = area.size().toSize()
        return pictures.render(size, lambda p: picture.scene.paint(p, picture.frame, area, area))


def labels(paint, size=None):
    """Each text that is painted, the box that its letters take, and whether it was cut short."""
    found, label = [], drawing.label

    def record(painter, box, text, colour, pixels=12, align=drawing.CENTRE, bold=False):
        wanted = drawing.text_width(text, pixels, bold)
        ink = QRectF(0, 0, min(wanted, box.width()) - 1, pixels * 0.9)
        ink.moveCenter(box.center())
        if align & Qt.AlignmentFlag.AlignLeft:
            ink.moveLeft(box.left())
        elif align & Qt.AlignmentFlag.AlignRight:
            ink.moveRight(box.right())
        if text:
            found.append((text, painter.transform().mapRect(ink), wanted > box.width() + 0.01))
        label(painter, box, text, colour, pixels, align, bold)

    with mock.patch.object(drawing, "label", record), _afresh():
        pictures.render(size or QSize(1, 1), paint)
    return found


def scene_labels(picture, area=None):
    area = area or QRectF(
        QPointF(), picture.scene.least_size(picture.frame).expandedTo(AREA.size())
    )
    return labels(lambda painter: picture.scene.paint(painter, picture.frame, area, area))


def _afresh():
    """Without the layers that are kept as pixels."""
    return mock.patch.object(
        Layers, "paint", lambda _, painter, name, key, paint: list(paint(painter))
    )


def overlaps(found):
    return [(a[0], b[0]) for a, b in itertools.combinations(found, 2) if a[1].intersects(b[1])]
