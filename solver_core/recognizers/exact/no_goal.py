"""Why search selects no goal. A higher ε is advised only once a plan shows that it helps."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from solver_core.recognizers.exact.prover import Prover
from solver_core.recognizers.result import NO_EPSILON_HELPS, NO_GOAL_REACHABLE, Recognition
from solver_core.search.bounds import Bounds
from solver_core.search.portfolio.runs import Portfolio
from solver_core.search.portfolio.scheduler import Demand
from solver_core.support.cancel import Cancel

_NO_COMPLYING_PLAN = "No goal has a plan that makes the observations in their order."


def with_cause(
    lp_result: Recognition, prover: Prover, deadline: float, cancel: Cancel
) -> Recognition:
    """The LP's result, with its own advice replaced where search knows better."""

    def any_plan(portfolios: Sequence[Portfolio]) -> bool | None:
        """None if the time runs out first."""

        def demands() -> list[Demand]:
            found = any(portfolio.bounds.plan is not None for portfolio in portfolios)
            return [] if found else [Demand(n, lower=1, upper=1) for n in portfolios if n.runs]

        deque(prover.work(demands, deadline, cancel), maxlen=0)
        if any(portfolio.bounds.plan is not None for portfolio in portfolios):
            return True
        return False if all(n.bounds.lower == math.inf for n in portfolios) else None

    def saying(cause: str, epsilon: float | None = None) -> Recognition:
        others = (note for note in lp_result.warnings if not note.startswith("No goal"))
        return replace(lp_result, warnings=(cause, *others), feasible_epsilon=epsilon)

    reachable = any_plan([candidate.portfolios[0] for candidate in prover.candidates])
    if reachable is False:
        return saying(NO_GOAL_REACHABLE)
    if not (lp_result.selected or lp_result.pending or lp_result.feasible_epsilon):
        return lp_result  # The LP has shown that no ε helps.
    # ε is below 1, so one observation always stays.
    lenient = []
    for candidate in prover.candidates:
        if candidate.plain.lower < math.inf and candidate.observed.query.evidence.required > 1:
            lenient.append(Bounds(candidate.observed.query.requiring(1)))
            lenient[-1].offer(candidate.plain.plan)
    helps = reachable and any_plan(list(map(Portfolio, lenient)))
    if helps and lp_result.feasible_epsilon:
        return lp_result
    advice = {True: " Raise ε.", False: f" {NO_EPSILON_HELPS}", None: ""}[helps]
    return saying(_NO_COMPLYING_PLAN + advice)
