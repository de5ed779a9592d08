"""What the order of the observations says about the operators between them."""

import functools
from collections import Counter
from fractions import Fraction

from solver_core.constraints.history import History, Witnesses
from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.constraints.source import Constrain, Source
from solver_core.lp.program import Program, Row
from solver_core.planning.evidence import SasObservation
from solver_core.planning.sas import Fact, Facts, SasTask
from solver_core.support.cache import Incremental
from solver_core.support.cancel import Cancel


class Order(Source):
    """For each fact: Σ producers ≥ the times that it goes from known false to known true.

    The goal is the last snapshot of the history. A change counts only if the observations that
    show it are kept.
    """

    title = "Order of the observations"
    with_conditional_effects = "doesn't count on any to happen"
    with_axioms = "leaves them out"

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        self._history: Incremental[SasObservation, History] = Incremental(lambda: History(sas))
        self._made_true = functools.lru_cache(10_000)(functools.partial(_made_true, sas))

    def for_trace(self, counting: ObservationCounting, cancel: Cancel) -> Constrain:
        def history() -> History:
            return self._history.after(counting.evidence.observations, History.extend)

        # Where the observed actions make every change themselves, nothing is new.
        made = history().made
        rows = {
            fact: self._row(counting, fact, changes)
            for fact, changes in history().changes.items()
            if len(changes) > made.get(fact, 0)
        }

        @functools.cache
        def goal_row(fact: Fact) -> Row | None:
            changes = history().ending_in(fact)
            return self._row(counting, fact, changes) if changes else None

        def constrain(program: Program, goal: Facts) -> None:
            own = {fact: row for fact in goal if (row := goal_row(fact))}
            program.add_rows((rows | own).values())

        return constrain

    def _row(self, counting: ObservationCounting, fact: Fact, changes: list[Witnesses]) -> Row:
        """A change counts 1, less 1 for each dropped occurrence of an observation that shows it."""
        evidence, row = counting.evidence, self._made_true(fact, len(changes))
        if not evidence.slack:
            return row
        kept = Counter(evidence.observations[index] for change in changes for index in change)
        lower = row.lower - sum(n * evidence.occurrences[each] for each, n in kept.items())
        return counting.row(row.columns, kept, lower, row.reason)


def _made_true(sas: SasTask, fact: Fact, times: int) -> Row:
    reason = (
        f"Given the order of the observations, {sas.describe(fact)} "
        f"must be made true at least {'once' if times == 1 else f'{times} times'}."
    )
    return Row.sum_of(sas.producers.get(fact, ()), times, reason)
