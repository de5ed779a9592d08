"""What one chip of the trace says, and how wide that makes it."""

from typing import NamedTuple

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.steps import StepRow
from lpgr_gui.state.answer import HIDDEN, IMPOSSIBLE, INVALID, KEPT, OFF
from lpgr_gui.state.percepts import kind_of, short_words
from solver_core.reports.wording import shortened
from solver_core.tasks.groups import groups_of
from solver_core.tasks.model import Percept

GAP = "after a gap"
PIXELS = 12
BRACKET = 10
_SHAPES = {HIDDEN: "○", OFF: "–", IMPOSSIBLE: "⊘", INVALID: "⚠", GAP: "⚠", "partly dropped": "◐"}
_MEANINGS = {
    KEPT: "The explanation of the selected goal includes it.",
    HIDDEN: "The observability slider hides it.",
    OFF: "The recognizer doesn't see it: it was switched off, or taken unseen.",
    INVALID: "The domain, as it now stands, has no such action or fact. It is set aside, and kept.",
    IMPOSSIBLE: "It can never happen here, so it is set aside and uses up the noise budget.",
    GAP: "The trace is said to be complete, but this doesn't follow from the steps before it.",
    "dropped": "Every cheapest explanation of the selected goal treats it as noise.",
    "dropped?": "One cheapest explanation treats it as noise. Another may drop a different one.",
    "partly dropped": "The linear program drops a fraction of it.",
}
_GROUPS = ("It is in a group { }, in any order.", "It is in a group [ ], in this order.")
_WORDS = {KEPT: "", OFF: "unseen", "dropped?": "dropped"}
_WIDEST_TEXT = 260
_LONGEST_TIP = 3_000


class Chip(NamedTuple):
    """`noise` is the word for a step that is known to be noise, if it is.

    `brackets` open before it and close after it. `last_state` is the latest whole state before it.
    It is put into words only when asked, since a log may hold thousands.
    If it leaves something open, `found` is what it is in the selected goal's plan.
    """

    percept: Percept
    fate: str
    noise: str = ""
    brackets: tuple[str, str] = ("", "")
    last_state: Percept | None = None
    found: StepRow | None = None
    event: str = ""

    @property
    def action(self) -> str:
        return short_words(self.percept, self.last_state)

    @property
    def text(self) -> str:
        pieces = [text for text, _ in self.found.pieces] if self.found else []
        words = " ".join(pieces) if any(text.startswith("?") for text in pieces) else self.action
        return f"⚡ {words}" if self.noise else words

    @property
    def finding(self) -> str:
        return f"In the selected goal's plan it is {self.found.words}." if self.found else ""

    @property
    def word(self) -> str:
        """A kept step needs none, unless the agent slipped, finished or turned there."""
        return _WORDS.get(self.fate, self.fate) or self.event

    @property
    def shape(self) -> str:
        return kind_of(self.percept).sign if self.fate == KEPT else _SHAPES.get(self.fate, "✕")

    def spoken(self, number: int) -> str:
        opening, closing = self.brackets
        words = shortened(self.percept.words, _LONGEST_TIP)
        text = f"{number}. {opening}{words}{closing}: {self.word or self.fate}"
        return text + f" ({self.noise})" * bool(self.noise)

    def tip(self, number: int) -> str:
        depth = len(groups_of(self.percept))
        group = _GROUPS[1 - depth % 2] if depth else ""
        meaning = kind_of(self.percept).meaning
        lines = self.spoken(number), self.finding, meaning, group, _MEANINGS[self.fate]
        return "\n".join(filter(None, lines))

    def width(self, number: int) -> float:
        text = min(_WIDEST_TEXT, draw.text_width(self.text, PIXELS))
        word = draw.text_width(self.word, 10, True) + 6 if self.word else 0
        return number_width(number) + text + word + 16 + BRACKET * len("".join(self.brackets))


def number_width(number: int) -> float:
    """With its shape before it."""
    return draw.text_width(f"● {'0' * len(str(number))}", 11, True) + 6
