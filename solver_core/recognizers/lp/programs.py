"""The programs for h and h_Ω, made from the chosen sources."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from solver_core.constraints import SOURCES
from solver_core.constraints.observed import Observed
from solver_core.constraints.source import Source
from solver_core.lp.program import Column, Program
from solver_core.planning.sas import Facts, SasTask
from solver_core.planning.walks import Walk
from solver_core.support import limits
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

# On a smaller or a shallower map, the simplex is the quicker.
_MANY_PLACES = 1_500
_MANY_STEPS = 16


class Programs:
    """Nothing is built until a program is asked for, since some answers need none."""

    def __init__(
        self, sas: SasTask, unit: Fraction, constraints: Sequence[str], integer: bool
    ) -> None:
        self._sas = sas
        self._unit = unit
        self._constraints = constraints
        self.integer = integer
        self._bases: Recent[Facts, Program] = Recent(limits.GOALS)

    @cached_property
    def columns(self) -> list[Column]:
        return [Column(operator.action, operator.cost) for operator in self._sas.operators]

    @cached_property
    def _sources(self) -> list[Source]:
        return [SOURCES[name](self._sas, self._unit) for name in self._constraints]

    @cached_property
    def _is_deep(self) -> bool:
        """Whether the state equation holds the flow through a large map that no walk decides."""
        sas = self._sas
        large = (variable for variable, size in enumerate(sas.sizes) if size > _MANY_PLACES)
        flows = "seq" in self._constraints and not self.integer
        walks = (Walk(sas, variable) for variable in large)
        return flows and any(not walk.decides and walk.depth >= _MANY_STEPS for walk in walks)

    def plain(self, goal: Facts) -> Program:
        return self._bases.obtain(goal, lambda: self._plain(goal))

    def observed(
        self, goal: Facts, observed: Observed, rewards: Mapping[Atom, float], cancel: Cancel
    ) -> Program:
        """Kept actions earn `rewards`."""
        cancel.check()
        program = self.plain(goal).extended()
        observed.add_to(program, rewards)
        for source in self._sources:
            source.constrain_trace(program, goal, observed, cancel)
        return program

    def notes(self) -> Iterator[str]:
        """What the sources give up on this task."""
        features = (
            (self._sas.has_conditional_effects, "conditional effects", "with_conditional_effects"),
            (self._sas.axioms, "derived atoms", "with_axioms"),
        )
        for present, feature, attribute in features:
            names: dict[str, list[str]] = {}
            for name in self._constraints if present else ():
                if limit := getattr(SOURCES[name], attribute):
                    names.setdefault(limit, []).append(name)
            if names:
                parts = "; ".join(f"{limit} ({', '.join(users)})" for limit, users in names.items())
                yield f"With {feature}, h and h_Ω are sound but may be low. The LP {parts}."

    def _plain(self, goal: Facts) -> Program:
        program = Program(columns=self.columns, integer=self.integer, deep_network=self._is_deep)
        for source in self._sources:
            source.constrain_goal(program, goal)
        return program
