"""What the values of a counter's variable mean."""

from typing import NamedTuple

from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Rational, number_text


class NumericVariable(NamedTuple):
    """Value i of the variable is `numbers[i]`. They rise, and a last None means "no value yet".

    No condition tells apart the numbers above the `ceiling`, so one stands for them all. The same
    goes for those below the `floor`.
    """

    term: Atom
    numbers: tuple[Rational | None, ...]
    floor: Rational | None = None
    ceiling: Rational | None = None

    @property
    def atoms(self) -> tuple[Atom, ...]:
        """Each reads like `fuel truck1 = 3`."""
        name, args, _ = self.term
        return tuple(Atom(name, (*args, self.reading(i))) for i in range(len(self.numbers)))

    def words(self, value: int) -> str:
        return f"{self.term.words} {self.reading(value)}"

    def amount(self, value: int) -> str:
        """Such as `3`, or `> 10`."""
        return self.reading(value).removeprefix("= ")

    def share(self, value: int) -> float:
        """How full a gauge is. It runs from 0, or from the least number if that is negative."""
        first, *_ = known = [number or 0 for number in (self.numbers[0], *self.numbers[-2:])]
        low, number = min(0, first), self.numbers[value]
        return 0 if number is None else float((number - low) / (max(known) - low or 1))

    def reading(self, value: int) -> str:
        """Such as `= 3`, or `> 10`."""
        if (number := self.numbers[value]) is None:
            return "= ?"
        if self.ceiling is not None and number > self.ceiling:
            return f"> {number_text(self.ceiling)}"
        if self.floor is not None and number < self.floor:
            return f"< {number_text(self.floor)}"
        return f"= {number_text(number)}"
