"""The right answer, for scoring and display only. No recognizer may import this."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Labels:
    """Goals are given by index and observations by position. None means unknown.

    `reference` is Γ*. It is `borrowed` if it belongs to the clean task of the same name. Of a
    fallible or changing agent, `pursued` has its goal at each observation, and `slips` the steps
    that it took at random.
    """

    true_goal: int | None = None
    reference: frozenset[int] | None = None
    borrowed: bool = False
    noise: frozenset[int] | None = None
    pursued: tuple[int, ...] | None = None
    slips: frozenset[int] | None = None
