"""The ordinary task that a sandbox's board stands for."""

from solver_core.tasks.boards import Board, cell_name
from solver_core.tasks.files.examples import example_folder
from solver_core.tasks.model import Atom, Goal, Task, TextFile
from solver_core.tasks.syntax.text import read_text


def board_task(board: Board) -> Task:
    """Walls are cells with no links, so a step onto one is impossible, not unknown."""
    rows = (" ".join(cell_name((x, y)) for x in range(board.width)) for y in range(board.height))
    links = (f"(link {cell_name(a)} {cell_name(b)})" for a, b in board.links())
    lines = [
        "(define (problem sandbox) (:domain walk)",
        *(" (:objects", *(f"  {row}" for row in rows), "  - cell)"),
        *(f" (:init (at {cell_name(board.start)})", *(f"  {link}" for link in links), " )"),
        " (:goal (and <HYPOTHESIS>)))\n",
    ]
    domain = read_text(example_folder("two-rooms") / "domain.pddl")
    goals = tuple(Goal((Atom("at", (cell_name(cell),)),)) for cell in board.goals)
    return Task("sandbox", domain, TextFile("template.pddl", "\n".join(lines)), goals, ())
