"""Why the answer is what it is, in sentences. They hold goals' names, which are users' text."""

import re
from collections import Counter

from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.proof import CostBounds, ratio
from solver_core.recognizers.result import NOTHING_SEEN, Recognition, difference
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import Rule, Verdict, verdict
from solver_core.reports.wording import amount, called, count, listed, percent, uncertainty
from solver_core.support.cost_units import in_units
from solver_core.tasks.labels import Labels


def reason(result: Recognition, settings: Settings, searching: bool = False) -> str:
    """What goes under the headline. While `searching`, the result is a draft of `exact`."""
    found, sentences = verdict(result, settings), []
    if found.selected and not result.visible:
        sentences = [NOTHING_SEEN]
    elif found.selected:
        sentences = [
            misfit_advice(result, settings),
            _by_rule(result, found, settings, searching),
            _by_progress(result, found, settings),
        ]
    elif not result.pending:
        no_goal = (warning for warning in result.warnings if warning.startswith("No goal"))
        sentences = [next(no_goal, "No goal is in reach.")]
    if result.pending:
        solved = len(result.goals) - len(result.pending)
        sentences.append(f"The LP has solved {solved} of {len(result.goals)} goals.")
        sentences.append("So the answer is unfinished." * (not found.proved))
    return " ".join(filter(None, sentences))


def misfit_advice(result: Recognition, settings: Settings) -> str:
    """Empty unless the answer is "none of these"."""
    if not result.none_of_these:
        return ""
    agent = ", another kind of agent" * (settings.agent != "changing")
    return f"None of these goals fits well: try more ε{agent} or another goal."


def course_so_far(result: Recognition) -> str:
    """What a fallible or changing agent did, by the likeliest account."""
    kinds = Counter(event.kind for event in result.events)
    deeds = [
        f"finished {count(kinds['finish'], 'goal')}" * bool(kinds["finish"]),
        f"turned to another {_times(kinds['turn'])}" * bool(kinds["turn"]),
        f"slipped {_times(kinds['slip'])}" if kinds["slip"] else "made no slip",
    ]
    return f"The agent {listed(filter(None, deeds), 'and')}."


def _times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number:,} times")


def _by_rule(result: Recognition, found: Verdict, settings: Settings, searching: bool) -> str:
    if found.rule is Rule.SCORE:
        return _by_score(result, settings)
    if found.rule is Rule.LIKELIEST:
        verb = "is" if len(found.selected) == 1 else "are"
        lead = f"For a {settings.agent} agent, {called(result, found.selected)} {verb} likeliest."
        return f"{lead} {course_so_far(result)}"
    if found.rule is Rule.RATIO:
        return _by_proof(result, found)
    if found.rule is Rule.CORRECTED:
        return _by_corrections(result, found, searching)
    least = f"{_have(result, result.least_delta)} the least detour"
    figures = f"δ_min = {amount(result.delta_min)}, μ = {result.mu:.2f}: {uncertainty(result)}."
    if found.rule is Rule.UNCERTAINTY:
        return f"By the LP's Γ^μ: every goal with δ ≤ δ_min·μ. {figures}"
    if result.goals[0].exact:
        return f"By the LP, {least}. {figures} {_unproved(found, searching)}"
    return f"By the LP, {least}. {figures}"


def _by_progress(result: Recognition, found: Verdict, settings: Settings) -> str:
    """Why goals that share the first rank differ in probability, unless the priors do."""
    first = min(found.keys)
    shares = {g.index: g.probability or 0 for g in result.goals if found.keys[g.index] == first}
    top = max(shares.values())
    likeliest = [index for index, share in shares.items() if share == top]
    if len(likeliest) == len(shares) or result.course or len(set(settings.priors)) > 1:
        return ""
    verb, it, its = (
        ("is", "it needs", "its") if len(likeliest) == 1 else ("are", "they need", "their")
    )
    leader = result.goals[likeliest[0]]
    others = [result.goals[index] for index in shares.keys() - set(likeliest)]
    why = f"{its} way is shorter, or more of it is covered"
    if all(goal.noise > leader.noise for goal in others):
        why = f"{it} fewer drops"
    elif all(goal.surprise > leader.surprise for goal in others):
        why = f"more of {its} way is covered"
    names = re.sub(r"^g(?=oals? )", "G", called(result, likeliest))
    return f"{names} {verb} likeliest: {why}."


