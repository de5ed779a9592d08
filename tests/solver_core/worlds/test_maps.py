from dataclasses import replace

import pytest

from solver_core import load_task
from solver_core.pddl.translator import translate_task
from solver_core.support.cancel import Cancel
from solver_core.worlds.maps.model import Role
from solver_core.worlds.world import describe, outline
from tests.data import DOMAINS, SHARED, needs_published_data, published
from tests.solver_core.worlds.disguise import disguised, roles


def world(task):
    return describe(translate_task(task, Cancel()), task.goals)


def names(described, facts):
    return {described.variables[variable][value].name for variable, value in facts}


def test_the_roles_in_the_example():
    described = world(load_task("island-ferry"))
    found = described.layout
    assert found.having(Role.CARRIER) == ["ferry", "van"]
    assert found.having(Role.THING) == ["bulb", "cheese", "post", "valve", "wool"]
    assert found.homes == {"lamp": "lighthouse", "pump": "village"}
    assert found.regions == {
        "island": ("lighthouse", "pier", "village"),
        "mainland": ("farm", "harbour", "town"),
    }
    assert {(n.actions, len(n.roads)) for n in found.networks} == {(("drive",), 8), (("sail",), 2)}
    shares = {level.name: level.share for level in found.levels.values()}
    assert shares == {"flat": 0, "low": 0.25, "half": 0.5, "high": 0.75, "full": 1}


def test_the_outline_needs_no_layout():
    task = load_task("island-ferry")
    quick = outline(translate_task(task, Cancel()), task.goals)
    assert (quick.laid_out, quick.layout, world(task).scene) == (False, None, "map")


@needs_published_data
@pytest.mark.parametrize(
    ("domain", "carrier", "thing", "fixture", "positions"),
    [
        ("depots", "truck0", "crate0", "pallet0", "at in lifting on"),
        ("driverlog", "truck1", "driver1", None, "at driving in"),
        ("dwr", "r1", "ca", "k1", "at holding in loaded on"),
        ("ferry", "(at-ferry)", "c0", None, "at at-ferry on"),
        ("logistics", "apn1", "obj11", None, "at in"),
        ("miconic", "(lift-at)", "p0", None, "boarded lift-at served"),
        ("rovers", "rover0", None, "camera0", "at"),
        ("satellite", "satellite0", None, "instrument0", "pointing"),
        ("zeno-travel", "plane1", "person1", None, "at in"),
    ],
)
def test_published_roles(domain, carrier, thing, fixture, positions):
    described = world(load_task(published(domain)))
    found = described.layout
    for name, role in ((carrier, Role.CARRIER), (thing, Role.THING), (fixture, Role.FIXTURE)):
        assert name is None or found.roles[name] is role
    assert names(described, found.positions) == set(positions.split())
    assert names(described, found.levels) == ({"fuellevel"} if domain == "zeno-travel" else set())
    assert (bool(found.regions), bool(found.chain)) == (domain == "logistics", domain == "miconic")


def test_a_parcel_that_the_problem_puts_in_two_places_spoils_nothing():
    task = load_task("island-ferry")
    text = task.problem.text.replace("(at wool village)", "(at wool village) (at wool farm)")
    found = world(replace(task, problem=replace(task.problem, text=text))).layout
    assert found.roles == world(task).layout.roles


@needs_published_data
@pytest.mark.parametrize("index", [0, 13, -1])
def test_containers_pile_up_even_where_one_starts_on_two(index):
    described = world(load_task(published("dwr", index=index)))
    assert names(described, described.layout.positions) == {"at", "holding", "in", "loaded", "on"}


@pytest.mark.parametrize(
    "source",
    [
        *(
            "island-ferry",
            "word-towers",
            "morning-routine",
            "box-pushing",
            "keys-and-doors",
            "two-rooms",
        ),
        *(
            pytest.param((d, i), marks=needs_published_data, id=f"{d}{i}")
            for d in DOMAINS
            for i in (0, -1)
        ),
        *(
            pytest.param(SHARED / "competition" / name, marks=needs_published_data, id=name)
            for name in ("gripper", "elevators-opt08-strips", "transport-opt08-strips", "tpp")
        ),
    ],
)
def test_names_and_order_make_no_difference(source):
    task = load_task(published(source[0], index=source[1]) if isinstance(source, tuple) else source)
    renamed, old_names = disguised(task, seed=1)
    plain, other = world(task), world(renamed)
    assert plain.vocabulary.objects.isdisjoint(other.vocabulary.objects)
    assert other.scene == plain.scene
    if plain.scene == "map":
        assert roles(other, old_names) == roles(plain)


@needs_published_data
@pytest.mark.parametrize(
    ("domain", "scene"),
    [
        *(("cavediving-14-adl", "map"), ("scanalyzer-08-strips", "map"), ("trucks", "map")),
        *(("pipesworld-notankage", "map"), ("tidybot-opt11-strips", "map")),
        # Counters, levels and finishes are no places.
        *(("openstacks", "timeline"), ("barman-opt11-strips", "timeline")),
        *(("woodworking-opt08-strips", "timeline"), ("schedule", "timeline")),
    ],
)
def test_competition_domains(domain, scene):
    assert world(load_task(SHARED / "competition" / domain)).scene == scene


@needs_published_data
@pytest.mark.parametrize("domain", ["pipesworld-notankage", "pipesworld-tankage"])
def test_batches_travel_through_pipes(domain):
    found = world(load_task(SHARED / "competition" / domain)).layout
    assert (found.roles["b0"], found.roles["a1"]) == (Role.THING, Role.PLACE)
