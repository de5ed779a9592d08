"""Which file plays which part in a task."""

import contextlib
import re
from collections.abc import Iterable
from pathlib import Path

from solver_core.support.errors import InputError
from solver_core.tasks.syntax.text import read_text

_TRACE_ENDINGS = (".dat", ".txt", ".csv", ".tsv", ".plan", ".json", ".jsonl", ".log", ".yaml")
# The names that each part may have. The first is the standard one, and the earliest found wins.
FILE_NAMES = {
    "domain": ("domain.pddl",),
    "problem": ("template.pddl", "problem.pddl"),
    "goals": ("hyps.dat", "hyps.txt", "goals.dat", "goals.txt"),
    "observations": (
        *(name + ending for name in ("obs", "observations", "trace") for ending in _TRACE_ENDINGS),
        "sas_plan",
    ),
    "true_goal": ("real_hyp.dat",),
    "noise": ("obs_noisy.dat",),
    "agent": ("real_agent.dat",),
}
REQUIRED = ("domain", "problem", "goals", "observations")
PDDL_PARTS = REQUIRED[:2]


def assign_parts(names: Iterable[str]) -> dict[str, str]:
    """The file for each part that has one, whatever the letter case."""
    present = {name.rpartition("/")[2].lower(): name for name in sorted(names)}
    found = {
        part: [present[n] for n in known if n in present] for part, known in FILE_NAMES.items()
    }
    return {part: names[0] for part, names in found.items() if names}


def named_part(name: str) -> str | None:
    """The part of a file that the user names. Goals and traces needn't have standard names."""
    if parts := assign_parts([name]):
        return next(iter(parts))
    if not name.lower().endswith(_TRACE_ENDINGS):
        return None
    return "goals" if re.match(r"(?i)(?:hyp|goal).*\.(?:dat|txt)$", name) else "observations"


def pddl_kind(path: Path) -> str | None:
    """Whether the file says that it is a "domain" or a "problem"."""
    with contextlib.suppress(InputError):
        code = re.sub(r";.*", "", read_text(path).text)
        if found := re.search(r"\(\s*define\s*\(\s*(domain|problem)\b", code, re.IGNORECASE):
            return found[1].lower()
    return None


def is_pddl(name: str) -> bool:
    return name.lower().endswith(".pddl") and not name.startswith(".")


def by_kind(paths: Iterable[Path]) -> dict[str, list[Path]]:
    """The domains and the problems among these files, whatever their names."""
    kinds = {path: pddl_kind(path) for path in sorted(paths)}
    return {part: [path for path in kinds if kinds[path] == part] for part in PDDL_PARTS}
