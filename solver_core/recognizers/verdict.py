"""The one answer that everything shows or exports. Safe to import in the window."""

import enum
import math
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

from solver_core.recognizers.proof import CostBounds, Proof, cost_bounds, proof_from
from solver_core.recognizers.result import Course, Recognition, WholeCosts, amended, with_costs
from solver_core.recognizers.settings import Settings
from solver_core.search.plans import Plan
from solver_core.support.cache import remember_last


class Rule(enum.Enum):
    """What selected the goals."""

    LEAST_DELTA = "least-delta"
    """Γ^LP. Any search so far has not changed it."""
    UNCERTAINTY = "uncertainty"
    """Γ^μ, which the settings asked for."""
    SCORE = "score"
    """A rival's highest scores."""
    CORRECTED = "corrected"
    """Γ^LP, less the goals that an unfinished search proved out, with those that it proved in."""
    RATIO = "ratio"
    """Proved: the goals whose h*_Ω / h* is at most that of a goal with the least detour."""
    LIKELIEST = "likeliest"
    """The likeliest goals of a fallible or a changing agent. Search proves nothing about them."""


@dataclass(frozen=True)
class Verdict:
    """Goals are given by index, and costs are whole.

    `detours` has each goal's δ, moved into the bounds that search has put on h*_Ω − h*. `keys`
    sort the goals, and are equal for a tie: the selected first, and then by detour, by score or by
    probability. Those of a proved answer are the same in every run.
    """

    selected: tuple[int, ...]
    rule: Rule
    keys: tuple[tuple[bool, float], ...]
    detours: tuple[float, ...]
    proved_in: frozenset[int] = frozenset()
    proved_out: frozenset[int] = frozenset()

    @property
    def order(self) -> tuple[int, ...]:
        return tuple(sorted(range(len(self.keys)), key=self.keys.__getitem__))

    @property
    def proved(self) -> bool:
        return self.rule is Rule.RATIO


def verdict(result: Recognition, settings: Settings) -> Verdict:
    """The verdict on any method's result, finished or not."""
    goals = result.goals
    if any(goal.score is not None for goal in goals):
        keys = tuple((goal.index not in result.selected, -(goal.score or 0)) for goal in goals)
        return Verdict(result.selected, Rule.SCORE, keys, (math.inf,) * len(goals))
    if result.course:
        return _by_probability(result.course, _by_costs(result, False).detours)
    hedge = settings.uncertainty and settings.method == "lp"
    return _by_costs(result, hedge)


def settled(result: Recognition) -> Recognition:
    """An exact result whose `selected` and marks of proof follow from its bounds."""
    found = _by_costs(result, False)
    decided = found.proved_in | found.proved_out
    goals = tuple(
        amended(goal, exact=replace(goal.exact, proved=not goal.exact.proved))
        if goal.exact and goal.exact.proved != (goal.index in decided)
        else goal
        for goal in result.goals
    )
    return replace(result, goals=goals, selected=found.selected)


def tightened(result: Recognition, index: int, plan: Plan) -> Recognition:
    """An exact result, with what a plan for one of its goals adds to the bounds.

    The plan is one from `find_plans`, for some or none of the result's visible observations.
    """
    whole = result.goals[index].whole
    if whole.bounds is None:
        return result
    possible = len(result.visible) - len(result.impossible)
    required = min(len(result.visible) - result.budget, possible)
    made, cost = plan.made, int(plan.cost / whole.unit)
    lower, upper, observed_lower, observed_upper = whole.bounds
    if made >= required and (plan.complete or not result.complete):
        observed_upper = min(observed_upper, cost)
    if plan.optimal and not made:
        lower = max(lower, cost)
    # Where observations may be dropped, another choice of them might be cheaper.
    if plan.optimal and (required == possible or not made):
        observed_lower = max(observed_lower, cost)
    whole = whole._replace(bounds=(lower, min(upper, cost), observed_lower, observed_upper))
    goals = tuple(with_costs(g, whole) if g.index == index else g for g in result.goals)
    return settled(replace(result, goals=goals))


@remember_last  # The headline, its reason and the ranking each ask about one result.
def _by_costs(result: Recognition, hedge: bool) -> Verdict:
    costs = [goal.whole for goal in result.goals]
    selected, rule = result.least_delta, Rule.LEAST_DELTA
    detours = tuple(whole.delta for whole in costs)
    inside = outside = frozenset[int]()
    if ranges := [cost_bounds(*whole.bounds) for whole in costs if whole.bounds]:
        proof = proof_from(tuple(ranges))
        inside, outside = proof.proved_in, proof.proved_out
        detours = tuple(map(_detour, detours, ranges))
        selected = _corrected(result, proof)
        if not proof.undecided:
            rule = Rule.RATIO
        elif selected != result.least_delta:
            rule = Rule.CORRECTED
    if hedge:
        selected, rule = result.within_uncertainty, Rule.UNCERTAINTY
    chosen = set(selected)
    ranked = detours
    if len(inside | outside) == len(costs) and not result.exhaustive:
        ranked = _repeatable(costs, detours, set(result.least_delta) if hedge else chosen)
    keys = tuple((index not in chosen, detour) for index, detour in enumerate(ranked))
    return Verdict(selected, rule, keys, detours, inside, outside)


def _by_probability(course: Course, detours: tuple[float, ...]) -> Verdict:
    # Nine digits of each, so that goals tie in whatever order their scores were added up.
    shares = [float(f"{share or 0:.9g}") for share in course.probabilities]
    top = max(shares) or None
    selected = tuple(index for index, share in enumerate(shares) if share == top)
    return Verdict(selected, Rule.LIKELIEST, tuple((s != top, -s) for s in shares), detours)


def _repeatable(
    costs: Sequence[WholeCosts], detours: Sequence[float], leaders: Set[int]
) -> tuple[float, ...]:
    """The LP's δ, with the leaders tied at their least, and ∞ for a goal that has no plan.

    Other bounds don't count, since they depend on how far each search has come.
    """
    deltas = [math.inf if d == math.inf else c.delta for c, d in zip(costs, detours, strict=True)]
    least = min((deltas[index] for index in leaders), default=0)
    # The LP may not have reached a goal that search has proved in.
    least = 0 if least == math.inf else least
    return tuple(
        least if index in leaders and detours[index] < math.inf else max(least, delta)
        for index, delta in enumerate(deltas)
    )


def _corrected(result: Recognition, proof: Proof) -> tuple[int, ...]:
    """Γ^LP as search corrects it. If that leaves none, the undecided goals of least δ.

    A pending goal has no δ yet, and so doesn't tie with the others.
    """
    kept = proof.proved_in | (set(result.least_delta) - proof.proved_out)
    if kept:
        return tuple(sorted(kept))
    deltas = {i: result.goals[i].whole.delta for i in set(proof.undecided) - set(result.pending)}
    least = min(deltas.values(), default=math.inf)
    return tuple(sorted(i for i, delta in deltas.items() if delta == least))


def _detour(delta: float, bounds: CostBounds) -> float:
    return min(max(delta, bounds.least_detour), bounds.most_detour)
