"""The part of a task's record that tables and plots need."""

import functools
import os
import re
from dataclasses import dataclass
from pathlib import PurePath
from statistics import fmean
from typing import NamedTuple

from solver_core.experiments.jobs import Record
from solver_core.experiments.online import PREFIXES, Guess, first_from

SIZES = ("|Γ|", "|Ω|", "|Γ*|")
SCORES = ("agreement", "accuracy", "spread", "seconds")
MEASURES = (*SIZES, *SCORES)
PRECISIONS = tuple(f"precision_{percent}" for percent in PREFIXES)
ONLINE_MEASURES = (*PRECISIONS, "precision", "ends_first", "first_from")
MEAN = "mean"

_SET = re.compile(r"(.+?)-((?:sub)?optimal(?:-old)?(?:-noisy)?)")


class TableCell(NamedTuple):
    """A cell of the paper's tables."""

    data_set: str
    domain: str
    level: int | None

    @property
    def order(self) -> tuple[str, bool, str, int]:
        return self.data_set, self.domain == MEAN, self.domain, self.level or 1000


@dataclass(frozen=True)
class Outcome:
    """A failed task has no measures. `guesses` are those of an online run with probabilities."""

    task: str
    place: TableCell
    method: str
    measures: dict[str, float | None]
    true_goal_cost: float | None = None
    error: str | None = None
    guesses: tuple[Guess, ...] = ()

    @staticmethod
    def of(record: Record) -> "Outcome":
        task, method = record["task"], record["method"]
        place = _place(os.path.split(task)[0])
        if "error" in record:
            return Outcome(task, place, method, {}, error=record["error"])
        reference, true_goal = record["reference"], record["true_goal"]
        sizes = (record["goals"], record["visible"], reference)
        values: list[float | None] = [None if items is None else len(items) for items in sizes]
        measures = dict(zip(MEASURES, [*values, *(record[name] for name in SCORES)], strict=True))
        if true_goal is None:
            return Outcome(task, place, method, measures)
        prefixes = record.get("prefixes", ())
        if precisions := [prefix["precision"] for prefix in prefixes]:
            point = first_from(precisions)
            values = [*precisions, fmean(precisions), int(point is not None), point]
            measures.update(zip(ONLINE_MEASURES, values, strict=True))
        guesses = tuple(
            Guess(prefix["probability"], prefix["precision"])
            for prefix in prefixes
            if prefix["probability"] is not None
        )
        cost = record["goals"][true_goal]["h_obs"]
        return Outcome(task, place, method, measures, cost, guesses=guesses)


@functools.lru_cache(maxsize=256)
def _place(tasks_folder: str) -> TableCell:
    """From `<domain>-<set>/<observability>`, or else the folder's name."""
    folder = PurePath(tasks_folder)
    level = int(folder.name) if re.fullmatch("[0-9]{1,3}", folder.name) else None
    name = folder.name if level is None else folder.parent.name
    if match := _SET.fullmatch(name):
        return TableCell(match[2], match[1], level)
    return TableCell("", f"{name}/" if name == MEAN else name or ".", level)
