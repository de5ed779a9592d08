"""The interface of a source of operator-counting constraints."""

from collections.abc import Callable
from fractions import Fraction
from typing import ClassVar

from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.lp.program import Program
from solver_core.planning.sas import Facts, SasTask
from solver_core.support.cancel import Cancel

Constrain = Callable[[Program, Facts], None]
"""Adds rows to the program of a goal."""


class Source:
    """Column i of a program is Y of operator i. A source adds rows of whole numbers.

    The operator counts of every plan must satisfy what it adds. One instance serves all goals and
    traces of a problem. Menus and options call it by its `title`. `with_conditional_effects` and
    `with_axioms` say what it gives up on such a task.
    """

    title: ClassVar[str]
    with_conditional_effects: ClassVar[str] = ""
    with_axioms: ClassVar[str] = ""

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        """A cost of 1 is `unit` to the user."""
        self.sas = sas
        self.unit = unit

    def constrain_goal(self, program: Program, goal: Facts) -> None:
        """Add what holds for every plan that reaches the goal. It counts for h and for h_Ω."""

    def for_trace(self, counting: ObservationCounting, cancel: Cancel) -> Constrain:
        """A function that adds what holds for the plans that also make the kept observations."""
        return lambda program, goal: None
