"""A goal's plan as JSON, and as a plan file whose comments say what was observed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from solver_core.recognizers.result import Recognition, kept_positions
from solver_core.reports import wording
from solver_core.reports.ranking import step_number
from solver_core.reports.table import shown
from solver_core.search.plans import NoPlan, Plan
from solver_core.support.cost_units import as_number
from solver_core.tasks.model import Task


@dataclass(frozen=True)
class PlanReport:
    """`plan` was sought for the `goal`'s kept observations."""

    task: Task
    result: Recognition
    goal: int
    plan: Plan | NoPlan

    @cached_property
    def _kept(self) -> tuple[int, ...]:
        return kept_positions(self.result, self.goal)

    @property
    def _dropped(self) -> list[int]:
        return sorted(set(self.result.visible) - set(self._kept))

    def record(self) -> dict[str, Any]:
        plan = self.plan
        outcome: dict[str, Any]
        if isinstance(plan, NoPlan):
            outcome = {"steps": None, "cost": None, "optimal": False, "reason": plan.reason}
        else:
            steps = [
                {"action": str(step.action), "observation": position, "cost": as_number(step.cost)}
                for step, position in zip(plan.steps, self._positions(plan), strict=True)
            ]
            cost = as_number(plan.cost)
            outcome = {"steps": steps, "cost": cost, "optimal": plan.optimal, "reason": None}
            if plan.readings:
                readings = ((self._kept[index], state) for index, state in plan.readings)
                outcome["facts"] = [{"observation": i, "after_steps": n} for i, n in readings]
        warnings = list(self.result.warnings)
        return {"goal": self.goal, **outcome, "dropped": self._dropped, "warnings": warnings}

    def page(self, numbers: Sequence[int] | None = None) -> str:
        plan, goal = self.plan, self.task.goals[self.goal]
        name = f"{goal.name}: " if goal.name else ""
        lines = [f"; Goal {wording.letter_of(self.result, self.goal)}. {name}{goal}"]
        if isinstance(plan, NoPlan):
            lines.append(f"; {plan.reason}")
        else:
            lines += self._step_lines(plan, numbers)
            quality = "optimal" if plan.optimal else "not proved optimal"
            lines.append(f"; cost = {wording.amount(plan.cost)} ({quality})")
        lines += [
            f"; dropped {step_number(position, numbers)}: {self.task.observations[position]}"
            for position in self._dropped
        ]
        lines += [f"; Note: {warning}" for warning in self.result.warnings]
        return "\n".join(map(shown, lines))

    def _step_lines(self, plan: Plan, numbers: Sequence[int] | None) -> list[str]:
        """Each observed state is a comment after the step that brings it about."""
        width = max((len(str(step.action)) for step in plan.steps), default=0)
        timed = []
        for time, (step, position) in enumerate(
            zip(plan.steps, self._positions(plan), strict=True)
        ):
            seen = "inferred" if position is None else f"seen {step_number(position, numbers)}"
            if position is not None and (text := str(self.task.percepts[position])) != str(
                step.action
            ):
                seen += f", as {text}"
            timed.append((time + 0.5, f"{step.action!s:{width}}  ; {seen}"))
        for index, time in plan.readings:
            position = self._kept[index]
            timed.append(
                (time, f"; seen {step_number(position, numbers)}: {self.task.percepts[position]}")
            )
        return [line for _, line in sorted(timed, key=lambda pair: pair[0])]

    def _positions(self, plan: Plan) -> list[int | None]:
        return [None if s.observation is None else self._kept[s.observation] for s in plan.steps]
