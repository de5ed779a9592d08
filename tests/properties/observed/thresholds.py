"""The paths that only some traces, or large tasks, take with every kind of observation."""

from tests.properties import thresholds
from tests.properties.thresholds import Profile

_LP, _EXACT = ("lp_bounds", "growing_traces"), ("exact_answers", "plans")
_LANDMARKS = "constraints.obs_lmc.ObservationLandmarks"
_SHARED = (
    "lazy landmarks",
    "contraction",
    "inexact contraction",
    "macros",
    "two counters",
    "the whole portfolio",
    "unsplit conditions",
)


def _shared(profile):
    checks = tuple(name for name in profile.checks if name in (*_LP, *_EXACT))
    return profile._replace(checks=checks)


def _is_passed_over(_, __, counting, ___):
    return any(len(ways) > 2 and not each.plain for each, ways in counting.choices.items())


def _is_rounded(row, _, counting, __, changes, chain):
    shown = {chain[index] for change in changes for index in change}
    evidence = counting.evidence
    runs = (evidence.occurrences[each] for each in shown if not each.candidates)
    return evidence.slack and not evidence.groups and any(length > 1 for length in runs)


PROFILES = {name: _shared(thresholds.PROFILES[name]) for name in _SHARED} | {
    "known prefix": Profile(
        "typed",
        (*_LP, *_EXACT),
        {},
        {
            "planning.prefix._cheapest_way": lambda leg, *_: leg.steps,
            "recognizers.lp.heuristic.after_prefix": lambda _, steps, __: steps,
        },
        loosens=False,
    ),
    "reused bounds": Profile(
        "typed",
        ("reused_bounds",),
        {},
        {"recognizers.exact.stored_bounds._implies": lambda holds, _, weak: holds and weak.tests},
        loosens=False,
    ),
    "vague observations": Profile(
        "floors",
        (*_EXACT, *_LP),
        {
            "planning.contraction.structure._MANY_VALUES": 2,
            "planning.contraction.task._MOST_CANDIDATES": 2,
        },
        {"search.compliance.contract": lambda found, *_: found and found.ignored},
    ),
    "many readings": Profile(
        "typed",
        _LP,
        {"constraints.obs_lmc.MOST_READINGS": 1},
        {f"{_LANDMARKS}._landmarks": lambda _, __, each, taken: each.tests and each not in taken},
        loosens=False,
    ),
    "many choices": Profile(
        "typed",
        _LP,
        {"constraints.obs_lmc._MOST_CHOICES": 2},
        {f"{_LANDMARKS}._by_choice": _is_passed_over},
        loosens=False,
    ),
    "long legs": Profile(
        "typed",
        (*_LP, *_EXACT),
        {"planning.prefix._STATES_A_LEG": 4},
        {"planning.prefix._cheapest_way": lambda leg, *_: leg.steps is None},
        loosens=False,
    ),
    "many states after a complete trace": Profile(
        "typed",
        ("lp_bounds", *_EXACT),
        {"planning.gaps._MOST_STATES": 2},
        {"planning.gaps._TooMany.__init__": lambda *_: True},
    ),
    "wide groups": Profile(
        "typed",
        _LP,
        {"planning.ordering._MOST_CHAINS": 1},
        {"planning.ordering.chains": lambda found, groups: len(found[0]) < len(groups)},
        loosens=False,
    ),
    "long runs of readings": Profile(
        "walks",
        _LP,
        {"constraints.order._FINEST_SHARE": 1},
        {"constraints.order.Order._row": _is_rounded},
        loosens=False,
    ),
}
