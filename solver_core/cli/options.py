"""The options that several commands share."""

import argparse
import dataclasses
from typing import Any

from solver_core.recognizers.settings import (
    AGENTS,
    CONSTRAINTS,
    PAPER_CONSTRAINTS,
    SOLVERS,
    Settings,
)
from solver_core.support.cores import cores


def add_settings(parser: argparse.ArgumentParser, method_help: str) -> None:
    defaults = Settings()
    add = parser.add_argument_group("method").add_argument

    def switch(name: str, about: str) -> None:
        """The opposite is there to override a workspace."""
        field = name.replace("-", "_")
        add(f"--{name}", action="store_true", default=None, help=about)
        add(f"--no-{name}", action="store_false", default=None, dest=field, help=argparse.SUPPRESS)

    add("--method", default=defaults.method, help=f"{method_help} (default: {defaults.method})")
    add(
        "--constraints",
        type=comma_list,
        metavar="LIST",
        help=f"any of {','.join(CONSTRAINTS)} (default: {','.join(defaults.constraints)})",
    )
    add(
        "--paper",
        help=f"the paper's constraints: {','.join(PAPER_CONSTRAINTS)}",
        dest="constraints",
        action="store_const",
        const=PAPER_CONSTRAINTS,
    )
    about = f"for --method exact, for each task (default: {defaults.time_limit:g})"
    add("--time-limit", type=float, metavar="SECONDS", help=about)
    add("--epsilon", type=float, metavar="E", help="the share of observations that may be noise")
    add(
        "--threshold",
        type=float,
        metavar="T",
        help="for --method pom: also select goals this near the best",
    )
    switch("uncertainty", "select Γ^μ, not Γ^LP")
    switch("integer", "solve integer programs, not their relaxations")
    add("--solver", choices=SOLVERS, help=f"default: {defaults.solver}; highs is faster")
    add(
        "--observability", type=float, metavar="PERCENT", help="hide all but this much of the trace"
    )
    add("--seed", type=int, help="chooses which observations are hidden")
    switch("prefix", "hide the end of the trace, not a sample")
    switch("complete", "no step went unseen before the last observation")
    switch("skip-unknown", "treat unknown observations as impossible")
    about = "; ".join(f"{name} {does}" for name, does in AGENTS.items())
    add("--agent", choices=AGENTS, help=f"{about} (default: {defaults.agent})")
    about = "each goal's prior weight, in file order, such as 2,1,1 (default: equal)"
    add("--priors", type=_numbers, metavar="LIST", help=about)
    about = f"how sharply probabilities fall with the detour (default: {defaults.beta:g})"
    add("--beta", type=float, metavar="B", help=about)
    add("--episode", metavar="ID", help="which run of a log that holds several (default: the last)")


def settings_from(
    options: argparse.Namespace, defaults: Settings | None = None, **overrides: Any
) -> Settings:
    given = {
        field.name: getattr(options, field.name, None) for field in dataclasses.fields(Settings)
    }
    changes = {name: value for name, value in given.items() if value is not None} | overrides
    return dataclasses.replace(defaults or Settings(), **changes)


def add_batch(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="tasks, or folders that hold them at any depth")
    add("--every", type=positive, default=1, metavar="N", help="take every Nth task, in name order")
    add_jobs(parser)


def add_jobs(parser: argparse.ArgumentParser) -> None:
    about = "processes to run at once (default: all cores)"
    parser.add_argument("--jobs", type=positive, default=cores(), metavar="N", help=about)


def comma_list(text: str) -> tuple[str, ...]:
    return tuple(text.lower().replace(",", " ").split())


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, comma_list(text)))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a list of numbers like 2,1,1") from None


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def seconds(text: str) -> float:
    if not 0 < float(text) < 1e9:
        raise argparse.ArgumentTypeError(f"'{text}' is not a time above 0")
    return float(text)
