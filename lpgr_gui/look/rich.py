"""The paper's symbols as rich text, and users' text kept as text."""

import html
import re
from collections.abc import Iterable

SYMBOL_TIPS = {
    "h": "h: the LP's lower bound on the cost of reaching the goal.",
    "h_Ω": "h_Ω: the LP's lower bound on the cost of reaching the goal by the observations.",
    "δ": "δ = h_Ω − h: the detour that the observations force. The smaller, the likelier the goal.",
    "Γ^LP": "Γ^LP: the goals with the least δ.",
    "Γ^μ": "Γ^μ: the goals with δ ≤ δ_min·μ. It hedges when little was seen.",
    "Γ*": "Γ*: the reference set, which is the best answer that the whole clean trace allows.",
    "h*_Ω/h*": "The cost of the cheapest real plan with the observations in order, over that "
    "without them. A goal is in if its ratio is no higher than that of a goal with the least "
    "difference. ≥ and – mark bounds, where search didn't go further.",
    "P": "P: the probability of the goal, given the observations and the priors. Double-click a "
    "goal's P to change its prior.",
    "β": "β: how sharply a detour lowers a goal's probability. At 0 only the priors count.",
    "μ": "δ_min is the least δ. μ runs from 1, when the whole plan was seen, to 2, when none was.",
    "ε": "ε: the share of the observations that may be noise. Each goal drops its costliest.",
}


def symbols(text: str, names: Iterable[str] = ()) -> str:
    """Our words as HTML, with h_Ω, δ_min and Γ^LP set as in the paper. `names` stay as typed."""
    theirs = "".join(
        f"{re.escape(html.escape(name))}|" for name in names if re.search("[_^]", name)
    )

    def typeset(match: re.Match[str]) -> str:
        tag = "sub" if match[1] else "sup"
        return f"<{tag}>{match[1] or match[2]}</{tag}>" if match[1] or match[2] else match[0]

    return re.sub(theirs + r"_(Ω|min)|\^(LP|μ|ε)", typeset, html.escape(text))


def symbol_tip(symbol: str) -> str:
    return f"<qt>{symbols(SYMBOL_TIPS[symbol])}</qt>"


def literal(text: str) -> str:
    """A tooltip that shows the text as it is. Qt would guess whether it is markup."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""