def prior_note(result: Recognition) -> str:
    """Empty unless the priors make a goal outside the answer the likeliest."""
    likeliest = max(result.goals, key=lambda g: (g.probability or 0, g.index in result.selected))
    if not likeliest.probability or likeliest.index in result.selected:
        return ""
    return (
        f"With the priors, {called(result, [likeliest.index])} is likeliest, "
        f"at {percent(likeliest.probability)}."
    )


def reference_note(result: Recognition, labels: Labels, whole_trace: bool = True) -> str:
    """Empty unless the data set's reference set differs from a proved answer.

    It is not the `whole_trace` if observations are hidden, switched off, injected or edited.
    """
    selected = set(result.selected)
    if labels.reference is None or not result.proved or labels.reference == selected:
        return ""
    changes = [
        f"{verb} {called(result, sorted(goals))}"
        for verb, goals in (
            ("adds", labels.reference - selected),
            ("lacks", selected - labels.reference),
        )
        if goals
    ]
    return (
        "The data set's reference set differs from the proved answer: "
        f"it {', and '.join(changes)}. {_cause(result, labels, whole_trace)}"
    ).strip()


def _cause(result: Recognition, labels: Labels, whole_trace: bool) -> str:
    if labels.borrowed:
        return "It was made for the clean task of the same name, not for these observations."
    if not whole_trace:
        return "It was made for the whole trace, as the files have it."
    if labels.noise or result.budget:
        return "It is made with only the labelled noise left out, which the recognizer can't know."
    if labels.true_goal is None:
        return ""
    if labels.true_goal in result.selected:
        if (costs := _proved_costs(result, result.selected)) is None:
            return ""
        ratios = {index: ratio(*pair) for index, pair in costs.items()}
        if ratios[labels.true_goal] == max(ratios.values()):
            return "By its own definition it would be this answer, so it doesn't fit this trace."
    return "It holds the goals up to the true goal's h*_Ω/h*, which the recognizer can't know."


def _by_score(result: Recognition, settings: Settings) -> str:
    best = max(goal.score or 0 for goal in result.goals)
    near = any((result.goals[index].score or 0) < best for index in result.selected)
    place = f"a score within {settings.threshold:g} of the highest" if near else "the highest score"
    title = METHODS[settings.method].title
    return f"By {title}, {_have(result, result.selected)} {place}, {best:.2f}."


def _by_proof(result: Recognition, found: Verdict) -> str:
    if costs := _proved_costs(result, found.selected):
        detours = {index: difference(*pair) for index, pair in costs.items()}
        least = min(detours.values())
        leaders = tuple(index for index, detour in detours.items() if detour == least)
        shown = amount(in_units(least, result.goals[0].whole.unit))
        rule = f"{_have(result, leaders)} the least detour, h*_Ω − h* = {shown}"
        if others := tuple(index for index in detours if index not in leaders):
            rule += f"; {_have(result, others)} one as small for the cost (h*_Ω/h*)"
    else:
        rule = f"{_have(result, found.selected)} the least detour, or one as small for the cost"
    overruled = result.least_delta and found.selected != result.least_delta
    lp = f" The LP said {called(result, result.least_delta, 'or')}." if overruled else ""
    return f"Proved by search: {rule}.{lp}"


def _by_corrections(result: Recognition, found: Verdict, searching: bool) -> str:
    lp = set(result.least_delta)
    proofs = [
        f"{called(result, sorted(goals))} {side}"
        for side, goals in (("in", found.proved_in - lp), ("out", found.proved_out & lp))
        if goals
    ]
    text = f"The LP's answer, corrected: search proved {', and '.join(proofs)}."
    if stand_ins := sorted(set(found.selected) - lp - found.proved_in):
        text += f" Of the rest, {_have(result, tuple(stand_ins))} the least δ."
    return f"{text} {_unproved(found, searching)}"


def _unproved(found: Verdict, searching: bool) -> str:
    left = count(len(found.order) - len(found.proved_in | found.proved_out), "goal")
    return f"Search has {left} still to prove." if searching else f"Search left {left} unproved."


def _proved_costs(
    result: Recognition, indices: tuple[int, ...]
) -> dict[int, tuple[float, float]] | None:
    """Each goal's whole h*_Ω and h*, unless one of them is only bounded."""
    ranges = {i: CostBounds(*bounds) for i in indices if (bounds := result.goals[i].whole.bounds)}
    costs = {i: (r.observed_upper, r.upper) for i, r in ranges.items() if r.known}
    return costs if len(costs) == len(indices) else None


def _have(result: Recognition, indices: tuple[int, ...]) -> str:
    if len(indices) == len(result.goals) > 1:
        return "all goals have"
    return f"{called(result, indices)} {'has' if len(indices) == 1 else 'have'}"
