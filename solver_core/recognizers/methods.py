"""Every recognizer, declared once. Options, menus and comparisons are made from this list."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Method:
    """`module` is under `solver_core.recognizers`, and its `recognize` is a `Recognizer`.

    It is named and not imported, so that the window can list methods without loading a solver.
    `own_settings` are the fields of `Settings` that no other method reads, and `presets` are named
    choices of them. A `rival` gives scores, not costs.
    """

    title: str
    module: str
    hint: str = ""
    rival: bool = False
    own_settings: tuple[str, ...] = ()
    presets: dict[str, tuple[str, dict[str, float]]] = field(default_factory=dict)


METHODS = {
    "lp": Method("Linear program", "lp.recognizer"),
    "exact": Method("Exact search", "exact.recognizer", own_settings=("time_limit",)),
    "rg": Method("RG", "rivals.rg", "relaxed plans", rival=True),
    "pom": Method(
        "POM",
        "rivals.pom",
        "landmarks",
        rival=True,
        own_settings=("threshold",),
        presets={
            "pom-10": ("POM-10%", {"threshold": 0.1}),
            "pom-30": ("POM-30%", {"threshold": 0.3}),
        },
    ),
}
