"""The methods that a comparison can name, and the paper's tables in terms of them."""

from dataclasses import replace
from typing import Any, NamedTuple

from solver_core.experiments.jobs import Variant
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.settings import PAPER_CONSTRAINTS, Settings
from solver_core.support.errors import InputError, excerpt

_PAPER = {"method": "lp", "constraints": PAPER_CONSTRAINTS, "epsilon": 0.0, "uncertainty": False}
_SOURCE_SETS = ("seq", "lmc", "pho", "seq+lmc", "lmc+pho", "seq+pho")

# A title, and the settings that the name fixes. The rest come from the user.
VARIANTS: dict[str, tuple[str, dict[str, Any]]] = {
    **{name: (method.title, {"method": name}) for name, method in METHODS.items()},
    **{
        preset: (title, {"method": name, **values})
        for name, method in METHODS.items()
        for preset, (title, values) in method.presets.items()
    },
    "paper": ("The paper's LP", _PAPER),
    "paper-mu": ("The paper's LP with μ", _PAPER | {"uncertainty": True}),
    "paper-eps": ("The paper's LP at ε = 0.2", _PAPER | {"epsilon": 0.2}),
    **{n: (f"Only {n}", _PAPER | {"constraints": tuple(n.split("+"))}) for n in _SOURCE_SETS},
}


class PaperTable(NamedTuple):
    variants: tuple[str, ...]
    measures: tuple[str, ...]


_SCORES = ("agreement", "accuracy", "spread")
PAPER_TABLES = {
    1: PaperTable(
        ("pom",), ("|Γ|", "|Ω|", "|Γ*|")
    ),  # Any method gives the sizes. This is the quickest.
    2: PaperTable(_SOURCE_SETS, ("agreement",)),
    3: PaperTable(("paper", "paper-mu", "rg", "pom", "pom-10", "pom-30"), _SCORES),
    4: PaperTable(("paper", "paper-eps", "rg", "pom"), _SCORES),
}


def variant(name: str, base: Settings, online: bool = False) -> Variant:
    if name not in VARIANTS:
        raise InputError(f"unknown method {excerpt(name)}. Choose from {', '.join(VARIANTS)}.")
    return Variant(name, replace(base, **VARIANTS[name][1]), online)
