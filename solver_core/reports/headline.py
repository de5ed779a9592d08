"""The answer as the window says it: the goal, how sure that is, and why the next one lost.

Its sentences hold goals' labels, which are users' text.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.proof import CostBounds
from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import Rule, Verdict, verdict
from solver_core.reports.ranking import ranked
from solver_core.reports.reasons import course_so_far, misfit_advice
from solver_core.reports.wording import count, letter_of, percent, shortened
from solver_core.support.cost_units import amount, in_units
from solver_core.tasks.model import Goal
from solver_core.worlds.goal_labels import goal_labels

_LABEL_LENGTH = 34
_MOST_LETTERS = 4
_NOTICEABLE_SURPRISE = 0.001
_NO_EVIDENCE = "So nothing tells the goals apart. Act a trace out, or simulate an agent."
_NO_RIVAL = "It is the only candidate, so it wins with no rival."
_ALONE = "There is only one candidate. Add a goal or ask for rivals, and then act a trace out."


class Headline(NamedTuple):
    """`goal` is the one that the `title` names, if any. `others` counts those that tie with it."""

    title: str
    reason: str
    goal: int | None = None
    others: int = 0

    def __str__(self) -> str:
        return self.title + f", or {count(self.others, 'other')}" * bool(self.others)


class Detour(NamedTuple):
    """The best that is known of h*_Ω − h*: its value if `exact`, or else the LP's δ within bounds.

    It is `at_least` this if search has proved that much.
    """

    cost: float
    exact: bool = False
    at_least: bool = False


def detour(goal: GoalEstimate, found: Verdict) -> Detour:
    whole = goal.whole.delta if found.rule is Rule.SCORE else found.detours[goal.index]
    cost = in_units(whole, goal.whole.unit)
    if goal.whole.bounds is None:
        return Detour(cost)
    bounds = CostBounds(*goal.whole.bounds)
    return Detour(cost, bounds.least_detour == bounds.most_detour, 0 < whole == bounds.least_detour)


def headline(
    result: Recognition,
    settings: Settings,
    goals: Sequence[Goal],
    labels: Sequence[str],
    has_facts: bool = False,
) -> Headline:
    """A trace that `has_facts` is not spoken of as steps."""
    if result.pending:
        solved = len(result.goals) - len(result.pending)
        return Headline("Solving…", f"The LP has solved {solved} of {len(result.goals)} goals.")
    if not result.selected:
        no_goal = (warning for warning in result.warnings if warning.startswith("No goal"))
        return Headline("No goal fits", next(no_goal, "No goal is in reach."))
    if not result.visible:
        return Headline("Nothing has been observed", _NO_EVIDENCE if goals[1:] else _ALONE)
    story, others = _Story(result, settings, goals, labels), len(result.selected) - 1
    misfit = misfit_advice(result, settings)
    reason = " ".join(filter(None, (misfit, *story.sentences(has_facts))))
    shares = {(percent(goal.probability), goal.score) for goal in result.goals}
    if len(shares) == 1 and others == len(goals) - 1 > 0:
        return Headline(
            "Could be any of the goals", misfit or "Nothing that was seen tells them apart."
        )
    return Headline(labels[story.leader.index], reason, story.leader.index, others)


class _Story:
    def __init__(
        self, result: Recognition, settings: Settings, goals: Sequence[Goal], labels: Sequence[str]
    ) -> None:
        self._result, self._settings, self._goals, self._labels = result, settings, goals, labels
        self._found = verdict(result, settings)
        self.leader, *self._rest = ranked(result, settings)

    def sentences(self, has_facts: bool) -> list[str]:
        if self._found.rule is Rule.SCORE:
            return [_NO_RIVAL * (not self._rest), *self._by_score()]
        chance = f"{percent(self.leader.probability)} likely."
        if self._result.none_of_these:
            chance = f"Among them, this one is {chance}"
        if self._found.rule is Rule.LIKELIEST:
            next_ones = (
                f"Runner-up {self._name(g)} has {percent(g.probability)}." for g in self._rest[:1]
            )
            return [chance * bool(self._rest), course_so_far(self._result), *next_ones]
        if not self._rest:
            return [_NO_RIVAL, self._fit(has_facts)]
        return [
            chance,
            self._fit(has_facts),
            self._tie(),
            self._runner_up(),
            self._priors(),
            self._overruled(),
        ]

    def _name(self, goal: GoalEstimate) -> str:
        """A long label gives way to what the goal wants and the leader doesn't."""
        tag, label = letter_of(self._result, goal.index), self._labels[goal.index]
        own, leader = self._goals[goal.index], self._goals[self.leader.index]
        different = tuple(atom for atom in own.atoms if atom not in leader.atoms)
        if (
            len(label) > _LABEL_LENGTH
            and not (own.name or own.formula)
            and 0 < len(different) < len(own.atoms)
        ):
            (words,) = goal_labels([Goal(different)])
            return f"{tag} (with “{shortened(words, 2 * _LABEL_LENGTH)}”)"
        return f"{tag} “{shortened(label, 2 * _LABEL_LENGTH)}”"

    def _detour(self, goal: GoalEstimate) -> str:
        found = detour(goal, self._found)
        how = "" if found.exact else "at least " if found.at_least else "about "
        return f"a detour of {how}{amount(found.cost)}"

    def _fit(self, has_facts: bool) -> str:
        found = detour(self.leader, self._found)
        is_cut = bool(self.leader.drops or self._result.impossible)
        step = "kept " * is_cut + (
            "observation" if has_facts else "observed " * (not is_cut) + "step"
        )
        if found.cost:
            is_least = self._found.detours[self.leader.index] == min(self._found.detours)
            least = ", and no goal has less" * (is_least and bool(self._rest))
            return f"The {step}s cost it {self._detour(self.leader)}{least}."
        if found.exact:
            return f"Every {step} {'fits' if has_facts else 'lies on'} a best plan for it."
        return f"The LP finds no detour for it in the {step}s."

    def _tie(self) -> str:
        """The runner-up's own sentence tells of a tie between two."""
        others = len(self._result.selected) - 1
        costs = {
            detour(self._result.goals[goal], self._found).cost for goal in self._result.selected
        }
        how = "within μ" if self._found.rule is Rule.UNCERTAINTY else "for the cost of their plans"
        return f"{others:,} other goals fit as well{f', {how}' * (len(costs) > 1)}." * (others > 1)

    def _runner_up(self) -> str:
        goal, leader, priors = self._rest[0], self.leader, self._settings.priors
        cost = detour(goal, self._found).cost
        if cost == math.inf:
            return "No other goal can be reached by what was seen."
        name, fits = f"Runner-up {self._name(goal)}", goal.index in self._result.selected
        handicaps = {
            f"would need {self._detour(goal)}": cost > detour(leader, self._found).cost,
            "must drop more as noise": goal.noise > leader.noise,
            "has less of its plan done": goal.surprise > leader.surprise + _NOTICEABLE_SURPRISE,
            "has a lower prior": bool(priors) and priors[goal.index] < priors[leader.index],
        }
        why = " and ".join(words for words, applies in handicaps.items() if applies)
        why = why or "has a longer plan" * (fits and goal.length > leader.length)
        if not fits:
            return f"{name} {why or 'fits less well for the cost of its plan'}."
        is_behind = why and (goal.probability or 0) < (leader.probability or 0)
        return f"{name} fits too, " + (
            f"but {why}." if is_behind else f"at {percent(goal.probability)}."
        )

    def _priors(self) -> str:
        likeliest = max((self.leader, *self._rest), key=lambda goal: goal.probability or 0)
        if likeliest.index in self._result.selected:
            return ""
        share = percent(likeliest.probability)
        return f"With the priors, {self._name(likeliest)} is likelier, at {share}."

    def _overruled(self) -> str:
        found, lp = self._found, set(self._result.least_delta)
        if found.rule is Rule.UNCERTAINTY:
            return ""
        disputed = sorted((found.proved_out & lp) | (found.proved_in - lp))
        letters = ", ".join(letter_of(self._result, goal) for goal in disputed)
        named = count(len(disputed), "goal") if len(disputed) > _MOST_LETTERS else letters
        return f"The proof corrects a first estimate for {named}." * bool(disputed)

    def _by_score(self) -> list[str]:
        title, others = METHODS[self._settings.method].title, len(self._result.selected) - 1
        return [
            f"By {title}, it has the highest score, {self.leader.score or 0:.2f}.",
            f"{count(others, 'other goal')} {'is' if others == 1 else 'are'} in too."
            * bool(others),
            *(f"Runner-up {self._name(g)} scores {g.score or 0:.2f}." for g in self._rest[:1]),
        ]
