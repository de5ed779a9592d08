"""A filter over the observations, for an agent that slips or that changes its goal.

    P_t(g) ∝ ((1 − λ)·P_t−1(g) + λ·prior(g)) · exp(−β · (a·regret_t(g) + w·surprise_t(g)))

Each observation is judged by what it does to the goals' relaxed plans, so it costs the same however
many came before it. Weights are kept as scores: minus their logarithms.
"""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.replay import observed_step
from solver_core.planning.sas import Facts, State
from solver_core.recognizers.context import Context
from solver_core.recognizers.probability import posterior
from solver_core.recognizers.progress import Progress, Way, advanced, surprise
from solver_core.recognizers.result import Course, Event
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import Incremental, Recent
from solver_core.support.cancel import Cancel
from solver_core.support.grouping import grouped


class Model(NamedTuple):
    """The filter's a, w and λ."""

    regret: float
    surprise: float
    turning: float


MODELS = {"fallible": Model(0.15, 2, 0), "changing": Model(1, 0.5, 0.08)}
_KEPT_STATES = 1_000
# Any higher β gives the same probabilities, until it overflows.
_HIGHEST_BETA = 1e9


class _History(NamedTuple):
    """Events as a linked list, the latest first. Their positions count the observations so far."""

    event: Event
    earlier: "_History | None"


class _Account(NamedTuple):
    """The likeliest course of events that ends with the agent heading for one goal."""

    score: float
    history: _History | None = None

    def with_event(
        self, position: int, kind: Literal["slip", "finish", "turn"], goal: int
    ) -> "_Account":
        return _Account(self.score, _History(Event(position, kind, goal), self.history))

    def without(self, event: Event) -> "_Account":
        if self.history and self.history.event == event:
            return self._replace(history=self.history.earlier)
        return self


class _Belief(NamedTuple):
    """`earlier` has the ways one step ago, and `in_reach` the last state in which each goal was."""

    state: State
    ways: Sequence[Way]
    earlier: Sequence[Way]
    in_reach: Sequence[State]
    scores: Sequence[float]
    accounts: Sequence[_Account]


class _Run:
    """If the last observation needs `jump` unseen steps, `before_jump` is the belief before."""

    def __init__(self, belief: _Belief) -> None:
        self.belief = belief
        self.before_jump: _Belief | None = None
        self.jump = 0.0
        self.count = 0
        self.dropped: list[int] = []


def course_of(
    context: Context,
    goals: Sequence[Facts | None],
    evidence: Evidence,
    settings: Settings,
    cancel: Cancel,
) -> Course:
    """A goal of None has no plan."""
    key = tuple(goals), MODELS[settings.agent], settings.priors, settings.beta, evidence.slack > 0
    found = context.kept(_filters).obtain(key, lambda: _Filter(context.kept(Progress), *key))
    return found.course(evidence, cancel)


def _filters(context: Context) -> Recent[object, "_Filter"]:
    return Recent(context.methods)


