"""The paper's symbols as rich text, and users' text kept as text."""

import functools
import html
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QStaticText

SYMBOL_TIPS = {
    "h": "h: the LP's lower bound on the cost of reaching the goal.",
    "h_Ω": "h_Ω: the LP's lower bound on the cost of reaching the goal by the observations.",
    "δ": "δ = h_Ω − h: the detour that the observations force. The smaller, the likelier the goal.",
    "Γ^LP": "Γ^LP: the goals with the least δ.",
    "Γ^μ": "Γ^μ: the goals with δ ≤ δ_min·μ. It hedges when little was seen.",
    "Γ*": "Γ*: the reference set, which is the best answer that the whole clean trace allows.",
    "h*": "h*: the cost of the goal's cheapest plan. Bounds on it may settle the answer.",
    "h*_Ω": "h*_Ω: the cost of the goal's cheapest plan that makes the observations in order. A "
    "goal is in the answer if its h*_Ω / h* is at most that of a goal with the least detour.",
    "β": "β: how sharply a detour lowers a goal's probability. At 0 only the priors count.",
    "μ": "δ_min is the least detour of any goal. μ runs from 1, when the whole plan was "
    "seen, to 2, when none was.",
    "ε": "ε: the share of the observations that may be noise. Each goal drops its costliest.",
}


def symbols(text: str) -> str:
    """Our words as HTML, with h_Ω, δ_min and Γ^LP set as in the paper."""
    lowered = re.sub(r"_(Ω|min)", r"<sub>\1</sub>", html.escape(text))
    return re.sub(r"\^(LP|μ|ε)", r"<sup>\1</sup>", lowered)


def symbol_tip(symbol: str) -> str:
    return f"<qt>{symbols(SYMBOL_TIPS[symbol])}</qt>"


def literal(text: str) -> str:
    """A tooltip that shows the text as it is. Qt would guess whether it is markup."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


@functools.lru_cache(maxsize=128)
def typeset(label: str, font_description: str) -> QStaticText:
    """Our words, ready to paint, with the paper's symbols set as they are there."""
    text, font = QStaticText(f"<nobr>{symbols(label)}</nobr>"), QFont()
    font.fromString(font_description)
    text.setTextFormat(Qt.TextFormat.RichText)
    text.prepare(font=font)
    return text
