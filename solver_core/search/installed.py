"""Where the planner is, if it is there at all. Safe to import in the window."""

import importlib.util
import sys
from pathlib import Path

from solver_core.support.errors import SolverError

UNAVAILABLE = (
    "search is unavailable, since up-fast-downward isn't installed (it has no build for Linux or "
    "Windows on ARM). Proofs and plans need it; the LP and the rivals don't."
)


def search_available() -> bool:
    return _package() is not None


def planner_path() -> Path:
    if (package := _package()) is None:
        raise SolverError(UNAVAILABLE)
    name = "downward.exe" if sys.platform == "win32" else "downward"
    return package / "downward" / "builds" / "release" / "bin" / name


def _package() -> Path | None:
    # Found, not imported: importing the package loads all of unified-planning.
    found = importlib.util.find_spec("up_fast_downward")
    folders = found and found.submodule_search_locations
    return Path(next(iter(folders))) if folders else None
