"""The paper's symbols as rich text, and users' text kept as text."""

import html
import re

SYMBOL_TIPS = {
    "h": "h: a lower bound on the cost of reaching the goal.",
    "h_Ω": "h_Ω: a lower bound on the cost of reaching the goal while making the observations.",
    "δ": "δ = h_Ω − h: the detour that the observations force. The smaller, the likelier the goal.",
    "Γ^LP": "Γ^LP: the goals with the least δ.",
    "Γ^μ": "Γ^μ: the goals with δ ≤ δ_min·μ. It hedges when little was seen.",
    "Γ*": "Γ*: the reference set, which is the best answer that the whole clean trace allows.",
    "h*_Ω/h*": "The cost of the cheapest real plan with the observations in order, over that "
    "without them. The least difference wins, with any goal of no higher ratio. ≥ marks a bound, "
    "where search didn't need to go further.",
    "μ": "δ_min is the least δ. μ runs from 1, when the whole plan was seen, to 2, when none was.",
    "ε": "ε: the share of the observations that may be noise. Each goal drops its costliest.",
}


def symbols(text: str) -> str:
    """Our own words as HTML, with h_Ω, δ_min and Γ^LP set as in the paper."""
    lowered = re.sub(r"_(Ω|min)", r"<sub>\1</sub>", html.escape(text))
    return re.sub(r"\^(LP|μ|ε)", r"<sup>\1</sup>", lowered)


def symbol_tip(symbol: str) -> str:
    return f"<qt>{symbols(SYMBOL_TIPS[symbol])}</qt>"


def literal(text: str) -> str:
    """A tooltip that shows the text as it is. Qt would guess whether it is markup."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""