class _Filter:
    def __init__(
        self,
        progress: Progress,
        goals: Sequence[Facts | None],
        model: Model,
        priors: Sequence[float],
        beta: float,
        noisy: bool,
    ) -> None:
        """It follows only the goals that are possible, and numbers those from 0."""
        ways, self._step_cost = progress.at_start(goals)
        weights = (*priors, *[1.0] * len(goals))
        possible = [(i, goals[i], way) for i, way in enumerate(ways) if way and weights[i]]
        self._count, self._indices = len(goals), [index for index, _, _ in possible]
        self._goals = [goal for _, goal, _ in possible]
        self._priors = [-math.log(weights[index]) for index in self._indices]
        self._progress, self._model, self._noisy = progress, model, noisy
        self._beta = min(beta, _HIGHEST_BETA)
        self._ways_from = functools.lru_cache(_KEPT_STATES)(lambda s: progress.ways(s, self._goals))
        initial, accounts = progress.sas.initial, list(map(_Account, self._priors))
        first = [way for _, _, way in possible]
        belief = _Belief(initial, first, first, [initial] * len(first), self._priors, accounts)
        self._runs: Incremental[SasObservation, _Run] = Incremental(lambda: _Run(belief))

    def course(self, evidence: Evidence, cancel: Cancel) -> Course:
        if not self._goals:
            return Course((None,) * self._count)
        run = self._runs.after(evidence.likely_sequence, functools.partial(self._follow, cancel))
        scores = run.belief.scores
        if (
            run.before_jump
        ):  # Nothing has confirmed the jump yet, so a goal may drop it, at a price.
            pairs = list(zip(scores, run.before_jump.scores, strict=True))
            least = min((now - then for now, then in pairs if max(now, then) < math.inf), default=0)
            scores = [min(now - least, then + self._beta) for now, then in pairs]
        shares = dict(zip(self._indices, posterior(scores, [1] * len(scores), 1), strict=True))
        leader = min(
            range(len(scores)), key=lambda goal: (scores[goal], run.belief.accounts[goal].score)
        )
        events = _events(run.belief.accounts[leader].history)
        events += (Event(position, "noise", None) for position in run.dropped)
        if evidence.groups or evidence.impossible or run.dropped:
            order, positions = evidence.likely_order, evidence.positions
            events = [replace(e, position=positions[order[e.position]]) for e in events]
            events.sort(key=lambda event: event.position)
        return Course(tuple(shares.get(index, 0.0) for index in range(self._count)), tuple(events))

    def _follow(self, cancel: Cancel, run: _Run, observations: Sequence[SasObservation]) -> None:
        """A jump is noise if the next observation is nearer to where the agent stood before it.

        It must be nearer than it is to the jump's end, and than the jump was long.
        """
        for observation in observations:
            cancel.check()
            gap = self._gap(run.belief.state, observation) if self._noisy else 0
            if gap and run.before_jump:
                without = self._gap(run.before_jump.state, observation)
                if without < min(gap, run.jump):
                    run.belief, gap = run.before_jump, without
                    run.dropped.append(run.count - 1)
            run.before_jump, run.jump = run.belief if gap else None, gap
            run.belief = self._updated(run.belief, observation, run.count)
            run.count += 1

    def _gap(self, state: State, observation: SasObservation) -> float:
        """How many unseen steps the observation needs. A sensor's reading may follow one."""
        if observed_step(self._progress.sas, state, observation):
            return 0
        (way,) = self._progress.ways(state, [observation.before])
        return max(0, way.steps - bool(observation.tests)) if way else math.inf

    def _updated(self, belief: _Belief, observation: SasObservation, position: int) -> _Belief:
        state, _ = advanced(self._progress.sas, belief.state, observation)
        if state == belief.state:
            return belief
        ways, in_reach = self._look_ahead(state, belief.in_reach)
        scores, accounts = self._turned(belief, position)
        changes = [
            (now.cost - then.cost) / self._step_cost
            for then, now in zip(belief.ways, ways, strict=True)
        ]
        best, follows = min(changes), observed_step(self._progress.sas, belief.state, observation)
        # After a gap, the best goal's gain stands for the number of steps.
        cap = 1 if follows else max(1, -best)
        for goal, (then, now) in enumerate(zip(belief.ways, ways, strict=True)):
            spoilt = in_reach[goal] == belief.state
            regret = cap if spoilt else min(changes[goal] - best, cap)
            score = self._model.regret * regret + self._model.surprise * surprise(
                then.steps, now.steps
            )
            scores[goal] += self._beta * score
            account = accounts[goal]._replace(score=accounts[goal].score + self._beta * score)
            # Relaxed plans overrate some steps, such as filling a hand. The next one shows that.
            if in_reach[goal] == state and now.cost < belief.earlier[goal].cost:
                account = account.without(Event(position - 1, "slip", self._indices[goal]))
            if spoilt or changes[goal] > 0:
                account = account.with_event(position, "slip", self._indices[goal])
            elif then.steps and not now.steps and in_reach[goal] == state:
                account = account.with_event(position, "finish", self._indices[goal])
            accounts[goal] = account
        least = min(scores)
        return _Belief(
            state, ways, belief.ways, in_reach, [score - least for score in scores], accounts
        )

    def _look_ahead(self, state: State, in_reach: Sequence[State]) -> tuple[list[Way], list[State]]:
        """An agent may not know that it has spoilt its goal. So the goal gets back what it lost."""
        ways, relaxed = dict(enumerate(self._ways_from(state))), self._progress.relaxed
        in_reach = [state if ways[goal] else last for goal, last in enumerate(in_reach)]
        if spoilt := grouped((in_reach[goal], goal) for goal, way in ways.items() if not way):
            left = relaxed.reachable(relaxed.numbers_in(state))
            for last, goals in spoilt.items():
                lost = relaxed.numbers_in(last).difference(left)
                found = self._progress.ways(state, [self._goals[goal] for goal in goals], lost)
                ways.update(zip(goals, found, strict=True))
        return list(filter(None, ways.values())), in_reach

    def _turned(self, belief: _Belief, position: int) -> tuple[list[float], list[_Account]]:
        """The agent may take up any goal that is open, and must once it has finished its own."""
        pairs = list(zip(belief.ways, belief.in_reach, strict=True))
        is_open = [bool(way.steps) and last == belief.state for way, last in pairs]
        if not (self._model.turning and any(is_open)):
            return list(belief.scores), list(belief.accounts)
        chances = [self._model.turning if way.steps else 1 for way in belief.ways]
        leave = [-math.log(chance) for chance in chances]
        stay = [-math.log1p(-chance) if chance < 1 else math.inf for chance in chances]
        total = _pooled(prior for prior, able in zip(self._priors, is_open, strict=True) if able)
        leaving = _pooled(score + more for score, more in zip(belief.scores, leave, strict=True))
        origin = min(range(len(leave)), key=lambda goal: belief.accounts[goal].score + leave[goal])
        scores, accounts = [], []
        for goal, (score, account) in enumerate(zip(belief.scores, belief.accounts, strict=True)):
            choice = self._priors[goal] - total if is_open[goal] else math.inf
            scores.append(_pooled([score + stay[goal], leaving + choice]))
            stayed = account._replace(score=account.score + stay[goal])
            turned = belief.accounts[origin]
            turned = turned._replace(score=turned.score + leave[origin] + choice)
            is_turn = turned.score < stayed.score and origin != goal
            accounts.append(
                turned.with_event(position, "turn", self._indices[goal]) if is_turn else stayed
            )
        return scores, accounts


def _pooled(scores: Iterable[float]) -> float:
    """The score of the sum of some weights."""
    values = list(scores)
    if (least := min(values)) == math.inf:
        return least
    return least - math.log(math.fsum(math.exp(least - value) for value in values))


def _events(history: _History | None) -> list[Event]:
    events = []
    while history:
        event, history = history
        events.append(event)
    return events[::-1]
