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
from solver_core.reports.wording import count, letter_of, percent, shortened
from solver_core.support.cost_units import amount, in_units

_LABEL_LENGTH = 30
_MOST_LETTERS = 4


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


def headline(result: Recognition, settings: Settings, labels: Sequence[str]) -> Headline:
    if result.pending:
        solved = len(result.goals) - len(result.pending)
        return Headline("Solving…", f"The LP has solved {solved} of {len(result.goals)} goals.")
    if not result.selected:
        no_goal = (warning for warning in result.warnings if warning.startswith("No goal"))
        return Headline("No goal fits", next(no_goal, "No goal is in reach."))
    if not result.visible:
        alone = (
            "There is only one candidate. Add a goal or ask for rivals, and then act a trace out."
        )
        nothing = "So nothing tells the goals apart. Act a trace out, or simulate an agent."
        return Headline("Nothing has been observed", nothing if result.goals[1:] else alone)
    story = _Story(result, settings, labels)
    reason = " ".join(filter(None, story.sentences()))
    leader = story.chosen[0]
    if story.is_undecided and len(story.chosen) == len(result.goals):
        return Headline("Could be any of the goals", reason)
    return Headline(labels[leader.index], reason, leader.index, len(story.chosen) - 1)


class _Story:
    def __init__(self, result: Recognition, settings: Settings, labels: Sequence[str]) -> None:
        self._result, self._settings, self._labels = result, settings, labels
        self._found = verdict(result, settings)
        order = ranked(result, settings)
        self.chosen, self._rest = order[: len(result.selected)], order[len(result.selected) :]

    @property
    def is_undecided(self) -> bool:
        """Whether several goals are in the answer, and none of them is likelier to the eye."""
        shares = {(percent(goal.probability), goal.score) for goal in self.chosen}
        return len(self.chosen) > 1 and len(shares) == 1

    def sentences(self) -> list[str]:
        if self._found.rule is Rule.SCORE:
            return self._by_score()
        lead = self._tie() if self.chosen[1:] else self._winner()
        return [lead, self._runner_up(), self._priors(), self._overruled()]

    def _name(self, goal: GoalEstimate) -> str:
        label = shortened(self._labels[goal.index], _LABEL_LENGTH)
        return f"{letter_of(self._result, goal.index)} “{label}”"

    def _letters(self, goals: Sequence[int]) -> str:
        if len(goals) > _MOST_LETTERS:
            return count(len(goals), "goal")
        return f"goal{'s' * bool(goals[1:])} " + ", ".join(
            letter_of(self._result, g) for g in goals
        )

    def _detour(self, goal: GoalEstimate) -> str:
        found = detour(goal, self._found)
        how = "" if found.exact else "at least " if found.at_least else "about "
        return f"a detour of {how}{amount(found.cost)}"

    def _winner(self) -> str:
        leader = self.chosen[0]
        found, steps = (
            detour(leader, self._found),
            "kept" if self._has_drops(leader) else "observed",
        )
        if found.cost:
            fit = f"The {steps} steps cost it {self._detour(leader)}"
            fit += ", the least of any goal." if self._rest else "."
        elif found.exact:
            fit = f"Every {steps} step lies on a best plan for it."
        else:
            fit = f"The LP finds no detour for it in the {steps} steps."
        return f"{percent(leader.probability)} likely. {fit}" if self._rest else fit

    def _has_drops(self, goal: GoalEstimate) -> bool:
        return bool(goal.drops or self._result.impossible)

    def _tie(self) -> str:
        leader, number = self.chosen[0], len(self.chosen)
        who = f"{self._name(self.chosen[1])} fits" if number == 2 else f"{number} goals fit"
        costs = {detour(goal, self._found).cost for goal in self.chosen}
        if self._found.rule is Rule.UNCERTAINTY and len(costs) > 1:
            fit = f"{who} within the uncertainty μ."
        elif len(costs) > 1:
            fit = (
                f"{who} nearly as well, for a longer plan."
                if number == 2
                else f"{who} about as well."
            )
        else:
            same = self._detour(leader) if any(costs) else "no detour"
            fit = f"{who} {'as' if number == 2 else 'equally'} well, with {same}."
        if self.is_undecided:
            return f"{fit} Each is {percent(leader.probability)} likely."
        likeliest = max(self.chosen, key=lambda goal: goal.probability or 0)
        if likeliest is not leader:
            share = percent(likeliest.probability)
            return f"{fit} {self._name(likeliest)} is the likeliest, at {share}."
        if len(set(self._settings.priors)) > 1:
            why = "with the priors"
        else:
            why = "for its smaller detour" if len(costs) > 1 else "with more of the way done"
        share = percent(leader.probability)
        level = [goal.index for goal in self.chosen[1:] if percent(goal.probability) == share]
        lead = f"This one and {self._letters(level)} lead" if level else "This one leads"
        return f"{fit} {lead}, at {share}, {why}."

    def _runner_up(self) -> str:
        if not self._rest:
            return ""
        if detour(next_best := self._rest[0], self._found).cost == math.inf:
            return "No other goal can be reached by these steps."
        who = "Of the rest," if self.chosen[1:] else "Runner-up"
        return f"{who} {self._name(next_best)} would need {self._detour(next_best)}."

    def _priors(self) -> str:
        likeliest = max((*self.chosen, *self._rest), key=lambda goal: goal.probability or 0)
        if likeliest.index in self._result.selected:
            return ""
        share = percent(likeliest.probability)
        return f"With the priors, {self._name(likeliest)} is likelier, at {share}."

    def _overruled(self) -> str:
        found, lp = self._found, set(self._result.least_delta)
        disputed = sorted((found.proved_out & lp) | (found.proved_in - lp))
        is_overruled = disputed and found.rule is not Rule.UNCERTAINTY
        return f"Search overruled the LP on {self._letters(disputed)}." if is_overruled else ""

    def _by_score(self) -> list[str]:
        title, best = METHODS[self._settings.method].title, self.chosen[0].score or 0
        near = any((goal.score or 0) < best for goal in self.chosen)
        share = f"{count(len(self.chosen) - 1, 'other')} {'near it' if near else 'with the same'}"
        lead = f"By {title}, it has the highest score, {best:.2f}"
        return [
            f"{lead}, and there {'is' if len(self.chosen) == 2 else 'are'} {share}."
            if self.chosen[1:]
            else f"{lead}.",
            *(
                f"Runner-up {self._name(goal)} scores {goal.score or 0:.2f}."
                for goal in self._rest[:1]
            ),
        ]
