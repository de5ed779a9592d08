"""What the order of the observations says about the operators between them."""

import functools
import math
from collections import Counter, defaultdict
from fractions import Fraction

from solver_core.constraints.history import History, Witnesses
from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.constraints.source import Constrain, Source
from solver_core.lp.program import Program, Row
from solver_core.planning.observations import SasObservation
from solver_core.planning.sas import Fact, Facts, SasTask
from solver_core.support.cache import Incremental
from solver_core.support.cancel import Cancel

# A row's share of its run is rounded up to a multiple of 1 over this.
_FINEST_SHARE = 27_720


class Order(Source):
    """For each fact: Σ producers ≥ the times that it goes from known false to known true.

    The goal is the last snapshot of the history. A change counts only if the observations that
    show it are kept. Where their order is partial, each fact follows the chain that shows the most.
    """

    title = "Order of the observations"
    with_conditional_effects = "doesn't count on any to happen"
    with_axioms = "leaves them out"

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        self._histories: dict[int, Incremental[SasObservation, History]] = defaultdict(
            lambda: Incremental(lambda: History(sas))
        )
        self._made_true = functools.lru_cache(10_000)(functools.partial(_made_true, sas))

    def for_trace(self, counting: ObservationCounting, cancel: Cancel) -> Constrain:
        chains = counting.evidence.chains

        def histories() -> list[History]:
            return [self._histories[i].after(c, History.extend) for i, c in enumerate(chains)]

        def row(fact: Fact, by_chain: list[list[Witnesses]]) -> Row:
            changes, chain = max(zip(by_chain, chains, strict=True), key=lambda p: len(p[0]))
            return self._row(counting, fact, changes, chain)

        # Where the observed actions make every change themselves, nothing is new.
        now = histories()
        unmade = (f for h in now for f, changes in h.changes.items() if len(changes) > h.made[f])
        rows = {f: row(f, [h.changes.get(f, []) for h in now]) for f in dict.fromkeys(unmade)}

        @functools.cache
        def goal_row(fact: Fact) -> Row | None:
            endings = [history.ending_in(fact) for history in histories()]
            if not any(endings):
                return None
            pairs = zip(endings, histories(), strict=True)
            return row(fact, [ending or h.changes.get(fact, []) for ending, h in pairs])

        def constrain(program: Program, goal: Facts) -> None:
            own = {fact: row for fact in goal if (row := goal_row(fact))}
            program.add_rows((rows | own).values())

        return constrain

    def _row(
        self,
        counting: ObservationCounting,
        fact: Fact,
        changes: list[Witnesses],
        chain: tuple[SasObservation, ...],
    ) -> Row:
        """A change counts 1, less 1 for each dropped occurrence of an observation that shows it.

        Any row of a run of n equal readings shows it, so each of those takes only 1/n off.
        """
        evidence, row = counting.evidence, self._made_true(fact, len(changes))
        if not evidence.slack:
            return row
        times = evidence.occurrences
        shown = Counter(chain[index] for change in changes for index in change)
        runs = {each: times[each] for each in shown if not (each.candidates or evidence.groups)}
        scale = min(math.lcm(*runs.values()), _FINEST_SHARE)
        kept = {each: -(-n * scale // runs.get(each, 1)) for each, n in shown.items()}
        lower = row.lower * scale - sum(n * times[each] for each, n in kept.items())
        return counting.row(row.columns, kept, lower, row.reason, scale)


def _made_true(sas: SasTask, fact: Fact, times: int) -> Row:
    reason = (
        f"Given the order of the observations, {sas.describe(fact)} "
        f"must be made true at least {'once' if times == 1 else f'{times} times'}."
    )
    return Row.sum_of(sas.producers.get(fact, ()), times, reason)
