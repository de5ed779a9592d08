"""The goal's constraints once more, from the state in which a known prefix of the plan ends."""

from collections import Counter
from collections.abc import Sequence

from solver_core.constraints.source import Constrain, Source
from solver_core.lp.program import LazyRows, Program, Row
from solver_core.planning.sas import Facts


def after_prefix(steps: Sequence[int], sources: Sequence[Source]) -> Constrain:
    """The `sources` start from where the `steps` end, so their rows hold for Y less those steps."""
    taken = Counter(steps)

    def shifted(row: Row) -> Row:
        paid = sum(
            w * taken[c] for c, w in zip(row.columns, row.weights, strict=True) if c in taken
        )
        reason = f"From the last state that is known: {row.reason}"
        return Row(row.columns, row.weights, row.lower + paid, reason)

    def constrain(program: Program, goal: Facts) -> None:
        onward = Program(columns=program.all_columns())
        for source in sources:
            source.constrain_goal(onward, goal)
        # The state equation mostly comes out as it was.
        have = {row[:3] for row in program.every_row()}
        program.add_rows(row for row in map(shifted, onward.rows) if row[:3] not in have)
        lazy = (shifted(row) for each in onward.lazy for row in each.rows)
        program.add_lazy(LazyRows([row for row in lazy if row[:3] not in have]))

    return constrain
