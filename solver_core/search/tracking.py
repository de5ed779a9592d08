"""The variables and operators with which a search keeps count of the observations made."""

from collections.abc import Iterator

from solver_core.planning.observations import SasObservation, StateTest
from solver_core.planning.ordering import Block, bits_of
from solver_core.planning.prefix import Prefix
from solver_core.planning.sas import ConditionalEffect, Fact, Facts, Operator, SasTask
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

_FREE = Atom("skip")
# Beyond this many operators, the heuristic loses more in speed than it gains in strength.
_PRODUCT_OPERATORS = 5_000


class Tracking:
    """The task from the end of the prefix on. A plan complies if it makes the `finished` fact true.

    A counter says which block of observations is due. A copy of each candidate moves it on, and so
    does a free operator for each test of a state. A group's members have a flag each instead.
    """

    def __init__(self, sas: SasTask, prefix: Prefix, cancel: Cancel) -> None:
        self._sas, self._evidence, self._cancel = sas, prefix.rest, cancel
        self.sizes, self.initial = list(sas.sizes), list(prefix.state)
        self._counter = self._variable(1)
        self._flags: dict[int, int] = {}
        self._watchers: dict[tuple[int, frozenset[int]], int] = {}
        self._added: list[tuple[Operator, int | None]] = []
        evidence = prefix.rest
        copies = sum(len(o.candidates) + max(1, len(o.tests)) for o in evidence.observations)
        is_small = copies * (evidence.slack + 1) <= _PRODUCT_OPERATORS
        done = (
            self._with_skips()
            if is_small or not evidence.slack or not evidence.required
            else self._with_permits()
        )
        self.sizes[self._counter] = done + 1
        self.finished: Fact = self._counter, done
        if cost := sas.cost(prefix.steps):
            self.sizes[self._counter] += 1
            self.initial[self._counter] = done + 1
            pay = Operator(_FREE, ((self._counter, done + 1),), ((self._counter, 0),), cost)
            self._added.append((pay, None))
        unobserved = sas.operators
        if evidence.complete and done:
            unobserved = tuple(_with(operator, (self.finished,), ()) for operator in unobserved)
        self.origins = [*range(len(unobserved)), *(origin for _, origin in self._added)]
        self.operators = [*unobserved, *(operator for operator, _ in self._added)]
        if self._watchers:
            self.operators = list(map(self._watched, self.operators))

    def _with_skips(self) -> int:
        """The counter also holds how many observations were skipped. Gives its last value.

        With two variables, the delete relaxation can spend the same skip on every observation.
        """
        evidence, counter = self._evidence, self._counter
        blocks = {block.indices.start: block for block in evidence.blocks}
        # A stage is where the block that is due starts, and the skips so far, its own included.
        stages = [
            (position, skipped)
            for position, block in blocks.items()
            for skipped in range(min(evidence.slack, position + len(block.earlier)) + 1)
            if max(0, position - skipped) < evidence.required
        ]
        stages.sort(key=lambda stage: (max(0, stage[0] - stage[1]), stage[1]))
        values = {stage: value for value, stage in enumerate(stages)}

        def at(position: int, skipped: int) -> Facts:
            return ((counter, values.get((position, skipped), len(values))),)

        for position, skipped in values:
            block, here = blocks[position], at(position, skipped)
            end, room = block.indices.stop, evidence.slack - skipped
            for before, after in self._matching(block, here, at(end, skipped)):
                if block.earlier and (position, skipped + 1) in values:
                    self._free(before, (*at(position, skipped + 1), *after))
                elif not block.earlier and room >= end - position:
                    self._free(before, at(end, skipped + end - position))
        return len(values)

    def _with_permits(self) -> int:
        """The counter holds the position. A skip uses up a permit, and a variable counts those."""
        evidence, counter = self._evidence, self._counter
        spent, permit = self._variable(evidence.slack + 1), self._variable(2)
        for block in evidence.blocks:
            start, end = block.indices.start, block.indices.stop
            moves = list(self._matching(block, ((counter, start),), ((counter, end),)))
            if not block.earlier:
                moves = [(((counter, i),), ((counter, i + 1),)) for i in block.indices]
            for before, after in moves:
                self._free((*before, (permit, 1)), (*after, (permit, 0)))
        for value in range(evidence.slack):
            self._free(((spent, value), (permit, 0)), ((spent, value + 1), (permit, 1)))
        return len(evidence.observations)

    def _matching(self, block: Block, here: Facts, onward: Facts) -> list[tuple[Facts, Facts]]:
        """Add the operators that get through a block. Gives what each member needs and does."""
        self._cancel.check()
        moves = [(here, onward)]
        if block.earlier:
            flags = [self._flag(index) for index in block.indices]
            self._free((*here, *((flag, 1) for flag in flags)), onward)
            moves = [
                ((*here, (flag, 0), *((flags[i], 1) for i in bits_of(earlier))), ((flag, 1),))
                for flag, earlier in zip(flags, block.earlier, strict=True)
            ]
        for index, (before, after) in zip(block.indices, moves, strict=False):
            self._added += self._making(self._evidence.observations[index], before, after)
        return moves

    def _making(
        self, observation: SasObservation, before: Facts, after: Facts
    ) -> Iterator[tuple[Operator, int | None]]:
        for index in observation.candidates:
            yield _with(self._sas.operators[index], before, after), index
        for test in observation.tests:
            yield Operator(_FREE, (*before, *test.facts, *self._not_barred(test)), after, 0), None

    def _not_barred(self, test: StateTest) -> Iterator[Fact]:
        """A precondition can't be a set of values, so a further variable watches for each set."""
        for key in test.allowed(self._sas).items():
            if key not in self._watchers:
                self._watchers[key] = self._variable(2, int(self.initial[key[0]] in key[1]))
            yield self._watchers[key], 1

    def _watched(self, operator: Operator) -> Operator:
        self._cancel.check()
        before, after = dict(operator.preconditions), dict(operator.effects)
        effects, conditional = list(operator.effects), list(operator.conditional)
        for (variable, values), watcher in self._watchers.items():
            if variable in after:
                is_in = after[variable] in values
                if variable not in before or (before[variable] in values) != is_in:
                    effects.append((watcher, int(is_in)))
            for conditions, (changed, value) in operator.conditional:
                if changed == variable:
                    conditional.append(
                        ConditionalEffect(conditions, (watcher, int(value in values)))
                    )
        return operator._replace(effects=tuple(effects), conditional=tuple(conditional))

    def _flag(self, index: int) -> int:
        if index not in self._flags:
            self._flags[index] = self._variable(2)
        return self._flags[index]

    def _variable(self, size: int, initial: int = 0) -> int:
        self.sizes.append(size)
        self.initial.append(initial)
        return len(self.sizes) - 1

    def _free(self, before: Facts, after: Facts) -> None:
        self._added.append((Operator(_FREE, before, after, 0), None))


def _with(operator: Operator, before: Facts, after: Facts) -> Operator:
    return operator._replace(
        preconditions=(*before, *operator.preconditions), effects=(*after, *operator.effects)
    )
