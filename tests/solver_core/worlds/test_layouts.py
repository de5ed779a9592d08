import hashlib
import re
from dataclasses import replace

import pytest

from solver_core import load_task
from solver_core.authoring.sandbox import board_task
from solver_core.pddl.translator import translate_task
from solver_core.support.cancel import Cancel
from solver_core.tasks.boards import Board
from solver_core.worlds.blocks import Blocks
from solver_core.worlds.grid import Grid
from solver_core.worlds.maps.model import Map
from solver_core.worlds.world import describe
from tests.data import DOMAINS, PLAIN, needs_published_data, published


def world(task, rename=()):
    """Names that match a pattern in `rename` become meaningless."""

    def scramble(file):
        def new(match):
            if not any(re.fullmatch(pattern, match[0]) for pattern in rename):
                return match[0]
            return "x" + hashlib.sha1(match[0].encode()).hexdigest()[:9].translate(
                str.maketrans("0123456789", "ghijklmnop")
            )

        return replace(file, text=re.sub(r"(?<![:?\w-])[a-z][\w-]*", new, file.text.lower()))

    task = replace(task, domain=scramble(task.domain), problem=scramble(task.problem), goals=())
    return describe(translate_task(task, Cancel()), ())


def declared_names(task):
    vocabulary = world(task).vocabulary
    domain = re.search(r"\(domain\s+([\w-]+)", task.domain.text.lower())[1]
    return [re.escape(name) for name in (*vocabulary.predicates, *vocabulary.actions, domain)]


def picture(described):
    grid = described.layout
    pieces = sorted((p.name, p.cell(described.initial), p.slides) for p in grid.pieces)
    locks = sorted((lock.cell, lock.keys) for lock in grid.locks)
    return (
        grid.width,
        grid.height,
        grid.floor,
        grid.links,
        grid.agent.cell(described.initial),
        pieces,
        locks,
    )


@needs_published_data
@pytest.mark.parametrize("domain", DOMAINS)
@pytest.mark.parametrize("index", [0, 18, -1])
def test_each_domain_gets_the_layout_that_fits(domain, index):
    expected = {"easy-ipc-grid": Grid, "sokoban": Grid, "blocks-world": Blocks}.get(domain, Map)
    assert type(world(load_task(published(domain, index=index))).layout) is expected


@needs_published_data
@pytest.mark.parametrize("domain", ["easy-ipc-grid", "sokoban"])
@pytest.mark.parametrize("index", [0, -1])
def test_published_grids_are_true_whatever_the_names(domain, index):
    task = load_task(published(domain, index=index))
    described = world(task)
    assert picture(described) == picture(world(task, declared_names(task)))
    grid, text = described.layout, task.problem.text.lower()
    for a, b, way in re.findall(r"\((?:conn|adjacent) (\S+) ([^\s)]+) ?(\w*)", text):
        (ax, ay), (bx, by) = grid.named[a], grid.named[b]
        steps = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
        assert (bx - ax, by - ay) in ([steps[way]] if way else steps.values())
    assert {lock.cell for lock in grid.locks} == {
        grid.named[c] for c in re.findall(r"\(locked (\w+)", text)
    }
    placed = {name: grid.named[cell] for name, cell in re.findall(r"\(at (\S+) ([^\s)]+)", text)}
    assert {piece.name: piece.cell(described.initial) for piece in grid.pieces} == placed


def test_keys_locks_boxes_and_one_way_links():
    keys = world(load_task("keys-and-doors"))
    assert picture(keys)[4:] == (
        (5, 5),
        [("brass", (10, 5), False), ("iron", (0, 5), False)],
        [((1, 2), ("brass",)), ((9, 2), ("iron",))],
    )
    assert picture(world(load_task("box-pushing")))[5] == [
        ("barrel", (4, 2), True),
        ("crate", (2, 2), True),
    ]
    links = world(load_task("noisy-sensor")).layout.links
    assert {(a, b) for a, b in links if (b, a) not in links} == {((6, 0), (7, 0))}


def test_a_grid_with_meaningless_cell_names_is_laid_out_by_shape():
    grid = world(
        board_task(Board(7, 5, frozenset({(2, 2), (3, 2)}), (0, 4), ((6, 0),))), [r"c\d+_\d+"]
    ).layout
    assert (sorted((grid.width, grid.height)), len(grid.floor)) == ([5, 7], 33)
    assert all(abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1 for a, b in grid.links)


def test_a_corridor_is_a_row():
    grid = world(load_task(PLAIN)).layout
    assert (grid.width, grid.height) == (7, 1)


def test_towers():
    towers = world(load_task("word-towers"))
    assert towers.layout.towers(enumerate(towers.initial)) == (
        [["a", "l", "t"], ["e"], ["p", "n"]],
        [],
    )
    assert sorted(towers.layout.held.values()) == list("aelnpt")
