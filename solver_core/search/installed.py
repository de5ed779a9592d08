"""Where the planner is, if it is there at all. Safe to import in the window."""

import importlib.util
import os
import sys
from pathlib import Path

from solver_core.support.errors import SolverError

_PLANNER = "up_fast_downward"
UNAVAILABLE = (
    "search is unavailable, since up-fast-downward isn't installed (it has no build for Linux or "
    "Windows on ARM). Proofs and plans need it; the LP and the rivals don't."
)


def search_available() -> bool:
    return _package(_PLANNER) is not None


def planner_path() -> Path:
    if (package := _package(_PLANNER)) is None:
        raise SolverError(UNAVAILABLE)
    name = "downward.exe" if sys.platform == "win32" else "downward"
    return package / "downward" / "builds" / "release" / "bin" / name


def planner_environment() -> dict[str, str] | None:
    """None for our own. On Windows the planner needs a C++ runtime that only Qt's wheels bring.

    Windows looks along PATH last, so a runtime that is installed comes first.
    """
    runtime = _package("shiboken6") if sys.platform == "win32" else None
    if runtime is None:
        return None
    return os.environ | {"PATH": os.pathsep.join([str(runtime), *os.get_exec_path()])}


def missing_library(output: str) -> SolverError:
    """For a planner that the system couldn't load. Windows alone doesn't print why."""
    if sys.platform == "win32":
        output = (
            "MSVCP140.dll or VCRUNTIME140.dll is missing or too old. Install the latest "
            "Microsoft Visual C++ Redistributable (x64)"
        )
    return SolverError(
        f"the planner can't start: {output.strip(' .')}. "
        "Proofs and plans need it; the LP and the rivals don't."
    )


def _package(name: str) -> Path | None:
    # Found, not imported: that would load all of unified-planning, or Qt.
    found = importlib.util.find_spec(name)
    folders = found and found.submodule_search_locations
    return Path(next(iter(folders))) if folders else None
