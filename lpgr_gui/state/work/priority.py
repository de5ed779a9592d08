"""What a solver process works on first."""

import enum


class Priority(enum.IntEnum):
    """An earlier one comes first. Only `urgent` work starts before the controls have rested."""

    OPENING = enum.auto()
    ACTING = enum.auto()
    ANSWER = enum.auto()
    RIVAL = enum.auto()
    REQUEST = enum.auto()

    EXPLANATION = enum.auto()
    METHODS = enum.auto()
    CHART = enum.auto()
    NEAR_SLIDER_POSITIONS = enum.auto()
    CERTAIN_DROPS = enum.auto()
    OTHER_SLIDER_POSITIONS = enum.auto()

    LAYOUT = enum.auto()
    PLAN = enum.auto()
    PROOF = enum.auto()
    EFFECT_PROOFS = enum.auto()
    CHART_PROOFS = enum.auto()

    @property
    def urgent(self) -> bool:
        return self <= Priority.REQUEST
