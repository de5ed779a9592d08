"""The paper's three scores."""

from collections.abc import Collection

from solver_core.tasks.labels import Labels


def agreement(selected: Collection[int], reference: Collection[int]) -> float:
    """|Γ* ∩ Γ| / |Γ* ∪ Γ|."""
    union = {*selected, *reference}
    return len(set(selected).intersection(reference)) / len(union) if union else 1.0


def scores(selected: Collection[int], labels: Labels) -> dict[str, float | None]:
    """A score is None where the task lacks the label for it."""
    return {
        "agreement": None if labels.reference is None else agreement(selected, labels.reference),
        "accuracy": None if labels.true_goal is None else int(labels.true_goal in selected),
        "spread": len(selected),
    }
